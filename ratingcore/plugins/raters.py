"""Joins each option that gives a number to what computes it: its formula, or a plugin's rater."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING

import attrs

from ratingcore.model.certificate import PRESENTED, Certificate
from ratingcore.model.edition import Edition
from ratingcore.model.errors import MissingError, PluginError, lacking, suggest
from ratingcore.model.handicap import Rated
from ratingcore.model.written import Recipe
from ratingcore.plugins.hooks import Rater
from ratingcore.plugins.registry import blame

if TYPE_CHECKING:
    from ratingcore.formulas.rulebook import Rulebook


def refuse_idle_raters(raters: Iterable[str], edition: Edition, owner: str) -> None:
    """A rater with a misspelt id would leave its option to printed numbers alone."""
    options = {**edition.shared, **edition.options}
    known = [name for name, option in options.items() if option.gives and not option.recipe]
    for name in raters:
        if name.casefold() not in (*known, *edition.withdrawn):
            hint = suggest(name, known, "add that option to the rule set's file")
            raise PluginError(f'{owner}: the rater "{name}" has no option with gives{hint}')


def with_computations(
    edition: Edition, raters: Mapping[str, Rater], rulebook: "Callable[[Edition], Rulebook]"
) -> Edition:
    """The edition, in which each option that gives a number is joined to its formula or rater."""
    by_option = {name.casefold(): rater for name, rater in raters.items()}
    options, shared = dict(edition.options), dict(edition.shared)
    joined = attrs.evolve(edition, options=options, shared=shared)
    for table in (options, shared):
        for name, option in table.items():
            if option.recipe:
                compute = partial(_by_formula, option.recipe, partial(rulebook, joined))
                table[name] = attrs.evolve(option, compute=compute)
            elif option.gives and name in by_option:
                table[name] = attrs.evolve(option, compute=_Computation(by_option[name], joined))
    return joined


def _by_formula(
    recipe: Recipe, rulebook: "Callable[[], Rulebook]", certificate: Certificate, **how: bool
) -> Rated:
    return rulebook().rate(recipe, certificate, **how)


class _Computation:
    """A rater within one edition, whose faults are told as its own."""

    def __init__(self, rater: Rater, edition: Edition) -> None:
        self._rater, self._edition = rater, edition

    def __call__(self, certificate: Certificate, *, derive: bool, explain: bool) -> Rated:  # noqa: ARG002
        who = f'the rater "{self._rater.id}" of {self._edition.ruleset}'
        if boat := certificate.details.get(PRESENTED):
            facts = {name: boat.features.get(name) for name in self._edition.facts}
            given = {name: value for name, value in facts.items() if value is not None}
            certificate = certificate.declaring(given | dict(boat.race.declared))
        certificate = certificate.under(self._edition.vocabulary)
        with blame(who):
            try:
                rated = self._rater.rate(certificate, attrs.evolve(self._edition, derives=derive))
            except MissingError as missing:
                raise lacking([str(missing)]) from None
        if not isinstance(rated, Rated):
            raise PluginError(f"{who} must give a Rated")
        return rated
