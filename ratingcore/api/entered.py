"""Reads the boats that `check` or `measure` is given."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ratingcore.api.choosing import choose_ruleset
from ratingcore.api.common import (
    Certificates,
    refuse_unused_certificates,
    sources_of,
)
from ratingcore.compliance.admission import admit
from ratingcore.formats.boat.boat_toml import Draft
from ratingcore.formats.boat.entry_list import read_drafts
from ratingcore.formats.boat.presenting import present_all
from ratingcore.io.given import Source, each_of, is_no_row
from ratingcore.model.boat import Boat
from ratingcore.model.errors import InputError
from ratingcore.model.presentation import Presentation
from ratingcore.model.vocabulary import Vocabulary
from ratingcore.plugins.engine import Catalogue

Boats = Source | Boat | Iterable[Source | Boat]
NO_BOAT_LOOKS_UP = 'no boat is looked up in it; give her certificate = { boat = "..." }'


class Entered(NamedTuple):
    """`errors` name the boats that could not be read, and `doubts` are about no one boat."""

    ruleset: str
    vocabulary: Vocabulary
    boats: list[Presentation]
    doubts: list[str]
    errors: list[str]
    notices: list[str]


def present(
    catalogue: Catalogue,
    boats: Boats,
    ruleset: str | None,
    certificates: Certificates,
    facts: Source | None,
) -> Entered:
    sources = sources_of(catalogue, None, certificates)
    items = [
        item if isinstance(item, Boat) else sources.files.take(item, name)
        for item, name in each_of(boats, "boats", is_no_row)
    ]
    paths = [item for item in items if isinstance(item, Path)]
    ruleset = choose_ruleset(catalogue, ruleset, None, paths, files=sources.files)
    sources = sources.under(ruleset)
    drafts: list[Draft | InputError] = []
    for item in items:
        if isinstance(item, Boat):
            drafts.append(Draft(boat=item))
        else:
            drafts += read_drafts(sources, item)
    sound = [each for each in drafts if isinstance(each, Draft)]
    if sound and len(sound) == len(drafts):
        refuse_unused_certificates(sources, NO_BOAT_LOOKS_UP)
    if facts is not None and sound:
        from ratingcore.api.boats import drafts_with_facts

        sound = drafts_with_facts(sources, sound, sources.files.take(facts, "facts"))
    found, doubts = present_all(sources, sound)
    if len(sound) < len(drafts):
        # The rows that seem to be of no entry may be those of a boat that could not be read.
        doubts = []
    presented = [
        admit(each, sources.vocabulary) for each in found if isinstance(each, Presentation)
    ]
    failures = [each for each in (*drafts, *found) if isinstance(each, InputError)]
    errors = list(dict.fromkeys(problem for each in failures for problem in each.problems))
    if not presented:
        with sources.files.explaining_errors():
            raise InputError(*errors or ["no boats are listed; name a boat file"])
    return Entered(ruleset, sources.vocabulary, presented, doubts, errors, sources.files.notices)
