"""The keys of an event's TOML file."""

from datetime import datetime

import attrs

from ratingcore.model.event import FleetClass, Halves, Leg, NonFinishers, Rounding
from ratingcore.model.instructions import DiscardsBy

Cell = str | float | None
Facts = dict[str, str | float | bool | list[str]]


@attrs.frozen(kw_only=True, eq=False, repr=False)
class EntrySpec:
    """A `boat` of the certificates, a `type` of the table, or a name with her own `tot`."""

    boat: str | None = None
    sail_number: str | None = None
    name: str | None = None
    bow: str | None = None
    class_: str | None = None
    type: str | None = None
    tod: float | None = None
    tot: float | None = None
    declared: Facts | None = None


@attrs.frozen(kw_only=True, eq=False, repr=False)
class FinishSpec:
    boat: str
    start: Cell = None
    finish: Cell = None
    elapsed: Cell = None
    code: str | None = None
    penalty: Cell = None
    penalty_places: float | None = None
    time_penalty: Cell = None
    redress: Cell = None
    predicted: Cell = None
    laps: int | None = None
    place: int | None = None


@attrs.frozen(kw_only=True, eq=False, repr=False)
class RaceSpec:
    name: str | None = None
    class_: str | None = None
    start: datetime | None = None
    method: str | None = None
    ruleset: str | None = None
    option: str | None = None
    wind: float | None = None
    distance: float | None = None
    course: str | None = None
    legs: list[Leg] = attrs.field(factory=list)
    current: bool = False
    predicted: str | None = None
    weather: str | list[str] | None = None
    reference: str | None = None
    declared: Facts | None = None
    time_limit: Cell = None
    weight: float = 1
    discardable: bool = True
    abandoned: bool = False
    finishes: str | list[FinishSpec] | None = None


@attrs.frozen(kw_only=True, eq=False, repr=False)
class RankingSpec:
    """A further series. By default it has every boat and every race, and scores them afresh."""

    name: str
    class_: str | None = None
    when: str | None = None
    races: list[str] | None = None
    ruleset: str | None = None
    option: str | None = None
    method: str | None = None
    discards: int | list[int] | None = None
    keep_points: bool = False
    keep_times: bool = False


@attrs.frozen(kw_only=True, eq=False, repr=False)
class MeasuredSpec:
    file: str
    boat: str | None = None


@attrs.frozen(kw_only=True, eq=False, repr=False)
class ProtestSpec:
    """The `certificate` made from the new measurements; or its APH, where none is to be issued."""

    boat: str
    certificate: MeasuredSpec | None = None
    measured_aph: float | None = None
    races: list[str] | None = None
    office_error: bool = False


@attrs.frozen(kw_only=True, eq=False, repr=False)
class EventFile:
    """An event. Without `entries`, its boats are those that its finish sheets name."""

    format: int = 1
    name: str = ""
    ruleset: str = "orc"
    season: int | None = None
    certificates: list[str] | str = attrs.field(factory=list)
    table: str | None = None
    timezone: str | None = None
    rounding: Rounding | None = None
    halves: Halves = "up"
    declared: Facts | None = None
    facts: str | None = None
    discards: int | list[int] = 0
    non_finishers: NonFinishers = "entries"
    discards_by: DiscardsBy = "all"
    points: str | None = None
    highest_wins: bool = False
    codes: dict[str, str | float] = attrs.field(factory=dict)
    average_without: list[str] = attrs.field(factory=list)
    fewest_races: int = 0
    fewest_starters: int = 0
    whole_penalties: bool = False
    places_by_points: bool = False
    class_by: str | None = None
    classes: list[FleetClass] = attrs.field(factory=list)
    entries: str | list[EntrySpec | str] | None = None
    races: list[RaceSpec]
    rankings: list[RankingSpec] = attrs.field(factory=list)
    protests: list[ProtestSpec] = attrs.field(factory=list)
    columns: dict[str, str] = attrs.field(factory=dict)
    words: dict[str, str] = attrs.field(factory=dict)
    strict: bool = False
