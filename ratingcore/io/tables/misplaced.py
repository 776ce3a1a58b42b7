"""Rows and cells that are not where a table's reader looks, and that would change its result."""

import re
from collections.abc import Sequence
from itertools import pairwise, takewhile
from pathlib import Path

from ratingcore.io.tables.grid import Lines, Sheet
from ratingcore.io.tables.layout import Layout
from ratingcore.io.tables.ledger import is_note
from ratingcore.io.tables.row import Heading, Row
from ratingcore.model.errors import InputError
from ratingcore.model.words import header_key, keys_of, words_of

_SUMMARIES = keys_of("summary totals info instructions notes help yhteenveto ohje ohjeet σύνοψη")
_FOOTER = re.compile(
    r"(signature|allekirjoitus) ?:|signed\b|(measured|weighed|recorded|checked) by\b"
    r"|printed:? \d|page \d+ of",
    re.IGNORECASE,
)
# These columns hold words, so bare digits in one have spilt from the column before it.
_OF_WORDS = keys_of("role club signature nationality country date sailmaker maker loft colour")


def is_summary(sheet: Sheet) -> bool:
    return header_key(sheet.name) in _SUMMARIES


def is_footer(cells: Sequence[str]) -> bool:
    """A boat may be called Signed Off, so a row with a weight or a time is no footer."""
    first, *rest = [cell for cell in cells if cell] or [""]
    return bool(_FOOTER.match(first)) and not any(cell[0].isdecimal() for cell in rest)


def lines_under_no_header(sheet: Sheet, layout: Layout) -> Lines:
    """What stands under a header of its own is another table."""

    def is_loose(line: tuple[int, list[str]]) -> bool:
        cells = [cell for cell in line[1] if cell]
        known = [cell for cell in cells if header_key(cell) in layout.columns]
        return len(cells) < 2 or (len(known) < 2 and bool(re.search(r"\d", "".join(cells))))

    return list(takewhile(is_loose, sheet.lines))


def refuse_shared_cells(
    path: Path, sheet: Sheet, header_row: int, columns: list[str], layout: Layout
) -> None:
    filled = {number for number, _ in sheet.lines if number > header_row} if sheet.merges else set()
    for merge in sheet.merges:
        column = columns[merge.columns.start] if merge.columns.start < len(columns) else ""
        is_unshared = column in layout.unshared and len(merge.columns) == 1
        if is_unshared and sum(number in merge.rows for number in filled) > 1:
            raise InputError(
                f"{path}, row {merge.rows.start}: one {column} is merged over several rows; "
                "give each row its own"
            )


def refuse_split_decimals(rows: Sequence[Row], columns: list[str]) -> None:
    """In a file of commas, 85,9 without quotes spills into the notes and still fits the header."""
    for before, column in pairwise(columns):
        has_words = header_key(column) in _OF_WORDS or (
            is_note(column) and not words_of(column)[1:]
        )
        if has_words:
            for row in rows:
                digits = f"{row.peek(before)},{row.peek(column)}"
                if before in row.heading.matters and re.fullmatch(r"\d+,\d{1,3}", digits):
                    raise InputError(
                        f"{row.place}: {digits} could be one number; write it with a point, or put "
                        f'a word under "{column}"'
                    )


def refuse_second_table(path: Path, sheet: Sheet, layout: Layout) -> None:
    """A sheet with other columns may still hold more sails, or the weights of a second weighing."""
    if not layout.sizes:
        return
    for (number, cells), (_, below) in pairwise(sheet.lines):
        words = words_of(" ".join(cells))
        # Areas alone are a summary of the sails, and decide nothing.
        has_size = any(word in layout.sizes for word in words if word != "area")
        has_size |= bool(layout.alarming.search(" ".join(words)))
        is_header = (
            any(header_key(cell) in layout.columns for cell in cells) and sum(map(bool, cells)) > 1
        )
        if has_size and is_header and any(re.match(r"\d", cell) for cell in below):
            raise InputError(
                f'{path}, sheet "{sheet.name}", row {number}: this looks like more of the table; '
                "move its rows under the first header, or hide the sheet"
            )


def refuse_strays(
    where: str, lines: Lines, columns: list[str], heading: Heading, layout: Layout
) -> None:
    """Sorting can put rows above their header, and a long list may go on in another sheet."""
    if layout.is_row is None:
        return
    for number, cells in lines:
        names = [*columns, *(f"column {n}" for n in range(len(columns), len(cells)))]
        row = Row(f"{where}, row {number}", dict(zip(names, cells, strict=False)), heading)
        if layout.is_row(row):
            raise InputError(
                f"{row.place}: this looks like a row of the table, but is not under its header; "
                "move it there if it is one, and otherwise remove it or hide its sheet"
            )
