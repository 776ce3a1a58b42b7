"""Rows of totals. Their arithmetic shows them, in any language; a label only confirms it."""

from collections.abc import Iterable
from decimal import Decimal

from ratingcore.model.words import header_key, keys_of, words_of

_TOTALS = keys_of(
    "total totals subtotal sum yhteensä yht summa σύνολο summe gesamt totaal totale totalt somme "
    "suma razem kokku celkem итого toplam 合計 합계 zwischensumme gesamtergebnis välisumma"
)
_STATISTICS = keys_of(
    "average avg mean median heaviest lightest margin limit under over remaining number count "
    "result keskiarvo μέσος όρος όριο durchschnitt moyenne"
)
_BESIDE_STATISTICS = keys_of("per person by certificate max min")
# Sum is also a surname, so a label is a cell with no words of any other kind.
_BESIDE_TOTALS = keys_of("of grand crew weight weights boat fleet kg lb lbs paino βάρος")
# A total may be shown with fewer decimals than its parts.
_ROUNDING = Decimal("0.5")


def is_total_label(text: str) -> bool:
    words = set(words_of(text))
    return bool(words & _TOTALS) and words <= _TOTALS | _BESIDE_TOTALS


def is_statistic_label(text: str) -> bool:
    """Whether a label is of another figure about the rows, such as their average."""
    words = set(words_of(text))
    return bool(words & _STATISTICS) and words <= _STATISTICS | _BESIDE_STATISTICS | _BESIDE_TOTALS


def without_total(text: str) -> str:
    """The boat in a spreadsheet's own subtotal, such as "Gannet Total"; or else nothing."""
    words = text.split()
    rest = [word for word in words if header_key(word) not in _TOTALS]
    if rest == words:
        return ""
    return " ".join(rest)


def adds_up(total: Decimal, parts: Iterable[Decimal]) -> bool:
    return abs(total - sum(parts)) <= _ROUNDING
