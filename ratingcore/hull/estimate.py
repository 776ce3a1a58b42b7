"""A hull's form ratios and resistance over a range of speeds."""

import math
from collections.abc import Sequence
from typing import ClassVar

import attrs

from ratingcore.hull import series
from ratingcore.hull.coefficients import RANGES, RESIDUARY_HIGH, RESIDUARY_LOW
from ratingcore.model.errors import InputError
from ratingcore.model.hull import Hull
from ratingcore.model.notices import warning
from ratingcore.model.rounding import half_up

DISCLAIMER = "These are design estimates from the Delft hull series, not ratings."
GRAVITY, KNOT = 9.81, 1852 / 3600
_GREATEST_HEEL = 30


@attrs.frozen(kw_only=True)
class Ratio:
    name: str
    value: float | None
    low: float
    high: float
    within_series: bool | None


@attrs.frozen(kw_only=True)
class Resistance:
    """Newtons at a speed in knots; None where `flags` says why. `total` is upright."""

    speed: float
    froude: float
    friction: float
    residuary: float | None
    total: float | None
    heel_gerritsma: float | None
    heel_keuning: float | None
    best_prismatic: float | None
    best_lcb: float | None
    flags: tuple[str, ...]


@attrs.frozen(kw_only=True)
class HullEstimate:
    name: str
    within_series: bool
    wetted_surface: float
    wetted_surface_estimated: bool
    ratios: tuple[Ratio, ...]
    resistance: tuple[Resistance, ...]


@attrs.frozen(kw_only=True)
class HullReport:
    """Design estimates for canoe bodies at the same speeds. `heel` is in degrees.

    This is the result of `estimate_hulls`.

    Example:
        >>> files = ["examples/hull.toml", "examples/hull-lighter.toml"]
        >>> len(ratingcore.estimate_hulls(files).hulls)
        2
    """

    result_kind: ClassVar[str] = "hull-estimate"

    disclaimer: str
    heel: float
    complete: bool
    hulls: tuple[HullEstimate, ...]
    notices: tuple[str, ...]


def form_of(hull: Hull) -> series.Form:
    volume = hull.displaced_volume
    return series.Form(
        length_beam=hull.LWL / hull.BWL,
        beam_draft=hull.BWL / hull.Tc,
        slenderness=hull.LWL / volume ** (1 / 3),
        lcb=hull.LCB,
        prismatic=hull.Cp,
        waterplane=hull.Aw and hull.Aw / volume ** (2 / 3),
    )


def wetted_surface(hull: Hull) -> float:
    volume = hull.displaced_volume
    midship = hull.Cm or volume / (hull.Cp * hull.LWL * hull.BWL * hull.Tc)
    shape = (1.97 + 0.171 * hull.BWL / hull.Tc) * math.cbrt(0.65 / midship)
    return hull.wetted_surface or shape * math.sqrt(volume * hull.LWL)


def estimate(
    hulls: Sequence[Hull],
    speeds: Sequence[float],
    heel: float,
    notices: Sequence[str],
    *,
    extrapolate: bool,
) -> HullReport:
    if not 0 <= heel <= 90 or not all(0.1 <= speed <= 100 for speed in speeds):
        raise InputError("give speeds in knots, from 0.1 to 100, and heel in degrees, from 0 to 90")
    first = hulls[0]
    froudes = [*RESIDUARY_LOW, *(RESIDUARY_HIGH if first.Aw else ())]
    knots = speeds or [fn * math.sqrt(GRAVITY * first.LWL) / KNOT for fn in froudes]
    estimates = [_estimate(hull, knots, heel, extrapolate) for hull in hulls]
    consequence = "its figures are extrapolated" if extrapolate else "only friction is given"
    outside = [
        warning(
            f"{each.name}: {ratio.name} = {ratio.value:g} is outside the series "
            f"({ratio.low:g} to {ratio.high:g}); {consequence}."
        )
        for each in estimates
        for ratio in each.ratios
        if ratio.within_series is False
    ]
    answered = all(point.total is not None for each in estimates for point in each.resistance)
    return HullReport(
        disclaimer=DISCLAIMER,
        heel=heel,
        complete=not outside and (answered or not speeds),
        hulls=tuple(estimates),
        notices=(*notices, *outside),
    )


def _estimate(hull: Hull, knots: Sequence[float], heel: float, extrapolate: bool) -> HullEstimate:
    form = form_of(hull)
    ratios = []
    for (name, (low, high)), exact in zip(RANGES.items(), attrs.astuple(form), strict=True):
        value = _rounded(exact, 3)
        within = None if value is None else low <= value <= high
        ratios.append(Ratio(name=name, value=value, low=low, high=high, within_series=within))
    inside = all(ratio.within_series is not False for ratio in ratios)
    return HullEstimate(
        name=hull.name,
        within_series=inside,
        wetted_surface=half_up(wetted_surface(hull), 2),
        wetted_surface_estimated=hull.wetted_surface is None,
        ratios=tuple(ratios),
        resistance=tuple(_resistance(hull, form, s, heel, inside, extrapolate) for s in knots),
    )


def _resistance(
    hull: Hull, form: series.Form, knots: float, heel: float, inside: bool, extrapolate: bool
) -> Resistance:
    speed, radians = knots * KNOT, math.radians(heel)
    froude = speed / math.sqrt(GRAVITY * hull.LWL)
    drag = 0.5 * hull.density * speed**2 * wetted_surface(hull)
    reynolds = speed * 0.7 * hull.LWL / hull.viscosity
    friction = drag * 0.075 / (math.log10(reynolds) - 2) ** 2  # ITTC 1957
    per_mille = hull.density * GRAVITY * hull.displaced_volume / 1000
    flags = [] if inside else ["hull outside the series"]
    residuary = gerritsma = keuning = best = None
    if not min(RESIDUARY_LOW) <= half_up(froude, 9) <= max(RESIDUARY_HIGH):
        flags.append("speed outside the series")
    elif inside or extrapolate:
        residuary, best = series.residuary(form, froude), series.best_form(form, froude)
        if residuary is None:
            flags.append("needs Aw")
        elif residuary < 0:
            flags.append("negative residuary")
        if heel > _GREATEST_HEEL:
            flags.append("heel outside the series")
        else:
            keuning = series.heel_at_20_degrees(form, froude)
            if hull.T:
                depth = hull.Tc / hull.T
                factor = 6.747 * depth + 2.517 * form.beam_draft + 3.710 * form.beam_draft * depth
                gerritsma = drag * factor / 1000 * froude**2 * radians
    total = None
    if residuary is not None:
        residuary *= per_mille
        total = friction + residuary
    if keuning is not None:
        keuning = keuning * per_mille * 6 * radians**1.7
    best_prismatic, best_lcb = best or (None, None)
    return Resistance(
        speed=half_up(knots, 2),
        froude=half_up(froude, 4),
        friction=half_up(friction, 2),
        residuary=_rounded(residuary, 2),
        total=_rounded(total, 2),
        heel_gerritsma=_rounded(gerritsma, 2),
        heel_keuning=_rounded(keuning, 2),
        best_prismatic=_rounded(best_prismatic, 3),
        best_lcb=_rounded(best_lcb, 2),
        flags=tuple(flags),
    )


def _rounded(value: float | None, places: int) -> float | None:
    if value is None:
        return None
    return half_up(value, places)
