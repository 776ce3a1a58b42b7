"""The `event` sheet of a regatta's workbook: keys down its first column, and values beside them."""

import re
from collections.abc import Mapping
from pathlib import Path

from ratingcore.formats.workbook import EVENT, regatta_sheets
from ratingcore.io.files import Files
from ratingcore.io.tables.ledger import has_sizes, is_note
from ratingcore.io.tables.row import Heading, Row
from ratingcore.io.tables.sheets import read_sheets
from ratingcore.model.errors import InputError
from ratingcore.model.words import column_names, header_key, keys_of

OF_THE_EVENT = column_names(
    name="event,event name,regatta,nimi,όνομα",
    date="päivä,päivämäärä,ημερομηνία",
    ruleset="rule set",
    certificates="",
    table="",
    format="",
)
_FILE = re.compile(r".+\.(json|csv|rms|toml|xlsx?|ods)", re.IGNORECASE)
_KEY_WITH_VALUE = re.compile(r"[^\d:=]+[:=].+")
_HEADERS = keys_of("key setting item field")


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
        if header_key(key) in _HEADERS or is_note(key):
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
        key = OF_THE_EVENT.get(header_key(key), key.rstrip(": "))
        if key in rows:
            raise InputError(f"{place}: {key} is also at {rows[key].place}; keep one")
        rows[key] = Row(place, {"value": value}, Heading(sheet.mark))
    if "format" in rows and rows.pop("format").number("value") != 1:
        raise InputError(f"{path}: this ratingcore reads format 1; upgrade ratingcore")
    return rows


def _misplaced_value(key: str, value: str, rest: list[str]) -> str:
    """One note may follow a value. A note is no figure, yes or no, or file."""
    notes = [cell for cell in rest if cell]
    if not value and _KEY_WITH_VALUE.fullmatch(key):
        return key
    if not notes:
        return ""
    is_for_the_blank = key and not value and " " not in notes[0] and not notes[0].endswith(".")
    if is_for_the_blank or has_sizes(notes[:1]) or _FILE.fullmatch(notes[0]):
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
