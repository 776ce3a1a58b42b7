"""A regatta's workbook as a check reads it: its event, its boats, their sails and their crews."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, get_args

from ratingcore.formats.boat import inventory, weigh_in
from ratingcore.formats.boat.boat_table import Ratings, read_boats
from ratingcore.formats.boat.boat_toml import Declared, Draft, Listing, NoticeSpec
from ratingcore.formats.declared import read_cell
from ratingcore.formats.event import finishes
from ratingcore.formats.event_sheet import OF_THE_EVENT, file_names, read_event_sheet
from ratingcore.formats.sources import Sources
from ratingcore.formats.workbook import BOATS, CREW, EVENT, SAILS, SHEET_NAMES
from ratingcore.io.files import Files, beside
from ratingcore.io.tables.grid import Sheet
from ratingcore.io.tables.ledger import has_sizes, is_note
from ratingcore.io.tables.misplaced import is_summary
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import header_at, known_columns
from ratingcore.io.times import parse_moment
from ratingcore.model.boat import SAIL_GROUPS, RaceFamily
from ratingcore.model.certificate import Fleet
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.problems import Problems
from ratingcore.model.symbols import SAIL
from ratingcore.model.vocabulary import Section, Term, Value, Vocabulary
from ratingcore.model.words import header_key, keys_of, words_of

_OF_MEASURERS = {"weight", "pounds", *SAIL} - {"area"}
_MORE = keys_of("late more extra new")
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
    types = [each for each in fleet if each.is_table_boat]
    if types:
        held = tuple(each for each in fleet if not each.is_table_boat)
        fleet = Fleet(held, fleet.rejected, fleet.notices)
    elif table:
        types = sources.types(table)
    return Ratings(fleet, types)


def read_regatta(
    sources: Sources, path: Path, sheets: Mapping[str, Path]
) -> list[Draft | InputError]:
    _note_other_sheets(sources.files, path, sheets)
    rows = read_event_sheet(sources.files, sheets[EVENT]) if EVENT in sheets else {}
    listing = _listing(rows, sources.vocabulary)._replace(crew=sheets.get(CREW))
    feeds = [beside(path, name) for name in file_names(rows, "certificates")]
    table = next((beside(path, name) for name in file_names(rows, "table")), None)
    ratings = ratings_in(sources, feeds, table)
    return read_boats(sources, sheets[BOATS], ratings, listing, sheets.get(SAILS))


def _note_other_sheets(files: Files, path: Path, sheets: Mapping[str, Path]) -> None:
    """Any sheet with figures or boats could change a verdict, unless it is one of finishes."""
    unread = []
    for place, sheet in files.workbooks[path].sheets.items():
        if place in map(sheets.get, (BOATS, SAILS, CREW, EVENT)) or not sheet.lines:
            continue
        if _is_of_finishes(sheet):
            continue
        cells = [cell for _, line in sheet.lines for cell in line]
        has_data = has_sizes(cells) or "boat" in map(header_key, cells)
        if has_data and not (is_summary(sheet) or is_note(sheet.name)):
            raise InputError(
                f"{place}: this looks like more of another sheet; move its rows there, hide it, or "
                'begin its name with "note"'
            )
        if has_data or not is_summary(sheet):
            unread.append(f'"{sheet.name}"')
    if unread:
        files.notice(f"{path}: a check does not read these sheets: {', '.join(unread)}.")


def _is_of_finishes(sheet: Sheet) -> bool:
    """A weigh-in may also have a column of times, and an inventory one of codes."""
    if header_at(sheet, finishes.LAYOUT) is None:
        return False
    words = [word for word in words_of(sheet.name) if word not in _MORE and not word.isdecimal()]
    if SHEET_NAMES.get("".join(words)) in (BOATS, SAILS, CREW):
        return False
    headers = [cells for _, cells in sheet.lines if not any(map(_is_figure, cells))]
    return all(
        _OF_MEASURERS.isdisjoint(known_columns(cells, layout))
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
        if key in OF_THE_EVENT.values():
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
                known = [*OF_THE_EVENT.values(), *(n for _, t, s in homes for n in t.own(s))]
                hint = suggest(key, known, 'remove it, or begin it with "note"')
                raise InputError(f'unknown key "{key}"{hint}')
    problems.raise_any()
    return Listing(
        name=rows["name"].text("value") if "name" in rows else "",
        date=day,
        race=NoticeSpec(**race),
        race_details=Declared(details, facts),
    )
