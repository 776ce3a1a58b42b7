"""Reads the boats that `check` or `measure` is given."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ratingcore.api.common import (
    Certificates,
    Several,
    paths_of,
    refuse_unused_certificates,
    sources_of,
)
from ratingcore.compliance.admission import admit
from ratingcore.formats.boat.boat_toml import Draft
from ratingcore.formats.boat.entry_list import read_drafts, ruleset_named_in
from ratingcore.formats.boat.presenting import present_all
from ratingcore.io.files import Files
from ratingcore.io.given import Source, each_of, is_no_row
from ratingcore.model.boat import Boat
from ratingcore.model.errors import InputError, located
from ratingcore.model.notices import warning
from ratingcore.model.presentation import Presentation
from ratingcore.model.vocabulary import Vocabulary
from ratingcore.plugins.engine import Catalogue, Engine, catalogue_of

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
    ruleset = _ruleset(catalogue, sources.files, paths, ruleset)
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


def implied_ruleset(engine: Engine, boats: Several, implied: str | None) -> str | None:
    """A default, such as that of --rules, gives way to the files' own unless it extends that."""
    if implied is None:
        return None
    catalogue = catalogue_of(engine)
    files, lineage = catalogue.files(), catalogue.edition(implied, None).lineage
    named = {path: ruleset_named_in(files, path) for path in paths_of(files, boats, "boats")}
    if all(name is None or name.casefold() in lineage for name in named.values()):
        return implied
    _refuse_a_mix(named, implied)
    return None


def _refuse_a_mix(named: Mapping[Path, str | None], usual: str) -> None:
    """One file's rule set must not become another's. A file that names none has the `usual`."""
    by_ruleset = {(name or usual).casefold(): path for path, name in named.items()}
    if len(by_ruleset) > 1:
        said = " and ".join(f"{path} is for {name}" for name, path in by_ruleset.items())
        raise InputError(f"{said}; give one rule set for them all")


def _ruleset(catalogue: Catalogue, files: Files, paths: Sequence[Path], asked: str | None) -> str:
    """The one that is asked for, or else the one that the files name."""
    of_each = {path: ruleset_named_in(files, path) for path in paths}
    named = {path: name for path, name in of_each.items() if name}
    if asked is None:
        _refuse_a_mix(of_each, "orc")
        for path, name in named.items():
            try:
                return catalogue.edition(name, None).ruleset
            except InputError as error:
                raise located(f"{path}, ruleset", error) from None
    lineage = catalogue.edition(asked or "orc", None).lineage
    for path, name in named.items():
        if name.casefold() not in lineage:
            files.notice(warning(f"{path} is for {name}, and is checked under {asked}."))
    return asked or "orc"
