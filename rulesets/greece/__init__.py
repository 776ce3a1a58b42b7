"""Greece's options, among them the Saronic Gulf courses."""

from collections.abc import Mapping
from pathlib import Path

from ratingcore import hookimpl


@hookimpl
def ratingcore_rulesets() -> Mapping[str, Path]:
    return {"greece": Path(__file__).with_name("greece.toml")}
