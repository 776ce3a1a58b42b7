"""Puts one sheet in the ledger: what was read of it, and a question about all the rest."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from ratingcore.io.tables.body import COMMENTS, TOPICS, Body
from ratingcore.io.tables.figures import figures_in, is_within_a_quarter
from ratingcore.io.tables.headers import NEW, has_own_unit, is_numbered_twin, is_unit_of_a_header
from ratingcore.io.tables.layout import Layout
from ratingcore.io.tables.row import Row
from ratingcore.model.ledger import Ledger
from ratingcore.model.reading import NOTE, READ, ColumnReading, Offer
from ratingcore.model.words import words_of

_SAMPLE = 20
_ROWS_LISTED = 8
_MOST_NAMED = 12
_WORDS_OF_A_NAME = 3
# Two words are alike if they begin alike, as Prop and propeller do.
_SHORTEST_PART = _STEM = 4


def account_for(ledger: Ledger, body: Body, rows: Sequence[Row], taken: Sequence[str]) -> None:
    """`taken` are the unknown columns that the format reads all the same."""
    origin, heading, readings = body.origin, body.heading, []
    for position, (key, column) in enumerate(zip(body.keys, body.columns, strict=True)):
        if column.answer:
            column.answer.is_used = True
        if column.is_read:
            readings.append(ColumnReading(column.header, column.meaning, column.unit or None))
        elif key in taken:
            readings.append(ColumnReading(column.header, column.header))
        elif heading.unread[key]:
            if column.meaning or body.cells_under(position):
                readings.append(ColumnReading(column.header, NOTE))
        elif filled := [row for row in rows if row.peek(key)]:
            readings.append(ColumnReading(column.header, None))
            _ask_of_column(ledger, body, position, filled)
    ledger.record(origin, body.header_row, readings, (row.position for row in rows))
    for number, why in body.aside.items():
        ledger.set_row_aside(origin, number, why)
    if not body.layout.is_of_a_program:
        _ask_of_rows(ledger, body, rows)


def _ask_of_column(ledger: Ledger, body: Body, position: int, filled: Sequence[Row]) -> None:
    key, header = body.keys[position], body.columns[position].header
    is_twice = sum(column.header == header for column in body.columns) > 1
    own = body.origin.confined(f"column {position + 1}" if is_twice else header)
    message = f'This column is not read. Its first cell is "{filled[0].peek(key)[:40]}".'
    guessed = list(_guesses(body, position, filled))
    offers: list[Offer] = [{"columns": {own: name}} for name in guessed]
    if guessed:
        message += f" Is it {' or '.join(guessed)}?"
    for rival in () if is_twice else islice(_rivals(key, filled[:_SAMPLE]), 1):
        message += f' Its figures are like those of "{body.heading.texts[rival]}". Which is right?'
        offers += _in_place_of(rival, body, position, filled)
    if not offers and 0 < len(lacking := sorted(set(body.lacking.values()))) <= _MOST_NAMED:
        message += f" It can be read as {', '.join(lacking)} or note."
    offers.append({"columns": {own: NOTE}})
    places = [row.place for row in filled]
    ledger.ask_of_column(body.origin, header, message, *offers, rows=places)


def _guesses(body: Body, position: int, filled: Sequence[Row]) -> Iterator[str]:
    """The columns that the table lacks, and that this one's header or cells are like."""
    key, layout = body.keys[position], body.layout
    if near := body.heading.near.get(key):
        yield near
        return
    header, cells = body.columns[position].header, [row.peek(key) for row in filled[:_SAMPLE]]
    words = [word for word in words_of(header) if len(word) >= _SHORTEST_PART]
    for name in dict.fromkeys(body.lacking.values()):
        is_alike = any(part[:_STEM] == word[:_STEM] for part in words_of(name) for word in words)
        fits = layout.fits.get(name)
        is_fitting = fits and all(map(fits, cells)) and not layout.is_header({"boat", name})
        if is_fitting or (is_alike and (name not in layout.minor or name in words)):
            yield name


def _in_place_of(rival: str, body: Body, position: int, filled: Sequence[Row]) -> Iterator[Offer]:
    """Its figures may be the right ones, where it has any; or further ones."""
    confined, header = body.origin.confined, body.columns[position].header
    theirs, own, meaning = confined(body.heading.texts[rival]), confined(header), rival
    if is_unit_of_a_header(unit := filled[0].unit(rival)) and not has_own_unit(header):
        meaning = f"{rival} ({unit})"
    if any(not c.is_read and is_numbered_twin(header, c.header) for c in body.columns):
        yield {"columns": {theirs: rival, confined(re.sub(r"\d+", "*", header)): meaning}}
    if rival in body.heading.spread:
        yield {"columns": {own: meaning}}
    elif is_numbered_twin(header, body.heading.texts[rival]):
        yield {"columns": {theirs: rival, own: meaning}}
    elif len(filled) < sum(bool(row.peek(rival)) for row in body.rows):
        yield {"columns": {own: NEW + meaning}}
    else:
        yield {"columns": {theirs: NOTE, own: meaning}}


def _rivals(key: str, rows: Sequence[Row]) -> Iterator[str]:
    """The columns that are read, and that have a figure near this one's in most rows."""
    heading = rows[0].heading
    for other in heading.texts:
        if other not in heading.unread and not getattr(rows[0].names(), other, ""):
            pairs = [(figures_in(row.peek(key)), figures_in(row.peek(other))) for row in rows]
            near = sum(len(a) == len(b) == 1 and is_within_a_quarter(*a, *b) for a, b in pairs)
            if 2 * near > len(rows):
                yield other


def _ask_of_rows(ledger: Ledger, body: Body, rows: Sequence[Row]) -> None:
    origin = body.origin
    for doubt, topic in TOPICS.items():
        if marked := [row for row in rows if row.doubt == doubt]:
            offers = [{"words": {origin.confined(topic): each}} for each in (NOTE, READ)]
            message = f"A row that is {doubt} is read like any other. Should it count?"
            ledger.ask(_place(body, marked), message, *offers, rows=_places(marked))
    if marked := [row for row in rows if row.comments and not row.answer]:
        message = (
            f'The comments on cells are not read. The first is "{marked[0].comments[0][:60]}".'
        )
        offer = {"words": {origin.confined(COMMENTS): NOTE}}
        ledger.ask(_place(body, marked), message, offer, rows=_places(marked))
    is_boat = body.layout.is_boat or (lambda _: False)
    for row in rows if sum(column.is_read for column in body.columns) > 1 else ():
        text = row.lone_cell
        is_a_sentence = ":" in text or len(text.split()) > _WORDS_OF_A_NAME
        if is_a_sentence and not (row.answer or row.meant or is_boat(text)):
            message = (
                f'"{text[:60]}" is read as a row. If it is a remark that counts, put it in one.'
            )
            meanings = (*owner_in(text, body.layout), NOTE)
            ledger.ask(row.place, message, *map(row.offer, meanings), rows=[row.place])
    short = set(body.short_rows())
    if marked := [row for row in rows if row.position in short and not row.answer]:
        message = "There are fewer cells than headers. Are the missing cells the last ones?"
        ledger.confirm(origin, "short rows", _place(body, marked), message, rows=_places(marked))


def owner_in(text: str, layout: Layout) -> list[str]:
    """The first word of a loose line that names a boat, if one does."""
    words = (word.strip("(),:;") for word in text.split()[:_SAMPLE])
    return list(islice(filter(layout.is_boat, words), 1)) if layout.is_boat else []


def _places(rows: Sequence[Row]) -> list[str]:
    return [row.place for row in rows]


def _place(body: Body, rows: Sequence[Row]) -> str:
    numbers = list(dict.fromkeys(str(row.position) for row in rows))
    if len(numbers) == 1:
        return rows[0].place
    more = f" and {len(numbers) - _ROWS_LISTED} more" if numbers[_ROWS_LISTED:] else ""
    return f"{body.where}, rows {', '.join(numbers[:_ROWS_LISTED])}{more}"
