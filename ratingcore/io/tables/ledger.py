"""The account of a table: what nothing reads is reported, and stops a result that it could change.

`table` asks here which unknown columns could matter. Each reader then hands its rows to `unread`,
which names every cell that matters and that the reader did not ask for.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import TypeVar

from ratingcore.io.tables.layout import Layout
from ratingcore.io.tables.row import Row
from ratingcore.io.units import KILOGRAMS, METRES, SECONDS, SQUARE_METRES
from ratingcore.model.errors import InputError
from ratingcore.model.spellings import as_flag
from ratingcore.model.words import header_key, keys_of, words_of

T = TypeVar("T")

# A header that begins with one of these is the user's word that the column does not count.
_NOTES = keys_of(
    "note notes remark remarks comment comments huomautus huom lisätiedot σημείωση σημειώσεις "
    "παρατηρήσεις σχόλια bemerkung remarque"
)
_PEOPLE = keys_of(
    "skipper helm kippari owner club seura country nat nation nationality state recorder"
)
_HARMLESS = _PEOPLE | keys_of(
    "year vuosi age born phone tel telephone mobile puhelin email signature signed licence "
    "license member membership fee paid price checked verified photo address"
)
_NUMBERING = keys_of("no nr nro n num number row seq aa αα")
_ROWS_THAT_SHOW_NUMBERING = 5
_BESIDE_FIGURES = {
    *METRES,
    *KILOGRAMS,
    *SQUARE_METRES,
    *SECONDS,
    *["x", "t", "z", "am", "pm", "pcs", "kpl", "pts", "nm"],
}
_DATE = re.compile(r"\d{1,4}([-./])\d{1,2}\1\d{1,4}\.?( 00:00:00)?")
_SIZE = re.compile(r"(?![01]$)\d+([.,]\d+)? ?[^\W\d]*2?")
_NEARLY = 0.8


def _is_figure_or_flag(cell: str) -> bool:
    if as_flag(cell) is not None:
        return True
    letters = re.findall(r"[^\W\d]+", cell.casefold())
    return bool(re.match(r"(\W*|x ?)\d", cell)) and _BESIDE_FIGURES.issuperset(letters)


def has_sizes(cells: list[str]) -> bool:
    """Whether a column has figures or flags. No date changes a measurement."""
    return any(_is_figure_or_flag(cell) and not _DATE.fullmatch(cell) for cell in cells)


def tells_boats_apart(cells: list[str]) -> bool:
    """Whether a column has figures, times or flags. One number for all moves nobody."""
    if len(cells) > 1 and len(set(cells)) == 1 and (cells[0] == "1" or _SIZE.fullmatch(cells[0])):
        return False
    return any(map(_is_figure_or_flag, cells))


def is_note(header: str) -> bool:
    return not _NOTES.isdisjoint(words_of(header)[:1])


def is_harmless(header: str) -> bool:
    """Whether a header is a note's, or only describes a boat or her people."""
    return is_note(header) or not _HARMLESS.isdisjoint(words_of(header))


def is_about_people(header: str) -> bool:
    """Whether a column holds names, which may look like anything."""
    words = words_of(header)
    return not _PEOPLE.isdisjoint(words[-1:])


def could_matter(header: str, cells: list[str], layout: Layout, known: Collection[str]) -> bool:
    """Whether an unknown column could change the result. `cells` has one for every row."""
    words = words_of(header)
    if layout.sizes and any(cell.casefold() in ("lb", "lbs", "ft") for cell in cells):
        return True
    if is_note(header):
        return False
    if layout.alarming.search(" ".join(words)):
        return True
    if any(word in layout.sizes for word in words) and any(map(_SIZE.fullmatch, cells)):
        return True
    if any(word in _HARMLESS or word in layout.harmless for word in (*words, header_key(header))):
        return False
    if _is_misspelt(header, layout, known):
        return True
    if layout.is_data is None or _numbers_the_rows(header, cells):
        return False
    return layout.is_data([cell or "?" for cell in cells])


def _is_misspelt(header: str, layout: Layout, known: Collection[str]) -> bool:
    """Whether the header is nearly that of a column which the table lacks."""
    from difflib import get_close_matches

    key = header_key(header)
    lacking = [header_key(name) for name in set(layout.columns.values()).difference(known)]
    if len(key) < 4:
        return False
    return bool(get_close_matches(key, lacking, cutoff=_NEARLY))


def _numbers_the_rows(header: str, cells: list[str]) -> bool:
    """Under a header such as No., the numbers may start again for each boat."""
    numbers = [cell.rstrip(".") for cell in cells if cell]
    if not all(number.isdecimal() and len(number) < 7 for number in numbers):
        return False
    ordered = sorted(map(int, numbers))
    if header.strip() == "#" or header_key(header) in _NUMBERING:
        return set(ordered) == set(range(1, len(set(ordered)) + 1))
    is_complete = len(numbers) >= max(len(cells) - 1, _ROWS_THAT_SHOW_NUMBERING)
    return is_complete and ordered == list(range(1, len(numbers) + 1))


def unread(rows: Iterable[Row]) -> list[str]:
    """One sentence for each column that matters and has cells which nothing read."""
    by_header: dict[str, list[tuple[Row, str]]] = {}
    for row in rows:
        for column in row.heading.matters:
            if column not in row.read and row.peek(column).strip("0.,:"):
                by_header.setdefault(row.header(column), []).append((row, row.peek(column)))
    return [_sentence(header, cells) for header, cells in by_header.items()]


def _sentence(header: str, cells: Sequence[tuple[Row, str]]) -> str:
    row, cell = cells[0]
    column = f'under "{header}"' if header else "in a column with no header"
    more = f", with {len(cells) - 1} more below," if cells[1:] else ""
    return (
        f'{row.place}: "{cell[:40]}" {column}{more} is not understood, and could change the '
        'result; give the column a known header, or begin its header with "note" to leave it out'
    )


def refuse_unread(rows: Iterable[Row]) -> None:
    if sentences := unread(rows):
        raise InputError(*sentences)


def with_unread(lines: Sequence[T | InputError], rows: Sequence[Row]) -> list[T | InputError]:
    """What each row gave, and then an error for the cells that the sound ones left unread."""
    sound = (row for row, line in zip(rows, lines, strict=True) if not isinstance(line, InputError))
    if sentences := unread(sound):
        return [*lines, InputError(*sentences)]
    return list(lines)
