"""Land, as square cells of latitude and longitude."""

import math
from functools import cache
from importlib import metadata, util
from typing import Any

import numpy as np

from ratingcore.model.forecast import Box, Floats
from ratingcore.routing import plane
from ratingcore.routing.plane import Flags, Indices, Points

# roaring-landmask's cells are centred on each 240th of a degree.
_CELLS_PER_DEGREE = 240
# For a larger chart, cells are joined. A joined cell is land if any part of it is.
_MOST_CELLS = 25_000_000
_CELLS_AT_A_TIME = 2_000_000
# She keeps this far off, so that a track is still on the water when its figures are rounded.
_OFFING = 15 * plane.METRE


class Coast:
    """`land` is by row and column, from the south-west. All beyond it counts as land."""

    def __init__(self, land: Flags, south: float, west: float, degrees: float) -> None:
        self.land = np.pad(land, 1, constant_values=True)
        self.degrees, self.is_coarse = degrees, degrees > 1 / _CELLS_PER_DEGREE
        self._south, self._west = south - degrees, west - degrees
        # The land to the south-west of each corner, from which that in any box follows.
        rows, columns = self.land.shape
        self._totals = np.zeros((rows + 1, columns + 1), np.int32)
        self.land.cumsum(axis=0, dtype=np.int32).cumsum(axis=1, out=self._totals[1:, 1:])

    def only(self, water: Flags) -> "Coast":
        """The same coast, with all other water taken for land."""
        south, west = self._south + self.degrees, self._west + self.degrees
        return Coast(~water[1:-1, 1:-1], south, west, self.degrees)

    def cells(self, points: Points) -> tuple[Indices, Indices]:
        rows = (plane.latitude(points) - self._south) / self.degrees
        columns = (plane.longitude(points) - self._west) / self.degrees
        last_row, last_column = self.land.shape[0] - 1, self.land.shape[1] - 1
        return rows.clip(0, last_row).astype(np.intp), columns.clip(0, last_column).astype(np.intp)

    def points(self, rows: Floats, columns: Floats) -> Points:
        """The centre of the first cell is at row 0.5 and column 0.5."""
        found: Points = plane.point(
            self._south + rows * self.degrees, self._west + columns * self.degrees
        )
        return found

    def count(self, south: Indices, west: Indices, north: Indices, east: Indices) -> Indices:
        """The cells of land in each box of cells, whose edges are included."""
        totals = self._totals
        found: Indices = (
            totals[north + 1, east + 1]
            - totals[south, east + 1]
            - totals[north + 1, west]
            + totals[south, west]
        )
        return found

    def touches(self, points: Points) -> Flags:
        reach = _OFFING * (1 + 1j) * plane.stretch(points)
        return self.count(*self.cells(points - reach), *self.cells(points + reach)) > 0

    def blocks(self, starts: Points, ends: Points) -> Flags:
        """Whether each line meets land. Those that may do are halved until it is certain."""
        blocked = np.zeros(len(starts), bool)
        lines = np.flatnonzero(self._has_land_between(starts, ends))
        starts, ends = starts[lines], ends[lines]
        blocked[lines] = self.touches(starts) | self.touches(ends)
        while len(lines):
            middles = (starts + ends) / 2
            blocked[lines[self.touches(middles)]] = True
            lines = np.concatenate([lines, lines])
            starts, ends = np.concatenate([starts, middles]), np.concatenate([middles, ends])
            doubtful = ~blocked[lines] & (np.abs(ends - starts) > _OFFING)
            doubtful[doubtful] = self._has_land_between(starts[doubtful], ends[doubtful])
            lines, starts, ends = lines[doubtful], starts[doubtful], ends[doubtful]
        return blocked

    def _has_land_between(self, starts: Points, ends: Points) -> Flags:
        """Within the box round each line, or half her offing from that."""
        reach = _OFFING / 2 * (1 + 1j) * plane.stretch(starts)
        low = np.minimum(starts.real, ends.real) + 1j * np.minimum(starts.imag, ends.imag)
        return self.count(*self.cells(low - reach), *self.cells(starts + ends - low + reach)) > 0


def source_of_coast() -> str | None:
    """The name and version of the world's coast, or None if it is not installed."""
    if util.find_spec("roaring_landmask") is None:
        return None
    return f"GSHHG, from roaring-landmask {metadata.version('roaring-landmask')}"


@cache
def _world() -> Any:
    """Its cells alone. Its outlines take ten times as long to load, and lie within the cells."""
    import roaring_landmask

    return roaring_landmask.RoaringMask.new(roaring_landmask.LandmaskProvider.Gshhg)


def is_land(points: Points) -> Flags:
    return _is_land(plane.latitude(points), plane.longitude(points))


def _is_land(lats: Floats, lons: Floats) -> Flags:
    land: Flags = _world().contains_many(((lons + 180) % 360 - 180).ravel(), lats.ravel())
    return land.reshape(lats.shape)


def coast_in(box: Box) -> Coast:
    size = (box.north - box.south) * (box.east - box.west) * _CELLS_PER_DEGREE**2
    joined = math.ceil(math.sqrt(size / _MOST_CELLS))

    def centres(low: float, high: float) -> Floats:
        first = math.floor(low * _CELLS_PER_DEGREE)
        count = math.ceil(((high - low) * _CELLS_PER_DEGREE + 2) / joined) * joined
        return (first + np.arange(count)) / _CELLS_PER_DEGREE

    lats, lons = centres(box.south, box.north), centres(box.west, box.east)
    rows = max(_CELLS_AT_A_TIME // (len(lons) * joined), 1) * joined
    strips = []
    for first in range(0, len(lats), rows):
        east, north = np.meshgrid(lons, lats[first : first + rows])
        land = _is_land(north, east)
        strips.append(land.reshape(-1, joined, len(lons) // joined, joined).any(axis=(1, 3)))
    half = 0.5 / _CELLS_PER_DEGREE
    return Coast(np.vstack(strips), lats[0] - half, lons[0] - half, joined / _CELLS_PER_DEGREE)
