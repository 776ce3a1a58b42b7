"""A route as a log: where she is, and what she has and does there."""

from collections.abc import Iterator
from datetime import UTC, datetime
from itertools import pairwise

import numpy as np

from ratingcore.model.rounding import half_up, whole
from ratingcore.model.route import Route, Step
from ratingcore.routing import plane
from ratingcore.routing.refine import divided
from ratingcore.routing.results import TrackPoint
from ratingcore.routing.sailing import Boat
from ratingcore.routing.search import Way

# The Saronic article's step.
_LONGEST_STEP_HOURS = 20 / 60
# A row at a sudden shift shows the wind that she sails on in.
_JUST_AFTER_HOURS = 2 / 3600


def iso_time(seconds: float) -> str:
    return f"{datetime.fromtimestamp(whole(seconds), UTC):%Y-%m-%dT%H:%M:%SZ}"


def track_of(boat: Boat, way: Way) -> tuple[TrackPoint, ...]:
    """Each of its points has a second of its own."""
    by_second = {}
    for point in _points(boat, way):
        by_second[point.seconds] = point
    return tuple(by_second.values())


def _points(boat: Boat, way: Way) -> Iterator[TrackPoint]:
    way = divided(way, np.ceil(np.diff(way.hours) / _LONGEST_STEP_HOURS).clip(1).astype(np.intp))
    spans, courses = np.diff(way.hours), np.degrees(np.angle(np.diff(way.points)))
    sailed_at = way.hours + np.append(np.minimum(spans / 2, _JUST_AFTER_HOURS), 0)
    winds, directions = boat.wind.at(way.points, sailed_at)
    directions = np.degrees(directions)

    def point(at: int, share: float, angle: float | None) -> TrackPoint:
        place, hours = plane.along(way.points, at + share), plane.along(way.hours, at + share)
        course = speed = None
        if angle is not None:
            course = half_up(courses[at] % 360, 1) % 360
            speed = half_up(float(boat.polar.speed(winds[at : at + 1], np.radians([angle]))[0]), 2)
            angle = half_up(angle, 1)
        return TrackPoint(
            time=iso_time(whole(boat.wind.start) + whole(3600 * hours)),
            seconds=whole(3600 * hours),
            lat=half_up(plane.latitude(place), 6),
            lon=half_up((plane.longitude(place) + 180) % 360 - 180, 6),
            tws=half_up(winds[at], 2),
            twd=half_up(directions[at] % 360, 1) % 360,
            course=course,
            twa=angle,
            speed=speed,
        )

    for at, course in enumerate(courses):
        off_wind, done = abs((course - directions[at] + 180) % 360 - 180), 0.0
        for angle, share in boat.polar.angles_sailed(winds[at], off_wind):
            yield point(at, done, angle)
            done += share
    yield point(len(courses), 0, None)


def as_route(source: str, track: tuple[TrackPoint, ...]) -> Route:
    """What `course from-routes` would read in her log."""
    steps = [
        Step(
            seconds=after.seconds - at.seconds,
            wind_speed=at.tws,
            angle=at.twa or 0,
            speed=at.speed,
            wind_direction=at.twd,
        )
        for at, after in pairwise(track)
    ]
    return Route(source, tuple(steps))
