"""The facts that a sheet gives about each boat, for a rule set's formulas."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path

from ratingcore.formats.declared import read_cell
from ratingcore.formats.event.names import BOAT_SPELLINGS, names_in
from ratingcore.io.files import Files
from ratingcore.io.tables.layout import Layout
from ratingcore.io.tables.ledger import is_harmless, refuse_unread, tells_boats_apart
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import Table, read_table
from ratingcore.io.tables.title_units import doubts_of_title
from ratingcore.model.draft import FactsLine
from ratingcore.model.errors import InputError
from ratingcore.model.problems import Problems
from ratingcore.model.vocabulary import OWN_NUMBER, Term, Terms, Value, Vocabulary, spellings_of
from ratingcore.model.words import column_names, header_key, keys_of, words_of

_NEARLY = 0.8
# Headers in an office's lists that change no number, unless a rule set makes a fact of one.
DESCRIBING_A_BOAT = keys_of(
    "loa lwl length beam draft draught displacement built launched designer builder model hull "
    "id mmsi races appearances returns change previous portsmouth yardstick phrf irc echo"
)


def facts_in(row: Row, terms: Terms) -> dict[str, Value]:
    """A blank cell gives no fact."""
    problems, facts = Problems(), {}
    for name in (name for name in terms if name in row.cells):
        with problems.placed():
            refuse_placeholder(row, name, terms[name])
            if (value := read_cell(row, name, terms[name])) is not None:
                facts[name] = value
    problems.raise_any()
    return facts


def refuse_placeholder(row: Row, name: str, term: Term) -> None:
    """A spreadsheet's error is no blank. A dash may mean "none", which may not be the default."""
    cell = row.cells.get(name, "")
    if cell and not row.peek(name) and (cell.startswith("#") or term.default):
        raise InputError(f'{name}: "{cell}" is no value; give one, or clear the cell')


def refuse_doubtful_facts(
    path: Path, table: Table, terms: Terms, known: Collection[str] = ()
) -> None:
    """A fact under a wrong header would quietly get its default. `known` columns are no facts."""
    lacking = {name: term for name, term in terms.items() if name not in table.columns}
    for column in table.others:
        if column in known or is_harmless(column):
            continue
        for name, term in lacking.items():
            if _is_near(column, name, term) or (
                term.default is not None and _fits(table.rows, column, term)
            ):
                raise InputError(
                    f'{path}: the column "{column}" is not understood, and could be {name}; if it '
                    'is, head it so, and if not, begin its header with "note" to leave it out'
                )
    with_units = [
        name
        for name, term in terms.items()
        if term.is_figure and term.quantity.unit in ("m", "kg", "m2")
    ]
    if doubt := next(doubts_of_title(table, table.rows, with_units, imperial=False), None):
        raise InputError(doubt)


def _is_near(header: str, name: str, term: Term) -> bool:
    key = header_key(name)
    if name == OWN_NUMBER:
        return not set(map(header_key, term.also)).isdisjoint(words_of(header))
    if len(key) < 4:
        return False
    return key in words_of(header) or bool(
        get_close_matches(header_key(header), [key], cutoff=_NEARLY)
    )


def _fits(rows: Sequence[Row], column: str, term: Term) -> bool:
    """Whether the column has a value of this fact. Any text would do for a fact of free text."""
    if term.kind in ("word", "words", "text") and not term.one_of:
        return False
    for row in rows:
        with suppress(InputError):
            if (
                read_cell(Row("", {"fact": row.peek(column)}, row.heading), "fact", term)
                is not None
            ):
                return True
    return False


def read_facts(files: Files, path: Path, vocabulary: Vocabulary) -> list[FactsLine]:
    terms = {**vocabulary.of_boats, **vocabulary.own("race fact")}
    if not terms:
        raise InputError(
            f"{path}: the rule set has no facts; name one that has, or leave this out",
            *vocabulary.faults,
        )
    layout = Layout(
        columns=column_names(**BOAT_SPELLINGS, type="boat type") | spellings_of(terms),
        is_header=lambda columns: (
            not BOAT_SPELLINGS.keys().isdisjoint(columns) and len(columns) > 1
        ),
        needs=f"boat, and some of {', '.join(terms)}",
        is_data=tells_boats_apart,
        harmless=DESCRIBING_A_BOAT,
    )
    table = read_table(files, path, layout)
    refuse_doubtful_facts(path, table, terms)
    problems, lines = Problems(), []
    for row in table.rows:
        with problems.at(row.place):
            lines.append(
                FactsLine(row.place, names_in(row), row.text("type"), facts_in(row, terms))
            )
    problems.raise_any()
    refuse_unread(table.rows)
    return lines
