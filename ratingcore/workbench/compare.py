"""What one option does to a fleet, against another."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import ClassVar

import attrs
import numpy as np

from ratingcore.model.certificate import Certificate
from ratingcore.model.detail import detail
from ratingcore.model.errors import InputError
from ratingcore.model.option import Option
from ratingcore.model.reading import FromTables
from ratingcore.model.rounding import half_up
from ratingcore.rating.handicaps import unrounded_tod
from ratingcore.rating.matrix import Floats, derive_matrix

AsTod = Callable[[Certificate, Option], float]

_TRENDS = (("LOA", "metre", 1.0), ("Dspl_Measurement", "tonne", 1000.0))


@attrs.frozen(kw_only=True)
class Shift:
    """`gain` is seconds per hour of corrected time, against the fleet's median boat."""

    ref: str
    sail_number: str
    name: str
    boat_type: str
    length: float | None
    displacement: float | None
    tod: float
    against_tod: float
    difference: float
    gain: float


@attrs.frozen(kw_only=True)
class Spread:
    """The distribution of ToD differences, in s/NM."""

    mean: float
    standard_deviation: float
    minimum: float
    lower_quartile: float
    median: float
    upper_quartile: float
    maximum: float


@attrs.frozen(kw_only=True)
class Trend:
    """The straight line of `gain` against a measurement: its slope `per` metre or tonne."""

    measurement: str
    per: str
    slope: float
    correlation: float


@attrs.frozen(kw_only=True)
class Comparison(FromTables):
    """One option against another over a fleet. `boats` runs from the greatest gain down.

    This is the result of `compare_courses`.

    Example:
        >>> ratingcore.compare_courses("examples/fleet.json", "windward-leeward").against
        'aph'
    """

    result_kind: ClassVar[str] = "course-compare"

    option: str
    against: str
    differences: Spread
    trends: tuple[Trend, ...]
    boats: tuple[Shift, ...]
    errors: tuple[str, ...]
    notices: tuple[str, ...] = ()
    subject: Option = detail()


def compare_options(
    fleet: Sequence[Certificate], option: Option, against: Option, as_tod: AsTod
) -> Comparison:
    """Both numbers are derived, so that a misprint on a certificate cannot pass for an effect.

    `as_tod` gives a boat's ToD under an option that has no weights, and raises if she has none.
    """
    derived = np.column_stack([_tods(fleet, each, as_tod) for each in (option, against)])
    usable = np.isfinite(derived.sum(axis=1))
    boats = [boat for boat, ok in zip(fleet, usable, strict=True) if ok]
    chosen = set(map(id, boats))
    errors = [_why_not(boat, (option, against), as_tod) for boat in fleet if id(boat) not in chosen]
    if len(boats) < 2:
        raise InputError(*errors[:20], "a comparison needs at least two boats with both numbers")
    new, old = derived[usable].T
    # A higher ToD is a lower ToT: what counts is how far a boat's ratio stands from the fleet's.
    gains = 3600 * (1 - np.median(new / old) / (new / old))
    shifts = [
        Shift(
            ref=boat.ref,
            sail_number=boat.sail_number,
            name=boat.name,
            boat_type=boat.boat_type,
            length=boat.particulars.get("LOA"),
            displacement=boat.particulars.get("Dspl_Measurement"),
            tod=half_up(a, 1),
            against_tod=half_up(b, 1),
            difference=half_up(a - b, 1),
            gain=half_up(gain, 1),
        )
        for boat, a, b, gain in zip(boats, new.tolist(), old.tolist(), gains.tolist(), strict=True)
    ]
    return Comparison(
        option=option.id,
        against=against.id,
        differences=_spread(new - old),
        trends=tuple(filter(None, (_trend(boats, gains, *trend) for trend in _TRENDS))),
        boats=tuple(sorted(shifts, key=lambda shift: (-shift.gain, shift.name, shift.ref))),
        errors=tuple(errors),
        subject=option,
    )


def _tods(fleet: Sequence[Certificate], option: Option, as_tod: AsTod) -> Floats:
    """Each boat's ToD, with NaN where she has none."""
    tods = np.full(len(fleet), math.nan)
    if option.gives:
        for at, boat in enumerate(fleet):
            with suppress(InputError):
                tods[at] = as_tod(boat, option)
    elif with_tables := [at for at, boat in enumerate(fleet) if boat.allowances]:
        tables = [fleet[at].table() for at in with_tables]
        tods[with_tables] = derive_matrix(tables, [option.model])[:, 0]
    return tods


def _why_not(boat: Certificate, options: Sequence[Option], as_tod: AsTod) -> str:
    causes = []
    for option in options:
        try:
            if option.gives:
                as_tod(boat, option)
            else:
                unrounded_tod(boat, option)
        except InputError as error:
            causes.append(str(error) if option.gives else f"{boat.label}: {option.id} {error}")
    return f"{boat.source}: {causes[0]}"


def _spread(differences: Floats) -> Spread:
    quartiles = np.quantile(differences, [0, 0.25, 0.5, 0.75, 1])
    figures = [differences.mean(), differences.std(ddof=1), *quartiles]
    names = attrs.fields_dict(Spread)
    return Spread(**{name: half_up(float(f), 2) for name, f in zip(names, figures, strict=True)})


def _trend(
    boats: Sequence[Certificate], gains: Floats, measurement: str, per: str, scale: float
) -> Trend | None:
    sizes = np.array([boat.particulars.get(measurement, math.nan) / scale for boat in boats])
    known = ~np.isnan(sizes)
    if known.sum() < 3 or not np.ptp(sizes[known]):
        return None
    (size_variance, both), (_, gain_variance) = np.cov(sizes[known], gains[known]).tolist()
    correlation = both / math.sqrt(size_variance * gain_variance) if gain_variance > 1e-12 else 0.0
    return Trend(
        measurement=measurement,
        per=per,
        slope=half_up(both / size_variance, 2),
        correlation=half_up(correlation, 2),
    )
