"""A table of time, TWS and TWD: a wind that is the same everywhere."""

from collections.abc import Sequence
from datetime import UTC, datetime, time, timedelta, tzinfo
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from ratingcore.formats.weather.wind_headings import (
    refuse_what_would_be_misread,
    says_local_time,
    zone_of,
)
from ratingcore.io.files import Files
from ratingcore.io.tables.layout import Layout, by_key
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import read_table, refuse_faults
from ratingcore.io.times import date_with_time, in_zone, split_moment
from ratingcore.io.units import DEGREES, KNOTS
from ratingcore.model.dates import ambiguous_date
from ratingcore.model.errors import InputError
from ratingcore.model.problems import Problems

_LAYOUT = Layout(
    job="wind",
    columns=by_key("time", "date", "TWS", "TWD", "unit", "zone", "station", "lat", "lon"),
    is_header=lambda known: {"TWS", "TWD"} <= set(known) and not {"time", "date"}.isdisjoint(known),
    needs='time, TWS and TWD, with any zone or unit in brackets, as in "time (UTC+3)"',
    is_row=lambda row: bool(row.peek("TWS")[:1].isdecimal() and row.peek("TWD")),
)
_POINTS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split()  # noqa: SIM905
# The second of two rows with one time is this many seconds later.
_AT_ONCE = 0.001
# Day and month swapped put two days a month apart.
_LONGEST_GAP = timedelta(days=26)


class WindRow(NamedTuple):
    time: float
    speed: float
    direction: float


class Clock(NamedTuple):
    """The course's start, and the zone that it names, if any. They settle a table's times."""

    start: datetime
    zone: tzinfo | None


def read_wind_table(files: Files, path: Path, clock: Clock) -> list[WindRow]:
    table = read_table(files, path, _LAYOUT)
    refuse_faults(table)
    if not table.rows:
        raise InputError(f"{path}: it has no rows of wind")
    refuse_what_would_be_misread(path, table)
    problems, winds, readings = Problems(), [], []
    for row in table.rows:
        with problems.at(row.place):
            winds.append(_wind(row))
            readings.append(_moments(files, row, clock))
    problems.raise_any()
    places = [row.place for row in table.rows]
    if max(readings[-1]) < min(readings[0]):
        places, winds, readings = places[::-1], winds[::-1], readings[::-1]
    moments = _in_order(path, places, readings, clock)
    rows: list[WindRow] = []
    for at, (moment, wind) in enumerate(zip(moments, winds, strict=True)):
        seconds = moment.timestamp()
        if at and moment == moments[at - 1]:
            if at == 1 or moment == moments[at - 2]:
                raise InputError(
                    f"{places[at]}: its time is that of another row, and is no sudden shift; "
                    "keep one wind for each time"
                )
            seconds += _AT_ONCE
        rows.append(WindRow(seconds, *wind))
    return rows


def _wind(row: Row) -> tuple[float, float]:
    speed = row.number("TWS", KNOTS, row.text("unit"))
    if row.peek("TWD").upper() in _POINTS:
        direction = 22.5 * _POINTS.index(row.text("TWD").upper())
    elif (degrees := row.number("TWD", DEGREES)) is not None:
        direction = float(degrees)
    elif speed == 0:
        direction = 0
    else:
        raise InputError("TWD is needed; fill it in or delete the row")
    if speed is None:
        raise InputError("TWS is needed; fill it in or delete the row")
    if not 0 <= speed < 100 or abs(direction) > 360:
        raise InputError("TWS must be from 0 to 100 kt, and TWD within 360 degrees")
    return float(speed), direction


def _moments(files: Files, row: Row, clock: Clock) -> list[datetime]:
    """One for each date that the row could mean."""
    text = date_with_time(row.text("date"), row.text("time"))
    dates, of_day = split_moment(text) if text else ([], None)
    if not dates:
        raise InputError("it needs a date and a time, as in 2026-05-09T10:30Z")
    # A spreadsheet shows midnight as the date alone.
    moments = [datetime.combine(day, of_day or time()) for day in dates]
    zone = zone_of(row)
    if moments[0].tzinfo:
        if zone and moments[0].astimezone(zone).utcoffset() != moments[0].utcoffset():
            raise InputError(f'"{text}" is not in {zone}, which the table also names; keep one')
        return moments
    if zone:
        return [in_zone(moment, zone) for moment in moments]
    if clock.zone or not (clock.start.utcoffset() or says_local_time(row)):
        zone = clock.zone or UTC
        files.notice(f"The wind's times name no zone, and are taken to be in {zone}.")
    else:
        raise InputError(
            f'"{text}" could be in UTC or in local time; add Z or the offset to each time, or '
            'head the column "time (UTC)"'
        )
    return [in_zone(moment, zone) for moment in moments]


def _in_order(
    path: Path, places: Sequence[str], readings: Sequence[Sequence[datetime]], clock: Clock
) -> list[datetime]:
    """The times, read with the day first or with the month first: whichever makes sense."""
    orders = [[moments[order].astimezone(UTC) for moments in readings] for order in (0, -1)]
    rising = [times for times in orders if times == sorted(times)]
    if not rising:
        at = next(at for at, (a, b) in enumerate(pairwise(orders[0]), 1) if b < a)
        raise InputError(f"{places[at]}: its time is before that of the row above; sort the rows")
    close = [times for times in rising if all(b - a < _LONGEST_GAP for a, b in pairwise(times))]
    sound = close or rising
    sound = [times for times in sound if times[0] <= clock.start <= times[-1]] or sound
    if sound[0] != sound[-1]:
        raise ambiguous_date(str(path), [moment.date() for moment in max(readings, key=len)])
    return sound[0]
