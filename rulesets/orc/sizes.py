"""Measurements that raise a nameable error when a formula reaches for one that is missing."""

from collections import ChainMap
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import cast

from ratingcore import Boat, Finding
from ratingcore.model.boat import SailGroup
from ratingcore.model.rounding import decimal
from ratingcore.model.sail import SailKind

STORM_SAILS: tuple[SailKind, ...] = ("storm-jib", "storm-trysail", "heavy-weather-jib")
GROUPS: dict[SailGroup, tuple[SailKind, ...]] = {
    "mainsails": ("mainsail", "quadrilateral"),
    "headsails": ("headsail", "flying-headsail", "spinnaker-staysail"),
    "spinnakers": ("symmetric", "asymmetric"),
    "mizzens": ("mizzen", "quadrilateral-mizzen"),
    "mizzen_staysails": ("mizzen-staysail",),
}


class MissingError(Exception):
    """Its text names what a formula needs."""


class Sizes(ChainMap[str, Decimal]):
    """A view of its sources and no copy, so that a check can tell which figures were read."""

    def __getitem__(self, symbol: str) -> Decimal:
        for source in self.maps:
            if symbol in source:
                return source[symbol]
        raise MissingError(symbol)

    def need(self, *symbols: str) -> list[Decimal]:
        if missing := [symbol for symbol in symbols if symbol not in self]:
            raise MissingError(", ".join(missing))
        return [self[symbol] for symbol in symbols]


def sizes_of(*sources: Mapping[str, Decimal]) -> Sizes:
    """The figures of these sources. Of two that have a symbol, the later one counts."""
    return Sizes(*cast("list[dict[str, Decimal]]", list(reversed(sources))))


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
