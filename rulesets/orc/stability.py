"""Stability and righting moment: ORC 106 and 107."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import combinations, pairwise

from ratingcore import Boat, Edition, InputError
from ratingcore.kit import MissingError, Sizes

_FOOT, _POUND = Decimal("0.3048"), Decimal("0.45359237")
_ZERO = Decimal(0)
Point = tuple[Decimal, Decimal]


def stability_increments(sizes: Sizes, edition: Edition) -> tuple[Decimal, Decimal]:
    """CI and SI: ORC 106.1, whose formulas are in feet and pounds."""
    mb, dspm, lsm0 = sizes.need("MB", "DSPM", "LSM0")
    root = (dspm / _POUND / edition.limit("sea_water_lb_per_ft3").value) ** (Decimal(1) / 3)
    scale, neutral, most_capsize = edition.limit("capsize_increment").values
    weight, neutral_size, most_size = edition.limit("size_increment").values
    capsize = scale * (neutral - mb / _FOOT / root)
    size = ((weight * root + lsm0 / _FOOT) / 3 - neutral_size) / 3
    return min(capsize, most_capsize), min(size, most_size)


def minimum_displacement(sizes: Sizes, edition: Edition) -> Decimal:
    """DSPLmin: ORC 106.2."""
    if "DSPLmin" in sizes:
        return sizes["DSPLmin"]
    loa, *weights = sizes.need("LOA", "DSPM", "mainsail_weight", "genoa_weight", "gear_weight")
    step = sum(loa > length for length in edition.limit("recovery_crew_lengths").values)
    return sum(weights, edition.limit("recovery_crew_kg").values[step])


def recovery_index(sizes: Sizes, sail_area: Decimal, edition: Edition) -> Decimal:
    """BLRI: ORC 106.2."""
    least_lps, index_below = edition.limit("recovery_low_stability").values
    if sizes["LPS"] < least_lps:
        return index_below
    arm, effort = sizes.need("RA90", "CE")
    ratio = arm * minimum_displacement(sizes, edition) / (2 * sail_area * effort)
    high = ratio >= edition.limit("recovery_knee").value
    base, slope = edition.limit("recovery_above_knee" if high else "recovery_below_knee").values
    return base + slope * ratio


def righting_moment(boat: Boat, sizes: Sizes, edition: Edition) -> tuple[Decimal, str]:
    """RM in kg m per degree, and the clause of the kind of test that it was."""
    weights = sizes.need("W1", "W2", "W3", "W4")
    deflections = sizes.need("PD1", "PD2", "PD3", "PD4")
    if "PL" not in sizes and "PLM" not in sizes:
        raise MissingError("PL, or PLM with GSA and RSA")
    length = sizes.get("PL") or sizes["PLM"] / (1 + sizes["GSA"] / sizes["RSA"])
    lever = edition.limit("radians_per_degree").value * sizes["WD"] * length
    test = boat.features.get("test") or ("repeated" if len(set(weights)) == 1 else None)
    rising = all(low < high for low, high in pairwise(weights))
    if test is None and rising and weights[-1] > 2 * weights[0]:
        test = "stepwise"
    if test is None:
        raise MissingError('test = "repeated" or "stepwise"')
    points = list(zip(weights, deflections, strict=True))
    if test == "repeated":
        return sum((weight * lever / pd for weight, pd in points), _ZERO) / 4, "ORC 107.1"
    if not rising or not all(low < high for low, high in pairwise(deflections)):
        raise InputError(f"{boat.source}, inclining: in a stepwise test W and PD must each rise")
    fits = [_line(four) for four in combinations([(_ZERO, _ZERO), *points], 4)]
    return lever / max(fits)[1], "ORC 107.2"


def _line(points: Sequence[Point]) -> tuple[Decimal, Decimal]:
    """The squared correlation and the slope; which point is the datum changes neither."""

    def spread(a: int, b: int) -> Decimal:
        products = sum((p[a] * p[b] for p in points), _ZERO)
        return len(points) * products - sum(p[a] for p in points) * sum(p[b] for p in points)

    return spread(0, 1) ** 2 / (spread(0, 0) * spread(1, 1)), spread(0, 1) / spread(0, 0)


def corrected_moment(moment: Decimal, sizes: Sizes, edition: Edition) -> Decimal:
    """RMC: ORC 107.3."""
    boards = [
        sizes[weight] * sizes[drop]
        for weight, drop in (("WCBA", "CBDA"), ("WCBB", "CBDB"))
        if weight in sizes or drop in sizes
    ]
    return moment + edition.limit("radians_per_degree").value * sum(boards, _ZERO)


def crew_extension(
    boat: Boat, sizes: Sizes, crew_weight: Decimal | None, edition: Edition
) -> Decimal:
    """CEXT: ORC 107.5."""
    trapezes, racks = sizes.get("trapezes", _ZERO), sizes.get("yr", _ZERO)
    lifelines = boat.features.get("lifelines")
    if lifelines in ("double", "single") or (lifelines and not trapezes):
        by_lifelines = edition.limit("crew_extension_by_lifelines").values
        return by_lifelines[("double", "single", "none").index(str(lifelines))]
    if not trapezes:
        raise MissingError("lifelines")
    if crew_weight is None:
        raise MissingError("CW or LSM0")
    hiking, on_trapeze, each, least = edition.limit("crew_extension").values
    weight = max(crew_weight, least)
    out = trapezes * each
    return ((hiking + racks) * (weight - out) + (on_trapeze + racks) * out) / weight
