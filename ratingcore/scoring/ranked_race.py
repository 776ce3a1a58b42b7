"""One race within a ranking, whose boats may have sailed it in several classes."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

import attrs

from ratingcore.model.errors import InputError, located
from ratingcore.model.event import Entry, Finish, FleetClass, Race, Ranking
from ratingcore.model.notices import warning
from ratingcore.scoring.race import Sailed, Timed, correct_times, give_points
from ratingcore.scoring.regatta import Regatta
from ratingcore.scoring.rerating import plain_method, rerated

# What the classes' races must have alike to be one race; and what they need besides, to be scored
# as one by their own method.
_OF_THE_COURSE = ("miles", "weight", "discardable")
_OF_THE_RATING = (
    "ruleset",
    "method",
    "option",
    "wind",
    "course",
    "legs",
    "current",
    "settings",
    "facts",
)
_REMEDIES = {
    "ruleset": "a ruleset",
    "method": "an option and a method",
    "wind": "an option that needs no wind",
}

T = TypeVar("T")


class RankedRaces:
    """Scores races for the ranking's `entries`, with the settings of `fleet`."""

    def __init__(
        self, regatta: Regatta, ranking: Ranking, entries: list[Entry], fleet: FleetClass
    ) -> None:
        self._regatta, self._ranking, self._entries, self._fleet = regatta, ranking, entries, fleet

    def score(self, parts: Sequence[Sailed]) -> Sailed:
        """`parts` are the race as each of the classes sailed it."""
        ranking, races = self._ranking, [each.race for each in parts]
        if ranking.keep_points:
            self._refuse_unlike(races, ("weight", "discardable"))
            scores = {score.finish.entry: score for each in parts for score in each.scores}
            return Sailed(self._as_timed(parts), [scores[entry] for entry in self._entries])
        self._refuse_unlike(races, _OF_THE_COURSE)
        first = parts[0].timed
        if ranking.has_own_rating:
            try:
                races = [self._rerated(each.timed, ()) for each in parts]
            except InputError as error:
                raise located(ranking.where, error) from None
        self._refuse_unlike(races, _OF_THE_RATING)
        for finish in self._finishes(parts):
            if finish.points is not None and self._entries != [boat.entry for boat in first.boats]:
                self._regatta.notices.append(
                    warning(
                        f"{finish.entry.label} keeps the {finish.points} points of her redress in "
                        f"{first.race.name}, which were given within her class."
                    )
                )
        if self._keeps_times(parts):
            return give_points(self._regatta, self._as_timed(parts), self._fleet)
        try:
            timed = correct_times(self._regatta, self._as_one_race(parts), self._entries)
        except InputError as error:
            raise located(ranking.where, error) from None
        return give_points(self._regatta, timed, self._fleet)

    def _keeps_times(self, parts: Sequence[Sailed]) -> bool:
        """Staggered starts, and numbers that move, were settled within the class."""
        first = parts[0].timed
        if self._ranking.keep_times and len(parts) > 1:
            raise InputError(f"{self._ranking.where}: keep_times needs one class; give its class")
        if self._ranking.has_own_rating:
            return False
        is_staggered = first.method.delays is not None and len(parts) == 1
        return (
            self._ranking.keep_times
            or is_staggered
            or self._regatta.rules.moves_numbers(first.edition)
        )

    def _refuse_unlike(self, races: Sequence[Race], keys: Sequence[str]) -> None:
        first, *others = races
        for key in keys:
            if any(_setting(race, key) != _setting(first, key) for race in others):
                what, remedy = key.replace("miles", "distance"), "leave that race out of its races"
                if key in _OF_THE_RATING:
                    wanted = _REMEDIES.get(key, "an option")
                    remedy = f"give the ranking {wanted}, or {remedy}"
                raise InputError(
                    f"{self._ranking.where}: the classes have not the same {what} in {first.name}; "
                    f"{remedy}"
                )

    def _finishes(self, parts: Sequence[Sailed]) -> list[Finish]:
        finishes = {finish.entry: finish for each in parts for finish in each.timed.finishes}
        return [finishes[entry] for entry in self._entries]

    def _as_timed(self, parts: Sequence[Sailed]) -> Timed:
        """Its boats, with the corrected times of their classes."""
        timed = [each.timed for each in parts]
        boats = {boat.entry: boat for each in timed for boat in each.boats}
        return timed[0]._replace(
            boats=[boats[entry] for entry in self._entries],
            finishes=self._finishes(parts),
            corrected=_joined([each.corrected for each in timed]),
            next_numbers=_joined([each.next_numbers for each in timed]),
        )

    def _as_one_race(self, parts: Sequence[Sailed]) -> Race:
        ranking, first = self._ranking, parts[0].timed
        finishes = self._finishes(parts)
        if not ranking.has_own_rating and first.method.delays is None:
            predicted = _joined([each.race.predicted for each in parts])
            is_among = first.race.reference in self._entries
            return attrs.evolve(
                first.race,
                finishes=tuple(finishes),
                predicted=predicted,
                predicted_anew=_joined([each.race.predicted_anew for each in parts]),
                reference=first.race.reference if is_among else None,
            )
        corrected = _joined([each.timed.corrected for each in parts])
        for at, finish in enumerate(finishes):
            # A method with staggered starts has worked out her time from her own.
            if (found := corrected.get(finish.entry)) and found.elapsed:
                finishes[at] = attrs.evolve(finish, elapsed=found.elapsed - finish.time_penalty)
        again = self._rerated(first, finishes)
        if not ranking.method and again.method != first.race.method and first.race.method:
            self._regatta.notices.append(
                f"{again.name} is scored {again.method or 'by the default method'}."
            )
        return again

    def _rerated(self, timed: Timed, finishes: Sequence[Finish]) -> Race:
        """One class's race, on the ranking's own rating."""
        ranking, race = self._ranking, timed.race
        method = ranking.method or plain_method(self._regatta, race)
        option = ranking.option or race.option
        if ranking.ruleset:
            race, option = attrs.evolve(race, ruleset=ranking.ruleset), ranking.option
            own = self._regatta.rules.edition(ranking.ruleset, self._regatta.season)
            if not ranking.method and own.scale != timed.edition.scale:
                method = own.default_method
        again = rerated(self._regatta, race, option, method, finishes)
        if method == race.method and not ranking.option:
            return attrs.evolve(again, course=race.course, legs=race.legs, current=race.current)
        return again


def _setting(race: Race, key: str) -> object:
    value = getattr(race, key)
    if isinstance(value, str):
        return value.casefold()
    return value


def _joined(mappings: Sequence[Mapping[Entry, T]]) -> dict[Entry, T]:
    return {entry: value for each in mappings for entry, value in each.items()}
