"""Forecast wind. Times are in seconds since 1970 UTC, speeds in knots and angles in degrees."""

from datetime import UTC, datetime
from typing import NamedTuple

import attrs
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class Box(NamedTuple):
    """Degrees. `east` is greater than `west`, even across the 180th meridian."""

    south: float
    north: float
    west: float
    east: float


@attrs.frozen(kw_only=True, eq=False)
class WindTable:
    """A wind that is the same everywhere. `ending` is as for a `WindGrid`."""

    source: str
    times: Floats
    speeds: Floats
    directions: Floats
    ending: str = ""


@attrs.frozen(kw_only=True, eq=False)
class WindGrid:
    """Wind at evenly spaced latitudes and longitudes, from the south-west corner of `box`.

    `eastward` and `northward` are by time, row and column, and are NaN where there is no wind.
    `covers` says in words where the files have wind. `ending` says why the times end, if the files
    have later ones.
    """

    source: str
    times: Floats
    box: Box
    eastward: NDArray[np.float32]
    northward: NDArray[np.float32]
    covers: str = ""
    ending: str = ""


Forecast = WindTable | WindGrid


def in_utc(seconds: float) -> str:
    return f"{datetime.fromtimestamp(round(seconds), UTC):%Y-%m-%d %H:%M} UTC"
