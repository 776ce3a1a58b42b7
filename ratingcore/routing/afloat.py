"""Puts on the water the marks that the coast's cells have just ashore."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from ratingcore.model.errors import InputError
from ratingcore.model.notices import warning
from ratingcore.model.passage import Passage
from ratingcore.routing import plane
from ratingcore.routing.coast import Coast
from ratingcore.routing.legs import Gate

# A cell is land if any of it is, so the cells close harbours and narrow sounds. A start or a
# finish may lie well up one of those.
_MILES_ASHORE_AT_AN_END, _MILES_ASHORE = 1.5, 0.5
_FACING = 0.2
_AT_THE_SHORE_MILES, _ACROSS_A_ROCK_MILES = 0.3, 1.0


class _Berth(NamedTuple):
    miles: float
    point: complex


def afloat(
    passage: Passage, gates: Sequence[Gate], coast: Coast
) -> tuple[Coast, list[Gate], list[str]]:
    """The coast of the one sea that has all the marks, the marks on it, and what to tell the user.

    A mark with a side stays where it is, since it may be an island.
    """
    seas: NDArray[Any] = ndimage.label(~coast.land)[0]
    berths = {}
    for at, gate in enumerate(gates):
        if not gate.mark.side:
            is_an_end = at in (0, len(gates) - 1)
            limit = _MILES_ASHORE_AT_AN_END if is_an_end else _MILES_ASHORE
            # The cells of an ocean's chart are larger.
            limit = max(limit, 2 * 60 * coast.degrees)
            berths[at] = _berths(coast, seas, gate.point, gates[at - 1 if at else 1].point, limit)
    if ashore := [at for at, near in berths.items() if not near]:
        raise InputError(*(_on_land(passage, at) for at in ashore))
    shared = set.intersection(*(set(near) for near in berths.values()))
    chosen = {at: min(near.values(), key=lambda berth: berth.miles) for at, near in berths.items()}
    # Without a shared sea the search finds no way, and a wider chart is tried.
    if shared:
        sea = min(sorted(shared), key=lambda sea: sum(near[sea].miles for near in berths.values()))
        chosen = {at: near[sea] for at, near in berths.items()}
        coast = coast.only(seas == sea)
    moved = list(gates)
    notices = [
        told for at, gate in enumerate(gates) for told in _doubts(passage.place(at), gate, coast)
    ]
    for at, berth in chosen.items():
        moved[at] = gates[at]._replace(point=berth.point)
        if berth.miles:
            notices.append(
                warning(
                    f"{passage.place(at)}: {gates[at].mark.label} is just inside the coast, so the "
                    f"routes use the open water {berth.miles:.2f} NM away, at "
                    f"{plane.in_words(berth.point)}."
                )
            )
    return coast, moved, notices


def _doubts(place: str, gate: Gate, coast: Coast) -> Iterator[str]:
    """A mark with a side that is ashore stands for all of its island."""
    if not (gate.mark.side and coast.touches(np.array([gate.point]))[0]):
        return
    if gate.is_circled:
        raise InputError(
            f"{place}: with rounding = true she would sail right round the island of "
            f"{gate.mark.label}; remove it, and add a mark without a side if she must go near"
        )
    mile = plane.stretch(gate.point)
    around = gate.point + _AT_THE_SHORE_MILES * mile * np.exp(
        1j * np.radians(np.arange(0, 360, 20))
    )
    line = gate.points(mile * np.linspace(0, _ACROSS_A_ROCK_MILES, 20))
    if not coast.touches(around).all() and coast.touches(line).all():
        yield warning(
            f"{place}: {gate.mark.label} is just inside the coast, so she leaves all of that land "
            f"to {gate.mark.side}; if it is a buoy, move it further from the shore."
        )


def _berths(
    coast: Coast, seas: NDArray[Any], place: complex, neighbour: complex, limit: float
) -> dict[int, _Berth]:
    """The nearest point of each sea that is within the limit.

    Of two shores that are about as near, that which faces the neighbouring mark is taken.
    """
    here = np.array([place])
    reach = limit * plane.stretch(place) * (1 + 1j)
    (south, north), (west, east) = coast.cells(np.array([place - reach, place + reach]))
    rows, columns = np.mgrid[south : north + 1, west : east + 1].reshape(2, -1)
    centres = coast.points(rows + 0.5, columns + 0.5)
    distances = plane.miles(here, centres)
    found: dict[int, _Berth] = {}
    if not coast.touches(here)[0]:
        found[int(seas[coast.cells(here)][0])] = _Berth(0, place)
    for at in np.argsort(distances + _FACING * plane.miles(centres, neighbour), kind="stable"):
        if (sea := int(seas[rows[at], columns[at]])) and distances[at] <= limit:
            found.setdefault(sea, _Berth(float(distances[at]), centres[at]))
    return found


def _on_land(passage: Passage, at: int) -> str:
    remedy = "check its lat and lon"
    if 0 < at < len(passage.marks) - 1:
        remedy += ", or give it a side if it is an island"
    return (
        f"{passage.place(at)}: {passage.marks[at].label} is on land; {remedy}. "
        "On a lake or a river, set land = false"
    )
