"""TOML files into attrs classes, with every error at once."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date, datetime, time
from functools import cache, partial
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin

import attrs
import cattrs
import tomli

from ratingcore.io import limits
from ratingcore.io.files import Files
from ratingcore.io.numbers import parse_number
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.problems import Problems

T = TypeVar("T")
KeyPath = tuple[str | int, ...]

FORMAT_VERSION = 1
Scalar = str | float | bool

_SYNTAX_HINTS = (
    (r"[\u201c\u201d\u2018\u2019]", 'use straight quotes (")'),
    (r'"[^"]*\\', "write paths with / or put them in 'single quotes'"),
    (r"=\s*\d+,\d", "write decimals with a point"),
    (r"=\s*\d{1,2}[./]\d{1,2}[./]\d", "write dates as 2026-06-13, or put them in quotes"),
    (r"=\s*[^\W\d]", "put text in quotes"),
)


def load_toml(files: Files, path: Path) -> dict[str, Any]:
    text = files.read_text(path, limits.TOML_BYTES)
    try:
        if re.search(rf"(\.[\w\"' -]+){{{limits.NESTING * 4}}}", text):
            raise RecursionError
        data = tomli.loads(text.replace("\u00a0", " "))
        _limit_nesting(data, limits.NESTING)
    except RecursionError:
        raise InputError(f"{path}: nested deeper than the limit of {limits.NESTING}") from None
    except ValueError as error:
        raise InputError(f"{path}: not valid TOML: {error}{_syntax_hint(text, error)}") from None
    version = data.get("format", FORMAT_VERSION)
    if version not in (FORMAT_VERSION, str(FORMAT_VERSION)):
        raise InputError(
            f"{path}, format: this ratingcore reads format {FORMAT_VERSION}, not {version!r}; "
            "upgrade ratingcore"
        )
    return data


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


def key_path(*keys: str | int) -> str:
    """`options[2].wind`, counting from 1 as a person does."""
    return "".join(f"[{k + 1}]" if isinstance(k, int) else f".{k}" for k in keys).lstrip(".")


def structure(data: dict[str, Any], cls: type[T], problems: Problems) -> T:
    """Build `cls`. Bad keys are recorded and dropped, so that later checks still run."""
    with suppress(ValueError, TypeError):
        return _quick_converter().structure(data, cls)
    try:
        return _converter().structure(data, cls)
    except cattrs.BaseValidationError as error:
        for keys, cause in list(_causes(error, ())):
            problems.add(key_path(*keys), cause)
            while keys and isinstance(keys[-1], int):
                keys = keys[:-1]
            problems.settle(key_path(*keys))
            _drop(data, keys)
    try:
        return _converter().structure(data, cls)
    except cattrs.BaseValidationError:
        problems.raise_any()
        raise


def _drop(data: Any, keys: KeyPath) -> None:
    try:
        for key in keys[:-1]:
            data = data[key]
        del data[keys[-1]]
    except (LookupError, TypeError):
        pass


def _causes(error: BaseException, keys: KeyPath) -> Iterator[tuple[KeyPath, str]]:
    if isinstance(error, cattrs.ClassValidationError | cattrs.IterableValidationError):
        noted, plain = error.group_exceptions()
        for inner, note in noted:
            key = note.name if isinstance(note, cattrs.AttributeValidationNote) else note.index
            yield from _causes(inner, (*keys, key.rstrip("_") if isinstance(key, str) else key))
        for inner in plain:
            yield from _causes(inner, keys)
    elif isinstance(error, cattrs.ForbiddenExtraKeysError):
        known = keys_in_file(error.cl)
        for name in sorted(error.extra_fields):
            yield (*keys, name), f"unknown key{suggest(name, known)}"
    else:
        yield keys, "is missing; add it" if isinstance(error, KeyError) else str(error)


def toml_key(field: "attrs.Attribute[Any]") -> str:
    return field.name.rstrip("_")


def keys_in_file(cls: type) -> list[str]:
    return list(_field_names(cls))


def _wrong(value: object, wanted: str) -> InputError:
    shapes: dict[type, str] = {dict: "a table", list: "a list"}
    shown = shapes.get(type(value)) or repr(value)[:40]
    return InputError(f"must be {wanted}, not {shown}")


def as_text(value: object) -> str:
    if type(value) not in (str, int):
        raise _wrong(value, "text in quotes")
    return str(value).strip()


def as_number(value: object) -> float:
    if isinstance(value, str):
        return float(parse_number(value))
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e12:
        raise _wrong(value, "a number")
    return float(value)


def _as_whole(value: object) -> int:
    if not (number := as_number(value)).is_integer() or number < 0:
        raise _wrong(value, "a whole number from 0 up")
    return int(number)


def _as_flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise _wrong(value, "true or false")
    return value


def as_moment(value: object) -> datetime:
    from ratingcore.io.times import parse_moment

    if not isinstance(value, str | datetime):
        raise _wrong(value, "a date and time such as 2026-05-09T10:30:00")
    return parse_moment(str(value), need_time=True)


def _as_date(value: object) -> date:
    from ratingcore.io.times import parse_moment

    if not isinstance(value, str | date):
        raise _wrong(value, "a date such as 2026-06-13")
    return parse_moment(str(value)).date()


_SCALARS: dict[object, Callable[[object], object]] = {
    str: as_text,
    float: as_number,
    int: _as_whole,
    bool: _as_flag,
    datetime: as_moment,
    date: _as_date,
}


def _shape(kind: object) -> type:
    if attrs.has(kind):  # type: ignore[arg-type]
        return dict
    if get_origin(kind) is Literal:
        return str
    shape: type = get_origin(kind) or kind  # type: ignore[assignment]
    return shape


def _union(converter: cattrs.BaseConverter, value: object, kind: object) -> object:
    """A union's members differ in shape (text, number, list, table), so the value picks one."""
    members = [member for member in get_args(kind) if member is not NoneType]
    shape = float if type(value) is int else type(value)
    if shape in (time, date, datetime) and members[0] is str:
        return str(value)
    member = next((m for m in members if _shape(m) is shape), members[0])
    return converter.structure(value, member)


def _literal(value: object, kind: object) -> object:
    choices = get_args(kind)
    for choice in choices:
        if str(choice).casefold() == str(value).strip().casefold():
            return choice
    raise InputError(f'unknown value "{value}"{suggest(str(value), map(str, choices))}')


def _guarded(shape: type, wanted: str, hook: Callable[..., object]) -> Callable[..., object]:
    def guard(value: object, kind: object) -> object:
        if not isinstance(value, shape):
            raise _wrong(value, wanted)
        return hook(value, kind)

    return guard


def _class_hook(cls: type, converter: cattrs.Converter) -> Callable[..., object]:
    renames: dict[str, Any] = {
        field.name: cattrs.override(rename=toml_key(field))
        for field in attrs.fields(cls)
        if field.name != toml_key(field)
    }

    # Generated on first use: most files use few of their format's classes.
    @cache
    def hook() -> Callable[..., object]:
        return cattrs.gen.make_dict_structure_fn(cls, converter, **renames)

    return _guarded(dict, "a table", lambda value, kind: hook()(value, kind))


def _list_hook(kind: Any, converter: Any) -> Callable[..., object]:
    return _guarded(list, "a list", cattrs.cols.list_structure_factory(kind, converter))


def _dict_hook(kind: Any, converter: Any) -> Callable[..., object]:
    return _guarded(dict, "a table", cattrs.cols.mapping_structure_factory(kind, converter))


def _is(*origins: object) -> Callable[[Any], bool]:
    return lambda kind: get_origin(kind) in origins


def _add_value_hooks(converter: cattrs.BaseConverter) -> None:
    converter.register_structure_hook_func(_is(Union, UnionType), partial(_union, converter))
    converter.register_structure_hook_func(_is(Literal), _literal)
    for scalar in _SCALARS:
        converter.register_structure_hook(scalar, lambda value, kind: _SCALARS[kind](value))


@cache
def _converter() -> cattrs.Converter:
    """It gives every fault with its key."""
    converter = cattrs.Converter(forbid_extra_keys=True)
    converter.register_structure_hook_factory(attrs.has, _class_hook)
    converter.register_structure_hook_factory(_is(list), _list_hook)
    converter.register_structure_hook_factory(_is(dict), _dict_hook)
    _add_value_hooks(converter)
    return converter


@cache
def _quick_converter() -> cattrs.BaseConverter:
    """It accepts the same files, but only raises at a fault.

    The other one compiles code for each class, which takes a tenth of a small run.
    """
    converter = cattrs.BaseConverter(detailed_validation=False)

    def of_class(table: dict[str, Any], cls: type) -> object:
        names = _field_names(cls)
        if not names.keys() >= table.keys():
            raise InputError("unknown key")
        return converter.structure_attrs_fromdict({names[key]: table[key] for key in table}, cls)

    def of_list(items: list[Any], kind: object) -> object:
        return [converter.structure(item, *get_args(kind)) for item in items]

    def of_dict(table: dict[str, Any], kind: object) -> object:
        keys, values = get_args(kind)
        return {
            converter.structure(k, keys): converter.structure(v, values) for k, v in table.items()
        }

    converter.register_structure_hook_func(attrs.has, _guarded(dict, "a table", of_class))
    converter.register_structure_hook_func(_is(list), _guarded(list, "a list", of_list))
    converter.register_structure_hook_func(_is(dict), _guarded(dict, "a table", of_dict))
    _add_value_hooks(converter)
    return converter


@cache
def _field_names(cls: type) -> dict[str, str]:
    return {toml_key(field): field.name for field in attrs.fields(cls)}
