"""Scores one class in one race: from finishes to times, corrected times and points."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import attrs

from ratingcore.model.correction import Corrected, Correction
from ratingcore.model.event import Entry, Finish, FleetClass, Race
from ratingcore.scoring.corrections import Corrector
from ratingcore.scoring.lineup import after_protests, finishes_of
from ratingcore.scoring.penalties import doubtful_starters, penalties_of
from ratingcore.scoring.points import Score, dnf_score, race_scores
from ratingcore.scoring.regatta import Regatta
from ratingcore.scoring.runner import Runner
from ratingcore.scoring.times import runners_of, warn_of_certificates


class Sailed(NamedTuple):
    """A race as it is scored. `boats` and `scores` have one item for each entry."""

    race: Race
    method: str
    boats: Sequence[Runner]
    correction: Correction
    corrected: Mapping[Entry, Corrected]
    scores: Sequence[Score]
    next_numbers: Mapping[Entry, float]


def sail(regatta: Regatta, race: Race, fleet_class: FleetClass, entries: Sequence[Entry]) -> Sailed:
    # Times
    on_the_water = finishes_of(regatta, race, entries)
    finishes = after_protests(regatta, race, on_the_water)
    boats = runners_of(regatta, race, finishes, regatta.renewed)
    warn_of_certificates(regatta, race, finishes)
    before_protests = None
    if not {*regatta.decisions_in(race), *regatta.renewed}.isdisjoint(entries):
        before_protests = runners_of(regatta, race, on_the_water, {})

    # Corrections
    corrector = Corrector(regatta, race, boats)
    correction = corrector.correct(before_protests)
    timed = [boat.entry for boat in boats if boat.elapsed]
    corrected = dict(zip(timed, correction.times, strict=True))

    # Points
    non_finishers = fleet_class.non_finishers or regatta.event.non_finishers
    dnf = dnf_score(finishes, non_finishers)
    penalties = penalties_of(regatta, race, corrector.edition, finishes, dnf)
    regatta.notices += doubtful_starters(finishes, non_finishers, bool(penalties))
    finishes = [_coded(finish, penalised=bool(penalties.get(finish.entry))) for finish in finishes]
    seconds = {entry: each.seconds for entry, each in corrected.items()}
    scores = race_scores(finishes, seconds, dnf, penalties)
    return Sailed(
        race, corrector.method.id, boats, correction, corrected, scores, corrector.next_numbers
    )


def _coded(finish: Finish, *, penalised: bool) -> Finish:
    if penalised and finish.code is None:
        return attrs.evolve(finish, code="SCP")
    return finish
