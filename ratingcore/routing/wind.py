"""The wind at any place and time within a forecast. Time is in hours from a start."""

from abc import ABC, abstractmethod

import numpy as np

from ratingcore.model.forecast import Floats, Forecast, WindGrid, WindTable, in_utc
from ratingcore.routing import plane
from ratingcore.routing.plane import Points

# In cells: a point on the very edge of a grid is inside it.
_EDGE = 1e-6
_SUDDEN_HOURS = 30 / 3600


class Wind(ABC):
    """Speed and direction are interpolated apart, so that a veering wind keeps its strength.

    Past the last time it repeats that time's wind. That is only for a search, whose rough routes
    are a little slow: no route that is given out ends after `hours[-1]`.
    `shifts` are the times at which it may change suddenly.
    """

    def __init__(self, forecast: Forecast, start: float) -> None:
        self.forecast, self.start = forecast, start
        self.hours = (forecast.times - start) / 3600
        self.shifts = self.hours[:-1][np.diff(self.hours) <= _SUDDEN_HOURS]

    @abstractmethod
    def at(self, points: Points, hours: Floats) -> tuple[Floats, Floats]:
        """Knots, which are NaN outside the forecast; and the radians from which it blows."""

    def when(self, hours: float) -> str:
        return in_utc(self.start + 3600 * hours)


class UniformWind(Wind):
    def __init__(self, table: WindTable, start: float) -> None:
        super().__init__(table, start)
        # A calm has no direction, so the wind dies from where it was, and fills from where it
        # will be. Each row therefore has one direction for before it and one for after.
        directions = np.radians(table.directions)
        calm = table.speeds == 0
        before = np.where(calm, np.roll(directions, 1), directions)
        after = np.where(calm, np.roll(directions, -1), directions)
        self._directions = np.unwrap(np.column_stack([before, after]).ravel())
        self._speeds, self._hours = np.repeat(table.speeds, 2), np.repeat(self.hours, 2)

    def at(self, points: Points, hours: Floats) -> tuple[Floats, Floats]:  # noqa: ARG002
        speeds = np.interp(hours, self._hours, self._speeds)
        return speeds, np.interp(hours, self._hours, self._directions)


class GriddedWind(Wind):
    def __init__(self, grid: WindGrid, start: float) -> None:
        super().__init__(grid, start)
        times, rows, columns = grid.eastward.shape
        parts = np.stack([np.hypot(grid.eastward, grid.northward), -grid.eastward, -grid.northward])
        # Every point outside the grid is looked up in this border.
        bordered = np.pad(parts, [(0, 0), (0, 0), (1, 1), (1, 1)], constant_values=np.nan)
        self._cells = bordered.reshape(3, -1)
        self._strides = np.array([(rows + 2) * (columns + 2), columns + 2, 1])
        self._around = (np.indices((2, 2, 2)).reshape(3, -1).T @ self._strides)[:, None]
        self._steps = np.linspace(0, times - 1 - _EDGE, times)
        box = grid.box
        spans = np.array([rows, columns]) - 1 - 2 * _EDGE
        per_degree = spans / [box.north - box.south, box.east - box.west]
        self._scale = np.array([1, *per_degree])[:, None]
        self._shift = np.array([0, *(1 + _EDGE - per_degree * [box.south, box.west])])[:, None]
        self._last = np.array([times, rows + 0.5, columns + 0.5])[:, None]

    def at(self, points: Points, hours: Floats) -> tuple[Floats, Floats]:
        step = np.interp(hours, self.hours, self._steps)
        places = np.array([step, plane.latitude(points), plane.longitude(points)])
        places = np.fmin(np.fmax(places * self._scale + self._shift, 0), self._last)
        whole = np.floor(places)
        shares = (places - whole).astype(np.float32)
        first = (self._strides @ whole).astype(np.intp)
        cells = self._cells.take(first + self._around, axis=1)
        for half, share in zip((4, 2, 1), shares, strict=True):
            cells = cells[:, :half] + share * (cells[:, half:] - cells[:, :half])
        speed, from_east, from_north = cells[:, 0].astype(np.float64)
        return speed, np.arctan2(from_east, from_north)


def wind_from(forecast: Forecast, start: float) -> Wind:
    if isinstance(forecast, WindTable):
        return UniformWind(forecast, start)
    return GriddedWind(forecast, start)
