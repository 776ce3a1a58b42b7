"""Course models from a season of forecasts, and the winds that they rest on."""

from collections import defaultdict
from collections.abc import Sequence
from typing import ClassVar

import attrs

from ratingcore.model.rounding import half_up
from ratingcore.model.route import Route
from ratingcore.workbench.routes import NewCourse, nearest_wind

ROSE_SECTORS = 16


@attrs.frozen(kw_only=True)
class Petal:
    """The percentage of the time that the wind was nearest to this direction and speed."""

    direction: float
    wind_speed: float
    percent: float


@attrs.frozen(kw_only=True)
class RoutedDay:
    date: str
    predicted_seconds: int
    direction: str


@attrs.frozen(kw_only=True)
class WeatherCourse(NewCourse):
    """Options made from one boat's route on each of many days, ready to be written as a rule set.

    `errors` names the files that could not be read, and `notices` the days that are left out.

    This is the result of `course_from_weather`.

    Example:
        >>> folder = "examples/saronic"
        >>> result = ratingcore.course_from_weather(
        ...     f"{folder}/course.toml", "examples/fleet.json", f"{folder}/may", "Tern"
        ... )
        >>> result.days[0].date
        '2026-05-04'
    """

    result_kind: ClassVar[str] = "course-from-weather"

    boat: str
    coast: str | None
    days: tuple[RoutedDay, ...]
    wind_rose: tuple[Petal, ...]
    errors: tuple[str, ...]


def wind_rose(routes: Sequence[Route]) -> tuple[Petal, ...]:
    """Each day counts alike, as it does in the options."""
    width = 360 / ROSE_SECTORS
    shares: dict[tuple[float, float], float] = defaultdict(float)
    for route in routes:
        total = len(routes) * sum(step.seconds for step in route.steps)
        for step in route.steps:
            direction = ((step.wind_direction or 0) + width / 2) % 360 // width * width
            shares[direction, nearest_wind(step)] += step.seconds / total
    return tuple(
        Petal(direction=direction, wind_speed=speed, percent=half_up(100 * share, 2))
        for (direction, speed), share in sorted(shares.items())
    )
