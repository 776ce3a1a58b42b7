"""Sheets for sailors: who owes whom what, when each boat starts, and who an option moves."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import timedelta
from operator import itemgetter
from typing import ClassVar

import attrs

from ratingcore.model.errors import InputError, suggest
from ratingcore.model.event import Event, Finish, Race
from ratingcore.model.rounding import half_up
from ratingcore.rating.rate import RatedBoat, Rating
from ratingcore.scoring import classes
from ratingcore.scoring.certificates import raced_on
from ratingcore.scoring.corrections import Corrector
from ratingcore.scoring.event import score_event
from ratingcore.scoring.lineup import races_of
from ratingcore.scoring.regatta import Regatta
from ratingcore.scoring.results import Results
from ratingcore.scoring.rules import Rules
from ratingcore.scoring.runner import Runner


@attrs.frozen(kw_only=True)
class Allowed:
    """Seconds that the reference boat owes this one: for each hour that it sails, and each mile."""

    sail_number: str
    name: str
    tod: float | None
    tot: float | None
    per_hour: float | None
    per_mile: float | None


@attrs.frozen(kw_only=True)
class ScratchSheet:
    """Time owed by one boat to each of the others, from the fastest down.

    This is the result of `scratch_sheet`.

    Example:
        >>> ratingcore.scratch_sheet("examples/fleet.json", option="aph").boats[0].per_hour
        0.0
    """

    result_kind: ClassVar[str] = "scratch"

    option: str
    reference: str
    boats: tuple[Allowed, ...]
    errors: tuple[str, ...]
    notices: tuple[str, ...]


def scratch_sheet(rating: Rating, reference: object | None) -> ScratchSheet:
    boats = [boat for boat in rating.boats if boat.handicaps]
    boats.sort(key=lambda boat: (-(boat.handicaps[0].tot or 0), boat.handicaps[0].tod or 0))
    chosen = [boat for boat in boats if reference is None or boat.certificate is reference]
    if not chosen:
        raise InputError(*rating.errors)
    own = chosen[0].handicaps[0]
    if own.number is not None:
        raise InputError(
            f"{own.option} is on a scale of its own, and a scratch sheet needs a ToD or a ToT"
        )

    def allowed(boat: RatedBoat) -> Allowed:
        tod, tot = boat.handicaps[0].tod, boat.handicaps[0].tot
        return Allowed(
            sail_number=boat.sail_number,
            name=boat.name,
            tod=tod,
            tot=tot,
            per_hour=half_up(3600 * (own.tot / tot - 1), 1) if own.tot and tot else None,
            per_mile=half_up(tod - own.tod, 1) if own.tod and tod else None,
        )

    return ScratchSheet(
        option=own.option,
        reference=chosen[0].certificate.label,
        boats=tuple(map(allowed, boats)),
        errors=rating.errors,
        notices=rating.notices,
    )


@attrs.frozen(kw_only=True)
class StartTime:
    race: str
    class_name: str
    sail_number: str
    name: str
    delay_seconds: int
    start: str | None


@attrs.frozen(kw_only=True)
class StartList:
    """Each boat's start in an event's pursuit races. `notes` are to be told to the competitors.

    This is the result of `start_list`.

    Example:
        >>> ratingcore.start_list("examples/event/pursuit.toml").starts[0].delay_seconds
        0
    """

    result_kind: ClassVar[str] = "starts"

    name: str
    starts: tuple[StartTime, ...]
    notes: tuple[str, ...]
    notices: tuple[str, ...]


def start_list(event: Event, rules: Rules) -> StartList:
    regatta = Regatta(event, rules)
    starts: list[StartTime] = []
    notes: list[str] = []
    for fleet_class, entries in classes.divide(regatta):
        for race in races_of(event, fleet_class):
            boats = [Runner(entry=e, certificate=raced_on(Finish(entry=e), race)) for e in entries]
            delays = Corrector(regatta, race, boats).delays(notes)
            if delays is None:
                continue
            starts += (
                StartTime(
                    race=race.name,
                    class_name=fleet_class.name,
                    sail_number=entry.sail_number,
                    name=entry.name,
                    delay_seconds=delay,
                    start=_time_of_start(race, delay),
                )
                for delay, entry in sorted(zip(delays, entries, strict=True), key=itemgetter(0))
            )
    if not starts:
        raise InputError(
            f'{event.source}: a start list needs entries and a race with method = "pursuit"'
        )
    return StartList(
        name=event.name,
        starts=tuple(starts),
        notes=tuple(dict.fromkeys(notes)),
        notices=tuple(dict.fromkeys(regatta.notices)),
    )


def _time_of_start(race: Race, delay: int) -> str | None:
    if race.start is None:
        return None
    return (race.start + timedelta(seconds=delay)).isoformat()


@attrs.frozen(kw_only=True)
class Placing:
    """`moved` is places gained against the race as it was scored."""

    option: str
    place: int
    corrected_seconds: int | None
    moved: int


@attrs.frozen(kw_only=True)
class RescoredBoat:
    sail_number: str
    name: str
    class_name: str
    code: str | None
    placings: tuple[Placing, ...]


@attrs.frozen(kw_only=True)
class Rescoring:
    """One race as it was scored, and then under each other option.

    This is the result of `rescore`.

    Example:
        >>> result = ratingcore.rescore("examples/event/spring-cup.toml", ["aph"], race="Race 1")
        >>> result.boats[0].placings[0].moved
        0
    """

    result_kind: ClassVar[str] = "rescore"

    race: str
    options: tuple[str, ...]
    boats: tuple[RescoredBoat, ...]
    errors: tuple[str, ...]
    notices: tuple[str, ...]


def rescore_race(
    event: Event, rules: Rules, name: str | None, options: Sequence[str], method: str | None
) -> Rescoring:
    sailed = [race for race in event.races if race.finishes and not race.abandoned]
    names = list(dict.fromkeys(race.name for race in sailed))
    chosen = [race for race in sailed if name is None or race.name.casefold() == name.casefold()]
    if len({race.name for race in chosen}) != 1:
        raise InputError(f"{event.source}: name one race that has finishes{suggest('', names)}")

    # Only places are compared, so redress that needs the other races is left out.
    def alone(race: Race) -> Race:
        finishes = tuple(attrs.evolve(f, redress=None, official=None) for f in race.finishes or ())
        return attrs.evolve(race, finishes=finishes)

    regatta = Regatta(event, rules)
    division = classes.divide(regatta)

    def scored(races: Iterable[Race]) -> Results:
        return score_event(attrs.evolve(event, races=tuple(map(alone, races))), rules, division)

    outcomes = [scored(chosen)]
    times = {r.entry: r.elapsed_seconds for race in outcomes[0].races for r in race.results}
    outcomes += (
        scored(
            _rescored(race, option, method or _plain_method(regatta, race), times)
            for race in chosen
        )
        for option in options
    )
    first = outcomes[0].races[0]
    labels = (f"as scored ({first.basis or first.method})", *options)
    by_entry = [{r.entry: r for race in each.races for r in race.results} for each in outcomes]
    boats = [
        RescoredBoat(
            sail_number=result.sail_number,
            name=result.name,
            class_name=race.class_name,
            code=result.code,
            placings=tuple(
                Placing(
                    option=label,
                    place=other[result.entry].place,
                    corrected_seconds=other[result.entry].corrected_seconds,
                    moved=result.place - other[result.entry].place,
                )
                for label, other in zip(labels, by_entry, strict=True)
            ),
        )
        for race in outcomes[0].races
        for result in race.results
    ]
    return Rescoring(
        race=first.name,
        options=labels,
        boats=tuple(boats),
        errors=event.errors,
        notices=tuple(dict.fromkeys(notice for each in outcomes for notice in each.notices)),
    )


def _plain_method(regatta: Regatta, race: Race) -> str:
    """Time on time, unless the race is on distance or on a scale of its own."""
    edition = regatta.rules.edition(race.ruleset or regatta.event.ruleset, regatta.season)
    own = race.method or edition.default_method
    option = edition.options.get((race.option or edition.default_option or "").casefold())
    if own == "time-on-distance" or (option and option.gives == "number"):
        return race.method
    return "time-on-time" if "time-on-time" in regatta.rules.methods(edition) else race.method


def _rescored(race: Race, option: str, method: str, times: Mapping[object, int | None]) -> Race:
    """The race on another option, with each boat's own time as she sailed it."""
    return Race(
        name=race.name,
        where=race.where,
        class_name=race.class_name,
        start=race.start,
        ruleset=race.ruleset,
        method=method,
        settings=race.settings if method == race.method else {},
        option=option,
        distance=race.miles,
        finishes=tuple(
            attrs.evolve(f, elapsed=times.get(f.entry), own_start=True, recorded_number=None)
            for f in race.finishes or ()
        ),
    )
