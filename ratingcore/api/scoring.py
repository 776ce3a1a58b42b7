"""Scoring events."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import attrs

from ratingcore.api.choosing import choose_ruleset, ruleset_named_in
from ratingcore.api.common import Certificates, fleet_of, refuse_unused_certificates, sources_of
from ratingcore.formats.sources import Sources
from ratingcore.io.given import Source
from ratingcore.model.answers import Answers, Meanings, answers_of_call
from ratingcore.model.errors import InputError
from ratingcore.model.event import Event
from ratingcore.model.reading import asking_in_errors, with_reading
from ratingcore.model.vocabulary import Fact
from ratingcore.plugins.engine import Catalogue, Engine, catalogue_of
from ratingcore.scoring.event import score_event
from ratingcore.scoring.results import Results

if TYPE_CHECKING:
    from ratingcore.scoring.rescoring import Rescoring
    from ratingcore.scoring.scratch import ScratchSheet
    from ratingcore.scoring.start_list import StartList

_ORC_SCORER = (".orcsc", ".xml")


def read_event(
    path: Source,
    *,
    certificates: Certificates = (),
    facts: Source | None = None,
    columns: Meanings | None = None,
    words: Meanings | None = None,
    strict: bool = False,
    engine: Engine | None = None,
) -> Event:
    """Read an event once, to score it many times.

    Args:
        path: A TOML or .orcsc file.
        certificates: The feeds and any table of types, in place of those that the event names.
        facts: A sheet with a `boat` column, and a column for each of the rule set's facts.
        columns: What the headers of its sheets mean, as in `{"ET": "elapsed", "Shirt": "note"}`.
        words: What the words in their cells mean, as in `{"fokka": "headsail"}`.
        strict: Whether an open question makes the result incomplete.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        An event for `score`, `rescore` and `start_list`. Its members are private.

    Raises:
        InputError: The event, or a file that it names, has a fault. All faults are listed.

    Example:
        >>> event = ratingcore.read_event("examples/event/spring-cup.toml")
        >>> len(ratingcore.score(event).races)
        3
    """
    answers = answers_of_call(columns, words, strict)
    return _event(path, catalogue_of(engine), answers, certificates, facts)


def _event(
    event: Source | Event,
    catalogue: Catalogue,
    answers: Answers,
    certificates: Certificates,
    facts: Source | None,
    ruleset: str | None = None,
    season: int | None = None,
) -> Event:
    sources = sources_of(catalogue, ruleset, certificates, answers)
    sheet = None if facts is None else sources.files.take(facts, "facts")
    if isinstance(event, Event):
        _refuse_facts(sheet)
        found = event
        sources.files.ledger.adopt(event)
    else:
        found = _read(sources, sources.files.take(event, "event"), sheet, catalogue)
    refuse_unused_certificates(sources, "this event looks no boat up in it; leave it out")
    found = attrs.evolve(found, ruleset=ruleset or found.ruleset, season=season or found.season)
    return sources.files.ledger.told(found)


def _read(sources: Sources, path: Path, facts: Path | None, catalogue: Catalogue) -> Event:
    if sources.files.kind(path) in _ORC_SCORER:
        from ratingcore.formats.orc.orcsc import read_orcsc

        _refuse_facts(facts)
        return read_orcsc(sources.files, path)
    from ratingcore.formats.event.borrowing import Borrowing
    from ratingcore.formats.event.event_toml import read_event_toml
    from ratingcore.scoring.assembly import assemble

    named = ruleset_named_in(sources.files, path)
    sources = sources.under(choose_ruleset(catalogue, sources.ruleset or named))
    borrowing = Borrowing(catalogue.given, partial(_facts_named_in, catalogue))
    with sources.files.explaining_errors():
        draft = read_event_toml(sources, path, facts, borrowing)
        event = assemble(draft)
    if not any(race.to_route for race in event.races):
        return event
    from ratingcore.api.routed_races import with_routed_times

    return with_routed_times(event, draft.zone, sources.files, catalogue)


def _refuse_facts(sheet: Path | None) -> None:
    if sheet:
        raise InputError(f"{sheet}: a sheet of facts is read together with an event's TOML file")


def _facts_named_in(catalogue: Catalogue, formulas: Sequence[str], ruleset: str) -> dict[str, Fact]:
    from ratingcore.formulas.of_event import facts_named_in

    return facts_named_in(formulas, catalogue.edition(ruleset, None))


def score(
    event: Source | Event,
    *,
    certificates: Certificates = (),
    ruleset: str | None = None,
    season: int | None = None,
    facts: Source | None = None,
    columns: Meanings | None = None,
    words: Meanings | None = None,
    strict: bool = False,
    engine: Engine | None = None,
) -> Results:
    """Score each race of an event, and its series.

    Args:
        event: A TOML or .orcsc file, or an event from `read_event`.
        certificates: The feeds and any table of types, in place of those that the event names.
        ruleset: A rule set to use in place of the event's own.
        season: A season to use in place of the event's own.
        facts: A sheet with a `boat` column, and a column for each of the rule set's facts.
        columns: What the headers of its sheets mean, as in `{"ET": "elapsed", "Shirt": "note"}`.
        words: What the words in their cells mean, as in `{"fokka": "headsail"}`.
        strict: Whether an open question makes the result incomplete.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        `Results`. Read its `notices` and `errors` before you publish it.

    Raises:
        InputError: The input has a fault that could change a place, or no race has a finisher.

    Example:
        >>> winner = ratingcore.score("examples/event/spring-cup.toml").series[0]
        >>> winner.name, winner.points
        ('Gannet', 3.4)
    """
    answers = answers_of_call(columns, words, strict)
    catalogue = catalogue_of(engine)
    read = _event(event, catalogue, answers, certificates, facts, ruleset, season)
    with asking_in_errors(read):
        return with_reading(score_event(read, catalogue), read)


def rescore(
    event: Source | Event,
    options: Sequence[str],
    *,
    race: str | None = None,
    method: str | None = None,
    certificates: Certificates = (),
    ruleset: str | None = None,
    season: int | None = None,
    facts: Source | None = None,
    columns: Meanings | None = None,
    words: Meanings | None = None,
    strict: bool = False,
    engine: Engine | None = None,
) -> Rescoring:
    """Score one race again under other options, to show who would move.

    Args:
        event: A TOML or .orcsc file, or an event from `read_event`.
        options: The options to try, by id or by field name.
        race: The race's name. It may be left out if only one race has finishes.
        method: The method for the other options. By default it is time on distance for a race that
            was scored so, and otherwise time on time.
        certificates: The feeds and any table of types, in place of those that the event names.
        ruleset: A rule set to use in place of the event's own.
        season: A season to use in place of the event's own.
        facts: A sheet with a `boat` column, and a column for each of the rule set's facts.
        columns: What the headers of its sheets mean, as in `{"ET": "elapsed", "Shirt": "note"}`.
        words: What the words in their cells mean, as in `{"fokka": "headsail"}`.
        strict: Whether an open question makes the result incomplete.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        A `Rescoring`, with each boat's place as scored and under each option.

    Raises:
        InputError: The race or an option is unknown, or the event has a fault.

    Example:
        >>> result = ratingcore.rescore("examples/event/spring-cup.toml", ["aph"], race="Race 1")
        >>> result.options[1:]
        ('aph',)
    """
    answers = answers_of_call(columns, words, strict)
    from ratingcore.scoring.rescoring import rescore_race

    catalogue = catalogue_of(engine)
    names = [options] if isinstance(options, str) else options
    read = _event(event, catalogue, answers, certificates, facts, ruleset, season)
    with asking_in_errors(read):
        return with_reading(rescore_race(read, catalogue, race, names, method), read)


def start_list(
    event: Source | Event,
    *,
    certificates: Certificates = (),
    ruleset: str | None = None,
    season: int | None = None,
    facts: Source | None = None,
    columns: Meanings | None = None,
    words: Meanings | None = None,
    strict: bool = False,
    engine: Engine | None = None,
) -> StartList:
    """Give each entry's start in an event's pursuit races.

    Args:
        event: A TOML or .orcsc file, or an event from `read_event`.
        certificates: The feeds and any table of types, in place of those that the event names.
        ruleset: A rule set to use in place of the event's own.
        season: A season to use in place of the event's own.
        facts: A sheet with a `boat` column, and a column for each of the rule set's facts.
        columns: What the headers of its sheets mean, as in `{"ET": "elapsed", "Shirt": "note"}`.
        words: What the words in their cells mean, as in `{"fokka": "headsail"}`.
        strict: Whether an open question makes the result incomplete.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        A `StartList`, from the first start to the last.

    Raises:
        InputError: The event has no entries, or no race with staggered starts.

    Example:
        >>> first = ratingcore.start_list("examples/event/pursuit.toml").starts[0]
        >>> first.name, first.start
        ('Stint', '2026-06-19T12:00:00')
    """
    answers = answers_of_call(columns, words, strict)
    from ratingcore.scoring.start_list import list_starts

    catalogue = catalogue_of(engine)
    read = _event(event, catalogue, answers, certificates, facts, ruleset, season)
    with asking_in_errors(read):
        return with_reading(list_starts(read, catalogue), read)


def scratch_sheet(
    certificates: Certificates,
    ruleset: str = "orc",
    *,
    option: str | None = None,
    boat: str | None = None,
    season: int | None = None,
    wind: float | None = None,
    facts: Source | None = None,
    columns: Meanings | None = None,
    words: Meanings | None = None,
    strict: bool = False,
    engine: Engine | None = None,
) -> ScratchSheet:
    """Give the time that one boat owes each of the others, for each hour and each mile.

    Args:
        certificates: Files or folders of certificates, `Certificate` objects, or a `Fleet`.
        ruleset: The id of the rule set.
        option: The option. By default, the rule set's usual one.
        boat: The boat that owes the time. By default, the fastest.
        season: The year whose edition is used. By default, that of the certificates.
        wind: A wind speed in knots, which chooses one band of a group of options.
        facts: A sheet with a `boat` column, and a column for each of the rule set's facts.
        columns: What the headers of its sheets mean, as in `{"ET": "elapsed", "Shirt": "note"}`.
        words: What the words in their cells mean, as in `{"fokka": "headsail"}`.
        strict: Whether an open question makes the result incomplete.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        A `ScratchSheet`, from the fastest boat down.

    Raises:
        InputError: A name is unknown, or it stands for more than one number.

    Example:
        >>> ratingcore.scratch_sheet("examples/fleet.json", option="aph", boat="Tern").reference
        'INV 7 Tern'
    """
    answers = answers_of_call(columns, words, strict)
    from ratingcore.api.ranking import equivalents_of
    from ratingcore.api.rating import rate
    from ratingcore.scoring.scratch import time_owed

    engine = engine or Engine()
    fleet = fleet_of(certificates, catalogue_of(engine), ruleset, facts, answers)
    option = option or engine.edition(ruleset, season).default_option
    rating = rate(fleet, ruleset, option=option, season=season, wind=wind, engine=engine)
    if any(len(each.handicaps) > 1 for each in rating.boats):
        raise InputError("a scratch sheet is for one number; give --option, and --wind for a band")
    hers = fleet.find(boat) if boat else None
    return with_reading(
        time_owed(rating, hers, partial(equivalents_of, catalogue_of(engine))), fleet
    )
