"""An office's table of types or of boats. Its columns are those that the rule set declares."""

import re
from collections.abc import Mapping, Sequence
from operator import attrgetter
from pathlib import Path

from ratingcore.formats import boat_columns
from ratingcore.formats.declared import read_cell
from ratingcore.formats.facts import DESCRIBING_A_BOAT, refuse_doubtful_facts, refuse_placeholder
from ratingcore.io.files import Files
from ratingcore.io.tables.grid import Sheet
from ratingcore.io.tables.layout import Layout
from ratingcore.io.tables.ledger import is_note, refuse_unread, tells_boats_apart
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
_OF_BOATS = column_names(
    boat=boat_columns.BOAT,
    sail_number=f"sail,{boat_columns.SAIL_NUMBER}",
    name=boat_columns.BOAT_NAME,
)
# Dinghy sailors call a type a class.
_CLASS = column_names(**{"class": "class name,klasse,bootsklasse"})
_SUMMARIES = keys_of("total totals sum average avg median yhteensä keskiarvo σύνολο")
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


class _Columns:
    """The columns of a table under one rule set.

    `own` are those that it declares for tables, and `facts` those that its formulas use. Only a
    rule set with neither reads the table that every rule set tolerates.
    """

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.own, self.facts = vocabulary.own("table"), vocabulary.of_boats
        self.has_formulas = bool(self.facts or vocabulary.numbers)
        if not self.own and not self.has_formulas:
            self.own = vocabulary.tolerated("table")
        self.terms = {**self.facts, **self.own}
        known = {**_EVERY_TABLE, **spellings_of(self.terms)}
        if self.has_formulas:
            known = _OF_BOATS | _CLASS | known
        self.numbers = {
            key: name
            for key, name in vocabulary.numbers.items()
            if key not in known and key in vocabulary.handicaps
        }
        self.handicaps = []
        if self.has_formulas:
            self.handicaps = [
                key for key in vocabulary.handicaps if key not in known | self.numbers
            ]
        marked = [name for name, term in self.own.items() if term.marks_header]
        marks = ["season", *(marked or self.own), *self.facts, *self.numbers.values()]
        names = (
            ["type", *dict.fromkeys(_OF_BOATS.values()), "class"] if self.has_formulas else ["type"]
        )
        self.layout = Layout(
            columns=known | self.numbers | {key: key for key in self.handicaps},
            is_header=lambda columns: all(
                any(each in columns for each in group)
                for group in (names, (*marks, *self.handicaps))
            ),
            needs="the columns of ORC's CSV feed, or those of a table of types: "
            f"{' or '.join(names[:2])}, and {' or '.join(marks)}",
            quiet=not self.has_formulas,
            is_data=tells_boats_apart,
            harmless=DESCRIBING_A_BOAT,
        )

    def of_numbers(self, table: Table) -> list[str]:
        """Any other column of numbers is taken for a handicap, unless the rule set has formulas."""
        if self.has_formulas:
            return [column for column in table.columns if column in self.handicaps]
        return [
            column
            for column in table.others
            if any(re.match(r"[\d.,]+$", row.peek(column)) for row in table.rows)
        ]


def types_from_sheets(
    files: Files, path: Path, sheets: Sequence[Sheet], vocabulary: Vocabulary
) -> list[Certificate]:
    columns = _Columns(vocabulary)
    table = find_table(files, path, sheets, columns.layout)
    for column in table.others:
        if columns.own and not is_note(column) and _could_be_declared(column, table, columns.own):
            raise InputError(
                f'{path}: the column "{column}" is not understood, and could be a limit; '
                "head it with the symbol alone"
            )
    numbers = columns.of_numbers(table)
    if len(set(map(header_key, numbers))) < len(numbers):
        raise InputError(f"{path}: two columns of numbers have one name; keep one")
    defaulted = {name: term for name, term in columns.own.items() if term.default is not None}
    handicaps = [column for column in numbers if header_key(column) in vocabulary.handicaps]
    refuse_doubtful_facts(path, table, {**columns.facts, **defaulted}, handicaps)
    measured = [name for name, term in columns.own.items() if term.is_figure and term.quantity.unit]
    if doubt := next(doubts_of_title(table, table.rows, measured, imperial=False), None):
        raise InputError(doubt)
    if columns.layout.quiet:
        note_unused(files, path, [column for column in table.others if column not in numbers])
    ranges = dict.fromkeys(numbers, Quantity("", TOT.low, TOD.high))
    ranges |= dict.fromkeys(columns.numbers.values(), Quantity("", -LARGEST, LARGEST))
    problems = Problems()
    types: dict[str, Certificate] = {}
    rows = [row for row in table.rows if not _is_summary(row, files)]
    for row in rows:
        with problems.at(row.place):
            found = _boat_type(row, columns, ranges, str(path))
            label = f"{found.sail_number} {found.name}".strip()
            if not (key := match_key(label)):
                raise InputError("the type is empty; name it")
            if key in types:
                raise InputError(f'"{label}" is listed twice; keep one row, of one season')
            types[key] = found
    problems.raise_any()
    refuse_unread(rows)
    files.names.update(each.name for each in types.values())
    return list(types.values())


def _is_summary(row: Row, files: Files) -> bool:
    """Whether the row is a total or an average, and no type or boat."""
    labels = [
        row.peek(column) for column in ("type", "class", *_OF_BOATS.values()) if row.peek(column)
    ]
    if not labels or not _SUMMARIES.issuperset(map(header_key, labels)):
        return False
    files.notice(f'{row.place}: "{labels[0]}" is no type or boat, and is not used.')
    return True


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


def _boat_type(
    row: Row, columns: _Columns, numbers: Mapping[str, Quantity], source: str
) -> Certificate:
    if row.number("format") not in (None, 1):
        raise InputError("this ratingcore reads format 1 of the table; upgrade ratingcore")
    problems = Problems()
    details, printed = {}, {}
    for name, term in columns.terms.items():
        with problems.placed():
            if columns.has_formulas:
                refuse_placeholder(row, name, term)
            if row.text(name) and not (name in columns.own and _means_none(row.text(name), term)):
                details[name] = read_cell(row, name, term)
    for column, quantity in numbers.items():
        with problems.placed():
            if (value := row.measure(column, quantity)) is not None:
                printed[header_key(column)] = float(value)
    problems.raise_any()
    season = row.measure("season", HULL["age_year"])
    sail_number, name, boat_type = "", "", row.text("type")
    if columns.has_formulas:
        fleet_class = row.identifier("class")
        if "type" not in row.cells:
            boat_type = fleet_class
        sail_number, name, boat = map(row.identifier, ("sail_number", "name", "boat"))
        if name and not sail_number:
            sail_number = boat
        name = name or boat
    return Certificate(
        sail_number=sail_number,
        name=name or boat_type,
        boat_type=boat_type,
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
    return not cell.strip(".,")
