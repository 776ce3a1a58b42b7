"""What the router is held to, worked out with none of its code."""

from functools import cache
from itertools import pairwise

import numpy as np

ANGLES = np.arange(0, 180.25, 0.5)
HEADINGS = np.arange(-180, 180, 0.5)


def leg_speeds(table, wind):
    """Knots at each of ANGLES in one of the certificate's winds: ORC 402.5."""
    cell = {row: table.time_allowance(row, wind) for row in table.grid.rows}
    beat, gybe = cell["beat-angle"], cell["gybe-angle"]

    def made_good(angle):
        return 3600 / cell["beat" if angle < 90 else "run"] / abs(np.cos(np.radians(angle)))

    nodes = [(angle, made_good(angle)) for angle in (beat - 2, beat)]
    nodes += [(angle, 3600 / cell[str(angle)]) for angle in table.angles if beat < angle < gybe]
    nodes += [(angle, made_good(angle)) for angle in (gybe, gybe + 2)]
    speeds = np.array([made_good(angle) for angle in ANGLES])
    for at in range(2, len(nodes) - 1):
        between = (nodes[at - 1][0] < ANGLES) & (nodes[at][0] >= ANGLES)
        cubic = np.polynomial.Polynomial.fit(*zip(*nodes[at - 2 : at + 2], strict=True), 3)
        speeds[between] = cubic(ANGLES[between])
    return speeds


@cache
def polar_of(table):
    """From a wind speed to knots at each of ANGLES, by the spline of ORC 402.8."""
    speeds = [leg_speeds(table, wind) for wind in table.wind_speeds]
    knots = np.array([0, *table.wind_speeds, 10_000])
    values = np.array([np.zeros(len(ANGLES)), *speeds, speeds[-1]])
    widths, size = np.diff(knots), len(knots)
    left, right = np.zeros((size, size)), np.zeros(values.shape)
    left[0, :2] = left[-1, -2:] = 1, -1
    for at, (before, after) in enumerate(pairwise(widths), 1):
        left[at, at - 1 : at + 2] = before, 2 * (before + after), after
    right[1:-1] = 6 * np.diff(np.diff(values, axis=0) / widths[:, None], axis=0)
    bends = np.linalg.solve(left, right)

    def in_wind(wind):
        wind = min(wind, table.wind_speeds[-1])
        at = max(np.searchsorted(knots, wind), 1)
        b = (wind - knots[at - 1]) / widths[at - 1]
        a = 1 - b
        curve = ((a**3 - a) * bends[at - 1] + (b**3 - b) * bends[at]) * widths[at - 1] ** 2 / 6
        return np.maximum(a * values[at - 1] + b * values[at] + curve, 0)

    return in_wind


def progress(table, wind, directions):
    """Her greatest speed along each direction, in degrees off the wind."""
    speeds = np.interp(np.abs(HEADINGS), ANGLES, polar_of(table)(wind))
    return (speeds * np.cos(np.radians(HEADINGS - directions[:, None]))).max(axis=1)


def least_seconds(table, bearing, miles, spells):
    """In a wind that is the same everywhere. `spells` gives its seconds, knots and direction.

    She finishes when her greatest progress along every direction covers the leg's extent along it.
    """
    spells, hardest = list(spells), 0
    # The hardest direction may be a sharp peak, so it is found in three ever finer passes.
    for step in (2, 0.05, 0.002):
        offsets = (hardest + step * np.arange(-44, 45)).clip(-89.9, 89.9)
        seconds = _seconds_to_cover(
            table, bearing + offsets, miles * np.cos(np.radians(offsets)), spells
        )
        hardest = offsets[seconds.argmax()]
    return seconds.max()


def _seconds_to_cover(table, directions, left, spells):
    seconds = np.zeros(len(left))
    for length, wind, direction in spells:
        speeds = progress(table, wind, directions - direction) / 3600
        seconds += np.clip(left / speeds, 0, length)
        left = left - speeds * length
        if (left <= 0).all():
            return seconds
    raise AssertionError("the wind ends before she finishes")


def rhumb_line(first, second):
    """Its bearing and miles, on a sphere of 60 miles to the degree."""
    north = 60 * (second[0] - first[0])
    east = 60 * ((second[1] - first[1] + 180) % 360 - 180)
    east *= np.cos(np.radians(first[0] + second[0]) / 2)
    return np.degrees(np.arctan2(east, north)), np.hypot(north, east)


def sailed_seconds(table, track, wind, step=300):
    """Her time along a track. `wind(lat, lon, seconds)` gives knots and direction."""
    seconds = 0
    for first, second in pairwise(track):
        ends = np.array([[first.lat, first.lon], [second.lat, second.lon]])
        bearing, miles = rhumb_line(*ends)
        pieces = int((second.seconds - first.seconds) / step) + 1
        span = (second.seconds - first.seconds) / pieces
        for piece in range(pieces):
            place = ends[0] + (ends[1] - ends[0]) * (piece + 0.5) / pieces
            spell = (np.inf, *wind(*place, seconds + span / 2))
            span = least_seconds(table, bearing, miles / pieces, [spell])
            seconds += span
    return seconds
