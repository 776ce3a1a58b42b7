"""Routing logs: rows of time, true wind speed and angle, from qtVlm, Expedition or OpenCPN."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from itertools import pairwise
from pathlib import Path

from ratingcore.io.files import Files
from ratingcore.io.tables.layout import Layout, by_key
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import Table, read_table, refuse_faults
from ratingcore.io.times import date_with_time, split_moment
from ratingcore.io.units import DEGREES, KNOTS
from ratingcore.model.dates import ambiguous_date
from ratingcore.model.errors import InputError
from ratingcore.model.problems import Problems
from ratingcore.model.route import Route, Step
from ratingcore.model.spellings import meanings_in

_COLUMNS = by_key("time", "date", "TWS", "TWA", "STW", "SOG", "mode")
_LAYOUT = Layout(
    job="log",
    columns=_COLUMNS,
    is_header={"TWS", "TWA"}.issubset,
    needs="TWS and TWA, and the time",
    worded=("mode",),
    is_of_a_program=True,
)
_LONGEST_STEP = timedelta(days=2)
# OpenCPN writes local time with the name of its zone. Only the gaps between rows matter, so a
# name counts only where the clocks change: summer time is an hour ahead of standard time.
_ZONE_NAME = re.compile(r"(?<=\d) (?!AM$|PM$)([A-Z]{3,5})$")
_SUMMER_TIME = re.compile(r"BST|[CEMW]EST|\w+DT")


def read_route(files: Files, path: Path) -> Route:
    """Each row lasts until the next, and the last as long as the one before it."""
    table = read_table(files, path, _LAYOUT)
    refuse_faults(table)
    table = _without_summary(files, table)
    if len(table.rows) < 2:
        raise InputError(f"{path}: a route needs at least two rows")
    gaps = _gaps(path, table)
    problems = Problems()
    steps, motoring = [], 0
    for row, seconds in zip(table.rows, [*gaps, gaps[-1]], strict=True):
        with problems.at(row.place):
            if _is_motoring(row):
                motoring += 1
            # A router's last row may be the arrival, from which no angle is sailed.
            elif row is not table.rows[-1] or row.text("TWA"):
                steps.append(_step(row, seconds))
    problems.raise_any()
    if not steps:
        raise InputError(f"{path}: the whole route is under engine; route it again under sail")
    if motoring:
        files.notice(f"{path}: rows that are motoring are left out: {motoring}.")
    return Route(str(path), tuple(steps))


def _without_summary(files: Files, table: Table) -> Table:
    """Expedition ends a log with lines such as `Route distance,7.90nm`."""
    rows = list(table.rows)
    while rows and not any((rows[-1].text("TWS"), rows[-1].text("TWA"))):
        if re.search(r"\d[:.]\d\d", _time_text(rows[-1], table)):
            break
        rows.pop()
    return table.without(files, table.rows[len(rows) :], "after the route, with no time or wind")


def _is_motoring(row: Row) -> bool:
    marked = any(row.text(speed).endswith("(M)") for speed in ("STW", "SOG"))
    return marked or "motoring" in meanings_in(row.text("mode"))


def _step(row: Row, seconds: float) -> Step:
    # Expedition puts the angle in brackets where she tacks or gybes to make it good.
    bare = Row(row.place, {"TWA": row.text("TWA").strip("()")}, row.heading)
    wind, angle = row.number("TWS", KNOTS), bare.number("TWA", DEGREES)
    speed = row.number("STW" if row.text("STW") else "SOG", KNOTS)
    if wind is None or angle is None:
        raise InputError("TWS and TWA are both needed; fill them in or delete the row")
    if not 0 <= wind < 100 or abs(angle) > 360 or (speed is not None and not 0 <= speed < 100):
        raise InputError("speeds must be from 0 to 100 kt, and TWA within 360 degrees")
    return Step(
        seconds=seconds,
        wind_speed=float(wind),
        angle=float(min(abs(angle), 360 - abs(angle))),
        speed=None if speed is None else float(speed),
    )


def _time_text(row: Row, table: Table) -> str:
    """qtVlm leaves the time column's header empty, so an unnamed first column will do."""
    named = date_with_time(row.text("date"), row.text("time"))
    if "date" in table.columns or "time" in table.columns:
        return named
    first = next(iter(row.heading.texts))
    if first in _COLUMNS.values():
        return ""
    return row.text(first)


def _gaps(path: Path, table: Table) -> list[float]:
    problems = Problems()
    moments = []
    for row in table.rows:
        with problems.at(row.place):
            text, *zone = _ZONE_NAME.split(_time_text(row, table))
            dates, clock = split_moment(text) if text else ([], None)
            if clock is None:
                raise InputError("no time of day; add a column named time")
            ahead = timedelta(hours=1 if dates and zone and _SUMMER_TIME.fullmatch(zone[0]) else 0)
            moments.append([datetime.combine(day, clock) - ahead for day in dates or [date.min]])
    problems.raise_any()
    if len({(m[0].tzinfo is None, m[0].date() == date.min) for m in moments}) > 1:
        raise InputError(f"{path}: write every time alike, with or without its date and zone")
    # Day first and month first: only the gaps matter, and the wrong order makes them absurd.
    readings = [_differences([m[order] for m in moments]) for order in (0, -1)]
    sound = [r for r in readings if all(timedelta(0) < gap <= _LONGEST_STEP for gap in r)]
    if not sound:
        at = next(i for i, gap in enumerate(readings[0]) if not timedelta(0) < gap <= _LONGEST_STEP)
        raise InputError(
            f"{table.rows[at + 1].place}: the time must follow the row before, within two days"
        )
    if sound[0] != sound[-1]:
        raise ambiguous_date(str(path), [moment.date() for moment in max(moments, key=len)])
    return [gap.total_seconds() for gap in sound[0]]


def _differences(moments: Sequence[datetime]) -> list[timedelta]:
    gaps = [later - earlier for earlier, later in pairwise(moments)]
    if moments[0].date() == date.min:
        return [gap % timedelta(days=1) for gap in gaps]
    return gaps
