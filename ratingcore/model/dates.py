"""Dates and moments that a program gives."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, time

from ratingcore.model.errors import InputError


def as_day(value: date | None) -> date | None:
    if isinstance(value, datetime):
        return value.date()
    if value is not None and not isinstance(value, date):
        raise InputError(f"{value!r} is not a date; give a datetime.date")
    return value


def as_moment(value: datetime | None) -> datetime | None:
    if value is not None and not isinstance(value, datetime):
        raise InputError(f"{value!r} is not a date and time; give a datetime.datetime")
    return value


def as_time_of_issue(value: date | None) -> datetime | None:
    """A moment in UTC without a zone, as ORC's feed has it, so that any two can be compared."""
    if not isinstance(value, datetime):
        day = as_day(value)
        if not day:
            return None
        return datetime.combine(day, time())
    if value.tzinfo:
        return value.astimezone(UTC).replace(tzinfo=None)
    return value


def ambiguous_date(text: str, dates: Sequence[date]) -> InputError:
    return InputError(f'"{text}" could be {dates[0]} or {dates[1]}; write the one that is meant')


def rating_year(stated: float | None, issued: date | None) -> int | None:
    """The year that a certificate states, or else that of its issue."""
    if stated:
        return int(stated)
    if issued:
        return issued.year
    return None
