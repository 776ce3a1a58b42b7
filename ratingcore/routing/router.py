"""One boat's quickest route round a course."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ratingcore.routing import plane, refusals
from ratingcore.routing.chart import Chart
from ratingcore.routing.direct import direct_way
from ratingcore.routing.network import Network
from ratingcore.routing.refine import (
    divided,
    improve,
    split,
    split_where_the_wind_varies,
    with_points_at,
)
from ratingcore.routing.sailing import Boat
from ratingcore.routing.search import Search, Way, are_apart
from ratingcore.routing.wind import UniformWind


class _Round(NamedTuple):
    """Lengths are in the chart's lines, and the others are shares of her time.

    It is repeated while it gains `worth`. Then the rivals that are within `margin` go on.
    """

    longest_line: float
    shortest_at_a_bend: float
    lane: float
    worth: float
    margin: float


_ROUNDS = (
    _Round(3, np.inf, 0.4, 0.004, 0.008),
    _Round(2, np.inf, 0.12, 0.002, 0.003),
    _Round(1, np.inf, 0.06, 0.0005, 0.001),
    _Round(1, 0.4, 0.03, 0.0005, 0),
    _Round(1, 0.15, 0.01, 0.0005, 0),
    _Round(1, 0.06, 0.004, 0.0005, 0),
)
_MOST_REPEATS = 8
# In the network's spacings: two routes that are never further apart than this are one.
_JOINED = 0.8
_FINEST = 4
# Beyond this, the earth's curve is worth more than the error of a search.
_FLAT_MILES = 100
_TIMED_PIECES = 4


def quickest_way(boat: Boat, chart: Chart) -> Way:
    """She does best to reach each mark without a side as soon as she can, whatever follows.

    Raises:
        InputError: She cannot finish within the forecast.
    """
    stages: list[Way] = []
    for network in chart.stages:
        start = stages[-1].hours[-1] if stages else 0.0
        way = timed(boat, chart, _quickest_stage(boat, chart, network, start))
        refusals.refuse_leaving_the_forecast(boat, chart, network.legs, way)
        stages.append(way)
    return _joined(stages)


def timed(boat: Boat, chart: Chart, way: Way) -> Way:
    """With her times worked out afresh, in steps that are finer than those of any search."""
    lengths = np.abs(np.diff(way.points))
    pieces = np.ceil(_TIMED_PIECES * lengths / chart.line).clip(2).astype(np.intp)
    fine = divided(way, pieces)
    hours = boat.follow(fine.points, fine.hours, _step(way, chart.line) / _TIMED_PIECES)
    return way._replace(hours=hours[np.append(0, np.cumsum(pieces))])


def _quickest_stage(boat: Boat, chart: Chart, network: Network, start: float) -> Way:
    legs, ways = network.legs, []
    if isinstance(boat.wind, UniformWind) and len(legs) == 1:
        first, last = legs[0].start.point, legs[0].end.point
        way = direct_way(boat, first, last, start, chart.fineness)
        if way and not legs[0].blocks(way.points[:-1], way.points[1:]).any():
            if plane.miles(first, last) <= _FLAT_MILES:
                return way
            ways.append(way)
    search = Search(boat, network, start)
    ways += search.ways()
    if not ways:
        raise refusals.unfinished(boat, network, search.hours)
    for each in _ROUNDS:
        ways = [_refined(boat, chart, network, way, each) for way in ways]
        ways = _still_in_contention(network, ways, each.margin)
    return ways[0]


def _still_in_contention(network: Network, ways: Sequence[Way], margin: float) -> list[Way]:
    """From the quickest. One that has come alongside a quicker one would only follow it."""
    best, *rivals = sorted(ways, key=lambda way: way.hours[-1])
    kept = [best]
    for way in rivals:
        if way.hours[-1] - best.hours[-1] < margin * (best.hours[-1] - best.hours[0]):
            legs = np.repeat(np.arange(len(network.legs)), np.diff(way.turns))
            if all(
                are_apart(network, way.points[:-1], legs, other, _JOINED).any() for other in kept
            ):
                kept.append(way)
    return kept


def _refined(boat: Boat, chart: Chart, network: Network, way: Way, sizes: _Round) -> Way:
    longest = sizes.longest_line * chart.line
    step = _step(way, longest)
    for _ in range(_MOST_REPEATS):
        finer = split(way, longest, sizes.shortest_at_a_bend * chart.line)
        finer = split_where_the_wind_varies(boat, finer, longest / _FINEST, step)
        finer = with_points_at(finer, boat.wind.shifts)
        hours = boat.follow(finer.points, finer.hours, step)
        # In finer steps it may prove to leave the forecast.
        if np.isinf(hours[-1]):
            break
        way = improve(
            boat, network.legs, finer._replace(hours=hours), sizes.lane * chart.line, step
        )
        if hours[-1] - way.hours[-1] < sizes.worth * (hours[-1] - hours[0]):
            break
    return way


def _step(way: Way, line: float) -> float:
    """Hours in which she will mostly sail a whole line."""
    pace = np.abs(np.diff(way.points)).sum() / (way.hours[-1] - way.hours[0])
    return float(2 * line / pace)


def _joined(stages: Sequence[Way]) -> Way:
    whole = stages[0]
    for stage in stages[1:]:
        whole = Way(
            np.append(whole.points, stage.points[1:]),
            np.append(whole.hours, stage.hours[1:]),
            np.append(whole.turns, whole.turns[-1] + stage.turns[1:]),
        )
    return whole
