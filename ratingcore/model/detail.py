"""Marks the fields of a result that are not always part of its JSON."""

from collections.abc import Iterable
from typing import Any

import attrs


def detail(default: Any = None) -> Any:
    """A field that feeds the reports, and is never in the JSON."""
    return attrs.field(default=default, repr=False, eq=False, metadata={"json": False})


def optional() -> Any:
    """A field that is in the JSON only when it has a value."""
    return attrs.field(default=None, metadata={"optional": True})


def in_json(field: "attrs.Attribute[Any]") -> bool:
    return bool(field.metadata.get("json", True))


def in_order(keys: Iterable[str]) -> list[str]:
    """How a result's sheets were read comes after the result itself."""
    return sorted(keys, key=("reading", "questions").__contains__)


def is_optional(field: "attrs.Attribute[Any]") -> bool:
    return bool(field.metadata.get("optional"))
