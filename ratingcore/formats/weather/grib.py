"""The wind at 10 m in GRIB 1 and 2, through eccodes."""

import hashlib
from typing import NamedTuple

import numpy as np

from ratingcore.formats.weather.grib_keys import Keys, opened
from ratingcore.formats.weather.grib_messages import damaged, messages_in
from ratingcore.formats.weather.grids import Grid
from ratingcore.model.errors import InputError
from ratingcore.model.forecast import Floats

_KNOTS_IN_A_METRE_A_SECOND = 3600 / 1852
_STRONGEST_KNOTS = 250
_MISSING = 1e20
# WMO's code tables. GRIB 2 names a field by its discipline, category and number (4.2).
_PARTS_OF_GRIB_2 = {(0, 2, 2): "U", (0, 2, 3): "V"}
_ABOVE_GROUND_IN_GRIB_2, _ABOVE_GROUND_IN_GRIB_1 = 103, 105
_PARTS_OF_GRIB_1 = {33: "U", 34: "V"}
_FIRST_LOCAL_TABLE, _TABLE_OF_HARMONIE = 128, 253
# A forecast, or one member of an ensemble (4.0); or the ensemble's mean (4.7).
_AT_ONE_TIME, _DERIVED, _MEANS = (0, 1), 2, (0, 1)
_OF_ERRORS = (6, 7)
_UNITS_OF_TIME = (0, 1, 2, 10, 11, 12, 13)
# A forecast, an analysis, or a forecast with a long step (table 5 of GRIB 1).
_AT_ONE_TIME_IN_GRIB_1 = (0, 1, 10)
_MOST_NAMED = 12


class Half(NamedTuple):
    """U or V of the wind at one time. Some services send each in a file of its own.

    `run` is when its forecast began, and `message` is its number in the file. Two with one `digest`
    are the same, and two with one `grid` have the same points. If it `is_compressed`, a damaged
    byte can crash its decoder.
    """

    part: str
    valid: float
    run: float
    message: int
    digest: bytes
    grid: str
    is_compressed: bool


def halves_in(name: object, data: bytes) -> list[Half]:
    """All other fields, and winds at other heights, are passed over."""
    halves = []
    for number, message in enumerate(messages_in(name, data)):
        with opened(name, message) as keys:
            if (part := _part(keys)) and _is_at_one_time(keys):
                halves.append(
                    Half(
                        part=part,
                        valid=keys.moment("validityDate", "validityTime"),
                        run=keys.moment("dataDate", "dataTime"),
                        message=number,
                        digest=hashlib.sha256(message).digest()[:8],
                        grid=keys.text("md5GridSection"),
                        is_compressed=not _is_simply_packed(keys),
                    )
                )
    if not halves:
        raise InputError(
            f"{name}: it has no U and V of the wind at 10 m, but only {_contents(name, data)}; "
            "download a forecast with that wind"
        )
    return halves


def _part(keys: Keys) -> str | None:
    """By its codes, which eccodes gives far sooner than its name."""
    if keys["edition"] == 2:
        codes = keys["discipline"], keys["parameterCategory"], keys["parameterNumber"]
        part = _PARTS_OF_GRIB_2.get(codes)
        if part and keys["typeOfFirstFixedSurface"] == _ABOVE_GROUND_IN_GRIB_2:
            return part if keys.number("level") == 10 else None
        return None
    table, part = keys["table2Version"], _PARTS_OF_GRIB_1.get(keys["indicatorOfParameter"])
    if table >= _FIRST_LOCAL_TABLE and table != _TABLE_OF_HARMONIE:
        part = {"10u": "U", "10v": "V", "u": "U", "v": "V"}.get(
            short_name := keys.text("shortName")
        )
        if short_name.startswith("10"):
            return part
    if (keys["indicatorOfTypeOfLevel"], keys["level"]) == (_ABOVE_GROUND_IN_GRIB_1, 10):
        return part
    return None


def _is_at_one_time(keys: Keys) -> bool:
    """And not a mean over a period, an ensemble's spread or an estimate of error."""
    if keys["edition"] == 1:
        return keys["timeRangeIndicator"] in _AT_ONE_TIME_IN_GRIB_1
    template = keys["productDefinitionTemplateNumber"]
    if template not in _AT_ONE_TIME and not (
        template == _DERIVED and keys["derivedForecast"] in _MEANS
    ):
        return False
    # eccodes never returns from a unit that it does not know.
    if keys["indicatorOfUnitOfTimeRange"] not in _UNITS_OF_TIME:
        raise ValueError("its unit of time is unknown")
    return keys["typeOfGeneratingProcess"] not in _OF_ERRORS


def _is_simply_packed(keys: Keys) -> bool:
    if keys["edition"] == 1:
        return not keys["complexPacking"]
    return keys["dataRepresentationTemplateNumber"] == 0


def _contents(name: object, data: bytes) -> str:
    names: dict[str, None] = {}
    for message in messages_in(name, data):
        with opened(name, message) as keys:
            is_wind = _part(keys) is not None
            names["its means, spread or errors" if is_wind else keys.text("shortName")] = None
        if len(names) == _MOST_NAMED:
            break
    return ", ".join(names)


def knots_in(name: object, message: bytes, grid: Grid) -> Floats:
    """By the grid's rows and columns, with NaN for a missing value."""
    with opened(name, message) as keys:
        if keys["edition"] == 2 and keys["numberOfValues"] > keys["numberOfDataPoints"]:
            raise ValueError("it has more values than points")
        values = keys.by_row(keys.values(missing=_MISSING), grid.shape)
    knots = np.where(values == _MISSING, np.nan, values * _KNOTS_IN_A_METRE_A_SECOND)
    if (np.abs(knots) > _STRONGEST_KNOTS).any():
        raise damaged(name, f"it has a wind of over {_STRONGEST_KNOTS} kt")
    return knots
