"""An office's table of boat types. Its columns are those that the rule set declares."""

import re
from collections.abc import Mapping, Sequence
from operator import attrgetter
from pathlib import Path

from ratingcore.formats.declared import read_cell
from ratingcore.io.files import Files
from ratingcore.io.tables.grid import Sheet
from ratingcore.io.tables.layout import Layout
from ratingcore.io.tables.ledger import is_note, refuse_unread
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.sheets import read_sheets
from ratingcore.io.tables.table import Table, find_table, note_unused
from ratingcore.io.tables.title_units import doubts_of_title
from ratingcore.model.certificate import TABLE_BOAT, Certificate
from ratingcore.model.errors import InputError
from ratingcore.model.lookup import Directory, match_key
from ratingcore.model.problems import Problems
from ratingcore.model.symbols import HULL, LARGEST, TOD, TOT, Quantity
from ratingcore.model.vocabulary import Term, Terms, Vocabulary, spellings_of
from ratingcore.model.words import column_names, header_key, keys_of, words_of

_EVERY_TABLE = column_names(type="boat type,venetyyppi,tyyppi", season="year,vuosi", format="")
_BOUNDS = keys_of("max maximum min minimum limit")
_DESCRIBING = keys_of("hull deck keel make maker model cabins berths")
# A shorter symbol, such as P, is a word in too many headers.
_SHORTEST_SYMBOL = 3


def read_types(files: Files, path: Path, vocabulary: Vocabulary) -> list[Certificate]:
    return types_from_sheets(files, path, read_sheets(files, path), vocabulary)


def find_type(types: Sequence[Certificate], name: str) -> Certificate:
    directory = Directory(
        types, lambda row: [("name", row.name)], attrgetter("name"), "table's types"
    )
    return directory.find(name)


def types_from_sheets(
    files: Files, path: Path, sheets: Sequence[Sheet], vocabulary: Vocabulary
) -> list[Certificate]:
    terms = vocabulary.own("table")
    if not terms:
        tolerated = vocabulary.tolerated("table").items()
        terms = {
            name: term for name, term in tolerated if header_key(name) not in vocabulary.numbers
        }
    taken = _EVERY_TABLE | spellings_of(terms)
    own_numbers = {key: name for key, name in vocabulary.numbers.items() if key not in taken}
    table = find_table(files, path, sheets, _layout(terms, own_numbers))
    for column in table.others:
        if not is_note(column) and _could_be_declared(column, table, terms):
            raise InputError(
                f'{path}: the column "{column}" is not understood, and could be a limit; '
                "head it with the symbol alone"
            )
    measured = [name for name, term in terms.items() if term.is_figure and term.quantity.unit]
    if doubt := next(doubts_of_title(table, table.rows, measured, imperial=False), None):
        raise InputError(doubt)
    # Any other column that holds numbers is a handicap, named by its ORC field or option id.
    numbers = [c for c in table.others if any(re.match(r"[\d.,]+$", r.peek(c)) for r in table.rows)]
    if len(set(map(header_key, numbers))) < len(numbers):
        raise InputError(f"{path}: two columns of numbers have one name; keep one")
    note_unused(files, path, [column for column in table.others if column not in numbers])
    ranges = dict.fromkeys(numbers, Quantity("", TOT.low, TOD.high))
    ranges |= dict.fromkeys(own_numbers.values(), Quantity("", -LARGEST, LARGEST))
    problems = Problems()
    types: dict[str, Certificate] = {}
    for row in table.rows:
        with problems.at(row.place):
            if not (key := match_key(row.text("type"))) or key in types:
                raise InputError(f'the type "{row.text("type")}" is empty or listed twice')
            types[key] = _boat_type(row, terms, ranges, str(path))
    problems.raise_any()
    refuse_unread(table.rows)
    files.names.update(each.name for each in types.values())
    return list(types.values())


def _layout(terms: Terms, own_numbers: Mapping[str, str]) -> Layout:
    marked = [name for name, term in terms.items() if term.marks_header]
    marks = ["season", *(marked or terms), *own_numbers.values()]
    return Layout(
        columns={**_EVERY_TABLE, **spellings_of(terms), **own_numbers},
        is_header=lambda columns: "type" in columns and any(mark in columns for mark in marks),
        needs="the columns of ORC's CSV feed, or those of a table of types: type, and "
        + " or ".join(marks),
        quiet=True,
    )


def _could_be_declared(header: str, table: Table, terms: Terms) -> bool:
    """Whether a header such as "MHW max" is meant for a declared column, and is no handicap."""
    symbols = {
        key: name
        for key, name in spellings_of(terms).items()
        if terms[name].is_figure and len(key) >= _SHORTEST_SYMBOL
    }
    lacking = (key for key, name in symbols.items() if name not in table.columns)
    if any(sorted(key) == sorted(header_key(header)) for key in lacking):
        return True
    near = {header_key(word) for term in terms.values() for word in term.near}
    words = set(words_of(header))
    return not words.isdisjoint({*symbols, *near, *_BOUNDS}) and words.isdisjoint(_DESCRIBING)


def _boat_type(row: Row, terms: Terms, numbers: Mapping[str, Quantity], source: str) -> Certificate:
    if row.number("format") not in (None, 1):
        raise InputError("this ratingcore reads format 1 of the table; upgrade ratingcore")
    problems = Problems()
    details, printed = {}, {}
    for name, term in terms.items():
        with problems.placed():
            if not _means_none(row.text(name), term):
                details[name] = read_cell(row, name, term)
    for column, quantity in numbers.items():
        with problems.placed():
            if (value := row.measure(column, quantity)) is not None:
                printed[header_key(column)] = float(value)
    problems.raise_any()
    season = row.measure("season", HULL["age_year"])
    return Certificate(
        name=row.text("type"),
        boat_type=row.text("type"),
        kind=TABLE_BOAT,
        season=int(season) if season else None,
        printed=printed,
        details=details,
        source=source,
    )


def _means_none(cell: str, term: Term) -> bool:
    """Offices write 0 for a spar that a type lacks. It means that where 0 is out of range."""
    if term.is_figure and term.quantity.low > 0:
        return not cell.strip("0.,")
    return not cell
