"""An event to score: its entries, races and finishes."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Literal, NamedTuple

import attrs

from ratingcore.model.certificate import Certificate, in_force
from ratingcore.model.checksum import RoutingRecord
from ratingcore.model.errors import InputError
from ratingcore.model.instructions import Instructions, TimeLimit
from ratingcore.model.lookup import match_key
from ratingcore.model.reading import FromTables
from ratingcore.model.rounding import decimal, half_up
from ratingcore.model.symbols import TOD, TOT
from ratingcore.model.vocabulary import Fact, Value
from ratingcore.model.written import Source

NON_FINISHING_CODES = ("DNC", "DNS", "OCS", "UFD", "BFD", "NSC", "DNF", "RET", "DSQ", "DNE", "TLE")
FINISHING_CODES = ("SCP", "ZFP", "DPI", "RDG")
# An ORC Scorer file may leave a boat's result open. She then has no points in that race.
NO_RESULT = "no result"
CUSTOM = "custom"
# The method of a level class, whose boats are placed as they cross the line.
FINISH_ORDER = "finish-order"
# The `class_by` that takes the classes from the rule set.
DIVISIONS = "divisions"

Rounding = Literal["twice", "once"]
Halves = Literal["up", "even"]
NonFinishers = Literal["entries", "starters"]
Redress = Literal["average", "average-before"]


@attrs.frozen(kw_only=True, eq=False)
class Entry:
    """A boat in an event. `tod` and `tot` are the committee's own, for the option `custom`.

    `history` holds all her certificates of this family, which replace one another. If her entry
    names one by its reference, that is `certificate`, and it is `pinned`. `called` is any
    further name that the entry list has for her.
    """

    certificate: Certificate
    sail_number: str
    name: str
    bow: str = ""
    class_name: str = ""
    tod: float | None = None
    tot: float | None = None
    facts: Mapping[str, Value] = attrs.field(factory=dict)
    history: tuple[Certificate, ...] = ()
    pinned: bool = False
    called: str = ""
    helm: str = ""
    type_name: str = ""

    def __attrs_post_init__(self) -> None:
        for name, quantity in (("tod", TOD), ("tot", TOT)):
            if (number := getattr(self, name)) is not None:
                quantity.checked(name, number)

    def referred_to(self, texts: Iterable[str]) -> Certificate | None:
        """The one of her certificates whose reference is among these."""
        keys = {match_key(text.removeprefix("ref:")) for text in texts}
        found = [each for each in self.history if each.ref and match_key(each.ref) in keys]
        if len(found) != 1:
            return None
        return found[0]

    def valid_on(self, day: date | None) -> Certificate | None:
        """The certificate in force, or None if the dates do not tell."""
        if len(self.history) < 2:
            return self.certificate
        if not day:
            return None
        return in_force(self.history, day)

    @property
    def label(self) -> str:
        return " ".join(filter(None, (self.sail_number, self.name))) or self.certificate.label


@attrs.frozen(kw_only=True)
class Leg:
    """A leg in NM, with a `bearing` and the direction that the wind is from, or a named `course`.

    `current_direction` is where the current sets to. Speeds are in knots.
    """

    distance: float
    bearing: float | None = None
    wind_direction: float | None = None
    wind_speed: float | None = None
    course: str | None = None
    current_direction: float | None = None
    current_speed: float | None = None

    def __attrs_post_init__(self) -> None:
        if not 0 < self.distance < 50_000:
            raise InputError("distance must be above 0, in nautical miles")
        angles = (self.bearing, self.wind_direction)
        if (None in angles) if self.course is None else any(a is not None for a in angles):
            raise InputError("give either bearing and wind_direction, or course")
        if not all(abs(angle or 0) <= 360 for angle in (*angles, self.current_direction)):
            raise InputError("a direction must be within 360 degrees")
        if self.wind_speed is not None and not 0 < self.wind_speed < 100:
            raise InputError("wind_speed must be above 0, in knots")
        if self.current_speed and (
            self.current_direction is None or not 0 < self.current_speed < 20
        ):
            raise InputError("a current needs its direction, and a speed from 0 to 20 kt")
        if self.current_speed and self.course:
            raise InputError("a current needs a leg with a bearing")


@attrs.frozen(kw_only=True)
class Official:
    """The result that an ORC Scorer file holds. It is only ever compared with, never used."""

    corrected_seconds: float | None = None
    implied_wind: float | None = None
    place: float | None = None
    points: float | None = None
    division_place: float | None = None
    division_points: float | None = None


@attrs.frozen(kw_only=True, eq=False)
class Finish:
    """A row of a finish sheet. `elapsed` counts from the race's start, unless `own_start`.

    `delay` is how long after the race's start her own was, if the sheet says so, and `finished` is
    when she crossed the line, if that is known.
    `recorded_number` is the ToD or ToT that the race was scored on, if the source keeps it.
    `certificate` is the one that the row names by its reference, and `class_name` the class that
    it gives. `stated` are the facts and the type that it repeats. `redress_for` is the code, such
    as DNC, that her redress takes the place of, and `average_of` the races that it averages, if
    it is not all. `time_penalty` is in seconds, and is negative for redress in time.
    `is_late` says that her time is over the race's limit, whatever her code.
    `number_used` is her number for this race alone, and `column_of_number` is how an answer names
    the column that repeats her usual one. If she `has_only_a_place`, that stands for `elapsed`.
    If she `has_own_code`, one of the club's such as OOD, she did not race.
    """

    entry: Entry
    where: str = ""
    elapsed: int | None = None
    own_start: bool = False
    delay: int | None = None
    finished: datetime | None = None
    code: str | None = None
    penalty: Decimal | None = None
    penalty_places: Decimal | None = None
    points: Decimal | None = None
    redress: Redress | None = None
    redress_for: str | None = None
    average_of: tuple[str, ...] = ()
    time_penalty: int = 0
    is_late: bool = False
    certificate: Certificate | None = None
    class_name: str = ""
    stated: Mapping[str, Value] = attrs.field(factory=dict)
    recorded_number: float | None = None
    official: Official | None = None
    laps: int | None = None
    number_used: Decimal | None = None
    column_of_number: str = ""
    has_only_a_place: bool = False
    has_own_code: bool = False

    @property
    def is_ranked(self) -> bool:
        return self.elapsed is not None and (self.code is None or self.code in FINISHING_CODES)

    @property
    def came(self) -> bool:
        """Whether she came to the starting area (A5.3)."""
        is_absent = self.code == NO_RESULT or self.has_own_code
        return not is_absent and "DNC" not in (self.code, self.redress_for)

    @property
    def may_have_finished(self) -> bool:
        """RRS 90.3(a) counts a finisher who then retires or is disqualified, timed or not."""
        code = self.redress_for or self.code
        if self.is_late or not self.came or code in ("DNS", "OCS", "NSC", "DNF", "TLE"):
            return False
        return self.elapsed is not None or code not in ("UFD", "BFD", "RDG")


class RoutingFiles(NamedTuple):
    course: Path
    weather: tuple[Path, ...]


@attrs.frozen(kw_only=True, eq=False)
class Race:
    """`finishes` is None until it is sailed. `option_is_field` lets any printed field be used.

    Without a `method` it takes its rule set's default. `settings` are those that a rule set
    declares under `vocabulary.race`. A race `to_route` gets its `predicted` times from the router,
    and those on the certificates from protests as `predicted_anew`.
    """

    name: str
    where: str = ""
    start: datetime | None = None
    class_name: str | None = None
    method: str = ""
    ruleset: str | None = None
    option: str | None = None
    option_is_field: bool = False
    wind: float | None = None
    distance: float | None = None
    course: str | None = None
    legs: tuple[Leg, ...] = ()
    current: bool = False
    predicted: Mapping[Entry, int] = attrs.field(factory=dict)
    predicted_anew: Mapping[Entry, int] = attrs.field(factory=dict)
    to_route: RoutingFiles | None = None
    routing: RoutingRecord | None = None
    reference: Entry | None = None
    settings: Mapping[str, Value] = attrs.field(factory=dict)
    facts: Mapping[str, Value] = attrs.field(factory=dict)
    time_limit: TimeLimit | None = None
    weight: Decimal = Decimal(1)
    discardable: bool = True
    abandoned: bool = False
    finishes: tuple[Finish, ...] | None = None

    @property
    def day(self) -> date | None:
        if not self.start:
            return None
        return self.start.date()

    def predicted_for(self, entry: Entry, *, remeasured: bool) -> int | None:
        if remeasured and entry in self.predicted_anew:
            return self.predicted_anew[entry]
        return self.predicted.get(entry)

    @property
    def miles(self) -> float | None:
        """The course's length to 0.01 NM (ORC 401.3): the sum of its legs, if it has any."""
        length = sum(decimal(leg.distance) for leg in self.legs) or self.distance
        if not length:
            return None
        return half_up(length, 2)


@attrs.frozen(kw_only=True)
class FleetClass:
    """A class. `up_to` is its highest rating; its own settings replace the event's."""

    name: str
    up_to: float | None = None
    discards: int | list[int] | None = None
    non_finishers: NonFinishers | None = None


@attrs.frozen(kw_only=True, eq=False)
class Ranking:
    """A further series from the same finishes: of some boats, some races or another rating.

    It has the boats of `class_name` for which `when` holds. An ORC Scorer file lists its `members`.
    """

    name: str
    where: str = ""
    class_name: str | None = None
    when: Source | None = None
    members: frozenset[Entry] | None = None
    races: tuple[str, ...] | None = None
    ruleset: str | None = None
    option: str | None = None
    method: str | None = None
    discards: int | list[int] | None = None
    keep_points: bool = False
    keep_times: bool = False

    @property
    def has_own_rating(self) -> bool:
        return bool(self.ruleset or self.option or self.method)


@attrs.frozen(kw_only=True, eq=False)
class LodgedProtest:
    """A measurement protest. `races` are those sailed on the wrong certificate; None is all."""

    entry: Entry
    where: str = ""
    measured: Certificate | None = None
    measured_aph: float | None = None
    races: tuple[str, ...] | None = None
    office_error: bool = False


@attrs.frozen(kw_only=True, eq=False)
class Event(FromTables):
    """An event as read, ready to be scored any number of times.

    Without `rounding`, each method rounds as its own rule does. `facts` hold in each race that
    does not declare its own. `scale` names the system that the entries' `number` belongs to.
    `own_facts` are those that only its rankings ask about. `cause_of_differences` is said if the
    results differ from those in its file.
    """

    name: str
    source: str = ""
    ruleset: str = "orc"
    season: int | None = None
    entries: tuple[Entry, ...] = attrs.field(repr=False)
    races: tuple[Race, ...] = attrs.field(repr=False)
    has_entry_list: bool = True
    classes: tuple[FleetClass, ...] = ()
    class_by: str | None = None
    discards: int | list[int] = 0
    non_finishers: NonFinishers = "entries"
    rounding: Rounding | None = None
    halves: Halves = "up"
    scale: str | None = None
    facts: Mapping[str, Value] = attrs.field(factory=dict)
    whole_penalties: bool = False
    places_by_points: bool = False
    instructions: Instructions = attrs.field(factory=Instructions)
    rankings: tuple[Ranking, ...] = ()
    own_facts: Mapping[str, Fact] = attrs.field(factory=dict)
    protests: tuple[LodgedProtest, ...] = ()
    cause_of_differences: str = ""
    errors: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()
