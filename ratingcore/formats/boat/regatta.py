"""A regatta's workbook as a check reads it: its event, its boats, their sails and their crews."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, get_args

import attrs

from ratingcore.formats.answer_sheets import answers_of_workbook, leave_to_another_command
from ratingcore.formats.boat import inventory, weigh_in
from ratingcore.formats.boat.boat_table import Ratings, read_boats
from ratingcore.formats.boat.boat_toml import Declared, Draft, Listing, NoticeSpec
from ratingcore.formats.declared import read_cell
from ratingcore.formats.event import finishes
from ratingcore.formats.event_sheet import OF_THE_EVENT, file_names, read_event_sheet
from ratingcore.formats.sources import Sources
from ratingcore.formats.workbook import BOATS, CREW, EVENT, JOBS, SAILS
from ratingcore.io.files import Files, beside
from ratingcore.io.tables.headers import TITLE_ROWS, columns_of, header_at, known_columns
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.sheets import origin_of, read_sheets
from ratingcore.io.tables.table import has_header
from ratingcore.io.times import parse_moment
from ratingcore.model.boat import SAIL_GROUPS, RaceFamily
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.problems import Problems
from ratingcore.model.spellings import meanings_in
from ratingcore.model.symbols import SAIL
from ratingcore.model.vocabulary import Section, Term, Value, Vocabulary

_OF_MEASURERS = {"weight", "pounds", *SAIL} - {"area"}
# The keys of a boat file's [race].
OF_THE_RACE = {
    "family": Term(
        kind="word",
        one_of=list(get_args(RaceFamily)),
        about="The kind of certificate that the race is for",
    ),
    "minimum_crew_weight": Term(kind="flag", about="Whether the minimum crew weight applies"),
    **{
        group: Term(
            kind="count",
            at_most=50,
            about="The most that a boat may carry, if it is not the rule's number",
        )
        for group in SAIL_GROUPS
    },
}


def ratings_in(sources: Sources, feeds: Sequence[Path], table: Path | None) -> Ratings:
    """A table of types may also be among the feeds."""
    fleet, table = sources.fleet_for(feeds), sources.table_for(table)
    if types := [each for each in fleet if each.is_table_boat]:
        held = tuple(each for each in fleet if not each.is_table_boat)
        return Ratings(attrs.evolve(fleet, certificates=held), types)
    return Ratings(fleet, sources.types(table) if table else ())


def read_regatta(
    sources: Sources, path: Path, sheets: Mapping[str, Path]
) -> list[Draft | InputError]:
    files = sources.files
    rows = read_event_sheet(files, sheets[EVENT]) if EVENT in sheets else {}
    feeds = [beside(path, name) for name in file_names(rows, "certificates")]
    tables = [beside(path, name) for name in file_names(rows, "table")]
    sources.take_answers(answers_of_workbook(files, path, sheets), [path, *feeds, *tables])
    listing = _listing(rows, sources.vocabulary)
    others = []
    for place in (place for name, place in sheets.items() if name not in JOBS):
        if is_of_finishes(files, place):
            leave_to_another_command(files, place)
        else:
            others += read_sheets(files, place)
    crew, sails = (
        sheets.get(job) or (path if has_header(files, path, others, layout) else None)
        for job, layout in ((CREW, weigh_in.LAYOUT), (SAILS, inventory.LAYOUT))
    )
    ratings = ratings_in(sources, feeds, next(iter(tables), None))
    listing = listing._replace(crew=crew, beside=others)
    return read_boats(sources, sheets[BOATS], ratings, listing, sails)


def is_of_finishes(files: Files, path: Path) -> bool:
    """A weigh-in may also have a column of times, and an inventory one of codes."""
    (sheet,) = read_sheets(files, path)
    if not meanings_in(sheet.name).isdisjoint((BOATS, SAILS, CREW)):
        return False
    answers = files.ledger.answers_in(origin_of(files, path, sheet, finishes.LAYOUT.job))
    if (at := header_at(sheet, finishes.BY_PLACES, answers)) is None:
        return False
    columns = columns_of(sheet.lines[at][1], finishes.BY_PLACES, answers)
    rows = (zip(columns, cells, strict=False) for _, cells in sheet.lines[at + 1 :])
    unknown = (cell for row in rows for column, cell in row if not column.meaning)
    return not (any(map(weigh_in.LAYOUT.fits["weight"], unknown)) or is_of_measurers(files, path))


def is_of_measurers(files: Files, path: Path) -> bool:
    (sheet,) = read_sheets(files, path)
    headers = [cells for _, cells in sheet.lines[:TITLE_ROWS] if not any(map(_is_figure, cells))]
    return any(
        not _OF_MEASURERS.isdisjoint(known_columns(cells, layout))
        for cells in headers
        for layout in (weigh_in.LAYOUT, inventory.LAYOUT)
    )


def _is_figure(cell: str) -> bool:
    return cell[:1].isdecimal() and not any(map(str.isalpha, cell))


def _listing(rows: Mapping[str, Row], vocabulary: Vocabulary) -> Listing:
    problems, day = Problems(), None
    if "date" in rows:
        with problems.at(rows["date"].place):
            day = parse_moment(rows["date"].text("value")).date()
    race: dict[str, Any] = {}
    details: dict[str, Value] = {}
    facts: dict[str, Value] = {}
    built_in = Vocabulary({"notice": OF_THE_RACE})
    homes: Sequence[tuple[dict[str, Any], Vocabulary, Section]] = (
        (race, built_in, "notice"),
        (facts, vocabulary, "race fact"),
        (details, vocabulary, "notice"),
    )
    for key, row in rows.items():
        if key in OF_THE_EVENT:
            continue
        with problems.at(row.place):
            for values, terms, section in homes:
                if found := terms.find([section], key):
                    name, term = found
                    if name in values:
                        raise InputError(f"{name} is given twice; keep one")
                    if (value := read_cell(row.renamed("value", name), name, term)) is not None:
                        values[name] = value
                    break
            else:
                known = [*OF_THE_EVENT, *(n for _, t, s in homes for n in t.own(s))]
                hint = suggest(key, known, 'remove it, or begin it with "note"')
                raise InputError(f'unknown key "{key}"{hint}')
    problems.raise_any()
    return Listing(
        name=rows["name"].text("value") if "name" in rows else "",
        date=day,
        race=NoticeSpec(**race),
        race_details=Declared(details, facts),
    )
