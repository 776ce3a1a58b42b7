"""Numbers as people and spreadsheets write them."""

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal

from ratingcore.model.errors import InputError

_WITH_UNIT = re.compile(
    r"([-+]?[\d.,](?:[\d.,]|[ '\u2019](?=\d{3}(?!\d)))*)([eE][-+]?\d{1,2})?\s*(\D*2?)", re.ASCII
)
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_FRACTIONAL = re.compile(r"([-+]?\d*([.,])\d+)\s*[^\d.,]*")
# No-break spaces, the true minus sign, and the full-width forms of Japanese and Korean keyboards.
TO_ASCII = {0xA0: 0x20, 0x202F: 0x20, 0x2009: 0x20, 0x2212: 0x2D}
TO_ASCII |= {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that a table's unambiguous numbers use, if they agree."""
    marks = set()
    for count, cell in enumerate(cells):
        if (found := _FRACTIONAL.fullmatch(cell)) and not _EITHER_WAY.fullmatch(found[1]):
            marks.add(found[2])
        if len(marks) > 1 or (marks and count > 2000):
            break
    if len(marks) != 1:
        return None
    return marks.pop()


def parse_number(
    text: str, mark: str | None = None, units: Mapping[str, Decimal] | None = None
) -> Decimal:
    """Read a number, times its unit's factor if it has one.

    1,234 can be read two ways, and `mark`, the decimal mark of the file around it, settles which.
    """
    tidy = text.translate(TO_ASCII).strip().lstrip("'")
    found = _WITH_UNIT.fullmatch(tidy) if len(tidy) <= 60 else None
    digits = re.sub(r"[ '\u2019]", "", found[1]) if found else ""
    if not found or not re.search(r"\d", digits):
        raise InputError(f'"{text[:40]}" is not a number')
    unit = found[3].strip().rstrip(".").casefold()
    if unit and unit not in (units or {}):
        allowed = f"; use {' or '.join(list(units)[:3])}" if units else "; give the number alone"
        raise InputError(f'"{text[:40]}" is not a number in a known unit{allowed}')
    if either := _EITHER_WAY.fullmatch(digits):
        if mark is None and either[1] == ",":
            raise InputError(
                f'"{text}" could be {digits.replace(",", ".")} or {digits.replace(",", "")}; '
                "write the one that is meant"
            )
        point = mark or "."
    else:
        marks = re.findall(r"[.,]", digits)
        point = marks[-1] if marks and marks.count(marks[-1]) == 1 else "\0"
    integer, _, fraction = digits.partition(point)
    if not re.fullmatch(r"[-+]?(\d*|\d{1,3}([.,]\d{3})+)", integer):
        raise InputError(f'"{text[:40]}" is not a number')
    digits = re.sub(r"[.,]", "", integer)
    if fraction:
        digits += f".{fraction}"
    value = Decimal(digits + (found[2] or ""))
    if abs(value) >= 10**12:
        raise InputError(f'"{text[:40]}" is too large a number')
    if units and unit:
        return value * units[unit]
    return value
