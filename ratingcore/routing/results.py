"""The routes of a fleet, as plain data."""

from datetime import datetime
from typing import Any, ClassVar

import attrs

from ratingcore.model.checksum import Checksum
from ratingcore.model.detail import detail
from ratingcore.model.reading import FromTables


@attrs.frozen(kw_only=True)
class TrackPoint:
    """From here to the next point she makes good `course`, and sails at `twa` and `speed`.

    Those three are None at the finish. `seconds` are from the start, and `time` is in UTC.
    """

    time: str
    seconds: int
    lat: float
    lon: float
    tws: float
    twd: float
    course: float | None
    twa: float | None
    speed: float | None


@attrs.frozen(kw_only=True)
class Passing:
    name: str
    seconds: int


@attrs.frozen(kw_only=True)
class RoutedBoat:
    """`distance` is that of her track, which does not show each tack."""

    ref: str
    name: str
    sail_number: str
    predicted_seconds: int
    distance: float
    marks: tuple[Passing, ...]
    track: tuple[TrackPoint, ...] = attrs.field(repr=False)
    label: str = detail("")


@attrs.frozen(kw_only=True)
class Routes(FromTables):
    """Each boat's quickest route, from the first to finish. `errors` names those without one.

    `coast` says whose coast she keeps off, and is None if no land is known.

    This is the result of `route`.

    Example:
        >>> routes = ratingcore.route(
        ...     "examples/saronic/course.toml", "examples/fleet.json", "examples/saronic/wind.csv"
        ... )
        >>> routes.boats[0].track[0].time
        '2026-05-09T07:30:00Z'
    """

    result_kind: ClassVar[str] = "route"

    name: str
    start: str
    coast: str | None
    files: tuple[Checksum, ...]
    boats: tuple[RoutedBoat, ...]
    errors: tuple[str, ...]
    notices: tuple[str, ...]
    started: datetime = detail()
    scene: Any = detail()
