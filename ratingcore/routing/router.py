"""One boat's quickest route round a course."""

from collections.abc import Sequence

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
from ratingcore.routing.search import Search, Way
from ratingcore.routing.wind import UniformWind

# Each round of refining: the longest line, the shortest one at a bend, and the width of a lane, all
# in the chart's lines; and how far behind the best route a rival may then be, and still go on.
_ROUNDS = (
    (3, np.inf, 0.4, 0.008),
    (2, np.inf, 0.12, 0.003),
    (1, np.inf, 0.06, 0.001),
    (1, 0.4, 0.03, 0),
    (1, 0.15, 0.01, 0),
    (1, 0.06, 0.004, 0),
)
# A round is repeated while it gains this share of her time.
_WORTH_REPEATING = 0.0005
_MOST_REPEATS = 8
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
    for longest, at_bends, width, margin in _ROUNDS:
        sizes = (chart.line * longest, chart.line * at_bends, chart.line * width)
        ways = [_refined(boat, network, way, *sizes) for way in ways]
        best = min(way.hours[-1] for way in ways)
        ways = [way for way in ways if way.hours[-1] <= best + margin * (best - start)]
    return ways[0]


def _refined(
    boat: Boat, network: Network, way: Way, longest: float, at_bends: float, width: float
) -> Way:
    step = _step(way, longest)
    for _ in range(_MOST_REPEATS):
        finer = split_where_the_wind_varies(
            boat, split(way, longest, at_bends), longest / _FINEST, step
        )
        finer = with_points_at(finer, boat.wind.shifts)
        hours = boat.follow(finer.points, finer.hours, step)
        # In finer steps it may prove to leave the forecast.
        if np.isinf(hours[-1]):
            break
        way = finer._replace(hours=hours)
        before = way.hours[-1]
        way = improve(boat, network.legs, way, width, step)
        if before - way.hours[-1] < _WORTH_REPEATING * (before - way.hours[0]):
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
