"""The results of an event, as plain data."""

from datetime import datetime
from typing import ClassVar

import attrs

from ratingcore.model.checksum import RoutingRecord
from ratingcore.model.detail import detail, optional
from ratingcore.model.reading import FromTables


@attrs.frozen(kw_only=True)
class BoatResult:
    """Boats that did not finish share the places after the finishers, by their points.

    `points` are before the race's weight, which the series applies. `elapsed_seconds` is her time
    as she sailed it, and `time_penalty_seconds` is added to it before it is corrected.
    `predicted_seconds` is given in a race that routes its own entries.
    """

    place: int
    name: str
    sail_number: str
    bow: str
    ref: str
    elapsed_seconds: int | None
    laps: int | None = optional()
    time_penalty_seconds: int | None = optional()
    predicted_seconds: int | None = optional()
    corrected_seconds: int | None
    tod: float | None
    tot: float | None
    number: float | None = optional()
    next_number: float | None = optional()
    implied_wind: float | None
    code: str | None
    points: float
    curve: tuple[tuple[float, float], ...] = detail(())
    entry: object = detail()
    is_ranked: bool = detail(False)
    finished: datetime | None = detail()


@attrs.frozen(kw_only=True)
class RaceResult:
    """One class in one race. `basis` is the option or course that it was scored on."""

    name: str
    class_name: str
    method: str
    basis: str | None
    distance: float | None
    scoring_wind: float | None
    weight: float
    results: tuple[BoatResult, ...]
    routing: RoutingRecord | None = optional()
    start: datetime | None = detail()
    basis_name: str | None = detail()


@attrs.frozen(kw_only=True)
class RaceScore:
    race: str
    points: float
    code: str | None
    discarded: bool


@attrs.frozen(kw_only=True)
class Standing:
    """A boat in her class's series. `points` is her total less her discards."""

    place: int
    name: str
    sail_number: str
    class_name: str
    points: float
    total: float
    scores: tuple[RaceScore, ...]


@attrs.frozen(kw_only=True)
class RankingResult:
    """A further series from the same finishes. Each boat in it has the name of her own class."""

    name: str
    races: tuple[RaceResult, ...]
    series: tuple[Standing, ...]


@attrs.frozen(kw_only=True)
class Difference:
    """A figure on which an ORC Scorer file's own result differs from the one computed."""

    race: str
    class_name: str
    name: str
    figure: str
    official: float
    computed: float | None


@attrs.frozen(kw_only=True)
class Results(FromTables):
    """Race and series results. `errors` names certificates and races that were left out.

    This is the result of `score`.

    Example:
        >>> ratingcore.score("examples/event/spring-cup.toml").races[0].results[0].place
        1
    """

    result_kind: ClassVar[str] = "score"

    name: str
    ruleset: str
    edition: int | None
    classes: tuple[str, ...]
    races: tuple[RaceResult, ...]
    series: tuple[Standing, ...]
    rankings: tuple[RankingResult, ...] | None = optional()
    differences: tuple[Difference, ...]
    errors: tuple[str, ...]
    notices: tuple[str, ...]
    ruleset_name: str = detail("")
    highest_wins: bool = detail(False)
