"""A boat as she is presented to a measurer. Lengths are in metres and weights in kilograms."""

import datetime as dt
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Literal

import attrs

from ratingcore.model.certificate import Certificate
from ratingcore.model.rounding import decimal

SailKind = Literal[
    "mainsail", "mizzen", "quadrilateral", "quadrilateral-mizzen",
    "headsail", "flying-headsail", "spinnaker-staysail", "mizzen-staysail",
    "symmetric", "asymmetric", "storm-trysail", "storm-jib", "heavy-weather-jib",
]  # fmt: skip
SailGroup = Literal["mainsails", "headsails", "spinnakers", "mizzens", "mizzen_staysails"]


def _decimals(figures: Mapping[str, float | Decimal]) -> Mapping[str, Decimal]:
    return {name: decimal(value) for name, value in figures.items()}


def _weights(crew: Iterable[float | Decimal] | None) -> tuple[Decimal, ...] | None:
    return None if crew is None else tuple(map(decimal, crew))


@attrs.frozen(kw_only=True, hash=False)
class Sail:
    """`measurements` has today's symbols, whatever names the file used."""

    id: str
    kind: SailKind
    measurements: Mapping[str, Decimal] = attrs.field(factory=dict, converter=_decimals)
    material: str = ""
    battens: bool | None = None
    roach: bool | None = None
    tacked_inside: bool | None = None


@attrs.frozen(kw_only=True, hash=False)
class BoatType:
    """A row of an office's table: limits for every boat of the type, and the type's numbers."""

    certificate: Certificate
    is_class: bool = False
    limits: Mapping[str, Decimal] = attrs.field(factory=dict)
    words: Mapping[str, str] = attrs.field(factory=dict)
    permits: frozenset[str] = frozenset()


@attrs.frozen(kw_only=True, hash=False)
class NoticeOfRace:
    """What the notice of race and the sailing instructions add to the rules."""

    family: Literal["ORC", "DH", "NS"] | None = None
    minimum_crew_weight: bool = False
    mainsails: int | None = None
    headsails: int | None = None
    spinnakers: int | None = None
    mizzens: int | None = None
    mizzen_staysails: int | None = None
    certificates_only: bool = False
    alternative_numbers: bool | None = None
    first_start: dt.datetime | None = None


@attrs.frozen(kw_only=True, hash=False)
class Boat:
    """`crew` and `sails` are None when they were not given, which is not the same as none.

    `measurements` holds the figures of the rig, hull, inclining test and materials by symbol;
    `features` holds their flags and words, and whatever the file's `[declared]` table has.
    """

    name: str
    sail_number: str = ""
    source: str = ""
    date: dt.date | None = None
    owner: str = ""
    certificate: Certificate | None = None
    certificate_owner: str = ""
    certificate_areas: Mapping[str, Decimal] = attrs.field(factory=dict, converter=_decimals)
    other_certificates: tuple[Certificate, ...] = ()
    table_type: BoatType | None = None
    crew: tuple[Decimal, ...] | None = attrs.field(default=None, converter=_weights)
    sails: tuple[Sail, ...] | None = None
    measurements: Mapping[str, Decimal] = attrs.field(factory=dict, converter=_decimals)
    features: Mapping[str, bool | str | float] = attrs.field(factory=dict)
    race: NoticeOfRace = attrs.field(factory=NoticeOfRace)
    notified: dt.datetime | None = None

    @property
    def rating(self) -> Certificate | None:
        """What she races on: her certificate, or else her type's row."""
        return self.certificate or (self.table_type.certificate if self.table_type else None)

    def sails_of(self, *kinds: SailKind) -> list[Sail]:
        return [sail for sail in self.sails or () if sail.kind in kinds]
