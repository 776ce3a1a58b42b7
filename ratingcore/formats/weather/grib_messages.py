"""Cuts a GRIB file into messages of one field each.

eccodes does this only for a file on the disk and with a switch that is global to the process, and
it passes over a damaged message in silence.
"""

import bz2
import gzip
import io
import zlib
from collections.abc import Iterator

from ratingcore.io import limits
from ratingcore.io.given import too_big
from ratingcore.model.errors import InputError

_BEGIN, _END = b"GRIB", b"7777"
# A bulletin's heading, or padding, may stand before a message.
_MOST_BETWEEN = 200
# In GRIB 1 this bit says that the length is in units of 120 bytes.
_LARGE = 0x800000
_HAS_GRID_OR_BITMAP = 0xC0
_BITMAP, _DATA = 6, 7
_NEW_BITMAP, _LAST_BITMAP = b"\x00", b"\xfe"


def unpacked(name: object, data: bytes) -> bytes:
    """Forecasts are often sent compressed."""
    for signature, opened in ((b"BZh", bz2.open), (b"\x1f\x8b", gzip.open)):
        if data.startswith(signature):
            try:
                with opened(io.BytesIO(data)) as file:
                    data = file.read(limits.GRIB_BYTES + 1)
            except (OSError, EOFError, zlib.error):
                raise damaged(name, "it cannot be unpacked") from None
            if len(data) > limits.GRIB_BYTES:
                raise too_big(name, limits.GRIB_BYTES)
    return data


def is_grib(data: bytes) -> bool:
    at = data.find(_BEGIN, 0, _MOST_BETWEEN)
    return at >= 0 and data[at + 7 : at + 8] in (b"\x01", b"\x02")


def damaged(name: object, cause: str) -> InputError:
    return InputError(f"{name}: the file is damaged, as {cause}; download it again")


def messages_in(name: object, data: bytes) -> Iterator[bytes]:
    end = number = 0
    while True:
        number += 1
        at = data.find(_BEGIN, end)
        between = data[end:] if at < 0 else data[end:at]
        if len(between.strip(b"\0")) > _MOST_BETWEEN or _END in between:
            raise damaged(name, f"message {number} is not GRIB")
        if at < 0:
            return
        end = _end_of(data, at)
        if end <= at or data[end - 4 : end] != _END:
            raise damaged(name, f"message {number} is cut short")
        if data[at + 7] == 1:
            _check_sections(name, number, data[at:end])
            yield data[at:end]
        else:
            yield from _fields(name, number, data[at:end])


def _end_of(data: bytes, at: int) -> int:
    if data[at + 7 : at + 8] == b"\x02":
        return at + int.from_bytes(data[at + 8 : at + 16])
    length = int.from_bytes(data[at + 4 : at + 7])
    if length & _LARGE and data[at + length - 4 : at + length] != _END:
        most = at + (length - _LARGE) * 120 + 4
        return data.rfind(_END, most - 240, most) + 4
    return at + length


def _check_sections(name: object, number: int, message: bytes) -> None:
    """Those of GRIB 1. eccodes trusts their lengths, and reads past the message's end."""
    at = 8 + int.from_bytes(message[8:11])
    flags = int.from_bytes(message[15:16])
    for _ in range((flags & _HAS_GRID_OR_BITMAP).bit_count() + 1):
        length = int.from_bytes(message[at : at + 3])
        at += length
        if not length or at > len(message) - 4:
            raise damaged(name, f"message {number} has a broken section")


def _fields(name: object, number: int, message: bytes) -> Iterator[bytes]:
    """A message of GRIB 2 may hold several fields, which share any sections not repeated."""
    sections: dict[int, bytes] = {}
    at, bitmap = 16, b""
    while at < len(message) - 4:
        length, kind = int.from_bytes(message[at : at + 4]), message[at + 4]
        if not (5 <= length <= len(message) - 4 - at and 1 <= kind <= _DATA):
            raise damaged(name, f"message {number} has a broken section")
        section = message[at : at + length]
        if kind == _BITMAP and section[5:6] == _NEW_BITMAP:
            bitmap = section
        elif kind == _BITMAP and section[5:6] == _LAST_BITMAP:
            section = bitmap or section
        sections[kind] = section
        at += length
        if kind == _DATA:
            if not sections.keys() >= {1, 3, 4, 5, _BITMAP}:
                raise damaged(name, f"message {number} lacks a section")
            body = b"".join(sections[each] for each in sorted(sections))
            yield message[:8] + (20 + len(body)).to_bytes(8) + body + _END
