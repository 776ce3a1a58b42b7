"""Finds every fault in a TOML file's keys and values at once."""

from collections.abc import Callable, Iterator
from functools import cache
from types import UnionType
from typing import Any, Literal, TypeVar, Union, get_origin

import attrs
import cattrs

from ratingcore.io.toml_values import (
    SCALARS,
    as_choice,
    key_path,
    keys_in_file,
    member_for,
    toml_key,
    wrong_kind,
)
from ratingcore.model.errors import suggest
from ratingcore.model.problems import Problems

T = TypeVar("T")
KeyPath = tuple[str | int, ...]


def structure_despite_faults(data: dict[str, Any], cls: type[T], problems: Problems) -> T:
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


def _guarded(shape: type, wanted: str, hook: Callable[..., object]) -> Callable[..., object]:
    def guard(value: object, kind: object) -> object:
        if not isinstance(value, shape):
            raise wrong_kind(value, wanted)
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


@cache
def _converter() -> cattrs.Converter:
    converter = cattrs.Converter(forbid_extra_keys=True)
    converter.register_structure_hook_factory(attrs.has, _class_hook)
    converter.register_structure_hook_factory(_is(list), _list_hook)
    converter.register_structure_hook_factory(_is(dict), _dict_hook)
    converter.register_structure_hook_func(
        _is(Union, UnionType), lambda value, kind: converter.structure(*member_for(value, kind))
    )
    converter.register_structure_hook_func(_is(Literal), as_choice)
    for scalar in SCALARS:
        converter.register_structure_hook(scalar, lambda value, kind: SCALARS[kind](value))
    return converter
