"""The keys and values of a TOML file, as the fields of attrs classes."""

from collections.abc import Callable
from datetime import date, datetime, time
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

import attrs

from ratingcore.io.numbers import parse_number
from ratingcore.model.errors import InputError, suggest

Scalar = str | float | bool


def key_path(*keys: str | int) -> str:
    """`options[2].wind`, counting from 1 as a person does."""
    return "".join(f"[{k + 1}]" if isinstance(k, int) else f".{k}" for k in keys).lstrip(".")


def toml_key(field: "attrs.Attribute[Any]") -> str:
    return field.name.rstrip("_")


def keys_in_file(cls: type) -> list[str]:
    return list(_field_names(cls))


@cache
def _field_names(cls: type) -> dict[str, str]:
    return {toml_key(field): field.name for field in attrs.fields(cls)}


def wrong_kind(value: object, wanted: str) -> InputError:
    shapes: dict[type, str] = {dict: "a table", list: "a list"}
    shown = shapes.get(type(value)) or repr(value)[:40]
    return InputError(f"must be {wanted}, not {shown}")


def as_text(value: object) -> str:
    if type(value) not in (str, int):
        raise wrong_kind(value, "text in quotes")
    return str(value).strip()


def as_number(value: object) -> float:
    if isinstance(value, str):
        return float(parse_number(value))
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e12:
        raise wrong_kind(value, "a number")
    return float(value)


def _as_whole(value: object) -> int:
    if not (number := as_number(value)).is_integer() or number < 0:
        raise wrong_kind(value, "a whole number from 0 up")
    return int(number)


def _as_flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise wrong_kind(value, "true or false")
    return value


def as_moment(value: object) -> datetime:
    from ratingcore.io.times import parse_moment

    if not isinstance(value, str | datetime):
        raise wrong_kind(value, "a date and time such as 2026-05-09T10:30:00")
    return parse_moment(str(value), need_time=True)


def _as_date(value: object) -> date:
    from ratingcore.io.times import parse_moment

    if not isinstance(value, str | date):
        raise wrong_kind(value, "a date such as 2026-06-13")
    return parse_moment(str(value)).date()


SCALARS: dict[object, Callable[[object], object]] = {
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


def as_choice(value: object, kind: object) -> object:
    choices = get_args(kind)
    for choice in choices:
        if str(choice).casefold() == str(value).strip().casefold():
            return choice
    raise InputError(f'unknown value "{value}"{suggest(str(value), map(str, choices))}')


def member_for(value: object, union: object) -> tuple[object, Any]:
    """A union's members differ in shape (text, number, list, table), so the value picks one."""
    members = [member for member in get_args(union) if member is not NoneType]
    shape = float if type(value) is int else type(value)
    if isinstance(value, time | date) and members[0] is str:
        return str(value), str
    return value, next((m for m in members if _shape(m) is shape), members[0])


def build(value: Any, kind: Any) -> Any:
    """The value as this type. It stops at the first fault, and does not say where that is."""
    if kind is Any:
        return value
    if kind in SCALARS:
        return SCALARS[kind](value)
    origin = get_origin(kind)
    if origin in (Union, UnionType):
        return build(*member_for(value, kind))
    if origin is Literal:
        return as_choice(value, kind)
    has_its_shape = isinstance(value, _shape(kind))
    if not has_its_shape:
        raise InputError("it has the wrong shape")
    if origin is list:
        return [build(item, *get_args(kind)) for item in value]
    if origin is dict:
        keys, values = get_args(kind)
        return {build(key, keys): build(item, values) for key, item in value.items()}
    names, fields = _field_names(kind), attrs.fields_dict(kind)
    if not names.keys() >= value.keys():
        raise InputError("it has an unknown key")
    return kind(**{names[key]: build(item, fields[names[key]].type) for key, item in value.items()})
