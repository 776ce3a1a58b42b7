"""The times in a row of a finish sheet."""

import re
from collections.abc import Collection
from datetime import datetime, time
from decimal import Decimal

from ratingcore.formats.event.remarks import as_codes
from ratingcore.io.durations import parse_duration
from ratingcore.io.numbers import TO_ASCII
from ratingcore.io.tables.row import Row
from ratingcore.io.times import parse_dates, split_moment, tidied
from ratingcore.io.units import SECONDS, spelt
from ratingcore.model.draft import Clock, Day, Times
from ratingcore.model.errors import InputError
from ratingcore.model.spellings import meaning_of, meanings_of_header
from ratingcore.model.words import header_key

_ZONE = re.compile(r"(?:utc|gmt|^) ?[-+] ?\d\d?(?::?\d\d)?|\b(?:utc|gmt|zulu|z)\b")
# In a header's bracket, these say that the times are something else, or of another day.
_ODD_BRACKET = re.compile(r"corr|korj|adj|\bday\b|\d")
_PLAIN_BRACKET = re.compile(r"\b(12|24) ?-?h|time of day|\br(ace)? ?\d+")
_CLOCK = re.compile(r"\b(12|24) ?-?h")
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_SMALLEST_BARE_PERCENT = Decimal("0.25")
_HOUR = 3600
_TIME_IN_TITLE = re.compile(r"([^\W\d]+(?: [^\W\d]+){0,3})\W*(\d\d?):(\d\d)")


def times_in(row: Row, codes: Collection[str]) -> Times:
    """A code may stand in place of any time."""

    def has_time(column: str) -> bool:
        text = row.text(column)
        return bool(text) and not as_codes(text, codes) and not _is_blank_time(text, codes)

    start, finish, elapsed, vague_elapsed = None, None, None, ""
    has_start = row.text("start") and not (codes and as_codes(row.text("start"), codes))
    if has_start or (row.text("start") and has_time("finish")):
        start = _clock(row, "start")
    if has_time("finish"):
        finish = _clock(row, "finish")
    if has_time("elapsed"):
        elapsed = duration(row, "elapsed")
        if (
            row.bare_header("elapsed") == header_key("χρόνος")
            and "elapsed" not in row.heading.answered
        ):
            vague_elapsed = row.text("elapsed")
    day = _day(row, is_needed=bool(finish or (start and not start.dates)))
    return Times(
        row.place,
        start,
        finish,
        day,
        elapsed,
        vague_elapsed,
        _weekday(row),
        has_columns=bool(row.heading.texts),
        origin=row.heading.origin,
    )


def _is_blank_time(text: str, codes: Collection[str]) -> bool:
    """Programs write 00:00:00 for a boat with a code, but one with a penalty has a true time."""
    return not text.strip("0:.") and any(code not in ("SCP", "ZFP", "DPI") for code in codes)


def _clock(row: Row, column: str) -> Clock:
    text = row.text(column)
    dates, clock = split_moment(text)
    if clock is None:
        raise InputError(f'"{text}" has no time of day')
    _refuse_odd_bracket(row, column)
    if clock.tzinfo is None and (found := _ZONE.search(tidied(row.unit(column)))):
        zone = found[0].replace(" ", "").replace("zulu", "utc")
        midnight = split_moment(f"00:00 {zone}")[1] or time()
        clock = clock.replace(tzinfo=midnight.tzinfo)
    hours = _CLOCK.search(tidied(row.unit(column)))
    return Clock(
        text,
        dates,
        clock,
        may_be_elapsed=row.bare_header(column) == "time" and column not in row.heading.answered,
        hours=int(hours[1]) if hours else None,
        column=row.heading.origin.confined(row.header(column)),
    )


def _day(row: Row, *, is_needed: bool) -> Day | None:
    """With no time of day her date changes nothing, so it need not then be a date."""
    if not (text := row.text("date")):
        return None
    try:
        return Day(text, parse_dates(text))
    except InputError:
        if is_needed:
            raise
        return None


def _weekday(row: Row) -> tuple[str, int] | None:
    if (day := meaning_of(row.peek("weekday"))) in _WEEKDAYS:
        return row.peek("weekday"), _WEEKDAYS.index(day)
    return None


def duration(row: Row, column: str) -> int:
    _refuse_odd_bracket(row, column)
    return parse_duration(row.text(column), row.unit(column))


def time_penalty(row: Row) -> tuple[int, Decimal | None]:
    """Seconds, or else a percentage of her elapsed time. Either is negative for redress."""
    text, unit = row.text("time_penalty"), row.unit("time_penalty")
    if not text.strip("0:. "):
        return 0, None
    if "%" in text + unit:
        percent = row.number("time_penalty", spelt("%"))
        if percent is not None and abs(percent) > 100:
            raise InputError(f"time_penalty = {percent}% is out of range")
        if percent and abs(percent) < _SMALLEST_BARE_PERCENT and "%" not in text:
            raise InputError(f'time_penalty: "{text}" could be a fraction; write it with a % sign')
        return 0, percent
    tidy = text.translate(TO_ASCII)
    size = tidy.lstrip("+- ")
    # A spreadsheet's cell of 5 may as well be minutes. A TOML file's numbers are always seconds.
    if row.heading.texts and not unit and re.fullmatch(r"\d\d?", size):
        raise InputError(f'time_penalty: "{text}" has no unit; write "{size} min" or "{size} s"')
    if not unit and re.fullmatch(r"0[.,]\d+", size):
        raise InputError(f'time_penalty: "{text}" has no unit; write it as in "5 min" or "5%"')
    is_in_minutes = SECONDS.get(tidied(unit), _HOUR) < _HOUR or re.fullmatch("m+:ss", tidied(unit))
    if is_in_minutes and re.fullmatch(r"\d+:\d\d:00", size):
        raise InputError(
            f'time_penalty: "{text}" is under "{unit}", and a spreadsheet may have taken minutes '
            'for hours; write it as in "2m 30s" or "2h 30m"'
        )
    seconds = parse_duration(size, unit)
    return (-seconds if tidy.startswith("-") else seconds), None


def _refuse_odd_bracket(row: Row, column: str) -> None:
    bracket = _PLAIN_BRACKET.sub("", _ZONE.sub("", tidied(row.unit(column))))
    if _ODD_BRACKET.search(bracket):
        raise InputError(
            f'the header "{row.header(column)}" is not understood; give the times as they were '
            "taken, and any date in the cells"
        )


def starts_in_title(title: str, start: datetime | None) -> list[str]:
    """The times of day that a sheet's title gives for starts, unless the race's is among them."""
    if start is None or f"{start.hour}:{start:%M}" in title:
        return []
    return [
        f"{int(hour):02}:{minute}"
        for words, hour, minute in _TIME_IN_TITLE.findall(title)
        if any(map(_means_start, (words, *words.split())))
    ]


def _means_start(words: str) -> bool:
    return "start" in (header_key(words), *meanings_of_header("finishes", words))
