"""Gives a weather-routing race its predicted times, from the course and weather that it names."""

from collections.abc import Iterator
from datetime import datetime, tzinfo
from typing import NamedTuple

import attrs

from ratingcore.api import routing
from ratingcore.formats.weather.course_toml import read_course
from ratingcore.io.files import Files
from ratingcore.io.times import in_zone
from ratingcore.model.certificate import Certificate
from ratingcore.model.checksum import RoutingRecord
from ratingcore.model.errors import InputError, needs_routing_extra
from ratingcore.model.event import Entry, Event, Finish, Race, RoutingFiles
from ratingcore.model.forecast import in_utc
from ratingcore.model.notices import warning
from ratingcore.model.passage import Passage
from ratingcore.model.problems import Problems
from ratingcore.model.rounding import whole
from ratingcore.plugins.engine import Catalogue
from ratingcore.routing.coast import source_of_coast
from ratingcore.routing.track import iso_time
from ratingcore.scoring.certificates import raced_on

_NOTE = (
    "The predicted times are ratingcore's own, and are not those of ORC's weather routing service."
)


class _Sailing(NamedTuple):
    """One boat on one certificate. `delay` is from the race's start to her own."""

    entry: Entry
    certificate: Certificate
    delay: int
    is_remeasured: bool
    is_needed: bool


def with_routed_times(
    event: Event, zone: tzinfo | None, files: Files, catalogue: Catalogue
) -> Event:
    """A race that is not yet sailed is not routed, so its forecast need not be there."""
    problems, races = Problems(), []
    for race in event.races:
        with problems.at(race.where):
            if race.to_route and race.finishes:
                race = _routed(event, race, race.to_route, zone, files, catalogue)
        races.append(race)
    problems.raise_any()
    notices = tuple(dict.fromkeys((*event.notices, *files.notices)))
    return attrs.evolve(event, races=tuple(races), notices=notices)


def _routed(
    event: Event,
    race: Race,
    named: RoutingFiles,
    zone: tzinfo | None,
    files: Files,
    catalogue: Catalogue,
) -> Race:
    course = read_course(files, named.course)
    # A result must not depend on what happens to be installed.
    if course.passage.land and source_of_coast() is None:
        raise InputError(
            f"{needs_routing_extra('the coast')}; or set land = false in {named.course}, if no "
            "land is in the way"
        )
    start = _start(race, course.passage, zone or course.zone, files)
    # A table's times are read as `route` reads them, by the course's clock if it has one.
    if planned := course.passage.start:
        start = start.astimezone(planned.tzinfo)
    else:
        course = course._replace(zone=course.zone or zone)
    forecasts = routing.forecasts_for(catalogue, files, named.weather, course, start)
    if forecasts.errors:
        raise InputError(*forecasts.errors)
    chart = routing.chart_for(files, course.passage)
    sailings, problems = list(_sailings(event, race)), Problems()
    times: dict[bool, dict[Entry, int]] = {False: {}, True: {}}
    for delay in sorted({each.delay for each in sailings}):
        own = [each for each in sailings if each.delay == delay]
        extract = forecasts.extract(start.timestamp() + delay, chart.longest_seconds)
        _, ways = routing.fleet_ways(
            catalogue, files, [each.certificate for each in own], chart, extract
        )
        for each, way in zip(own, ways, strict=True):
            if not isinstance(way, InputError):
                times[each.is_remeasured][each.entry] = whole(3600 * way.hours[-1])
            elif each.is_needed:
                problems.add("", str(way))
    problems.raise_any()
    record = RoutingRecord(
        note=_NOTE,
        start=iso_time(start.timestamp()),
        coast=routing.coast_of(chart),
        files=routing.checksums(files, named.course, forecasts),
    )
    return attrs.evolve(race, predicted=times[False], predicted_anew=times[True], routing=record)


def _start(race: Race, passage: Passage, zone: tzinfo | None, files: Files) -> datetime:
    """The race's own start counts, since it may have been postponed."""
    start, planned = race.start, passage.start
    if start is None:
        return routing.start_of(passage)
    if start.tzinfo is None and zone:
        start = in_zone(start, zone)
    elif start.tzinfo is None and planned and planned.replace(tzinfo=None) == start:
        start = planned
    elif start.tzinfo is None:
        raise InputError(
            "forecasts are in UTC, so the start needs its time zone; give the event one, as in "
            'timezone = "Europe/Athens"'
        )
    if planned and planned != start:
        files.notice(
            warning(
                f"{race.name} is routed from its own start, {in_utc(start.timestamp())}, and not "
                f"from that of {passage.source}, {in_utc(planned.timestamp())}."
            )
        )
    return start


def _sailings(event: Event, race: Race) -> Iterator[_Sailing]:
    """Boats without a time are routed too, as the quickest of a class is its reference boat."""
    finishes = {finish.entry: finish for finish in race.finishes or ()}
    others = [*filter(None, [race.reference]), *(() if race.class_name else event.entries)]
    for entry in dict.fromkeys([*finishes, *others]):
        finish = finishes.get(entry) or Finish(entry=entry)
        is_needed = bool(finish.elapsed) or entry is race.reference
        delay = finish.delay or 0
        yield _Sailing(entry, raced_on(finish, race), delay, False, is_needed)
        for protest in event.protests:
            if protest.entry is entry and protest.measured:
                yield _Sailing(entry, protest.measured, delay, True, is_needed)
