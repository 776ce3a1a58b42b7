"""An event's entry list."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ratingcore.formats.event import finishes
from ratingcore.formats.event.names import BOAT_SPELLINGS, KnownNames, names_in
from ratingcore.formats.facts import facts_in, refuse_doubtful_facts
from ratingcore.formats.sources import Sources
from ratingcore.io.files import Files
from ratingcore.io.tables.layout import Layout
from ratingcore.io.tables.ledger import is_note, with_unread
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import Table, read_table
from ratingcore.model.certificate import Certificate
from ratingcore.model.draft import EntryLine
from ratingcore.model.errors import InputError
from ratingcore.model.lookup import match_key
from ratingcore.model.notices import warning
from ratingcore.model.problems import attempt
from ratingcore.model.symbols import TOD, TOT
from ratingcore.model.vocabulary import OWN_NUMBER, spellings_of
from ratingcore.model.words import column_names, header_key, words_of

LAYOUT = Layout(
    columns=column_names(
        **BOAT_SPELLINGS,
        **{"class": "luokka,fleet,κλάση"},
        type="table type,venetyyppi",
        tod="",
        tot="",
    ),
    is_header=lambda columns: not {"boat", "sail_number", "name", "ref"}.isdisjoint(columns),
    needs="boat",
    # An entry list has many figures, and none but these could change a score.
    alarming=re.compile(r"withdr|cancel|penal|redress"),
)
# Under a system with a scale of its own, a boat may be known by her helm.
_OF_A_CLUB = column_names(helm="helm name,helmsman")
_CLASS_OR_TYPE = "class or type"
_WITHDRAWN = re.compile(r"withdrawn|withdrew|wd|scratched|cancell?ed|peruttu|perunut|αποσυρθηκε")
_START = re.compile(r"start|lahto|εκκινηση")
_DIVISION = re.compile(r"\b(division|div|group|class|ryhma|sarja|κατηγορια)\b")


def read_entry_rows(
    sources: Sources, path: Path, known: KnownNames, types: Path | None, *, has_finishes: bool
) -> Sequence[Row]:
    """A list that `has_finishes` is also a race's sheet, whose own reader takes those columns."""

    def is_row(row: Row) -> bool:
        has_number = any(re.fullmatch(r"\d+[.,]\d+", row.peek(c)) for c in ("tod", "tot"))
        return has_number or known.are_in(row)

    files, terms = sources.files, sources.vocabulary.of_boats
    columns = {**LAYOUT.columns, **spellings_of(terms)}
    if sources.vocabulary.scale:
        columns = _OF_A_CLUB | columns | {"class": _CLASS_OR_TYPE}
    for_checking = _columns_for_checking(sources, path)
    if has_finishes:
        for_checking |= {
            key: name
            for key, name in finishes.LAYOUT.columns.items()
            if key not in columns and name not in columns.values()
        }
    columns = {**for_checking, **columns}
    table = read_table(files, path, LAYOUT._replace(columns=columns, is_row=is_row))
    for row in table.rows:
        row.read.update(for_checking.values())
    refuse_doubtful_facts(path, table, terms)
    for column in table.others:
        if not is_note(column):
            _heed_other_column(files, path, column, table)
    if _CLASS_OR_TYPE not in table.columns:
        return table.rows
    meaning = _meaning_of_class(path, table, sources.types(types) if types else ())
    return [row.renamed(_CLASS_OR_TYPE, meaning) for row in table.rows]


def _columns_for_checking(sources: Sources, path: Path) -> dict[str, str]:
    """The boats of a regatta's workbook also have a measurer's columns, which score nothing."""
    if not any(path in book.sheets for book in sources.files.workbooks.values()):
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
            'head it "type" or "fleet"'
        )
    return "class"


def _heed_other_column(files: Files, path: Path, column: str, table: Table) -> None:
    """An entry list may say who has withdrawn, when each boat starts, or how they are divided."""
    cells = {row.peek(column) for row in table.rows}
    for row in table.rows:
        if _WITHDRAWN.fullmatch(header_key(row.peek(column))):
            raise InputError(
                f'{row.place}: "{row.peek(column)}" is not applied; remove her row if she is no '
                f'entry, or begin the header "{column}" with "note"'
            )
    if len(cells) < 2:
        return
    header = " ".join(words_of(column))
    if _START.search(header) and any(":" in cell for cell in cells):
        raise InputError(
            f'{path}: "{column}" is not read in an entry list; give starts on the finish sheets or '
            'to each class\'s race, and begin this header with "note"'
        )
    if "class" not in table.columns and _DIVISION.search(header):
        files.notice(
            warning(f'{path}: "{column}" puts no boat in a class; head it "class" if it should.')
        )


def entry_lines(
    rows: Sequence[Row], sources: Sources, table: Path | None
) -> list[EntryLine | InputError]:
    if table and sources.vocabulary.scale:
        # Its faults are told once, and not for each entry.
        sources.types(table)
    lines = [attempt(row.place, partial(_line, row, sources, table)) for row in rows]
    sources.files.names.update(row.peek("name") or row.peek("boat") for row in rows)
    return with_unread(lines, rows)


def _line(row: Row, sources: Sources, table: Path | None) -> EntryLine:
    tod, tot = row.measure("tod", TOD), row.measure("tot", TOT)
    type_name, type_row = row.text("type"), None
    if type_name and table:
        type_row = attempt("", partial(sources.boat_type, table, type_name))
    name = row.text("name")
    if sources.vocabulary.scale and (helm := row.text("helm")) and not row.peek("boat"):
        name = name or helm
    return EntryLine(
        place=row.place,
        names=names_in(row)._replace(name=name),
        class_name=row.identifier("class"),
        type_name=type_name,
        type_row=type_row,
        of_workbook=bool(sources.files.workbooks and row.heading.texts),
        tod=float(tod or 0) or None,
        tot=float(tot or 0) or None,
        lists_numbers=not {"tod", "tot", OWN_NUMBER}.isdisjoint(
            row.heading.texts.keys() & row.heading.matters
        ),
        facts=facts_in(row, sources.vocabulary.of_boats),
    )
