"""Boats from boat files: with their facts for a check, or as certificates for a formula."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import attrs

from ratingcore.compliance.admission import admit
from ratingcore.formats.boat.boat_toml import Draft
from ratingcore.formats.boat.entry_list import read_drafts
from ratingcore.formats.boat.presenting import present_all
from ratingcore.formats.boat.roster import names_of_entry
from ratingcore.formats.facts import read_facts
from ratingcore.formats.sources import Sources
from ratingcore.io.toml import load_toml
from ratingcore.model.boat import Boat
from ratingcore.model.certificate import Certificate
from ratingcore.model.draft import FactsLine
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.facts import (
    ask_of_changed_facts,
    is_of_a_feed,
    lines_by_boat,
    unlisted_notice,
)
from ratingcore.model.lookup import Directory
from ratingcore.model.problems import Problems
from ratingcore.model.renamed import Features
from ratingcore.model.symbols import BOAT_FLAGS, BOAT_SIZES, BOAT_WORDS
from ratingcore.model.vocabulary import MEASURED, Vocabulary

_OF_BOAT_FILES = ("certificate", "table_boat", "boats", "declared", "rig", "hull", "sails")


def certificates_of_boat_files(
    sources: Sources, paths: Sequence[Path]
) -> tuple[tuple[Certificate, ...], list[Path]]:
    """What the boat files among these race on, and then the other paths."""
    drafts: list[Draft | InputError] = []
    others = []
    for path in paths:
        is_toml = sources.files.kind(path) == ".toml"
        if is_toml and not load_toml(sources.files, path).keys().isdisjoint(_OF_BOAT_FILES):
            drafts += read_drafts(sources, path)
        else:
            others.append(path)
    problems, certificates = Problems(), []
    for presented in present_all(sources, list(problems.among(drafts))).boats:
        with problems.placed():
            if presented.errors:
                raise InputError(*presented.errors)
            boat = admit(presented, sources.vocabulary).boat
            doubts = [*presented.doubts, *_strange_keys(boat, sources.vocabulary)]
            doubts += (f"{each.about}; {each.remedy}" for each in presented.other_readings)
            if doubts:
                raise InputError(*doubts)
            held = boat.as_certificate()
            if not boat.certificate:
                name = boat.name.removeprefix(boat.sail_number).strip()
                held = attrs.evolve(held, sail_number=boat.sail_number, name=name)
            certificates.append(held)
    problems.raise_any()
    return tuple(certificates), others


def _strange_keys(boat: Boat, vocabulary: Vocabulary) -> Iterator[str]:
    """A misspelt fact would quietly get its default."""
    facts = vocabulary.of_boats
    for key in boat.features:
        if key not in (*facts, *BOAT_FLAGS, *BOAT_WORDS) and not vocabulary.find(MEASURED, key):
            yield f"{boat.source}, declared.{key}: unknown key{suggest(key, facts)}"


def drafts_with_facts(sources: Sources, drafts: Sequence[Draft], path: Path) -> list[Draft]:
    """The sheet may also have rows for other boats of the same feeds."""

    def names(draft: Draft) -> list[tuple[str, str]]:
        return names_of_entry(draft.boat, draft.called)

    def is_absent(line: FactsLine) -> bool:
        fleets = {id(draft.fleet): draft.fleet for draft in drafts if draft.fleet}
        return is_of_a_feed(line, fleets.values())

    listed = read_facts(sources.files, path, sources.vocabulary)
    directory = Directory(drafts, names, lambda draft: draft.boat.name, "boats")
    lines = lines_by_boat(
        listed, directory, lambda one, other: one is other, is_absent, sources.files.ledger
    )
    unlisted = [draft.boat.name for draft in drafts if id(draft) not in lines]
    sources.files.notice(*unlisted_notice(unlisted, listed))
    problems, found = Problems(), []
    for draft in drafts:
        if line := lines.get(id(draft)):
            draft = draft._replace(rows=[*draft.rows, line.place])
            if line.errors:
                draft = draft._replace(errors=[*draft.errors, *line.errors], is_unread=True)
            if draft.boat.rating:
                ask_of_changed_facts(draft.boat.rating, line, sources.files.ledger)
            with problems.at(line.place):
                draft = draft._replace(boat=_declaring(draft.boat, line, sources.vocabulary))
        found.append(draft)
    problems.raise_any()
    return found


def _declaring(boat: Boat, line: FactsLine, vocabulary: Vocabulary) -> Boat:
    sizes: dict[str, Any] = dict(boat.measurements)
    features: dict[str, Any] = dict(boat.features)
    race = dict(boat.race.declared)
    for name, value in line.facts.items():
        own = features
        if name in vocabulary.own("race fact"):
            own = race
        elif name in BOAT_SIZES and name not in vocabulary.own("fact"):
            own = sizes
        if own.setdefault(name, value) != value:
            raise InputError(f"her own file has another {name}; keep one")
    return attrs.evolve(
        boat,
        measurements=sizes,
        features=Features(features, getattr(boat.features, "as_given", {})),
        race=attrs.evolve(boat.race, declared=race),
    )
