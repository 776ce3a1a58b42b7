"""Comparisons, and the test of whether something is in a list."""

import ast
import operator
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from ratingcore.formulas.functions import some
from ratingcore.formulas.kinds import Frame, Kind, Part
from ratingcore.formulas.values import Unknown, contains, equal, if_known, negated, settled
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.lookup import match_key

Test = Callable[[Any, Any], bool | Unknown]

_ORDERS = {ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge}


def comparison(sign: ast.cmpop, left: Part, right: Part) -> Test:
    """The test that a sign stands for, if it suits the two sides."""
    if isinstance(sign, ast.Is | ast.IsNot):
        raise InputError('compare with == or !=, not with "is"')
    if isinstance(sign, ast.In):
        return _membership(left, right)
    if isinstance(sign, ast.NotIn):
        is_in = _membership(left, right)
        return lambda one, other: negated(is_in(one, other))
    if left.kind.name != right.kind.name or left.kind.name in ("list", "sail"):
        raise InputError(f"{left.kind} cannot be compared with {right.kind}")
    if isinstance(sign, ast.Eq | ast.NotEq):
        _refuse_impossible_words(left.kind, right)
        _refuse_impossible_words(right.kind, left)
        if isinstance(sign, ast.Eq):
            return equal
        return lambda one, other: negated(equal(one, other))
    if left.kind.name not in ("number", "date"):
        raise InputError(f"{left.kind} is neither more nor less than another; compare with ==")
    order = _ORDERS[type(sign)]

    def in_order(one: Any, other: Any) -> Any:
        if isinstance(one, Decimal):
            return order(settled(one), settled(other))
        return order(one, other)

    return lambda one, other: if_known(in_order, one, other)


def _membership(left: Part, right: Part) -> Test:
    if left.kind.name == right.kind.name == "word":
        if right.constant or right.kind.one_of:
            raise InputError("compare two words with ==, or put a list in [ ] after in")
        return lambda word, text: if_known(contains, text, word)
    item = right.kind.item
    if item is None or item.name != left.kind.name or item.name in ("list", "sail"):
        raise InputError(f"{left.kind} cannot be in {right.kind}")
    _refuse_impossible_words(left.kind, right)
    _refuse_impossible_words(item, left)
    return lambda value, items: some(items, lambda each: equal(value, each))


def _refuse_impossible_words(kind: Kind, written: Part) -> None:
    """A misspelt word would never match, and so would quietly change the rule."""
    if not (kind.one_of and written.constant):
        return
    value = written.value(Frame(None))
    known = set(map(match_key, kind.one_of))
    for word in [value] if isinstance(value, str) else value:
        if match_key(word) not in known:
            raise InputError(f'it is never "{word}"{suggest(word, kind.one_of)}')
