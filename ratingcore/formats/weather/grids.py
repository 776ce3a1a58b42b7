"""Carries wind from a forecast's own grid to even steps of latitude and longitude."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import ndimage
from scipy.spatial import KDTree

from ratingcore.model.forecast import Box, Floats
from ratingcore.model.passage import position

# A projected grid, or a mix of grids, is sampled finely, so that little is lost between its points.
_FINER, _FEWEST_STEPS, _MOST_STEPS = 3, 96, 500
_NEWTON_STEPS = 4
# In cells: a place this near a point of the grid is on it.
_ON_A_POINT = 1e-3


class Mesh(NamedTuple):
    """Evenly spaced latitudes and longitudes."""

    lats: Floats
    lons: Floats

    @property
    def box(self) -> Box:
        return Box(self.lats[0], self.lats[-1], self.lons[0], self.lons[-1])


class Grid:
    """A forecast's points, by row and column. If it `turns_wind`, its U runs along its rows."""

    def __init__(self, lats: Floats, lons: Floats, *, is_regular: bool, turns_wind: bool) -> None:
        self._lats, self._lons, self.shape = lats, lons, lats.shape
        self._is_regular, self._turns_wind = is_regular, turns_wind
        self._placed: tuple[Mesh, Floats, Floats] | None = None

    def covers(self) -> str:
        south_west = position(self._lats[:, 0].min(), self._lons[self._lats[:, 0].argmin(), 0])
        north_east = position(self._lats[:, -1].max(), self._lons[self._lats[:, -1].argmax(), -1])
        return f"its grid runs from {south_west} to {north_east}"

    def own_mesh(self, box: Box) -> Mesh | None:
        """Its own points round the box, if they are evenly spaced."""
        lats, lons = np.sort(self._lats[:, 0]), np.unwrap(self._lons[0], period=360)
        if not self._is_regular or np.ptp(np.diff(lats)) > 0.01 * (lats[1] - lats[0]):
            return None
        lons += 360 * round((box.west + box.east - lons[0] - lons[-1]) / 2 / 360)
        return Mesh(_steps(lats, box.south, box.north), _steps(lons, box.west, box.east))

    def step(self) -> float:
        """The degrees from one row to the next, at its middle."""
        row, column = np.array(self.shape) // 2
        lats, lons = self._lats[row - 1 : row + 1, column], self._lons[row - 1 : row + 1, column]
        return float(abs(_flat(lats, lons, lats[0], lons[0])[1]))

    def wind_on(self, mesh: Mesh, u: Floats, v: Floats) -> tuple[Floats, Floats]:
        """Eastward and northward. They are NaN outside the grid, and beside a missing value."""
        if self._placed is None or self._placed[0] is not mesh:
            self._placed = (mesh, *self._place(mesh))
        _, places, turns = self._placed
        rows, columns = np.nan_to_num(places)
        south, west = np.floor(rows).astype(int), np.floor(columns).astype(int)
        north, east = np.ceil(rows).astype(int), np.ceil(columns).astype(int) % u.shape[1]
        corners = [south, south, north, north], [west % u.shape[1], east] * 2
        up, right = rows - south, columns - west
        weights = np.array([(1 - up) * (1 - right), (1 - up) * right, up * (1 - right), up * right])
        winds = u[corners] + 1j * v[corners]
        speeds = np.where(
            np.isnan(places).any(axis=0), np.nan, (weights * np.abs(winds)).sum(axis=0)
        )
        angles = np.angle((weights * winds).sum(axis=0)) + turns
        return speeds * np.cos(angles), speeds * np.sin(angles)

    def _place(self, mesh: Mesh) -> tuple[Floats, Floats]:
        """The row and column of each point of the mesh, and how far its rows turn from east."""
        lons, lats = np.meshgrid(mesh.lons, mesh.lats)
        turns = np.zeros(lats.shape)
        last = np.array(self._lats.shape)[:, None, None] - 1
        if self._is_regular:
            own = np.unwrap(self._lons[0], period=360)
            step = (own[-1] - own[0]) / (len(own) - 1)
            # A grid round the world also has wind between its last column and its first.
            last[1] += math.isclose(step * len(own), 360, abs_tol=step / 2)
            columns = ((lons - own[0] + step / 2) % 360 - step / 2) / step
            columns = np.where(columns < -_ON_A_POINT, columns + 360 / step, columns)
            places = np.array([_rows_of(lats, self._lats[:, 0]), columns])
        else:
            places, turns = self._search(lats, lons)
        places = np.where(np.abs(places - places.round()) < _ON_A_POINT, places.round(), places)
        return np.where((places >= 0) & (places <= last), places, np.nan), turns * self._turns_wind

    def _search(self, lats: Floats, lons: Floats) -> tuple[Floats, Floats]:
        """By Newton's method from the nearest point, which serves for any projection."""
        centre = lats.mean(), lons.mean()
        own, wanted = _flat(self._lats, self._lons, *centre), _flat(lats, lons, *centre)
        by_row, by_column = np.gradient(own)
        reach = np.abs(wanted).max() + 2 * np.abs(by_row).flat[np.abs(own).argmin()]
        near = np.flatnonzero(np.abs(own) <= max(reach, np.abs(own).min()))
        tree = KDTree(np.column_stack([own.real.flat[near], own.imag.flat[near]]))
        nearest = near[tree.query(np.stack([wanted.real, wanted.imag], axis=-1))[1]]
        places = np.array(np.unravel_index(nearest, own.shape), float)
        last = np.array(own.shape)[:, None, None] - 1
        for _ in range(_NEWTON_STEPS):
            places = places.clip(0, last)
            here, down, along = (
                ndimage.map_coordinates(each, places, order=1, mode="nearest")
                for each in (own, by_row, by_column)
            )
            miss = wanted - here
            places += [
                (miss / along).imag / (down / along).imag,
                (miss / down).imag / (along / down).imag,
            ]
        east = _flat(lats, lons + 1e-4, *centre) - wanted
        return places, np.angle(along / east)


def mesh_for(grids: Sequence[Grid], box: Box) -> Mesh:
    """One regular grid keeps its own points, so that nothing is interpolated twice."""
    if len(grids) == 1 and (own := grids[0].own_mesh(box)):
        return own
    step = min(grid.step() for grid in grids) / _FINER
    across = (box.east - box.west) * math.cos(math.radians((box.north + box.south) / 2))
    rows, columns = (
        min(max(math.ceil(degrees / step), _FEWEST_STEPS), _MOST_STEPS) + 1
        for degrees in (box.north - box.south, across)
    )
    return Mesh(np.linspace(box.south, box.north, rows), np.linspace(box.west, box.east, columns))


def _flat(lats: Floats, lons: Floats, lat: float, lon: float) -> "np.ndarray":
    """Degrees east + degrees north * 1j from a centre, in the stereographic projection."""
    north, east, centre = np.radians(lats), np.radians(lons - lon), math.radians(lat)
    towards = np.cos(north) * np.cos(east)
    nearness = math.sin(centre) * np.sin(north) + math.cos(centre) * towards
    up = math.cos(centre) * np.sin(north) - math.sin(centre) * towards
    return np.asarray(
        (np.cos(north) * np.sin(east) + 1j * up) * 360 / np.pi / (1 + 1e-9 + nearness)
    )


def _rows_of(lats: Floats, own: Floats) -> Floats:
    """Beyond either end it is outside the grid by a row, or by the share of one."""
    wider = np.concatenate([[2 * own[0] - own[1]], own, [2 * own[-1] - own[-2]]])
    order = np.argsort(wider)
    return np.asarray(np.interp(lats, wider[order], order - 1.0))


def _steps(own: Floats, low: float, high: float) -> Floats:
    """The grid's own steps from below `low` to above `high`, as far as it has them."""
    step = (own[-1] - own[0]) / (len(own) - 1)
    first, last = math.floor((low - own[0]) / step), math.ceil((high - own[0]) / step)
    if step * len(own) < 360 - step / 2:
        first, last = min(max(first, 0), len(own) - 2), max(min(last, len(own) - 1), 1)
    steps: Floats = own[0] + step * np.arange(first, last + 1)
    return steps
