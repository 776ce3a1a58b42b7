"""Joins a plugin's raters to the options that they compute."""

from collections.abc import Iterable, Mapping

import attrs

from ratingcore.model.certificate import Certificate
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, MissingError, PluginError, suggest
from ratingcore.model.handicap import Rated
from ratingcore.plugins.hooks import Rater
from ratingcore.plugins.registry import blame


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
