"""The `event` sheet of a regatta's workbook: keys down its first column, and values beside them."""

import re
from collections.abc import Mapping
from pathlib import Path

from ratingcore.formats.workbook import EVENT, regatta_sheets
from ratingcore.io.files import Files
from ratingcore.io.tables.row import Heading, Row
from ratingcore.io.tables.sheets import origin_of, read_sheets
from ratingcore.model.errors import InputError
from ratingcore.model.spellings import as_flag, is_note, meanings_of_header
from ratingcore.model.words import header_key

OF_THE_EVENT = ("name", "date", "ruleset", "certificates", "table", "format", "strict")
_FIGURE = re.compile(r"[-+]?\d[\d.,]* ?(kg|m|%)?")
_FILE = re.compile(r".+\.(json|csv|rms|toml|xlsx?|ods)", re.IGNORECASE)
_KEY_WITH_VALUE = re.compile(r"[^\d:=]+[:=].+")


def read_event_sheet(files: Files, path: Path) -> dict[str, Row]:
    """By each key as it is written, a row whose one column is "value". A blank gives no row.

    A third column may say what the key is for.
    """
    (sheet,) = read_sheets(files, path)
    rows: dict[str, Row] = {}
    indent = min((_indent(cells) for _, cells in sheet.lines), default=0)
    for number, cells in sheet.lines:
        key, value, *rest = [*cells[indent:], "", ""]
        place = f"{path}, row {number}"
        if is_header_of_keys(key) or is_note(key):
            continue
        if stray := _misplaced_value(key, value, rest):
            raise InputError(
                f'{place}: "{stray}" is not read; give each key a row, with its value in the '
                "second column"
            )
        if not value:
            continue
        if not key:
            raise InputError(f'{place}: "{value}" has no key; write one in the first column')
        meanings = (header_key(key), *meanings_of_header(EVENT, key))
        key = next((each for each in meanings if each in OF_THE_EVENT), key.rstrip(": "))
        if key in rows:
            raise InputError(f"{place}: {key} is also at {rows[key].place}; keep one")
        rows[key] = Row(place, {"value": value}, Heading(sheet.mark), number)
    numbers = (row.position for row in rows.values())
    files.ledger.record(origin_of(files, path, sheet, EVENT), None, (), numbers)
    if "format" in rows and rows.pop("format").number("value") != 1:
        raise InputError(f"{path}: this ratingcore reads format 1; upgrade ratingcore")
    return rows


def is_header_of_keys(text: str) -> bool:
    return "key" in (header_key(text), *meanings_of_header("answers", text))


def _is_figure_or_flag(cell: str) -> bool:
    return as_flag(cell) is not None or bool(_FIGURE.fullmatch(cell))


def _misplaced_value(key: str, value: str, rest: list[str]) -> str:
    """One note may follow a value. A note is no figure, yes or no, or file."""
    notes = [cell for cell in rest if cell]
    if not value and _KEY_WITH_VALUE.fullmatch(key):
        return key
    if not notes:
        return ""
    is_for_the_blank = key and not value and " " not in notes[0] and not notes[0].endswith(".")
    if is_for_the_blank or _is_figure_or_flag(notes[0]) or _FILE.fullmatch(notes[0]):
        return notes[0]
    return " ".join(notes[1:])


def _indent(cells: list[str]) -> int:
    return next(at for at, cell in enumerate(cells) if cell)


def file_names(rows: Mapping[str, Row], key: str) -> list[str]:
    """The files that a key names, with a semicolon between them."""
    if key not in rows:
        return []
    names = [name.strip() for name in rows[key].text("value").split(";") if name.strip()]
    if key == "table" and len(names) > 1:
        raise InputError(f"{rows[key].place}: it names {len(names)} tables; keep one")
    return names


def ruleset_of_workbook(files: Files, path: Path) -> str | None:
    sheets = regatta_sheets(files, path)
    if EVENT in sheets and (row := read_event_sheet(files, sheets[EVENT]).get("ruleset")):
        return row.text("value")
    return None
