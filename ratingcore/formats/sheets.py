"""A CSV file or a workbook, as sheets of text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

import attrs

from ratingcore.formats import limits
from ratingcore.formats.files import Files
from ratingcore.formats.numbers import decimal_mark
from ratingcore.model.errors import InputError

Lines = list[tuple[int, list[str]]]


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
