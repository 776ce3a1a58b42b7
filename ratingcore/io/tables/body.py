"""Turns the lines of one sheet into rows, by its header and by the user's answers."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import zip_longest

import attrs

from ratingcore.io.tables.grid import Lines, Sheet
from ratingcore.io.tables.headers import (
    NEW,
    NO_ANSWERS,
    NUMBERING,
    PERSON,
    UNUSED,
    Column,
    columns_of,
    is_unit_of_a_header,
    known_columns,
    without_twins,
)
from ratingcore.io.tables.layout import Layout
from ratingcore.io.tables.row import BLANKS, Heading, Row
from ratingcore.io.units import SECONDS
from ratingcore.model.answers import Origin
from ratingcore.model.errors import InputError
from ratingcore.model.ledger import BY_ANSWER, Ledger
from ratingcore.model.lookup import NAMING_COLUMNS, without_spreadsheet_decimals
from ratingcore.model.reading import NOTE, READ
from ratingcore.model.spellings import opening_meaning
from ratingcore.model.words import header_key

HIDDEN, STRUCK = "hidden", "struck through"
# What an answer calls all such rows or cells of a sheet.
TOPICS = {HIDDEN: "hidden rows", STRUCK: "struck rows"}
COMMENTS = "cell comments"
_NEARLY = 0.8
_SHORTEST_NEAR_HEADER = 4


class Body:
    """One table under one header. `aside` has the lines that give no row, each with its reason."""

    def __init__(
        self, ledger: Ledger, origin: Origin, sheet: Sheet, at: int, layout: Layout
    ) -> None:
        self.origin, self.sheet, self.layout, self.where = origin, sheet, layout, origin.path
        self.answers = ledger.answers_in(origin)
        self.header_row, header = sheet.lines[at]
        self.above = sheet.lines[:at]
        self.aside: dict[int, str] = {}
        # The sheet from the header of a second table down, if it has one.
        self.rest: Sheet | None = None
        self._seen: Counter[str] = Counter()
        self._lines = self._lines_under(header)
        if not sheet.is_text:
            width = max((len(cells) for _, cells in self._lines), default=0)
            header = header + [""] * (width - len(header))
        place = f"{self.where}, row {self.header_row}"
        self.columns = without_twins(
            place, origin, columns_of(header, layout, self.answers), layout
        )
        self._take_row_of_units()
        self.columns = [self._by_its_cells(*each) for each in enumerate(self.columns)]
        # A column that is not read must not take the name of one that is.
        self.keys = [c.meaning if c.is_read else f"#{n}" for n, c in enumerate(self.columns, 1)]
        self._spread = [key for key, count in Counter(self.keys).items() if count > 1]
        self._timed = {key: parts for key in self._spread if (parts := self._parts_of_a_time(key))}
        self._spread = [key for key in self._spread if key not in self._timed]
        self._new = [key for key in self.keys if key.startswith(NEW)]
        self._naming = [key for key in NAMING_COLUMNS if key in self.keys]
        if layout.is_boat:
            self._naming = [key for key in self._naming if key != "name"]
        self.lacking = {key: name for key, name in layout.columns.items() if name not in self.keys}
        self.heading = self._heading()
        self._refuse_shared_cells()
        self.rows = [row for line in self._lines for row in self.rows_of(*line)]

    def _lines_under(self, header: list[str]) -> Lines:
        headed = [position for position, cell in enumerate(header) if cell]
        lines = []
        for number, cells in self.sheet.lines_below(self.header_row, headed):
            if cells == header:
                self.aside[number] = "the header again"
            elif self._is_another_header(cells):
                below = [line for line in self.sheet.lines if line[0] >= number]
                self.rest = self.sheet._replace(lines=below)
                break
            else:
                lines.append((number, cells))
        while lines and _is_footer(lines[-1][1]):
            self.aside[lines.pop()[0]] = "a footer"
        return lines

    def _is_another_header(self, cells: Sequence[str]) -> bool:
        if not self.layout.is_boat or any(cell[:1].isdecimal() for cell in cells):
            return False
        known = known_columns(cells, self.layout, self.answers)
        return (
            len(known) > 1
            and self.layout.is_header(known)
            and 2 * len(known) > sum(map(bool, cells))
        )

    def _take_row_of_units(self) -> None:
        if not self._lines or not all(map(is_unit_of_a_header, filter(None, self._lines[0][1]))):
            return
        number, cells = self._lines.pop(0)
        self.aside[number] = "the units"
        for at, (column, cell) in enumerate(zip(self.columns, cells, strict=False)):
            unit = cell.strip("()[]")
            if unit and column.unit.casefold() not in ("", unit.casefold()):
                raise InputError(
                    f"{self.where}, row {number}: {column.meaning} is in {column.unit} and in "
                    f"{unit}; keep one"
                )
            self.columns[at] = column._replace(unit=column.unit or unit)

    def cells_under(self, position: int) -> list[str]:
        return [cells[position] for _, cells in self._lines if any(cells[position : position + 1])]

    def _by_its_cells(self, position: int, column: Column) -> Column:
        """A helm has a name and no weight. Under No., the numbers may start again for each boat."""
        if column.meaning == PERSON:
            has_figures = any(cell[0].isdecimal() for cell in self.cells_under(position))
            return column._replace(meaning="" if has_figures else UNUSED)
        if column.meaning != NUMBERING:
            return column
        numbers = {cell.rstrip(".") for cell in self.cells_under(position)}
        if numbers == set(map(str, range(1, len(numbers) + 1))):
            return column._replace(meaning=UNUSED)
        return Column(column.header)

    def _parts_of_a_time(self, key: str) -> dict[int, Decimal]:
        """Columns of hours, minutes and seconds make one cell. Gives the seconds in each unit."""
        units = {at: c.unit.casefold() for at, c in enumerate(self.columns) if c.meaning == key}
        parts = {at: SECONDS[unit] for at, unit in units.items() if unit in SECONDS}
        return parts if len(set(parts.values())) == len(units) else {}

    def _heading(self) -> Heading:
        pairs = list(zip(self.keys, self.columns, strict=True))
        unread = {key: column.meaning for key, column in pairs if not column.is_read}
        if self.layout.is_of_a_program:
            unread = dict.fromkeys(unread, UNUSED)
        near = {key: self._near(at) for at, key in enumerate(self.keys) if unread.get(key) == ""}
        return Heading(
            mark=self.sheet.mark,
            units={key: column.unit for key, column in pairs if column.unit},
            texts={key: column.header for key, column in pairs},
            unread=unread,
            near={key: name for key, name in near.items() if name},
            origin=self.origin,
            title=" ".join(cell for _, cells in self.above for cell in cells if cell),
            answered=[key for key, column in pairs if column.answer],
            spread=self._spread,
        )

    def _near(self, position: int) -> str:
        """The column that the table lacks, and whose name this header nearly is."""
        from difflib import get_close_matches

        lacking = {key: name for key, name in self.lacking.items() if name not in self.layout.minor}
        header = self.columns[position].header
        key = header_key(re.split(r"[(\[]", header)[0])
        close = get_close_matches(key[:80], lacking, n=1, cutoff=_NEARLY)
        if close and len(key) >= _SHORTEST_NEAR_HEADER:
            return lacking[close[0]]
        if self.layout.resembles is None:
            return ""
        name = self.layout.resembles(header, self.cells_under(position), set(lacking.values()))
        return name if name not in self.keys else ""

    def _refuse_shared_cells(self) -> None:
        filled = {number for number, _ in self._lines} if self.sheet.merges else set()
        for merge in self.sheet.merges:
            key = "".join(self.keys[merge.columns.start : merge.columns.start + 1])
            is_unshared = key in self.layout.unshared and len(merge.columns) == 1
            if is_unshared and sum(number in merge.rows for number in filled) > 1:
                raise InputError(
                    f"{self.where}, row {merge.rows.start}: one {key} is merged over several "
                    "rows; give each row its own"
                )

    def row(self, number: int, cells: Sequence[str]) -> Row:
        """A line as it stands. A second line with the same text is "(2)" to an answer."""
        line = " ".join(filter(None, cells))
        self._seen[line] += 1
        if self._seen[line] > 1:
            line += f" ({self._seen[line]})"
        by_key = dict(zip(self.keys, cells, strict=False))
        return Row(f"{self.where}, row {number}", by_key, self.heading, number, line)

    def rows_of(self, number: int, cells: list[str]) -> Iterator[Row]:
        row, sheet = self.row(number, cells), self.sheet
        if all(cell in BLANKS for cell in cells):
            return
        if any(cells[len(self.keys) :]):
            row.fault = (
                "more cells than the header has columns; give each column a header, and put "
                "quotes round any text or number that holds a comma"
            )
        for key, parts in self._timed.items():
            filled = [(cells[at], unit) for at, unit in parts.items() if any(cells[at : at + 1])]
            row.cells = {**row.cells, key: _in_seconds(filled)}
        row.comments = sheet.comments.get(number, ())
        if number in sheet.hidden or number in sheet.struck:
            row.doubt = HIDDEN if number in sheet.hidden else STRUCK
        if self.answers.has_words:
            self._apply_words(row)
        for key in self._new:
            if cell := row.peek(key):
                unit = row.unit(key) if cell[-1].isdecimal() else ""
                row.cells = {**row.cells, key.removeprefix(NEW): f"{cell} {unit}".strip()}
        if row.answer != NOTE:
            rows = self._one_for_each_cell(row, cells) if self._spread else [row]
            yield from map(self._reworded, rows) if self.answers.has_words else rows
            return
        self.aside[number] = BY_ANSWER
        if self.layout.is_boat and any(map(row.peek, self._naming)):
            # The rows below it are still those of the boat that it names.
            names = {key: row.peek(key) for key in self._naming}
            yield Row(row.place, names, row.heading, number, row.line, meant=row.meant)

    def _apply_words(self, row: Row) -> None:
        word = self.answers.word
        named = [row.identifier(key) for key in self._naming]
        row.meant = tuple((text, word(text)) for text in (*named, row.peek("helm")) if word(text))
        row.answer = "" if row.lone_cell and row.meant else word(row.line)
        if row.doubt and not row.answer and (of_all := word(TOPICS[row.doubt])):
            row.answer, row.doubt = (NOTE, "") if header_key(of_all) == NOTE else ("", "")
        if corrected := self._corrections(row.answer):
            row.cells, row.answer = {**row.cells, **corrected}, READ
        if header_key(row.answer) in (NOTE, READ):
            row.answer = header_key(row.answer)
        if row.answer:
            row.doubt = ""
        if not self.layout.is_boat and any(header_key(each) == NOTE for _, each in row.meant):
            row.answer = NOTE
        if row.comments and header_key(word(COMMENTS)) == NOTE:
            row.comments = ()

    def _reworded(self, row: Row) -> Row:
        cells, word = dict(row.cells), self.answers.word
        for key in self.layout.worded:
            if meaning := word(without_spreadsheet_decimals(cells.get(key, ""))):
                cells[key] = "" if header_key(meaning) == NOTE else meaning
        return attrs.evolve(row, cells=cells)

    def _corrections(self, answer: str) -> dict[str, str]:
        """The cells that an answer such as "weight: 99" gives a row."""
        cells = {}
        for header, colon, cell in (part.partition(":") for part in answer.split(";")):
            (column,) = columns_of([header.strip()], self.layout, NO_ANSWERS)
            if not (colon and column.is_read):
                return {}
            cells[column.meaning] = cell.strip()
        return cells

    def _one_for_each_cell(self, row: Row, cells: list[str]) -> Iterator[Row]:
        """Several columns with one meaning: the first of each make a row, and so do the next."""
        positions = [
            [at for at, key in enumerate(self.keys) if key == each] for each in self._spread
        ]
        found = False
        for group in zip_longest(*positions):
            own = {self.keys[at]: at for at in group if at is not None and at < len(cells)}
            spread = dict.fromkeys(self._spread, "") | {key: cells[at] for key, at in own.items()}
            units = {**self.heading.units, **{k: self.columns[at].unit for k, at in own.items()}}
            heading = self.heading._replace(units=units)
            if self.layout.spread_by and self.layout.spread_by not in self.keys and own:
                spread[self.layout.spread_by] = self.columns[min(own.values())].header
            part = attrs.evolve(row, cells={**row.cells, **spread}, heading=heading)
            if any(map(part.peek, self._spread)):
                found = True
                yield part
        if not found:
            yield row

    def short_rows(self) -> list[int]:
        """The lines of a CSV file that end before its header does."""
        if not self.sheet.is_text:
            return []
        header = next(cells for number, cells in self.sheet.lines if number == self.header_row)
        width = max(at for at, cell in enumerate(header, 1) if cell)
        return [n for n, cells in self._lines if len(cells) < width and n not in self.aside]


def _in_seconds(parts: Sequence[tuple[str, Decimal]]) -> str:
    """A cell that is no figure, such as DNF, stands for the whole time."""
    words = [cell for cell, _ in parts if not cell.replace(".", "", 1).isdecimal()]
    if words or not parts:
        return " ".join(words)
    return f"{sum(Decimal(cell) * seconds for cell, seconds in parts)} s"


def _is_footer(cells: Sequence[str]) -> bool:
    """A boat may be called Signed Off, so a row with a weight or a time is no footer."""
    first, *rest = [cell for cell in cells if cell] or [""]
    return opening_meaning(first) == "footer" and not any(cell[0].isdecimal() for cell in rest)
