"""Weigh-in sheets: one row for each member of a crew."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path

import attrs

from ratingcore.formats.files import Files
from ratingcore.formats.problems import Problems
from ratingcore.formats.row import Row
from ratingcore.formats.table import note_unused, read_table
from ratingcore.model.errors import InputError
from ratingcore.model.lookup import column_names, header_key, match_key
from ratingcore.model.symbols import CREW_MEMBER

_COLUMNS = column_names(
    weight="kg,mass,crew weight,paino,\u03b2\u03ac\u03c1\u03bf\u03c2,\u03ba\u03b9\u03bb\u03ac,peso",
    pounds="lb,lbs",
    name="crew,crew member,person,sailor,nimi,\u03cc\u03bd\u03bf\u03bc\u03b1",
    boat="yacht,boat name,yacht name,vene,\u03c3\u03ba\u03ac\u03c6\u03bf\u03c2",
    sail="sail number,sail no,purjenumero",
    aboard="on board,sailing",
)
_TOTALS = {"total", "sum", "yhteensa", header_key("\u03c3\u03cd\u03bd\u03bf\u03bb\u03bf")}
_LABEL_WORDS = {*_TOTALS, *_COLUMNS, "", "of", "grand", "weights"}


@attrs.frozen
class Whose:
    """How a fleet's sheet may name a boat. `others` are boats known not to be her."""

    names: Sequence[str]
    sail_numbers: Sequence[str]
    others: Sequence[str]


def read_weigh_in(files: Files, path: Path) -> Sequence[Row]:
    """Every row but the totals."""
    table = read_table(
        files, path, _COLUMNS, lambda c: "weight" in c or "pounds" in c, "a column named weight"
    )
    note_unused(files, path, table.others)
    rows = [row for row in table.rows if not _is_total(row)]
    if len(rows) < len(table.rows):
        files.notice(f"{path}: its row of totals is left out.")
    return rows


def crew_of(
    files: Files, path: Path, rows: Sequence[Row], whose: Whose, *, imperial: bool
) -> tuple[Decimal, ...] | None:
    """The weights in kg; None if the sheet has none for this boat."""
    if any(row.text("boat") or row.text("sail") for row in rows):
        rows = list(_rows_of(rows, whose))
        if not rows:
            known = " or ".join(filter(None, (*whose.sail_numbers, *whose.names)))
            files.notice(f"{path} has no rows for {known or 'a boat without a name'}.")
    return weights_from_rows(rows, imperial=imperial) or None


def _is_total(row: Row) -> bool:
    if header_key(row.text("name")) not in _TOTALS and row.text("boat") and row.text("name"):
        return False
    # Sum is also a surname, so a label is a cell with no words of any other kind.
    cells = (set(map(header_key, cell.split())) for cell in row.cells.values())
    return any(words & _TOTALS and words <= _LABEL_WORDS for words in cells)


def _rows_of(rows: Sequence[Row], whose: Whose) -> Iterator[Row]:
    """One boat's rows of a whole fleet's sheet, where a blank repeats the boat above it."""
    names, sails, others = (
        {match_key(text) for text in texts if text}
        for texts in (whose.names, whose.sail_numbers, whose.others)
    )
    hers = None
    for row in rows:
        boat, sail = match_key(row.text("boat")), match_key(row.text("sail"))
        if sail and sails:
            hers = sail in sails
            doubtful = not hers and boat in names and sail not in others
        elif boat or sail:
            hers = boat in names | sails
            doubtful = (
                not hers and boat not in others and bool(get_close_matches(boat, names, cutoff=0.8))
            )
        elif hers is None:
            raise InputError(f"{row.place}: no boat is named; fill it in")
        # A slip in a name or number would leave one of her crew unweighed.
        if doubtful:
            named = " ".join(filter(None, (row.text("sail"), row.text("boat"))))
            raise InputError(
                f'{row.place}: "{named}" is nearly this boat; correct it, or if she is another, '
                "name her by sail number alone"
            )
        if hers:
            yield row


def weights_from_rows(rows: Sequence[Row], *, imperial: bool) -> tuple[Decimal, ...]:
    problems = Problems()
    weights = []
    for row in rows:
        with problems.at(row.place):
            if row.flag("aboard") is False:
                continue
            weight = row.measure(
                "weight", CREW_MEMBER, imperial=imperial and "pounds" not in row.cells
            )
            weight = weight or row.measure("pounds", CREW_MEMBER, imperial=True)
            if weight is None:
                raise InputError(f"{row.text('name') or 'this row'} has no weight; add it")
            weights.append(weight)
    problems.raise_any()
    return tuple(weights)
