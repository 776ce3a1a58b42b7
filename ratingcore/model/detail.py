"""Marks the fields of a result that feed its reports and are no part of its JSON."""

from typing import Any

import attrs


def detail(default: Any = None) -> Any:
    return attrs.field(default=default, repr=False, eq=False, metadata={"json": False})


def in_json(field: "attrs.Attribute[Any]") -> bool:
    return bool(field.metadata.get("json", True))
