"""A program's dicts and lists, and JSON text, as the plain data that the readers take."""

import os
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any

from ratingcore.io import limits
from ratingcore.io.tables.grid import Lines, Sheet, cell_text, too_large
from ratingcore.io.toml_values import key_path
from ratingcore.model.errors import InputError

Keys = tuple[str | int, ...]
_LARGEST = 10**100


def parse_json(name: object, text: str) -> Any:
    """A key that is given twice is refused, as it is in TOML."""
    import json

    def table(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            seen: set[str] = set()
            for key, _ in pairs:
                if key in seen:
                    raise InputError(f'{name}: the key "{key}" is given twice; keep one')
                seen.add(key)
        return found

    try:
        return json.loads(text, object_pairs_hook=table)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        place = f"{name}, line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {error.msg}") from None
    except (ValueError, RecursionError):
        raise InputError(f"{name}: nested too deeply, or a number is too long") from None


def is_list(value: object) -> bool:
    return isinstance(value, list | tuple)


def is_missing(value: object) -> bool:
    """pandas has NaN or NaT for a blank cell, and neither is equal to itself."""
    return value is None or (isinstance(value, float | date) and value != value)


def plain_data(name: object, value: object, keys: Keys = ()) -> Any:
    """A copy with the types that TOML has. A key whose value is None is left out."""
    if len(keys) > limits.NESTING:
        raise InputError(f"{name}: nested deeper than the limit of {limits.NESTING}")
    if isinstance(value, Mapping):
        return _plain_table(name, value, keys)
    if isinstance(value, Sequence) and (columns := getattr(value, "keys", None)):  # Of sqlite3.
        return _plain_table(name, dict(zip(columns(), value, strict=True)), keys)
    if hasattr(value, "read"):
        content = value.read()
        return content.encode(errors="replace") if isinstance(content, str) else content
    if isinstance(value, int) and abs(value) > _LARGEST:
        raise InputError(f"{_place(name, keys)}: the number is too large")
    if isinstance(value, list | tuple | Iterator):
        return [plain_data(name, item, (*keys, at)) for at, item in enumerate(value)]
    if hasattr(value, "tolist"):
        return plain_data(name, _from_numpy(value), keys)
    if isinstance(value, str):
        # JSON can hold half of a character, which no output could then write.
        return value.encode(errors="replace").decode()
    if value is None or isinstance(value, bool | int | float | date | time | bytes):
        return value
    if isinstance(value, Decimal):
        return float(value) if value.is_finite() else str(value)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, timedelta):
        return cell_text(value)
    raise InputError(
        f"{_place(name, keys)}: a document cannot hold a {type(value).__name__}; use text, "
        "numbers, lists and dicts"
    )


def _from_numpy(value: Any) -> object:
    """numpy gives a time in nanoseconds as a bare number, and one in microseconds as a time."""
    kind = str(getattr(value, "dtype", ""))
    if kind.endswith("64[ns]"):
        value = value.astype(kind.replace("[ns]", "[us]"))
    return value.tolist()


def _plain_table(name: object, table: Mapping[object, object], keys: Keys) -> dict[str, Any]:
    is_a_row = bool(keys) and isinstance(keys[-1], int)
    plain = {}
    for key, value in table.items():
        if key is None:  # csv.DictReader's key for what is beyond the header.
            if isinstance(value, list) and not any(value):
                continue
            raise InputError(f"{_place(name, keys)}: it has more cells than the header has columns")
        text = plain_data(name, cell_text(plain_data(name, key, keys)), keys)
        if text in plain:
            raise InputError(f"{_place(name, (*keys, text))}: it is given twice; keep one")
        if value is not None and not (is_a_row and is_missing(value)):
            plain[text] = plain_data(name, value, (*keys, text))
    return plain


def _place(name: object, keys: Keys) -> str:
    return ", ".join(filter(None, (str(name), key_path(*keys))))


def sheet_of(name: object, rows: Sequence[Any]) -> Sheet:
    """A table from dicts, which are numbered from 1; or from lists, of which one is the header."""
    if len(rows) > limits.ROWS:
        raise too_large(name)
    if not rows:
        raise InputError(f"{name}: the table has no rows")
    numbered = list(enumerate(rows, 1))
    if all(isinstance(row, dict) for row in rows):
        header = list(dict.fromkeys(key for row in rows for key in row))
        if len(header) > limits.COLUMNS or len(header) * len(rows) > limits.CELLS:
            raise too_large(name)
        numbered = [(0, header), *((n, list(map(row.get, header))) for n, row in numbered)]
    lines: Lines = []
    for number, row in numbered:
        if not is_list(row):
            raise InputError(
                f"{name}, row {number}: give every row as a dict, or every one as a list"
            )
        if len(row) > limits.COLUMNS:
            raise too_large(name)
        cells = [_cell(f"{name}, row {number}", value) for value in row]
        if any(cells):
            lines.append((number, cells))
    return Sheet("", lines, _decimal_mark(rows))


def _cell(place: str, value: object) -> str:
    if isinstance(value, list) and all(isinstance(word, str) for word in value):
        return ", ".join(value)
    if isinstance(value, dict | list | bytes):
        raise InputError(f"{place}: a cell must be text, a number or a time")
    if is_missing(value):
        return ""
    return cell_text(value).strip()


def _decimal_mark(rows: Sequence[Any]) -> str | None:
    """A number is written with a point. Rows of text alone may come from any CSV file."""
    from ratingcore.io.numbers import decimal_mark

    cells = [cell for row in rows for cell in (row.values() if isinstance(row, dict) else row)]
    if any(isinstance(cell, float) and not is_missing(cell) for cell in cells):
        return "."
    return decimal_mark(cell for cell in cells if isinstance(cell, str))
