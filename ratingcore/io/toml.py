"""TOML files into attrs classes, with every error at once."""

import re
from contextlib import suppress
from copy import deepcopy
from pathlib import Path
from typing import Any, TypeVar

import tomli

from ratingcore.io import limits
from ratingcore.io.files import Files
from ratingcore.io.toml_values import build
from ratingcore.model.errors import InputError
from ratingcore.model.problems import Problems

T = TypeVar("T")

FORMAT_VERSION = 1

_SAILWAVE_LINE = re.compile(r'"ser\w+","')
_SYNTAX_HINTS = (
    (r"[\u201c\u201d\u2018\u2019]", 'use straight quotes (")'),
    (r'"[^"]*\\', "write paths with / or put them in 'single quotes'"),
    (r"=\s*\d+,\d", "write decimals with a point"),
    (r"=\s*\d{1,2}[./]\d{1,2}[./]\d", "write dates as 2026-06-13, or put them in quotes"),
    (r"=\s*[^\W\d]", "put text in quotes"),
)


def is_document(files: Files, path: Path) -> bool:
    """Whether it is a file for `load_toml`."""
    return files.kind(path) in (".toml", ".json")


def load_toml(files: Files, path: Path) -> dict[str, Any]:
    """A fresh copy of the keys of a TOML file, or of the same document in JSON or in memory."""
    is_json = files.kind(path) == ".json"
    content = files.content(path, limits.TABLE_BYTES if is_json else limits.TOML_BYTES)
    if isinstance(content, bytes):
        text = files.decode(path, content)
        # No TOML file begins with a brace.
        is_json = text.lstrip().startswith(("{", "[{"))
        data = _from_json(path, text) if is_json else _from_toml(path, text)
    else:
        data = deepcopy(content)
    if not isinstance(data, dict):
        raise InputError(f"{path}: it is a list, and must be a document with keys")
    version = data.get("format", FORMAT_VERSION)
    if version not in (FORMAT_VERSION, str(FORMAT_VERSION)):
        raise InputError(
            f"{path}, format: this ratingcore reads format {FORMAT_VERSION}, not {version!r}; "
            "upgrade ratingcore"
        )
    return data


def _from_toml(path: Path, text: str) -> Any:
    try:
        if re.search(rf"(\.[\w\"' -]+){{{limits.NESTING * 4}}}", text):
            raise RecursionError
        data = tomli.loads(text.replace("\u00a0", " "))
        _limit_nesting(data, limits.NESTING)
    except RecursionError:
        raise InputError(f"{path}: nested deeper than the limit of {limits.NESTING}") from None
    except ValueError as error:
        if path.suffix.casefold() == ".blw" or _SAILWAVE_LINE.match(text):
            raise _sailwave_error(path) from None
        raise InputError(f"{path}: not valid TOML: {error}{_syntax_hint(text, error)}") from None
    return data


def _sailwave_error(path: Path) -> InputError:
    return InputError(
        f"{path}: a Sailwave series, which ratingcore does not read; in Sailwave, export its "
        "competitors and its results as CSV, and name those files in an event"
    )


def _from_json(path: Path, text: str) -> Any:
    from ratingcore.io.documents import parse_json, plain_data

    data = parse_json(path, text)
    if isinstance(data, dict) and ("rms" in data or "Allowances" in data):
        raise InputError(f"{path}: it holds certificates; give the boat or event that names it")
    return plain_data(path, data)


def _limit_nesting(value: object, levels: int) -> None:
    if isinstance(value, dict | list):
        if not levels:
            raise RecursionError
        for item in value.values() if isinstance(value, dict) else value:
            _limit_nesting(item, levels - 1)


def _syntax_hint(text: str, error: ValueError) -> str:
    if number := re.search(r"line (\d+)", str(error)):
        line = text.split("\n")[int(number[1]) - 1]
        return next((f"; {hint}" for sign, hint in _SYNTAX_HINTS if re.search(sign, line)), "")
    return ""


def structure(data: dict[str, Any], cls: type[T], problems: Problems) -> T:
    """Build `cls`. Bad keys are recorded and dropped, so that later checks still run."""
    with suppress(ValueError, TypeError):
        built: T = build(data, cls)
        return built
    # cattrs names every fault, but it is too slow to start for a file that has none.
    from ratingcore.io.toml_faults import structure_despite_faults

    return structure_despite_faults(data, cls, problems)
