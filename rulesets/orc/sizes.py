"""Measurements that raise a nameable error when a formula reaches for one that is missing."""

from collections.abc import Callable, Mapping
from decimal import Decimal

from ratingcore import Boat, Finding
from ratingcore.model.boat import SailKind
from ratingcore.model.rounding import decimal

STORM_SAILS: tuple[SailKind, ...] = ("storm-jib", "storm-trysail", "heavy-weather-jib")


class MissingError(Exception):
    """Its text names what a formula needs."""


class Sizes(dict[str, Decimal]):
    def __missing__(self, symbol: str) -> Decimal:
        raise MissingError(symbol)

    def need(self, *symbols: str) -> list[Decimal]:
        if missing := [symbol for symbol in symbols if symbol not in self]:
            raise MissingError(", ".join(missing))
        return [self[symbol] for symbol in symbols]


def sizes_of(*sources: Mapping[str, Decimal]) -> Sizes:
    return Sizes((symbol, value) for source in sources for symbol, value in source.items())


def if_known(formula: Callable[[], Decimal]) -> Decimal | None:
    try:
        return formula()
    except MissingError:
        return None


def is_table_boat(boat: Boat) -> bool:
    """ORC's limits apply through a certificate; a boat that races on a table's row has others."""
    return boat.certificate is None and boat.table_type is not None


def particular(boat: Boat, name: str) -> Decimal | None:
    value = boat.certificate.particulars.get(name) if boat.certificate else None
    return None if value is None else decimal(value)


def has_working_sails(boat: Boat) -> bool:
    return any(sail.kind not in STORM_SAILS for sail in boat.sails or ())


def no_inventory(rule: str) -> Finding:
    return Finding(
        rule, "unchecked", "No working sails are listed.", "List every sail aboard under sails."
    )
