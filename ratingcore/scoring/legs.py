"""A leg's allowances from a boat's polar table (ORC 402.5 to 402.7)."""

from collections.abc import Sequence

import numpy as np

from ratingcore.model.allowances import BEAT, BEAT_ANGLE, GYBE_ANGLE, RUN, Allowances
from ratingcore.model.errors import InputError
from ratingcore.model.event import Leg
from ratingcore.model.rounding import whole
from ratingcore.rating.matrix import Floats, stack

# ORC adds a node this many degrees outside each optimum, with the same speed made good.
_BEYOND = 2.0
_UNUSED = 1000.0


class Polars:
    """The tables of boats on one grid. Every array is flat over (boat, wind speed)."""

    def __init__(self, tables: Sequence[Allowances]) -> None:
        grid = tables[0].grid
        grid.need_every_angle()
        self._shape = (len(tables), len(grid.wind_speeds))
        cube = stack(tables).reshape(len(tables), len(grid.rows), -1)

        def row(name: str) -> Floats:
            return cube[:, grid.position(name, grid.wind_speeds[0]) // self._shape[1]].ravel()

        self._beat, self._run = row(BEAT), row(RUN)
        self._beat_angle, self._gybe_angle = row(BEAT_ANGLE), row(GYBE_ANGLE)
        nodes, speeds = [], []
        for angle in (self._beat_angle - _BEYOND, self._beat_angle):
            nodes.append(angle)
            speeds.append(3600 / self._beat / np.cos(np.radians(angle)))
        for tabulated in tables[0].angles:
            inside = (self._beat_angle < tabulated) & (tabulated < self._gybe_angle)
            nodes.append(np.where(inside, tabulated, _UNUSED + tabulated))
            speeds.append(3600 / row(str(tabulated)))
        for angle in (self._gybe_angle, self._gybe_angle + _BEYOND):
            nodes.append(angle)
            speeds.append(3600 / self._run / np.cos(np.radians(180 - angle)))
        order = np.argsort(np.column_stack(nodes), axis=1)
        self._nodes = np.take_along_axis(np.column_stack(nodes), order, axis=1)
        self._speeds = np.take_along_axis(np.column_stack(speeds), order, axis=1)

    def _allowances(self, angle: Floats) -> Floats:
        cosine = np.cos(np.radians(angle))
        allowances = np.where(angle <= self._beat_angle, self._beat * cosine, -self._run * cosine)
        cells = np.flatnonzero((self._beat_angle < angle) & (angle < self._gybe_angle))
        if len(cells):
            # Strictly between the optima there are always two nodes on either side.
            at = angle[cells]
            first = (self._nodes[cells] < at[:, None]).sum(axis=1) - 2
            window = cells * self._nodes.shape[1] + first + np.arange(4)[:, None]
            x, terms = self._nodes.take(window), self._speeds.take(window)
            for shift in range(1, 4):
                other = x[np.arange(4) - shift]
                terms *= (at - other) / (x - other)
            speed = terms.sum(axis=0)
            allowances[cells] = 3600 / speed
        return allowances

    def at_angles(self, angles: Floats) -> Floats:
        """Seconds per mile by boat and wind speed, with each boat at a wind angle of her own."""
        return self._allowances(angles.repeat(self._shape[1])).reshape(self._shape)

    def leg(self, leg: Leg, *, with_current: bool) -> Floats:
        """Seconds per mile over the ground, by boat and wind speed."""
        bearing = leg.bearing or 0.0
        off_wind = np.full(len(self._beat), bearing - (leg.wind_direction or 0.0))
        if not (with_current and leg.current_speed):
            return self._allowances(_fold(off_wind)).reshape(self._shape)
        drift = np.radians((leg.current_direction or 0.0) - bearing)
        along, across = leg.current_speed * np.cos(drift), leg.current_speed * np.sin(drift)
        # The velocity triangle: steer off the leg until her own cross-speed cancels the current's.
        low, high = np.full_like(off_wind, -90), np.full_like(off_wind, 90)
        for _ in range(45):
            offset = (low + high) / 2
            speed = 3600 / self._allowances(_fold(off_wind + offset))
            slip = speed * np.sin(np.radians(offset)) + across
            low, high = np.where(slip < 0, offset, low), np.where(slip < 0, high, offset)
        made_good: Floats = speed * np.cos(np.radians(offset)) + along
        if (made_good <= 0).any() or (np.abs(slip) > 1e-6).any():
            raise InputError(
                f"cannot stem a current of {leg.current_speed:g} kt in the lightest wind; "
                "score the race without current"
            )
        return (3600 / made_good).reshape(self._shape)


def _fold(angle: Floats) -> Floats:
    return np.abs((angle + 180) % 360 - 180)


def allowances_by_angle(table: Allowances) -> dict[int, Sequence[float]]:
    """Her tabulated angles, her optima and the dead run, each with its allowance in every wind.

    Closer than her best beat and deeper than her best run, she makes good her way by tacking or
    gybing.
    """
    optima = {whole(table.polar(wind)[end][0]) for wind in table.wind_speeds for end in (0, -1)}
    polars = Polars([table])
    by_angle: dict[int, Sequence[float]] = {}
    for angle in sorted({*optima, *table.angles, 180}):
        if angle in table.angles:
            by_angle[angle] = table.row(str(angle))
        else:
            leg = Leg(distance=1, bearing=angle, wind_direction=0)
            by_angle[angle] = polars.leg(leg, with_current=False)[0].tolist()
    return by_angle
