"""Where the points of a GRIB message are."""

import numpy as np

from ratingcore.formats.weather.grib_keys import Keys, opened
from ratingcore.formats.weather.grids import Grid
from ratingcore.model.errors import InputError
from ratingcore.model.forecast import Floats

_OF_LATITUDES = ("regular_ll", "regular_gg", "mercator")
_PROJECTED = ("mercator", "lambert", "polar_stereographic")
_MOST_POINTS = 30_000_000
# GRIB 1 has its degrees in thousandths.
_ROUNDING = 0.0011
_WIND_ALONG_THE_GRID, _OF_THE_SOUTH_POLE = 0x08, 0x80


def grid_of(name: object, message: bytes) -> Grid:
    with opened(name, message) as keys:
        kind = keys.text("gridType")
        if not _is_read(keys, kind):
            raise InputError(
                f"{name}: this {kind} grid is not read; download the forecast on a regular grid of "
                "latitude and longitude"
            )
        shape = keys["Nj"], keys["Ni"]
        if not shape[0] * shape[1] == keys["numberOfDataPoints"] <= _MOST_POINTS:
            raise ValueError("its grid has the wrong number of points")
        if min(shape) < 2:
            raise InputError(f"{name}: its grid is a single line; download a wider area")
        if kind in ("regular_ll", "rotated_ll"):
            lats, lons = _evenly_spaced(keys, shape)
        else:
            lats, lons = (
                keys.by_row(keys.numbers(each), shape) for each in ("latitudes", "longitudes")
            )
        if kind == "rotated_ll":
            lats, lons = _unrotated(keys, lats, lons)
        is_spread = (lats[0, 0], lons[0, 0]) not in (
            (lats[0, 1], lons[0, 1]),
            (lats[1, 0], lons[1, 0]),
        )
        if not (is_spread and np.isfinite(lons).all() and (np.abs(lats) <= 90.01).all()):
            raise ValueError("its grid is not on the earth")
        is_along = bool(keys["resolutionAndComponentFlags"] & _WIND_ALONG_THE_GRID)
    is_regular = kind in _OF_LATITUDES
    return Grid(lats, lons, is_regular=is_regular, turns_wind=is_along and not is_regular)


def _is_read(keys: Keys, kind: str) -> bool:
    """eccodes misplaces the points of the others, and says nothing."""
    if kind not in (*_OF_LATITUDES, *_PROJECTED, "rotated_ll") or keys["alternativeRowScanning"]:
        return False
    if kind == "rotated_ll":
        return not keys.number("angleOfRotationInDegrees")
    if kind != "regular_ll" and keys["jPointsAreConsecutive"]:
        return False
    if (
        kind == "polar_stereographic"
        and keys["edition"] == 1
        and keys["projectionCentreFlag"] & _OF_THE_SOUTH_POLE
    ):
        return False
    return kind not in _PROJECTED or bool(keys["jScansPositively"] and not keys["iScansNegatively"])


def _evenly_spaced(keys: Keys, shape: tuple[int, int]) -> tuple[Floats, Floats]:
    """From the corners. eccodes adds up the step, which GRIB 1 rounds: 1/16 degree is 0.062."""
    lats, (west, east) = (
        [keys.number(f"{axis}Of{end}GridPointInDegrees") for end in ("First", "Last")]
        for axis in ("latitude", "longitude")
    )
    if keys["iScansNegatively"]:
        west, east = east, west
    width = (east - west) % 360 or 360
    if keys["ijDirectionIncrementGiven"]:
        steps = [keys.number(f"{axis}DirectionIncrementInDegrees") for axis in "ji"]
        if not np.allclose(
            [abs(lats[1] - lats[0]), width] / (np.array(shape) - 1), steps, 0, _ROUNDING
        ):
            raise ValueError("its grid's corners do not fit its steps")
    lons = np.broadcast_to(np.linspace(west, west + width, shape[1]), shape)
    return np.broadcast_to(np.linspace(lats[0], lats[1], shape[0])[:, None], shape), lons


def _unrotated(keys: Keys, lats: Floats, lons: Floats) -> tuple[Floats, Floats]:
    tilt = np.radians(90 + keys.number("latitudeOfSouthernPoleInDegrees"))
    north, east = np.radians(lats), np.radians(lons)
    x, y, z = np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)
    x, z = x * np.cos(tilt) - z * np.sin(tilt), x * np.sin(tilt) + z * np.cos(tilt)
    true_lons = np.degrees(np.arctan2(y, x)) + keys.number("longitudeOfSouthernPoleInDegrees")
    return np.degrees(np.arcsin(z.clip(-1, 1))), true_lons
