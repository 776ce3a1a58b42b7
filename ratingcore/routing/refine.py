"""Makes a rough route quicker, by searching ever finer lanes on either side of it."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ratingcore.model.forecast import Floats
from ratingcore.routing import plane
from ratingcore.routing.legs import Leg
from ratingcore.routing.plane import Indices, Points
from ratingcore.routing.sailing import Boat
from ratingcore.routing.search import Way

_LANES = np.arange(-12, 13)
_MIDDLE = len(_LANES) // 2
# The lanes from which each lane may be reached: its neighbours, or any of them at a mark's line.
_NEAR = (np.arange(len(_LANES))[:, None] + [0, -1, 1, -2, 2, -3, 3]).clip(0, len(_LANES) - 1)
_ANY = np.tile(np.arange(len(_LANES)), (len(_LANES), 1))
_SHARP_BEND = np.radians(8)
_FEWEST_LINES_ON_A_LEG = 4
# Among equal routes, such as all those on a beat in a steady wind, she takes the shortest.
_HOURS_FOR_A_MILE = 1e-6
_SAME_TIME_HOURS = 3 / 3600
_AGREEMENT = 0.002
_NUDGE = np.radians(2)
_DELAY, _LEAST_CARRIED = 0.02, 0.001


def split(way: Way, longest: float, at_bends: float = np.inf) -> Way:
    """With no line longer than `longest`. Those at a sharp bend are halved, down to `at_bends`.

    A bend belongs at a headland or a wind shift, and she can bend only at a point.
    """
    lines = np.diff(way.points)
    lengths = np.abs(lines)
    of_legs = np.repeat(np.add.reduceat(lengths, way.turns[:-1]), np.diff(way.turns))
    pieces = np.ceil(lengths / np.minimum(longest, of_legs / _FEWEST_LINES_ON_A_LEG) - 0.3)
    bends = np.pad(np.abs(np.angle(lines[1:] * np.conj(lines[:-1]))) > _SHARP_BEND, 1)
    bends[way.turns] = False
    is_halved = (bends[:-1] | bends[1:]) & (lengths > at_bends)
    return divided(way, np.maximum(pieces, 1 + is_halved).astype(np.intp))


def split_where_the_wind_varies(boat: Boat, way: Way, shortest: float, step: float) -> Way:
    """Each line whose two halves do not take the time of the whole is halved, down to `shortest`.

    A search would otherwise seek out the places where its own steps flatter her.
    """
    starts, ends, begun = way.points[:-1], way.points[1:], way.hours[:-1]
    middles = (starts + ends) / 2
    whole = boat.arrivals(starts, ends, begun, step)
    half_way = np.minimum(boat.arrivals(starts, middles, begun, step), way.hours[-1])
    in_halves = boat.arrivals(middles, ends, half_way, step)
    agree = np.isclose(in_halves - begun, whole - begun, rtol=_AGREEMENT, atol=0)
    return divided(way, np.where(agree | (np.abs(ends - starts) <= shortest), 1, 2))


def with_points_at(way: Way, hours: Floats) -> Way:
    """With a point for each of these times, unless it has one within a few seconds of it."""
    whole = np.arange(len(way.hours))
    places = np.interp(hours, way.hours, whole)
    is_new = np.abs(hours - way.hours[places.round().astype(np.intp)]) > _SAME_TIME_HOURS
    places = np.union1d(whole, places[is_new])
    points, times = plane.along(way.points, places), plane.along(way.hours, places)
    return Way(points, times, places.searchsorted(way.turns))


def divided(way: Way, pieces: Indices) -> Way:
    places = plane.divisions(pieces)
    turns = np.concatenate([[0], np.cumsum(pieces)])[way.turns]
    return Way(plane.along(way.points, places), plane.along(way.hours, places), turns)


def improve(boat: Boat, legs: Sequence[Leg], way: Way, width: float, step: float) -> Way:
    """A quicker path through lanes that are `width` apart, with the way as the middle one.

    Every line is timed as if she began it at the way's own time, so that all are timed at once.
    The best path by those times is then sailed, and is taken only if it is quicker.
    """
    rungs = _rungs(boat, legs, way, width)
    sources = [_NEAR] * (len(rungs) - 1)
    for turn in way.turns[1:-1]:
        sources[turn - 1] = sources[turn] = _ANY
    # An hour's delay at one point is this many hours at the next: none, if a calm stops her anyway.
    delay = _DELAY * step
    delayed = boat.arrivals(way.points[:-1], way.points[1:], way.hours[:-1] + delay, step)
    carried = np.nan_to_num((delayed - way.hours[1:]) / delay, posinf=1).clip(_LEAST_CARRIED)
    lanes = np.arange(len(_LANES))
    behind, chosen = [np.zeros(len(lanes))], []
    for at, losses in enumerate(_losses(boat, legs, way, rungs, sources, step)):
        totals = losses + carried[at] * behind[-1][sources[at]]
        best = totals.argmin(axis=1)
        behind.append(totals[lanes, best])
        chosen.append(sources[at][lanes, best])
    path = [int(behind[-1].argmin())]
    for before in reversed(chosen):
        path.append(before[path[-1]])
    taken = np.arange(len(rungs)), path[::-1]
    guess = way.hours + np.nan_to_num(np.array(behind)[taken], posinf=0)
    better = Way(rungs[taken], boat.follow(rungs[taken], guess, step), way.turns)
    if np.isfinite(behind[-1].min()) and better.hours[-1] < way.hours[-1]:
        return better
    return way


def _losses(
    boat: Boat,
    legs: Sequence[Leg],
    way: Way,
    rungs: Points,
    sources: Sequence[Indices],
    step: float,
) -> list[Floats]:
    """For each step, the hours that each line loses against the way's own, by lane and source."""
    sizes = [each.size for each in sources]
    edges = np.append(0, np.cumsum(sizes))
    steps = np.repeat(np.arange(len(sources)), sizes)
    lanes_from = np.concatenate(sources, axis=None)
    lanes_to = (np.arange(edges[-1]) - edges[steps]) // (np.array(sizes) // len(_LANES))[steps]
    starts, ends = rungs[steps, lanes_from], rungs[steps + 1, lanes_to]
    # The way itself is clear, even where a new point of it is very near the land.
    is_open = (lanes_from == _MIDDLE) & (lanes_to == _MIDDLE)
    for leg, (first, last) in zip(legs, pairwise(edges[way.turns]), strict=True):
        is_open[first:last] |= ~leg.blocks(starts[first:last], ends[first:last])
    arrivals = np.full(len(starts), np.inf)
    begun = way.hours[steps[is_open]]
    arrivals[is_open] = boat.arrivals(starts[is_open], ends[is_open], begun, step)
    longer = np.abs(ends - starts) - np.abs(np.diff(way.points))[steps]
    losses = arrivals - way.hours[steps + 1] + _HOURS_FOR_A_MILE * longer
    return [each.reshape(len(_LANES), -1) for each in np.split(losses, edges[1:-1])]


def _rungs(boat: Boat, legs: Sequence[Leg], way: Way, width: float) -> Points:
    """Each point's lanes. They lie along her isochrone, so she reaches all at about one time.

    A point that is at a wind shift then stays at it.
    """
    ahead = _across_isochrones(boat, way)
    lengths = np.abs(np.diff(way.points))
    gone = np.concatenate([[0], np.cumsum(lengths)])
    rungs = np.repeat(way.points[:, None], len(_LANES), axis=1)
    for leg, (first, last) in zip(legs, pairwise(way.turns), strict=True):
        own, inner = slice(first, last), slice(first + 1, last)
        apart = gone[inner, None] - (gone[own] + lengths[own] / 2)
        blur = max(lengths[own].max(), width * _MIDDLE)
        mean = (np.exp(-((apart / blur) ** 2)) * lengths[own] * ahead[own]).sum(axis=1)
        rungs[inner] += 1j * np.exp(1j * np.angle(mean))[:, None] * width * _LANES
        if leg.end.mark.side:
            rungs[last] = leg.end.points(abs(way.points[last] - leg.end.point) + width * _LANES)
    return rungs


def _across_isochrones(boat: Boat, way: Way) -> Points:
    """For each line, the direction in which her course makes the most progress."""
    middles, hours = (way.points[:-1] + way.points[1:]) / 2, (way.hours[:-1] + way.hours[1:]) / 2
    courses: Floats = np.angle(np.diff(way.points))
    left, right = (boat.pace(middles, courses + turn, hours) for turn in (-_NUDGE, _NUDGE))
    slopes = np.nan_to_num(np.log(right / left)) / (2 * _NUDGE)
    found: Points = np.exp(1j * (courses - np.arctan(slopes)))
    return found
