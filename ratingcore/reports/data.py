"""JSON and CSV."""

import json
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

import attrs
import cattrs
import msgspec

from ratingcore.io.text import as_csv, inert
from ratingcore.model.detail import in_json, in_order, is_optional
from ratingcore.model.reading import FromTables, Question
from ratingcore.reports.document import Num, Table

# msgspec asks what to do with a subclass of str, such as a warning.
_ENCODER = msgspec.json.Encoder(enc_hook=str)


def _unstructurer(cls: type, converter: cattrs.Converter) -> Callable[[Any], Any]:
    overrides: dict[str, Any] = {}
    for field in attrs.fields(cls):
        if not in_json(field):
            overrides[field.name] = cattrs.override(omit=True)
        elif is_optional(field):
            overrides[field.name] = cattrs.override(omit_if_default=True)
    as_dict: Callable[[Any], Any] = cattrs.gen.make_dict_unstructure_fn(cls, converter, **overrides)
    if not issubclass(cls, FromTables):
        return as_dict

    def with_its_reading_last(result: object) -> dict[str, Any]:
        data = as_dict(result)
        return {key: data[key] for key in in_order(data)}

    return with_its_reading_last


@cache
def _converter() -> cattrs.Converter:
    converter = cattrs.Converter()
    converter.register_unstructure_hook_factory(attrs.has, _unstructurer)
    return converter


def to_json(result: object) -> str:
    data = _converter().unstructure(result)
    try:
        return msgspec.json.format(_ENCODER.encode(data), indent=2).decode() + "\n"
    except UnicodeEncodeError:  # A file name or a feed may hold half of a character.
        return json.dumps(data, indent=2) + "\n"


def _cell(cell: str) -> str:
    if isinstance(cell, Num):
        return cell
    return inert(cell)


def to_csv(table: Table) -> str:
    return as_csv(map(_cell, row) for row in (table.columns, *table.rows))


def as_rows(table: Table) -> list[dict[str, Any]]:
    return [dict(zip(table.columns, map(_value, row), strict=False)) for row in table.rows]


def _value(cell: str) -> str | int | float | None:
    if not isinstance(cell, Num):
        return str(cell)
    if not cell:
        return None
    for kind in (int, float):
        with suppress(ValueError):
            return kind(cell)
    # A duration is a figure too.
    return str(cell)


def problems_as_json(problems: Iterable[str], questions: Sequence[Question] = ()) -> str:
    data: dict[str, Any] = {"problems": list(problems)}
    if questions:
        data["questions"] = list(map(_converter().unstructure, questions))
    return json.dumps(data, indent=2) + "\n"
