"""Turns a request, as JSON or as a form, into the checked arguments of a call."""

from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

import msgspec
from msgspec import Struct, inspect

from ratingcore.io.documents import parse_json
from ratingcore.io.sent import tidy_name
from ratingcore.model.errors import InputError, suggest
from ratingcore.web.messages import Form, Message, is_multipart, read_form


class Shape(NamedTuple):
    """What an argument may be."""

    is_file: bool
    is_table: bool
    is_text: bool
    is_figure: bool
    is_list: bool


@cache
def shapes_of(arguments: type[Struct]) -> dict[str, Shape]:
    info: Any = inspect.type_info(arguments)
    shapes = {}
    for field in info.fields:
        kinds = set(map(type, getattr(field.type, "types", [field.type])))
        shapes[field.name] = Shape(
            is_file={inspect.DictType, inspect.ListType} <= kinds or field.name == "files",
            is_table=inspect.DictType in kinds,
            is_text=not kinds.isdisjoint((inspect.StrType, inspect.LiteralType)),
            is_figure=not kinds.isdisjoint((inspect.IntType, inspect.FloatType)),
            is_list=inspect.ListType in kinds,
        )
    return shapes


def read_arguments(message: Message, arguments: type[Struct]) -> dict[str, Any]:
    """The arguments that are given. An upload is under `files`, and its argument has its name."""
    shapes, uploads = shapes_of(arguments), dict[str, bytes]()
    if _is_json(message):
        given = _from_json(message.body)
    else:
        form = read_form(message)
        given = _from_form(form, shapes, uploads)
    if unknown := [name for name in given if name not in shapes]:
        raise InputError(*(f"{name}: unknown argument{suggest(name, shapes)}" for name in unknown))
    try:
        checked = msgspec.convert(given, arguments)
    except (msgspec.ValidationError, UnicodeError, RecursionError) as error:
        cause, _, place = str(error).replace("`", "").partition(" - at $.")
        raise InputError(f"{place or 'the request'}: {cause[:1].lower()}{cause[1:]}") from None
    found = {k: v for k, v in msgspec.structs.asdict(checked).items() if v is not None}
    if uploads:
        if twice := uploads.keys() & found.get("files", {}).keys():
            raise InputError(f"{min(twice)}: two files have this name; rename one")
        found["files"] = {**found.get("files", {}), **uploads}
    return found


def _is_json(message: Message) -> bool:
    """curl calls any body a form, unless it is told otherwise."""
    if is_multipart(message) or not message.body:
        return False
    return "json" in message.content_type or message.body[:100].lstrip().startswith(b"{")


def _from_json(body: bytes) -> dict[str, Any]:
    try:
        given = parse_json("the request", body.decode("utf-8-sig"))
    except UnicodeDecodeError:
        raise InputError("the request: JSON must be in UTF-8") from None
    if not isinstance(given, dict):
        raise InputError("the request: it must be a JSON object, with the arguments by name")
    return given


def _from_form(form: Form, shapes: dict[str, Shape], uploads: dict[str, bytes]) -> dict[str, Any]:
    values: dict[str, list[Any]] = {}
    for field, text in form.fields:
        name = field.removesuffix("[]")
        values.setdefault(name, []).append(_value(name, text, shapes.get(name)))
    for field, file_name, data in form.uploads:
        name = field.removesuffix("[]")
        stored = _store(uploads, file_name or name, data, may_rename=name != "files")
        if name in shapes and not shapes[name].is_file:
            raise InputError(f"{name}: this argument is no file")
        if name != "files":
            values.setdefault(name, []).append(stored)
    for name, several in values.items():
        if len(several) > 1 and name in shapes and not shapes[name].is_list:
            raise InputError(f"{name}: it is given twice; keep one")
    return {name: each[0] if len(each) == 1 else each for name, each in values.items()}


def _value(name: str, text: str, shape: Shape | None) -> object:
    """A form has only text, so a number, a flag or a document is written in it as JSON."""
    if shape is None:
        return text
    if shape.is_table and text.lstrip().startswith(("{", "[")):
        return parse_json(name, text)
    if shape.is_figure or not shape.is_text:
        with suppress(InputError):
            value = parse_json(name, text)
            if isinstance(value, bool | int | float):
                return value
    return text


def _store(uploads: dict[str, bytes], name: str, data: bytes, *, may_rename: bool) -> str:
    """Two arguments may be different files of one name, as in a protest."""
    taken = {tidy_name(each): each for each in uploads}
    stored, number = name, 1
    while (other := taken.get(tidy_name(stored))) is not None:
        if uploads[other] == data:
            return other
        if not may_rename:
            raise InputError(f"{name}: two files have this name; rename one")
        number += 1
        stored = f"({number}) {name.rpartition('/')[2]}"
    uploads[stored] = data
    return stored
