"""The functions that any formula may call. Each checks its arguments' kinds, and gives a part."""

import decimal
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import partial, reduce
from typing import Any, NamedTuple

from ratingcore.formulas.kinds import DATE, FLAG, NUMBER, Frame, Kind, Part
from ratingcore.formulas.values import (
    EXACT,
    FormulaError,
    Unknown,
    all_true,
    any_true,
    if_known,
    negated,
    settled,
    square_root,
    unknown_among,
)
from ratingcore.model.errors import InputError
from ratingcore.model.rounding import MOST_PLACES

Function = Callable[[Sequence[Part]], Part]


class Perhaps(NamedTuple):
    """An item that is in a list only if a condition holds, which is not known."""

    condition: Unknown
    item: Any


def certain(items: Sequence[Any] | Unknown) -> list[Any] | Unknown:
    """The items of a list, unless it or any of them is in doubt."""
    if isinstance(items, Unknown):
        return items
    doubt = unknown_among(each.condition if isinstance(each, Perhaps) else each for each in items)
    return list(items) if doubt is None else doubt


def some(items: Sequence[Any] | Unknown, test: Callable[[Any], bool | Unknown]) -> bool | Unknown:
    """Whether the test holds for any item of a list."""
    if isinstance(items, Unknown):
        return items

    def holds(item: Any) -> bool | Unknown:
        if isinstance(item, Perhaps):
            return all_true((item.condition, test(item.item)))
        return test(item)

    return any_true(map(holds, items))


def _wrong(wanted: str, arguments: Sequence[Part]) -> InputError:
    given = " and ".join(str(each.kind) for each in arguments) or "nothing"
    return InputError(f"takes {wanted}, not {given}")


def _plain(function: Callable[..., Any], gives: Kind, *takes: Kind) -> Function:
    def make(arguments: Sequence[Part]) -> Part:
        if [each.kind.name for each in arguments] != [each.name for each in takes]:
            raise _wrong(" and ".join(map(str, takes)), arguments)
        return Part(
            gives,
            lambda frame: if_known(function, *(each.value(frame) for each in arguments)),
            all(each.constant for each in arguments),
        )

    return make


def _items(arguments: Sequence[Part], kind: str) -> Callable[[Frame], Any]:
    """The items of one list; or else the arguments themselves, as in max(J, SPL)."""
    if len(arguments) == 1 and (item := arguments[0].kind.item) and item.name == kind:
        return arguments[0].value
    if len(arguments) > 1 and all(each.kind.name == kind for each in arguments):
        return lambda frame: [each.value(frame) for each in arguments]
    raise _wrong(f"a list of {kind}s, or several {kind}s", arguments)


def _of_numbers(function: Callable[[list[Decimal]], Any]) -> Function:
    def make(arguments: Sequence[Part]) -> Part:
        items = _items(arguments, "number")
        return Part(NUMBER, lambda frame: if_known(function, certain(items(frame))))

    return make


def _extreme(pick: Callable[[list[Decimal]], Decimal], numbers: list[Decimal]) -> Decimal | Unknown:
    if not numbers:
        return Unknown(f"something to take the {pick.__name__} of")
    return pick(numbers)


def _any(arguments: Sequence[Part]) -> Part:
    items = _items(arguments, "flag")
    return Part(FLAG, lambda frame: some(items(frame), lambda flag: flag))


def _all(arguments: Sequence[Part]) -> Part:
    items = _items(arguments, "flag")
    return Part(FLAG, lambda frame: negated(some(items(frame), negated)))


def _count(arguments: Sequence[Part]) -> Part:
    """Of flags, only the true ones count."""
    if len(arguments) == 1 and (item := arguments[0].kind.item) and item != FLAG:
        items = arguments[0].value
        return Part(NUMBER, lambda frame: _how_many(items(frame), flags=False))
    flags = _items(arguments, "flag")
    return Part(NUMBER, lambda frame: _how_many(flags(frame), flags=True))


def _how_many(items: Sequence[Any] | Unknown, *, flags: bool) -> Decimal | Unknown:
    if isinstance(items, Unknown):
        return items

    def counts(item: Any) -> Any:
        if flags or isinstance(item, Unknown):
            return item
        return True

    counted = [some([item], counts) for item in items]
    doubt = unknown_among(counted)
    return Decimal(counted.count(True)) if doubt is None else doubt


def rounded(number: Decimal, places: int, mode: str = decimal.ROUND_HALF_UP) -> Decimal:
    return settled(number).quantize(Decimal(1).scaleb(-places), mode, EXACT)


def _rounding(mode: str) -> Function:
    def to_places(number: Decimal, places: Decimal = Decimal(0)) -> Decimal:
        if places != int(places) or abs(places) > MOST_PLACES:
            raise FormulaError(f"the places must be a whole number up to {MOST_PLACES}")
        return rounded(number, int(places), mode)

    def make(arguments: Sequence[Part]) -> Part:
        takes = [NUMBER, NUMBER] if len(arguments) > 1 else [NUMBER]
        return _plain(to_places, NUMBER, *takes)(arguments)

    return make


def _date(*parts: Decimal) -> date:
    try:
        if all(part == int(part) for part in parts):
            return date(*map(int, parts))
    except (ValueError, OverflowError):
        pass
    raise FormulaError("there is no such date; give the year, the month and the day")


def _given(arguments: Sequence[Part]) -> Part:
    if len(arguments) != 1:
        raise _wrong("one value", arguments)

    def is_given(frame: Frame) -> bool:
        value = arguments[0].value(frame)
        if isinstance(value, list):
            value = certain(value)
        return not isinstance(value, Unknown)

    return Part(FLAG, is_given)


FUNCTIONS: Mapping[str, Function] = {
    "abs": _plain(EXACT.abs, NUMBER, NUMBER),
    "sqrt": _plain(square_root, NUMBER, NUMBER),
    "min": _of_numbers(partial(_extreme, min)),
    "max": _of_numbers(partial(_extreme, max)),
    "sum": _of_numbers(lambda numbers: reduce(EXACT.add, numbers, Decimal(0))),
    "count": _count,
    "any": _any,
    "all": _all,
    "round": _rounding(decimal.ROUND_HALF_UP),
    "floor": _rounding(decimal.ROUND_FLOOR),
    "ceil": _rounding(decimal.ROUND_CEILING),
    "date": _plain(_date, DATE, NUMBER, NUMBER, NUMBER),
    "year": _plain(lambda day: Decimal(day.year), NUMBER, DATE),
    "given": _given,
}
