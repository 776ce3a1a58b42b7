"""Course models straight from forecasts, by the method of the Saronic article."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from functools import partial
from itertools import pairwise
from typing import Literal, NamedTuple

from ratingcore.api import routing
from ratingcore.api.common import Certificates, Several, narrowed, paths_of, read_with, sources_of
from ratingcore.api.cores import Job, on_every_core
from ratingcore.api.workbench import options_from_routes
from ratingcore.formats.ruleset.ruleset_toml import check_id
from ratingcore.formats.weather.course_toml import read_course
from ratingcore.formats.weather.extract import Extract
from ratingcore.formats.weather.forecasts import Forecasts
from ratingcore.io.given import Source, is_row
from ratingcore.model.answers import Meanings, answers_of_call
from ratingcore.model.errors import InputError, located
from ratingcore.model.notices import warning
from ratingcore.model.route import Route
from ratingcore.plugins.engine import Engine, catalogue_of
from ratingcore.routing.chart import Chart
from ratingcore.routing.polar import Polar
from ratingcore.routing.refusals import refuse_a_course_outside
from ratingcore.routing.router import quickest_way
from ratingcore.routing.sailing import Boat
from ratingcore.routing.track import as_route, track_of
from ratingcore.routing.wind import wind_from
from ratingcore.workbench.routes import direction_of
from ratingcore.workbench.weather import RoutedDay, WeatherCourse, wind_rose

# Most days need only this share of the longest time that a route is followed for.
_FIRST_TRY = 0.25


class _Day(NamedTuple):
    """A day's route; or else why it has none, and whether that is a file's fault."""

    route: Route | None = None
    problems: Sequence[str] = ()
    is_damaged: bool = False
    notices: Sequence[str] = ()


def course_from_weather(
    course: Source,
    certificates: Certificates,
    weather: Several,
    boat: str | None = None,
    id: str = "weather",
    *,
    shares: Literal["time", "distance"] = "time",
    midpoints: bool = False,
    pure: bool = False,
    columns: Meanings | None = None,
    words: Meanings | None = None,
    strict: bool = False,
    engine: Engine | None = None,
) -> WeatherCourse:
    """Route one boat on every day of a set of forecasts, and make options from her routes.

    Args:
        course: A TOML file with the marks. Of its start, only the time of day is used.
        certificates: Files or folders of certificates, `Certificate` objects, or a `Fleet`.
        weather: Folders of GRIB files or of tables of wind, or the files themselves.
        boat: Her sail number, name or reference. It may be left out if there is one certificate.
        id: The id of the new rule set, and of its first option.
        shares: Weight each step of a route by its "time" or by its "distance".
        midpoints: Share each bin's weight between the two rows either side of its middle angle.
        pure: Leave the downwind angles out of the upwind option, and the reverse.
        columns: What the headers of its sheets mean, as in `{"ET": "elapsed", "Shirt": "note"}`.
        words: What the words in their cells mean, as in `{"fokka": "headsail"}`.
        strict: Whether an open question makes the result incomplete.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        A `WeatherCourse`. `render(result, "toml")` writes it as a rule set. Its `errors` and
        `notices` name the days that are left out.

    Raises:
        InputError: The course or the certificate has a fault, or no day has a route.

    Example:
        >>> folder = "examples/saronic"
        >>> result = ratingcore.course_from_weather(
        ...     f"{folder}/course.toml", "examples/fleet.json", f"{folder}/may", "Gannet", "poros"
        ... )
        >>> result.options[0].id
        'poros'
    """
    answers = answers_of_call(columns, words, strict)
    check_id(id)
    catalogue = catalogue_of(engine)
    sources = sources_of(catalogue, None, (), answers)
    files = sources.files
    read = read_course(files, files.take(course, "course"))
    start = routing.start_of(read.passage)
    fleet = narrowed(read_with(sources, certificates, None), boat)
    if len(fleet.distinct()) != 1:
        raise InputError(*fleet.rejected, "one boat is routed on every day; name her with --boat")
    (hers,) = fleet.distinct()
    try:
        polar = Polar(hers.table())
    except InputError as error:
        raise located(hers.label, error) from None
    chart = routing.chart_for(files, read.passage)
    paths = paths_of(files, weather, "weather", is_row)
    forecasts = routing.forecasts_for(catalogue, files, paths, read, start)
    starts = _starts(forecasts, start)
    files.notice(*_missing([each.date() for each in starts]))
    if stale := [
        str(each.date()) for each in starts if forecasts.timeline.is_stale(each.timestamp())
    ]:
        files.notice(
            warning(
                f"the forecasts do not come daily, so {len(stale)} days from {stale[0]} to "
                f"{stale[-1]} use one that began over a day before."
            )
        )
    jobs = (_job(polar, chart, forecasts, each) for each in starts)
    errors = [*fleet.rejected, *forecasts.errors]
    left_out: list[str] = []
    routes: list[Route] = []
    days = on_every_core(catalogue, "days routed", jobs, len(starts))
    for each, day in zip(starts, days, strict=True):
        files.notice(*day.notices)
        routes += filter(None, [day.route])
        told = errors if day.is_damaged else left_out
        told += [f"{each.date()} is left out: {problem}" for problem in day.problems]
    if not routes:
        raise InputError(*errors, *left_out, f"no day has a route from a start at {start:%H:%M %Z}")
    files.notice(*(warning(f"{text}.") for text in left_out))
    options, groups = options_from_routes(
        catalogue, files, routes, id, shares=shares, midpoints=midpoints, pure=pure
    )
    result = WeatherCourse(
        ruleset=id,
        options=options,
        groups=groups,
        boat=hers.label,
        coast=routing.coast_of(chart),
        days=tuple(
            RoutedDay(
                date=each.source,
                predicted_seconds=int(sum(step.seconds for step in each.steps)),
                direction=direction_of(each),
            )
            for each in routes
        ),
        wind_rose=wind_rose(routes),
        errors=tuple(errors),
        notices=tuple(dict.fromkeys((*fleet.notices, *files.notices))),
    )
    return files.ledger.told(result)


def _starts(forecasts: Forecasts, start: datetime) -> list[datetime]:
    """The start's time of day, in its own zone, on each day that has a forecast."""
    timeline = forecasts.timeline
    first, last = (
        datetime.fromtimestamp(t, start.tzinfo).date() for t in (timeline.first, timeline.last)
    )
    days = (first + timedelta(days=number) for number in range((last - first).days + 1))
    starts = (datetime.combine(day, start.timetz()) for day in days)
    return [
        each
        for each in starts
        if timeline.has_own_forecast(each.timestamp(), some_are_lost=bool(forecasts.errors))
    ]


def _missing(days: Sequence[date]) -> Iterator[str]:
    """Each run of days between the first and the last that has no forecast."""
    for before, after in pairwise(days):
        first, last = before + timedelta(days=1), after - timedelta(days=1)
        if first == last:
            yield warning(f"{first} is left out, as it has no forecast.")
        elif first < last:
            yield warning(f"{first} to {last} are left out, as they have no forecast.")


def _job(polar: Polar, chart: Chart, forecasts: Forecasts, start: datetime) -> Job[_Day]:
    extract = forecasts.extract(start.timestamp(), chart.longest_seconds, known_at_start=True)
    job = Job(partial(_route_a_day, polar, chart, start.date(), extract))
    if extract.may_crash:
        return job._replace(if_crashed=_Day(problems=extract.crashed().problems, is_damaged=True))
    return job


def _route_a_day(polar: Polar, chart: Chart, day: date, extract: Extract) -> _Day:
    shorter = extract.within(_FIRST_TRY * chart.longest_seconds)
    found = _try(polar, chart, day, shorter)
    if found.route is None and not found.is_damaged and len(shorter.times) < len(extract.times):
        found = _try(polar, chart, day, extract)
    return found


def _try(polar: Polar, chart: Chart, day: date, extract: Extract) -> _Day:
    try:
        forecast = extract.forecast(chart.box)
    except InputError as error:
        return _Day(problems=error.problems, is_damaged=True)
    boat = Boat(polar, wind_from(forecast, extract.start))
    try:
        refuse_a_course_outside(boat.wind, chart)
        way = quickest_way(boat, chart)
    except InputError as error:
        return _Day(problems=error.problems)
    route = as_route(str(day), track_of(boat, way))
    return _Day(route, notices=extract.notices_within(way.hours[-1]))
