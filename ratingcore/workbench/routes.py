"""A course model from many optimal routes, by the method of the Saronic article.

Giannis Karyotakis, "Proposal for pre-selected courses for Saronic races" (in Greek), April 2026.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate
from statistics import fmean
from typing import ClassVar, Literal

import attrs

from ratingcore.model.allowances import MONOHULL_ROWS, MONOHULL_WINDS
from ratingcore.model.course import CourseModel, row_order
from ratingcore.model.errors import InputError
from ratingcore.model.reading import FromTables
from ratingcore.model.rounding import half_up
from ratingcore.model.route import Route, Step
from ratingcore.rating.listing import OptionInfo

Direction = Literal["all", "upwind", "downwind"]

# Appendix 2: the upper limit of each row's bin. An angle on a limit belongs to the lower bin.
_BIN_LIMITS = (50, 54, 60, 75, 90, 110, 120, 135, 150, 180)
_BEAM = 90


@attrs.frozen(kw_only=True)
class RouteGroup:
    """`purity` is the mean percentage of a route's time that is sailed in the group's direction."""

    direction: Direction
    routes: int
    purity: float | None
    wholly_pure_routes: int | None


@attrs.frozen(kw_only=True)
class NewCourse(FromTables):
    """Options made from routes or from a matrix, ready to be written as a rule set.

    This is the result of `course_from_routes` or `course_from_matrix`.

    Example:
        >>> ratingcore.course_from_matrix("examples/matrix.csv", "breeze").ruleset
        'breeze'
    """

    result_kind: ClassVar[str] = "course-new"

    ruleset: str
    options: tuple[OptionInfo, ...]
    groups: tuple[RouteGroup, ...] = ()
    notices: tuple[str, ...] = ()


def direction_of(route: Route) -> Direction:
    """By the median wind angle over the route's time."""
    steps = sorted(route.steps, key=lambda step: step.angle)
    elapsed = list(accumulate(step.seconds for step in steps))
    half = elapsed[-1] / 2
    middle = bisect_left(elapsed, half)
    angles = [step.angle for step in steps[middle : middle + 1 + (elapsed[middle] == half)]]
    if fmean(angles) <= _BEAM:
        return "upwind"
    return "downwind"


def _heads(step: Step, direction: Direction) -> bool:
    return direction == "all" or (step.angle <= _BEAM) == (direction == "upwind")


def describe_group(routes: Sequence[Route], direction: Direction) -> RouteGroup:
    shares = [
        sum(s.seconds for s in route.steps if _heads(s, direction))
        / sum(s.seconds for s in route.steps)
        for route in routes
    ]
    split = direction != "all" and bool(routes)
    return RouteGroup(
        direction=direction,
        routes=len(routes),
        purity=half_up(100 * fmean(shares), 1) if split else None,
        wholly_pure_routes=sum(share == 1 for share in shares) if split else None,
    )


def model_from_routes(
    routes: Sequence[Route], only: Direction, *, by_distance: bool, midpoints: bool
) -> CourseModel:
    """The mean of the routes' shares, so that a slow day counts no more than a fast one."""
    matrix: dict[float, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for route in routes:
        sizes = [_size(route, step, by_distance) for step in route.steps]
        total = sum(sizes)
        if not total:
            raise InputError(f"{route.source}: the boat never moves; check the speed column")
        for step, size in zip(route.steps, sizes, strict=True):
            if _heads(step, only):
                speed = nearest_wind(step)
                for row, part in _rows(step.angle, midpoints).items():
                    matrix[speed][row] += part * size / total
    return CourseModel.from_matrix(matrix)


def nearest_wind(step: Step) -> float:
    return min(MONOHULL_WINDS, key=lambda speed: abs(speed - step.wind_speed))


def _size(route: Route, step: Step, by_distance: bool) -> float:
    if not by_distance:
        return step.seconds
    if step.speed is None:
        raise InputError(f"{route.source}: distance shares need the boat's speed; add STW or SOG")
    return step.seconds * step.speed


def _rows(angle: float, midpoints: bool) -> dict[str, float]:
    """The bin's row; or the two rows either side of its middle, in linear proportion."""
    at = bisect_left(_BIN_LIMITS, angle)
    row = MONOHULL_ROWS[at]
    # The first two bins have no reaching row below their middle to interpolate with.
    if not midpoints or at < 2:
        return {row: 1.0}
    below = MONOHULL_ROWS[at - 1]
    middle = (_BIN_LIMITS[at - 1] + _BIN_LIMITS[at]) / 2
    part = (middle - row_order(below)) / (row_order(row) - row_order(below))
    return {below: 1 - part, row: part}
