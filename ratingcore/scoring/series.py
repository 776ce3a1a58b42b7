"""A series from its races: averages for redress, discards, totals and ties."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from operator import itemgetter

from ratingcore.model.event import Entry
from ratingcore.model.notices import warning
from ratingcore.scoring import points
from ratingcore.scoring.race import Sailed
from ratingcore.scoring.regatta import Regatta, in_sailed_order
from ratingcore.scoring.results import RaceScore, Standing


class Series:
    """Each race has a score for each of the same boats, in the same order."""

    def __init__(self, regatta: Regatta, sailed: Sequence[Sailed]) -> None:
        self._regatta, self._sailed = regatta, sailed
        self._instructions = regatta.event.instructions
        self._order = _order_sailed(sailed, regatta.notices)

    def fill_averages(self) -> None:
        in_order = [self._sailed[n] for n in self._order]
        for at in range(len(in_order[0].scores)):
            by_race = [(each.race.name, each.scores[at]) for each in in_order]
            points.fill_averages(by_race, self._instructions.average_without)

    def standings(
        self, title: str, classes: Mapping[Entry, str], discards: int | list[int], fewest: int
    ) -> list[Standing]:
        """`classes` names each boat's. A series with under the `fewest` races has no standings."""
        if len(self._sailed) < fewest:
            self._regatta.notices.append(
                warning(
                    f"{title} has {len(self._sailed)} of the {fewest} races that make a series, "
                    "so it has no standings."
                )
            )
            return []
        return list(self._standings(classes, self._discards(discards)))

    def _discards(self, setting: int | list[int]) -> int:
        races = [each.race for each in self._sailed]
        if self._instructions.discards_by == "discardable":
            races = [race for race in races if race.discardable]
        return points.discards_after(setting, len(races))

    def _standings(self, classes: Mapping[Entry, str], discards: int) -> Iterator[Standing]:
        sailed, order, sign = self._sailed, self._order, self._regatta.system.sign
        rows, turn = [], {position: n for n, position in enumerate(order)}
        for at, boat in enumerate(sailed[0].timed.boats):
            weighted = [sailed[n].scores[at].points * sailed[n].race.weight for n in order]
            # The lowest of these is the best, whichever score wins.
            costs = weighted if sign > 0 else [-each for each in weighted]
            dropped: set[int] = set()
            if discards:
                free = [_is_discardable(sailed[n], at) for n in order]
                dropped = points.worst(costs, free, discards)
            scores = tuple(
                RaceScore(
                    race=each.race.name,
                    points=float(weighted[turn[n]]),
                    code=each.scores[at].finish.code,
                    discarded=turn[n] in dropped,
                )
                for n, each in enumerate(sailed)
            )
            rows.append((points.series_key(costs, dropped), boat.entry, sum(weighted), scores))
        rows.sort(key=itemgetter(0))
        keys = [row[0] for row in rows]
        for key, entry, total, by_race in rows:
            yield Standing(
                place=bisect_left(keys, key) + 1,
                name=entry.name,
                sail_number=entry.sail_number,
                class_name=classes[entry],
                points=float(sign * key[0] + 0),
                total=float(total),
                scores=by_race,
            )


def _is_discardable(sailed: Sailed, boat: int) -> bool:
    return sailed.race.discardable and sailed.scores[boat].finish.code != "DNE"


def _order_sailed(sailed: Sequence[Sailed], notices: list[str]) -> list[int]:
    """The races' positions, from the first sailed: A2.1, A8.2 and averages go by this order."""
    position = {each.race: at for at, each in enumerate(sailed)}
    races = in_sailed_order(list(position))
    if races != list(position):
        names = ", ".join(race.name for race in races)
        notices.append(f"Ties, discards and averages take the races as they were sailed: {names}.")
    return [position[race] for race in races]
