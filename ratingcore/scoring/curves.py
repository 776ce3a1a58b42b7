"""Each boat's allowance on a race's course, in every wind: ORC 402.2 to 402.8."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ratingcore.model.allowances import Grid
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, located
from ratingcore.model.event import Leg, Race
from ratingcore.model.notices import warning
from ratingcore.model.rounding import half_up
from ratingcore.rating.matrix import Floats
from ratingcore.scoring.legs import Polars
from ratingcore.scoring.runner import Runner
from ratingcore.scoring.spline import Curves

_WIND_PLACES = 5


class _Group(NamedTuple):
    """Runners on one grid, with their allowances by leg, boat and wind speed."""

    members: list[int]
    wind_speeds: tuple[float, ...]
    by_leg: list[Floats]


def legs_of(race: Race, course: str | None, notices: list[str]) -> Sequence[Leg]:
    """The race's own legs, or else one leg of the named course."""
    has_wind = [leg.wind_speed is not None for leg in race.legs]
    if any(has_wind) and not all(has_wind):
        raise InputError(f"{race.where}: give wind_speed for every leg, or for none")
    if not race.miles or bool(race.legs) == bool(course):
        raise InputError(f"{race.where}: give either legs, or a course with its distance")
    has_current = any(leg.current_speed for leg in race.legs)
    if has_current and race.current:
        notices.append(
            f"{race.name} is corrected for current, so it is not comparable with ORC Scorer."
        )
    elif has_current:
        notices.append(
            f"{race.name}: the legs' currents are ignored; set current = true to apply them."
        )
    return race.legs or [Leg(distance=race.miles, course=course)]


class PerformanceCurves:
    """Each runner's allowance on a race's course, in every wind. `Start.curves` gives them.

    Every list has one item for each runner, in their order. Allowances are in s/NM and unrounded.

    Attributes:
        course: The course's name, or "constructed course".
        lightest: The lightest wind that any of their certificates has, in knots.
        strongest: The strongest.
        leg_wind: The mean of the legs' wind speeds by distance, or None if the race gives none.

    Example:
        >>> def allowances_in_twelve_knots(start):
        ...     return start.curves().tods_at(12)
    """

    def __init__(
        self,
        race: Race,
        legs: Sequence[Leg],
        runners: Sequence[Runner],
        edition: Edition,
        notices: list[str],
    ) -> None:
        self._race, self._legs, self._runners, self._notices = race, legs, runners, notices
        self._groups = list(_groups(race, legs, runners, edition))
        self.course = "constructed course" if race.legs else str(legs[0].course)
        self.lightest = min(group.wind_speeds[0] for group in self._groups)
        self.strongest = max(group.wind_speeds[-1] for group in self._groups)
        self.leg_wind = None
        if legs[0].wind_speed:
            winds = [np.array(leg.wind_speed) for leg in legs]
            self.leg_wind = half_up(float(self._mean(winds)), _WIND_PLACES)

    def _mean(self, by_leg: Sequence[Floats]) -> Floats:
        return np.asarray(np.average(by_leg, axis=0, weights=[leg.distance for leg in self._legs]))

    @cached_property
    def _on_course(self) -> list[tuple[_Group, Floats, Curves]]:
        means = [(group, self._mean(group.by_leg)) for group in self._groups]
        return [(group, mean, Curves(group.wind_speeds, mean)) for group, mean in means]

    def points(self) -> list[tuple[tuple[float, float], ...]]:
        """Give each curve, as pairs of a wind speed of her certificate and her allowance in it."""
        points: list[tuple[tuple[float, float], ...]] = [()] * len(self._runners)
        for group, allowances, _ in self._on_course:
            for at, row in zip(group.members, allowances.tolist(), strict=True):
                points[at] = tuple(zip(group.wind_speeds, row, strict=True))
        return points

    def tods_at(self, wind: float) -> list[float]:
        """Give each allowance in one wind.

        Args:
            wind: In knots. Beyond either end of a boat's curve, that end counts.
        """
        tods = np.empty(len(self._runners))
        for group, _, curves in self._on_course:
            tods[group.members] = curves.allowances_at(wind)
        return list(tods.tolist())

    def tods_at_leg_winds(self) -> list[float]:
        """Give each allowance with every leg in its own wind.

        Raises:
            InputError: The race gives its legs no wind speeds.
        """
        if self.leg_wind is None:
            raise InputError(f"{self._race.where}: {self._race.method} needs each leg's wind_speed")
        tods = np.empty(len(self._runners))
        for group in self._groups:
            by_leg = [
                Curves(group.wind_speeds, allowances).allowances_at(leg.wind_speed or 0)
                for leg, allowances in zip(self._legs, group.by_leg, strict=True)
            ]
            tods[group.members] = self._mean(by_leg)
        return list(tods.tolist())

    def implied_winds(self) -> list[float]:
        """Give the wind in which each boat should have taken her elapsed time (ORC 402.8)."""
        elapsed = np.array([runner.elapsed for runner in self._runners])
        speeds = 3600 * (self._race.miles or 0) / elapsed
        implied = [0.0] * len(self._runners)
        for group, _, curves in self._on_course:
            winds, lost = curves.implied_winds(speeds[group.members])
            rows = zip(group.members, winds.tolist(), lost, curves.falls(), strict=True)
            for at, wind, not_found, falls in rows:
                implied[at] = half_up(wind, _WIND_PLACES)
                if falls:
                    cause = f"the curve of {self._runners[at].label} is not monotonic"
                    if not_found:
                        cause += "; the lowest wind that fits her speed is taken"
                    self._notices.append(warning(f"{self._race.name}: {cause}."))
        return implied


def _groups(
    race: Race, legs: Sequence[Leg], runners: Sequence[Runner], edition: Edition
) -> Iterator[_Group]:
    by_grid: dict[Grid, list[int]] = {}
    missing = [runner for runner in runners if runner.certificate.allowances is None]
    if missing:
        cause = "has no certificate, and polar curve scoring needs her allowances"
        raise InputError(*(f"{runner.where}: {runner.label} {cause}" for runner in missing))
    for at, runner in enumerate(runners):
        by_grid.setdefault(runner.certificate.table().grid, []).append(at)
    try:
        models = {leg.course: edition.course(leg.course) for leg in legs if leg.course}
    except InputError as error:
        raise located(race.where, error) from None
    for grid, members in by_grid.items():
        tables = [runners[at].certificate.table() for at in members]
        try:
            curves = {name: [model.curve(t) for t in tables] for name, model in models.items()}
            speeds = [s for s in grid.wind_speeds if all(s in each[0] for each in curves.values())]
            if len(speeds) < 2:
                raise InputError("needs a course with a mix at two wind speeds or more")
            columns = [grid.wind_speeds.index(speed) for speed in speeds]
            by_leg, polars = [], None
            for leg in legs:
                if leg.course:
                    by_leg.append(
                        np.array([[curve[s] for s in speeds] for curve in curves[leg.course]])
                    )
                else:
                    polars = polars or Polars(tables)
                    by_leg.append(polars.leg(leg, with_current=race.current)[:, columns])
            if not all(np.isfinite(each).all() and each.min() > 0 for each in by_leg):
                raise InputError("needs a smooth polar table; check the allowances")
        except InputError as error:
            runner = runners[members[0]]
            who = runner.label + (" or a boat on her grid" if members[1:] else "")
            raise InputError(f"{runner.where}: {race.name}, for {who}, {error}") from None
        yield _Group(members, tuple(speeds), by_leg)
