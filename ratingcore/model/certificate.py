"""A certificate, and a fleet of them."""

from array import array
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime
from functools import cached_property
from typing import Any, overload

import attrs

from ratingcore.model.allowances import Allowances
from ratingcore.model.dates import as_day, as_time_of_issue
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.fields import kind_of_field
from ratingcore.model.lookup import NATIONAL_SAIL, Directory, match_key
from ratingcore.model.reading import FromTables
from ratingcore.model.released import TableTypeAttributes
from ratingcore.model.symbols import entries_of, finite
from ratingcore.model.vocabulary import Section, Vocabulary, with_defaults
from ratingcore.model.words import as_text

PARTICULARS = (
    "LOA", "IMSL", "MB", "Draft", "CDL", "CrewWT", "Dspl_Measurement", "Dspl_Sailing", "WSS",
    "Area_Main", "Area_Jib", "Area_Sym", "Area_Asym", "Age_Year", "Stability_Index",
    "Dynamic_Allowance",
)  # fmt: skip
TABLE_BOAT = "TABLE"
# A key of `details`: the `Boat` that she is, where a boat file gives her.
PRESENTED = "(boat)"
FAMILIES = {family.casefold(): family for family in ("ORC", "DH", "NS", "Mu", "SY", "LI")}
_MAY_BE_NEGATIVE = ("Dynamic_Allowance",)
_LAST_SOUTHERN_MONTH = 6


class Numbers(Mapping[str, float]):
    """Printed numbers by field. Sharing `index` keeps a feed a tenth the size of its dicts."""

    __slots__ = ("cells", "index")

    def __init__(self, index: Mapping[str, int], cells: "array[float]") -> None:
        self.index, self.cells = index, cells

    def __getitem__(self, field: str) -> float:
        return self.cells[self.index[field]]

    def __iter__(self) -> Iterator[str]:
        return iter(self.index)

    def __len__(self) -> int:
        return len(self.index)


def _family(name: str) -> str:
    return FAMILIES.get(str(name).strip().casefold(), name)


def _is_never_negative(name: str) -> bool:
    """An office's own number may be, as a PHRF rating is."""
    return name not in _MAY_BE_NEGATIVE and (name in PARTICULARS or kind_of_field(name) is not None)


def _figures(table: str, given: Mapping[str, float]) -> Mapping[str, float]:
    # A feed has thousands of certificates, and nearly every one is sound as it stands.
    if type(given) is dict and all(type(v) is float and 0 <= v < 1e12 for v in given.values()):
        return given
    figures = {}
    for name, value in entries_of(table, given):
        if value is None:
            continue
        figures[name] = float(finite(f"{table}.{name}", value))
        if figures[name] < 0 and _is_never_negative(name):
            raise InputError(f"{table}.{name}: cannot be negative")
    return figures


@attrs.frozen(kw_only=True)
class Certificate(TableTypeAttributes):
    """What a rating office issued to a boat, or a type's row in an office's table.

    Args:
        ref: The office's reference for the certificate.
        sail_number: Her sail number.
        name: Her name.
        boat_type: The name of her type.
        authority: The office's country code.
        boat_id: The office's own id for the boat.
        kind: Such as "CLUB" or "INTL".
        family: Such as "ORC", "DH" or "NS".
        division: ORC's letter for her division.
        issued: When it was issued.
        season: The rating year.
        valid_until: Its last day.
        allowances: Her `Allowances`.
        printed: Handicaps by ORC's field name, such as APHD.
        particulars: Other figures by ORC's field name, such as CrewWT. A sail area of 0 means that
            she has no such sail; an absent one is unknown.
        details: For a row of a table, the columns that the rule set declares under
            `vocabulary.table`. For any boat, the facts that she declares.
        area_places: The decimal places to which the source gives areas.
        source: Where it comes from, for messages.
        season_from_issue: Whether `season` is only the year of issue.

    Raises:
        InputError: A figure is no number, or one of ORC's is negative.

    Example:
        >>> auk = ratingcore.Certificate(name="Auk", season=2026, printed={"APHT": 0.95})
        >>> ratingcore.rate(auk, option="aph").boats[0].handicaps[0].tot
        0.95
    """

    ref: str = attrs.field(default="", converter=as_text)
    sail_number: str = attrs.field(default="", converter=as_text)
    name: str = attrs.field(default="", converter=as_text)
    boat_type: str = ""
    authority: str = ""
    boat_id: str = ""
    kind: str = ""
    family: str = attrs.field(default="ORC", converter=_family)
    division: str = ""
    issued: datetime | None = attrs.field(default=None, converter=as_time_of_issue)
    season: int | None = None
    valid_until: date | None = attrs.field(default=None, converter=as_day)
    allowances: Allowances | None = attrs.field(default=None, repr=False)
    printed: Mapping[str, float] = attrs.field(factory=dict, repr=False, hash=False)
    particulars: Mapping[str, float] = attrs.field(factory=dict, repr=False, hash=False)
    details: Mapping[str, Any] = attrs.field(factory=dict, repr=False, hash=False)
    area_places: int = attrs.field(default=2, repr=False)
    source: str = attrs.field(default="", eq=False)
    season_from_issue: bool = attrs.field(default=False, repr=False, eq=False)

    def __attrs_post_init__(self) -> None:
        if self.season is not None and self.season not in range(1800, 2201):
            raise InputError(f"season must be a year, not {self.season!r}")
        if not isinstance(self.allowances, Allowances | None):
            raise InputError("allowances must be made with Allowances.from_rows")
        if not isinstance(self.printed, Numbers):
            object.__setattr__(self, "printed", _figures("printed", self.printed))
        object.__setattr__(self, "particulars", _figures("particulars", self.particulars))

    @property
    def label(self) -> str:
        return " ".join(filter(None, (self.sail_number, self.name))) or self.ref or "unnamed boat"

    @property
    def sail_numbers(self) -> tuple[str, ...]:
        """Her sail number; and, if it is digits alone, the same after her country's letters."""
        if self.sail_number.isdecimal() and self.authority:
            return self.sail_number, f"{self.authority} {self.sail_number}"
        return (self.sail_number,)

    def could_be_of(self, season: int) -> bool:
        """Whether it was issued after the new year for a season that runs over it."""
        if not (self.season_from_issue and self.issued and self.issued.year == season + 1):
            return False
        if self.valid_until:
            return self.valid_until < date(season + 1, 12, 31)
        return self.issued.month <= _LAST_SOUTHERN_MONTH

    @property
    def is_table_boat(self) -> bool:
        return self.kind == TABLE_BOAT

    @property
    def is_a_type(self) -> bool:
        """A table may also list boats, which have names or sail numbers of their own."""
        return self.is_table_boat and not self.sail_number and self.boat_type == self.name

    def is_of_type(self, type_name: str) -> bool:
        """A certificate often has a longer or a shorter name for her type than people use."""
        hers, given = match_key(self.boat_type), match_key(type_name)
        return bool(hers) and (hers in given or given in hers)

    def under(self, vocabulary: Vocabulary, *, defaults: bool = True) -> "Certificate":
        """The same, with what the rule set declares checked, and perhaps its defaults."""
        details = dict(self.details)
        for section in ("table", "fact", "race fact"):
            own = {key: value for key, value in details.items() if vocabulary.is_own(section, key)}
            details |= vocabulary.checked(section, own)
            if defaults:
                details = with_defaults(vocabulary.own(section), details)
        if not details:
            return self
        return attrs.evolve(self, details=details)

    def refuse_unknown_details(self, vocabulary: Vocabulary) -> None:
        """A misspelt key would quietly get its default."""
        sections: list[Section] = ["table", "fact", "race fact", "input"]
        known = [name for section in sections for name in vocabulary.own(section)]
        for key in self.details if known else ():
            is_own = key == PRESENTED or any(vocabulary.is_own(each, key) for each in sections)
            if not is_own and key not in vocabulary.tolerated("table"):
                raise InputError(f"{self.label}, details.{key}: unknown key{suggest(key, known)}")

    def declaring(self, facts: Mapping[str, Any]) -> "Certificate":
        """The same, with these facts in place of any that it has."""
        if not facts:
            return self
        self.refuse_other_figures(facts)
        return attrs.evolve(self, details={**self.details, **facts})

    def refuse_other_figures(self, facts: Mapping[str, Any]) -> None:
        """A boat may declare a figure that her certificate lacks, but not change one."""
        for name in self.particulars.keys() & facts.keys():
            if float(facts[name]) != self.particulars[name]:
                raise InputError(
                    f"{self.label}: {name} is given as {facts[name]}, but her certificate has "
                    f"{self.particulars[name]:g}; remove it"
                )

    def table(self) -> Allowances:
        """The allowances, or an error if this is a table row or a bare number."""
        if self.allowances is None:
            raise InputError("needs time allowances, which only a certificate has")
        return self.allowances


def names_of(certificate: Certificate) -> list[tuple[str, str]]:
    """What a `Directory` finds her by."""
    return [
        ("sail", certificate.sail_number),
        (NATIONAL_SAIL, certificate.sail_numbers[-1]),
        ("name", certificate.name),
        ("ref", certificate.ref),
        ("label", certificate.label),
    ]


def describe(certificate: Certificate) -> str:
    return f"{certificate.label} ({certificate.family}, reference {certificate.ref or 'none'})"


@attrs.frozen(slots=False)
class Fleet(FromTables, Sequence[Certificate]):
    """The certificates that `read_certificates` gives, as a sequence.

    Attributes:
        rejected: Each certificate that could not be read, and why.
        notices: Whatever else is to be told about the files.
        reading: How each table among them was read.
        questions: What is not understood in those tables.

    Example:
        >>> [each.name for each in ratingcore.read_certificates("examples/fleet.json")][:2]
        ['Tern', 'Eider']
    """

    certificates: tuple[Certificate, ...] = attrs.field(repr=False)
    rejected: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()

    @overload
    def __getitem__(self, index: int) -> Certificate: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Certificate]: ...
    def __getitem__(self, index: int | slice) -> Certificate | Sequence[Certificate]:
        return self.certificates[index]

    def __iter__(self) -> Iterator[Certificate]:
        return iter(self.certificates)

    def __len__(self) -> int:
        return len(self.certificates)

    def distinct(self) -> list[Certificate]:
        """Each certificate once: of two feeds that hold it, the one that prints more wins.

        Two that print different numbers under one reference both stay, so that neither is chosen
        by the order of the files.
        """
        return list(self._distinct)

    @cached_property
    def _distinct(self) -> list[Certificate]:
        copies: dict[object, list[Certificate]] = {}
        for each in self.certificates:
            copies.setdefault((each.ref or id(each), each.label, each.season), []).append(each)
        distinct: list[Certificate] = []
        for group in copies.values():
            kept: list[Certificate] = []
            for each in sorted(group, key=_fullness, reverse=True):
                if not any(_agree(each, other) for other in kept):
                    kept.append(each)
            distinct += kept
        return distinct

    @cached_property
    def with_details(self) -> list[Certificate]:
        return [each for each in self.certificates if each.details]

    @cached_property
    def _by_boat(self) -> dict[object, list[Certificate]]:
        by_boat: dict[object, list[Certificate]] = {}
        for each in self._distinct:
            for key in boat_keys(each):
                by_boat.setdefault(key, []).append(each)
        return by_boat

    def of_boat(self, certificate: Certificate) -> list[Certificate]:
        """Every certificate of this one's boat, in any family."""
        alike = [each for key in boat_keys(certificate) for each in self._by_boat.get(key, ())]
        return list({id(each): each for each in alike if same_boat(each, certificate)}.values())

    def history(self, certificate: Certificate) -> list[Certificate]:
        """This certificate, and those that it replaces or that replace it (ORC 303.5)."""
        others = [
            each
            for each in self.of_boat(certificate)
            if each is not certificate
            and each.family == certificate.family
            and shares_a_name(each, certificate)
        ]
        return [certificate, *others]

    def matches(self, boat: str) -> list[Certificate]:
        return self._directory.matches(boat)

    @cached_property
    def _directory(self) -> Directory[Certificate]:
        return Directory(self._distinct, names_of, describe, "certificates", self.rejected)

    def find(self, boat: str) -> Certificate:
        """Give the one certificate with this sail number, name or reference.

        Args:
            boat: In any case, with or without spaces. `sail:`, `name:` or `ref:` before it asks for
                that kind only.

        Raises:
            InputError: No certificate fits, or several do.
        """
        return self._directory.find(boat)


def directory_of(fleet: Fleet) -> Directory[Certificate]:
    return fleet._directory


def same_boat(one: Certificate, other: Certificate) -> bool:
    """By the office's own id for the boat where both have one, as sail numbers repeat."""
    if one.boat_id and other.boat_id:
        return (one.authority, one.boat_id) == (other.authority, other.boat_id)
    return match_key(one.label) == match_key(other.label)


def boat_keys(certificate: Certificate) -> list[object]:
    """Keys to index certificates by. Two for which `same_boat` holds share at least one."""
    keys: list[object] = [match_key(certificate.label)]
    if certificate.boat_id:
        keys.append((certificate.authority, certificate.boat_id))
    return keys


def repeated_boats(certificates: Sequence[Certificate]) -> list[tuple[int, int]]:
    """Find the boats that have more than one certificate in a list.

    A boat is known by her office's own id for her, or else by her sail number and name.

    Args:
        certificates: The list.

    Returns:
        For each repeat, the position of her earlier certificate and that of the repeat.

    Example:
        >>> names = ["Auk", "Tern", "AUK"]
        >>> kit.repeated_boats([ratingcore.Certificate(name=name) for name in names])
        [(0, 2)]
    """
    seen: dict[object, list[int]] = {}
    repeats = []
    for at, certificate in enumerate(certificates):
        keys = boat_keys(certificate)
        alike = [other for key in keys for other in seen.get(key, ())]
        if same := [other for other in alike if same_boat(certificates[other], certificate)]:
            repeats.append((same[0], at))
        for key in keys:
            seen.setdefault(key, []).append(at)
    return repeats


def shares_a_name(one: Certificate, other: Certificate) -> bool:
    """Whether two certificates have one sail number or one name."""
    pairs = ((one.sail_number, other.sail_number), (one.name, other.name))
    return any(hers and match_key(hers) == match_key(theirs) for hers, theirs in pairs)


def are_strangers(one: Certificate, other: Certificate) -> bool:
    """Whether two certificates name their boats, and share no id, sail number or name."""
    named = (one.sail_number and other.sail_number) or (one.name and other.name)
    return bool(named) and not shares_a_name(one, other) and not same_boat(one, other)


def in_force(certificates: Sequence[Certificate], day: date) -> Certificate | None:
    """ORC 303.5: the last one issued by this day, or else the first one after it.

    It is None if their dates of issue do not tell.
    """
    by_issue = {each.issued: each for each in certificates if each.issued}
    if len(by_issue) < len(certificates):
        return None
    return by_issue[max((at for at in by_issue if at.date() <= day), default=min(by_issue))]


def _fullness(certificate: Certificate) -> tuple[int, int]:
    return len(certificate.printed), certificate.area_places


def _agree(one: Certificate, other: Certificate) -> bool:
    crews = {each.particulars.get("CrewWT") for each in (one, other)} - {None}
    return len(crews) < 2 and all(
        other.printed.get(field, value) == value for field, value in one.printed.items()
    )
