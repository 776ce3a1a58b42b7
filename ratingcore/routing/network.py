"""The lines by water that a search chooses among. They depend on no boat and on no wind."""

from collections.abc import Sequence
from typing import NamedTuple

import attrs
import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from ratingcore.model.forecast import Floats
from ratingcore.routing import plane
from ratingcore.routing.channels import off_headlands, ways_between
from ratingcore.routing.legs import BERTH, Leg
from ratingcore.routing.plane import Flags, Indices, Points

# The first search takes in routes up to this many times as long as the shortest.
DETOUR = 1.8
# In spacings. On a net of triangles it gives 36 courses, at most 14 degrees apart.
_REACH = 3.61
# In spacings: of the corners of the coast in a square so wide, four are taken.
_HEADLANDS = 0.3
# A line is left out if it turns this squarely towards the start and away from the finish.
_BACKWARDS = 0.3


@attrs.frozen(kw_only=True, eq=False)
class Network:
    """The legs from one mark without a side to the next. She sails from point 0 to the last one.

    Each leg has points of its own. A gate's points belong to the leg that begins there. Lines run
    from `tails` to `heads`, in the order of their tails. `to_go` is each point's shortest way to
    the finish, and `shortest` is that of each leg, in units of the chart.
    """

    legs: Sequence[Leg]
    spacings: Floats
    points: Points
    leg_of: Indices
    tails: Indices
    heads: Indices
    to_go: Floats
    shortest: Floats


class Waters(NamedTuple):
    """Where a leg's points lie: in an ellipse about two marks, `spacing` apart.

    `span` is the length that the way between those marks is thought to have by water.
    """

    first: complex
    last: complex
    span: float
    spacing: float

    def hold(self, points: Points) -> Flags:
        return np.asarray(abs(points - self.first) + abs(points - self.last) <= DETOUR * self.span)


def network_of(legs: Sequence[Leg], waters: Sequence[Waters]) -> Network:
    """`shortest` is infinite from the first leg that no line gets her to the end of."""
    gates = [np.array([legs[0].start.point]), *map(_on_gate, legs, waters)]
    own_points, lines, first = [], [], 0
    for at, leg in enumerate(legs):
        points, pairs = _net(leg, gates[at], gates[at + 1], waters[at])
        own_points.append(points[: len(points) - len(gates[at + 1])])
        # From a gate's point she goes on only into the next leg.
        lines.append(first + pairs[:, pairs[0] < len(own_points[-1])])
        first += len(own_points[-1])
    own_points.append(gates[-1])
    points = np.concatenate(own_points)
    leg_of = np.repeat(np.arange(len(own_points)), list(map(len, own_points)))
    tails, heads = np.hstack(lines)
    lengths = np.abs(points[heads] - points[tails])
    graph = csr_array((lengths, (tails, heads)), shape=(len(points),) * 2)
    gone, to_go = dijkstra(graph, indices=[0])[0], dijkstra(graph.T, indices=[len(points) - 1])[0]
    shortest = _shortest_legs(gone, to_go, leg_of, list(map(len, gates)))
    useful = np.zeros(len(tails), bool)
    if np.isfinite(to_go[0]):
        spans = [each.span for each in waters]
        within = gone + to_go <= to_go[0] + (DETOUR - 1) * np.append(spans, 1)[leg_of]
        useful = within[tails] & within[heads]
        back, away = (each[heads[useful]] - each[tails[useful]] for each in (gone, to_go))
        useful[useful] = np.minimum(-back, away) < _BACKWARDS * lengths[useful]
    return Network(
        legs=legs,
        spacings=np.array([each.spacing for each in waters]),
        points=points,
        leg_of=leg_of,
        tails=tails[useful],
        heads=heads[useful],
        to_go=to_go,
        shortest=shortest,
    )


def _shortest_legs(gone: Floats, to_go: Floats, leg_of: Indices, gates: list[int]) -> Floats:
    lengths = np.full(len(gates) - 1, np.inf)
    whole_way = gone + to_go if np.isfinite(to_go[0]) else gone
    so_far = 0.0
    for leg, count in enumerate(gates[1:]):
        on_gate = np.flatnonzero(leg_of == leg + 1)[:count]
        if not np.isfinite(gone[on_gate]).any():
            break
        reached = gone[on_gate[whole_way[on_gate].argmin()]]
        lengths[leg], so_far = reached - so_far, reached
    return lengths


def _on_gate(leg: Leg, waters: Waters) -> Points:
    gate = leg.end
    if not gate.mark.side:
        return np.array([gate.point])
    furthest = abs(gate.point - waters.first) + DETOUR * waters.span
    offsets = np.arange(0, furthest, waters.spacing / 2)
    if leg.coast:
        # The line may cross a channel that is narrower than the spacing.
        close = np.arange(0, furthest, 60 * leg.coast.degrees / 4)
        is_wet = np.pad(~leg.coast.touches(gate.points(close)), 1)
        begins, ends = np.flatnonzero(is_wet[1:] != is_wet[:-1]).reshape(-1, 2).T
        offsets = np.union1d(offsets, close[(begins + np.minimum(ends - 1, begins + 4)) // 2])
    points = gate.points(offsets)
    return _afloat(leg, points[waters.hold(points)])


def _afloat(leg: Leg, points: Points) -> Points:
    if leg.coast is None:
        return points
    return points[~leg.coast.touches(points)]


def _net(leg: Leg, starts: Points, ends: Points, waters: Waters) -> tuple[Points, Indices]:
    """One leg's points, which begin with `starts` and end with `ends`; and its lines, both ways."""
    inner = np.concatenate([_triangles(waters), *map(_off_corners, leg.areas)])
    if leg.coast:
        inner = np.append(inner, off_headlands(leg.coast, _HEADLANDS * waters.spacing))
    inner, spacing = _afloat(leg, inner[waters.hold(inner)]), waters.spacing
    on_gates = np.concatenate([starts, ends])
    ways = []
    if leg.coast:
        ways = ways_between(leg.coast, np.concatenate([inner, on_gates]), spacing)
    inner = np.setdiff1d(np.concatenate([inner, *ways]), on_gates)
    points = np.concatenate([starts, inner, ends])
    index = {place: at for at, place in enumerate(points.tolist())}
    of_ways = [(index[way[at]], index[way[at + 1]]) for way in ways for at in range(len(way) - 1)]
    tree = KDTree(np.column_stack([points.real, points.imag]))
    near = tree.query_pairs(_REACH * spacing, output_type="ndarray")
    pairs = np.sort(np.vstack([near, np.array(of_ways, np.intp).reshape(-1, 2)]), axis=1)
    tails, heads = np.divmod(np.unique(pairs @ [len(points), 1]), len(points))
    is_open = (points[tails] != points[heads]) & ~leg.blocks(points[tails], points[heads])
    tails, heads = (
        np.append(tails[is_open], heads[is_open]),
        np.append(heads[is_open], tails[is_open]),
    )
    order = np.argsort(tails, kind="stable")
    return points, np.array([tails[order], heads[order]])


def _triangles(waters: Waters) -> Points:
    """A net of triangles with one side along the leg, but with no point on a mark."""
    count = int(1.5 * DETOUR * waters.span / waters.spacing)
    first, second = np.mgrid[-count : count + 1, -count : count + 1].reshape(2, -1)
    step = waters.spacing * np.exp(1j * np.angle(waters.last - waters.first))
    points: Points = waters.first + step * (first + second * np.exp(1j * np.pi / 3))
    from_marks = np.minimum(np.abs(points - waters.first), np.abs(points - waters.last))
    return points[from_marks > waters.spacing / 4]


def _off_corners(corners: Points) -> Points:
    """A point just outside each corner that juts out. The others are inside, and never reached."""
    before, after = corners - np.roll(corners, 1), corners - np.roll(corners, -1)
    outward = np.exp(1j * np.angle(before / np.abs(before) + after / np.abs(after)))
    found: Points = corners + 4 * BERTH * plane.stretch(corners) * outward
    return found
