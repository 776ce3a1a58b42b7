"""Figures that raise a nameable error when a formula reaches for one that is missing."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import overload

from ratingcore.model.errors import MissingError
from ratingcore.model.rounding import decimal


class Sizes:
    """Figures by symbol, as decimals. `sizes["P"]` raises `MissingError` if there is no P.

    It is a view and no copy, so `check` can tell which figures a rule has read.

    Args:
        sources: Mappings such as `boat.measurements`. If two have a symbol, the later one counts.

    Example:
        >>> sizes = kit.Sizes({"P": 12, "E": 4}, {"E": 4.2})
        >>> sizes["P"] * sizes["E"], "J" in sizes, sizes.get("J")
        (Decimal('50.4'), False, None)
    """

    def __init__(self, *sources: "Mapping[str, Decimal | float] | Sizes") -> None:
        self._sources = sources[::-1]

    def __contains__(self, symbol: str) -> bool:
        return any(symbol in source for source in self._sources)

    def __getitem__(self, symbol: str) -> Decimal:
        for source in self._sources:
            if symbol in source:
                return decimal(source[symbol])
        raise MissingError(symbol)

    @overload
    def get(self, symbol: str) -> Decimal | None: ...
    @overload
    def get(self, symbol: str, default: Decimal) -> Decimal: ...
    def get(self, symbol: str, default: Decimal | None = None) -> Decimal | None:
        """Give a figure that may be missing.

        Args:
            symbol: Its name.
            default: What to give if it is.
        """
        if symbol not in self:
            return default
        return self[symbol]

    def need(self, *symbols: str) -> list[Decimal]:
        """Give several figures.

        Args:
            symbols: Their names.

        Raises:
            MissingError: It names every one that is missing.
        """
        if missing := [symbol for symbol in symbols if symbol not in self]:
            raise MissingError(", ".join(missing))
        return [self[symbol] for symbol in symbols]


def if_known(formula: Callable[[], Decimal]) -> Decimal | None:
    """Work out a formula, unless a figure is missing.

    Args:
        formula: A function that may raise `MissingError`.

    Returns:
        Its value, or None. `judge` makes None "unchecked".

    Example:
        >>> print(kit.if_known(lambda: 2 * kit.Sizes({})["J"]))
        None
    """
    try:
        return formula()
    except MissingError:
        return None
