"""What a program may give in place of a file's path: a document, rows, bytes or a stream."""

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import IO, Any

from ratingcore.io import limits
from ratingcore.model.errors import InputError

AnyPath = str | os.PathLike[str]
Content = bytes | dict[str, Any] | list[Any]

KNOWN_SUFFIXES = (
    ".toml", ".json", ".rms", ".orcsc", ".xml", ".dxt", ".csv", ".tsv", ".txt", ".xlsx", ".xlsm",
    ".xls", ".ods",
)  # fmt: skip
# Only ORC's feed, or one of its certificates, has any of these keys.
_OF_A_FEED = ("rms", "Allowances")
_CHUNK = 1 << 20
_FEED_BEGUN = re.compile(r'"(rms|Allowances)"\s*:')


class Held:
    """A file that is in memory: its bytes, a document, or a table's rows.

    `name` stands for it in messages, and `kind` is the suffix that such a file would have.
    """

    __slots__ = ("content", "kind", "name")

    def __init__(self, name: str, kind: str, content: Content) -> None:
        self.name, self.kind, self.content = name, kind, content

    def __str__(self) -> str:
        return self.name


Rows = Sequence[Mapping[str, Any]] | Sequence[Sequence[Any]]
Source = AnyPath | Mapping[str, Any] | Rows | bytes | IO[bytes] | IO[str] | Held


def settle(source: object, name: str) -> Path | Held:
    """A path stays one. Anything else is read now, so that it can be used more than once."""
    if isinstance(source, str | os.PathLike):
        return Path(source)
    if isinstance(source, Held):
        return source
    own = getattr(source, "name", None)
    if hasattr(source, "read") and isinstance(own, str) and own[:1].strip("<"):
        name = own
    return hold(source, name)


def hold(source: object, name: str) -> Held:
    """Text is taken for a file's content here, and not for its path."""
    if isinstance(source, Held):
        return Held(name, source.kind, source.content)
    if hasattr(source, "read"):
        source = _read(source, name)
    if isinstance(source, str):
        source = source.encode(errors="replace")
    if isinstance(source, bytes | bytearray | memoryview):
        return _of_bytes(bytes(source), name)
    if not isinstance(source, Mapping | list | tuple):
        raise InputError(
            f"{name}: this {type(source).__name__} is not the content of a file; give a dict, "
            "a list of rows, bytes or a stream"
        )
    if _is_a_feed(source):
        return Held(name, ".json", _as_json(source, name))
    from ratingcore.io.documents import plain_data

    content = plain_data(name, source)
    return Held(name, ".toml" if isinstance(content, dict) else ".csv", content)


def each_of(given: object, name: str, is_row: Callable[[Any], bool]) -> list[tuple[Any, str]]:
    """One source or several, each with a name. A list of rows is one."""
    is_one = isinstance(given, str | bytes | bytearray | memoryview | Mapping)
    if is_one or hasattr(given, "read") or not isinstance(given, Iterable):
        return [(given, name)]
    items = list(given)
    if items and all(map(is_row, items)):
        return [(items, name)]
    if len(items) == 1:
        return [(items[0], name)]
    return [(item, f"{name}[{number}]") for number, item in enumerate(items, 1)]


def is_row(item: object) -> bool:
    """Whether it is a row of a table or a certificate of a feed, and no document of its own."""
    if isinstance(item, Mapping):
        return "Allowances" in item or not any(map(_is_nested, item.values()))
    if isinstance(item, str | bytes | bytearray | memoryview) or not isinstance(item, Sequence):
        return False
    return not any(map(_is_nested, item))


def is_no_row(_item: object) -> bool:
    return False


def _is_nested(value: object) -> bool:
    return isinstance(value, Mapping | list | tuple)


def _read(stream: Any, name: str) -> bytes:
    parts, size = [], 0
    try:
        while part := stream.read(_CHUNK):
            parts.append(part.encode(errors="replace") if isinstance(part, str) else part)
            size += len(part)
            if size > limits.FEED_BYTES:
                raise too_big(name, limits.FEED_BYTES)
    except InputError:
        raise
    except UnicodeDecodeError as error:
        raise InputError(
            f'{name}: not {error.encoding} text; open it as bytes, with "rb"'
        ) from None
    except (OSError, ValueError) as error:
        raise InputError(f"{name}: cannot be read: {error}") from None
    return b"".join(parts)


def too_big(name: object, limit: int) -> InputError:
    return InputError(f"{name}: larger than the limit of {limit // limits.MEGABYTE} MB; split it")


def _of_bytes(data: bytes, name: str) -> Held:
    from ratingcore.io.kinds import as_rough_text, kind_of

    suffix = os.path.splitext(name)[1].casefold()
    kind = suffix if suffix in KNOWN_SUFFIXES else kind_of(data)
    if kind != ".json" or len(data) > limits.TABLE_BYTES:
        return Held(name, kind, data)
    text = as_rough_text(data)
    if "\ufffd" in text or not text or _FEED_BEGUN.search(text[:_CHUNK]):
        return Held(name, kind, data)
    from ratingcore.io.documents import parse_json

    try:
        parsed = parse_json(name, text)
    except InputError:
        # Whichever reader gets it says what is wrong.
        return Held(name, kind, data)
    if not isinstance(parsed, dict | list):
        return Held(name, kind, data)
    return hold(parsed, name)


def _is_a_feed(source: Mapping[Any, Any] | Sequence[Any]) -> bool:
    if isinstance(source, Mapping):
        return any(key in source for key in _OF_A_FEED)
    return any(isinstance(item, Mapping) and "Allowances" in item for item in source)


def _as_json(feed: object, name: str) -> bytes:
    """The feed as a file has it, so that one reader checks both."""
    import json

    def other(value: Any) -> object:
        if isinstance(value, Mapping):
            return dict(value)
        if isinstance(value, Decimal):
            return float(value)
        if hasattr(value, "tolist"):
            return value.tolist()
        if hasattr(value, "isoformat"):
            return value.isoformat()
        raise TypeError(f"it cannot hold a {type(value).__name__}")

    try:
        return json.dumps(feed, default=other).encode()
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"{name}: not a feed, as {error}") from None
