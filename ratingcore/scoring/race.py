"""Scores one class in one race: from finishes to times, corrected times and points."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import attrs

from ratingcore.model.correction import Corrected, Correction
from ratingcore.model.edition import Edition
from ratingcore.model.event import Entry, Finish, FleetClass, Race
from ratingcore.plugins.hooks import ScoringMethod
from ratingcore.scoring.corrections import Corrector
from ratingcore.scoring.finish_order import refuse_what_needs_times
from ratingcore.scoring.lineup import after_protests, counted_races, finishes_of, races_of
from ratingcore.scoring.penalties import doubtful_starters, penalties_of
from ratingcore.scoring.points import Score, race_scores
from ratingcore.scoring.regatta import Regatta, in_sailed_order
from ratingcore.scoring.runner import Runner
from ratingcore.scoring.system import RacePoints
from ratingcore.scoring.times import runners_of, warn_of_certificates


class Timed(NamedTuple):
    """A race with its corrected times. `boats` and `finishes` have one item for each entry."""

    race: Race
    method: ScoringMethod
    edition: Edition
    boats: Sequence[Runner]
    finishes: Sequence[Finish]
    correction: Correction
    corrected: Mapping[Entry, Corrected]
    next_numbers: Mapping[Entry, float]


class Sailed(NamedTuple):
    """A race as it is scored, with one score for each entry."""

    timed: Timed
    scores: Sequence[Score]

    @property
    def race(self) -> Race:
        return self.timed.race


class ScoredClass(NamedTuple):
    """A class with the races that count for it."""

    fleet_class: FleetClass
    entries: Sequence[Entry]
    sailed: Sequence[Sailed]


def sail(regatta: Regatta, race: Race, fleet_class: FleetClass, entries: Sequence[Entry]) -> Sailed:
    return give_points(regatta, correct_times(regatta, race, entries), fleet_class)


def move_numbers_until(
    regatta: Regatta, race: Race, fleet_class: FleetClass, entries: Sequence[Entry]
) -> None:
    """Sail a class's earlier races, if its numbers move with them. Their notices are not kept."""
    if not regatta.rules.moves_numbers(regatta.edition):
        return
    told = len(regatta.notices)
    counted = set(counted_races(regatta, fleet_class, entries))
    regatta.moved = {key: number for key, number in regatta.moved.items() if key[0] not in entries}
    races = in_sailed_order(races_of(regatta.event, fleet_class))
    for earlier in races[: races.index(race)]:
        if earlier in counted:
            sail(regatta, earlier, fleet_class, entries)
    del regatta.notices[told:]


def correct_times(regatta: Regatta, race: Race, entries: Sequence[Entry]) -> Timed:
    on_the_water = finishes_of(regatta, race, entries)
    finishes = after_protests(regatta, race, on_the_water)
    boats = runners_of(regatta, race, finishes, regatta.renewed)
    warn_of_certificates(regatta, race, finishes)
    before_protests = None
    if not {*regatta.decisions_in(race), *regatta.renewed}.isdisjoint(entries):
        before_protests = runners_of(regatta, race, on_the_water, {})
    corrector = Corrector(regatta, race, boats)
    refuse_what_needs_times(race, corrector.method, finishes)
    correction = corrector.correct(before_protests)
    with_times = [boat.entry for boat in boats if boat.elapsed]
    return Timed(
        race=race,
        method=corrector.method,
        edition=corrector.edition,
        boats=boats,
        finishes=finishes,
        correction=correction,
        corrected=dict(zip(with_times, correction.times, strict=True)),
        next_numbers=corrector.next_numbers,
    )


def give_points(regatta: Regatta, timed: Timed, fleet_class: FleetClass) -> Sailed:
    finishes = timed.finishes
    non_finishers = fleet_class.non_finishers or regatta.event.non_finishers
    system = RacePoints(regatta.system, finishes, non_finishers)
    regatta.notices += system.doubts_of_codes(finishes)
    basis = system.basis_of_penalties
    penalties = penalties_of(regatta, timed.race, timed.edition, finishes, basis)
    regatta.notices += doubtful_starters(finishes, non_finishers, bool(penalties))
    finishes = [_coded(finish, penalised=bool(penalties.get(finish.entry))) for finish in finishes]
    seconds = {entry: each.seconds for entry, each in timed.corrected.items()}
    return Sailed(timed, race_scores(finishes, seconds, system, penalties))


def _coded(finish: Finish, *, penalised: bool) -> Finish:
    if penalised and finish.code is None:
        return attrs.evolve(finish, code="SCP")
    return finish
