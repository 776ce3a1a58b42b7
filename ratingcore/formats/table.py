"""The one reader of tables: CSV, TSV and xlsx, with title rows, empty rows and any header case."""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from pathlib import Path

import attrs

from ratingcore.formats import limits
from ratingcore.formats.files import Files
from ratingcore.formats.numbers import TO_ASCII, decimal_mark, parse_number
from ratingcore.model.errors import InputError, located

Lines = list[tuple[int, list[str]]]
Units = Mapping[str, Decimal]

_BLANKS = frozenset({"", "-", "\u2013", "\u2014", "n/a", "N/A", "#N/A", "NA", "null", "NULL"})
_TITLE_ROWS = 30
_UNIT = re.compile(r"[(\[].{1,12}[)\]]|m|mm|cm|ft|m2|kg|lbs?|kts?|kn|deg|s|%|h+:mm(:ss)?|\u00b0")
_YES = frozenset({"1", "x", "y", "yes", "true", "tosi", "kylla", "k", "\u03bd\u03b1\u03b9"})
_NO = frozenset({"0", "n", "no", "false", "epatosi", "ei", "\u03bf\u03c7\u03b9"})


def header_key(text: str) -> str:
    """A header without case, accents, spaces or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def column_names(**spellings: str) -> dict[str, str]:
    """Header keys for each column, from its own name and its comma-separated other spellings."""
    return {
        header_key(spelling): name
        for name, others in spellings.items()
        for spelling in (name, *filter(None, others.split(",")))
    }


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

    def flag(self, column: str) -> bool | None:
        if not (cell := self.text(column)):
            return None
        if header_key(cell) not in _YES | _NO:
            raise InputError(f'{column}: "{cell}" is neither yes nor no')
        return header_key(cell) in _YES


@attrs.frozen
class Table:
    """`others` are the headers that the format does not know; their cells keep those names."""

    columns: Sequence[str]
    others: Sequence[str]
    rows: Sequence[Row]


@attrs.frozen
class Sheet:
    name: str
    lines: Lines
    mark: str | None


def read_sheets(files: Files, path: Path) -> list[Sheet]:
    """A file's non-empty rows with their numbers: one sheet for text, each visible one for xlsx."""
    data = files.read_bytes(path, limits.TABLE_BYTES)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: an old .xls or a protected workbook; save it as .xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        from ratingcore.formats.xlsx import read_workbook

        return [Sheet(name, lines, ".") for name, lines in read_workbook(path, data, _kept)]
    text = files.decode(path, data)
    if declared := re.match(r'"?sep=(.)"?[^\n]*', text, re.IGNORECASE):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _delimiter(text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        lines = _kept(path, reader)
    except csv.Error as error:
        raise InputError(f"{path}, row {reader.line_num}: {error}; check its quotes") from None
    for number, cells in lines if text.count('"') % 2 else ():
        if any("\n" in cell and delimiter in cell for cell in cells):
            raise InputError(f"{path}, row {number}: a quotation mark is never closed")
    mark = decimal_mark(cell for _, cells in lines for cell in cells)
    return [Sheet("", lines, mark or ("," if delimiter == ";" else None))]


def _kept(path: Path, rows: Iterable[Sequence[str]]) -> Lines:
    lines: Lines = []
    cell_count = 0
    for number, row in enumerate(rows, 1):
        cell_count += len(row) + 1
        if len(lines) > limits.ROWS or len(row) > limits.COLUMNS or cell_count > limits.CELLS:
            raise InputError(
                f"{path}: over the limit of {limits.ROWS} rows, {limits.COLUMNS} columns or "
                f"{limits.CELLS} cells; split it"
            )
        cells = list(map(str.strip, row))
        if any(cells):
            lines.append((number, cells))
    return lines


def _delimiter(text: str) -> str:
    """The delimiter that splits the most rows alike. A comma loses a tie: it may be decimal."""
    sample = [line for line in text[:100_000].split("\n")[:60] if line.strip()]
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in sample]

    def regularity(delimiter: str) -> int:
        counts = Counter(line.count(delimiter) for line in unquoted if delimiter in line)
        return sum(counts.values()) + max(counts.values(), default=0)

    best = max("\t;|,", key=regularity)
    # A lone column of decimal commas has no comma in its header.
    lone = all(re.fullmatch(r"[^,]*|\s*\d+,\d+\D*", line) for line in unquoted)
    return ";" if best == "," and lone else best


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
