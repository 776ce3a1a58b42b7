"""ORC's JSON feed, and the single certificates of that form inside ORC Scorer's files."""

import codecs
import json
import re
import struct
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import datetime
from functools import lru_cache
from math import inf
from operator import itemgetter
from pathlib import Path
from typing import Any

import msgspec

from ratingcore.formats.orc import damage
from ratingcore.io import limits
from ratingcore.io.files import Files
from ratingcore.io.numbers import parse_number
from ratingcore.model import allowances as rows
from ratingcore.model.allowances import Allowances, packed
from ratingcore.model.certificate import PARTICULARS, Certificate, Numbers
from ratingcore.model.dates import as_time_of_issue, rating_year
from ratingcore.model.errors import InputError, located
from ratingcore.model.fields import kind_of_field
from ratingcore.model.lookup import without_spreadsheet_decimals

_DESCRIPTIVE = frozenset(
    {"Allowances", "RefNo", "SailNo", "YachtName", "Class", "NatAuth", "BIN", "C_Type", "Family"}
    | {"Division", "IssueDate", "Builder", "Designer", "Club", "CertNo", "Owner", "metric"}
    | {"Address1", "Address2", "Address3", "VPPYear", "Area_ASym", *PARTICULARS}
)
_NEEDED_ROWS = {"Beat": rows.BEAT, "Run": rows.RUN}
_OTHER_ROWS = {**rows.CURVE_ROWS, "BeatAngle": rows.BEAT_ANGLE, "GybeAngle": rows.GYBE_ANGLE}
_LARGEST = 1e7
# Older feeds do not state their grid, which was then the same for every boat.
_GRID_UNTIL_2019 = {
    "WindSpeeds": (6, 8, 10, 12, 14, 16, 20),
    "WindAngles": (52, 60, 75, 90, 110, 120, 135, 150),
}


class _Feed(msgspec.Struct):
    rms: list[msgspec.Raw]


def read_json_feed(files: Files, path: Path) -> Iterator[Certificate | InputError]:
    """Each certificate in turn, or the error that names it."""
    for number, record in enumerate(_records(files, path), 1):
        faults: list[str] = []
        try:
            yield certificate_from_json(record, str(path), faults)
        except InputError as error:
            yield located(_place(path, number, record), error)
        else:
            if faults:
                files.notice(damage.notice(_place(path, number, record), faults))


def _place(path: Path, number: int, record: object) -> str:
    known = record if isinstance(record, dict) else {}
    names = " ".join(filter(None, (_text(known, k) for k in ("SailNo", "YachtName", "RefNo"))))
    return f"{path}, certificate {number} ({names or 'unnamed'})"


def _records(files: Files, path: Path) -> Iterable[object]:
    data = files.read_bytes(path, limits.FEED_BYTES)
    # Each brace or bracket becomes an object many times its size.
    if len(data) > limits.TABLE_BYTES and data.count(b"{") + data.count(b"[") > len(data) // 50:
        raise InputError(f"{path}: too many small objects for a feed of certificates")
    try:
        # Splitting the feed first keeps only one certificate's objects alive at a time.
        body = memoryview(data)[3 if data.startswith(codecs.BOM_UTF8) else 0 :]
        raw = msgspec.json.decode(body, type=_Feed).rms
        if not data.isascii():
            data.decode()
        records: Iterable[object] = map(_decode_one, raw)
        count = len(raw)
    except (ValueError, RecursionError, msgspec.DecodeError):
        listed = _lenient(path, files.decode(path, data))
        records, count = listed, len(listed)
    if count > limits.CERTIFICATES:
        raise InputError(f"{path}: over the limit of {limits.CERTIFICATES} certificates")
    return records


def _decode_one(raw: msgspec.Raw) -> object:
    try:
        return msgspec.json.decode(raw)
    except (msgspec.DecodeError, RecursionError):  # A number such as 1e999.
        try:
            return json.loads(bytes(raw))
        except (ValueError, RecursionError):
            return None


def _lenient(path: Path, text: str) -> list[object]:
    """The standard parser takes NaN, so that it spoils one certificate only, and gives lines."""
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        cut = error.msg.startswith("Unterminated") or not re.search(r"[]}]", text[error.pos :])
        cause = "the feed is cut short" if cut and error.pos else f"not valid JSON ({error.msg})"
        raise InputError(
            f"{path}, line {error.lineno}, column {error.colno}: {cause}; download it again"
        ) from None
    except (ValueError, RecursionError):
        raise InputError(f"{path}: nested too deeply, or a number is too long") from None
    if isinstance(document, dict):
        document = [document] if "Allowances" in document else document.get("rms")
    if not isinstance(document, list):
        raise InputError(f'{path}: not an ORC feed, which lists its certificates under "rms"')
    return document


def certificate_from_json(record: object, source: str, faults: list[str]) -> Certificate:
    """Whatever is damaged and left out is added to `faults`."""
    if not isinstance(record, dict):
        raise InputError("is not a certificate; download the feed again")
    try:
        issued = _issued(record.get("IssueDate"))
    except InputError as error:
        issued = None
        faults += error.problems
    year = _number(record, "VPPYear")
    ref = _text(record, "RefNo")
    printed = _printed(record, faults)
    allowances = None
    try:
        allowances = _allowances(record.get("Allowances"), faults)
    except InputError as error:
        faults += error.problems
    particulars = _particulars(record, faults)
    damage.refuse_if_nothing_is_left(printed, faults)
    return Certificate(
        ref="" if ref == "N/A" else ref,
        sail_number=_text(record, "SailNo"),
        name=_text(record, "YachtName"),
        boat_type=_text(record, "Class"),
        authority=_text(record, "NatAuth"),
        boat_id=_text(record, "BIN"),
        kind=_text(record, "C_Type"),
        family=_text(record, "Family") or "ORC",
        division=_text(record, "Division"),
        issued=issued,
        season=rating_year(year, issued),
        season_from_issue=not year,
        allowances=allowances,
        printed=printed,
        particulars=particulars,
        source=source,
    )


def _text(record: Mapping[str, Any], key: str) -> str:
    value = record.get(key)
    if isinstance(value, float):
        return without_spreadsheet_decimals(str(value))
    if not isinstance(value, str | int):
        return ""
    text = str(value).strip()
    if text.isascii():
        return text
    return text.encode(errors="replace").decode()


def _number(record: Mapping[str, Any], key: str) -> float | None:
    value = record.get(key)
    if value is None or value == "":
        return None
    if isinstance(value, str):
        try:
            value = float(parse_number(value))
        except InputError as error:
            raise located(key, error) from None
    if type(value) not in (int, float) or not abs(value) < _LARGEST:
        raise InputError(f"{key} is {repr(value)[:30]}; it must be a number")
    return float(value)


def _sound_number(record: Mapping[str, Any], key: str, faults: list[str]) -> float | None:
    try:
        return _number(record, key)
    except InputError as error:
        faults += error.problems
        return None


def _issued(value: object) -> datetime | None:
    if not value:
        return None
    try:
        return as_time_of_issue(datetime.fromisoformat(str(value)))
    except (ValueError, OverflowError):
        from ratingcore.io.times import parse_moment

        try:
            return parse_moment(str(value)).replace(tzinfo=None)
        except InputError as error:
            raise located("IssueDate", error) from None


def _allowances(table: object, faults: list[str]) -> Allowances:
    if not isinstance(table, dict):
        raise InputError("has no Allowances")
    try:
        if "WindSpeeds" not in table and "WindAngles" not in table:
            table = {**table, **_GRID_UNTIL_2019}
        names = _row_names(tuple(table["WindAngles"]))
        found = {name: table[key] for key, name in names.items()}
        found.update((name, table[key]) for key, name in _OTHER_ROWS.items() if table.get(key))
        return damage.table_despite_damage(table["WindSpeeds"], found, faults)
    except KeyError as error:
        raise InputError(f"Allowances lacks {error.args[0]}") from None
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError):
        raise InputError("Allowances must hold lists of numbers") from None


@lru_cache(maxsize=16)
def _row_names(angles: tuple[float, ...]) -> dict[str, str]:
    return {**_NEEDED_ROWS, **{f"R{angle:g}": f"{angle:g}" for angle in angles}}


@lru_cache(maxsize=16)
def _layout(keys: tuple[str, ...]) -> tuple[dict[str, int], Callable[[Any], Any]]:
    fields = [key for key in keys if key not in _DESCRIPTIVE]
    getter = itemgetter(*fields) if len(fields) > 1 else lambda r: [r[f] for f in fields]
    return {field: at for at, field in enumerate(fields)}, getter


def _printed(record: dict[str, Any], faults: list[str]) -> Numbers:
    """Every other number counts as a handicap, as the fields change each year."""
    index, getter = _layout(tuple(record))
    values = getter(record)
    try:
        cells = packed(values)
        if min(cells, default=inf) > 0 and sum(values) < _LARGEST:
            return Numbers(index, cells)
    except (struct.error, OverflowError):
        pass
    numbers = {}
    for field in index:
        if kind_of_field(field) or type(record[field]) in (int, float):
            if (value := _sound_number(record, field, faults)) and value > 0:
                numbers[field] = value
            elif value and kind_of_field(field):
                faults.append(f"{field} is {value:g}; a handicap must be above 0")
    return Numbers(_layout(tuple(numbers))[0], packed(list(numbers.values())))


def _particulars(record: dict[str, Any], faults: list[str]) -> dict[str, float]:
    found = {}
    for key in PARTICULARS:
        value = record.get(key)
        if value is None and key == "Area_Asym":
            value = _sound_number(record, "Area_ASym", faults)
        elif value is not None and not (type(value) in (int, float) and abs(value) < _LARGEST):
            value = _sound_number(record, key, faults)
        if value and value > 0:
            found[key] = float(value)
    if "Area_Main" in found or "Area_Jib" in found:
        # Where sails are listed at all, null says that she has none of the kind.
        for key in ("Area_Jib", "Area_Sym", "Area_Asym"):
            given = record.get(key, record.get("Area_ASym", "") if key == "Area_Asym" else "")
            if given in (None, 0, "0") or (given == "" and key in record):
                found.setdefault(key, 0.0)
    return found
