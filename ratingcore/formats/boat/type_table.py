"""An office's table of types or of boats. Its columns are those that the rule set declares."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from ratingcore.formats.declared import read_cell
from ratingcore.formats.facts import fact_in, refuse_doubtful_facts, resembling, words_among
from ratingcore.io.files import Files
from ratingcore.io.tables.grid import Sheet
from ratingcore.io.tables.layout import Layout, by_key
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.sheets import read_sheets
from ratingcore.io.tables.table import find_table
from ratingcore.io.tables.totals import TOTALS
from ratingcore.model.certificate import TABLE_BOAT, Certificate, Fleet
from ratingcore.model.errors import InputError, located
from ratingcore.model.facts import directory_of_types
from ratingcore.model.ledger import Ledger
from ratingcore.model.lookup import match_key
from ratingcore.model.problems import Problems
from ratingcore.model.reading import NOTE, as_toml
from ratingcore.model.spellings import meaning_of, meanings_in
from ratingcore.model.symbols import HULL, LARGEST, TOD, TOT, Quantity
from ratingcore.model.vocabulary import Term, Terms, Vocabulary, spellings_of
from ratingcore.model.words import header_key, words_of

_EVERY_TABLE = by_key("type", "season", "format")
# Dinghy sailors call a type a class.
_OF_BOATS = by_key("boat", "sail_number", "name", "class")
# A shorter symbol, such as P, is a word in too many headers.
_SHORTEST_SYMBOL = 3


def read_types(files: Files, path: Path, vocabulary: Vocabulary) -> Fleet:
    found = types_from_sheets(files, path, read_sheets(files, path), vocabulary)
    rejected = tuple(p for each in found if isinstance(each, InputError) for p in each.problems)
    types = tuple(each for each in found if isinstance(each, Certificate))
    if rejected and not types:
        raise InputError(*rejected)
    return Fleet(types, rejected)


def find_type(types: Sequence[Certificate], name: str) -> Certificate:
    rejected = types.rejected if isinstance(types, Fleet) else ()
    return directory_of_types(types, rejected).find(name)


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
            known = _OF_BOATS | known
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
        names = ["type", *_OF_BOATS.values()] if self.has_formulas else ["type"]
        self.layout = Layout(
            job="types",
            columns=known | self.numbers | {key: key for key in self.handicaps},
            is_header=lambda columns: all(
                any(each in columns for each in group)
                for group in (names, (*marks, *self.handicaps))
            ),
            needs="the columns of ORC's CSV feed, or those of a table of types: "
            f"{' or '.join(names[:2])}, and {' or '.join(marks)}",
            minor=("name", "boat", "sail_number", "class", "format", *self.handicaps),
            worded=words_among(self.terms),
            resembles=resembling(dict.fromkeys(self.numbers.values(), Term()) | self.terms),
        )

    def taken(self, rows: Sequence[Row]) -> list[str]:
        """Any other column of numbers is taken for a handicap, unless the rule set has formulas."""
        if self.has_formulas or not rows:
            return []
        heading = rows[0].heading
        return [
            key
            for key, meaning in heading.unread.items()
            if not (
                meaning or key in heading.near or _could_be_a_limit(heading.texts[key], self.own)
            )
            and any(re.match(r"[\d.,]+$", row.peek(key)) for row in rows)
        ]


def types_from_sheets(
    files: Files, path: Path, sheets: Sequence[Sheet], vocabulary: Vocabulary
) -> list[Certificate | InputError]:
    """A row with a fault gives its error, and costs no other row."""
    columns = _Columns(vocabulary)
    table = find_table(files, path, sheets, columns.layout, takes=columns.taken)
    table = table.without(files, filter(_is_summary, table.rows), "a total or an average")
    if not table.rows:
        return []
    _refuse_unread_limits(path, table.rows, columns.own)
    refuse_doubtful_facts(files.ledger, table, columns.terms)
    numbers = [*columns.taken(table.rows), *(c for c in table.columns if c in columns.handicaps)]
    ranges = dict.fromkeys(numbers, Quantity("", TOT.low, TOD.high))
    ranges |= dict.fromkeys(columns.numbers.values(), Quantity("", -LARGEST, LARGEST))
    if len({_printed_as(table.rows[0], key) for key in ranges}) < len(ranges):
        raise InputError(f"{path}: two columns of numbers have one name; keep one")
    found: dict[object, Certificate | InputError] = {}
    for row in table.rows:
        sail_number, name, _ = _names(row, columns)
        label = f"{sail_number} {name}".strip()
        key = match_key(label) or row
        try:
            if not label:
                raise InputError("the type is empty; name it")
            if key in found:
                raise InputError(f'"{label}" is listed twice; keep one row, of one season')
            found[key] = _boat_type(files.ledger, row, columns, ranges, str(path))
        except InputError as error:
            found[key] = located(f"{row.place} ({label})" if label else row.place, error)
    files.names.update(each.name for each in found.values() if isinstance(each, Certificate))
    return list(found.values())


def _is_summary(row: Row) -> bool:
    labels = list(filter(None, map(row.peek, ("type", *_OF_BOATS.values()))))
    return bool(labels) and all(meaning_of(each) in (*TOTALS, "statistic") for each in labels)


def _could_be_a_limit(header: str, terms: Terms) -> bool:
    """Whether a header such as "MHW max" is meant for a declared column, and is no handicap."""
    symbols = {
        key
        for key, name in spellings_of(terms).items()
        if terms[name].is_figure and len(key) >= _SHORTEST_SYMBOL
    }
    near = {header_key(word) for term in terms.values() for word in term.near}
    is_named = not {*symbols, *near}.isdisjoint(words_of(header))
    return bool(terms) and (is_named or "bound" in meanings_in(header))


def _refuse_unread_limits(path: Path, rows: Sequence[Row], terms: Terms) -> None:
    heading = rows[0].heading
    near = [heading.texts[key] for key, name in heading.near.items() if name in terms]
    for header in dict.fromkeys(header for row in rows for header, _ in row.unread()):
        if header in near or _could_be_a_limit(header, terms):
            raise InputError(
                f'{path}: the column "{header}" is not understood, and could be a limit; head it '
                f"with the symbol alone, or give {as_toml(rows[0].offer_of_column(header, NOTE))}"
            )


def _printed_as(row: Row, key: str) -> str:
    return header_key(row.header(key) if key in row.heading.unread else key)


def _names(row: Row, columns: _Columns) -> tuple[str, str, str]:
    """Her sail number, her name and her type. A type's row has its type for a name."""
    boat_type = row.peek("type")
    if not columns.has_formulas:
        return "", boat_type, boat_type
    if "type" not in row.cells:
        boat_type = row.identifier("class")
    sail_number, name, boat = map(row.identifier, ("sail_number", "name", "boat"))
    if name and not sail_number:
        sail_number = boat
    return sail_number, name or boat or boat_type, boat_type


def _boat_type(
    ledger: Ledger, row: Row, columns: _Columns, numbers: Mapping[str, Quantity], source: str
) -> Certificate:
    if row.number("format") not in (None, 1):
        raise InputError("this ratingcore reads format 1 of the table; upgrade ratingcore")
    problems = Problems()
    details, printed = {}, {}
    for name, term in columns.terms.items():
        with problems.placed():
            if name in columns.own and row.text(name) and _means_none(row.text(name), term):
                continue
            if columns.has_formulas:
                value = fact_in(ledger, row, name, term)
            else:
                value = read_cell(row, name, term)
            if value is not None:
                details[name] = value
    for column, quantity in numbers.items():
        with problems.placed():
            if (number := row.measure(column, quantity)) is not None:
                printed[_printed_as(row, column)] = float(number)
    problems.raise_any()
    season = row.measure("season", HULL["age_year"])
    sail_number, name, boat_type = _names(row, columns)
    return Certificate(
        sail_number=sail_number,
        name=name,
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
