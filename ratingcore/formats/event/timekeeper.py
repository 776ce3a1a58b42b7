"""Clock times as seconds from a start: the one place that settles midnight and time zones."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, tzinfo

import attrs

from ratingcore.io.files import Files
from ratingcore.io.tables.row import Row
from ratingcore.io.times import ambiguous_date, parse_dates, split_moment, tidied
from ratingcore.model.errors import InputError
from ratingcore.model.notices import warning
from ratingcore.model.rounding import whole

_DAY, _HALF_DAY = timedelta(days=1), timedelta(hours=12)
# Day and month swapped are at least this far apart, so a nearer date is the one meant.
_LONGEST_PLAIN_RACE = timedelta(days=26)
_LONGEST_RACE = timedelta(days=400)
# 10:15 after a 10:30 start is a slip, or an earlier start, far more often than the next day.
_LONGEST_NIGHT = timedelta(hours=18)
_ZONE = re.compile(r"(?:utc|gmt|^) ?[-+] ?\d\d?(?::?\d\d)?|\b(?:utc|gmt|zulu|z)\b")
# In a header's bracket, these say that the times are something else, or of another day.
_ODD_BRACKET = re.compile(r"corr|korj|adj|\bday\b|\d")
_PLAIN_BRACKET = re.compile(r"\b(12|24) ?-?h|time of day|\br(ace)? ?\d+")


@attrs.frozen
class Timed:
    """`if_afternoon` is what a time taken as the next morning would give on a 12-hour clock."""

    seconds: int
    if_afternoon: int | None = None


@attrs.frozen
class Timekeeper:
    """One race's clock, which counts any change of the clocks in `zone`.

    In a race without a `start`, the `first_own_start` of its sheet stands in for the first start.
    """

    files: Files
    start: datetime | None
    zone: tzinfo | None
    first_own_start: datetime | None = None

    def for_sheet(self, rows: Sequence[Row]) -> "Timekeeper":
        starts: list[datetime] = []
        for row in rows if self.start is None else ():
            # Its fault is reported when the row itself is read.
            with suppress(InputError):
                starts += filter(None, [self._own_start(row)])
        first = min(starts, key=lambda own: self._span(starts[0], own), default=None)
        return attrs.evolve(self, first_own_start=first)

    def delay(self, row: Row) -> int | None:
        """Seconds from the race's start to her own, if the row gives hers."""
        own, first = self._own_start(row), self.start or self.first_own_start
        return _seconds(self._span(first, own)) if own and first else None

    def elapsed(self, row: Row) -> Timed:
        start = self._own_start(row) or self.start
        if start is None:
            raise InputError("a finish time needs the race's start; add start to the race")
        text = row.text("finish")
        dates, clock = self._read(row, "finish")
        dates = dates or self._finish_dates(row)
        if dates:
            end, if_afternoon = datetime.combine(_choose(text, dates, start), clock), None
        else:
            end = self._undated(row, "finish", clock, start)
            if_afternoon = self._if_afternoon(row, start, end)
        span = self._span(start, end)
        if span < timedelta(0) and not dates:
            raise InputError(
                f"the finish, {text}, is before the start, {start:%H:%M:%S}; correct it, "
                "or give its date if it was on a later day"
            )
        if not timedelta(0) < span < _LONGEST_RACE:
            side = "not after" if span <= timedelta(0) else "over a year after"
            raise InputError(f"the finish, {end}, is {side} the start, {start}; correct one")
        self._note_zones(start, end)
        return Timed(_seconds(span), if_afternoon)

    def _own_start(self, row: Row) -> datetime | None:
        if not (text := row.text("start")):
            return None
        dates, clock = self._read(row, "start")
        if self.start is None and len(dates) != 1:
            raise InputError(f'"{text}" needs a date such as 2026-05-09, or the race\'s start')
        if dates or self.start is None:
            return datetime.combine(_choose(text, dates, self.start), clock)
        start = self._undated(row, "start", clock, self.start)
        finish_dates = self._finish_dates(row)
        if finish_dates and start.date() not in finish_dates and not self._ends_before(row, clock):
            raise InputError(
                f"the start, {text}, could be on {start.date()} or on her date; give its own"
            )
        return start

    def _ends_before(self, row: Row, start: time) -> bool:
        """Whether her finish is earlier in its day than her start, and so not on the same day."""
        if not re.search(r"\d", row.peek("finish")):
            return False
        return self._read(row, "finish")[1].replace(tzinfo=None) <= start.replace(tzinfo=None)

    def _finish_dates(self, row: Row) -> list[date]:
        return parse_dates(row.text("date")) if row.text("date") else []

    def _read(self, row: Row, column: str) -> tuple[list[date], time]:
        text = row.text(column)
        dates, clock = split_moment(text)
        if clock is None:
            raise InputError(f'"{text}" has no time of day')
        refuse_odd_bracket(row, column)
        if clock.tzinfo is None and (found := _ZONE.search(tidied(row.unit(column)))):
            zone = found[0].replace(" ", "").replace("zulu", "utc")
            midnight = split_moment(f"00:00 {zone}")[1] or time()
            clock = clock.replace(tzinfo=midnight.tzinfo)
        return dates, clock

    def _undated(self, row: Row, column: str, clock: time, start: datetime) -> datetime:
        """The time on the day of the start; or on the next, if that is within one night."""
        day = start.date()
        if clock.tzinfo:
            in_its_zone = datetime.combine(day, clock)
            day = self._instant(start, in_its_zone).astimezone(clock.tzinfo).date()
        moment = datetime.combine(day, clock)
        # On the wall clock, since this day's own hour may be one that the clocks skip or repeat.
        early = self._span(moment, start) if clock.tzinfo else start.replace(tzinfo=None) - moment
        if early <= timedelta(0) or _DAY - early > _LONGEST_NIGHT:
            return moment
        text = row.text(column)
        if row.bare_header(column) == "time":
            raise InputError(
                f'"{text}" could be an elapsed time or a time on the next day; '
                'head the column "elapsed" or "finish"'
            )
        self.files.notice(f"{row.place}: {text} has no date, and is taken as the next day.")
        return moment + _DAY

    def _if_afternoon(self, row: Row, start: datetime, end: datetime) -> int | None:
        is_bare = re.fullmatch(r"[\d:.,]+", row.text("finish"))
        if not is_bare or end.date() == start.date() or not 1 <= end.hour < 12:
            return None
        span = self._span(start, end) - _HALF_DAY
        return _seconds(span) if span > timedelta(0) else None

    def _note_zones(self, start: datetime, end: datetime) -> None:
        if self.zone or (start.tzinfo and end.tzinfo):
            return
        if end.date() != start.date():
            self.files.notice(
                "A race runs overnight; if the clocks changed, give the event's timezone."
            )
        if timedelta(0) in (start.utcoffset(), end.utcoffset()):
            self.files.notice(
                warning(
                    "some times are in UTC, and those with no zone are taken to be so too; "
                    "if they are local, give the event's timezone."
                )
            )

    def _span(self, start: datetime, end: datetime) -> timedelta:
        return self._instant(end, start) - self._instant(start, end)

    def _instant(self, moment: datetime, other: datetime) -> datetime:
        if moment.tzinfo is None:
            moment = moment.replace(tzinfo=self.zone or other.tzinfo or UTC)
            if moment.utcoffset() != moment.replace(fold=1).utcoffset():
                raise InputError(
                    f"the clocks changed at about {moment:%Y-%m-%d %H:%M}; add the time's offset, "
                    "such as +03:00"
                )
        return moment.astimezone(UTC)


def refuse_odd_bracket(row: Row, column: str) -> None:
    bracket = _PLAIN_BRACKET.sub("", _ZONE.sub("", tidied(row.unit(column))))
    if _ODD_BRACKET.search(bracket):
        raise InputError(
            f'the header "{row.header(column)}" is not understood; give the times as they were '
            "taken, and any date in the cells"
        )


def _seconds(span: timedelta) -> int:
    return whole(span.total_seconds())


def _choose(text: str, dates: list[date], start: datetime | None) -> date:
    near = [d for d in dates if start and abs(d - start.date()) <= _LONGEST_PLAIN_RACE]
    if len(near or dates) > 1:
        raise ambiguous_date(text, dates)
    return (near or dates)[0]
