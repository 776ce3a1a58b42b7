"""Durations as people and spreadsheets write them. A spelling with two readings is refused."""

import re
from decimal import Decimal

from ratingcore.io.times import serial_seconds, tidied
from ratingcore.io.units import SECONDS
from ratingcore.model.errors import InputError
from ratingcore.model.rounding import whole

_DECIMAL = r"\d{1,7}(?:\.\d+)?"
_CLOCK = re.compile(
    r"(?:(\d{1,3})(?:\s*d(?:ays?)?\.?\s*|[: ]))?(\d{1,4})[:.]([0-5]\d)[:.]([0-5]\d(?:\.\d+)?)"
)
_PART = re.compile(rf"({_DECIMAL}) ?([a-z]*) ?")
_PART_UNITS = {
    **SECONDS,
    "m": SECONDS["min"],
    "minute": SECONDS["min"],
    "hour": SECONDS["h"],
    "day": SECONDS["d"],
}
_DAY, _HOUR, _MINUTE = 86_400, 3600, 60


def parse_duration(text: str, unit: str = "") -> int:
    """Whole seconds from h:mm:ss, days:hh:mm:ss, 1h30, 1d 2h 3m 4s or a number.

    `unit` is what the column's header gives: that of a number, or a form such as `mm:ss`.
    """
    tidy, unit = tidied(text).replace(",", "."), tidied(unit)
    if re.fullmatch(r"m+:ss", unit) and re.fullmatch(r"0*[1-9][\d:]*:\d\d:00", tidy):
        raise InputError(
            f'"{text}" is under "{unit}", but a spreadsheet has stored it as hours and minutes; '
            "use h:mm:ss in the header and the cells"
        )
    tidy = _in_the_headers_form(tidy, unit)
    if re.fullmatch(_DECIMAL, tidy):
        return _number(text, tidy, unit)
    if re.fullmatch(r"\d+:\d\d\.\d+", tidy):
        raise InputError(f'"{text}" could be minutes and seconds; use h:mm:ss')
    if found := _CLOCK.fullmatch(tidy):
        days, hours, minutes, seconds = (Decimal(part or 0) for part in found.groups())
        if days and hours >= 24:
            raise InputError(f'"{text}" has both days and over 23 hours; use h:mm:ss')
        return whole(days * _DAY + hours * _HOUR + minutes * _MINUTE + seconds)
    if re.fullmatch(r"\d+:\d\d", tidy):
        raise _hours_or_minutes(text)
    return _in_parts(text, tidy)


def _in_the_headers_form(tidy: str, unit: str) -> str:
    if re.fullmatch(r"m+:ss", unit) and (found := re.fullmatch(r"(\d+):([0-5]\d(\.\d+)?)", tidy)):
        return f"{found[1]}m {found[2]}s"
    if re.fullmatch(r"h+[:.]mm", unit) and re.fullmatch(r"\d+[:.][0-5]\d", tidy):
        return f"{tidy}:00"
    if re.fullmatch(r"h+[:.]?mm[:.]?ss", unit) and re.fullmatch(r"\d{5,6}", tidy):
        return f"{tidy[:-4]}:{tidy[-4:-2]}:{tidy[-2:]}"
    return tidy


def _number(text: str, tidy: str, unit: str) -> int:
    if unit in _PART_UNITS:
        return whole(Decimal(tidy) * _PART_UNITS[unit])
    if re.fullmatch(r"0\.\d{3,}", tidy):
        return serial_seconds(tidy)
    if unit:
        raise InputError(f'"{text}" is not in the form of its header, "{unit}"; use h:mm:ss')
    if re.fullmatch(r"0\d{4,5}", tidy):
        raise InputError(f'"{text}" could be seconds or hhmmss; use h:mm:ss')
    if re.fullmatch(r"\d+|\d{3,}\.\d{1,2}", tidy):
        return whole(Decimal(tidy))
    if re.fullmatch(r"\d+\.\d\d", tidy):
        raise _hours_or_minutes(text)
    raise _no_duration(text)


def _in_parts(text: str, tidy: str) -> int:
    """Parts from the largest unit down. In 1h30 the last part takes the next smaller unit."""
    parts = _PART.findall(tidy)
    if not parts or _PART.sub("", tidy):
        raise _no_duration(text)
    total, above = Decimal(0), None
    for digits, name in parts:
        if name in _PART_UNITS:
            size = _PART_UNITS[name]
        elif not name and above in (_HOUR, _MINUTE) and len(digits) == 2:
            size = Decimal(_MINUTE if above == _HOUR else 1)
        elif not name:
            raise InputError(f'"{text}" does not say what {digits} counts; use h:mm:ss')
        else:
            raise _no_duration(text)
        if above is not None and (size >= above or Decimal(digits) * size >= above):
            raise _no_duration(text)
        total, above = total + Decimal(digits) * size, size
    return whole(total)


def _hours_or_minutes(text: str) -> InputError:
    return InputError(f'"{text}" could be hours and minutes or minutes and seconds; use h:mm:ss')


def _no_duration(text: str) -> InputError:
    return InputError(f'"{text[:40]}" is not a duration; write h:mm:ss or a number of seconds')
