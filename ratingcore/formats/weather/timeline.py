"""Which of the times in a set of forecasts are used for a start."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import pairwise
from statistics import median_low
from typing import Generic, NamedTuple, TypeVar

from ratingcore.model.forecast import in_utc
from ratingcore.model.notices import warning

T = TypeVar("T")

_HOUR, _DAY = 3600, 86_400
_LONGEST_USUAL_STEP, _STEPS_COMPARED = 12 * _HOUR, 8


class Moment(NamedTuple, Generic[T]):
    """The wind at one time. `run` is when its forecast began, or a table's first time."""

    valid: float
    run: float
    wind: T


class Window(NamedTuple, Generic[T]):
    """The moments for one start. `ending` says why they end, if the files have later ones.

    Each notice has the time from which it matters.
    """

    moments: Sequence[Moment[T]]
    ending: str
    notices: Sequence[tuple[float, str]]


class Timeline(Generic[T]):
    """A table's rows may be any time apart, and have `any_gaps`."""

    def __init__(self, moments: Iterable[Moment[T]], *, any_gaps: bool) -> None:
        runs: dict[float, list[Moment[T]]] = {}
        for moment in sorted(moments, key=lambda moment: (moment.run, moment.valid)):
            runs.setdefault(moment.run, []).append(moment)
        self._runs, self._any_gaps = list(runs.values()), any_gaps
        self._beginnings = sorted(run[0].valid for run in self._runs)
        self.first, self.last = self._beginnings[0], max(run[-1].valid for run in self._runs)
        self._is_daily = any(0 < b - a <= _DAY + _HOUR for a, b in pairwise(self._beginnings))

    def is_stale(self, start: float) -> bool:
        """Whether there are several forecasts, and the newest had begun a day or more before."""
        begun = self._beginnings[max(bisect_right(self._beginnings, start) - 1, 0)]
        return len(self._runs) > 1 and start - begun >= _DAY

    def has_own_forecast(self, start: float, *, some_are_lost: bool) -> bool:
        """Yesterday's run does not stand in for one that is damaged, or where runs come daily."""
        if start < self.first or ((self._is_daily or some_are_lost) and self.is_stale(start)):
            return False
        moments = self.window(start, _HOUR, known_at_start=True).moments
        return (
            len(moments) > 1
            and moments[0].valid <= start < moments[1].valid <= moments[0].valid + _DAY
        )

    def window(self, start: float, seconds: float, *, known_at_start: bool) -> Window[T]:
        """The newest run counts wherever it has wind.

        With `known_at_start`, a run that begins later counts only after the others have ended.
        """
        end = start + seconds
        near = [r for r in self._runs if r[0].valid <= end + _DAY and r[-1].valid >= start - _DAY]
        runs = (near or self._runs)[::-1]
        if known_at_start:
            later = [run for run in runs if run[0].valid > start]
            runs = [run for run in runs if run[0].valid <= start] + later[::-1]
        chosen: list[Moment[T]] = []
        taken: list[tuple[float, float]] = []
        for run in runs:
            rivals = [(a, b) for a, b in taken if a <= run[-1].valid and b >= run[0].valid]
            chosen += [m for m in run if not any(a <= m.valid <= b for a, b in rivals)]
            taken.append((run[0].valid, run[-1].valid))
        chosen.sort(key=lambda moment: moment.valid)
        window = self._unbroken(chosen, start, end)
        if not known_at_start and len(chosen) < sum(map(len, runs)):
            told = "The forecasts overlap, and the newest is used for each time."
            return window._replace(notices=[(start, told), *window.notices])
        return window

    def _unbroken(self, moments: Sequence[Moment[T]], start: float, end: float) -> Window[T]:
        times = [moment.valid for moment in moments]
        if not times[0] <= start < times[-1]:
            return Window(moments, "", [])
        first = bisect_right(times, start) - 1
        notices: list[tuple[float, str]] = []
        gaps = [later - earlier for earlier, later in pairwise(times)]
        for at in range(first, len(gaps)):
            if times[at] >= end:
                hours = (end - start) / _HOUR
                ending = f" (no route of this length is followed for over {hours:.0f} hours)"
                return Window(moments[first : at + 1], ending, notices)
            in_a_run = moments[at].run == moments[at + 1].run
            if in_a_run and self._any_gaps:
                is_long = gaps[at] > _LONGEST_USUAL_STEP and len(gaps) >= _STEPS_COMPARED
                is_missing = is_long and gaps[at] > 2 * median_low(g for g in gaps if g > 60)
            elif gaps[at] > _DAY or (gaps[at] == _DAY and not in_a_run):
                ending = f" (the next wind is for {in_utc(times[at + 1])}, which is too long after)"
                return Window(moments[first : at + 1], ending, notices)
            else:
                # A forecast's steps may lengthen, but they never shorten again.
                later = moments[at + 1 : at + _STEPS_COMPARED]
                own = [each.valid for each in later if each.run == later[0].run or not in_a_run]
                usual = min((b - a for a, b in pairwise(own)), default=gaps[at])
                is_missing = gaps[at] > min(1.5 * usual, _LONGEST_USUAL_STEP)
            if is_missing:
                notices.append((times[at], _missing(times[at], times[at + 1])))
        return Window(moments[first:], "", notices)


def _missing(before: float, after: float) -> str:
    return warning(
        f"a time seems to be missing from the forecast between {in_utc(before)} and "
        f"{in_utc(after)}, so the wind there is interpolated."
    )
