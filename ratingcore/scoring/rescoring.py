"""One race under other options, to show who would move."""

from collections.abc import Iterable, Sequence
from typing import ClassVar

import attrs

from ratingcore.model.errors import InputError, suggest
from ratingcore.model.event import Event, Race
from ratingcore.model.reading import FromTables
from ratingcore.scoring import classes
from ratingcore.scoring.event import score_regatta
from ratingcore.scoring.lineup import races_of
from ratingcore.scoring.race import move_numbers_until
from ratingcore.scoring.regatta import Regatta
from ratingcore.scoring.rerating import plain_method, rerated
from ratingcore.scoring.results import Results
from ratingcore.scoring.rules import Rules
from ratingcore.scoring.time_limits import apply_time_limits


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
class Rescoring(FromTables):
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
    regatta = Regatta(event, rules)
    division = classes.divide(regatta)
    apply_time_limits(regatta, division)
    # One race is no series.
    instructions = event.instructions._replace(fewest_races=0)
    regatta.event = event = attrs.evolve(regatta.event, instructions=instructions, rankings=())
    sailed = [race for race in event.races if race.finishes and not race.abandoned]
    names = list(dict.fromkeys(race.name for race in sailed))
    chosen = [race for race in sailed if name is None or race.name.casefold() == name.casefold()]
    if len({race.name for race in chosen}) != 1:
        raise InputError(f"{event.source}: name one race that has finishes{suggest('', names)}")

    # Only places are compared, so redress that needs the other races is left out.
    def alone(race: Race) -> Race:
        finishes = tuple(attrs.evolve(f, redress=None, official=None) for f in race.finishes or ())
        return attrs.evolve(race, finishes=finishes)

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

    def on(option: str, race: Race) -> Race:
        finishes = (attrs.evolve(f, elapsed=times.get(f.entry)) for f in race.finishes or ())
        return rerated(regatta, race, option, method or plain_method(regatta, race), finishes)

    outcomes += (scored(on(option, race) for race in chosen) for option in options)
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
