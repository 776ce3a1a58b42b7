"""A boat as she is presented to a measurer. Lengths are in metres and weights in kilograms."""

import datetime as dt
from collections import Counter
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from typing import Any, Literal, get_args

import attrs

from ratingcore.model.certificate import PRESENTED, Certificate
from ratingcore.model.dates import as_day
from ratingcore.model.errors import InputError, located, suggest
from ratingcore.model.released import BoatKeywords, NoticeKeywords
from ratingcore.model.sail import Sail, SailKind, check_shape, sail_kind
from ratingcore.model.symbols import (
    CERTIFIED_AREA,
    CREW_MEMBER,
    boat_features,
    boat_sizes,
    entries_of,
)
from ratingcore.model.words import as_text

RaceFamily = Literal["ORC", "DH", "NS"]

STORM_SAILS: tuple[SailKind, ...] = ("storm-jib", "storm-trysail", "heavy-weather-jib")
# The kinds that each count of a notice of race covers, by its key.
SAIL_GROUPS: Mapping[str, tuple[SailKind, ...]] = {
    "mainsails": ("mainsail", "quadrilateral"),
    "headsails": ("headsail", "flying-headsail", "spinnaker-staysail"),
    "spinnakers": ("symmetric", "asymmetric"),
    "mizzens": ("mizzen", "quadrilateral-mizzen"),
    "mizzen_staysails": ("mizzen-staysail",),
}


def _details(given: Mapping[str, Any]) -> Mapping[str, Any]:
    return dict(entries_of("details", given))


@attrs.frozen(kw_only=True, hash=False)
class NoticeOfRace(NoticeKeywords):
    """What the notice of race and the sailing instructions add to the rules.

    Args:
        family: The kind of certificate that the race is for: "ORC", "DH" or "NS".
        minimum_crew_weight: Whether the minimum of ORC 102.3 applies.
        mainsails: The most that she may carry. So too `headsails`, `spinnakers`, `mizzens` and
            `mizzen_staysails`.
        details: The keys that a rule set declares under `vocabulary.notice`. Three may also be
            given as keywords: `certificates_only`, `alternative_numbers` and `first_start`.
        declared: The race's facts, which a rule set lists under `facts`.

    Raises:
        InputError: A family is unknown, or a count is not a whole number.

    Example:
        >>> ratingcore.Boat(name="Auk", race=ratingcore.NoticeOfRace(spinnakers=2)).race.spinnakers
        2
    """

    family: RaceFamily | None = None
    minimum_crew_weight: bool = False
    mainsails: int | None = None
    headsails: int | None = None
    spinnakers: int | None = None
    mizzens: int | None = None
    mizzen_staysails: int | None = None
    declared: Mapping[str, Any] = attrs.field(factory=dict, converter=_details)
    details: Mapping[str, Any] = attrs.field(factory=dict, converter=_details)

    def __attrs_post_init__(self) -> None:
        if self.family not in (None, *get_args(RaceFamily)):
            raise InputError(f'family is "{self.family}"; use one of ORC, DH, NS')
        for group in SAIL_GROUPS:
            most = getattr(self, group)
            if most is not None and (type(most) is not int or most < 0):
                raise InputError(f"{group} must be a whole number from 0 up, not {most!r}")
        for field in attrs.fields(NoticeOfRace):
            is_flag = field.type in (bool, bool | None)
            if is_flag and getattr(self, field.name) not in (None, True, False):
                raise InputError(f"{field.name} must be true or false")


def _notice_of_race(given: NoticeOfRace | Mapping[str, Any]) -> NoticeOfRace:
    if isinstance(given, NoticeOfRace):
        return given
    known = attrs.fields_dict(NoticeOfRace)
    for key, _ in entries_of("race", given):
        if key not in known:
            raise InputError(f"race.{key}: unknown key{suggest(key, known)}")
    return NoticeOfRace(**given)


def _weights(crew: Iterable[float | Decimal] | None) -> tuple[Decimal, ...] | None:
    if crew is None:
        return None
    if not isinstance(crew, Iterable) or isinstance(crew, Mapping | Set):
        raise InputError("crew must list each person's weight")
    return tuple(CREW_MEMBER.checked(f"crew[{n}]", kg) for n, kg in enumerate(crew, 1))


def _sails(sails: Iterable[Sail] | None) -> tuple[Sail, ...] | None:
    if sails is None:
        return None
    listed = tuple(sails) if isinstance(sails, Iterable) else (None,)
    if not all(isinstance(sail, Sail) for sail in listed):
        raise InputError("sails must list Sail objects")
    return tuple(sail for sail in listed if sail)


def _certificates(given: Iterable[Certificate] | None) -> tuple[Certificate, ...]:
    listed = tuple(given or ())
    if not all(isinstance(each, Certificate) for each in listed):
        raise InputError("other_certificates must list Certificate objects")
    return listed


def _areas(areas: Mapping[str, float | Decimal]) -> Mapping[str, Decimal]:
    checked: dict[str, Decimal] = {}
    for word, area in entries_of("certificate_areas", areas):
        if sail_kind(word) in checked:
            raise InputError(f"the certificate's {sail_kind(word)} area is given twice; keep one")
        checked[sail_kind(word)] = CERTIFIED_AREA.checked(f"the certificate's {word} area", area)
    return checked


def _measurements(figures: Mapping[str, float | Decimal]) -> Mapping[str, Decimal]:
    return boat_sizes(figures)


def _features(given: Mapping[str, bool | str | float]) -> Mapping[str, bool | str | float]:
    return boat_features(given)


@attrs.frozen(kw_only=True, hash=False)
class Boat(BoatKeywords):
    """A boat as she is presented for a check. Lengths are metres, and weights kilograms.

    Args:
        name: Her name. With `sail_number`, it must agree with her certificate.
        sail_number: Her sail number.
        source: Where she comes from, for messages.
        date: The day of the race.
        owner: Her owner, who is compared with `certificate_owner`.
        certificate: Her certificate.
        certificate_owner: The owner whom the printed certificate names.
        certificate_areas: The areas that it prints, in m2 by kind of sail.
        other_certificates: Her other certificates, which may replace this one.
        table_type: Her type's row, which `read_certificates` reads from an office's table.
        crew: Each person's weight. None means that it is not given, and is no empty crew.
        sails: Her sails, likewise.
        measurements: The figures of her rig, hull, inclining test and materials, by symbol.
        features: Her flags and words, and whatever a file's `[declared]` table has.
        race: A `NoticeOfRace`, or a dict of its keys.
        details: The keys that a rule set declares under `vocabulary.boat`. One may also be given
            as a keyword: `notified`.

    Raises:
        InputError: A value is impossible. `check` also raises it for a value that a rule set
            declares, since only then is the rule set known.

    Example:
        >>> tern = ratingcore.read_certificates("examples/fleet.json").find("Tern")
        >>> ratingcore.check(ratingcore.Boat(name="Tern", certificate=tern, crew=[95] * 9)).verdict
        'fail'
    """

    name: str = attrs.field(converter=str)
    sail_number: str = attrs.field(default="", converter=as_text)
    source: str = ""
    date: dt.date | None = attrs.field(default=None, converter=as_day)
    owner: str = attrs.field(default="", converter=as_text)
    certificate: Certificate | None = None
    certificate_owner: str = attrs.field(default="", converter=as_text)
    certificate_areas: Mapping[str, Decimal] = attrs.field(factory=dict, converter=_areas)
    other_certificates: tuple[Certificate, ...] = attrs.field(default=(), converter=_certificates)
    table_type: Certificate | None = None
    crew: tuple[Decimal, ...] | None = attrs.field(default=None, converter=_weights)
    sails: tuple[Sail, ...] | None = attrs.field(default=None, converter=_sails)
    measurements: Mapping[str, Decimal] = attrs.field(factory=dict, converter=_measurements)
    features: Mapping[str, bool | str | float] = attrs.field(factory=dict, converter=_features)
    race: NoticeOfRace = attrs.field(factory=NoticeOfRace, converter=_notice_of_race)
    details: Mapping[str, Any] = attrs.field(factory=dict, converter=_details)

    def __attrs_post_init__(self) -> None:
        if not isinstance(self.certificate, Certificate | None):
            raise InputError("certificate must be a Certificate, such as Fleet.find gives")
        if self.certificate and self.certificate.is_table_boat:
            raise InputError("certificate: a row of a table of types is no certificate")
        row = self.table_type
        if row is not None and not (isinstance(row, Certificate) and row.is_table_boat):
            raise InputError("table_type must be a row of a table of types")
        for name, count in Counter(sail.id for sail in self.sails or ()).items():
            if count > 1:
                raise InputError(f"{name}: another sail has this id; give each its own")
        for sail in self.sails or ():
            try:
                check_shape(sail, self.measurements)
            except InputError as error:
                raise located(sail.id, error) from None

    @property
    def rating(self) -> Certificate | None:
        """What she races on: her certificate, or else her type's row."""
        return self.certificate or self.table_type

    @property
    def is_table_boat(self) -> bool:
        """Whether she races on her type's row, as she has no certificate."""
        return self.certificate is None and self.table_type is not None

    @property
    def crew_weight(self) -> Decimal | None:
        """Her crew's total weight, or None if nobody is weighed."""
        if not self.crew:
            return None
        return sum(self.crew, Decimal(0))

    @property
    def working_sails(self) -> list[Sail]:
        """Her sails, without the storm sails."""
        return [sail for sail in self.sails or () if sail.kind not in STORM_SAILS]

    def as_certificate(self) -> Certificate:
        """What she races on, joined to her own figures and facts for a formula to read."""
        held = self.rating or Certificate(name=self.name, source=self.source)
        return attrs.evolve(held, details={**held.details, PRESENTED: self})

    def sails_of(self, *kinds: SailKind) -> list[Sail]:
        """Give her sails of some kinds.

        Args:
            kinds: Such as "symmetric" and "asymmetric".
        """
        return [sail for sail in self.sails or () if sail.kind in kinds]
