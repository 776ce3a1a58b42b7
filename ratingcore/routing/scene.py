"""What a map of the routes shows beside the tracks, in degrees."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ratingcore.model.forecast import Box, Floats
from ratingcore.routing import plane
from ratingcore.routing.chart import Chart
from ratingcore.routing.coast import is_land
from ratingcore.routing.plane import Flags, Points
from ratingcore.routing.search import Way
from ratingcore.routing.wind import Wind

_MARGIN = 0.12
# The map's shorter side is at least this share of its longer one.
_SQUAREST = 0.75
_LAND_CELLS, _ARROWS = 700, 12


class Arrows(NamedTuple):
    """The wind at one time: its knots, and the degrees from which it blows."""

    seconds: int
    lats: Floats
    lons: Floats
    speeds: Floats
    directions: Floats


class Scene(NamedTuple):
    """`land` is by even steps of latitude and longitude over the box, from its south-west."""

    box: Box
    land: Flags | None
    marks: Sequence[tuple[str, float, float]]
    areas: Sequence[tuple[Floats, Floats]]
    winds: Sequence[Arrows]


def scene_of(chart: Chart, wind: Wind, ways: Sequence[Way]) -> Scene:
    """With the wind at the start, and when the first boat is half way and at the finish."""
    shown = np.concatenate([[gate.point for gate in chart.gates], *(way.points for way in ways)])
    parts = np.array([shown.real, shown.imag])
    sizes = np.ptp(parts, axis=1)
    halves = np.maximum(sizes, _SQUAREST * sizes.max()) / 2 + _MARGIN * sizes.max()
    middle = complex(*(parts.min(axis=1) + sizes / 2))
    box = plane.box_round(middle + np.array([-1, 1]) * complex(*halves), 0)
    land = None
    if chart.coast:
        land = is_land(_mesh(box, _LAND_CELLS, _LAND_CELLS))
    arrows = _mesh(box, *np.ceil(_ARROWS * halves / halves.max()).astype(int)).ravel()
    winds = []
    for hours in np.linspace(0, min(way.hours[-1] for way in ways), 3):
        speeds, directions = wind.at(arrows, np.full(len(arrows), hours))
        winds.append(Arrows(int(3600 * hours), *_degrees(arrows), speeds, np.degrees(directions)))
    marks = [
        (name, *_degrees(gate.point)) for name, gate in zip(chart.names, chart.gates, strict=True)
    ]
    return Scene(box, land, list(dict.fromkeys(marks)), list(map(_degrees, chart.areas)), winds)


def _degrees(points: Points | complex) -> tuple[Any, Any]:
    return plane.latitude(points), plane.longitude(points)


def _mesh(box: Box, rows: int, columns: int) -> Points:
    """The middles of so many equal cells."""
    lats = box.south + (box.north - box.south) * (np.arange(rows) + 0.5) / rows
    lons = box.west + (box.east - box.west) * (np.arange(columns) + 0.5) / columns
    found: Points = plane.point(lats[:, None], lons)
    return found
