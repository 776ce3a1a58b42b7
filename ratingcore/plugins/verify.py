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
    """The file's own rules are checked in every edition, and inherited ones in the newest."""
    ruleset = catalogue.ruleset(newest.ruleset)
    own = dict.fromkeys(rules_of(ruleset))
    # An inherited rule may name what this file withdraws. Those within a validator are a plugin's.
    standing = [
        r for r in _standing(newest) if r in own or not (isinstance(r, Check) and r.part_of)
    ]
    if standing:
        catalogue.rulebook(newest).verify(standing)
    checked = set(standing)
    for first in reversed(ruleset.seasons) if own else ():
        for edition in catalogue.editions([newest.ruleset], first - 1):
            rules = [rule for rule in _standing(edition) if rule in own]
            try:
                catalogue.rulebook(edition).verify(rules)
            except InputError as error:
                raise InputError(*(f"{each} (before {first})" for each in error.problems)) from None
            checked.update(rules)
    if rest := [rule for rule in own if rule not in checked]:
        catalogue.rulebook(newest).verify(rest)


def _standing(edition: Edition) -> Iterator[Rule]:
    yield from edition.recipes.values()
    yield from edition.divisions
    yield from edition.written("validator").values()
    yield from edition.written("method").values()
