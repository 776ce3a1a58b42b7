"""The one reader of tables: finds the header, settles its units, and accounts for what is left."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ratingcore.io.files import Files
from ratingcore.io.numbers import TO_ASCII
from ratingcore.io.tables.grid import Lines, Sheet
from ratingcore.io.tables.layout import Layout
from ratingcore.io.tables.ledger import could_matter
from ratingcore.io.tables.misplaced import (
    is_footer,
    is_summary,
    lines_under_no_header,
    refuse_second_table,
    refuse_shared_cells,
    refuse_split_decimals,
    refuse_strays,
)
from ratingcore.io.tables.row import Heading, Row
from ratingcore.io.tables.sheets import read_sheets
from ratingcore.io.units import DEGREES, KILOGRAMS, KNOTS, METRES, SECONDS, SQUARE_METRES
from ratingcore.model.errors import InputError
from ratingcore.model.notices import warning
from ratingcore.model.words import header_key

_TITLE_ROWS = 30
_UNIT_WORDS = "|".join((*METRES, *KILOGRAMS, *SQUARE_METRES, *SECONDS))
_UNIT = re.compile(
    rf"[(\[].{{1,12}}[)\]]|{_UNIT_WORDS}|{'|'.join((*KNOTS, *DEGREES))}|%|utc|gmt|(h+:)?mm(:ss)?",
    re.IGNORECASE,
)
_HEADER_WITH_UNIT = re.compile(
    rf"(.+?)(?:\s*[(\[](.*)[)\]]|[\s,_/]+(?:in )?({_UNIT_WORDS}|utc|gmt))", re.IGNORECASE
)


class Table(NamedTuple):
    """`others` are the columns that the format does not know, named by their headers.

    `title` is the text above the header.
    """

    columns: Sequence[str]
    others: Sequence[str]
    rows: Sequence[Row]
    title: str


def read_table(files: Files, path: Path, layout: Layout) -> Table:
    return find_table(files, path, read_sheets(files, path), layout)


def find_table(files: Files, path: Path, sheets: Sequence[Sheet], layout: Layout) -> Table:
    """The table under the first row that the layout takes for its header."""
    sheet, at = _locate(path, sheets, layout)
    number, header = sheet.lines[at]
    names, units = _names_and_units(f"{path}, row {number}", header, layout.columns)
    columns = _columns(names, header)
    headed = [position for position, cell in enumerate(header) if cell]
    body = [line for line in sheet.lines_below(number, headed) if line[1] != header]
    if body and all(_UNIT.fullmatch(cell) for cell in body[0][1] if cell):
        _add_row_of_units(path, body.pop(0), columns, units)
    while body and is_footer(body[-1][1]):
        files.notice(f"{path}, row {body.pop()[0]}: a footer, which is not used.")
    known = [name for name in names if name]
    matters = list(known)
    heading = Heading(sheet.mark, units, dict(zip(columns, header, strict=True)), matters)
    rows = list(_rows(path, body, columns, heading))
    refuse_shared_cells(path, sheet, number, columns, layout)
    if layout.sizes and not sheet.name and sheet.mark != ",":
        refuse_split_decimals(rows, columns)
    others = [c for c in columns if c not in known and any(row.peek(c) for row in rows)]
    if not layout.quiet:
        for column in others:
            cells = [row.peek(column) for row in rows]
            if could_matter(heading.texts[column], cells, layout, known):
                matters.append(column)
        note_unused(files, path, [column for column in others if column not in matters])
    elsewhere = [other for other in sheets if other is not sheet and other.lines]
    refuse_strays(str(path), sheet.lines[:at], columns, heading, layout)
    for other in (each for each in elsewhere if not is_summary(each)):
        loose = lines_under_no_header(other, layout)
        refuse_strays(f'{path}, sheet "{other.name}"', loose, columns, heading, layout)
        refuse_second_table(path, other, layout)
    if sheet.has_struck_cells:
        files.notice(warning(f"{path}: cells that are struck through count like any others."))
    if sheet.has_comments:
        files.notice(f"{path}: the comments on its cells are not read.")
    if elsewhere:
        files.notice(f'{path}: only the sheet "{sheet.name}" is read.')
    title = " ".join(cell for _, cells in sheet.lines[:at] for cell in cells)
    return Table(columns, others, rows, title)


def _locate(path: Path, sheets: Sequence[Sheet], layout: Layout) -> tuple[Sheet, int]:
    found = [(sheet, at) for sheet in sheets if (at := header_at(sheet, layout)) is not None]
    found = [(sheet, at) for sheet, at in found if not is_summary(sheet)] or found
    if not found:
        raise InputError(f"{path}: no header row was found; it needs {layout.needs}")
    if len(found) > 1:
        listed = " and ".join(f'"{sheet.name}"' for sheet, _ in found)
        raise InputError(f"{path}: the sheets {listed} all fit; hide all but one, or split them")
    return found[0]


def header_at(sheet: Sheet, layout: Layout) -> int | None:
    """The first line that will do; or the next, if the first is a title such as "Crew weight"."""
    found, most = None, 0
    for at, (_, cells) in enumerate(sheet.lines[:_TITLE_ROWS]):
        known = known_columns(cells, layout)
        if layout.is_header(known) and len(known) > most:
            found, most = at, len(known)
        elif found is not None and (most > 1 or any(cell[:1].isdecimal() for cell in cells)):
            break
    return found


def known_columns(cells: Sequence[str], layout: Layout) -> set[str]:
    return {_name_and_unit(cell, layout.columns)[0] for cell in cells} - {""}


def _name_and_unit(cell: str, known: Mapping[str, str]) -> tuple[str, str]:
    """A header's column name and unit. A header such as `kg` is both."""
    key = header_key(cell)
    found = _HEADER_WITH_UNIT.fullmatch(cell[:80].translate(TO_ASCII))
    if key in known and not (found and header_key(found[1]) == key):
        return known[key], key if key in KILOGRAMS else ""
    if found and (name := known.get(header_key(found[1]))):
        return name, (found[2] or found[3] or "").strip()
    return "", ""


def _names_and_units(
    place: str, header: list[str], known: Mapping[str, str]
) -> tuple[list[str], dict[str, str]]:
    """Each header's column name, which is empty if it is not known; and the units by name."""
    pairs = [_name_and_unit(cell, known) for cell in header]
    plain = {name for name, unit in pairs if not unit}
    # Beside "TWA", a header such as "TWA (calc)" is some other figure.
    names = [
        "" if name in plain and unit and not _UNIT.fullmatch(unit) else name for name, unit in pairs
    ]
    for name, count in Counter(filter(None, names)).items():
        if count > 1:
            twins = " and ".join(f'"{h}"' for h, n in zip(header, names, strict=True) if n == name)
            raise InputError(f"{place}: {twins} both mean {name}; keep one")
    return names, {name: unit for name, (_, unit) in zip(names, pairs, strict=True) if unit}


def _columns(names: list[str], header: list[str]) -> list[str]:
    """A name of its own for every column, so that no cell hides another."""
    columns: list[str] = []
    taken = set(names)
    for number, (name, cell) in enumerate(zip(names, header, strict=True), 1):
        if not name:
            name = cell if cell not in taken | {""} else f"{cell} column {number}".strip()
            taken.add(name)
        columns.append(name)
    return columns


def _add_row_of_units(
    path: Path, line: tuple[int, list[str]], columns: list[str], units: dict[str, str]
) -> None:
    number, cells = line
    for column, cell in zip(columns, cells, strict=False):
        unit = cell.strip("()[]")
        if unit and units.setdefault(column, unit).casefold() != unit.casefold():
            raise InputError(
                f"{path}, row {number}: {column} is in {units[column]} and in {unit}; keep one"
            )


def _rows(path: Path, body: Lines, columns: list[str], heading: Heading) -> Iterator[Row]:
    for number, cells in body:
        place = f"{path}, row {number}"
        if any(cells[len(columns) :]):
            raise InputError(
                f"{place}: more cells than the header has columns; give each column a header, "
                "and put quotes round any text or number that holds a comma"
            )
        row = Row(place, dict(zip(columns, cells, strict=False)), heading)
        if any(map(row.peek, columns)):
            yield row


def note_unused(files: Files, path: Path, headers: Sequence[str]) -> None:
    if headers:
        files.notice(f"{path}: these columns are not used: {', '.join(headers)}.")
