"""Dates and times of day as people and spreadsheets write them."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, datetime, time, timedelta, timezone, tzinfo

from ratingcore.io.numbers import TO_ASCII
from ratingcore.model.dates import ambiguous_date
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.rounding import whole

# How each month begins in English, French, German, Spanish, Italian and Dutch, without accents.
_MONTHS = (
    "jan|ene|gen", "feb|fev", "mar|mrz|mrt|maa", "apr|avr|abr", "may|mai|mag|mei", "jun|juin|giu",
    "jul|juil|lug", "aug|aou|ago", "sep|set", "oct|okt|ott", "nov", "dec|dez|dic",
)  # fmt: skip
_HALF_DAY = r"[ap]\.?m\.?|[πμ]\.?μ\.?"
_TIME = re.compile(
    r"(?P<h>\d{1,2})(?P<sep>[:.])(?P<m>\d\d)(?:[:.](?P<s>\d\d(?:[.,]\d+)?))?"
    rf"\s*(?P<half>{_HALF_DAY})?\s*(?P<zone>(?:utc|gmt)?[-+]\d\d?(?::?\d\d)?|z|utc|gmt)?"
)
_DATE = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]*\s+)?"
    r"(?P<a>\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?(?P<sep>[-/. ]) ?(?P<b>\d{1,2}|[a-z]{3,9})"
    r"(?:st|nd|rd|th)?[-/., ]+(?P<c>\d{4}|\d{1,2})(?![\d:])\.?(?:t|,?\s+(?:klo\s+|at\s+)?|$)"
)
# A spreadsheet's time in a cell formatted as a number: days since its epoch.
_SERIAL = re.compile(r"(0|[3-6]\d{4})[.,](\d{3,}|(?<=\d{5}.)\d+)")
_SERIAL_EPOCH = datetime(1899, 12, 30)


def serial_seconds(text: str) -> int:
    return whole(float(text.replace(",", ".")) * 86_400)


def tidied(text: str) -> str:
    """Text in small letters, with plain spaces and no accents."""
    letters = unicodedata.normalize("NFD", text[:200].translate(TO_ASCII).casefold())
    return " ".join(re.sub("[\u0300-\u036f]", "", letters).lstrip("'").split())[:80]


def _month(text: str) -> int:
    for number, beginnings in enumerate(_MONTHS, 1):
        if re.match(beginnings, text):
            return number
    return int(text)


def _dates(found: re.Match[str]) -> list[date]:
    a, b, c = found["a"], found["b"], found["c"]
    if len(a) == 4 and a.isdecimal():
        orders = [(a, b, c)]
    elif a.isalpha():
        orders = [(c, a, b)]
    elif b.isalpha() or found["sep"] in ". ":
        orders = [(c, b, a)]
    else:
        orders = [(c, b, a), (c, a, b)]
    dates = []
    for year, month, day in orders:
        with suppress(ValueError):
            found_date = date(int(year) + 2000 * (len(year) <= 2), _month(month), int(day))
            if 1900 <= found_date.year <= 2200:
                dates.append(found_date)
    return list(dict.fromkeys(dates))


def _time(text: str) -> time | None:
    if re.fullmatch(r"\d{5,6}", text):
        text = f"{text[:-4]}:{text[-4:-2]}:{text[-2:]}"
    if not (found := _TIME.fullmatch(text)):
        return None
    hour, second = int(found["h"]), float((found["s"] or "0").replace(",", "."))
    if found["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + 12 * (found["half"][0] in "pμ")
    try:
        zone = None
        if found["zone"]:
            digits = re.sub(r"\D", "", found["zone"])
            digits = digits.zfill(2) + "00" if len(digits) <= 2 else digits.zfill(4)
            offset = timedelta(hours=int(digits[:2]), minutes=int(digits[2:]))
            zone = timezone(-offset if "-" in found["zone"] else offset)
        micro = min(whole(second % 1 * 1e6), 999_999)
        return time(hour, int(found["m"]), int(second), micro, zone)
    except ValueError:
        return None


def split_moment(text: str) -> tuple[list[date], time | None]:
    """The dates that the text could mean (05/06/2026 has two), and its time of day."""
    rest = tidied(text)
    dates: list[date] = []
    if serial := _SERIAL.fullmatch(rest):
        moment = _SERIAL_EPOCH + timedelta(seconds=serial_seconds(rest))
        if serial[1] == "0":
            return [], moment.time()
        return [moment.date()], moment.time()
    # 13.05.10 alone is a Finnish time of day, not a date with a short year.
    if not _TIME.fullmatch(rest) and (found := _DATE.match(rest)):
        dates, rest = _dates(found), rest[found.end() :]
        if not dates:
            raise InputError(f'"{text[:40]}" is no date in the calendar')
    clock = _time(rest)
    if clock is None and (rest or not dates):
        raise InputError(f'"{text[:40]}" is not a date or time; write 2026-05-09 or 13:45:10')
    return dates, clock


def date_with_time(day: str, clock: str) -> str:
    """Two cells as one. A workbook's date has a midnight of its own."""
    if clock:
        day = day.removesuffix(" 00:00:00")
    return f"{day} {clock}".strip()


def parse_dates(text: str) -> list[date]:
    """The dates that a cell known to hold one could mean: here 10.05.26 is no time of day."""
    tidy = tidied(text)
    if re.fullmatch(r"[3-6]\d{4}", tidy):  # A spreadsheet's number for a day.
        tidy += ".0"
    elif _TIME.fullmatch(tidy):
        tidy += " 00:00"
    with suppress(InputError):
        if dates := split_moment(tidy)[0]:
            return dates
    raise InputError(f'"{text[:40]}" is not a date; write it as 2026-05-09')


def parse_moment(text: str, *, need_time: bool = False) -> datetime:
    """A date, with its time of day if it has one."""
    dates, clock = split_moment(text)
    dates = dates or ([] if need_time else parse_dates(text))
    if not dates or (need_time and clock is None):
        raise InputError(f'"{text[:40]}" needs a {"time" if dates else "date"} as well')
    if len(dates) > 1:
        raise ambiguous_date(text, dates)
    return datetime.combine(dates[0], clock or time())


def time_zone(name: str | None) -> tzinfo | None:
    if name is None:
        return None
    import zoneinfo

    try:
        return zoneinfo.ZoneInfo(name)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        hint = suggest(name, zoneinfo.available_timezones(), "use a name such as Europe/Helsinki")
        raise InputError(f'unknown time zone "{name}"{hint}') from None


def in_zone(moment: datetime, zone: tzinfo) -> datetime:
    """The moment on that zone's clock. If it names no zone, it is on that clock already."""
    if moment.tzinfo:
        return moment.astimezone(zone)
    local = moment.replace(tzinfo=zone)
    if local.utcoffset() != local.replace(fold=1).utcoffset():
        raise InputError(f"the clocks change at {moment:%Y-%m-%d %H:%M}; add its offset from UTC")
    return local
