"""The validators, methods and raters that a rule set has: its parents' and then its own."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

import attrs

from ratingcore.model.errors import InputError, PluginError, suggest
from ratingcore.model.written import CodeChange
from ratingcore.plugins.hooks import Rater, ScoringMethod, Validator
from ratingcore.plugins.registry import Plugin, blame
from ratingcore.plugins.written_code import as_code

if TYPE_CHECKING:
    from ratingcore.model.correction import Correction
    from ratingcore.plugins.written_code import RulebookOf
    from ratingcore.scoring.start import Start


class Hook(NamedTuple):
    """A hook that adds things by id. `kind` is the word for one of them."""

    kind: str
    name: str
    gives: type


VALIDATORS = Hook("validator", "ratingcore_validators", Validator)
METHODS = Hook("method", "ratingcore_scoring_methods", ScoringMethod)
RATERS = Hook("rater", "ratingcore_raters", Rater)


def added_by(
    plugin: Plugin, hook: Hook, ruleset: str, inherited: Mapping[str, Any]
) -> dict[str, Any]:
    """What a plugin adds to one of its rule sets, by id."""
    answer = plugin.call(hook.name, ruleset=ruleset, inherited=MappingProxyType(inherited)) or []
    with blame(f"{hook.name} of the plugin {plugin.owner}"):
        items = list(answer)
    if not all(isinstance(item, hook.gives) for item in items):
        raise PluginError(f"{plugin.owner}: {hook.name} must give {hook.gives.__name__} objects")
    if hook is METHODS:
        items = list(map(_giving_a_correction, items))
    own = {item.id: item for item in items}
    if len(own) < len(items):
        raise PluginError(f"{plugin.owner}: two {hook.kind}s share an id; rename one")
    return own


def _giving_a_correction(method: ScoringMethod) -> ScoringMethod:
    # Only scoring needs this class, and every command loads this module.
    from ratingcore.model.correction import Correction

    def correct(start: "Start") -> "Correction":
        answer = method.correct(start)
        if isinstance(answer, Correction):
            return answer
        return Correction(answer)

    return attrs.evolve(method, correct=correct)


def apply_changes(
    found: dict[str, Any], changes: Sequence[CodeChange], path: Path, rulebook: "RulebookOf"
) -> None:
    """Add the rules that one file writes, and take away what it withdraws."""
    written = {}
    for change in changes:
        if change.rule:
            written[change.id] = change.rule
        elif change.id in written or change.id in found:
            written.pop(change.id, None)
            found.pop(change.id, None)
        else:
            raise InputError(
                f"{path}, withdraw_{change.kind}s: "
                f'no {change.kind} is named "{change.id}"{suggest(change.id, [*found, *written])}'
            )
    for rule in written.values():
        code = as_code(rule, found, rulebook)
        found[code.id] = code
