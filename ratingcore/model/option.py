"""Scoring options and the handicaps that they give."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Literal

import attrs

from ratingcore.model.certificate import Certificate
from ratingcore.model.course import CourseModel
from ratingcore.model.detail import detail, optional
from ratingcore.model.symbols import finite

Basis = Literal["published", "recovered", "closed", "computed"]
Gives = Literal["tod", "tot", "number"]
Origin = Literal["printed", "derived"]

TOD_PLACES, TOT_PLACES = 1, 4
USUAL_DIVISOR = 600


@attrs.frozen(kw_only=True)
class Recovery:
    """The evidence for weights that were recovered from certificates. Errors are in s/NM."""

    certificates: int
    max_error: float
    rms_error: float

    def __str__(self) -> str:
        return (
            f"recovered from {self.certificates} certificates; on certificates left out of the "
            f"fit the error is at most {self.max_error:g} s/NM (rms {self.rms_error:g})"
        )


@attrs.frozen(kw_only=True)
class Band:
    """One of a group of options for different winds. Limits are in knots and inclusive."""

    group: str
    up_to: float | None = None
    at_least: float | None = None

    @property
    def has_limits(self) -> bool:
        return bool(self.up_to or self.at_least)


def _steps(steps: Iterable[str]) -> tuple[str, ...]:
    if isinstance(steps, str):
        return (steps,)
    return tuple(map(str, steps))


def _value(value: Decimal | float) -> Decimal:
    return finite("the rating", value)


@attrs.frozen
class Rated:
    """A number that a `Rater` has worked out.

    Args:
        value: The number, unrounded. The engine rounds it to its option's `places`.
        steps: How it was reached, in sentences that cite their clauses. `--explain` shows them.

    Raises:
        InputError: The value is not a finite number.

    Example:
        >>> kit.Rated(138, ["The base is 132.", "A small jib adds 6 (Club 4)."]).value
        Decimal('138')
    """

    value: Decimal = attrs.field(converter=_value)
    steps: tuple[str, ...] = attrs.field(default=(), converter=_steps)


@attrs.frozen(kw_only=True, hash=False)
class Option:
    """A named course model with a divisor: ToT = divisor / ToD.

    An option that `gives` one number has neither. That number is printed, or else `compute`
    works it out, and it is then rounded to `places`.
    """

    id: str
    name: str
    source: str
    model: CourseModel
    divisor: float
    tod_field: str | None = None
    tot_field: str | None = None
    curve_field: str | None = None
    band: Band | None = None
    families: tuple[str, ...] = ()
    recovery: Recovery | None = None
    note: str = ""
    gives: Gives | None = None
    places: int = 0
    compute: Callable[[Certificate], Rated] | None = attrs.field(default=None, eq=False, repr=False)

    @property
    def basis(self) -> Basis:
        if self.compute:
            return "computed"
        if not self.model.has_weights:
            return "closed"
        if self.recovery:
            return "recovered"
        return "published"

    @property
    def fields(self) -> tuple[str, ...]:
        return tuple(field for field in (self.tod_field, self.tot_field) if field)

    @property
    def mean_wind(self) -> float:
        return sum(speed * share for speed, share in self.model.wind.items())

    def applies_to(self, family: str) -> bool:
        return not self.families or family in self.families


@attrs.frozen(kw_only=True)
class Term:
    """One cell's part in a ToD: weight (percent) times allowance."""

    wind_speed: float
    row: str
    percent: float
    allowance: float
    seconds: float


@attrs.frozen(kw_only=True)
class Explanation:
    """Where a handicap comes from. `steps` says it in sentences."""

    source: str
    basis: Basis
    recovery: Recovery | None
    divisor: float | None
    unrounded_tod: float | None
    terms: tuple[Term, ...]
    steps: tuple[str, ...]


@attrs.frozen(kw_only=True)
class CurvePoint:
    wind_speed: float
    allowance: float


@attrs.frozen(kw_only=True)
class Handicap:
    """ToD in s/NM to 0.1 and ToT to 0.0001. `origin` is `printed` if either number is.

    An option on a scale of its own has a `number` in place of both.
    """

    option: str
    name: str
    ruleset: str
    edition: int | None
    tod: float | None
    tot: float | None
    number: float | None = optional()
    tod_field: str | None
    tot_field: str | None
    origin: Origin
    tod_origin: Origin | None
    tot_origin: Origin | None
    curve: tuple[CurvePoint, ...] | None = None
    explanation: Explanation | None = None
    rated: Rated | None = detail()
