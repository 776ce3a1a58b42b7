"""Gives each line of a sheet of facts to the boat that it names."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

import attrs

from ratingcore.model.certificate import Certificate, Fleet, describe, names_of, same_boat
from ratingcore.model.draft import FactsLine
from ratingcore.model.errors import InputError
from ratingcore.model.lookup import Directory, match_key
from ratingcore.model.problems import Problems
from ratingcore.model.vocabulary import Value, Vocabulary
from ratingcore.model.words import first_and_more

T = TypeVar("T")


def lines_by_boat(
    lines: Iterable[FactsLine],
    directory: Directory[T],
    are_one_boat: Callable[[T, T], bool],
    is_absent: Callable[[FactsLine], bool],
) -> dict[int, FactsLine]:
    """Each boat's line, by her `id`. A line for no boat is an error, unless it `is_absent`."""
    problems = Problems()
    found: dict[int, FactsLine] = {}
    for line in lines:
        with problems.at(line.place):
            for boat in _named(line, directory, are_one_boat, is_absent):
                if found.setdefault(id(boat), line) is not line:
                    raise InputError(f"this boat is also at {found[id(boat)].place}; keep one row")
    problems.raise_any()
    return found


def _named(
    line: FactsLine,
    directory: Directory[T],
    are_one_boat: Callable[[T, T], bool],
    is_absent: Callable[[FactsLine], bool],
) -> list[T]:
    if not (queries := line.names.queries()):
        raise InputError("no boat is named; give her sail number or name")
    boats = directory.matches(queries[0])
    if not boats and is_absent(line):
        return []
    for query in queries[1:]:
        if boats and (others := set(map(id, directory.matches(query)))):
            boats = [boat for boat in boats if id(boat) in others]
            if not boats:
                raise InputError("its names are those of two boats; correct one")
    if boats and all(are_one_boat(boats[0], other) for other in boats[1:]):
        return boats
    return [directory.find(queries[0])]


def unlisted_notice(labels: Sequence[str], lines: Sequence[FactsLine]) -> list[str]:
    if not labels or not lines:
        return []
    sheet = lines[0].place.rpartition(", ")[0]
    return [f"{sheet} has no row for {first_and_more(labels)}; a fact's default is used."]


def fleet_with_facts(fleet: Fleet, lines: Sequence[FactsLine]) -> Fleet:
    """If the lines give types of a table, the boats that they name take the table's place."""
    types = [each for each in fleet if each.is_table_boat]
    boats = Directory(fleet, names_of, describe, "certificates", fleet.rejected)

    def is_of_a_type(line: FactsLine) -> bool:
        return bool(types and line.type_name)

    found = lines_by_boat(lines, boats, same_boat, is_of_a_type)
    placed = set(map(id, found.values()))
    of_types = _boats_of_types([line for line in lines if id(line) not in placed], types)
    problems, certificates, unlisted = Problems(), [], []
    for each in fleet:
        if line := found.get(id(each)):
            with problems.at(line.place):
                certificates.append(each.declaring(line.facts))
        elif not (of_types and each.is_table_boat):
            certificates.append(each)
            unlisted.append(each.label)
    problems.raise_any()
    notices = (*fleet.notices, *unlisted_notice(unlisted, lines))
    return Fleet((*certificates, *of_types), fleet.rejected, notices)


def _boats_of_types(lines: Sequence[FactsLine], types: Sequence[Certificate]) -> list[Certificate]:
    rows = Directory(types, lambda row: [("name", row.name)], describe, "table's types")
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
