"""A boat's handicap under one option, with where it comes from."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Literal

import attrs

from ratingcore.model.detail import optional
from ratingcore.model.option import Basis, Recovery
from ratingcore.model.symbols import finite

Origin = Literal["printed", "derived"]


def _steps(steps: Iterable[str]) -> tuple[str, ...]:
    if isinstance(steps, str):
        return (steps,)
    return tuple(map(str, steps))


def _value(value: Decimal | float) -> Decimal:
    return finite("the rating", value)


@attrs.frozen
class Rated:
    """A number that a `Rater` has worked out.

    Args:
        value: The number, unrounded. The engine rounds it to its option's `places`.
        steps: How it was reached, in sentences that cite their clauses. `--explain` shows them.

    Raises:
        InputError: The value is not a finite number.

    Example:
        >>> kit.Rated(138, ["The base is 132.", "A small jib adds 6 (Club 4)."]).value
        Decimal('138')
    """

    value: Decimal = attrs.field(converter=_value)
    steps: tuple[str, ...] = attrs.field(default=(), converter=_steps)


@attrs.frozen(kw_only=True)
class Term:
    """One cell's part in a ToD: weight (percent) times allowance."""

    wind_speed: float
    row: str
    percent: float
    allowance: float
    seconds: float


@attrs.frozen(kw_only=True)
class Explanation:
    """Where a handicap comes from. `steps` says it in sentences."""

    source: str
    basis: Basis
    recovery: Recovery | None
    divisor: float | None
    unrounded_tod: float | None
    terms: tuple[Term, ...]
    steps: tuple[str, ...]


@attrs.frozen(kw_only=True)
class CurvePoint:
    wind_speed: float
    allowance: float


@attrs.frozen(kw_only=True)
class Handicap:
    """ToD in s/NM to 0.1 and ToT to 0.0001. `origin` is `printed` if either number is.

    An option on a scale of its own has a `number` in place of both.
    """

    option: str
    name: str
    ruleset: str
    edition: int | None
    tod: float | None
    tot: float | None
    number: float | None = optional()
    tod_field: str | None
    tot_field: str | None
    origin: Origin
    tod_origin: Origin | None
    tot_origin: Origin | None
    curve: tuple[CurvePoint, ...] | None = None
    explanation: Explanation | None = None
