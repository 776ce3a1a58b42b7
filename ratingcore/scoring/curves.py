"""Polar curve scoring: ORC 402."""

from collections.abc import Iterator, Sequence

import attrs
import numpy as np

from ratingcore.model.allowances import Grid
from ratingcore.model.errors import InputError, located
from ratingcore.model.event import Leg
from ratingcore.model.notices import warning
from ratingcore.model.rounding import half_up, whole
from ratingcore.rating.matrix import Floats
from ratingcore.scoring.legs import Polars
from ratingcore.scoring.spline import Curves
from ratingcore.scoring.start import Corrected, Runner, Start

WIND_PLACES = 5


@attrs.frozen
class _Group:
    """Runners on one grid, with their allowances by leg, boat and wind speed."""

    members: list[int]
    wind_speeds: tuple[float, ...]
    by_leg: list[Floats]


def _legs(start: Start) -> Sequence[Leg]:
    race = start.race
    name = race.course or (start.option().id if race.option else None)
    if bool(race.legs) == bool(name):
        raise InputError(f"{race.where}: give either legs, or a course with its distance")
    start.uses("course", "legs", "current_speed", "wind_speed")
    start.basis = name or "constructed course"
    if any(leg.current_speed for leg in race.legs):
        start.uses("current")
        start.notice(
            f"{race.name} is corrected for current, so it is not comparable with ORC Scorer."
            if race.current
            else f"{race.name}: the legs' currents are ignored; set current = true to apply them."
        )
    return race.legs or [Leg(distance=start.distance(), course=name)]


def _groups(start: Start, legs: Sequence[Leg]) -> Iterator[_Group]:
    by_grid: dict[Grid, list[int]] = {}
    missing = [runner for runner in start.runners if runner.certificate.allowances is None]
    if missing:
        cause = "has no certificate, and polar curve scoring needs her allowances"
        raise InputError(*(f"{runner.where}: {runner.entry.label} {cause}" for runner in missing))
    for at, runner in enumerate(start.runners):
        by_grid.setdefault(runner.certificate.table().grid, []).append(at)
    try:
        models = {leg.course: start.edition.course(leg.course) for leg in legs if leg.course}
    except InputError as error:
        raise located(start.race.where, error) from None
    for grid, members in by_grid.items():
        tables = [start.runners[at].certificate.table() for at in members]
        try:
            curves = {name: [model.curve(t) for t in tables] for name, model in models.items()}
            speeds = [s for s in grid.wind_speeds if all(s in each[0] for each in curves.values())]
            if len(speeds) < 2:
                raise InputError("needs a course with a mix at two wind speeds or more")
            columns = [grid.wind_speeds.index(speed) for speed in speeds]
            polars = Polars(tables) if any(not leg.course for leg in legs) else None
            by_leg = [
                polars.leg(leg, with_current=start.race.current)[:, columns]
                if polars and not leg.course
                else np.array([[curve[s] for s in speeds] for curve in curves[leg.course or ""]])
                for leg in legs
            ]
            if not all(np.isfinite(each).all() and each.min() > 0 for each in by_leg):
                raise InputError("needs a smooth polar table; check the allowances")
        except InputError as error:
            runner = start.runners[members[0]]
            who = runner.entry.label + (" or a boat on her grid" if members[1:] else "")
            raise InputError(f"{runner.where}: {start.race.name}, for {who}, {error}") from None
        yield _Group(members, tuple(speeds), by_leg)


def _mean(legs: Sequence[Leg], values: Sequence[Floats]) -> Floats:
    return np.asarray(np.average(values, axis=0, weights=[leg.distance for leg in legs]))


def has_fixed_winds(start: Start) -> bool:
    given = [leg.wind_speed is not None for leg in start.race.legs]
    if any(given) and not all(given):
        raise InputError(f"{start.race.where}: give wind_speed for every leg, or for none")
    return any(given)


def fixed_wind_tods(start: Start) -> list[float]:
    """Each runner's unrounded ToD, where the committee gives every leg its wind speed."""
    legs = _legs(start)
    tods = np.empty(len(start.runners))
    for group in _groups(start, legs):
        by_leg = [
            Curves(group.wind_speeds, allowances).allowances_at(leg.wind_speed or 0)
            for leg, allowances in zip(legs, group.by_leg, strict=True)
        ]
        tods[group.members] = _mean(legs, by_leg)
    winds = [np.array(leg.wind_speed) for leg in legs]
    start.scoring_wind = half_up(float(_mean(legs, winds)), WIND_PLACES)
    return [float(tod) for tod in tods]


def on_distance(start: Start, runner: Runner, tod: float, scratch: float, miles: float) -> int:
    if start.rounding() == "once":
        return whole(runner.elapsed - (tod - scratch) * miles)
    return runner.elapsed - whole(tod * miles) + whole(scratch * miles)


def polar_curve(start: Start) -> list[Corrected]:
    race, runners, miles = start.race, start.runners, start.distance()
    own_wind, given_wind = start.setting("own_wind"), float(start.setting("scoring_wind") or 0)
    if has_fixed_winds(start):
        if own_wind or given_wind:
            raise InputError(
                f"{race.where}: with wind_speed on the legs there is no other wind to give"
            )
        tods = fixed_wind_tods(start)
        scratch = min(tods)
        return [
            Corrected(
                on_distance(start, r, tod, scratch, miles),
                tod=tod,
                implied_wind=start.scoring_wind,
            )
            for r, tod in zip(runners, tods, strict=True)
        ]
    if own_wind and given_wind:
        raise InputError(f"{race.where}: give own_wind or scoring_wind, not both")
    legs = _legs(start)
    speeds = 3600 * miles / np.array([runner.elapsed for runner in runners])
    implied = [0.0] * len(runners)
    points: list[tuple[tuple[float, float], ...]] = [()] * len(runners)
    fleet = []
    for group in _groups(start, legs):
        allowances = _mean(legs, group.by_leg)
        curves = Curves(group.wind_speeds, allowances)
        fleet.append((group.members, curves))
        winds, lost = curves.implied_winds(speeds[group.members])
        rows = zip(
            group.members, winds.tolist(), allowances.tolist(), lost, curves.falls(), strict=True
        )
        for at, wind, curve, not_found, falls in rows:
            implied[at] = half_up(wind, WIND_PLACES)
            points[at] = tuple(zip(group.wind_speeds, curve, strict=True))
            if falls:
                cause = f"the curve of {runners[at].entry.label} is not monotonic"
                if not_found:
                    cause += "; the lowest wind that fits her speed is taken"
                start.notice(warning(f"{race.name}: {cause}."))

    def tods_at(wind: float) -> list[float]:
        tods = np.empty(len(runners))
        for members, curves in fleet:
            tods[members] = curves.allowances_at(wind)
        return list(tods.tolist())

    best = max(
        (wind for wind, runner in zip(implied, runners, strict=True) if runner.ranked), default=0
    )
    lowest, highest = min(c.low for _, c in fleet), max(c.high for _, c in fleet)
    start.scoring_wind = min(max(given_wind or best, lowest), highest)
    if given_wind and given_wind != start.scoring_wind:
        start.notice(
            f"{race.name}: the scoring wind is held to the certificates' {start.scoring_wind:g} kt."
        )
    tods = tods_at(start.scoring_wind)
    scratch = min(tods)
    results = []
    for at, runner in enumerate(runners):
        tod, seconds = tods[at], on_distance(start, runner, tods[at], scratch, miles)
        if own_wind:
            own = tods_at(implied[at])
            tod, theirs = own[at], own[tods.index(scratch)]
            # ORC 402.10; at the edge of the grid her wind no longer says how well she sailed.
            inside = points[at][0][0] < implied[at] < points[at][-1][0]
            seconds = (
                whole(miles * theirs) if inside else on_distance(start, runner, tod, theirs, miles)
            )
        results.append(Corrected(seconds, tod=tod, implied_wind=implied[at], curve=points[at]))
    return results
