"""A course laid out on the chart, ready for any boat in any wind."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import attrs
import numpy as np

from ratingcore.model.errors import InputError
from ratingcore.model.forecast import Box, Floats
from ratingcore.model.notices import warning
from ratingcore.model.passage import Passage
from ratingcore.routing import plane
from ratingcore.routing.afloat import afloat
from ratingcore.routing.coast import Coast, coast_in
from ratingcore.routing.legs import (
    Gate,
    Leg,
    corners_of_areas,
    gates_of,
    is_inside,
    points_of_marks,
)
from ratingcore.routing.network import DETOUR, Network, Waters, network_of
from ratingcore.routing.plane import Points

# A course of 25 miles is searched with so many points along it, and refined with so many lines.
# A longer one gets more of both, though not in proportion.
_USUAL_MILES, _POINTS, _LINES = 25, 18, 32
_FEWEST_POINTS_ON_A_LEG = 5
# A leg's waters are widened until they fit its length by water to within this.
_FIT = 1.15
_WIDENINGS = 6
_FURTHEST_SEARCH_MILES = 60
_LEAST_MARGIN_MILES = 3
_SHORTEST_MILES = 0.05
# A way by water gets a warning if it is so many times the straight one, and so many miles more.
_SUSPECT, _SUSPECT_MILES = 1.8, 2


@attrs.frozen(kw_only=True, eq=False)
class Chart:
    """`stages` are sailed one after another. `line` is the length of a refined route's lines."""

    passage: Passage
    gates: Sequence[Gate]
    areas: Sequence[Points]
    box: Box
    coast: Coast | None
    stages: Sequence[Network]
    line: float
    fineness: int
    notices: tuple[str, ...]

    @property
    def names(self) -> list[str]:
        return [gate.mark.name or f"Mark {number}" for number, gate in enumerate(self.gates, 1)]

    @property
    def longest_seconds(self) -> float:
        """No more of a forecast is read than this: three days, or an hour for each mile."""
        miles = sum(stage.to_go[0] / plane.stretch(stage.points[0]) for stage in self.stages)
        return 3600 * max(72.0, math.ceil(miles))


def chart_of(passage: Passage, *, with_land: bool, fineness: int = 1) -> Chart:
    """A `fineness` of 2 halves every step.

    Raises:
        InputError: A mark is on land or in an area, or no way by water leads to it.
    """
    marks, areas = points_of_marks(passage), corners_of_areas(passage)
    gates = gates_of(passage, marks)
    _refuse_marks_in_areas(passage, marks, areas)
    # The legs either side of a mark that she only passes are searched as one stretch of water.
    corners = [at for at, gate in enumerate(gates) if not gate.is_passed]
    scales = plane.stretch(marks[corners[1:]])
    spans = np.maximum(np.abs(np.diff(marks[corners])), _SHORTEST_MILES * scales)
    furthest = np.maximum(3 * spans, _FURTHEST_SEARCH_MILES * scales)
    widenings = 0
    while True:
        chart = _lay_out(passage, gates, areas, corners, spans, with_land, fineness)
        of_legs = np.concatenate([stage.shortest for stage in chart.stages])
        shortest = np.add.reduceat(of_legs, corners[:-1])
        lost = np.flatnonzero(np.isinf(shortest))
        if len(lost) and spans[lost[0]] >= furthest[lost[0]]:
            raise InputError(_no_way(chart, int(np.isinf(of_legs).argmax())))
        if len(lost):
            spans[lost[0]] = min(2 * spans[lost[0]], furthest[lost[0]])
        elif (shortest <= _FIT * spans).all() or widenings == _WIDENINGS:
            return attrs.evolve(chart, notices=(*chart.notices, *_doubts(chart, corners, shortest)))
        else:
            spans, widenings = np.maximum(spans, shortest), widenings + 1


def _lay_out(
    passage: Passage,
    gates: Sequence[Gate],
    areas: Sequence[Points],
    corners: Sequence[int],
    spans: Floats,
    with_land: bool,
    fineness: int,
) -> Chart:
    marks = np.array([gates[at].point for at in corners])
    middles = (marks[:-1] + marks[1:]) / 2
    scales = plane.stretch(middles)
    box = plane.box_round(middles, DETOUR / 2 * spans + _LEAST_MARGIN_MILES * scales)
    coast = None
    notices: list[str] = []
    if with_land:
        coast, gates, notices = afloat(passage, gates, coast_in(box))
    size = max((spans / scales).sum() / _USUAL_MILES, 1)
    # The legs share the course's points, and a short leg has them closer than a long one.
    spacings = np.sqrt(spans * spans.sum()) / (_POINTS * size**0.25)
    spacings = np.minimum(spacings, spans / _FEWEST_POINTS_ON_A_LEG) / fineness
    waters: list[Waters] = []
    for (first, last), span, spacing in zip(pairwise(corners), spans, spacings, strict=True):
        waters += [Waters(gates[first].point, gates[last].point, span, spacing)] * (last - first)
    legs = [Leg(start=start, end=end, coast=coast, areas=areas) for start, end in pairwise(gates)]
    stops = [at for at, gate in enumerate(gates) if not gate.mark.side]
    stages = [network_of(legs[first:last], waters[first:last]) for first, last in pairwise(stops)]
    length = sum(stage.to_go[0] for stage in stages)
    return Chart(
        passage=passage,
        gates=gates,
        areas=areas,
        box=box,
        coast=coast,
        stages=stages,
        line=length / (_LINES * size ** (1 / 3) * fineness),
        fineness=fineness,
        notices=tuple(notices),
    )


def _doubts(chart: Chart, corners: Sequence[int], shortest: Floats) -> Iterator[str]:
    """The coast's cells may have closed a channel that she would really take."""
    if chart.coast and chart.coast.is_coarse:
        yield (
            f"On so long a course the coast has cells of {60 * chart.coast.degrees:.1f} NM, "
            "which close any narrower channel."
        )
    for (first, last), length in zip(pairwise(corners), shortest, strict=True):
        start, end = chart.gates[first], chart.gates[last]
        straight = plane.miles(start.point, end.point)
        miles = length / plane.stretch((start.point + end.point) / 2)
        # The way round an island is far longer than the way to its middle.
        has_island = chart.coast and chart.coast.touches(np.array([start.point, end.point])).any()
        if miles > _SUSPECT * straight + _SUSPECT_MILES and not has_island:
            yield warning(
                f"{chart.passage.place(last)}: {end.mark.label} is {straight:.0f} NM from "
                f"{start.mark.label}, but about {miles:.0f} NM by water; check the map, as a "
                "narrow channel may be closed or a side may be wrong."
            )


def _refuse_marks_in_areas(passage: Passage, marks: Points, areas: Sequence[Points]) -> None:
    if faults := [
        f"{passage.place(at)}: {mark.label} is inside {area.name or 'an area'}, which she must "
        "keep out of; move one of them"
        for at, mark in enumerate(passage.marks)
        for area, corners in zip(passage.keep_out, areas, strict=True)
        if not mark.side and is_inside(marks[at], corners)
    ]:
        raise InputError(*faults)


def _no_way(chart: Chart, leg: int) -> str:
    passage, start, end = chart.passage, chart.gates[leg].mark, chart.gates[leg + 1].mark
    goal = f"round {end.label}" if end.side else f"to {end.label}"
    return (
        f"{passage.place(leg + 1)}: no way by water was found from {start.label} {goal}; check "
        "the marks and any areas, move a mark out of a narrow sound, or add one on the way round"
    )
