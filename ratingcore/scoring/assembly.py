"""Makes an event from its draft: first its entrants, and then each race's times."""

import operator
from collections.abc import Sequence
from decimal import Decimal

import attrs

from ratingcore.model.draft import EventDraft, FactsLine, FinishLine, ProtestLine, RaceDraft
from ratingcore.model.errors import InputError
from ratingcore.model.event import FINISH_ORDER, FINISHING_CODES, Entry, Event, LodgedProtest, Race
from ratingcore.model.facts import (
    ask_of_changed_facts,
    is_of_a_feed,
    lines_by_boat,
    unlisted_notice,
)
from ratingcore.model.notices import warning
from ratingcore.model.problems import Problems
from ratingcore.model.vocabulary import OWN_NUMBER
from ratingcore.scoring.doubtful_times import refuse_predicted_clock_times
from ratingcore.scoring.entrants import (
    CERTIFICATES,
    ENTRIES,
    Entrants,
    entries_of,
    entries_on_sheets,
    everyone,
    refuse_two_families,
)
from ratingcore.scoring.finishes import predictions, timed_finishes
from ratingcore.scoring.timing import Timekeeper


def assemble(draft: EventDraft) -> Event:
    """Without an entry list, the entries are the boats that the finish sheets name."""
    event, notices = draft.event, list(draft.event.notices)
    ledger, entries = draft.ledger, None
    entrants = everyone(draft.fleet, ledger)
    drafts = [each for each in draft.races if isinstance(each, RaceDraft)]
    are_level = all(each.race.method == FINISH_ORDER for each in drafts)
    is_by_sheets = draft.entries is None and not draft.fleet and bool(event.scale or are_level)
    if draft.entries is not None:
        entries = entries_of(draft.entries, entrants, notices, are_level=are_level)
        if draft.facts:
            entries = _with_facts(entries, draft, notices)
        entrants = Entrants(entries, ENTRIES, ledger)
    elif is_by_sheets:
        lines = (line for each in drafts for line in each.finishes or ())
        entrants = entries_on_sheets(Problems().among(lines), ledger)
        if draft.facts:
            entrants = Entrants(_with_facts(entrants.entries, draft, notices), ENTRIES, ledger)
    elif draft.facts:
        holders = _with_facts(entrants.entries, draft, [])
        entrants = Entrants(holders, CERTIFICATES, ledger, draft.fleet.rejected)
    problems = Problems()
    races, protests = [], []
    for race in problems.among(draft.races):
        with problems.placed():
            timekeeper = Timekeeper(race.race.start, draft.zone, notices, ledger)
            races.append(
                _race(_with_own_numbers(race) if is_by_sheets else race, entrants, timekeeper)
            )
    for protest in problems.among(draft.protests):
        with problems.at(protest.place):
            protests.append(_protest(protest, entrants, races))
    problems.raise_any()
    if entries is None:
        entries = tuple(dict.fromkeys(each.entry for race in races for each in race.finishes or ()))
        if not any(race.class_name for race in races):
            refuse_two_families(entries, event.source)
        notices += unlisted_notice([each.label for each in entries if not each.facts], draft.facts)
    for name in event.own_facts:
        if not any(name in entry.facts for entry in entries):
            raise InputError(
                f'{event.source}, rankings: unknown name "{name}"; correct it, or give it for the '
                "boats as a key or a column of their entries"
            )
    used = {finish.code for race in races for finish in race.finishes or ()}
    notices += (
        warning(f"{event.source}, codes.{code}: no boat has this code; check its spelling.")
        for code in event.instructions.own_codes
        if code not in used
    )
    if draft.has_table and not any(entry.certificate.is_table_boat for entry in entries):
        notices.append(f"{event.source}, table: it is not used, as no entry races on a type's row.")
    return attrs.evolve(
        event,
        entries=entries,
        has_entry_list=draft.entries is not None,
        races=tuple(races),
        protests=tuple(protests),
        notices=tuple(dict.fromkeys(notices)),
    )


def _with_facts(
    entries: Sequence[Entry], draft: EventDraft, notices: list[str]
) -> tuple[Entry, ...]:
    """A sheet of facts may also have rows for boats of the feed that are not entered."""

    def is_absent(line: FactsLine) -> bool:
        return is_of_a_feed(line, [draft.fleet])

    directory = Entrants(entries, ENTRIES, draft.ledger).directory
    lines = lines_by_boat(draft.facts, directory, operator.is_, is_absent, draft.ledger)
    problems, found = Problems(), []
    for entry in entries:
        if line := lines.get(id(entry)):
            for error in line.errors:
                problems.add("", error)
            ask_of_changed_facts(entry.certificate, line, draft.ledger)
            for name in line.facts.keys() & entry.facts.keys():
                if line.facts[name] != entry.facts[name]:
                    problems.add(line.place, f"her entry has another {name}; keep one")
            entry = attrs.evolve(entry, facts={**entry.facts, **line.facts})
        found.append(entry)
    problems.raise_any()
    notices += unlisted_notice(
        [each.label for each in entries if id(each) not in lines], draft.facts
    )
    return tuple(found)


def _with_own_numbers(draft: RaceDraft) -> RaceDraft:
    """With no entry list, each sheet's numbers hold for its own race."""
    if draft.finishes is None or draft.race.method == FINISH_ORDER:
        return draft
    return draft._replace(finishes=[_on_own_number(each) for each in draft.finishes])


def _on_own_number(line: FinishLine | InputError) -> FinishLine | InputError:
    if isinstance(line, InputError):
        return line
    stated = dict(line.stated)
    usual = stated.pop(OWN_NUMBER, None)
    number = usual if line.number_used is None else line.number_used
    if isinstance(number, Decimal):
        return line._replace(number_used=number, stated=stated)
    if line.code and line.code not in FINISHING_CODES:
        return line
    return InputError(
        f"{line.times.place}: she has no number, and the event has no entries; give one"
    )


def _race(draft: RaceDraft, entrants: Entrants, timekeeper: Timekeeper) -> Race:
    race, problems = draft.race, Problems()
    if draft.reference:
        with problems.at(f"{race.where}.reference"):
            race = attrs.evolve(race, reference=entrants.find(draft.reference))
    with problems.placed():
        race = attrs.evolve(race, predicted=predictions(draft.predictions, entrants))
    if draft.finishes is not None:
        with problems.placed():
            race = attrs.evolve(race, finishes=timed_finishes(draft.finishes, entrants, timekeeper))
    listed = {finish.entry for finish in race.finishes or ()}
    for place, names in draft.strays:
        boats = entrants.directory.identify(names).boats
        if boats and listed.isdisjoint(boats):
            problems.add(
                place, "this looks like a row of the table, but is not under its header; move it"
            )
    problems.raise_any()
    refuse_predicted_clock_times(race)
    return race


def _protest(line: ProtestLine, entrants: Entrants, races: Sequence[Race]) -> LodgedProtest:
    entry = entrants.find(line.boat)
    hers = [race.name for race in races if any(f.entry is entry for f in race.finishes or ())]
    if hers and line.races and set(line.races).isdisjoint(hers):
        raise InputError(f"{entry.label} is on no sheet of these races; hers are {', '.join(hers)}")
    return LodgedProtest(
        entry=entry,
        where=line.place,
        measured=line.measured,
        measured_aph=line.measured_aph,
        races=line.races,
        office_error=line.office_error,
    )
