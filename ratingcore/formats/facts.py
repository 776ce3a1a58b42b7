"""The facts that a sheet gives about each boat, for a rule set's formulas."""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from pathlib import Path

from ratingcore.formats.declared import read_cell
from ratingcore.io.files import Files
from ratingcore.io.tables.layout import Layout, by_key
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import Table, read_table, refuse_misspelt
from ratingcore.io.tables.title_units import other_unit
from ratingcore.model.draft import FactsLine
from ratingcore.model.errors import InputError, located
from ratingcore.model.ledger import Ledger
from ratingcore.model.lookup import NAMING_COLUMNS
from ratingcore.model.problems import Problems
from ratingcore.model.vocabulary import OWN_NUMBER, Term, Terms, Value, Vocabulary, spellings_of
from ratingcore.model.words import header_key, words_of

# A shorter name, such as P, is a word in too many headers.
_SHORTEST_NAME = 3
_SHORTEST_PART = 5
_SAMPLE = 50


def fact_in(ledger: Ledger, row: Row, name: str, term: Term) -> Value | None:
    """A spreadsheet's error is no blank. A dash may mean "none", which may not be the default."""
    cell, origin = row.cells.get(name, ""), row.heading.origin
    if not cell:
        return None
    header = row.header(name)
    place = f'{origin.path}, column "{header}"'
    if not row.text(name):
        if cell.startswith("#") or term.default:
            raise InputError(f'{name}: "{cell}" is no value; give one, or clear the cell')
        if term.is_figure and term.default == 0 and origin.path:
            message = "A dash is taken as 0, the default. Is it?"
            ledger.confirm(origin, f"dashes under {header}", place, message)
    elif term.is_figure and row.has_strange_unit(name, unit := term.quantity.unit):
        message = f'"{row.unit(name)}" is taken to be {unit}. Is it?'
        ledger.ask(place, message, row.offer_of_column(header, f"{name} ({unit})"))
    return read_cell(row, name, term)


def facts_in(ledger: Ledger, row: Row, terms: Terms) -> dict[str, Value]:
    """A blank cell gives no fact."""
    problems, facts = Problems(), {}
    for name in (name for name in terms if name in row.cells):
        with problems.placed():
            if (value := fact_in(ledger, row, name, terms[name])) is not None:
                facts[name] = value
    problems.raise_any()
    return facts


def words_among(terms: Terms) -> list[str]:
    """The columns in which a user's `[words]` hold."""
    return [name for name, term in terms.items() if term.kind in ("flag", "word", "words")]


def resembling(terms: Terms) -> Callable[[str, Sequence[str], Collection[str]], str]:
    """A header that has a fact's name in it, above cells that fit, may be that fact."""

    def resembles(header: str, cells: Sequence[str], lacking: Collection[str]) -> str:
        key, words = header_key(header), set(words_of(header))
        for name in (name for name in terms if name in lacking):
            term = terms[name]
            own = {header_key(each) for each in (name, *term.also) if each != OWN_NUMBER}
            named = {each for each in own if len(each) >= _SHORTEST_NAME or name == OWN_NUMBER}
            if not words.isdisjoint(map(header_key, term.near)):
                return name
            is_named = not words.isdisjoint(named) or any(_overlap(key, each) for each in named)
            is_shuffled = any(sorted(each) == sorted(key) for each in named)
            if (is_named or is_shuffled) and any(_fits(cell, term) for cell in cells[:_SAMPLE]):
                return name
        return ""

    return resembles


def _overlap(one: str, other: str) -> bool:
    """Whether one is part of the other, as sprit is of bowsprit."""
    shorter, longer = sorted((one, other), key=len)
    return len(shorter) >= _SHORTEST_PART and shorter in longer


def _fits(cell: str, term: Term) -> bool:
    with suppress(InputError):
        return read_cell(Row("", {"fact": cell}), "fact", term) is not None
    return False


def refuse_doubtful_facts(ledger: Ledger, table: Table, terms: Terms) -> None:
    """A fact under a wrong header would quietly get its default, and one in feet be metres."""
    refuse_misspelt(table.rows)
    for wanted in ("m", "kg", "ft", "lb"):
        sizes = [n for n, term in terms.items() if term.is_figure and term.quantity.unit == wanted]
        if sizes and (unit := other_unit(ledger, table.rows, sizes, wanted)):
            raise InputError(f"{unit.about}; put the unit in their header")


def read_facts(files: Files, path: Path, vocabulary: Vocabulary) -> list[FactsLine]:
    terms = {**vocabulary.of_boats, **vocabulary.own("race fact")}
    if not terms:
        raise InputError(
            f"{path}: the rule set has no facts; name one that has, or leave this out",
            *vocabulary.faults,
        )
    layout = Layout(
        job="facts",
        columns=by_key(*NAMING_COLUMNS, "type") | spellings_of(terms),
        is_header=lambda columns: not set(NAMING_COLUMNS).isdisjoint(columns) and len(columns) > 1,
        needs=f"boat, and some of {', '.join(terms)}",
        minor=NAMING_COLUMNS,
        worded=("type", *words_among(terms)),
        resembles=resembling(terms),
    )
    table = read_table(files, path, layout)
    refuse_doubtful_facts(files.ledger, table, terms)
    return [_line(files.ledger, row, terms) for row in table.rows]


def _line(ledger: Ledger, row: Row, terms: Terms) -> FactsLine:
    line = FactsLine(row.place, row.names(), row.peek("type"), {}, row.line)
    try:
        return line._replace(facts=facts_in(ledger, row, terms))
    except InputError as error:
        return line._replace(errors=located(row.place, error).problems)
