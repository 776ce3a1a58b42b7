"""Gives TLE to each boat that finishes after her race's time limit."""

from collections.abc import Sequence
from decimal import Decimal

import attrs

from ratingcore.model.errors import InputError
from ratingcore.model.event import Entry, Event, Finish, Race
from ratingcore.model.option import Gives
from ratingcore.model.problems import Problems
from ratingcore.model.rounding import clock, decimal, whole
from ratingcore.model.written import Source
from ratingcore.scoring.classes import Division
from ratingcore.scoring.lineup import races_of
from ratingcore.scoring.numbers import RaceNumbers
from ratingcore.scoring.race_rules import RaceRules
from ratingcore.scoring.regatta import Regatta
from ratingcore.scoring.times import runners_of

_KINDS: tuple[Gives, ...] = ("tod", "tot", "number")


def with_time_limits(regatta: Regatta, division: Division) -> Event:
    """It is settled within her class, and then holds in every ranking."""
    event, problems = regatta.event, Problems()
    late: dict[Finish, int] = {}
    for fleet_class, entries in division:
        for race in races_of(event, fleet_class):
            if race.time_limit and not race.abandoned:
                with problems.placed():
                    late |= _late(regatta, race, entries)
    problems.raise_any()
    if not late:
        return event
    regatta.notices += (
        f"{finish.where}: {finish.entry.label} is over her time limit, {clock(limit)}, so TLE."
        for finish, limit in late.items()
    )

    def timed_out(race: Race) -> Race:
        if race.finishes is None:
            return race
        finishes = (attrs.evolve(f, code="TLE") if f in late else f for f in race.finishes)
        return attrs.evolve(race, finishes=tuple(finishes))

    return attrs.evolve(event, races=tuple(map(timed_out, event.races)))


def _late(regatta: Regatta, race: Race, entries: Sequence[Entry]) -> dict[Finish, int]:
    """The finishes that are late, with their limits. Redress is the jury's, and stands."""
    members = set(entries)
    finishes = [each for each in race.finishes or () if each.entry in members and each.is_ranked]
    if race.time_limit is None or not finishes:
        return {}
    seconds, by_clock = race.time_limit
    times = [_time(finish, by_clock=by_clock) for finish in finishes]
    if isinstance(seconds, Source):
        limits = _by_formula(seconds, regatta, race, finishes, min(times))
    else:
        limits = [seconds] * len(finishes)
    return {
        finish: limit
        for finish, time, limit in zip(finishes, times, limits, strict=True)
        if time > limit and finish.code != "RDG"
    }


def _time(finish: Finish, *, by_clock: bool) -> int:
    """As she sailed it, without any time penalty."""
    seconds = finish.elapsed or 0
    if by_clock and finish.own_start:
        return seconds + (finish.delay or 0)
    return seconds


def _by_formula(
    source: Source, regatta: Regatta, race: Race, finishes: Sequence[Finish], first: int
) -> list[int]:
    from ratingcore.formulas.of_event import time_limit

    runners = runners_of(regatta, race, finishes, regatta.renewed)
    rules = RaceRules(regatta, race, [runner.certificate for runner in runners])
    formula = time_limit(source, regatta.rules.rulebook(rules.own), rules.own)
    of_race = {"first": Decimal(first)}
    if "distance" in formula.used:
        if not race.miles:
            raise InputError(f"{source.place}: it needs the race's distance; add that")
        of_race["distance"] = decimal(race.miles)
    numbers = RaceNumbers(rules, {}, [])
    columns = {kind: numbers.of(runners, kind) for kind in _KINDS if kind in formula.used}
    problems, limits = Problems(), []
    for at, runner in enumerate(runners):
        own = {kind: decimal(column[at]) for kind, column in columns.items()}
        with problems.at(f"{source.place}: {runner.label}"):
            limits.append(whole(formula(runner.certificate, **of_race, **own)))
    problems.raise_any()
    return limits
