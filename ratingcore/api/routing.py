"""Routing a fleet through a forecast."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

from ratingcore.api.common import Certificates, Several, narrowed, paths_of, read_with, sources_of
from ratingcore.api.cores import Job, on_every_core
from ratingcore.formats.exports.tracks import log_of
from ratingcore.formats.weather.course_toml import Course, read_course
from ratingcore.formats.weather.extract import Extract
from ratingcore.formats.weather.forecasts import Forecasts, checksum
from ratingcore.formats.weather.wind_table import Clock
from ratingcore.io import limits
from ratingcore.io.files import Files
from ratingcore.io.given import Source, is_row
from ratingcore.model.answers import Meanings, answers_of_call
from ratingcore.model.certificate import Certificate
from ratingcore.model.checksum import Checksum
from ratingcore.model.errors import InputError, needs_routing_extra
from ratingcore.model.notices import warning
from ratingcore.model.passage import Passage
from ratingcore.model.problems import attempt
from ratingcore.plugins.engine import Catalogue, Engine, catalogue_of
from ratingcore.routing.chart import Chart, chart_of
from ratingcore.routing.coast import source_of_coast
from ratingcore.routing.fleet import routed_boat, way_of, without_upsets
from ratingcore.routing.refusals import refuse_a_course_outside
from ratingcore.routing.results import RoutedBoat, Routes
from ratingcore.routing.scene import scene_of
from ratingcore.routing.search import Way
from ratingcore.routing.track import iso_time
from ratingcore.routing.wind import Wind, wind_from

_FINEST = 4


def route(
    course: Source,
    certificates: Certificates,
    weather: Several,
    *,
    boat: str | Sequence[str] | None = None,
    fineness: int = 1,
    columns: Meanings | None = None,
    words: Meanings | None = None,
    strict: bool = False,
    engine: Engine | None = None,
) -> Routes:
    """Find each boat's quickest route round a course, and her predicted time.

    Args:
        course: A TOML file with the start and the marks.
        certificates: Files or folders of certificates, `Certificate` objects, or a `Fleet`.
        weather: GRIB files, or tables of time, TWS and TWD; or folders of either.
        boat: Only these sail numbers, names or references.
        fineness: From 1 to 4. With 2 every step of the router is halved, to check its times.
        columns: What the headers of its sheets mean, as in `{"ET": "elapsed", "Shirt": "note"}`.
        words: What the words in their cells mean, as in `{"fokka": "headsail"}`.
        strict: Whether an open question makes the result incomplete.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        `Routes`. `render` also writes it as "gpx". Read its `errors`: a boat that cannot finish
        within the forecast has no route.

    Raises:
        InputError: A file has a fault, a mark is on land or outside the forecast, or no boat
            finishes.

    Example:
        >>> routes = ratingcore.route(
        ...     "examples/saronic/course.toml", "examples/fleet.json", "examples/saronic/wind.csv"
        ... )
        >>> len(routes.boats)
        6
    """
    answers = answers_of_call(columns, words, strict)
    if fineness not in range(1, _FINEST + 1):
        raise InputError(f"fineness must be a whole number from 1 to {_FINEST}")
    catalogue = catalogue_of(engine)
    sources = sources_of(catalogue, None, (), answers)
    files, path = sources.files, sources.files.take(course, "course")
    read = read_course(files, path)
    start = start_of(read.passage)
    fleet = narrowed(read_with(sources, certificates, None), boat)
    forecasts = forecasts_for(
        catalogue, files, paths_of(files, weather, "weather", is_row), read, start
    )
    if forecasts.errors:
        raise InputError(*forecasts.errors)
    chart = chart_for(files, read.passage, fineness)
    entered = fleet.distinct()
    extract = forecasts.extract(start.timestamp(), chart.longest_seconds)
    wind, ways = fleet_ways(catalogue, files, entered, chart, extract)
    routed = [(each, way) for each, way in zip(entered, ways, strict=True) if isinstance(way, Way)]
    errors = [*fleet.rejected]
    errors += [text for way in ways if isinstance(way, InputError) for text in way.problems]
    if not routed:
        raise InputError(*errors or ["there is no certificate to route"])
    routed.sort(key=lambda pair: pair[1].hours[-1])
    routes = Routes(
        name=read.passage.name,
        start=iso_time(start.timestamp()),
        started=start,
        coast=coast_of(chart),
        files=checksums(files, path, forecasts),
        boats=tuple(routed_boat(each, way, chart, wind) for each, way in routed),
        errors=tuple(errors),
        notices=tuple(dict.fromkeys((*fleet.notices, *files.notices))),
        scene=scene_of(chart, wind, [way for _, way in routed]),
    )
    return files.ledger.told(routes)


def export_log(boat: RoutedBoat) -> str:
    """Write one boat's route as a log, which `course_from_routes` reads.

    Args:
        boat: One of the `boats` of a `Routes`.

    Returns:
        CSV text, with a row for each point of her track.

    Raises:
        TypeError: It is no routed boat.

    Example:
        >>> routes = ratingcore.route(
        ...     "examples/saronic/course.toml", "examples/fleet.json", "examples/saronic/wind.csv"
        ... )
        >>> ratingcore.export_log(routes.boats[0]).splitlines()[0]
        'time,lat,lon,TWS,TWD,course,TWA,STW'
    """
    if not isinstance(boat, RoutedBoat):
        raise TypeError(f"{type(boat).__name__} is not one of the boats of a route")
    return log_of(boat.track)


def start_of(passage: Passage) -> datetime:
    if passage.start is None:
        raise InputError(
            f"{passage.source}, start: it is missing; add one such as 2026-05-09T10:30:00Z"
        )
    return passage.start


def forecasts_for(
    catalogue: Catalogue, files: Files, paths: Sequence[Path], course: Course, start: datetime
) -> Forecasts:
    if not paths:
        raise InputError("no weather is given; name a GRIB file or a table of wind")

    def reading(works: Iterable[Callable[[], Any]], count: int) -> Iterable[Any]:
        return on_every_core(catalogue, "forecasts read", map(Job, works), count)

    return Forecasts(files, paths, Clock(start, course.zone), reading)


def chart_for(files: Files, passage: Passage, fineness: int = 1) -> Chart:
    has_coast = source_of_coast() is not None
    if passage.land and not has_coast:
        files.notice(warning(f"the routes may cross land: {needs_routing_extra('the coast')}."))
    chart = chart_of(passage, with_land=passage.land and has_coast, fineness=fineness)
    files.notice(*chart.notices)
    return chart


def coast_of(chart: Chart) -> str | None:
    return source_of_coast() if chart.coast else None


def checksums(files: Files, course: Path, forecasts: Forecasts) -> tuple[Checksum, ...]:
    return checksum(course, files.content(course, limits.TABLE_BYTES)), *forecasts.checksums


def fleet_ways(
    catalogue: Catalogue,
    files: Files,
    certificates: Sequence[Certificate],
    chart: Chart,
    extract: Extract,
) -> tuple[Wind, list[Way | InputError]]:
    """Each boat's route, or why she has none. Boats with one polar are routed once."""
    decoding = Job(partial(attempt, "", partial(extract.forecast, chart.box)))
    if extract.may_crash:
        decoding = decoding._replace(if_crashed=extract.crashed())
    (forecast,) = on_every_core(catalogue, "forecasts decoded", [decoding], 1)
    if isinstance(forecast, InputError):
        raise forecast
    wind = wind_from(forecast, extract.start)
    refuse_a_course_outside(wind, chart)
    tables = list(dict.fromkeys(each.allowances for each in certificates if each.allowances))
    jobs = (Job(partial(way_of, table, chart, wind)) for table in tables)
    ways = dict(
        zip(tables, on_every_core(catalogue, "boats routed", jobs, len(tables)), strict=True)
    )
    sound = {table: way for table, way in ways.items() if isinstance(way, Way)}
    ways |= zip(sound, without_upsets(list(sound), list(sound.values()), chart, wind), strict=True)
    files.notice(*extract.notices_within(max((way.hours[-1] for way in sound.values()), default=0)))

    def hers(certificate: Certificate) -> Way:
        if isinstance(way := ways[certificate.table()], InputError):
            raise way
        return way

    return wind, [attempt(each.label, partial(hers, each)) for each in certificates]
