"""What a table of wind says about its units, its time zone and its places."""

import re
from contextlib import suppress
from datetime import tzinfo
from pathlib import Path

from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import Table
from ratingcore.io.times import split_moment, time_zone
from ratingcore.io.units import KNOTS
from ratingcore.model.errors import InputError

_OTHER_UNIT = re.compile(
    r"\b(m ?/ ?s|m ?s\W{0,2}[-\u207b]|mps|km ?/? ?h|kph|mph|beaufort|bft"
    r"|(met(re|er)s|miles) ?(/|per))",
    re.I,
)
_SAYS_KNOTS = re.compile(r"\b(knots?|kts?|kn)\b", re.I)
_A_ZONE = re.compile(
    r"(?i:\b(utc|gmt|zulu|local time|times? (are )?local)\b)"
    r"|\b([A-Z]{1,2}[SD]T|[CEW]ET|MES?Z)\b|(?<!\d)[-+]\d\d:\d\d"
    r"|\b(Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)/\w+"
)
_ENDS_WITH_ZONE = re.compile(r":\d\d\s*(z|utc|gmt|[-+]\d).{0,6}$", re.I)
_LOCAL = re.compile(r"local( time)?|lt", re.I)
# A header's bracket may show how a time is written.
_A_FORMAT = re.compile(r"iso ?8601|[ymdhst\W]{5,}", re.I)


def refuse_what_would_be_misread(path: Path, table: Table) -> None:
    first = table.rows[0]
    if len({tuple(map(row.text, ("lat", "lon", "station"))) for row in table.rows}) > 1:
        raise InputError(
            f"{path}: it has wind at several places, and a table is for one wind everywhere; "
            "use a GRIB file"
        )
    for column in ("unit", "zone"):
        blank = [row for row in table.rows if not row.peek(column)]
        if 0 < len(blank) < len(table.rows):
            raise InputError(f"{blank[0].place}: its {column} is blank; give one in every row")
    for row in table.rows:
        if len({KNOTS.get(u.casefold()) for u in (row.peek("unit"), row.unit("TWS")) if u}) > 1:
            raise InputError(f"{row.place}: its unit is not that of the header of TWS; keep one")
    elsewhere = " ".join([first.heading.title, *map(first.peek, first.heading.unread)])
    unit = _OTHER_UNIT.search(elsewhere)
    is_a_figure = unit and re.search(r"\d ?$", elsewhere[: unit.start()])
    if unit and not is_a_figure and first.lacks_unit("TWS") and not _SAYS_KNOTS.search(elsewhere):
        raise InputError(
            f"{path}: it names another unit, and TWS would be read as knots; head the column "
            '"TWS (m/s)" or the like'
        )
    has_zone = _zones_named(first) or _ENDS_WITH_ZONE.search(first.peek("time"))
    if (zone := _A_ZONE.search(first.heading.title)) and not has_zone:
        raise InputError(
            f"{path}: its title says {zone[0]}, and its times name no zone; head the column "
            '"time (UTC)" or the like'
        )


def says_local_time(row: Row) -> bool:
    return any(_LOCAL.fullmatch(each) for each in (row.peek("zone"), row.unit("time")))


def zone_of(row: Row) -> tzinfo | None:
    """The one that its own cell or a header names."""
    zones = set(map(_zone, _zones_named(row)))
    if len(zones) > 1:
        raise InputError("its zone is not that of the header; keep one")
    return next(iter(zones), None)


def _zones_named(row: Row) -> list[str]:
    named = [row.text("zone"), row.unit("time"), row.unit("date")]
    if row.bare_header("time") == "utc":
        named.append("UTC")
    return [
        each for each in named if each and not (_LOCAL.fullmatch(each) or _A_FORMAT.fullmatch(each))
    ]


def _zone(name: str) -> tzinfo:
    with suppress(InputError):
        if (clock := split_moment(f"12:00 {name}")[1]) and clock.tzinfo:
            return clock.tzinfo
    # A short name such as BST or EST is not the same zone to everyone, or all the year.
    if "/" in name and (zone := time_zone(name)):
        return zone
    raise InputError(f'the zone "{name}" is not known; write it as UTC+3 or Europe/Athens')
