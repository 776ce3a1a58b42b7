"""Figures that stand in a row and are not read. One of them may be the figure that is meant."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ratingcore.io.tables.headers import REMARK
from ratingcore.io.tables.row import Row
from ratingcore.io.units import ALL_UNITS, conversion_to

_DATE_OR_TIME = re.compile(r"\d+([-./])\d+\1\d+|\d+(:\d\d)+")
# The digit in a name such as J2 is no figure.
_FIGURE = re.compile(r"(?<!\w)(?<!\d[.,])(\d{1,6}(?:[.,]\d{1,4})?)(?![.,]?\d) ?([^\W\d]*)")
QUARTER = Decimal("0.25")
_WORD = re.compile(r"[^\W\d]+")


class OtherFigure(NamedTuple):
    """`said` quotes the cell, and names its column. A comment has no `header`."""

    column: str
    value: Decimal
    header: str
    said: str


@lru_cache(maxsize=4096)
def _with_units(text: str) -> tuple[tuple[Decimal, str], ...]:
    found = _FIGURE.findall(_DATE_OR_TIME.sub(" ", text[:500]))
    return tuple((Decimal(digits.replace(",", ".")), unit.casefold()) for digits, unit in found)


def figures_in(text: str) -> list[Decimal]:
    return [figure for figure, _ in _with_units(text)]


def figures_with_unit(text: str, unit: str) -> list[Decimal]:
    """Those that name this unit or another of its kind, converted."""
    units, _, divisor = conversion_to(unit)
    return [each * units[named] / divisor for each, named in _with_units(text) if named in units]


def is_within_a_quarter(figure: Decimal, own: Decimal) -> bool:
    return abs(figure - own) <= QUARTER * own


def other_figures(
    row: Row, own: Mapping[str, Decimal], unit: str, usual: str = "", reach: Decimal = QUARTER
) -> Iterator[OtherFigure]:
    """Each unread figure that is within a quarter of one of the row's `own`, with the nearest.

    The row's own are in `unit`. `usual` is the unit of a figure in this sheet that names none.
    `reach` is a share to use in place of a quarter.
    """
    if row.answer or not own:
        cells = [each for each in row.unread() if each[0]]
    else:
        cells = list(row.unread(REMARK))
        yield from _split_decimals(row, own)
    for header, text in cells if own else ():
        for value in _values(text, header, unit, usual):
            column = min(own, key=lambda name: abs(own[name] - value))
            if value != own[column] and abs(value - own[column]) <= reach * own[column]:
                where = f'under "{header}"' if header else "in a comment"
                yield OtherFigure(column, value, header, f'"{text[:60]}" {where}')


def _values(text: str, header: str, unit: str, usual: str) -> Iterator[Decimal]:
    units, _, divisor = conversion_to(unit)
    for figure, named in _with_units(text):
        if named in units and named == "in":
            yield figure * units[named] / divisor
        if named not in ALL_UNITS or named == "in":
            in_header = (word for word in _WORD.findall(header.casefold()) if word in units)
            named = next(in_header, usual.casefold() or unit)
        if named in units:
            yield figure * units[named] / divisor


def _split_decimals(row: Row, own: Mapping[str, Decimal]) -> Iterator[OtherFigure]:
    """In a file of commas, 85,9 without quotes spills into the next column."""
    heading = row.heading
    if heading.origin.sheet or heading.mark == "," or not heading.unread:
        return
    for column, following in pairwise(row.cells):
        digits = f"{row.peek(column)},{row.peek(following)}"
        meaning = heading.unread.get(following)
        if column in own and own[column] and meaning is not None:
            longest = 3 if meaning in ("", REMARK) else 1
            if re.fullmatch(rf"\d+,\d{{1,{longest}}}", digits) and int(row.peek(column)):
                value = own[column] / int(row.peek(column)) * Decimal(digits.replace(",", "."))
                said = f"{digits}, which could be one number,"
                yield OtherFigure(column, value, row.header(following), said)
