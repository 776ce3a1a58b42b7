"""Rows of totals. Their arithmetic shows them, in any language; a label only confirms it."""

from collections.abc import Iterable
from decimal import Decimal

from ratingcore.model.spellings import is_label, meaning_of

# Sum is also a surname.
TOTAL_OR_NAME = "total or name"
TOTALS = ("total", TOTAL_OR_NAME)
# A total may be shown with fewer decimals than its parts.
_ROUNDING = Decimal("0.5")


def is_total_label(text: str) -> bool:
    return is_label(text, TOTALS)


def is_statistic_label(text: str) -> bool:
    """Whether a label is of another figure about the rows, such as their average."""
    # Max alone is a name.
    meanings = ("statistic", "bound") if " " in text else ("statistic",)
    return is_label(text, meanings) and not is_total_label(text)


def without_total(text: str) -> str:
    """The boat in a spreadsheet's own subtotal, such as "Gannet Total"; or else nothing."""
    words = text.split()
    rest = [word for word in words if meaning_of(word) not in TOTALS]
    if rest == words:
        return ""
    return " ".join(rest)


def adds_up(total: Decimal, parts: Iterable[Decimal]) -> bool:
    return abs(total - sum(parts)) <= _ROUNDING
