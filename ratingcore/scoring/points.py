"""Points under the Racing Rules of Sailing 2025-2028, appendix A."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from decimal import Decimal

import attrs

from ratingcore.model.errors import InputError
from ratingcore.model.event import Entry, Finish, NonFinishers
from ratingcore.model.rounding import quantize


@attrs.define
class Score:
    """A boat's score in one race. `place` is None for a boat that is not ranked."""

    finish: Finish
    points: Decimal
    place: int | None = None


def dnf_score(finishes: Sequence[Finish], non_finishers: NonFinishers) -> Decimal:
    """One more than the entries (A5.2), or than the boats that came to the start (A5.3)."""
    came = sum(finish.code != "DNC" for finish in finishes)
    return Decimal((came if non_finishers == "starters" else len(finishes)) + 1)


def race_scores(
    finishes: Sequence[Finish],
    seconds: Mapping[Entry, int],
    dnf: Decimal,
    penalties: Mapping[Entry, Decimal],
) -> list[Score]:
    """One score for each finish. Averages for redress are filled in once all races are known."""
    times = sorted(seconds[finish.entry] for finish in finishes if finish.is_ranked)
    scores = []
    for finish in finishes:
        if finish.is_ranked:
            time = seconds[finish.entry]
            first, last = bisect_left(times, time) + 1, bisect_right(times, time)
            shared = Decimal(first + last) / 2  # A7
            # A penalty moves nobody else, and never scores worse than DNF (44.3(c)).
            score = Score(finish, min(shared + penalties.get(finish.entry, 0), dnf), first)
        else:
            score = Score(finish, Decimal(len(finishes) + 1) if finish.code == "DNC" else dnf)
        if finish.points is not None:
            score.points = finish.points
        scores.append(score)
    return scores


def scoring_penalty(finish: Finish, dnf: Decimal, z_flag: Decimal, *, whole: bool) -> Decimal:
    percent = finish.penalty or (z_flag if finish.code == "ZFP" else 0)
    return max(
        quantize(percent * dnf / 100, 0 if whole else 1), finish.penalty_places or Decimal(0)
    )


def fill_averages(by_race: Sequence[Score]) -> None:
    """Give one boat's redress its average (A9), of races that are not themselves averages."""
    for at, score in enumerate(by_race):
        if score.finish.redress:
            races = by_race[:at] if score.finish.redress == "average-before" else by_race
            points = [each.points for each in races if not each.finish.redress]
            if not points:
                raise InputError(
                    f"{score.finish.where}: no race to average; give her points instead"
                )
            score.points = quantize(sum(points, Decimal(0)) / len(points), 1)


def discards_after(setting: int | list[int], races: int) -> int:
    """A number of discards, or a list of the numbers of races at which each one comes in."""
    count = setting if isinstance(setting, int) else sum(races >= each for each in setting)
    return min(count, races - 1)


def worst(points: Sequence[Decimal], excludable: Sequence[bool], count: int) -> set[int]:
    """The races to discard; of equal scores the earliest (A2.1)."""
    candidates = [at for at in range(len(points)) if excludable[at]]
    return set(sorted(candidates, key=lambda at: -points[at])[:count])


def series_key(points: Sequence[Decimal], discarded: set[int]) -> tuple[Decimal, ...]:
    """Sorts by the net total, then by the best kept scores (A8.1), then by the last race (A8.2)."""
    kept = sorted([each for at, each in enumerate(points) if at not in discarded])
    padding = [Decimal(0)] * len(discarded)
    return (sum(kept, Decimal(0)), *kept, *padding, *reversed(points))
