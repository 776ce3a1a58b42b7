"""Lakeland, an invented office: an option, a changed limit, a validator and a scoring method."""

import math
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from ratingcore import (
    Boat,
    Corrected,
    Edition,
    Finding,
    ScoringMethod,
    Start,
    Validator,
    hookimpl,
    judge,
)


def draft(boat: Boat, edition: Edition) -> Iterator[Finding]:
    limit = edition.limit("greatest_draft")
    metres = boat.certificate.particulars.get("Draft") if boat.certificate else None
    yield judge(
        limit.clause,
        "Draft",
        None if metres is None else Decimal(str(metres)),
        "at most",
        limit.value,
        unit="m",
        remedy="She cannot pass the harbour's sill.",
        needs="a certificate",
    )


def whole_minutes(start: Start) -> list[Corrected]:
    """Time on time, to the minute begun."""
    return [
        Corrected(60 * math.ceil(Decimal(str(tot)) * runner.elapsed / 60), tot=tot)
        for runner, tot in zip(start.runners, start.numbers("tot"), strict=True)
    ]


@hookimpl
def ratingcore_rulesets() -> dict[str, Path]:
    return {"lakeland": Path(__file__).with_name("lakeland.toml")}


@hookimpl
def ratingcore_validators() -> list[Validator]:
    return [Validator("draft", draft)]


@hookimpl
def ratingcore_scoring_methods() -> list[ScoringMethod]:
    return [ScoringMethod("whole-minutes", whole_minutes)]
