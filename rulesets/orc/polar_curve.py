"""Polar curve scoring: ORC 402.9 to 402.12."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ratingcore import Corrected, InputError, Runner, Start
from ratingcore.kit import Correction, refuse_negative_times, whole

if TYPE_CHECKING:
    from ratingcore.kit import PerformanceCurves


def polar_curve(start: Start) -> Correction:
    miles, curves = start.distance(), start.curves()
    own_wind, given_wind = start.setting("own_wind"), start.setting("scoring_wind")
    if curves.leg_wind and (own_wind or given_wind):
        raise InputError(
            f"{start.race.where}: with wind_speed on the legs there is no other wind to give"
        )
    if own_wind and given_wind:
        raise InputError(f"{start.race.where}: give own_wind or scoring_wind, not both")
    race = _Race(start.runners, curves, miles, rounds_once=start.setting("rounding") == "once")
    if wind := curves.leg_wind:
        times = race.at_leg_winds()
    else:
        implied = curves.implied_winds()
        wind = _scoring_wind(start, curves, implied)
        times = race.at_own_winds(wind, implied) if own_wind else race.at(wind, implied)
    refuse_negative_times(start, times)
    return Correction(times, basis=curves.course, scoring_wind=wind)


def _scoring_wind(start: Start, curves: PerformanceCurves, implied: Sequence[float]) -> float:
    """The committee's wind (402.12), or else the best implied wind (402.9)."""
    wind = float(start.setting("scoring_wind") or _wind_before_protests(start) or 0)
    if not wind:
        ranked = [each for each, boat in zip(implied, start.runners, strict=True) if boat.ranked]
        return max(ranked, default=curves.lightest)
    held = min(max(wind, curves.lightest), curves.strongest)
    if held != wind:
        start.notice(
            f"{start.race.name}: the scoring wind is held to the certificates' {held:g} kt."
        )
    return held


def _wind_before_protests(start: Start) -> float | None:
    """ORC 402.11: the scoring wind changes only if the winner gets a new certificate."""
    before = start.before_protests
    if before is None or start.setting("own_wind"):
        return None
    winds = before.curves().implied_winds()
    ranked = [at for at, runner in enumerate(before.runners) if runner.ranked]
    winner = max(ranked, key=winds.__getitem__, default=None)
    if winner is None or start.runners[winner].remeasured:
        return None
    start.notice(f"{start.race.name} keeps its scoring wind after the protest (ORC 402.11).")
    return winds[winner]


class _Race:
    """Corrects on distance, against the boat with the lowest allowance."""

    def __init__(
        self,
        runners: Sequence[Runner],
        curves: PerformanceCurves,
        miles: float,
        *,
        rounds_once: bool,
    ) -> None:
        self._runners, self._curves = runners, curves
        self._miles, self._rounds_once = miles, rounds_once

    def _seconds(self, runner: Runner, tod: float, scratch: float) -> int:
        if self._rounds_once:
            return whole(runner.elapsed - (tod - scratch) * self._miles)
        return runner.elapsed - whole(tod * self._miles) + whole(scratch * self._miles)

    def at_leg_winds(self) -> list[Corrected]:
        tods, wind = self._curves.tods_at_leg_winds(), self._curves.leg_wind
        scratch = min(tods)
        return [
            Corrected(self._seconds(runner, tod, scratch), tod=tod, implied_wind=wind)
            for runner, tod in zip(self._runners, tods, strict=True)
        ]

    def at(self, wind: float, implied: Sequence[float]) -> list[Corrected]:
        """ORC 402.9."""
        tods = self._curves.tods_at(wind)
        scratch = min(tods)
        rows = zip(self._runners, tods, implied, self._curves.points(), strict=True)
        return [
            Corrected(self._seconds(runner, tod, scratch), tod=tod, implied_wind=own, curve=curve)
            for runner, tod, own, curve in rows
        ]

    def at_own_winds(self, wind: float, implied: Sequence[float]) -> list[Corrected]:
        """ORC 402.10. The scratch boat is the fastest at the scoring wind."""
        tods = self._curves.tods_at(wind)
        scratch_boat = tods.index(min(tods))
        times = []
        for at, curve in enumerate(self._curves.points()):
            tods = self._curves.tods_at(implied[at])
            if curve[0][0] < implied[at] < curve[-1][0]:
                seconds = whole(self._miles * tods[scratch_boat])
            else:
                # At the edge of the grid, her wind no longer says how well she sailed.
                seconds = self._seconds(self._runners[at], tods[at], tods[scratch_boat])
            times.append(Corrected(seconds, tod=tods[at], implied_wind=implied[at], curve=curve))
        return times
