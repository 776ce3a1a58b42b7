"""The units that a cell or a header may give, each with its factor to the metric one."""

from collections.abc import Mapping
from decimal import Decimal

Units = Mapping[str, Decimal]

FOOT, POUND = Decimal("0.3048"), Decimal("0.45359237")


def spelt(spellings: str, factor: Decimal | int = 1) -> dict[str, Decimal]:
    """One unit under each of its comma-separated spellings."""
    return dict.fromkeys(spellings.split(","), Decimal(factor))


METRES = {
    "m": Decimal(1),
    "ft": FOOT,
    "mm": Decimal("0.001"),
    "cm": Decimal("0.01"),
    **spelt("metres,meters"),
    **spelt("feet", FOOT),
    **spelt("in,inches", FOOT / 12),
}
KILOGRAMS = {
    "kg": Decimal(1),
    "lb": POUND,
    "t": Decimal(1000),
    **spelt("kgs,kilos,kilograms,κιλά,κιλα"),
    **spelt("lbs,pounds", POUND),
}
SQUARE_METRES = spelt("m2,m²,sqm") | spelt("ft2,ft²,sqft,sq ft", FOOT * FOOT)
SECONDS = {
    **spelt("s,sec,secs,seconds"),
    **spelt("min,mins,minutes", 60),
    **spelt("h,hr,hrs,hours", 3600),
    **spelt("d,days", 86_400),
}
KNOTS = {
    "kt": Decimal(1),
    "m/s": Decimal(3600) / 1852,
    "km/h": Decimal(1000) / 1852,
    **spelt("kts,kn,knot,knots,nds"),
    **spelt("mps,ms-1,m s-1", Decimal(3600) / 1852),
    **spelt("kph,kmh", Decimal(1000) / 1852),
    "mph": 5280 * FOOT / 1852,
}
DEGREES = spelt("deg,°,º,degrees")

# By metric unit: its factors, and the unit that `units = "imperial"` stands for.
_BY_METRIC_UNIT = {
    "m": (METRES, "ft"),
    "kg": (KILOGRAMS, "lb"),
    "m2": (SQUARE_METRES, "ft2"),
    "kg m": (spelt("kg m") | spelt("lb ft", POUND * FOOT), "lb ft"),
    "s/NM": (spelt("s/nm,sec/nm,s/m,sec/m,s/mile,sec/mile,s/mpk,s,sec"), ""),
}


def factors_of(metric_unit: str, *, imperial: bool) -> tuple[Units | None, str]:
    """The units that a quantity may be given in, and that of a figure which names none."""
    if metric_unit == "%":
        return spelt("%,percent"), ""
    factors, imperial_unit = _BY_METRIC_UNIT.get(metric_unit, (None, ""))
    return factors, imperial_unit if imperial else ""
