"""Reads what an event's file takes from its sailing instructions: points, limits and rankings."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta, tzinfo

from ratingcore.formats.event.event_file import EventFile, RaceSpec, RankingSpec
from ratingcore.io.durations import parse_duration
from ratingcore.io.times import parse_moment
from ratingcore.io.toml_values import key_path
from ratingcore.model.answers import Origin
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.event import FINISHING_CODES, NON_FINISHING_CODES, Ranking
from ratingcore.model.instructions import Instructions, TimeLimit
from ratingcore.model.ledger import Ledger
from ratingcore.model.lookup import match_key
from ratingcore.model.problems import Problems
from ratingcore.model.rounding import decimal, whole
from ratingcore.model.spellings import meaning_of
from ratingcore.model.written import Source

_DATED = re.compile(r"\d{4}-\d\d-\d\d[ T]")
_DURATION = re.compile(r"[\d:. ]+|(\d[\d.,]* ?(d|h|m|s|min|sec|hours?|minutes?|days?) ?)+\d*")
_TIME_OF_DAY = re.compile(r"(\d\d?)[:.](\d\d)[:.](\d\d)")
_RANGE = re.compile(r"\d ?[-\u2013] ?\D*\d")
# After a start in the evening, a time such as 06:00:00 may be that of the next morning.
_EVENING, _DAWN = 17, 4
# No race has a shorter limit, so such a number is meant as hours or minutes.
_SHORTEST_LIMIT = 300


def read_instructions(spec: EventFile, problems: Problems) -> Instructions:
    with problems.at("discards"):
        of_parts = [each.discards for each in spec.classes] + [r.discards for r in spec.rankings]
        for setting in (spec.discards, *of_parts):
            _refuse_counts_by_race(setting)
    if spec.highest_wins and spec.points is None:
        problems.add("highest_wins", 'needs points, such as "starters - place + 1"; add them')
    codes = {}
    for name, formula in spec.codes.items():
        with problems.at(f"codes.{name}"):
            code = _scored_code(name)
            if code in codes:
                raise InputError(f"{code} is given twice; keep one")
            text = formula if isinstance(formula, str) else f"{decimal(formula):f}"
            codes[code] = Source(text, problems.place(f"codes.{name}"))
    without = []
    for name in spec.average_without:
        with problems.at("average_without"):
            without.append(_code(name, (*NON_FINISHING_CODES, *FINISHING_CODES, *codes)))
    return Instructions(
        points=None if spec.points is None else Source(spec.points, problems.place("points")),
        highest_wins=spec.highest_wins,
        codes=codes,
        fewest_races=spec.fewest_races,
        fewest_starters=spec.fewest_starters,
        discards_by=spec.discards_by,
        average_without=tuple(without),
        own_codes=tuple(code for code in codes if code not in NON_FINISHING_CODES),
    )


def _scored_code(name: str) -> str:
    """A code for a boat that is not ranked: one of appendix A, or a club's own, such as OOD."""
    if meaning_of(name) in NON_FINISHING_CODES:
        return meaning_of(name)
    # The letters of a known code in another order are a slip.
    is_known = sorted(name.upper()) in map(sorted, (*NON_FINISHING_CODES, *FINISHING_CODES))
    if re.fullmatch(r"[^\W\d_]{2,8}", name) and not is_known:
        return name.upper()
    return _code(name, NON_FINISHING_CODES)


def _code(name: str, known: Sequence[str]) -> str:
    if name.upper() not in known:
        raise InputError(f'"{name}" is not one of {", ".join(known)}')
    return name.upper()


def _refuse_counts_by_race(discards: int | list[int] | None) -> None:
    """Other programs list how many discards there are after each race, as in 0, 0, 0, 1."""
    if isinstance(discards, list) and max(discards, default=0) < len(discards):
        raise InputError(
            f"{discards} looks like a count after each race; list the numbers of races at which "
            "each discard comes in, such as [4, 8]"
        )


def read_rankings(spec: EventFile, races: Sequence[str], problems: Problems) -> list[Ranking]:
    """`races` are the names of the event's races."""
    rankings: list[Ranking] = []
    for at, each in enumerate(spec.rankings):
        key = key_path("rankings", at)
        with problems.at(key):
            if match_key(each.name) in ("", *(match_key(other.name) for other in rankings)):
                raise InputError("its name is empty or is given twice; give each its own")
            rankings.append(_ranking(each, races, problems.place(key)))
    return rankings


def _ranking(spec: RankingSpec, races: Sequence[str], place: str) -> Ranking:
    if spec.races == []:
        raise InputError("races is empty; list some, or remove the key to have them all")
    ranking = Ranking(
        name=spec.name,
        where=place,
        class_name=spec.class_,
        when=None if spec.when is None else Source(spec.when, f"{place}.when"),
        races=None if spec.races is None else races_named(spec.races, races),
        ruleset=spec.ruleset,
        option=spec.option,
        method=spec.method,
        discards=spec.discards,
        keep_points=spec.keep_points,
        keep_times=spec.keep_times,
    )
    if ranking.has_own_rating and (ranking.keep_points or ranking.keep_times):
        raise InputError("a ranking on its own rating cannot keep points or times; remove one")
    return ranking


def races_named(names: Sequence[str], races: Sequence[str]) -> tuple[str, ...]:
    """The races' own names for these. A number alone will do for a race such as "Race 3"."""
    found: list[str] = []
    for name in names:
        keys = (match_key(name), match_key(f"Race {name}"), match_key(f"R{name}"))
        # A key has no hyphens, so "1-3" would otherwise be race 13.
        alike = [race for race in races if _count_of_numbers(race) == _count_of_numbers(name)]
        same = [race for race in alike if match_key(race) == keys[0]]
        same = same or [race for race in alike if match_key(race) in keys]
        if not same and _RANGE.search(name):
            raise InputError(f'no race is named "{name}"; list each race, and not a range')
        if not same:
            raise InputError(f'no race is named "{name}"{suggest(name, races)}')
        found += same
    return tuple(dict.fromkeys(found))


def _count_of_numbers(name: str) -> int:
    return len(re.findall(r"\d+", name))


def read_time_limit(
    spec: RaceSpec, zone: tzinfo | None, place: str, ledger: Ledger
) -> TimeLimit | None:
    """A duration, a date and time, or a formula that gives seconds."""
    if spec.time_limit is None:
        return None
    if not isinstance(spec.time_limit, str):
        return _fixed(whole(spec.time_limit))
    text = spec.time_limit.strip()
    if _DATED.match(text):
        return _deadline(parse_moment(text, need_time=True), spec.start, zone)
    if not _DURATION.fullmatch(text):
        return TimeLimit(Source(text, place))
    start = spec.start
    if start and (found := _TIME_OF_DAY.fullmatch(text)):
        hours, minutes, seconds = map(int, found.groups())
        end = start.replace(hour=hours % 24, minute=minutes % 60, second=seconds % 60, tzinfo=None)
        is_that_day = end.time() > start.time()
        is_next_morning = start.hour >= _EVENING and hours < 12
        if hours < 24 and (
            is_that_day or (is_next_morning and hours >= _DAWN and len(found[1]) == 2)
        ):
            end += timedelta(days=0 if is_that_day else 1)
            raise InputError(
                f'"{text}" could be a duration or a time of day; write "{hours}h{minutes:02}", '
                f"or {end.isoformat()}"
            )
        if is_next_morning and hours >= _DAWN and start.hour + hours >= 24:
            message = f'"{text}" is taken as a duration, and not as a time next morning. Is it one?'
            ledger.confirm(Origin(), f"time limit {text}", place, message)
    return _fixed(parse_duration(text))


def _fixed(seconds: int) -> TimeLimit:
    if seconds < _SHORTEST_LIMIT:
        raise InputError(f'it would be {seconds} seconds; write it as in "3h30"')
    return TimeLimit(seconds)


def _deadline(end: datetime, start: datetime | None, zone: tzinfo | None) -> TimeLimit:
    if start is None:
        raise InputError("a time of day needs the race's start; add start to the race")
    usual = zone or start.tzinfo or end.tzinfo or UTC
    first, last = (
        each.replace(tzinfo=each.tzinfo or usual).astimezone(UTC) for each in (start, end)
    )
    if last <= first:
        raise InputError(f"{end} is not after the start, {start}; correct one")
    return TimeLimit(whole((last - first).total_seconds()), by_clock=True)
