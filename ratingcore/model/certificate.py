"""A certificate, and a fleet of them."""

from array import array
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime
from functools import cached_property
from typing import overload

import attrs

from ratingcore.model.allowances import Allowances
from ratingcore.model.errors import InputError
from ratingcore.model.lookup import Directory, match_key

PARTICULARS = (
    "LOA", "IMSL", "MB", "Draft", "CDL", "CrewWT", "Dspl_Measurement", "Dspl_Sailing", "WSS",
    "Area_Main", "Area_Jib", "Area_Sym", "Area_Asym", "Age_Year", "Stability_Index",
    "Dynamic_Allowance",
)  # fmt: skip
TABLE_BOAT = "TABLE"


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


@attrs.frozen(kw_only=True)
class Certificate:
    """What a rating office issued to a boat, or a type's row in an office's table.

    `printed` and `particulars` are keyed by ORC's feed names. A sail area of 0 says that the
    certificate has no such sail; an absent one is unknown.
    """

    ref: str = ""
    sail_number: str = ""
    name: str = ""
    boat_type: str = ""
    authority: str = ""
    boat_id: str = ""
    kind: str = ""
    family: str = "ORC"
    division: str = ""
    issued: datetime | None = None
    season: int | None = None
    valid_until: date | None = None
    allowances: Allowances | None = attrs.field(default=None, repr=False)
    printed: Mapping[str, float] = attrs.field(factory=dict, repr=False, hash=False)
    particulars: Mapping[str, float] = attrs.field(factory=dict, repr=False, hash=False)
    area_places: int = attrs.field(default=2, repr=False)
    source: str = attrs.field(default="", eq=False)

    @property
    def label(self) -> str:
        return " ".join(filter(None, (self.sail_number, self.name))) or self.ref or "unnamed boat"

    @property
    def is_table_boat(self) -> bool:
        return self.kind == TABLE_BOAT

    def table(self) -> Allowances:
        """The allowances, or an error if this is a table row or a bare number."""
        if self.allowances is None:
            raise InputError("needs time allowances, which only a certificate has")
        return self.allowances


def _names(certificate: Certificate) -> dict[str, str]:
    return {"sail": certificate.sail_number, "name": certificate.name, "ref": certificate.ref}


def _describe(certificate: Certificate) -> str:
    return f"{certificate.label} ({certificate.family}, reference {certificate.ref or 'none'})"


@attrs.frozen(slots=False)
class Fleet(Sequence[Certificate]):
    """The certificates of some files. `rejected` names those that could not be read, and why."""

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
        """Each certificate once: of two feeds that hold it, the one that prints more wins."""
        fullest_last = sorted(self.certificates, key=lambda c: len(c.printed))
        return list({(c.ref or id(c), c.label, c.season): c for c in fullest_last}.values())

    @cached_property
    def _directory(self) -> Directory[Certificate]:
        return Directory(self.distinct(), _names, _describe, "certificates", self.rejected)

    def find(self, boat: str) -> Certificate:
        """The one boat with this sail number, name or reference."""
        return self._directory.find(boat)


def same_boat(one: Certificate, other: Certificate) -> bool:
    """By the office's own id for the boat where both have one, as sail numbers repeat."""
    if one.boat_id and other.boat_id:
        return (one.authority, one.boat_id) == (other.authority, other.boat_id)
    return match_key(one.label) == match_key(other.label)
