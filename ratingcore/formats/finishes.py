"""Finish sheets: who finished when, with codes, penalties and redress."""

import re
from collections.abc import Collection, Sequence
from datetime import UTC, date, datetime, timedelta, tzinfo
from decimal import Decimal
from pathlib import Path
from typing import get_args

import attrs

from ratingcore.formats.entries import BOAT_SPELLINGS, Entrants
from ratingcore.formats.files import Files
from ratingcore.formats.problems import Problems
from ratingcore.formats.row import Row
from ratingcore.formats.table import note_unused, read_table
from ratingcore.formats.times import ambiguous_date, parse_dates, parse_duration, split_moment
from ratingcore.model.errors import InputError
from ratingcore.model.event import FINISHING_CODES, NON_FINISHING_CODES, Entry, Finish, Redress
from ratingcore.model.lookup import column_names, header_key
from ratingcore.model.rounding import whole

_COLUMNS = column_names(
    **BOAT_SPELLINGS,
    finish="finish time,finished,time,maali,maaliaika,maaliintuloaika,"
    "\u03c4\u03b5\u03c1\u03bc\u03b1\u03c4\u03b9\u03c3\u03bc\u03cc\u03c2",
    date="finish date,pvm",
    start="start time,lahto,lahtoaika",
    elapsed="elapsed time,elapsed seconds,purjehdittu aika",
    code="status,scoring code,koodi",
    penalty="penalty percent",
    penalty_places="",
    points="",
    redress="",
    predicted="predicted time,predicted elapsed time,PET",
)
_CODES = (*NON_FINISHING_CODES, *FINISHING_CODES)
_SECONDS_IN = {"min": 60, "mins": 60, "minutes": 60, "h": 3600, "hours": 3600}
_NO_CODE = ("", "FIN", "FINISHED", "OK")
# Day and month swapped are at least this far apart, so a nearer date is the one meant.
_LONGEST_PLAIN_RACE = timedelta(days=26)
_LONGEST_RACE = timedelta(days=400)
_LONGEST_NIGHT = timedelta(hours=18)


def read_sheet(files: Files, path: Path) -> Sequence[Row]:
    def is_header(columns: Collection[str]) -> bool:
        timed = not {"finish", "elapsed", "code", "predicted"}.isdisjoint(columns)
        return timed and not BOAT_SPELLINGS.keys().isdisjoint(columns)

    table = read_table(files, path, _COLUMNS, is_header, "boat, and finish or elapsed")
    note_unused(files, path, table.others)
    return table.rows


def predictions(rows: Sequence[Row], entrants: Entrants) -> dict[Entry, int]:
    problems = Problems()
    predicted = {}
    for row in (row for row in rows if row.text("predicted")):
        with problems.at(row.place):
            if not (seconds := _duration(row, "predicted")):
                raise InputError("the predicted time must be above zero")
            predicted[entrants.of_row(row)] = seconds
    problems.raise_any()
    return predicted


@attrs.frozen
class Timekeeper:
    """Turns clock times into seconds from a start, counting any change of the clocks."""

    files: Files
    start: datetime | None
    zone: tzinfo | None

    def own_start(self, row: Row) -> datetime | None:
        if not (text := row.text("start")):
            return None
        start = self._moment(row, text, "", self.start)
        if (
            row.text("date")
            and not split_moment(text)[0]
            and start.date() not in parse_dates(row.text("date"))
        ):
            raise InputError(
                f"the start, {text}, could be on {start.date()} or on her date; give its own"
            )
        return start

    def delay(self, row: Row) -> int | None:
        own = self.own_start(row)
        return whole(self._span(self.start, own).total_seconds()) if own and self.start else None

    def _span(self, start: datetime, end: datetime) -> timedelta:
        return self._instant(end, start) - self._instant(start, end)

    def elapsed(self, row: Row, finish: str) -> int:
        start = self.own_start(row) or self.start
        if start is None:
            raise InputError("a finish time needs the race's start; add start to the race")
        end = self._moment(row, finish, row.text("date"), start)
        span = self._span(start, end)
        if not timedelta(0) < span < _LONGEST_RACE:
            side = "not after" if span <= timedelta(0) else "over a year after"
            raise InputError(f"the finish, {end}, is {side} the start, {start}; correct one")
        if end.date() != start.date() and not (self.zone or (start.tzinfo and end.tzinfo)):
            self.files.notice(
                "A race runs overnight; if the clocks changed, give the event's timezone."
            )
        return whole(span.total_seconds())

    def _moment(self, row: Row, text: str, day: str, start: datetime | None) -> datetime:
        dates, clock = split_moment(text)
        dates = dates or (parse_dates(day) if day else [])
        if clock is None:
            raise InputError(f'"{text}" has no time of day')
        if start is None and len(dates) != 1:
            raise InputError(f'"{text}" needs a date such as 2026-05-09, or the race\'s start')
        if dates or start is None:
            return datetime.combine(_choose(text, dates, start), clock)
        moment = datetime.combine(start.date(), clock)
        early = start.replace(tzinfo=None) - moment.replace(tzinfo=None)
        if early > timedelta(0) and text != row.text("start"):
            # 10:15 after a 10:30 start is a slip far more often than a race of almost a day.
            if timedelta(days=1) - early > _LONGEST_NIGHT:
                raise InputError(
                    f"the finish, {text}, is before the start, {start:%H:%M:%S}; correct it, "
                    "or give its date if it was on a later day"
                )
            self.files.notice(f"{row.place}: {text} has no date, and is taken as the next day.")
            moment += timedelta(days=1)
        return moment

    def _instant(self, moment: datetime, other: datetime) -> datetime:
        if moment.tzinfo is None:
            moment = moment.replace(tzinfo=self.zone or other.tzinfo or UTC)
            if moment.utcoffset() != moment.replace(fold=1).utcoffset():
                raise InputError(
                    f"the clocks changed at about {moment:%Y-%m-%d %H:%M}; add the time's offset, "
                    "such as +03:00"
                )
        return moment.astimezone(UTC)


def _choose(text: str, dates: list[date], start: datetime | None) -> date:
    near = [d for d in dates if start and abs(d - start.date()) <= _LONGEST_PLAIN_RACE]
    if len(near or dates) > 1:
        raise ambiguous_date(text, dates)
    return (near or dates)[0]


def finishes_from_rows(
    rows: Sequence[Row], entrants: Entrants, timekeeper: Timekeeper
) -> tuple[Finish, ...]:
    problems = Problems()
    finishes: dict[Entry, Finish] = {}
    for row in rows:
        with problems.at(row.place):
            entry = entrants.of_row(row)
            if entry in finishes:
                raise InputError(f"{entry.label} is also at {finishes[entry].where}; keep one row")
            finishes[entry] = _finish(row, entry, timekeeper)
    problems.raise_any()
    return tuple(finishes.values())


def _finish(row: Row, entry: Entry, timekeeper: Timekeeper) -> Finish:
    code, times = header_key(row.text("code")).upper(), {}
    code = "" if code in _NO_CODE else code
    for column in ("finish", "elapsed"):
        text = row.text(column)
        if (word := header_key(text).upper()) in _CODES and code in ("", word):
            code = word
        elif text and not (code and not text.strip("0:.")):
            times[column] = (
                timekeeper.elapsed(row, text) if column == "finish" else _duration(row, column)
            )
    if code and code not in _CODES:
        raise InputError(f'unknown code "{code}"; use one of {", ".join(_CODES)}')
    elapsed = times.get("finish", times.get("elapsed"))
    if len(set(times.values())) > 1:
        raise InputError(
            f"the finish gives {elapsed} s but elapsed is {times['elapsed']} s; keep one"
        )
    if elapsed == 0 or (elapsed is None and code not in (*NON_FINISHING_CODES, "RDG")):
        raise InputError(f"{entry.label} has no time; give one, or a code such as DNF or DNC")
    finish = Finish(
        entry=entry,
        where=row.place,
        elapsed=elapsed,
        own_start="finish" not in times or bool(row.text("start")),
        delay=timekeeper.delay(row),
        code=code or None,
        penalty=_amount(row, "penalty"),
        penalty_places=_amount(row, "penalty_places"),
    )
    if code in ("SCP", "DPI") and not (finish.penalty or finish.penalty_places):
        raise InputError(f"{code} needs its penalty, as a percentage or as penalty_places")
    if row.text("points") and code != "RDG":
        timekeeper.files.notice(f"{row.place.rpartition(', ')[0]}: points are read only with RDG.")
    return _with_redress(row, finish)


def _duration(row: Row, column: str) -> int:
    """A plain number is seconds, unless its header says minutes or hours."""
    text, unit = row.text(column), header_key(row.units.get(column, ""))
    if unit in _SECONDS_IN and re.fullmatch(r"\d+([.,]\d+)?", text):
        return whole(Decimal(text.replace(",", ".")) * _SECONDS_IN[unit])
    return parse_duration(text)


def _amount(row: Row, column: str) -> Decimal | None:
    value = row.number(column, {"%": Decimal(1)} if column == "penalty" else None)
    if value is not None and not 0 <= value <= (100 if column == "penalty" else 10_000):
        raise InputError(f"{column} = {value} is out of range")
    if column == "penalty" and value and value < 1 and "%" not in row.text(column):
        raise InputError(f"the penalty {value} could be {value}% or {100 * value}%; add the % sign")
    return value


def _with_redress(row: Row, finish: Finish) -> Finish:
    text = row.text("redress").casefold().replace(" ", "-")
    kind: Redress | None = next((each for each in get_args(Redress) if each == text), None)
    if finish.code != "RDG":
        if text:
            raise InputError("redress needs the code RDG")
        return finish
    if text and not kind and not text[0].isdecimal():
        raise InputError(f'unknown redress "{text}"; use average, average-before or points')
    points = None if kind else _amount(row, "redress" if text else "points")
    if kind is None and points is None:
        raise InputError("RDG needs redress: average, average-before or a number of points")
    return attrs.evolve(finish, redress=kind, points=points)
