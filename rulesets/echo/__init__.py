"""Irish ECHO, in which each finisher's number moves towards what she sailed to."""

from __future__ import annotations

from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from ratingcore import hookimpl
from ratingcore.kit import decimal, quantize

if TYPE_CHECKING:
    from ratingcore import Start

_PLACES = 3


@hookimpl
def ratingcore_rulesets() -> Mapping[str, Path]:
    return {"echo": Path(__file__).with_name("echo.toml")}


@hookimpl
def ratingcore_next_numbers(start: Start) -> list[Decimal]:
    share = start.setting("a")
    boats = list(zip(start.runners, map(decimal, start.numbers("number")), strict=True))
    finishers = [(runner, number) for runner, number in boats if runner.ranked]
    if len(finishers) < start.edition.limit("fewest_finishers").value:
        return [number for _, number in boats]
    # With the number K / elapsed, every finisher would have had the same corrected time, K.
    total = sum((number for _, number in finishers), Decimal(0))
    k = total / sum(1 / Decimal(runner.elapsed) for runner, _ in finishers)
    moved = []
    for runner, number in boats:
        if runner.ranked:
            # Twenty places first, so that the noise of the divisions cannot decide a half.
            number = quantize(quantize(number + share * (k / runner.elapsed - number), 20), _PLACES)
        moved.append(number)
    return moved
