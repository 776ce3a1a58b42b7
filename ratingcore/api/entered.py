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
from ratingcore.io.files import Files
from ratingcore.io.given import Source, each_of, is_no_row
from ratingcore.model.answers import Answers
from ratingcore.model.boat import Boat
from ratingcore.model.errors import InputError
from ratingcore.model.ledger import Ledger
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
    files: Files

    @property
    def ledger(self) -> Ledger:
        return self.files.ledger

    def refuse_if_none_is_read(self) -> None:
        """A fault that every boat has, such as a missing sheet, is the whole call's."""
        faults = {frozenset(each.errors) for each in self.boats}
        if len(faults) < 2 and all(faults):
            with self.files.explaining_errors():
                raise InputError(*self.errors or ["no boats are listed; name a boat file"])


def present(
    catalogue: Catalogue,
    boats: Boats,
    ruleset: str | None,
    certificates: Certificates,
    facts: Source | None,
    answers: Answers,
) -> Entered:
    sources = sources_of(catalogue, None, certificates, answers)
    sources.facts = None if facts is None else sources.files.take(facts, "facts")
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
    are_all_read = len(sound) == len(drafts) and not any(each.is_unread for each in sound)
    if sound and are_all_read:
        refuse_unused_certificates(sources, NO_BOAT_LOOKS_UP)
    if sources.facts and sound:
        from ratingcore.api.boats import drafts_with_facts

        with sources.files.explaining_errors():
            sound = drafts_with_facts(sources, sound, sources.facts)
    found, doubts = present_all(sources, sound)
    if not are_all_read:
        # The rows that seem to be of no entry may be those of a boat that could not be read.
        doubts = []
    presented = [each if each.is_unread else admit(each, sources.vocabulary) for each in found]
    errors = [text for each in drafts if isinstance(each, InputError) for text in each.problems]
    errors = list(dict.fromkeys((*errors, *(text for each in found for text in each.errors))))
    files = sources.files
    entered = Entered(ruleset, sources.vocabulary, presented, doubts, errors, files.notices, files)
    if all(each.is_unread for each in presented):
        entered._replace(boats=[]).refuse_if_none_is_read()
    return entered
