"""One race under other options, to show who would move."""

from collections.abc import Iterable, Mapping, Sequence
from typing import ClassVar

import attrs

from ratingcore.model.errors import InputError, suggest
from ratingcore.model.event import Event, Race
from ratingcore.model.released import NOT_RESCORED
from ratingcore.scoring import classes
from ratingcore.scoring.event import move_numbers_until, score_regatta
from ratingcore.scoring.lineup import races_of
from ratingcore.scoring.regatta import Regatta
from ratingcore.scoring.results import Results
from ratingcore.scoring.rules import Rules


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
    for fleet_class, entries in division:
        for race in set(races_of(event, fleet_class)).intersection(chosen):
            move_numbers_until(regatta, race, fleet_class, entries)
    # Without certificates, the season is that of the event's first race and not of this one.
    has_seasons = any(each.season for held in regatta.used.values() for each in held)
    season = event.season if has_seasons else regatta.season

    def scored(races: Iterable[Race]) -> Results:
        part = Regatta(attrs.evolve(event, races=tuple(map(alone, races)), season=season), rules)
        part.moved = dict(regatta.moved)
        return score_regatta(part, division)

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
    """Time on time, unless the race is on distance, by a formula or on a scale of its own."""
    edition = regatta.rules.edition(race.ruleset or regatta.event.ruleset, regatta.season)
    own = race.method or edition.default_method
    option = edition.options.get((race.option or edition.default_option or "").casefold())
    is_written = own in edition.written("method")
    if own == "time-on-distance" or is_written or (option and option.gives == "number"):
        return race.method
    if "time-on-time" in regatta.rules.methods(edition):
        return "time-on-time"
    return race.method


def _rescored(race: Race, option: str, method: str, times: Mapping[object, int | None]) -> Race:
    """The race on another option, with each boat's own time as she sailed it."""
    settings = {
        name: value
        for name, value in race.settings.items()
        if method == race.method and name not in NOT_RESCORED
    }
    return Race(
        name=race.name,
        where=race.where,
        class_name=race.class_name,
        start=race.start,
        ruleset=race.ruleset,
        method=method,
        settings=settings,
        option=option,
        facts=race.facts,
        distance=race.miles,
        finishes=tuple(
            attrs.evolve(f, elapsed=times.get(f.entry), own_start=True, recorded_number=None)
            for f in race.finishes or ()
        ),
    )
