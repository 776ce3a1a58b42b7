"""Checks every formula and id of a rule set at once, and not when a boat first needs one."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ratingcore.formats.ruleset.written import rules_of
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.written import Check, Rule

if TYPE_CHECKING:
    from ratingcore.plugins.engine import Catalogue


def verify(catalogue: Catalogue, name: str) -> None:
    ruleset, newest = catalogue.ruleset(name), catalogue.edition(name, None)
    _verify_formulas(catalogue, newest)
    if any(each.ruleset == newest.ruleset for each in newest.code_changes):
        catalogue.validators(newest)
        catalogue.methods(newest)
    if any(changes.default_method for _, changes in ruleset.layers):
        method, methods = newest.default_method, catalogue.methods(newest)
        if method not in methods:
            raise InputError(
                f'{ruleset.path}, default_method: no method is named "{method}"'
                + suggest(method, methods)
            )


def _verify_formulas(catalogue: Catalogue, newest: Edition) -> None:
    """Each rule is checked in the last edition that has it, where all that it names must exist."""
    ruleset = catalogue.ruleset(newest.ruleset)
    unchecked = dict.fromkeys(rules_of(ruleset))
    # An inherited rule may name what this file withdraws. Those within a validator are a plugin's.
    unchecked |= {
        rule: None for rule in _standing(newest) if not (isinstance(rule, Check) and rule.part_of)
    }
    for season in (None, *(first - 1 for first in reversed(ruleset.seasons))):
        for edition in catalogue.editions([newest.ruleset] if unchecked else [], season):
            if rules := [rule for rule in _standing(edition) if rule in unchecked]:
                catalogue.rulebook(edition).verify(rules)
            unchecked = {rule: None for rule in unchecked if rule not in rules}
    if unchecked:
        catalogue.rulebook(newest).verify(unchecked)


def _standing(edition: Edition) -> Iterator[Rule]:
    yield from edition.recipes.values()
    yield from edition.divisions
    yield from edition.written("validator").values()
    yield from edition.written("method").values()
