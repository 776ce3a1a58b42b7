"""Gives TLE to each boat that finishes after her race's time limit."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

import attrs

from ratingcore.model.errors import InputError
from ratingcore.model.event import Entry, Finish, Race
from ratingcore.model.instructions import TimeLimit
from ratingcore.model.option import Gives
from ratingcore.model.problems import Problems
from ratingcore.model.rounding import clock, decimal, whole
from ratingcore.model.written import Source
from ratingcore.scoring.classes import Division
from ratingcore.scoring.corrections import Corrector
from ratingcore.scoring.lineup import races_of
from ratingcore.scoring.numbers import RaceNumbers
from ratingcore.scoring.race import move_numbers_until
from ratingcore.scoring.race_rules import RaceRules
from ratingcore.scoring.regatta import Regatta, in_sailed_order
from ratingcore.scoring.times import runners_of

_KINDS: tuple[Gives, ...] = ("tod", "tot", "number")


def apply_time_limits(regatta: Regatta, division: Division) -> None:
    """Change the regatta's event. A limit is settled in her class, and holds in every ranking."""
    problems = Problems()
    position = {race: at for at, race in enumerate(regatta.event.races)}
    # A boat's number, and so her limit, may depend on who was late in the races before.
    for at in map(position.__getitem__, in_sailed_order(regatta.event.races)):
        for fleet_class, entries in division:
            race = regatta.event.races[at]
            if (
                race.time_limit
                and not race.abandoned
                and race in races_of(regatta.event, fleet_class)
            ):
                with problems.placed():
                    move_numbers_until(regatta, race, fleet_class, entries)
                    _time_out(regatta, at, _late(regatta, race, race.time_limit, entries))
    regatta.moved = {}
    problems.raise_any()


def _time_out(regatta: Regatta, at: int, late: Mapping[Finish, int]) -> None:
    """A late boat keeps RET, DSQ or redress, but she is no finisher for RRS 90.3(a)."""
    if not late:
        return
    races, finishes = list(regatta.event.races), []
    for finish in races[at].finishes or ():
        if finish in late and finish.is_ranked and finish.code != "RDG":
            regatta.notices.append(
                f"{finish.where}: {finish.entry.label} is over her time limit, "
                f"{clock(late[finish])}, so TLE."
            )
            finish = attrs.evolve(finish, code="TLE", is_late=True)
        elif finish in late:
            finish = attrs.evolve(finish, is_late=True)
        finishes.append(finish)
    races[at] = attrs.evolve(races[at], finishes=tuple(finishes))
    regatta.event = attrs.evolve(regatta.event, races=tuple(races))


def _late(
    regatta: Regatta, race: Race, limit: TimeLimit, entries: Sequence[Entry]
) -> dict[Finish, int]:
    """The finishes that are late, with their limits."""
    members = set(entries)
    finishes = [
        each
        for each in race.finishes or ()
        if each.entry in members and each.elapsed and each.may_have_finished
    ]
    if not finishes:
        return {}
    delays = _delays(regatta, race, finishes, entries)
    # Each boat's finish, in seconds from the first start.
    home = {f: (f.elapsed or 0) + (delays[f] if f.own_start else 0) for f in finishes}
    if isinstance(limit.seconds, Source):
        first_home = min(home.values())
        firsts = [first_home - delays[finish] for finish in finishes]
        limits = _by_formula(limit.seconds, regatta, race, finishes, firsts)
    else:
        limits = [limit.seconds] * len(finishes)
    late = {}
    for finish, hers in zip(finishes, limits, strict=True):
        time = home[finish] if limit.by_clock else home[finish] - delays[finish]
        if time + min(finish.time_penalty, 0) > hers:
            late[finish] = hers
    return late


def _delays(
    regatta: Regatta, race: Race, finishes: Sequence[Finish], entries: Sequence[Entry]
) -> dict[Finish, int]:
    """Seconds from the first start to her own: as her row says, or else as the method has it."""
    listed = {finish.entry: finish for finish in race.finishes or ()}
    everyone = [listed.get(entry) or Finish(entry=entry, code="DNC") for entry in entries]
    runners = runners_of(regatta, race, everyone, regatta.renewed)
    planned = dict(zip(entries, Corrector(regatta, race, runners).delays([]) or (), strict=False))
    return {f: planned.get(f.entry, 0) if f.delay is None else f.delay for f in finishes}


def _by_formula(
    source: Source, regatta: Regatta, race: Race, finishes: Sequence[Finish], firsts: Sequence[int]
) -> list[int]:
    """`firsts` has the time from each boat's own start to the first finish."""
    from ratingcore.formulas.of_event import time_limit

    runners = runners_of(regatta, race, finishes, regatta.renewed)
    rules = RaceRules(regatta, race, [runner.certificate for runner in runners])
    formula = time_limit(source, regatta.rules.rulebook(rules.own), rules.own)
    of_race = {}
    if "distance" in formula.used:
        if not race.miles:
            raise InputError(f"{source.place}: it needs the race's distance; add that")
        of_race["distance"] = decimal(race.miles)
    numbers = RaceNumbers(rules, regatta.moved, [])
    columns = {kind: numbers.of(runners, kind) for kind in _KINDS if kind in formula.used}
    problems, limits = Problems(), []
    for at, runner in enumerate(runners):
        own = {kind: decimal(column[at]) for kind, column in columns.items()}
        of_race["first"] = Decimal(firsts[at])
        with problems.at(f"{source.place}: {runner.label}"):
            limits.append(whole(formula(runner.certificate, **of_race, **own)))
    problems.raise_any()
    return limits
