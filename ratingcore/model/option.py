"""Scoring options."""

from typing import TYPE_CHECKING, Literal, Protocol

import attrs

from ratingcore.model.certificate import Certificate
from ratingcore.model.course import CourseModel
from ratingcore.model.written import Recipe

if TYPE_CHECKING:
    from ratingcore.model.handicap import Rated

    class Computation(Protocol):
        """`derive` asks for no printed number to be used, and `explain` for the steps."""

        def __call__(self, certificate: Certificate, *, derive: bool, explain: bool) -> Rated: ...


Basis = Literal["published", "recovered", "closed", "computed"]
Gives = Literal["tod", "tot", "number"]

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


@attrs.frozen(kw_only=True, hash=False)
class Option:
    """A named course model with a divisor: ToT = divisor / ToD.

    An option that `gives` one number has neither. That number is printed, or else `compute`
    works it out by its `recipe` or by a plugin's rater. It is then rounded to `places`.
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
    recipe: Recipe | None = None
    compute: "Computation | None" = attrs.field(default=None, eq=False, repr=False)

    @property
    def basis(self) -> Basis:
        if self.compute:
            return "computed"
        if not self.model.has_weights:
            return "closed"
        if self.recovery:
            return "recovered"
        return "published"

    def can_be_derived_for(self, certificate: Certificate) -> bool:
        return bool(self.compute or (self.model.has_weights and certificate.allowances))

    @property
    def fields(self) -> tuple[str, ...]:
        return tuple(field for field in (self.tod_field, self.tot_field) if field)

    @property
    def mean_wind(self) -> float:
        return sum(speed * share for speed, share in self.model.wind.items())

    def applies_to(self, family: str) -> bool:
        return not self.families or family in self.families
