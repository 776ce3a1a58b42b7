"""A course to route: its start, its marks and any areas to keep out of."""

import re
from datetime import datetime, tzinfo
from pathlib import Path
from typing import NamedTuple

import attrs

from ratingcore.io.files import Files
from ratingcore.io.numbers import TO_ASCII
from ratingcore.io.times import in_zone, time_zone
from ratingcore.io.toml import load_toml, structure
from ratingcore.io.toml_values import key_path
from ratingcore.model.errors import InputError
from ratingcore.model.passage import Area, Corner, Mark, Passage, Side
from ratingcore.model.problems import Problems

_FIGURE = r"(\d{1,3}(?:[.,]\d+)?)"
_BETWEEN = r"[\s°º'\"\u2019\u2032\u2033\u201d]"
_DEGREES = re.compile(
    rf"([-+NSEW]?)\s*{_FIGURE}(?:{_BETWEEN}+{_FIGURE})?(?:{_BETWEEN}+{_FIGURE})?{_BETWEEN}*([NSEW]?)"
)


@attrs.frozen(kw_only=True, eq=False, repr=False)
class CornerSpec:
    """Decimal degrees, north and east; or text such as "37 55.2 N"."""

    lat: float | str
    lon: float | str


@attrs.frozen(kw_only=True, eq=False, repr=False)
class MarkSpec(CornerSpec):
    """Without a `side` she sails to the mark. With one she leaves it on that side."""

    name: str = ""
    side: Side | None = None
    rounding: bool | None = None


@attrs.frozen(kw_only=True, eq=False, repr=False)
class AreaSpec:
    name: str = ""
    corners: list[CornerSpec]


@attrs.frozen(kw_only=True, eq=False, repr=False)
class CourseFile:
    """A course to route. Its first mark is the start, and its last is the finish."""

    format: int = 1
    name: str = ""
    start: datetime | None = None
    timezone: str | None = None
    land: bool = True
    marks: list[MarkSpec]
    keep_out: list[AreaSpec] = attrs.field(factory=list)


class Course(NamedTuple):
    """`zone` is the one that the file names, which is that of any time that gives none."""

    passage: Passage
    zone: tzinfo | None


def read_course(files: Files, path: Path) -> Course:
    problems = Problems(path)
    spec = structure(load_toml(files, path), CourseFile, problems)
    zone, start, marks, areas = None, None, [], []
    with problems.at("timezone"):
        zone = time_zone(spec.timezone)
    with problems.at("start"):
        if spec.start and (zone or not spec.timezone):
            start = _with_zone(spec.start, zone)
    for at, mark in enumerate(spec.marks):
        with problems.at(key_path("marks", at)):
            lat, lon = _place(mark)
            marks.append(
                Mark(lat=lat, lon=lon, name=mark.name, side=mark.side, rounding=mark.rounding)
            )
    for at, area in enumerate(spec.keep_out):
        corners = []
        for number, corner in enumerate(area.corners):
            with problems.at(key_path("keep_out", at, "corners", number)):
                lat, lon = _place(corner)
                corners.append(Corner(lat=lat, lon=lon))
        with problems.at(key_path("keep_out", at)):
            if len(corners) == len(area.corners):
                areas.append(Area(name=area.name, corners=tuple(corners)))
    problems.raise_any()
    passage = Passage(
        name=spec.name or path.stem,
        source=str(path),
        start=start,
        marks=tuple(marks),
        keep_out=tuple(areas),
        land=spec.land,
    )
    return Course(passage, zone)


def _with_zone(start: datetime, zone: tzinfo | None) -> datetime:
    if zone:
        return in_zone(start, zone)
    if start.tzinfo is None:
        raise InputError(
            "forecasts are in UTC, so it needs its time zone; write it as "
            '2026-05-09T10:30:00+03:00, or add one such as timezone = "Europe/Athens"'
        )
    return start


def _place(spec: CornerSpec) -> tuple[float, float]:
    return _degrees("lat", spec.lat, "NS"), _degrees("lon", spec.lon, "EW")


def _degrees(key: str, value: float | str, sides: str) -> float:
    """Sailing instructions give degrees and minutes, and perhaps seconds."""
    if not isinstance(value, str):
        return value
    if found := _DEGREES.fullmatch(value.translate(TO_ASCII).strip().upper()):
        before, *figures, after = found.groups()
        parts = [float(each.replace(",", ".")) for each in figures if each]
        sign = before + after
        is_sound = all(p < 60 for p in parts[1:]) and all(p.is_integer() for p in parts[:-1])
        if is_sound and sign in ("", "+", "-", *sides):
            degrees = sum(part / 60**at for at, part in enumerate(parts))
            return -degrees if sign in ("-", sides[1]) else degrees
    raise InputError(
        f'{key} = "{value[:40]}" is not a position; write it as 37.92 or "37 55.2 {sides[0]}"'
    )
