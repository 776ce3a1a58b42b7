"""Handicap systems that are not ORC's: one TOML file each, listed in pyproject.toml."""

from collections.abc import Mapping
from pathlib import Path

from ratingcore import hookimpl


@hookimpl
def ratingcore_rulesets() -> Mapping[str, Path]:
    return {path.stem: path for path in Path(__file__).parent.glob("*.toml")}
