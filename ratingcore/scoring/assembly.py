"""Makes an event from its draft: first its entrants, and then each race's times."""

import operator
from collections.abc import Sequence
from datetime import tzinfo

import attrs

from ratingcore.model.draft import EventDraft, FactsLine, ProtestLine, RaceDraft
from ratingcore.model.errors import InputError
from ratingcore.model.event import Entry, Event, LodgedProtest, Race
from ratingcore.model.facts import lines_by_boat, unlisted_notice
from ratingcore.model.problems import Problems
from ratingcore.scoring.doubtful_times import refuse_predicted_clock_times
from ratingcore.scoring.entrants import Entrants, entries_of, everyone, refuse_two_families
from ratingcore.scoring.finishes import predictions, timed_finishes
from ratingcore.scoring.timing import Timekeeper


def assemble(draft: EventDraft) -> Event:
    """Without an entry list, the entries are the boats that the finish sheets name."""
    event, notices = draft.event, list(draft.event.notices)
    entrants, entries = everyone(draft.fleet, notices), None
    if draft.entries is not None:
        entries = entries_of(draft.entries, entrants, notices)
        if draft.facts:
            entries = _with_facts(entries, draft, notices)
        entrants = Entrants(entries, "entries", notices)
    elif draft.facts:
        holders = _with_facts(entrants.entries, draft, [])
        entrants = Entrants(holders, "certificates", notices, draft.fleet.rejected)
    problems = Problems()
    races, protests = [], []
    for race in problems.among(draft.races):
        with problems.placed():
            races.append(_race(race, entrants, draft.zone, notices))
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
        return bool(draft.fleet.matches(line.names.queries()[0]))

    directory = Entrants(entries, "entries", []).directory
    lines = lines_by_boat(draft.facts, directory, operator.is_, is_absent)
    problems, found = Problems(), []
    for entry in entries:
        if line := lines.get(id(entry)):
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


def _race(draft: RaceDraft, entrants: Entrants, zone: tzinfo | None, notices: list[str]) -> Race:
    race, problems = draft.race, Problems()
    if draft.reference:
        with problems.at(f"{race.where}.reference"):
            race = attrs.evolve(race, reference=entrants.find(draft.reference))
    with problems.placed():
        race = attrs.evolve(race, predicted=predictions(draft.predictions, entrants))
    if draft.finishes is not None:
        with problems.placed():
            timekeeper = Timekeeper(race.start, zone, notices)
            race = attrs.evolve(race, finishes=timed_finishes(draft.finishes, entrants, timekeeper))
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
