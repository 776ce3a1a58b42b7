"""A course's legs on the chart: where each may end, and what she may not cross on it."""

from collections.abc import Sequence
from typing import NamedTuple

import attrs
import numpy as np

from ratingcore.model.errors import InputError
from ratingcore.model.forecast import Floats
from ratingcore.model.passage import Mark, Passage
from ratingcore.routing import plane
from ratingcore.routing.coast import Coast
from ratingcore.routing.plane import Flags, Points

# Her least distance from a mark that she leaves to one side, and from the corner of an area.
BERTH = 5 * plane.METRE
_HAIR = 1e-6
_ENDLESS = 20_000
# If her bearing from a mark would change by less than this, the course does not say enough.
_PLAINLY_PASSED = np.radians(120)


class Gate(NamedTuple):
    """Where a leg ends. That is the mark itself, unless the mark has a side.

    Then it is a line that runs `outward` from the mark, and which she crosses going `onward`.
    `turn` is the angle through which her bearing from the mark changes between its neighbours.
    """

    mark: Mark
    point: complex
    outward: complex = 0
    onward: complex = 0
    turn: float = 2 * np.pi

    @property
    def is_passed(self) -> bool:
        """Whether the straight way between its neighbours crosses its line."""
        return self.turn < np.pi

    @property
    def is_circled(self) -> bool:
        """Whether she goes right round a mark that lies beside her way."""
        return bool(self.turn >= 2 * np.pi + _PLAINLY_PASSED)

    def fence(self, shift: float) -> tuple[complex, complex]:
        near = self.point + shift * self.onward
        return near, near + _ENDLESS * self.outward

    def points(self, offsets: Floats) -> Points:
        """Its points at these distances from the mark."""
        least = BERTH * plane.stretch(self.point)
        return np.asarray(self.point + self.outward * np.maximum(offsets, least))


@attrs.frozen(kw_only=True, eq=False)
class Leg:
    """`areas` are the corners of each area to keep out of."""

    start: Gate
    end: Gate
    coast: Coast | None
    areas: Sequence[Points]

    def blocks(self, starts: Points, ends: Points) -> Flags:
        """Whether each line meets land, enters an area, or passes a mark on the wrong side."""
        blocked = np.zeros(len(starts), bool)
        # She may reach her gate only from behind it, and may not go back through the last one.
        for gate, shift in ((self.start, -_HAIR), (self.end, _HAIR)):
            if gate.mark.side:
                blocked |= plane.crosses(starts, ends, *gate.fence(shift))
        for corners in self.areas:
            near = np.flatnonzero(~blocked & _may_meet(starts, ends, corners))
            for first, last in zip(corners, np.roll(corners, -1), strict=True):
                beyond = BERTH * (last - first) / abs(last - first)
                blocked[near] |= plane.crosses(
                    starts[near], ends[near], first - beyond, last + beyond
                )
        if self.coast:
            blocked[~blocked] = self.coast.blocks(starts[~blocked], ends[~blocked])
        return blocked


def _may_meet(starts: Points, ends: Points, corners: Points) -> Flags:
    centre = corners.mean()
    reach = np.abs(corners - centre).max() + BERTH + np.abs(ends - starts) / 2
    found: Flags = np.abs((starts + ends) / 2 - centre) <= reach
    return found


def is_inside(place: complex, corners: Points) -> bool:
    """By how often the corners wind round it."""
    turns = np.angle((np.roll(corners, -1) - place) * np.conj(corners - place))
    return bool(abs(turns.sum()) > np.pi)


def points_of_marks(passage: Passage) -> Points:
    """Each leg goes the short way round the world."""
    lons = np.unwrap([mark.lon for mark in passage.marks], period=360)
    found: Points = plane.point([mark.lat for mark in passage.marks], lons)
    return found


def corners_of_areas(passage: Passage) -> list[Points]:
    middle = plane.longitude(points_of_marks(passage)).mean()
    areas = []
    for area in passage.keep_out:
        lons = np.unwrap([middle, *(corner.lon for corner in area.corners)], period=360)[1:]
        corners = plane.point([corner.lat for corner in area.corners], lons)
        areas.append(corners[corners != np.roll(corners, 1)])
    return areas


def gates_of(passage: Passage, points: Points) -> list[Gate]:
    """A mark's line is half way through the turn that she makes about the mark (RRS 28.1)."""
    gates = []
    for at, (mark, place) in enumerate(zip(passage.marks, points, strict=True)):
        if not mark.side:
            gates.append(Gate(mark, place))
            continue
        clockwise = 1 if mark.side == "starboard" else -1
        back, ahead = np.angle(points[[at - 1, at + 1]] - place)
        # Out and back is a whole turn, and not none.
        turn = (clockwise * (ahead - back) - _HAIR) % (2 * np.pi)
        if turn < _PLAINLY_PASSED and mark.rounding is None:
            raise InputError(
                f"{passage.place(at)}: she leaves {mark.label} to {mark.side} without going near "
                "it; check the side, or add rounding = true if she must go round it, or "
                "rounding = false if she need not"
            )
        if turn < np.pi and mark.rounding:
            turn += 2 * np.pi
        outward = np.exp(1j * (back + clockwise * turn / 2))
        gates.append(Gate(mark, place, outward, outward * clockwise * 1j, turn))
    return gates
