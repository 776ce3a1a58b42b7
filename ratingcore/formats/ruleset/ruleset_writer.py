"""Writes options as a rule-set file that loads as it is."""

import re
from collections.abc import Iterable
from typing import Any

import tomli_w

from ratingcore.formats.ruleset.weights import option_to_toml
from ratingcore.io.toml import FORMAT_VERSION
from ratingcore.model.option import Option


def ruleset_toml(ruleset: str, name: str, extends: str | None, options: Iterable[Option]) -> str:
    head = {"format": FORMAT_VERSION, "id": ruleset, "name": name, "extends": extends}
    blocks = [tomli_w.dumps({key: value for key, value in head.items() if value})]
    blocks += [f"[[options]]\n{option_block(option_to_toml(option))}" for option in options]
    return "\n".join(blocks)


def option_block(table: dict[str, Any]) -> str:
    """One line per key or wind speed, so that the weights read as the table that they are."""
    lines = []
    for key, value in table.items():
        if not isinstance(value, dict):
            lines.append(tomli_w.dumps({key: value}).strip())
        elif any(isinstance(inner, dict) for inner in value.values()):
            lines += [f"{key}.{_key(speed)} = {_inline(mix)}" for speed, mix in value.items()]
        else:
            lines.append(f"{key} = {_inline(value)}")
    return "\n".join(lines) + "\n"


def _key(key: str) -> str:
    if re.fullmatch(r"[\w-]+", key, re.ASCII):
        return key
    return f'"{key}"'


def _inline(table: dict[str, Any]) -> str:
    return "{ " + ", ".join(tomli_w.dumps(table).splitlines()) + " }"
