"""The wind at 10 m in GRIB 1 and 2, through eccodes."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any, NamedTuple

import numpy as np

from ratingcore.formats.weather.grib_messages import damaged, messages_in
from ratingcore.formats.weather.grids import Grid
from ratingcore.model.errors import InputError, needs_routing_extra
from ratingcore.model.forecast import Floats, in_utc

_KNOTS_IN_A_METRE_A_SECOND = 3600 / 1852
_STRONGEST_KNOTS = 250
_PARTS = {"10u": "U", "10v": "V"}
_PARTS_AT_A_HEIGHT = {"u": "U", "v": "V"}
_OF_LATITUDES = ("regular_ll", "regular_gg", "mercator")
_PROJECTED = ("lambert", "polar_stereographic", "lambert_azimuthal_equal_area")
_MOST_POINTS = 50_000_000


class Half(NamedTuple):
    """U or V of the wind at one time. Some services send each in a file of its own.

    `run` is when its forecast began, `message` is its number in the file, and `digest` tells
    whether two are the same.
    """

    part: str
    valid: float
    run: float
    message: int
    digest: bytes


def _eccodes(name: object) -> Any:
    try:
        import eccodes
    except (ImportError, RuntimeError):
        raise InputError(f"{name}: {needs_routing_extra('reading GRIB')}") from None
    return eccodes


def refuse_without_eccodes(name: object) -> None:
    _eccodes(name)


@contextmanager
def _opened(name: object, message: bytes) -> Iterator[Any]:
    eccodes = _eccodes(name)
    try:
        yield eccodes.Message(eccodes.codes_new_from_message(message))
    except InputError:
        raise
    except (eccodes.CodesInternalError, KeyError, ValueError, OverflowError) as error:
        raise damaged(name, f"a message cannot be decoded ({error})") from None


def halves_in(name: object, data: bytes) -> list[Half]:
    """All other fields, and winds at other heights, are passed over."""
    halves, others = [], []
    for number, message in enumerate(messages_in(name, data)):
        with _opened(name, message) as keys:
            short_name = keys["shortName"]
            part = _PARTS.get(short_name)
            if (keys.get("typeOfLevel"), keys.get("level")) == ("heightAboveGround", 10):
                part = part or _PARTS_AT_A_HEIGHT.get(short_name)
            if part is None or keys["stepType"] != "instant":
                others.append(short_name)
                continue
            valid = _seconds(keys["validityDate"], keys["validityTime"])
            run = _seconds(keys["dataDate"], keys["dataTime"])
            halves.append(Half(part, valid, run, number, hashlib.sha256(message).digest()[:8]))
    if not halves:
        raise InputError(
            f"{name}: it has no U and V of the wind at 10 m, but only "
            f"{', '.join(list(dict.fromkeys(others))[:12])}; download a forecast with that wind"
        )
    return halves


def _seconds(day: int, clock: int) -> float:
    moment = datetime.strptime(f"{day:08}{clock:04}", "%Y%m%d%H%M")
    return moment.replace(tzinfo=UTC).timestamp()


def decoded(name: object, message: bytes, grids: dict[str, Grid]) -> tuple[Grid, Floats]:
    """Its grid, which is kept in `grids` for the next message; and its knots by row and column."""
    with _opened(name, message) as keys:
        key = keys["md5GridSection"]
        if key not in grids:
            grids[key] = _grid(name, keys)
        keys.set("missingValue", 1e20)
        values = _by_row(keys, keys["values"])
        knots = np.where(values == 1e20, np.nan, values * _KNOTS_IN_A_METRE_A_SECOND)
        if (np.abs(knots) > _STRONGEST_KNOTS).any():
            when = in_utc(_seconds(keys["validityDate"], keys["validityTime"]))
            raise damaged(name, f"its wind for {when} is over {_STRONGEST_KNOTS} kt")
        return grids[key], knots


def _grid(name: object, keys: Any) -> Grid:
    kind = keys["gridType"]
    is_backwards = keys.get("iScansNegatively") or not keys.get("jScansPositively")
    if (
        kind not in (*_OF_LATITUDES, *_PROJECTED, "rotated_ll")
        or keys.get("alternativeRowScanning")
        # eccodes places the points of these as if they ran from the south-west.
        or (kind in (*_PROJECTED, "mercator") and (is_backwards or keys["jPointsAreConsecutive"]))
    ):
        raise InputError(
            f"{name}: this {kind} grid is not read; download the forecast on a regular grid of "
            "latitude and longitude"
        )
    columns, rows, points = keys["Ni"], keys["Nj"], keys["numberOfDataPoints"]
    if not columns * rows == points <= _MOST_POINTS:
        raise damaged(name, "its grid has the wrong number of points")
    if min(columns, rows) < 2:
        raise InputError(f"{name}: its grid is a single line; download a wider area")
    lats, lons = _by_row(keys, keys["latitudes"]), _by_row(keys, keys["longitudes"])
    if not (np.isfinite(lons).all() and (np.abs(lats) <= 90.01).all()):
        raise damaged(name, "its grid is not on the earth")
    return Grid(
        lats,
        lons,
        is_regular=kind in _OF_LATITUDES,
        turns_wind=bool(keys["uvRelativeToGrid"]) and kind not in _OF_LATITUDES,
    )


def _by_row(keys: Any, values: Floats) -> Floats:
    """With each row in the direction of the grid's own x axis."""
    order: Any = "F" if keys["jPointsAreConsecutive"] else "C"
    table = np.reshape(values, (keys["Nj"], keys["Ni"]), order=order)
    if keys["iScansNegatively"]:
        return table[:, ::-1]
    return table
