"""Gives each line of a sheet of facts to the boat that it names."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from operator import attrgetter
from typing import TypeVar

import attrs

from ratingcore.model.certificate import (
    Certificate,
    Fleet,
    describe,
    directory_of,
    names_of,
    same_boat,
)
from ratingcore.model.draft import FactsLine
from ratingcore.model.errors import InputError
from ratingcore.model.ledger import Ledger
from ratingcore.model.lookup import ENTERED_SAIL, Directory, match_key
from ratingcore.model.problems import Problems
from ratingcore.model.reading import NOTE
from ratingcore.model.vocabulary import Value, Vocabulary
from ratingcore.model.words import first_and_more

T = TypeVar("T")


def lines_by_boat(
    lines: Iterable[FactsLine],
    directory: Directory[T],
    are_one_boat: Callable[[T, T], bool],
    is_absent: Callable[[FactsLine], bool],
    ledger: Ledger,
) -> dict[int, FactsLine]:
    """Each boat's line, by her `id`. A line for no boat is an error, unless it `is_absent`."""
    problems = Problems()
    found: dict[int, FactsLine] = {}
    for line in lines:
        with problems.at(line.place):
            match = directory.identify(line.names)
            # Its first name decides, as a boat that is absent may have a namesake here.
            first = [kind for kind, _ in line.names.given()[:1]]
            if first and not directory.knows(line.names, first) and is_absent(line):
                continue
            boats = match.boats
            if not match.is_conflict and all(are_one_boat(boats[0], each) for each in boats):
                match = match._replace(boats=boats[:1])
            directory.refuse_unless_one(line.names, match)
            directory.ask_if_strange(line.names, match, [line.place], ledger)
            for boat in boats:
                if found.setdefault(id(boat), line) is not line:
                    raise InputError(f"this boat is also at {found[id(boat)].place}; keep one row")
    problems.raise_any()
    return found


def is_of_a_feed(line: FactsLine, fleets: Iterable[Fleet]) -> bool:
    first = [kind for kind, _ in line.names.given()[:1]]
    return any(directory_of(fleet).knows(line.names, first) for fleet in fleets)


def ask_of_changed_facts(held: Certificate, line: FactsLine, ledger: Ledger) -> None:
    """A boat's own declaration takes the place of what the office's table has for her."""
    changed = [
        f"{name} is {value} here and {held.details[name]} in {held.source}"
        for name, value in line.facts.items()
        if held.details.get(name, value) != value
    ]
    if changed:
        origin = line.names.origin
        message = f"For {held.label}, {', and '.join(changed)}. This row is used. Should it be?"
        aside = {"words": {origin.confined(line.text): NOTE}}
        ledger.confirm(origin, line.text, line.place, message, aside, rows=[line.place])


def unlisted_notice(labels: Sequence[str], lines: Sequence[FactsLine]) -> list[str]:
    if not labels or not lines:
        return []
    sheet = lines[0].place.rpartition(", ")[0]
    return [f"{sheet} has no row for {first_and_more(labels)}; a fact's default is used."]


def fleet_with_facts(fleet: Fleet, lines: Sequence[FactsLine], ledger: Ledger) -> Fleet:
    """If the lines give types of a table, the boats that they name take the table's place."""
    types = [each for each in fleet if each.is_table_boat]
    boats = Directory(fleet, _names, describe, "certificates", fleet.rejected)

    def is_of_a_type(line: FactsLine) -> bool:
        is_rejected = any(f"({line.names.label})" in each for each in fleet.rejected)
        return bool(types and line.type_name) or is_rejected

    found = lines_by_boat(lines, boats, same_boat, is_of_a_type, ledger)
    placed = set(map(id, found.values()))
    unplaced = [line for line in lines if id(line) not in placed and not line.errors]
    of_types = _boats_of_types(unplaced, types, fleet.rejected)
    problems, certificates, unlisted = Problems(), [], []
    for each in fleet:
        if line := found.get(id(each)):
            ask_of_changed_facts(each, line, ledger)
            with problems.at(line.place):
                certificates += [] if line.errors else [each.declaring(line.facts)]
        elif not (of_types and each.is_table_boat):
            certificates.append(each)
            unlisted.append(each.label)
    problems.raise_any()
    notices = (*fleet.notices, *unlisted_notice(unlisted, lines))
    rejected = (*fleet.rejected, *(f"{e} ({n.names.label})" for n in lines for e in n.errors))
    if not (rated := (*certificates, *of_types)):
        raise InputError(*rejected)
    return attrs.evolve(fleet, certificates=rated, rejected=rejected, notices=notices)


def _names(certificate: Certificate) -> list[tuple[str, str]]:
    """An office's own list of boats is as an entry list is."""
    listed = [(ENTERED_SAIL, certificate.sail_number)] if certificate.is_table_boat else []
    return [*names_of(certificate), *listed]


def directory_of_types(
    types: Sequence[Certificate], rejected: Sequence[str] = ()
) -> Directory[Certificate]:
    def names(row: Certificate) -> list[tuple[str, str]]:
        return [("name", row.name)]

    return Directory(types, names, attrgetter("name"), "table's types", rejected)


def _boats_of_types(
    lines: Sequence[FactsLine], types: Sequence[Certificate], rejected: Sequence[str]
) -> list[Certificate]:
    rows = directory_of_types(types, rejected)
    problems = Problems()
    boats: dict[str, Certificate] = {}
    for line in lines:
        with problems.at(line.place):
            names, row = line.names, rows.find(line.type_name)
            boat = attrs.evolve(row, sail_number=names.sail_number, name=names.name or names.boat)
            if match_key(boat.label) in boats:
                raise InputError(f"{boat.label} is listed twice; keep one row")
            boats[match_key(boat.label)] = boat.declaring(line.facts)
    problems.raise_any()
    return list(boats.values())


def facts_of_the_event(
    lines: Sequence[FactsLine],
    of_event: Mapping[str, Value],
    of_races: Sequence[Mapping[str, Value]],
    vocabulary: Vocabulary,
) -> tuple[list[FactsLine], dict[str, Value]]:
    """The lines without any fact of a race, and the event's facts with those added.

    A race has one value of each for all its boats.
    """
    names, found = vocabulary.own("race fact").keys(), dict(of_event)
    for line in lines:
        for name in names & line.facts.keys():
            value = line.facts[name]
            found.setdefault(name, value)
            if any(each.get(name, value) != value for each in (found, *of_races)):
                raise InputError(
                    f"{line.place}: {name} is a fact of the race, and another row, the event or a "
                    "race gives another; declare it only in the event's file"
                )
    own = [
        line._replace(facts={name: v for name, v in line.facts.items() if name not in names})
        for line in lines
    ]
    return own, found
