"""The options of the United States, which Canada shares."""

from collections.abc import Mapping
from pathlib import Path

from ratingcore import hookimpl


@hookimpl
def ratingcore_rulesets() -> Mapping[str, Path]:
    return {"usa": Path(__file__).with_name("usa.toml")}
