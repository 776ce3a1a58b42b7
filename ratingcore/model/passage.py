"""A course on the chart: its marks, and the areas to keep out of."""

from datetime import datetime
from itertools import pairwise
from typing import Literal

import attrs

from ratingcore.model.errors import InputError

Side = Literal["port", "starboard"]

_HIGHEST_LATITUDE = 80
# About 100 m, in degrees.
_SAME_PLACE = 0.001


def position(lat: float, lon: float) -> str:
    """As in 37.920 N 23.670 E."""
    lon = (lon + 180) % 360 - 180
    return f"{abs(lat):.3f} {'NS'[int(lat < 0)]} {abs(lon):.3f} {'EW'[int(lon < 0)]}"


@attrs.frozen(kw_only=True)
class Corner:
    """A place, in degrees north and east."""

    lat: float
    lon: float

    def __attrs_post_init__(self) -> None:
        if not abs(self.lat) <= _HIGHEST_LATITUDE:
            raise InputError(
                f"lat = {self.lat:g} is outside -{_HIGHEST_LATITUDE} to {_HIGHEST_LATITUDE} degrees"
            )
        if not -180 <= self.lon <= 360:
            raise InputError(f"lon = {self.lon:g} is outside -180 to 360 degrees")


@attrs.frozen(kw_only=True)
class Mark(Corner):
    """Without a `side` she sails to the mark. With one she leaves it on that side.

    `rounding` says whether she must go round it even if the straight way leaves it on that side.
    """

    name: str = ""
    side: Side | None = None
    rounding: bool | None = None

    @property
    def label(self) -> str:
        return f"{self.name or 'the mark'} ({position(self.lat, self.lon)})"


@attrs.frozen(kw_only=True)
class Area:
    """Water to keep out of, by its corners in order."""

    name: str = ""
    corners: tuple[Corner, ...]

    def __attrs_post_init__(self) -> None:
        if len(set(self.corners)) < 3:
            raise InputError("an area needs three different corners or more")


@attrs.frozen(kw_only=True)
class Passage:
    """`start` has its time zone, or is None where a race gives it. `source` begins an error."""

    name: str
    source: str
    start: datetime | None
    marks: tuple[Mark, ...]
    keep_out: tuple[Area, ...] = ()
    land: bool = True

    def __attrs_post_init__(self) -> None:
        if len(self.marks) < 2:
            raise InputError(f"{self.source}, marks: give a start and a finish at least")
        faults = []
        for at, mark in enumerate(self.marks):
            if mark.side and at in (0, len(self.marks) - 1):
                faults.append(f"{self.place(at)}: the start and finish are points; remove side")
            if mark.rounding is not None and not mark.side:
                faults.append(f"{self.place(at)}: rounding needs a side; add one")
        for at, (before, mark) in enumerate(pairwise(self.marks), 1):
            eastward = (mark.lon - before.lon + 180) % 360 - 180
            if max(abs(mark.lat - before.lat), abs(eastward)) < _SAME_PLACE:
                faults.append(
                    f"{self.place(at)}: {mark.label} is where the mark before it is; "
                    "remove one, or add a mark between them"
                )
        if faults:
            raise InputError(*faults)

    def place(self, mark: int) -> str:
        return f"{self.source}, marks[{mark + 1}]"
