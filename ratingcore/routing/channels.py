"""The ways round headlands and through channels, which a regular net of points would miss."""

import math

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from ratingcore.routing import plane
from ratingcore.routing.coast import Coast
from ratingcore.routing.plane import Indices, Points

_OFF_A_CORNER = 30 * plane.METRE


class _Squares:
    """The water of a box as squares, which are as large as the coast lets them be (a quadtree)."""

    def __init__(self, coast: Coast, points: Points, spacing: float) -> None:
        self._width = coast.land.shape[1]
        size = 2 ** max(math.floor(math.log2(spacing / 60 / coast.degrees / 4)), 0)
        cells = np.array(coast.cells(points))
        first, last = cells.min(axis=1) // size * size, cells.max(axis=1) + 1
        rows, columns = np.mgrid[first[0] : last[0] : size, first[1] : last[1] : size].reshape(
            2, -1
        )
        self._levels: list[tuple[int, Indices]] = []
        top, right = np.array(coast.land.shape) - 1
        while size:
            south, west = np.minimum(rows, top), np.minimum(columns, right)
            north, east = np.minimum(rows + size - 1, top), np.minimum(columns + size - 1, right)
            land = coast.count(south, west, north, east)
            self._levels.append((size, np.sort((rows * self._width + columns)[land == 0])))
            mixed = (land > 0) & (land < (north - south + 1) * (east - west + 1))
            size //= 2
            rows = (rows[mixed, None] + [0, 0, size, size]).ravel()
            columns = (columns[mixed, None] + [0, size, 0, size]).ravel()
        self._sizes = np.concatenate([np.full(len(keys), size) for size, keys in self._levels])
        keys = np.concatenate([keys for _, keys in self._levels])
        self._rows, self._columns = np.divmod(keys, self._width)
        self.centres = coast.points(self._rows + self._sizes / 2, self._columns + self._sizes / 2)

    def holding(self, rows: Indices, columns: Indices) -> Indices:
        """The square that has each cell, or -1."""
        found, first = np.full(len(rows), -1), 0
        for size, keys in self._levels:
            wanted = rows // size * size * self._width + columns // size * size
            places = keys.searchsorted(wanted)
            is_here = np.append(keys, np.inf)[places] == wanted
            found[is_here] = first + places[is_here]
            first += len(keys)
        return found

    def neighbours(self) -> tuple[Indices, Indices]:
        """Each pair that shares a side, found from the later square, which is never the larger."""
        rows, columns, sizes = self._rows, self._columns, self._sizes
        others = self.holding(
            np.concatenate([rows - 1, rows + sizes, rows, rows]),
            np.concatenate([columns, columns, columns - 1, columns + sizes]),
        )
        own = np.tile(np.arange(len(rows)), 4)
        is_new = (others >= 0) & (others < own)
        return own[is_new], others[is_new]


def off_headlands(coast: Coast, spacing: float) -> Points:
    """Points just off the coast's corners, which is where a quickest route bends.

    Of those near together that face one way, only the one that juts out most is kept.
    """
    land, found = coast.land, []
    south_west, south_east, north_west, north_east = (
        land[:-1, :-1],
        land[:-1, 1:],
        land[1:, :-1],
        land[1:, 1:],
    )
    is_corner = south_west.astype(np.int8) + south_east + north_west + north_east == 1
    rows, columns = np.array(np.nonzero(is_corner)) + 1
    corners = coast.points(rows.astype(float), columns.astype(float))
    for ashore, outward in (
        (south_west, 1 + 1j),
        (south_east, 1 - 1j),
        (north_west, -1 + 1j),
        (north_east, -1 - 1j),
    ):
        own = corners[ashore[rows - 1, columns - 1]]
        own = own[np.argsort(-(own * np.conj(outward)).real, kind="stable")]
        squares = np.floor(own.real / spacing) + 1j * np.floor(own.imag / spacing)
        own = own[np.unique(squares, return_index=True)[1]]
        found.append(own + _OFF_A_CORNER * outward * plane.stretch(own))
    return np.concatenate(found)


def ways_between(coast: Coast, points: Points, spacing: float) -> list[Points]:
    """Paths by water that join neighbouring points. They join all that any water joins.

    Each square of water belongs to the point that is nearest by water. Two points are neighbours
    if their squares meet, and their path goes through the best place where they do.
    """
    squares = _Squares(coast, points, spacing)
    homes = squares.holding(*coast.cells(points))
    point_in = dict(zip(homes.tolist(), points, strict=True))
    first, second = squares.neighbours()
    lengths = np.abs(squares.centres[first] - squares.centres[second])
    graph = csr_array((lengths, (first, second)), shape=(len(squares.centres),) * 2)
    distances, before, owners = dijkstra(
        graph, directed=False, indices=np.unique(homes), min_only=True, return_predecessors=True
    )
    meeting = np.flatnonzero(owners[first] != owners[second])
    meeting = meeting[
        np.argsort((distances[first] + lengths + distances[second])[meeting], kind="stable")
    ]
    pairs = np.sort([owners[first[meeting]], owners[second[meeting]]], axis=0)
    pairs, best = np.unique(pairs, axis=1, return_index=True)
    starts, ends = (np.array([point_in[home] for home in side], complex) for side in pairs)
    are_hidden = coast.blocks(starts, ends)

    def way_home(square: int) -> list[complex]:
        way = [squares.centres[square]]
        while before[square] >= 0:
            square = before[square]
            way.append(squares.centres[square])
        return [*way, point_in[square]]

    ways = list(np.column_stack([starts, ends])[~are_hidden])
    for at in meeting[best[are_hidden]]:
        ways.append(_taut(coast, np.array(way_home(first[at])[::-1] + way_home(second[at]))))
    return ways


def _taut(coast: Coast, way: Points) -> Points:
    """From each bend she steers for the furthest point of the way that she can see."""
    kept = [0]
    while (at := kept[-1]) < len(way) - 1:
        ahead = way[at + 1 :]
        seen = np.flatnonzero(~coast.blocks(np.full(len(ahead), way[at]), ahead))
        kept.append(at + 1 + int(seen.max(initial=0)))
    return way[kept]
