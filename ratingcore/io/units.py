"""The units that a cell or a header may give, each with its factor to the metric one."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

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
    **spelt("tonnes", 1000),
    **spelt("lbs,pounds", POUND),
    **spelt("st,stone", 14 * POUND),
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

_MOMENTS = spelt("kg m") | spelt("lb ft", POUND * FOOT)
_ALLOWANCES = spelt("s/nm,sec/nm,s/m,sec/m,s/mile,sec/mile,s/mpk,s,sec")
_PERCENT = spelt("%,percent")
# The units in each of these can be converted to one another.
_DIMENSIONS = (METRES, KILOGRAMS, SQUARE_METRES, SECONDS, KNOTS, _MOMENTS, _ALLOWANCES, _PERCENT)
ALL_UNITS = {unit: factor for each in (*_DIMENSIONS, DEGREES) for unit, factor in each.items()}
# What `units = "imperial"` stands for.
IMPERIAL = {"m": "ft", "kg": "lb", "m2": "ft2", "kg m": "lb ft"}


class Conversion(NamedTuple):
    """The `units` that a figure may be given in, and the one that is taken if it names none.

    A figure is in the wanted unit once it is multiplied by its own factor and divided by `divisor`.
    """

    units: Units
    usual: str
    divisor: Decimal


def conversion_to(wanted: str, *, imperial: bool = False) -> Conversion:
    """A unit that is not known, such as "years", converts only to itself."""
    wanted = wanted.casefold()
    units = next((each for each in _DIMENSIONS if wanted in each), {wanted: Decimal(1)})
    usual = IMPERIAL.get(wanted, wanted) if imperial else wanted
    return Conversion(units, usual, units[wanted])


def is_unit(text: str) -> bool:
    return text.casefold() in ALL_UNITS


def is_imperial(unit: str) -> bool:
    """A metric unit is a power of ten of the first of its kind."""
    return ALL_UNITS[unit.casefold()].normalize().as_tuple().digits != (1,)
