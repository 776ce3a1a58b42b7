"""The validators, methods and raters that a rule set has: its parents' and then its own."""

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

import attrs

from ratingcore.model.certificate import Certificate
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, MissingError, PluginError, suggest
from ratingcore.model.option import Rated
from ratingcore.plugins.hooks import Rater, ScoringMethod, Validator
from ratingcore.plugins.registry import Plugin, blame

if TYPE_CHECKING:
    from ratingcore.model.correction import Correction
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


def refuse_idle_raters(raters: Iterable[str], edition: Edition, owner: str) -> None:
    """A rater with a misspelt id would leave its option to printed numbers alone."""
    options = {**edition.shared, **edition.options}
    known = [name for name, option in options.items() if option.gives]
    for name in raters:
        if name.casefold() not in (*known, *edition.withdrawn):
            hint = suggest(name, known, "add that option to the rule set's file")
            raise PluginError(f'{owner}: the rater "{name}" has no option with gives{hint}')


def with_raters(edition: Edition, raters: Mapping[str, Rater]) -> Edition:
    """The edition, in which each option that gives a number is joined to its rater."""
    by_option = {name.casefold(): rater for name, rater in raters.items()}
    options, shared = dict(edition.options), dict(edition.shared)
    joined = attrs.evolve(edition, options=options, shared=shared)
    for table in (options, shared):
        for name, option in table.items():
            if option.gives and name in by_option:
                table[name] = attrs.evolve(option, compute=_Computation(by_option[name], joined))
    return joined


class _Computation:
    """A rater within one edition, whose faults are told as its own."""

    def __init__(self, rater: Rater, edition: Edition) -> None:
        self._rater, self._edition = rater, edition

    def __call__(self, certificate: Certificate) -> Rated:
        who = f'the rater "{self._rater.id}" of {self._edition.ruleset}'
        certificate = certificate.under(self._edition.vocabulary)
        with blame(who):
            try:
                rated = self._rater.rate(certificate, self._edition)
            except MissingError as missing:
                raise InputError(f"it needs {missing}, which she lacks; add it") from None
        if not isinstance(rated, Rated):
            raise PluginError(f"{who} must give a Rated")
        return rated
