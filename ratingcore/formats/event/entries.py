"""An event's entry list."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ratingcore.formats.facts import facts_in, refuse_doubtful_facts, resembling, words_among
from ratingcore.formats.sources import Sources
from ratingcore.io.tables.headers import REMARK
from ratingcore.io.tables.layout import Layout, by_key
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.sheets import is_a_sheet
from ratingcore.io.tables.table import Table, read_table
from ratingcore.io.tables.totals import is_total_label
from ratingcore.model.certificate import Certificate, Fleet, directory_of
from ratingcore.model.draft import EntryLine
from ratingcore.model.errors import InputError
from ratingcore.model.ledger import Ledger
from ratingcore.model.lookup import CERTIFIED_NAMES, NAMING_COLUMNS, match_key
from ratingcore.model.problems import attempt
from ratingcore.model.reading import NOTE, READ
from ratingcore.model.spellings import as_flag, meaning_of
from ratingcore.model.symbols import TOD, TOT
from ratingcore.model.vocabulary import OWN_NUMBER, spellings_of

LAYOUT = Layout(
    job="entries",
    columns=by_key(*NAMING_COLUMNS, "helm", "class", "type", "tod", "tot"),
    is_header=lambda columns: not {*CERTIFIED_NAMES, "helm"}.isdisjoint(columns),
    needs="boat",
    minor=(*NAMING_COLUMNS, "helm"),
    worded=("class", "type"),
)
_CLASS_OR_TYPE = "class or type"
_BETWEEN_CLASSES = re.compile(r" *[|;,+] *")


def read_entry_rows(
    sources: Sources, path: Path, fleet: Fleet, types: Path | None
) -> Sequence[Row]:
    def is_row(row: Row) -> bool:
        numbers = (row.peek(column) for column in ("tod", "tot", OWN_NUMBER))
        has_number = any(re.fullmatch(r"\d+([.,]\d+)?", each) for each in numbers)
        return has_number or directory_of(fleet).knows(row.names(), CERTIFIED_NAMES)

    files, terms = sources.files, sources.vocabulary.of_boats
    columns = {**LAYOUT.columns, **spellings_of(terms)}
    if sources.vocabulary.scale:
        columns |= {"class": _CLASS_OR_TYPE, "fleet": "class"}
    layout = LAYOUT._replace(
        columns=columns,
        passed_over=_columns_for_checking(sources, path),
        worded=(*LAYOUT.worded, _CLASS_OR_TYPE, *words_among(terms)),
        resembles=resembling(terms),
        is_row=is_row,
    )
    table = read_table(files, path, layout)
    table = table.without(files, filter(_is_total, table.rows), "a total")
    refuse_doubtful_facts(files.ledger, table, terms)
    rows = table.rows
    if _CLASS_OR_TYPE in table.columns:
        meaning = _meaning_of_class(path, table, sources.types(types) if types else ())
        rows = [row.renamed(_CLASS_OR_TYPE, meaning) for row in rows]
    _ask_of_withdrawals(files.ledger, rows)
    _ask_of_two_classes(files.ledger, rows)
    return rows


def _is_total(row: Row) -> bool:
    """A boat may be called Total, but not "Total entries: 12"."""
    text = row.lone_cell
    return " " in text and is_total_label(text) and row.answer != READ


def _columns_for_checking(sources: Sources, path: Path) -> dict[str, str]:
    """The boats of a regatta's workbook also have a measurer's columns, which score nothing."""
    if not is_a_sheet(sources.files, path):
        return {}
    from ratingcore.formats.boat.boat_table import measurers_columns

    return measurers_columns(sources.vocabulary)


def _meaning_of_class(path: Path, table: Table, types: Sequence[Certificate]) -> str:
    """In a club's list, "Class" is as often her type as the fleet that she races in."""
    if "type" in table.columns and "class" in table.columns:
        raise InputError(f'{path}: "Class" stands beside a type and a fleet; keep two of them')
    if "type" in table.columns:
        return "class"
    numbers = defaultdict(set)
    for row in table.rows:
        numbers[match_key(row.peek(_CLASS_OR_TYPE))].add(row.peek(OWN_NUMBER))
    known = {match_key(each.name) for each in types}
    if "class" in table.columns or not known.isdisjoint(numbers):
        return "type"
    # Most boats of a type have its number, and few in a fleet have the same.
    alike = sum(len(each) == 1 for each in numbers.values())
    if OWN_NUMBER in table.columns and 1 < len(numbers) <= 2 * alike:
        raise InputError(
            f'{path}: "Class" could be each boat\'s type, or the fleet that she races in; '
            'head it "type" or "fleet", or say which under [columns]'
        )
    return "class"


def _ask_of_withdrawals(ledger: Ledger, rows: Sequence[Row]) -> None:
    for row in (row for row in rows if not row.answer):
        for header, cell in row.unread(REMARK):
            if meaning_of(header if as_flag(cell) else cell) in ("withdrawn", "RET"):
                message = f'"{cell}" under "{header}" is not applied. Is she still an entry?'
                ledger.ask(row.place, message, row.offer(NOTE), row.offer(READ), rows=[row.place])


def _ask_of_two_classes(ledger: Ledger, rows: Sequence[Row]) -> None:
    for text, row in {row.peek("class"): row for row in reversed(rows)}.items():
        parts, origin = _BETWEEN_CLASSES.split(text), row.heading.origin
        if len(parts) > 1 and all(parts) and not ledger.answers_in(origin).word(text):
            ledger.ask(
                row.place,
                f'"{text}" is taken as one class. A boat is in one class; to score her in a second '
                "list too, add it under rankings.",
                *({"words": {origin.confined(text): each}} for each in (*parts, text)),
            )


def entry_lines(
    rows: Sequence[Row], sources: Sources, table: Path | None
) -> list[EntryLine | InputError]:
    if table and sources.vocabulary.scale:
        # Its faults are told once, and not for each entry.
        sources.types(table)
    lines = [attempt(row.place, partial(_line, row, sources, table)) for row in rows]
    sources.files.names.update(row.peek("name") or row.peek("boat") for row in rows)
    return lines


def _line(row: Row, sources: Sources, table: Path | None) -> EntryLine:
    tod, tot = row.measure("tod", TOD), row.measure("tot", TOT)
    type_name, type_row = row.text("type"), None
    if type_name and table:
        type_row = attempt("", partial(sources.boat_type, table, type_name))
    names = row.names()._replace(types=(), name=row.text("name"))
    # Under a system with a scale of its own, a boat may be known by her helm.
    if not names.given() or (sources.vocabulary.scale and not names.boat):
        names = names._replace(name=names.name or names.helm)
    return EntryLine(
        place=row.place,
        names=names,
        class_name=row.identifier("class"),
        type_name=type_name,
        type_row=type_row,
        of_workbook=bool(sources.files.workbooks and row.heading.texts),
        tod=float(tod or 0) or None,
        tot=float(tot or 0) or None,
        lists_numbers=not {"tod", "tot", OWN_NUMBER}.isdisjoint(row.heading.texts),
        facts=facts_in(sources.files.ledger, row, sources.vocabulary.of_boats),
    )
