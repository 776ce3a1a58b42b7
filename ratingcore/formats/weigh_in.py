"""Weigh-in sheets: one row for each member of a crew."""

from collections.abc import Sequence
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path

from ratingcore.formats.files import Files
from ratingcore.formats.problems import Problems
from ratingcore.formats.symbols import CREW_MEMBER
from ratingcore.formats.table import Row, column_names, header_key, read_table
from ratingcore.model.errors import InputError
from ratingcore.model.lookup import match_key

_COLUMNS = column_names(
    weight="kg,mass,crew weight,paino,\u03b2\u03ac\u03c1\u03bf\u03c2,\u03ba\u03b9\u03bb\u03ac,peso",
    pounds="lb,lbs",
    name="crew,crew member,person,sailor,nimi,\u03cc\u03bd\u03bf\u03bc\u03b1",
    boat="yacht,boat name,vene,\u03c3\u03ba\u03ac\u03c6\u03bf\u03c2",
    sail="sail number,sail no,purjenumero",
    aboard="on board,sailing",
)
_TOTALS = {"total", "sum", "yhteensa", header_key("\u03c3\u03cd\u03bd\u03bf\u03bb\u03bf")}


def read_weigh_in(
    files: Files, path: Path, boat_names: Sequence[str], *, imperial: bool
) -> tuple[Decimal, ...] | None:
    """The weights in kg; None if the sheet has none for this boat."""
    table = read_table(
        files, path, _COLUMNS, lambda c: "weight" in c or "pounds" in c, "a column named weight"
    )
    rows = [row for row in table.rows if _TOTALS.isdisjoint(map(header_key, row.cells.values()))]
    if len(rows) < len(table.rows):
        files.notice(f"{path}: its row of totals is left out.")
    if any(row.text("boat") or row.text("sail") for row in rows):
        wanted = {match_key(name) for name in boat_names if name}
        for row in rows:
            # A misspelt name would leave one of her crew unweighed.
            name = match_key(row.text("boat"))
            if (
                name.isalpha()
                and name not in wanted
                and get_close_matches(name, wanted, cutoff=0.8)
            ):
                files.notice(
                    f'Warning: {row.place}: "{row.text("boat")}" is taken as another boat.'
                )
        rows = _rows_of(rows, wanted)
        if not rows:
            files.notice(f"{path} has no rows for {' or '.join(filter(None, boat_names))}.")
    return weights_from_rows(rows, imperial=imperial) or None


def _rows_of(rows: Sequence[Row], wanted: set[str]) -> list[Row]:
    """One boat's rows of a whole fleet's sheet, where a blank repeats the boat above it."""
    chosen, current = [], set[str]()
    for row in rows:
        current = {match_key(row.text(c)) for c in ("boat", "sail") if row.text(c)} or current
        if not current:
            raise InputError(f"{row.place}: no boat is named; fill it in")
        if current & wanted:
            chosen.append(row)
    return chosen


def weights_from_rows(rows: Sequence[Row], *, imperial: bool) -> tuple[Decimal, ...]:
    problems = Problems()
    weights = []
    for row in rows:
        with problems.at(row.place):
            if row.flag("aboard") is False:
                continue
            weight = CREW_MEMBER.read(
                row, "weight", imperial=imperial and "pounds" not in row.cells
            )
            weight = weight or CREW_MEMBER.read(row, "pounds", imperial=True)
            if weight is None:
                raise InputError(f"{row.text('name') or 'this row'} has no weight; add it")
            weights.append(weight)
    problems.raise_any()
    return tuple(weights)
