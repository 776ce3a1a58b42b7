"""The one reader of tables: CSV, TSV and xlsx, with title rows, empty rows and any header case."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from pathlib import Path

import attrs

from ratingcore.formats.files import Files
from ratingcore.formats.numbers import TO_ASCII
from ratingcore.formats.row import Row
from ratingcore.formats.sheets import Lines, Sheet, read_sheets
from ratingcore.model.errors import InputError
from ratingcore.model.lookup import header_key

_TITLE_ROWS = 30
_UNIT = re.compile(r"[(\[].{1,12}[)\]]|m|mm|cm|ft|m2|kg|lbs?|kts?|kn|deg|s|%|h+:mm(:ss)?|\u00b0")


@attrs.frozen
class Table:
    """`others` are the headers that the format does not know; their cells keep those names."""

    columns: Sequence[str]
    others: Sequence[str]
    rows: Sequence[Row]


def read_table(
    files: Files,
    path: Path,
    names: Mapping[str, str],
    is_header: Callable[[Collection[str]], bool],
    needs: str,
) -> Table:
    return find_table(path, read_sheets(files, path), names, is_header, needs)


def find_table(
    path: Path,
    sheets: Sequence[Sheet],
    names: Mapping[str, str],
    is_header: Callable[[Collection[str]], bool],
    needs: str,
) -> Table:
    """The table under the first row whose known column names satisfy `is_header`."""
    found = [
        (sheet, at) for sheet in sheets if (at := header_at(sheet, names, is_header)) is not None
    ]
    if not found:
        raise InputError(f"{path}: no header row was found; it needs {needs}")
    if len(found) > 1:
        listed = " and ".join(f'"{sheet.name}"' for sheet, _ in found)
        raise InputError(f"{path}: the sheets {listed} all fit; hide all but one, or split them")
    sheet, at = found[0]
    number, header = sheet.lines[at]
    named = [_column(cell, names) for cell in header]
    columns = [named[at][0] or cell or f"#{at + 1}" for at, cell in enumerate(header)]
    for name, count in Counter(name for name, _ in named if name).items():
        if count > 1:
            twins = " and ".join(
                f'"{h}"' for h, c in zip(header, columns, strict=True) if c == name
            )
            raise InputError(f"{path}, row {number}: {twins} both mean {name}; keep one")
    units = {name: unit for name, unit in named if name and unit}
    others = [cell for (name, _), cell in zip(named, header, strict=True) if cell and not name]
    body = [line for line in sheet.lines[at + 1 :] if line[1] != header]
    if body and all(_UNIT.fullmatch(cell) for cell in body[0][1] if cell):
        below = zip(columns, body.pop(0)[1], strict=False)
        units |= {column: cell.strip("()[]") for column, cell in below if cell}
    return Table(columns, others, list(_rows(path, body, columns, sheet.mark, units)))


def header_at(
    sheet: Sheet, names: Mapping[str, str], is_header: Callable[[Collection[str]], bool]
) -> int | None:
    for at, (_, cells) in enumerate(sheet.lines[:_TITLE_ROWS]):
        if is_header({_column(cell, names)[0] for cell in cells} - {""}):
            return at
    return None


def _column(cell: str, names: Mapping[str, str]) -> tuple[str, str]:
    """A header's column name and unit."""
    found = re.fullmatch(
        r"(.+?)(?:\s*[(\[](.*)[)\]]|[\s,_/]+(kg|lbs?|m|mm|ft))", cell[:80].translate(TO_ASCII)
    )
    if found and (name := names.get(header_key(found[1]))):
        return name, (found[2] or found[3] or "").strip()
    return names.get(header_key(cell), ""), ""


def _rows(
    path: Path, body: Lines, columns: list[str], mark: str | None, units: Mapping[str, str]
) -> Iterator[Row]:
    for number, cells in body:
        place = f"{path}, row {number}"
        if any(cells[len(columns) :]):
            raise InputError(
                f"{place}: more cells than the header has columns; "
                "put quotes round any text or number that holds a comma"
            )
        yield Row(place, dict(zip(columns, cells, strict=False)), mark, units)


def note_unused(files: Files, path: Path, headers: Sequence[str]) -> None:
    if headers:
        files.notice(f"{path}: these columns are not used: {', '.join(headers)}.")
