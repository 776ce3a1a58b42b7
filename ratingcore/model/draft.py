"""An event as its files give it: boats are still names, and times are still clock readings.

A line that could not be read stands in its place as an error, so that all faults are told at once.
"""

from collections.abc import Mapping, Sequence
from datetime import date, time, tzinfo
from decimal import Decimal
from typing import NamedTuple

from ratingcore.model.answers import Origin
from ratingcore.model.certificate import Certificate, Fleet
from ratingcore.model.errors import InputError
from ratingcore.model.event import Event, Race, Redress
from ratingcore.model.ledger import Ledger
from ratingcore.model.lookup import BoatNames
from ratingcore.model.vocabulary import Value


class EntryLine(NamedTuple):
    """`type_row` is the table's row for her `type_name`; None if the event names no table.

    `lists_numbers` says that her sheet has a column for entries' own numbers.
    """

    place: str
    names: BoatNames
    class_name: str
    type_name: str
    type_row: Certificate | InputError | None
    tod: float | None
    tot: float | None
    lists_numbers: bool
    facts: Mapping[str, Value]
    of_workbook: bool = False


class FactsLine(NamedTuple):
    """A row of a sheet of facts. `type_name` is for a boat that races on a type's row.

    `text` is the whole row, as an answer names it. With `errors`, it gives no facts.
    """

    place: str
    names: BoatNames
    type_name: str
    facts: Mapping[str, Value]
    text: str = ""
    errors: Sequence[str] = ()


class Clock(NamedTuple):
    """A time of day, with the dates that its text could mean.

    `may_be_elapsed` says that its header could as well mean an elapsed time. `hours` is 12 or 24
    if the header says which clock it is, and `column` is how an answer names the header.
    """

    text: str
    dates: Sequence[date]
    time: time
    may_be_elapsed: bool = False
    hours: int | None = None
    column: str = ""


class Day(NamedTuple):
    """The dates that a cell could mean: 05/06/2026 has two."""

    text: str
    dates: Sequence[date]


class Times(NamedTuple):
    """A line's times. `date` is that of the finish, and so is `weekday`, from Monday as 0.

    `vague_elapsed` is the text of `elapsed`, if its header could as well mean a time of day.
    `has_columns` says that the line is a sheet's, where a blank may be part of a merged cell.
    """

    place: str
    start: Clock | None
    finish: Clock | None
    date: Day | None
    elapsed: int | None
    vague_elapsed: str
    weekday: tuple[str, int] | None
    has_columns: bool
    origin: Origin


class FinishLine(NamedTuple):
    """A line of a finish sheet. Its fields are those of a `Finish`."""

    names: BoatNames
    times: Times
    class_name: str
    code: str | None
    redress_for: str | None
    penalty: Decimal | None
    penalty_places: Decimal | None
    points: Decimal | None
    redress: Redress | None
    average_of: tuple[str, ...]
    time_penalty: int
    time_penalty_percent: Decimal | None
    stated: Mapping[str, Value]
    laps: int | None = None
    place: int | None = None
    number_used: Decimal | None = None
    column_of_number: str = ""


class PredictionLine(NamedTuple):
    place: str
    names: BoatNames
    seconds: int


class RaceDraft(NamedTuple):
    """`race` has all but its boats. `finishes` is None until it is sailed.

    `strays` are lines that look like finishes, and are not under the sheet's header.
    """

    race: Race
    reference: str | None
    predictions: Sequence[PredictionLine | InputError]
    finishes: Sequence[FinishLine | InputError] | None
    strays: Sequence[tuple[str, BoatNames]] = ()


class ProtestLine(NamedTuple):
    place: str
    boat: str
    measured: Certificate | None
    measured_aph: float | None
    races: tuple[str, ...] | None
    office_error: bool


class EventDraft(NamedTuple):
    """`event` has all but its entries, races and protests."""

    event: Event
    fleet: Fleet
    zone: tzinfo | None
    has_table: bool
    entries: Sequence[EntryLine | InputError] | None
    races: Sequence[RaceDraft | InputError]
    protests: Sequence[ProtestLine | InputError]
    facts: Sequence[FactsLine]
    ledger: Ledger
