"""The quickest route across open water in a wind that is the same everywhere.

She then has one direction throughout, and always steers for the most progress along it. So that
direction is all that has to be found, and sudden shifts are met to the second.
"""

import numpy as np

from ratingcore.model.forecast import Floats
from ratingcore.routing import plane
from ratingcore.routing.plane import Points
from ratingcore.routing.sailing import Boat
from ratingcore.routing.search import Way

_STEPS = 48
_MOST_TURN = np.radians(2)
_MOST_STEPS = 5000
_HALVINGS = 24
_ANGLES = np.radians(np.arange(-180, 180, 0.5))


def direct_way(boat: Boat, start: complex, end: complex, hours: float, fineness: int) -> Way | None:
    """None if she cannot finish within the forecast."""
    line = np.array([start]), np.array([end]), np.array([hours])
    miles = plane.miles(start, end)
    straight = boat.arrivals(*line, step=miles / _STEPS)[0]
    latest = min(hours + 1.01 * (straight - hours), boat.wind.hours[-1])
    if latest <= hours:
        return None
    times = _times(boat, hours, latest, fineness)
    middles = (times[:-1] + times[1:]) / 2
    speeds, directions = boat.wind.at(np.full(len(middles), start), middles)
    paces = boat.polar.speed(speeds.repeat(len(_ANGLES)), np.tile(_ANGLES, len(speeds)))
    moves = paces.reshape(len(speeds), -1) * np.exp(1j * (_ANGLES + directions[:, None]))
    moves *= np.diff(times)[:, None]
    # The miles to the east depend on the latitudes that she sails in, so they are found twice.
    goal = (end - start) / abs(end - start) * miles
    for _ in range(2):
        if (found := _aim(moves, goal)) is None:
            return None
        path, steps = found
        lats = plane.latitude(start) + path.real / 60
        eastings = np.diff(path.imag) / np.cos(np.radians(lats[:-1] + lats[1:]) / 2)
        points = plane.point(lats, (start.imag + np.append(0, np.cumsum(eastings))) / 60)
        goal += (end - points[-1]) / plane.stretch(end)
    points += (end - points[-1]) * steps / steps[-1]
    points[[0, -1]] = start, end
    return Way(points, plane.along(times, steps), np.array([0, len(points) - 1]))


def _times(boat: Boat, first: float, last: float, fineness: int) -> Floats:
    """The ends of steps that are short, and in none of which the wind turns much."""
    rows = boat.wind.hours
    times = np.union1d(np.linspace(first, last, _STEPS + 1), rows[(rows > first) & (rows < last)])
    quarters = [times[:-1] + np.diff(times) * share for share in (0.25, 0.75)]
    early, late = (boat.wind.at(np.zeros(len(each), complex), each)[1] for each in quarters)
    pieces = np.ceil(2 * np.abs(late - early) / _MOST_TURN)
    pieces = np.minimum(pieces, np.minimum(np.diff(times) * 360, _MOST_STEPS / len(pieces)))
    found: Floats = plane.along(times, plane.divisions(pieces.clip(1).astype(np.intp) * fineness))
    return found


def _aim(moves: Points, goal: complex) -> tuple[Points, Floats] | None:
    """Her path in miles from the start, and the steps that she has taken at each point of it.

    `moves` has her miles in each step on each heading. Bisection finds two directions that take her
    just either side of the goal, and she sails a mean of the two.
    """
    steps = np.arange(len(moves))
    parts = np.stack([moves.real, moves.imag])
    bounds = np.angle(goal) + np.radians([-89.9, 89.9])

    def sail(direction: float) -> tuple[Points, float, float]:
        progress = parts[0] * np.cos(direction) + parts[1] * np.sin(direction)
        path = np.append(0, np.cumsum(moves[steps, progress.argmax(axis=1)]))
        ahead = (path - goal) * np.exp(-1j * direction)
        taken = np.interp(0, ahead.real, np.arange(len(path)), right=np.inf)
        return path, float(taken), plane.along(ahead.imag, taken)

    for _ in range(_HALVINGS):
        _, taken, to_starboard = sail(bounds.mean())
        if np.isinf(taken):
            return None
        bounds[int(to_starboard > 0)] = bounds.mean()
    (left, taken, to_port), (right, _, to_starboard) = sail(bounds[0]), sail(bounds[1])
    share = np.clip(-to_port / max(to_starboard - to_port, 1e-12), 0, 1)
    kept = np.append(np.arange(np.ceil(taken - 1e-6)), taken)
    return plane.along(left + share * (right - left), kept), kept
