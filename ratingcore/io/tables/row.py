"""One row of a table."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

import attrs

from ratingcore.io.numbers import parse_number
from ratingcore.io.units import ALL_UNITS, IMPERIAL, Units, conversion_to, is_unit
from ratingcore.model.answers import Origin
from ratingcore.model.errors import InputError, located
from ratingcore.model.lookup import NAMING_COLUMNS, BoatNames, without_spreadsheet_decimals
from ratingcore.model.reading import Offer
from ratingcore.model.spellings import flag_of
from ratingcore.model.symbols import Quantity
from ratingcore.model.words import header_key

BLANKS = frozenset({"", "-", "\u2013", "\u2014", "n/a", "N/A", "#N/A", "NA", "null", "NULL"})
_ENDS_WITH_UNIT = re.compile(r"[^\d.,]$|[a-zA-Z]2$(?<![\d.][eE]2)")


class Heading(NamedTuple):
    """What the rows of a table share. Each mapping is by column name.

    `units` are those of the headers, as in `Weight (lb)`, and `texts` the headers as written.
    A column that is not read is named by its position. `unread` has the meaning of each such
    column, which is empty if it is asked about. `near` has those that may be misspelt, with the
    name that each may stand for. The user has said what the `answered` columns are. Each
    cell of a `spread` one is a row of its own.
    """

    mark: str | None = "."
    units: Mapping[str, str] = {}
    texts: Mapping[str, str] = {}
    unread: Mapping[str, str] = {}
    near: Mapping[str, str] = {}
    origin: Origin = Origin()
    title: str = ""
    answered: Collection[str] = ()
    spread: Collection[str] = ()


@attrs.define(eq=False)
class Row:
    """Cells by column name.

    Attributes:
        line: The whole row as text, which is how an answer names it.
        answer: What the user says of the whole row.
        meant: The names of boats in it, each with what the user says that it is.
        doubt: Why it may not count, such as "hidden".
        fault: Why none of its cells can be trusted.
    """

    place: str
    cells: Mapping[str, str]
    heading: Heading = attrs.field(factory=Heading)
    position: int = 0
    line: str = ""
    answer: str = ""
    meant: tuple[tuple[str, str], ...] = ()
    comments: Sequence[str] = ()
    doubt: str = ""
    fault: str = ""

    @classmethod
    def of(cls, place: str, values: Mapping[str, object]) -> "Row":
        """A TOML table as a row, so that one parser serves both."""
        cells = {
            key: f"{value:.15g}" if isinstance(value, float) else str(value)
            for key, value in values.items()
            if value is not None
        }
        return cls(place, cells)

    def renamed(self, old: str, new: str) -> "Row":
        """The same row, once the meaning of a column is settled."""
        heading = self.heading._replace(texts={**self.heading.texts, new: self.header(old)})
        cells = {new if column == old else column: cell for column, cell in self.cells.items()}
        return attrs.evolve(self, cells=cells, heading=heading)

    def peek(self, column: str) -> str:
        """A cell's text, even in a faulty row. A dash is a blank."""
        cell = self.cells.get(column, "")
        if cell in BLANKS:
            return ""
        return cell

    def text(self, column: str) -> str:
        if self.fault:
            raise InputError(self.fault)
        return self.peek(column)

    @property
    def lone_cell(self) -> str:
        """Its text, if it has only one cell."""
        filled = filter(None, self.cells.values())
        first = next(filled, "")
        return "" if next(filled, "") else first

    def names(self) -> BoatNames:
        """What it calls its boat."""
        return BoatNames(
            **{column: self.identifier(column) for column in (*NAMING_COLUMNS, "helm")},
            types=tuple(filter(None, map(self.identifier, ("type", "class")))),
            meant=self.meant,
            origin=self.heading.origin,
        )

    def unread(self, *meanings: str) -> Iterator[tuple[str, str]]:
        """The header and text of each cell that is asked about, or set aside as one of these.

        Its comments have no header.
        """
        for column, meaning in self.heading.unread.items():
            if (not meaning or meaning in meanings) and (cell := self.peek(column)):
                yield self.header(column), cell
        yield from (("", comment) for comment in self.comments)

    def offer(self, meaning: str) -> Offer:
        """An answer about the whole row."""
        return {"words": {self.heading.origin.confined(self.line): meaning}}

    def offer_of_column(self, header: str, meaning: str) -> Offer:
        return {"columns": {self.heading.origin.confined(header): meaning}}

    def identifier(self, column: str) -> str:
        """A name or a sail number, which a spreadsheet may have stored as 12.0."""
        return without_spreadsheet_decimals(self.peek(column))

    def header(self, column: str) -> str:
        return self.heading.texts.get(column, column)

    def bare_header(self, column: str) -> str:
        """The key of the header without its bracket."""
        return header_key(re.split(r"[(\[]", self.header(column))[0])

    def unit(self, column: str) -> str:
        return self.heading.units.get(column, "")

    def lacks_unit(self, column: str) -> bool:
        """Whether the cell has a figure for which neither it nor its header gives a unit."""
        cell = self.peek(column)
        has_unit = self.unit(column) or self.peek("unit")
        return bool(cell) and not has_unit and not _ENDS_WITH_UNIT.search(cell)

    def number(self, column: str, units: Units | None = None, unit: str = "") -> Decimal | None:
        """The cell's number. Its unit is its own, or else its header's, or else `unit`."""
        if not (cell := self.text(column)):
            return None
        named = self.unit(column) or unit
        if units and units.get(named.casefold()) != 1 and not _ENDS_WITH_UNIT.search(cell):
            cell = f"{cell} {named}".strip()
        try:
            return parse_number(cell, self.heading.mark, units)
        except InputError as error:
            raise located(column, error) from None

    def measure(self, column: str, quantity: Quantity, *, imperial: bool = False) -> Decimal | None:
        """The cell's number in the quantity's unit, and within its range."""
        if not self.text(column):
            return None
        return quantity.checked(column, self._converted(column, quantity.unit, imperial))

    def _converted(self, column: str, wanted: str, imperial: bool) -> Decimal | None:
        headed = self.unit(column)
        if not wanted:
            if ALL_UNITS.get(headed.casefold(), 1) != 1:
                raise InputError(
                    f"{column} is in {headed}, and the rule set gives it no unit to convert to; "
                    "add its unit there, or take this one out of the header"
                )
            return self.number(column)
        units, usual, divisor = conversion_to(wanted, imperial=imperial)
        if self.has_strange_unit(column, wanted):
            units = {**units, headed.casefold(): divisor}
        value = self.number(column, units, usual)
        if value is None or divisor == 1:
            return value
        return value / divisor

    def has_strange_unit(self, column: str, wanted: str) -> bool:
        """Whether a header's bracket may be another word for a rule set's unit, as yrs is.

        The units of ORC's own figures have no spellings but the known ones.
        """
        headed, wanted = self.unit(column).casefold(), wanted.casefold()
        is_of_orc = wanted in (*IMPERIAL, "s/nm", "%")
        return bool(wanted) and headed not in ("", wanted) and not (is_unit(headed) or is_of_orc)

    def flag(self, column: str) -> bool | None:
        cell = self.text(column)
        if not cell:
            return None
        return flag_of(column, cell)
