"""Looks a number up in a rule set's banded table."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from ratingcore.formulas.kinds import NUMBER, Frame, Part
from ratingcore.formulas.values import FormulaError, equal, if_known, settled
from ratingcore.model.errors import InputError
from ratingcore.model.rounding import plain
from ratingcore.model.written import BandedTable, Bound, Heads

_OTHER = "other"


def lookup(name: str, table: BandedTable, keys: Sequence[Part]) -> Part:
    heads = [each for each in (table.rows, table.columns) if each]
    wanted = ["number" if isinstance(each[0], Bound) else "word" for each in heads]
    if [key.kind.name for key in keys] != wanted:
        raise InputError(f"takes the table's name, and then a {' and a '.join(wanted)}")
    for key, words in zip(keys, heads, strict=True):
        for word in words if key.kind.one_of else ():
            if word != _OTHER and not any(equal(word, each) is True for each in key.kind.one_of):
                raise InputError(f'finds "{word}" in {name}, and the key is never that')

    def value(frame: Frame) -> Any:
        return if_known(partial(_cell, name, table), *(key.value(frame) for key in keys))

    return Part(NUMBER, value)


def _cell(
    name: str, table: BandedTable, row: Decimal | str, column: Decimal | str | None = None
) -> Decimal:
    values = table.values[_position(name, table.rows, row)]
    if column is None:
        return values[0]
    return values[_position(name, table.columns, column)]


def _position(name: str, heads: Heads, key: Decimal | str) -> int:
    for at, head in enumerate(heads):
        if isinstance(head, Bound) and isinstance(key, Decimal):
            size = settled(key)
            if head.limit is None or size < head.limit or (head.inclusive and size == head.limit):
                return at
        elif equal(head, key) is True:
            return at
    # Free text that only may be one of the words is not taken for another.
    if heads[-1] == _OTHER and all(equal(head, key) is False for head in heads[:-1]):
        return len(heads) - 1
    shown = f'"{key}"' if isinstance(key, str) else plain(float(key))
    raise FormulaError(f"{shown} is beyond the table {name}")
