"""A route as a log: where she is, and what she has and does there."""

from collections.abc import Iterator
from datetime import UTC, datetime
from itertools import pairwise

import attrs
import numpy as np

from ratingcore.model.forecast import Floats
from ratingcore.model.rounding import whole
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
    way = divided(way, np.ceil(np.diff(way.hours) / _LONGEST_STEP_HOURS).clip(1).astype(np.intp))
    sailed_at = way.hours + np.append(np.minimum(np.diff(way.hours) / 2, _JUST_AFTER_HOURS), 0)
    winds, directions = boat.wind.at(way.points, sailed_at)
    courses = np.append(np.angle(np.diff(way.points)), 0)
    off_wind = np.abs(np.angle(np.exp(1j * (courses - directions)), deg=True))
    places, angles = np.array(list(_angles_sailed(boat, winds, off_wind))).T
    lines, points = places.astype(np.intp), plane.along(way.points, places)
    columns = {
        "lat": _rounded(plane.latitude(points), 6),
        "lon": _rounded((plane.longitude(points) + 180) % 360 - 180, 6),
        "tws": _rounded(winds[lines], 2),
        "twd": _bearings(directions[lines]),
        "course": _bearings(courses[lines]),
        "twa": _rounded(angles, 1),
        "speed": _rounded(boat.polar.speed(winds[lines], np.radians(angles)), 2),
    }
    track = {}
    for at, hours in enumerate(plane.along(way.hours, places)):
        seconds, figures = whole(3600 * hours), {name: each[at] for name, each in columns.items()}
        track[seconds] = TrackPoint(
            time=iso_time(boat.wind.start + seconds), seconds=seconds, **figures
        )
    *under_way, finish = track.values()
    return (*under_way, attrs.evolve(finish, course=None, twa=None, speed=None))


def _angles_sailed(boat: Boat, winds: Floats, off_wind: Floats) -> Iterator[tuple[float, float]]:
    """Each angle, and the fractional index of the place on the way at which she takes it up."""
    for at, (wind, made_good) in enumerate(zip(winds[:-1], off_wind[:-1], strict=True)):
        place = float(at)
        for angle, share in boat.polar.angles_sailed(wind, made_good):
            yield place, angle
            place += share
    yield len(winds) - 1, 0


def _rounded(values: Floats, places: int) -> list[float]:
    """Half up. They are measurements, so the decimal care of `half_up` would only cost time."""
    return list((np.floor(values * 10**places + 0.5) / 10**places).tolist())


def _bearings(radians: Floats) -> list[float]:
    return [each % 360 for each in _rounded(np.degrees(radians) % 360, 1)]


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
