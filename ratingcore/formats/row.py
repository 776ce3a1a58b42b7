"""One row of a table, and the reading of its cells."""

from collections.abc import Mapping
from decimal import Decimal

import attrs

from ratingcore.formats.numbers import parse_number
from ratingcore.model.errors import InputError, located
from ratingcore.model.lookup import header_key
from ratingcore.model.symbols import Quantity

Units = Mapping[str, Decimal]

FOOT, POUND = Decimal("0.3048"), Decimal("0.45359237")
METRES = {"m": Decimal(1), "ft": FOOT, "mm": Decimal("0.001"), "cm": Decimal("0.01")}
METRES |= {"feet": FOOT, "in": FOOT / 12, "metres": Decimal(1), "meters": Decimal(1)}
KILOGRAMS = {"kg": Decimal(1), "lb": POUND, "lbs": POUND, "kgs": Decimal(1), "t": Decimal(1000)}
_UNITS = {
    "m": (METRES, "ft"),
    "kg": (KILOGRAMS, "lb"),
    "m2": ({"m2": Decimal(1), "m\u00b2": Decimal(1), "ft2": FOOT * FOOT}, "ft2"),
    "kg m": ({"kg m": Decimal(1), "lb ft": POUND * FOOT}, "lb ft"),
}
_BLANKS = frozenset({"", "-", "\u2013", "\u2014", "n/a", "N/A", "#N/A", "NA", "null", "NULL"})
_YES = frozenset({"1", "x", "y", "yes", "true", "tosi", "kylla", "k", "\u03bd\u03b1\u03b9"})
_NO = frozenset({"0", "n", "no", "false", "epatosi", "ei", "\u03bf\u03c7\u03b9"})


@attrs.frozen
class Row:
    """Cells by column name. `units` holds what a header gave in brackets, as in `Weight (lb)`."""

    place: str
    cells: Mapping[str, str]
    mark: str | None = None
    units: Mapping[str, str] = attrs.field(factory=dict)

    @property
    def first(self) -> str:
        return next(iter(self.cells.values()), "")

    @classmethod
    def of(cls, place: str, values: Mapping[str, object]) -> "Row":
        """A TOML table as a row, so that one parser serves both."""
        return cls(place, {k: str(v) for k, v in values.items() if v is not None}, ".")

    def text(self, column: str) -> str:
        cell = self.cells.get(column, "")
        return "" if cell in _BLANKS else cell

    def number(self, column: str, units: Units | None = None, unit: str = "") -> Decimal | None:
        """The cell's number. Its unit is its own, or else its header's, or else `unit`."""
        if not (cell := self.text(column)):
            return None
        if units and (cell[-1].isdecimal() or cell[-1] in ".,"):
            cell += self.units.get(column, unit)
        try:
            return parse_number(cell, self.mark, units)
        except InputError as error:
            raise located(column, error) from None

    def measure(self, column: str, quantity: Quantity, *, imperial: bool = False) -> Decimal | None:
        factors, imperial_unit = _UNITS.get(quantity.unit, (None, ""))
        value = self.number(column, factors, imperial_unit if imperial else "")
        return None if value is None else quantity.checked(column, value)

    def flag(self, column: str) -> bool | None:
        if not (cell := self.text(column)):
            return None
        if header_key(cell) not in _YES | _NO:
            raise InputError(f'{column}: "{cell}" is neither yes nor no')
        return header_key(cell) in _YES
