"""Points under the Racing Rules of Sailing 2025-2028, appendix A."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Mapping, Sequence
from decimal import Context, Decimal

import attrs

from ratingcore.model.errors import InputError
from ratingcore.model.event import NO_RESULT, Entry, Finish
from ratingcore.model.rounding import quantize
from ratingcore.scoring.system import RacePoints

_FINEST, _WIDE = Decimal("1e-15"), Context(prec=90)


def _without_noise(points: Decimal) -> Decimal:
    """A formula's thirds are inexact, and their last digits must decide nothing."""
    return _WIDE.quantize(points, _FINEST)


@attrs.define
class Score:
    """A boat's score in one race. `place` is None for a boat that is not ranked.

    `unpenalised` is what her place, code or redress gives, and `dnf` the race's score for DNF.
    `penalty` is in points, and is negative where the highest score wins. `is_settled` says that
    her average for redress is already in it.
    """

    finish: Finish
    unpenalised: Decimal
    dnf: Decimal
    penalty: Decimal
    place: int | None = None
    is_settled: bool = False

    @property
    def points(self) -> Decimal:
        """A penalty moves nobody else, and never makes her score worse than DNF (44.3(c))."""
        if not self.penalty:
            return self.unpenalised
        if self.penalty < 0:
            return min(max(self.unpenalised + self.penalty, self.dnf), self.unpenalised)
        return max(min(self.unpenalised + self.penalty, self.dnf), self.unpenalised)


def race_scores(
    finishes: Sequence[Finish],
    seconds: Mapping[Entry, int],
    system: RacePoints,
    penalties: Mapping[Entry, Decimal],
) -> list[Score]:
    """One score for each finish. Averages for redress are filled in once all races are known."""
    times = sorted(seconds[finish.entry] for finish in finishes if finish.is_ranked)
    scores = []
    for finish in finishes:
        place = None
        if finish.is_ranked:
            time = seconds[finish.entry]
            place = bisect_left(times, time) + 1
            points = system.for_places(place, bisect_right(times, time))
        else:
            points = system.for_unranked(finish)
        if finish.points is not None:
            points = finish.points
        penalty = penalties.get(finish.entry, Decimal(0))
        if penalty and system.sign < 0:
            # She loses what so many places are worth, from hers or else from the first.
            own = Decimal(place or 1)
            penalty = min(system.for_place(own + penalty) - system.for_place(own), Decimal(0))
        scores.append(Score(finish, points, system.dnf, penalty, place))
    return scores


def scoring_penalty(finish: Finish, dnf: Decimal, z_flag: Decimal, *, whole: bool) -> Decimal:
    """RRS 44.3(c). The Z flag's penalty (30.2) is one of its own, and any other is added to it."""

    def share(percent: Decimal) -> Decimal:
        return quantize(percent * dnf / 100, 0 if whole else 1)

    flag = share(z_flag) if finish.code == "ZFP" else Decimal(0)
    return flag + max(share(finish.penalty or Decimal(0)), finish.penalty_places or Decimal(0))


def fill_averages(by_race: Sequence[tuple[str, Score]], without: Collection[str]) -> None:
    """Give one boat's redress its average (A9), of races that are not themselves averages.

    Her scores come with their races' names, in the order of sailing.
    Those with a code in `without` are left out too.
    """
    for at, (_, score) in enumerate(by_race):
        finish = score.finish
        if not finish.redress or score.is_settled:
            continue
        races = by_race[:at] if finish.redress == "average-before" else by_race
        points = [
            each.points
            for name, each in races
            if (not finish.average_of or name in finish.average_of)
            and not each.finish.redress
            and each.finish.code not in (*without, NO_RESULT)
        ]
        if not points:
            raise InputError(f"{finish.where}: no race to average; give her points instead")
        score.unpenalised = quantize(_without_noise(sum(points, Decimal(0)) / len(points)), 1)


def discards_after(setting: int | list[int], races: int) -> int:
    """A number of discards, or a list of the numbers of races at which each one comes in."""
    count = setting if isinstance(setting, int) else sum(races >= each for each in setting)
    return max(min(count, races - 1), 0)


def worst(points: Sequence[Decimal], excludable: Sequence[bool], count: int) -> set[int]:
    """The races to discard; of equal scores the earliest (A2.1)."""
    candidates = [at for at in range(len(points)) if excludable[at]]
    return set(sorted(candidates, key=lambda at: -_without_noise(points[at]))[:count])


def series_key(points: Sequence[Decimal], discarded: set[int]) -> tuple[Decimal, ...]:
    """Sorts by the net total, then by the best kept scores (A8.1), then by the last race (A8.2)."""
    kept = sorted([each for at, each in enumerate(points) if at not in discarded])
    padding = [Decimal(0)] * len(discarded)
    return tuple(map(_without_noise, (sum(kept, Decimal(0)), *kept, *padding, *reversed(points))))
