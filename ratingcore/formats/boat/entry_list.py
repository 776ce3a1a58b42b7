"""Entry lists and folders of boat files."""

import datetime as dt
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import attrs

from ratingcore.formats.answer_sheets import take_answers_beside
from ratingcore.formats.boat.boat_toml import (
    Draft,
    Listing,
    NoticeSpec,
    draft_from_toml,
    take_declared,
)
from ratingcore.formats.declared import DeclaredKeys
from ratingcore.formats.inline import Inline, are_rows
from ratingcore.formats.sources import Sources
from ratingcore.formats.workbook import BOATS, CREW, SAILS, regatta_sheets, table_beside
from ratingcore.io.files import WORKBOOK_SUFFIXES, Files, beside, beside_if_named
from ratingcore.io.toml import is_document, load_toml, structure
from ratingcore.model.answers import Answers
from ratingcore.model.errors import InputError
from ratingcore.model.problems import Problems


@attrs.frozen(kw_only=True, eq=False, repr=False)
class EntryListFile:
    """Boats to check together: a list of their files, or one table with a row for each.

    Its `date`, `race` and `crew` sheet serve all of them. A table of boats also needs the
    `certificates` or the `table` of types that they race on, and the sheet of their `sails`.
    """

    format: int = 1
    name: str = ""
    ruleset: str | None = None
    boats: list[str] | str
    date: dt.date | None = None
    race: NoticeSpec | None = None
    crew: str | None = None
    sails: str | None = None
    certificates: list[str] | str | None = None
    table: str | None = None
    columns: dict[str, str] = attrs.field(factory=dict)
    words: dict[str, str] = attrs.field(factory=dict)
    strict: bool = False


def lists_boats(files: Files, path: Path) -> bool:
    """Whether it is an entry list or a regatta's workbook."""
    if is_document(files, path):
        return "boats" in load_toml(files, path)
    return bool(regatta_sheets(files, path))


def read_drafts(sources: Sources, path: Path) -> Iterator[Draft | InputError]:
    """The boats of a boat file, an entry list, a workbook or a folder; a bad one as its error."""
    try:
        if (inside := sources.files.expand(path, (".toml",))) != [path]:
            yield from _in_folder(sources, inside)
        elif sheets := regatta_sheets(sources.files, path):
            from ratingcore.formats.boat.regatta import read_regatta

            yield from read_regatta(sources, path, sheets)
        elif not is_document(sources.files, path):
            raise InputError(
                f"{path}: not a boat file; write one in TOML that names this file, or give a "
                "workbook with sheets named boats, sails and crew"
            )
        elif "boats" in (data := load_toml(sources.files, path)):
            yield from _listed(sources, path, data)
        else:
            yield draft_from_toml(sources, path, data, Listing())
    except InputError as error:
        yield error


def _listed(sources: Sources, path: Path, data: dict[str, Any]) -> Iterator[Draft | InputError]:
    problems, files = Problems(path), sources.files
    _name_inline_files(Inline(files, path), data)
    race_details = take_declared(DeclaredKeys(sources.vocabulary, problems), data.get("race"))
    spec = structure(data, EntryListFile, problems)
    for key in ("sails", "certificates", "table") if isinstance(spec.boats, list) else ():
        if getattr(spec, key):
            problems.add(key, "is only for a table of boats; each boat file names its own")
    problems.raise_any()
    answers = Answers(spec.columns, spec.words, spec.strict, str(path))
    names = [name for name in (spec.boats, spec.crew, spec.sails) if isinstance(name, str)]
    tables = [beside(path, name.partition("#")[0].strip()) for name in names]
    listing = Listing(
        name=spec.name,
        date=spec.date,
        race=spec.race,
        race_details=race_details,
        crew=table_beside(files, path, spec.crew, CREW) if spec.crew else None,
        boats=len(spec.boats),
    )
    if isinstance(spec.boats, str):
        from ratingcore.formats.boat.boat_table import read_boats
        from ratingcore.formats.boat.regatta import ratings_in

        named = [spec.certificates] if isinstance(spec.certificates, str) else spec.certificates
        feeds = [beside(path, name) for name in named or ()]
        sources.take_answers(answers, [*tables, *feeds, beside(path, spec.table or "")])
        _take_answers_of_workbooks(files, path, names)
        ratings = ratings_in(sources, feeds, beside_if_named(path, spec.table))
        sails = table_beside(files, path, spec.sails, SAILS) if spec.sails else None
        yield from read_boats(
            sources, table_beside(files, path, spec.boats, BOATS), ratings, listing, sails
        )
        return
    drafts: list[Draft | InputError] = []
    for each in (beside(path, name) for name in spec.boats):
        try:
            drafts.append(draft := draft_from_toml(sources, each, load_toml(files, each), listing))
            tables += filter(None, (draft.crew, draft.sails))
        except InputError as error:
            drafts.append(error)
    sources.take_answers(answers, tables)
    _take_answers_of_workbooks(files, path, names)
    yield from drafts


def _take_answers_of_workbooks(files: Files, path: Path, names: list[str]) -> None:
    for name in (
        name
        for name in names
        if files.kind(Path(name.partition("#")[0].strip())) in WORKBOOK_SUFFIXES
    ):
        from ratingcore.formats.boat.regatta import is_of_finishes

        take_answers_beside(files, path, name, is_of_finishes)


def _name_inline_files(inline: Inline, data: dict[str, Any]) -> None:
    """A list of boats may have their rows, or the document of each."""
    inline.table(data, "boats", when=_are_rows_of_boats)
    inline.documents(data, "boats")
    inline.feeds(data, "certificates")
    for key in ("crew", "sails", "table"):
        inline.table(data, key)


def _are_rows_of_boats(items: list[Any]) -> bool:
    return are_rows(items) and all(
        isinstance(item, list) or not any(isinstance(cell, dict) for cell in item.values())
        for item in items
    )


def _in_folder(sources: Sources, paths: list[Path]) -> list[Draft | InputError]:
    """A boat file that an entry list beside it names is checked once, as the list has her."""
    read = [(path.resolve(), item) for path in paths for item in read_drafts(sources, path)]
    listed = {
        home
        for path, item in read
        if isinstance(item, Draft)
        and not item.listing.whole
        and (home := Path(item.boat.source).resolve()) != path
    }
    return [item for path, item in read if path not in listed]
