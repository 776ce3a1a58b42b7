"""How long one boat takes along straight lines, in a wind that changes as she goes."""

import numpy as np

from ratingcore.model.forecast import Floats
from ratingcore.routing import plane
from ratingcore.routing.plane import Points
from ratingcore.routing.polar import Polar
from ratingcore.routing.wind import Wind

# A search may look this much past the forecast's end, since its rough routes are slow.
_OVERRUN = 1.05
# In a long calm the steps grow, to this share of the time since the start.
_GROWTH = 0.01
# The last step along a line may be this much longer than was foreseen.
_LEEWAY = 1.2
_INSTANT = 1e-9
# In steps: times that change by less than this are settled.
_SETTLED = 1e-4


class Boat:
    """One boat in one forecast."""

    def __init__(self, polar: Polar, wind: Wind) -> None:
        self.polar, self.wind = polar, wind
        self._horizon = _OVERRUN * wind.hours[-1]
        gaps = np.pad(np.diff(wind.hours), 1, constant_values=np.inf)
        self._nearest_gaps = np.minimum(gaps[:-1], gaps[1:])

    def pace(self, points: Points, courses: Floats, hours: Floats) -> Floats:
        """Units of the chart in an hour."""
        speeds, directions = self.wind.at(points, hours)
        pace: Floats = self.polar.speed(speeds, courses - directions) * plane.stretch(points)
        return pace

    def arrivals(self, starts: Points, ends: Points, hours: Floats, step: float) -> Floats:
        """When she ends each line, if she begins it then. It is infinite outside the forecast.

        This is the midpoint method. No step is longer than `step` hours, or passes times of the
        forecast that are closer together than that, where the wind may change suddenly.
        """
        found = np.full(len(starts), np.inf)
        lines = np.arange(len(starts))
        courses, left = np.angle(ends - starts), np.abs(ends - starts)
        units = (ends - starts) / np.maximum(left, _INSTANT)
        stops = np.append(self.wind.hours[self._nearest_gaps < step], np.inf)
        while len(lines):
            next_stop = stops[stops.searchsorted(hours + _INSTANT)]
            room = np.minimum(next_stop - hours, np.maximum(step, _GROWTH * hours))
            first = self.pace(starts, courses, hours)
            span = np.fmin(left / first, room)
            pace = self.pace(starts + units * (first * span / 2), courses, hours + span / 2)
            needed = left / pace
            done = needed <= np.minimum(room, _LEEWAY * span)
            found[lines[done]] = (hours + needed)[done]
            rest = np.flatnonzero(~done & (pace > 0) & (hours + span < self._horizon))
            if not len(rest):
                break
            made = (pace * span)[rest]
            lines, courses, units = lines[rest], courses[rest], units[rest]
            starts, left, hours = (
                starts[rest] + units * made,
                left[rest] - made,
                (hours + span)[rest],
            )
        return found

    def follow(self, path: Points, guess: Floats, step: float) -> Floats:
        """When she is at each point of a path. `guess` begins with her true start.

        All its lines are timed at once, again and again. Each round settles at least one more.
        """
        hours = guess.copy()
        first = 0
        while first < len(path) - 1 and np.isfinite(hours[first]):
            begun = np.minimum(hours[first:-1], self._horizon)
            spans = self.arrivals(path[first:-1], path[first + 1 :], begun, step) - begun
            anew = hours[first] + np.cumsum(spans)
            is_settled = np.isclose(anew, hours[first + 1 :], rtol=0, atol=_SETTLED * step)
            hours[first + 1 :] = anew
            if is_settled.all():
                break
            first += 1 + int(is_settled.argmin())
        return hours
