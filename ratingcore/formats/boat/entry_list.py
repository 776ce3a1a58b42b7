"""Entry lists and folders of boat files."""

import datetime as dt
from collections.abc import Iterator
from pathlib import Path

import attrs

from ratingcore.formats.boat.boat_toml import (
    Draft,
    Listing,
    NoticeSpec,
    draft_from_toml,
    take_declared,
)
from ratingcore.formats.declared import DeclaredKeys
from ratingcore.formats.sources import Sources
from ratingcore.io.files import beside, expand
from ratingcore.io.toml import load_toml, structure
from ratingcore.model.errors import InputError
from ratingcore.model.problems import Problems


@attrs.frozen(kw_only=True, eq=False, repr=False)
class EntryListFile:
    """Boat files to check together. Its `date`, `race` and `crew` sheet serve all of them."""

    format: int = 1
    name: str = ""
    boats: list[str]
    date: dt.date | None = None
    race: NoticeSpec | None = None
    crew: str | None = None


def read_drafts(sources: Sources, path: Path) -> Iterator[Draft | InputError]:
    """The boats of a boat file, an entry list or a folder; a bad one as its error."""
    try:
        if (inside := expand(path, (".toml",))) != [path]:
            yield from _in_folder(sources, inside)
            return
        if path.suffix.casefold() != ".toml":
            raise InputError(f"{path}: not a boat file; write one in TOML that names this file")
        data = load_toml(sources.files, path)
        if "boats" not in data:
            yield draft_from_toml(sources, path, data, Listing())
            return
        problems = Problems(path)
        declared = DeclaredKeys(sources.vocabulary, problems)
        race_details = take_declared(declared, data.get("race"))
        entries = structure(data, EntryListFile, problems)
        problems.raise_any()
    except InputError as error:
        yield error
        return
    listing = Listing(
        date=entries.date,
        race=entries.race,
        race_details=race_details,
        crew=beside(path, entries.crew) if entries.crew else None,
        boats=len(entries.boats),
    )
    for name in entries.boats:
        try:
            each = beside(path, name)
            yield draft_from_toml(sources, each, load_toml(sources.files, each), listing)
        except InputError as error:
            yield error


def _in_folder(sources: Sources, paths: list[Path]) -> list[Draft | InputError]:
    """A boat file that an entry list beside it names is checked once, as the list has her."""
    read = [(path.resolve(), item) for path in paths for item in read_drafts(sources, path)]
    listed = {
        home
        for path, item in read
        if isinstance(item, Draft) and (home := Path(item.boat.source).resolve()) != path
    }
    return [item for path, item in read if path not in listed]
