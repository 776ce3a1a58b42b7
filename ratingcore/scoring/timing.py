"""Clock times as seconds from a start: the one place that settles midnight and time zones."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta, tzinfo
from typing import NamedTuple

from ratingcore.model.dates import ambiguous_date
from ratingcore.model.draft import Clock, Times
from ratingcore.model.errors import InputError
from ratingcore.model.ledger import Ledger
from ratingcore.model.notices import warning
from ratingcore.model.rounding import whole

_DAY, _HALF_DAY = timedelta(days=1), timedelta(hours=12)
# Day and month swapped are at least this far apart, so a nearer date is the one meant.
_LONGEST_PLAIN_RACE = timedelta(days=26)
_LONGEST_RACE = timedelta(days=400)
# 10:15 after a 10:30 start is a slip, or an earlier start, far more often than the next day.
_LONGEST_NIGHT = timedelta(hours=18)


class Timed(NamedTuple):
    """`if_afternoon` is what a time taken as the next morning would give on a 12-hour clock."""

    seconds: int
    if_afternoon: int | None = None
    end: datetime | None = None


class Timekeeper:
    """One race's clock, which counts any change of the clocks in `zone`."""

    def __init__(
        self, start: datetime | None, zone: tzinfo | None, notices: list[str], ledger: Ledger
    ) -> None:
        self.start, self.zone, self.notices, self.ledger = start, zone, notices, ledger

    def first_start(self, sheet: Iterable[Times]) -> datetime | None:
        """The race's start; or else the first of the boats' own."""
        if self.start:
            return self.start
        starts: list[datetime] = []
        for times in sheet:
            # Its fault is reported when the line itself is timed.
            with suppress(InputError):
                starts += filter(None, [self._own_start(times)])
        return min(starts, key=lambda own: self._span(starts[0], own), default=None)

    def delay(self, times: Times, first_start: datetime | None) -> int | None:
        """Seconds from the first start to her own, if the line gives hers."""
        own = self._own_start(times)
        if own is None or first_start is None:
            return None
        return _seconds(self._span(first_start, own))

    def elapsed(self, times: Times) -> Timed | None:
        """Her time by the clock, or None if the line has no time of day for her finish."""
        if (finish := times.finish) is None:
            return None
        start = self._own_start(times) or self.start
        if start is None:
            raise InputError("a finish time needs the race's start; add start to the race")
        dates, if_afternoon = _finish_dates(finish, times, start), None
        if dates:
            end = datetime.combine(_choose(finish.text, dates, start), finish.time)
        else:
            end = self._undated(finish, start, times.place)
            if_afternoon = self._if_afternoon(finish, start, end)
        span = self._span(start, end)
        if span < timedelta(0) and not dates:
            raise InputError(
                f"the finish, {finish.text}, is before the start, {start:%H:%M:%S}; correct it, "
                "or give its date if it was on a later day"
            )
        if not timedelta(0) < span < _LONGEST_RACE:
            side = "not after" if span <= timedelta(0) else "over a year after"
            raise InputError(f"the finish, {end}, is {side} the start, {start}; correct one")
        self._note_zones(start, end)
        return Timed(_seconds(span), if_afternoon, end)

    def _own_start(self, times: Times) -> datetime | None:
        if (own := times.start) is None:
            return None
        if self.start is None and len(own.dates) != 1:
            raise InputError(f'"{own.text}" needs a date such as 2026-05-09, or the race\'s start')
        if own.dates or self.start is None:
            return datetime.combine(_choose(own.text, own.dates, self.start), own.time)
        start = self._undated(own, self.start, times.place)
        is_other_day = times.date and start.date() not in times.date.dates
        if is_other_day and _could_start_that_day(times, start):
            raise InputError(
                f"the start, {own.text}, could be on {start.date()} or on her date; give its own"
            )
        return start

    def _undated(self, reading: Clock, start: datetime, place: str) -> datetime:
        """The time on the day of the start; or on the next, if that is within one night."""
        day, clock = start.date(), reading.time
        if clock.tzinfo:
            in_its_zone = datetime.combine(day, clock)
            day = self._instant(start, in_its_zone).astimezone(clock.tzinfo).date()
        moment = datetime.combine(day, clock)
        if clock.tzinfo:
            early = self._span(moment, start)
        else:
            # On the wall clock, since this day's own hour may be one that clocks skip or repeat.
            early = start.replace(tzinfo=None) - moment
        if reading.hours == 12 and clock.hour < 12 and timedelta(0) < early < _HALF_DAY:
            return moment + _HALF_DAY
        if early <= timedelta(0) or _DAY - early > _LONGEST_NIGHT:
            return moment
        if reading.may_be_elapsed:
            raise InputError(
                f'"{reading.text}" could be an elapsed time or a time on the next day; '
                'head the column "elapsed" or "finish"'
            )
        self.notices.append(f"{place}: {reading.text} has no date, and is taken as the next day.")
        return moment + _DAY

    def _if_afternoon(self, finish: Clock, start: datetime, end: datetime) -> int | None:
        is_bare = re.fullmatch(r"[\d:.,]+", finish.text)
        if finish.hours or not is_bare or end.date() == start.date() or not 1 <= end.hour < 12:
            return None
        span = self._span(start, end) - _HALF_DAY
        if span <= timedelta(0):
            return None
        return _seconds(span)

    def _note_zones(self, start: datetime, end: datetime) -> None:
        if self.zone or (start.tzinfo and end.tzinfo):
            return
        if end.date() != start.date():
            self.notices.append(
                "A race runs overnight; if the clocks changed, give the event's timezone."
            )
        if timedelta(0) in (start.utcoffset(), end.utcoffset()):
            self.notices.append(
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


def _finish_dates(finish: Clock, times: Times, start: datetime) -> Sequence[date]:
    """The dates that her finish could be on, by its own cell or else by the line's date."""
    if times.date is None:
        return finish.dates
    if not finish.dates:
        return times.date.dates
    # Beside an undated start, the date may be that of the start.
    dates_her_start = times.start and not times.start.dates and start.date() in times.date.dates
    if not dates_her_start and set(finish.dates).isdisjoint(times.date.dates):
        raise InputError(f"the finish, {finish.text}, is not on {times.date.text}; keep one date")
    return finish.dates


def _could_start_that_day(times: Times, start: datetime) -> bool:
    """Whether she has a time that would end on the very day of a start at this hour."""
    if times.finish and times.start:
        return times.finish.time.replace(tzinfo=None) > times.start.time.replace(tzinfo=None)
    if times.elapsed:
        return (start + timedelta(seconds=times.elapsed)).date() == start.date()
    return False


def _seconds(span: timedelta) -> int:
    return whole(span.total_seconds())


def _choose(text: str, dates: Sequence[date], start: datetime | None) -> date:
    near = [d for d in dates if start and abs(d - start.date()) <= _LONGEST_PLAIN_RACE]
    if len(near or dates) > 1:
        raise ambiguous_date(text, dates)
    return (near or dates)[0]
