"""One GRIB message, open in eccodes."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import cache
from typing import Any, BinaryIO

import numpy as np

from ratingcore.formats.weather.grib_messages import damaged
from ratingcore.model.errors import InputError, needs_routing_extra
from ratingcore.model.forecast import Floats


class Keys:
    """A key in square brackets is a whole number."""

    def __init__(self, eccodes: Any, handle: int) -> None:
        self._eccodes, self._handle = eccodes, handle

    def __getitem__(self, key: str) -> int:
        return int(self._eccodes.codes_get_long(self._handle, key))

    def number(self, key: str) -> float:
        return float(self._eccodes.codes_get_double(self._handle, key))

    def text(self, key: str) -> str:
        return str(self._eccodes.codes_get_string(self._handle, key))

    def numbers(self, key: str) -> Floats:
        return np.asarray(self._eccodes.codes_get_double_array(self._handle, key))

    def values(self, missing: float) -> Floats:
        self._eccodes.codes_set_double(self._handle, "missingValue", missing)
        return self.numbers("values")

    def moment(self, day: str, clock: str) -> float:
        moment = datetime.strptime(f"{self[day]:08}{self[clock]:04}", "%Y%m%d%H%M")
        return moment.replace(tzinfo=UTC).timestamp()

    def by_row(self, values: Floats, shape: tuple[int, ...]) -> Floats:
        """With each row in the direction of the grid's own x axis."""
        order: Any = "F" if self["jPointsAreConsecutive"] else "C"
        table = np.reshape(values, shape, order=order)
        if self["iScansNegatively"]:
            return table[:, ::-1]
        return table


def need_eccodes(name: object) -> Any:
    try:
        import eccodes
    except (ImportError, RuntimeError):
        raise InputError(f"{name}: {needs_routing_extra('reading GRIB')}") from None
    _quieten(eccodes)
    return eccodes


@cache
def _quieten(eccodes: Any) -> BinaryIO:
    """It prints errors even about sound files. Those that matter it raises too."""
    nowhere = os.fdopen(os.open(os.devnull, os.O_WRONLY), "wb", closefd=False)
    eccodes.codes_context_set_logging(nowhere)
    return nowhere


@contextmanager
def opened(name: object, message: bytes) -> Iterator[Keys]:
    """A ValueError within it is the file's damage too."""
    eccodes, handle = need_eccodes(name), None
    try:
        handle = eccodes.codes_new_from_message(message)
        yield Keys(eccodes, handle)
    except InputError:
        raise
    except (eccodes.CodesInternalError, ValueError, OverflowError) as error:
        raise damaged(name, f"a message cannot be decoded ({error})") from None
    finally:
        if handle is not None:
            eccodes.codes_release(handle)
