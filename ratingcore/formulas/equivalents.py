"""What a number on a scale of its own comes to, as a ToT or a ToD.

It is found from the rule set's methods, so that boats can be compared and ranked on any scale.
"""

from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from ratingcore.formulas.rulebook import Rulebook
from ratingcore.model.certificate import Certificate
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError
from ratingcore.model.handicap import Handicap
from ratingcore.model.rounding import decimal
from ratingcore.model.written import Method

_HOUR = Decimal(3600)
_NOISE = Decimal("1e-20")


class Equivalents(NamedTuple):
    """Either is None if no method of the rule set corrects in that way."""

    tod: float | None
    tot: float | None

    @property
    def slowness(self) -> float | None:
        """It sorts from the fastest boat."""
        if self.tot is not None:
            return -self.tot
        return self.tod


def equivalents(
    certificate: Certificate, handicap: Handicap, edition: Edition, rulebook: Rulebook
) -> Equivalents:
    if handicap.number is None:
        return Equivalents(handicap.tod, handicap.tot)
    methods = [each for each in edition.written("method").values() if isinstance(each, Method)]
    tod = tot = None
    # The default method goes last, so that it has the last word.
    for method in sorted(methods, key=lambda each: each.id == edition.default_method):
        if rulebook.names_in(method).isdisjoint(("tod", "tot")):
            with suppress(InputError):
                found = _by(method, certificate, decimal(handicap.number), rulebook)
                tod = found.tod if found.tod is not None else tod
                tot = found.tot or tot
    return Equivalents(tod, tot)


def _by(
    method: Method, certificate: Certificate, number: Decimal, rulebook: Rulebook
) -> Equivalents:
    def corrected(hours: int, miles: int) -> Decimal:
        race = {"elapsed": hours * _HOUR, "distance": Decimal(miles), "number": number}
        return rulebook.corrected(method, certificate, **race)

    one = corrected(1, 1)
    if "distance" in rulebook.names_in(method):
        allowance = _HOUR - one
        if abs(2 * _HOUR - 3 * allowance - corrected(2, 3)) < _NOISE:
            return Equivalents(float(allowance), None)
    elif one > 0 and abs(2 * one - corrected(2, 3)) < _NOISE:
        return Equivalents(None, float(one / _HOUR))
    return Equivalents(None, None)
