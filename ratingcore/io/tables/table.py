"""The one reader of tables: chooses the sheets, reads their rows, and accounts for the rest."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

import attrs

from ratingcore.io.files import Files
from ratingcore.io.tables.asking import account_for, owner_in
from ratingcore.io.tables.body import Body
from ratingcore.io.tables.grid import Lines, Sheet
from ratingcore.io.tables.headers import guesses, header_at, known_columns, likeliest_header
from ratingcore.io.tables.layout import Layout
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.sheets import expect_sheets, origin_of, read_sheets
from ratingcore.model.answers import Origin
from ratingcore.model.errors import InputError
from ratingcore.model.reading import NOTE, READ, as_toml
from ratingcore.model.spellings import meaning_of
from ratingcore.model.words import header_key, words_of


class Table(NamedTuple):
    """`columns` are the names of those that are read.

    `further` rows look like its own, and stand above its header or on a sheet that is not read.
    """

    columns: Sequence[str]
    rows: Sequence[Row]
    further: Sequence[Row] = ()

    def without(self, files: Files, rows: Iterable[Row], why: str) -> "Table":
        aside = set(rows)
        set_aside(files, aside, why)
        return self._replace(rows=[row for row in self.rows if row not in aside])


def set_aside(files: Files, rows: Iterable[Row], why: str) -> None:
    for row in rows:
        files.ledger.set_row_aside(row.heading.origin, row.position, why)


class _Found(NamedTuple):
    """A sheet, and the index of its header among its lines."""

    sheet: Sheet
    origin: Origin
    at: int | None


def read_table(files: Files, path: Path, layout: Layout, beside: Sequence[Sheet] = ()) -> Table:
    """`beside` are other sheets of the same workbook, which may have more of its rows."""
    return find_table(files, path, read_sheets(files, path), layout, beside)


def find_table(
    files: Files,
    path: Path,
    sheets: Sequence[Sheet],
    layout: Layout,
    beside: Sequence[Sheet] = (),
    takes: Callable[[Sequence[Row]], Sequence[str]] | None = None,
) -> Table:
    """A format that `takes` some unknown columns gives their keys."""
    ledger = files.ledger
    expect_sheets(files, path, sheets, layout.is_weighty)
    own, others = (_with_headers(files, path, each, layout) for each in (sheets, beside))
    joining = [each for each in (*own, *others) if _joins(files, each, layout)]
    read = list(joining)
    if any(each.at is not None and each not in joining for each in own) or (sheets and not joining):
        read.insert(0, _first(files, path, [each for each in own if each not in joining], layout))
    rows: list[Row] = []
    further: list[Row] = []
    bodies = []
    for each in read:
        where = each.origin.path if each in joining or (layout.is_chosen and own[1:]) else str(path)
        owner = _owner(files, each, layout) if each in joining else ""
        origin, sheet, at = attrs.evolve(each.origin, path=where), each.sheet, each.at or 0
        for body in _bodies(files, origin, sheet, at, layout):
            bodies.append(body)
            found = [*_above_the_header(files, body, further), *body.rows]
            if owner:
                found = [_of_boat(row, owner) for row in found]
            account_for(ledger, body, found, takes(found) if takes else ())
            rows += found
    for each in (*own, *others):
        if each not in read and not ledger.is_answered_as_a_note(each.origin):
            further += _on_another_sheet(files, each, bodies, layout)
    columns = dict.fromkeys(c.meaning for body in bodies for c in body.columns if c.is_read)
    return Table(list(columns), rows, further)


def _bodies(files: Files, origin: Origin, sheet: Sheet, at: int, layout: Layout) -> Iterator[Body]:
    """A sheet of crews or sails may have several tables, one below another."""
    yield (body := Body(files.ledger, origin, sheet, at, layout))
    while body.rest:
        yield (body := Body(files.ledger, origin, body.rest, 0, layout))


def has_header(files: Files, path: Path, sheets: Sequence[Sheet], layout: Layout) -> bool:
    return any(each.at is not None for each in _with_headers(files, path, sheets, layout))


def _with_headers(
    files: Files, path: Path, sheets: Sequence[Sheet], layout: Layout
) -> list[_Found]:
    found = []
    for sheet in (each for each in sheets if each.lines):
        origin = origin_of(files, path, sheet, layout.job)
        found.append(
            _Found(sheet, origin, header_at(sheet, layout, files.ledger.answers_in(origin)))
        )
    return found


def _joins(files: Files, found: _Found, layout: Layout) -> bool:
    """Whether it is a boat's own sheet, or the user says that it has more rows of this table."""
    if found.at is None or not found.sheet.name:
        return False
    said = files.ledger.answers_in(found.origin).word(found.sheet.name)
    if header_key(said) == layout.job:
        return True
    return bool(_owner(files, found, layout)) and not files.ledger.is_a_note(found.origin)


def _owner(files: Files, found: _Found, layout: Layout) -> str:
    """The boat that a sheet is named for, or that the user says it is for."""
    names = (files.ledger.answers_in(found.origin).word(found.sheet.name), found.sheet.name)
    return next(filter(layout.is_boat, names), "") if layout.is_boat else ""


def _first(files: Files, path: Path, sheets: Sequence[_Found], layout: Layout) -> _Found:
    if layout.is_chosen:
        sheets = [each for each in sheets if layout.is_chosen(each.sheet.name)] or sheets
    fitting = [each for each in sheets if each.at is not None]
    if not fitting:
        raise _no_header(files, path, sheets, layout)
    if fitting[1:]:
        fitting = [each for each in fitting if not files.ledger.is_a_note(each.origin)] or fitting
    fitting = [each for each in fitting if meaning_of(each.sheet.name) == layout.job] or fitting
    if fitting[1:]:
        listed = " and ".join(f'"{each.sheet.name}"' for each in fitting)
        offer = as_toml({"columns": {fitting[-1].origin.confined("*"): NOTE}})
        joined = as_toml({"words": {each.sheet.name: layout.job for each in fitting[1:]}})
        raise InputError(
            f"{path}: the sheets {listed} all fit; set all but one aside, as in {offer}; or, if "
            f"they are one table, give {joined}"
        )
    return fitting[0]


def _no_header(files: Files, path: Path, sheets: Sequence[_Found], layout: Layout) -> InputError:
    said = f"{path}: no header row was found; it needs {layout.needs}"
    if not sheets:
        return InputError(said)
    sheet, origin, _ = max(sheets, key=lambda each: len(each.sheet.lines))
    if sheet.name:
        files.ledger.set_sheet_aside(origin, "no header row")
    at = likeliest_header(sheet)
    number, cells = sheet.lines[at]
    shown = ", ".join(filter(None, cells))[:200]
    said += f". The likeliest is row {number}: {shown}"
    offers = [
        {"columns": each} for each in guesses(sheet, at, layout, files.ledger.answers_in(origin))
    ]
    if not offers:
        return InputError(f"{said}. Say under [columns] what its headers mean")
    files.ledger.ask(f"{path}, row {number}", "Is this the header?", *offers)
    return InputError(f"{said}. Say what it means, as in {as_toml(offers[0])}")


def _of_boat(row: Row, name: str) -> Row:
    if not (row.peek("boat") or row.peek("sail_number")):
        row.cells = {**row.cells, "boat": name}
    return row


def _above_the_header(files: Files, body: Body, further: list[Row]) -> Iterator[Row]:
    """Sorting can put rows above their header. They count if the user says so."""
    layout = body.layout
    for number, cells in body.above:
        row = body.row(number, cells)
        if any(cells[len(body.keys) :]):
            row.cells = _squeezed(cells, body.keys)
        if number == body.above[-1][0] and _starts_a_block(row, body):
            yield row
            continue
        said = body.answers.word(row.line)
        if layout.is_boat and layout.is_boat(said):
            row.answer = said
            yield row
            continue
        is_remark = bool(layout.is_weighty and layout.is_weighty(row.line))
        if not (is_remark or (layout.is_row and layout.is_row(row))):
            body.aside[number] = "a title"
            continue
        said = header_key(said)
        if said == READ:
            yield row
        elif said == NOTE:
            body.aside[number] = "a title"
        else:
            further.append(row)
            message = f'"{row.line[:60]}" stands above the header, and is not read.'
            meanings = [NOTE] if row.lone_cell and layout.is_weighty else [READ, NOTE]
            message += " Is it a row?" if READ in meanings else " If it counts, put it in a row."
            meanings[:0] = owner_in(row.lone_cell, layout)
            files.ledger.ask(row.place, message, *map(row.offer, meanings))


def _squeezed(cells: Sequence[str], keys: Sequence[str]) -> dict[str, str]:
    """A line may be wider than the header below it. Its first cells then share one column."""
    filled = [cell for cell in cells if cell]
    shared = max(len(filled) - len(keys), 0) + 1
    return dict(zip(keys, [", ".join(filled[:shared]), *filled[shared:]], strict=False))


def _starts_a_block(title: Row, body: Body) -> bool:
    """Each boat may have her name above a header of her own."""
    is_boat = body.layout.is_boat
    names = (row.lone_cell for row in body.rows if row.lone_cell)
    return bool(is_boat and is_boat(title.lone_cell) and any(map(is_boat, names)))


def _on_another_sheet(
    files: Files, found: _Found, bodies: Sequence[Body], layout: Layout
) -> list[Row]:
    """Its rows under a header of its own; or else its first lines, if they are like the table's."""
    sheet, origin, at = found
    is_a_note = files.ledger.is_a_note(origin)
    if at is not None and not layout.is_chosen:
        rows = []
        with suppress(InputError):
            rows = [row for body in _bodies(files, origin, sheet, at, layout) for row in body.rows]
        if is_a_note:
            # A summary may have the same columns, with a total in each row.
            rows = list(filter(layout.is_row, rows)) if layout.is_row and layout.is_boat else []
        if rows or not is_a_note:
            message = f"This sheet is not read, and has the columns of the {layout.job}."
            owners = filter(layout.is_boat, sheet.name.split()) if layout.is_boat else ()
            offers = ({"words": {sheet.name: each}} for each in (*owners, layout.job))
            files.ledger.expect_sheet(origin, message, *offers, is_weighty=True)
        return rows
    if at is not None or not (layout.is_row and bodies):
        return []
    lines = _under_no_header(sheet, layout)
    if is_a_note:
        texts = ((number, " ".join(filter(None, cells))) for number, cells in sheet.lines)
        lines = [(n, [text]) for n, text in texts if layout.is_weighty and layout.is_weighty(text)]
    loose = [
        attrs.evolve(bodies[0].row(number, cells), place=f"{origin.path}, row {number}")
        for number, cells in lines
    ]
    return list(filter(layout.is_row, loose))


def _under_no_header(sheet: Sheet, layout: Layout) -> Lines:
    """What stands under a header of its own is another table, unless its words are this one's."""

    def is_loose(line: tuple[int, list[str]]) -> bool:
        cells = [cell for cell in line[1] if cell]
        has_digits = bool(re.search(r"\d", "".join(cells)))
        if not has_digits and layout.is_header(known_columns(words_of(" ".join(cells)), layout)):
            return True
        return len(cells) < 2 or (has_digits and len(known_columns(cells, layout)) < 2)

    return list(takewhile(is_loose, sheet.lines))


def misspelt(rows: Iterable[Row]) -> list[str]:
    """A sentence for each header that is nearly that of a column which its table lacks."""
    found: dict[tuple[str, str], str] = {}
    for row in rows:
        for key, name in row.heading.near.items():
            if row.peek(key).strip("0.,:"):
                header = row.header(key)
                found.setdefault(
                    (row.heading.origin.path, key),
                    f'{row.place}: "{row.peek(key)[:40]}" under "{header}" is not understood, '
                    f"and could be {name}; say what it is, as in "
                    f"{as_toml(row.offer_of_column(header, name))}",
                )
    return list(found.values())


def refuse_misspelt(rows: Iterable[Row]) -> None:
    if sentences := misspelt(rows):
        raise InputError(*sentences)


def refuse_faults(table: Table) -> None:
    """For a table that is of no use in part, such as a wind's."""
    faults = [f"{row.place}: {row.fault}" for row in table.rows if row.fault]
    faults += (
        f"{row.place}: this looks like a row of the table, but is not under its header; move it"
        for row in table.further
    )
    if faults:
        raise InputError(faults[0])
