"""Mercator's chart, on which a straight line keeps one course.

A point is the complex number north + east * 1j, so that its angle is a compass bearing. One unit is
a nautical mile at the equator. The earth is a sphere with 60 miles to the degree.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ratingcore.model.forecast import Box, Floats
from ratingcore.model.passage import position

Points = NDArray[np.complex128]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]

RADIUS = 180 * 60 / np.pi
METRE = 1 / 1852


def point(lat: ArrayLike, lon: ArrayLike) -> Any:
    return RADIUS * (np.arcsinh(np.tan(np.radians(lat))) + 1j * np.radians(lon))


def latitude(points: Any) -> Any:
    return np.degrees(np.arctan(np.sinh(points.real / RADIUS)))


def longitude(points: Any) -> Any:
    """It goes on past 180 degrees, as the chart does."""
    return points.imag / 60


def stretch(points: Any) -> Any:
    """The units of the chart in one nautical mile."""
    return np.cosh(points.real / RADIUS)


def miles(starts: Any, ends: Any) -> Any:
    return np.abs(ends - starts) / stretch((starts + ends) / 2)


def in_words(place: complex) -> str:
    return position(latitude(place), longitude(place))


def box_round(points: Points, margins: ArrayLike) -> Box:
    """The least box that has each point, and its margin on every side of it."""
    reach = np.asarray(margins) * (1 + 1j)
    low, high = points - reach, points + reach
    south, north = max(latitude(low).min(), -85), min(latitude(high).max(), 85)
    return Box(south, north, longitude(low).min(), longitude(high).max())


def crosses(starts: Points, ends: Points, fence_from: complex, fence_to: complex) -> Flags:
    """Whether each line crosses the fence."""
    # Measured along the fence, which then runs from 0 to 1 on the real axis.
    first = (starts - fence_from) / (fence_to - fence_from)
    last = (ends - fence_from) / (fence_to - fence_from)
    changes_side = (first.imag > 0) != (last.imag > 0)
    share = first.imag / np.where(changes_side, first.imag - last.imag, 1)
    where = first.real + share * (last.real - first.real)
    found: Flags = changes_side & (where >= 0) & (where <= 1)
    return found


def divisions(pieces: Indices) -> Floats:
    """The fractional indices that cut each line of a path into so many equal pieces."""
    ends = np.concatenate([[0], np.cumsum(pieces)])
    return np.interp(np.arange(ends[-1] + 1), ends, np.arange(len(ends)))


def along(values: Any, indices: ArrayLike) -> Any:
    """The values at fractional indices."""
    return np.interp(np.asarray(indices), np.arange(len(values)), values)
