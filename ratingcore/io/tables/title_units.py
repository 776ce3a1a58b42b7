"""A unit that a sheet names elsewhere than at its figures, as in "All weights in pounds"."""

import re
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import NamedTuple

from ratingcore.io.tables.headers import REMARK
from ratingcore.io.tables.row import Row
from ratingcore.io.units import IMPERIAL, KILOGRAMS, METRES, conversion_to, is_imperial
from ratingcore.model.ledger import Ledger
from ratingcore.model.spellings import meaning_of
from ratingcore.model.words import words_of

# In "Limit 600 kg" the unit is that figure's alone. A year is no such figure.
_FIGURE_WITH_UNIT = re.compile(r"\b(?!20\d\d )\d+ ?[^\W\d]+")
# These are also words, so they count only in brackets or after "in" or a colon.
_AS_WORDS = re.compile(r"(?<![(\[])(?<!\bin )(?<!: )\b(m|t|g|st|stone|in|foot)\b", re.IGNORECASE)


class OtherUnit(NamedTuple):
    """`rows` have figures with no unit, in `columns`. `word` is what the sheet says."""

    unit: str
    word: str
    rows: list[Row]
    columns: list[str]
    about: str


@lru_cache(maxsize=256)
def _units_in(text: str, wanted: str) -> dict[str, str]:
    """Each unit that it names or suggests, with its own word. Lengths in feet suggest pounds."""
    imperial = IMPERIAL.get(wanted, wanted)
    systems = {"metric": wanted, "imperial": imperial}
    words = words_of(_AS_WORDS.sub("", _FIGURE_WITH_UNIT.sub("", text)))
    named = {systems.get(meaning_of(word)) or meaning_of(word) or word: word for word in words}
    own = {unit: word for unit, word in named.items() if unit in conversion_to(wanted).units}
    others = (
        word for unit, word in named.items() if unit in (*METRES, *KILOGRAMS) and is_imperial(unit)
    )
    if not own and (word := next(others, "")):
        return {imperial: word}
    return own


def other_unit(
    ledger: Ledger, rows: Iterable[Row], columns: Collection[str], wanted: str, usual: str = ""
) -> OtherUnit | None:
    """Ask about bare figures that are read in the `usual` unit, if the sheet names another."""
    units, usual = conversion_to(wanted).units, usual or wanted
    found: OtherUnit | None = None
    for row in rows:
        heading = row.heading
        said = [heading.title, *(f"({unit})" for unit in heading.units.values())]
        said += (f"({cell})" for _, cell in row.unread(REMARK) if cell.casefold() in units)
        named = {u: word for text in said for u, word in _units_in(text, wanted).items()}
        unit = next((u for u in named if is_imperial(u) != is_imperial(usual)), None)
        if unit and (bare := [column for column in columns if row.lacks_unit(column)]):
            about = f'{row.place}: the figures have no unit, and the sheet says "{named[unit]}"'
            found = found or OtherUnit(unit, named[unit], [], [], about)
            found.rows.append(row)
            found.columns.extend(column for column in bare if column not in found.columns)
    if found:
        _ask(ledger, found, columns, usual)
    return found


def _ask(ledger: Ledger, found: OtherUnit, columns: Collection[str], usual: str) -> None:
    row = found.rows[0]
    origin = row.heading.origin
    bare = [column for column in columns if column in row.heading.texts and not row.unit(column)]
    offers = [
        {"columns": {origin.confined(row.header(c)): f"{c} ({unit})" for c in bare}}
        for unit in (found.unit, usual)
    ]
    message = f'The figures with no unit are read as {usual}, and the sheet says "{found.word}".'
    ledger.ask(origin.path, message, *offers)
