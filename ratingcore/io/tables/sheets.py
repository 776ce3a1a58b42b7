"""A CSV file or a workbook, as sheets of text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from ratingcore.io import limits
from ratingcore.io.files import Files
from ratingcore.io.numbers import decimal_mark
from ratingcore.io.tables.grid import WORKBOOK_SIGNATURES, Sheet, lines_of
from ratingcore.model.answers import Origin
from ratingcore.model.errors import InputError


def read_sheets(files: Files, path: Path) -> list[Sheet]:
    """One sheet for a text file, and every sheet of a workbook."""
    if path in files.workbooks:
        return list(files.workbooks[path].values())
    if book := _workbook_of(files, path):
        return [files.workbooks[book][path]]
    data = files.content(path, limits.TABLE_BYTES)
    if isinstance(data, dict):
        raise InputError(f"{path}: a table must be a list of rows")
    if isinstance(data, list):
        from ratingcore.io.documents import sheet_of

        return [sheet_of(path, data)]
    if data.startswith(WORKBOOK_SIGNATURES):
        from ratingcore.io.tables.workbooks import read_workbook

        return read_workbook(path, data)
    text = files.decode(path, data)
    if declared := re.match(r'"?sep=(.)"?[^\n]*', text, re.IGNORECASE):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _delimiter(text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        lines = lines_of(path, _whole_rows(path, reader, text, delimiter))
    except csv.Error as error:
        raise InputError(f"{path}, row {reader.line_num}: {error}; check its quotes") from None
    mark = decimal_mark(cell for _, cells in lines for cell in cells)
    return [Sheet("", lines, mark or ("," if delimiter == ";" else None), is_text=True)]


def open_workbook(files: Files, path: Path) -> dict[Path, Sheet]:
    """Its visible sheets, each under a path that can then be read as if it were a file."""
    if path not in files.workbooks:
        files.workbooks[path] = {_path_of(path, each): each for each in read_sheets(files, path)}
    return {place: each for place, each in files.workbooks[path].items() if not each.is_hidden}


def _path_of(book: Path, sheet: Sheet) -> Path:
    name = re.sub(r"[/\\]", " ", sheet.name)
    return book.parent / f'{book.name}, sheet "{name}"'


def _workbook_of(files: Files, path: Path) -> Path | None:
    return next((book for book, sheets in files.workbooks.items() if path in sheets), None)


def is_a_sheet(files: Files, path: Path) -> bool:
    return _workbook_of(files, path) is not None


def origin_of(files: Files, path: Path, sheet: Sheet, job: str = "") -> Origin:
    """`path` is that of the sheet's file, or of any sheet in it."""
    file = _workbook_of(files, path) or path
    place = _path_of(file, sheet) if sheet.name else file
    return Origin(str(place), str(file), sheet.name, job)


def expect_sheets(
    files: Files,
    path: Path,
    sheets: Sequence[Sheet],
    is_weighty: Callable[[str], bool] | None = None,
) -> None:
    """Each sheet of this file that nothing reads or sets aside will be a question.

    So will a sheet of notes that has a line which `is_weighty`.
    """
    if book := _workbook_of(files, path):
        sheets = list(files.workbooks[book].values())
    for sheet in (each for each in sheets if each.name):
        origin = origin_of(files, path, sheet)
        if sheet.is_hidden:
            files.ledger.expect_sheet(origin, "This sheet is hidden, and is not read.")
        elif _is_only_a_header(sheet):
            files.ledger.set_sheet_aside(origin, "no rows")
        elif sheet.lines:
            files.ledger.expect_sheet(origin, "This sheet is not read.")
        if is_weighty and files.ledger.is_a_note(origin):
            lines = (" ".join(filter(None, cells)) for _, cells in sheet.lines)
            if line := next(filter(is_weighty, lines), ""):
                message = f'This sheet is not read, and says "{line[:80]}".'
                files.ledger.expect_sheet(origin, message, is_weighty=True)


def _is_only_a_header(sheet: Sheet) -> bool:
    if len(sheet.lines) != 1:
        return False
    cells = sheet.lines[0][1]
    return len(cells) > 1 and all(cell[:1].isalpha() for cell in cells)


def _whole_rows(
    path: Path, rows: Iterable[list[str]], text: str, delimiter: str
) -> Iterator[list[str]]:
    """The rows, unless one of them holds others."""
    quotes = text.count('"')
    for number, cells in enumerate(rows, 1):
        if quotes and any(_holds_rows(cell, delimiter, unclosed=quotes % 2 == 1) for cell in cells):
            raise InputError(f"{path}, row {number}: a quotation mark is never closed")
        yield cells


def _holds_rows(cell: str, delimiter: str, *, unclosed: bool) -> bool:
    """Whether a stray quotation mark has swallowed rows. Two ditto marks do that too."""
    if "\n" not in cell or delimiter not in cell:
        return False
    return unclosed or cell.startswith(delimiter) or cell.endswith(delimiter)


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
    if best == "," and lone:
        return ";"
    return best
