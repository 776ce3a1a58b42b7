"""What a formula works with: decimals, flags, words, dates and lists. Any may be unknown."""

import decimal
import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any

from ratingcore.model.errors import InputError
from ratingcore.model.lookup import match_key

# Sums are worked to 50 digits, and compared and rounded at 32. So 1 / 3 * 3 is exactly 1.
EXACT = decimal.Context(
    prec=50,
    Emax=60,
    Emin=-60,
    traps=[decimal.Overflow, decimal.DivisionByZero, decimal.InvalidOperation],
)
_SETTLED = decimal.Context(prec=32)
_NOISE = Decimal("1e-32")
_LARGEST_EXPONENT = 100


class FormulaError(InputError):
    """A formula has no value, as it divides by zero or the like."""


class Unknown:
    """A value that is not known. `missing` names what would have to be given."""

    __slots__ = ("missing",)

    def __init__(self, *missing: str) -> None:
        self.missing = tuple(dict.fromkeys(missing))

    def __str__(self) -> str:
        return ", ".join(self.missing)

    def __bool__(self) -> bool:
        raise TypeError("an unknown value is neither true nor false")


class Text(str):
    """Free text such as "carbon laminate". It may mean a word that is only a part of it."""

    __slots__ = ()


def unknown_among(values: Iterable[object]) -> Unknown | None:
    missing = [name for value in values if isinstance(value, Unknown) for name in value.missing]
    if missing:
        return Unknown(*missing)
    return None


def settled(number: Decimal) -> Decimal:
    """The number without the noise that a division leaves in its last digits."""
    if -_NOISE < number < _NOISE:
        return Decimal(0)
    return _SETTLED.plus(number)


def any_true(flags: Iterable[bool | Unknown]) -> bool | Unknown:
    """True if one is true, whatever the others are."""
    doubts: list[str] = []
    for flag in flags:
        if flag is True:
            return True
        if flag is not False:
            doubts += flag.missing
    if doubts:
        return Unknown(*doubts)
    return False


def all_true(flags: Iterable[bool | Unknown]) -> bool | Unknown:
    """False if one is false, whatever the others are."""
    return negated(any_true(map(negated, flags)))


def negated(flag: bool | Unknown) -> bool | Unknown:
    if isinstance(flag, Unknown):
        return flag
    return not flag


def equal(one: Any, other: Any) -> bool | Unknown:
    """Words are equal without regard to case, spaces, hyphens and accents."""
    if (doubt := unknown_among((one, other))) is not None:
        return doubt
    if isinstance(one, Decimal):
        return settled(one) == settled(other)
    if not isinstance(one, str):
        return bool(one == other)
    if match_key(one) == match_key(other):
        return True
    for text, word in ((one, other), (other, one)):
        if isinstance(text, Text) and contains(text, word):
            return Unknown(f'a word that says whether "{text}" is "{word}"')
    return False


def contains(text: str, part: str) -> bool:
    """A number is matched only whole, so "First 30" is no part of "First 305"."""
    letters = " ?".join(map(re.escape, match_key(part)))
    spaced = " ".join(map(match_key, text.split()))
    before = r"(?<!\d)(?<!\d[.,])" if part.strip()[:1].isdecimal() else ""
    after = r"(?![.,]?\d)" if part.strip()[-1:].isdecimal() else ""
    return re.search(before + letters + after, spaced) is not None


def divide(top: Decimal, bottom: Decimal) -> Decimal:
    if not settled(bottom):
        raise FormulaError("it divides by zero")
    return EXACT.divide(top, bottom)


def power(base: Decimal, exponent: Decimal) -> Decimal:
    exponent = settled(exponent)
    if not settled(base):
        base = Decimal(0)
    if abs(exponent) > _LARGEST_EXPONENT:
        raise FormulaError(f"an exponent is over {_LARGEST_EXPONENT}")
    if not base and exponent <= 0:
        raise FormulaError("it divides by zero")
    if base < 0 and exponent != exponent.to_integral_value():
        raise FormulaError("it takes a root of a negative number")
    return EXACT.power(base, exponent)


def square_root(number: Decimal) -> Decimal:
    if settled(number) < 0:
        raise FormulaError("it takes a root of a negative number")
    return EXACT.sqrt(max(number, Decimal(0)))


def if_known(function: Callable[..., Any], *values: Any) -> Any:
    """The function of the values, or unknown if one of them is."""
    for value in values:
        if isinstance(value, Unknown):
            return unknown_among(values)
    try:
        return function(*values)
    except (decimal.Overflow, decimal.InvalidOperation):
        raise FormulaError("a number in it is too large") from None
