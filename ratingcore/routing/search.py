"""The first, rough routes: a search of all the water, which settles which way to go."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from ratingcore.model.forecast import Floats
from ratingcore.routing import plane
from ratingcore.routing.network import Network
from ratingcore.routing.plane import Flags, Indices, Points
from ratingcore.routing.sailing import Boat

# The network's few courses can cost a route about 1%, so a rival this far behind may yet win.
_RIVAL_MARGIN = 0.02
_MOST_ROUTES = 4
# In spacings: routes are rivals if they are this far apart, or have land between them.
_APART, _ALONGSIDE = 2.5, 0.1
_USUAL_KNOTS = 5


class Way(NamedTuple):
    """A path and her time at each point. `turns` are the points at which the legs begin and end."""

    points: Points
    hours: Floats
    turns: Indices


class Search:
    """The earliest time at each point of a network, by Dijkstra's method, many points at a time.

    That is exact for the network, since a boat that reaches a point later never gets on sooner.
    """

    def __init__(self, boat: Boat, network: Network, start: float) -> None:
        self._network = network
        points, tails, heads = network.points, network.tails, network.heads
        self.hours = np.full(len(points), np.inf)
        self.hours[0] = start
        self._before = np.full(len(points), -1)
        self._arrivals = np.full(len(tails), np.inf)
        spacing = network.spacings.min() / plane.stretch(points[0]) / _USUAL_KNOTS
        waiting = np.isfinite(self.hours)
        while waiting.any():
            earliest = self.hours[waiting].min()
            if earliest > self.hours[-1]:
                break
            batch = waiting & (self.hours <= earliest + max(spacing, (earliest - start) / 30))
            waiting &= ~batch
            lines = np.flatnonzero(batch[tails])
            # A point that she has already reached by then has nothing to gain.
            lines = lines[self.hours[heads[lines]] > self.hours[tails[lines]]]
            tail, head = tails[lines], heads[lines]
            arrivals = boat.arrivals(points[tail], points[head], self.hours[tail], 4 * spacing)
            self._arrivals[lines] = arrivals
            were = self.hours[head]
            np.minimum.at(self.hours, head, arrivals)
            better = (arrivals < were) & (arrivals == self.hours[head])
            self._before[head[better]] = tail[better]
            waiting[head[better]] = True

    def ways(self) -> list[Way]:
        """The quickest way, and then any quite different ones that are nearly as quick."""
        network, hours = self._network, self.hours
        if np.isinf(hours[-1]):
            return []
        # What a line loses against the best way to its head, summed from each point to the finish.
        sailed = np.flatnonzero(np.isfinite(self._arrivals))
        tails, heads = network.tails[sailed], network.heads[sailed]
        losses = np.maximum(self._arrivals[sailed] - hours[heads], 0) + 1e-12
        graph = csr_array((losses, (heads, tails)), shape=(len(hours),) * 2)
        (behind,), (after,) = dijkstra(graph, indices=[len(hours) - 1], return_predecessors=True)
        rivals = np.flatnonzero(behind <= _RIVAL_MARGIN * (hours[-1] - hours[0]))
        rivals = rivals[np.argsort(behind[rivals], kind="stable")]
        ways = [self._through(len(hours) - 1, after)]
        while len(ways) < _MOST_ROUTES:
            places, legs = network.points[rivals], network.leg_of[rivals]
            rivals = rivals[are_apart(network, places, legs, ways[-1], _APART)]
            if not len(rivals):
                break
            ways.append(self._through(rivals[0], after))
        return ways

    def _through(self, point: int, after: NDArray[np.int32]) -> Way:
        chain = [point]
        while chain[0]:
            chain.insert(0, self._before[chain[0]])
        while chain[-1] != len(self.hours) - 1:
            chain.append(after[chain[-1]])
        legs = self._network.leg_of[chain]
        return Way(
            self._network.points[chain], self.hours[chain], np.unique(legs, return_index=True)[1]
        )


def are_apart(network: Network, points: Points, legs: Indices, way: Way, spacings: float) -> Flags:
    """Whether each point is so far from the way on its leg, or has land between them."""
    apart = np.zeros(len(points), bool)
    for at, leg in enumerate(network.legs):
        own, path = points[legs == at], way.points[way.turns[at] : way.turns[at + 1] + 1]
        lines = np.diff(path)
        shares = ((own[:, None] - path[:-1]) * lines.conj()).real / np.maximum(
            abs(lines) ** 2, 1e-12
        )
        feet = path[:-1] + shares.clip(0, 1) * lines
        nearest = feet[np.arange(len(own)), np.abs(feet - own[:, None]).argmin(axis=1)]
        distances = np.abs(nearest - own) / network.spacings[at]
        apart[legs == at] = (distances > spacings) | (
            (distances > _ALONGSIDE) & leg.blocks(own, nearest)
        )
    return apart
