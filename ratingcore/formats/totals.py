"""Rows of totals. Their arithmetic shows them, in any language; a label only confirms it."""

from collections.abc import Iterable
from decimal import Decimal

from ratingcore.model.words import keys_of, words_of

_TOTALS = keys_of(
    "total totals subtotal sum yhteensä yht summa σύνολο summe gesamt totaal totale totalt somme "
    "suma razem kokku celkem итого toplam 合計 합계"
)
# Sum is also a surname, so a label is a cell with no words of any other kind.
_BESIDE_TOTALS = keys_of("of grand crew weight weights boat fleet kg lb lbs paino βάρος")
# A total may be shown with fewer decimals than its parts.
_ROUNDING = Decimal("0.5")


def is_total_label(text: str) -> bool:
    words = set(words_of(text))
    return bool(words & _TOTALS) and words <= _TOTALS | _BESIDE_TOTALS


def adds_up(total: Decimal, parts: Iterable[Decimal]) -> bool:
    return abs(total - sum(parts)) <= _ROUNDING
