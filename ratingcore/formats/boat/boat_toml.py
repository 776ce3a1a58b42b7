"""A boat file: what it says itself, and the sheets that it names."""

import datetime as dt
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any, Literal

import attrs

from ratingcore.formats.boat.inventory import SAIL_COLUMNS, sails_from_rows
from ratingcore.formats.sources import Sources
from ratingcore.io.files import beside
from ratingcore.io.tables.row import Row
from ratingcore.io.toml import Scalar, key_path, structure
from ratingcore.model import symbols
from ratingcore.model.boat import Boat, NoticeOfRace
from ratingcore.model.certificate import Certificate, Fleet
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.problems import Problems
from ratingcore.model.symbols import CREW_MEMBER
from ratingcore.model.words import column_names, header_key

Section = dict[str, Scalar]

_SECTION_KEYS = {
    name: column_names(
        **symbols.spellings(quantities),
        **dict.fromkeys((*symbols.FLAGS[name], *symbols.WORDS[name]), ""),
    )
    for name, quantities in symbols.SECTIONS.items()
}


@attrs.frozen(kw_only=True)
class CertificateRef:
    """Where a certificate is, with what it prints and ORC's feed leaves out."""

    file: str
    boat: str | None = None
    owner: str = ""
    valid_until: dt.date | None = None
    areas: dict[str, float] = attrs.field(factory=dict)


@attrs.frozen(kw_only=True)
class TableRef:
    file: str
    type: str


@attrs.frozen(kw_only=True)
class BoatFile:
    """A boat as presented. `crew` and `sails` are given in place, or as the name of a file."""

    format: int = 1
    name: str = ""
    sail_number: str = ""
    owner: str = ""
    date: dt.date | None = None
    units: Literal["metric", "imperial"] = "metric"
    certificate: CertificateRef | None = None
    table_boat: TableRef | None = None
    notified: dt.datetime | None = None
    crew: list[float | str] | str | None = None
    race: NoticeOfRace | None = None
    rig: Section = attrs.field(factory=dict)
    hull: Section = attrs.field(factory=dict)
    inclining: Section = attrs.field(factory=dict)
    materials: Section = attrs.field(factory=dict)
    declared: Section = attrs.field(factory=dict)
    sails: list[Section] | str | None = None


@attrs.frozen(kw_only=True)
class Listing:
    """What an entry list says for each of its boats. `race` holds only the keys that it sets."""

    date: dt.date | None = None
    race: Mapping[str, Any] = attrs.field(factory=dict)
    crew: Path | None = None
    boats: int = 1


@attrs.frozen(kw_only=True)
class Draft:
    """A boat before her sheets are read, which needs every boat of the check to be known."""

    boat: Boat
    own_name: str = ""
    imperial: bool = False
    fleet: Fleet | None = None
    crew: Path | None = None
    sails: Path | None = None
    listing: Listing = Listing()


def draft_from_toml(sources: Sources, path: Path, data: dict[str, Any], listing: Listing) -> Draft:
    problems = Problems(path)
    spec = structure(data, BoatFile, problems)
    imperial, day = spec.units == "imperial", listing.date or spec.date
    sizes, features = _sections(spec, problems)
    parts: dict[str, Any] = {}
    if spec.table_boat:
        with problems.at("table_boat"):
            table = beside(path, spec.table_boat.file)
            parts["table_type"] = sources.boat_type(table, spec.table_boat.type)
    fleet = None
    if spec.certificate:
        with problems.at("certificate"):
            file = beside(path, spec.certificate.file)
            fleet = sources.fleet(file)
            wanted = spec.certificate.boat or (
                spec.sail_number or spec.name if len(fleet) > 1 else ""
            )
            parts |= _certified(sources.certificate(file, wanted, day), fleet, spec.certificate)
    if isinstance(spec.sails, list):
        with problems.placed():
            rows = [
                _row(key_path("sails", at), sail, SAIL_COLUMNS, problems)
                for at, sail in enumerate(spec.sails)
            ]
            parts["sails"] = sails_from_rows(sources.files, rows, sizes, imperial=imperial)
    if isinstance(spec.crew, list):
        parts["crew"] = _crew(spec.crew, imperial, problems) or None
    problems.raise_any()
    rating = parts.get("certificate") or (spec.table_boat and parts["table_type"].certificate)
    with problems.at(""):
        boat = Boat(
            name=f"{spec.sail_number} {spec.name}".strip()
            or (rating.label if rating else path.stem),
            sail_number=spec.sail_number,
            source=str(path),
            date=day,
            owner=spec.owner,
            measurements=sizes,
            features=features,
            race=attrs.evolve(spec.race or NoticeOfRace(), **listing.race),
            notified=spec.notified,
            **parts,
        )
    problems.raise_any()
    return Draft(
        boat=boat,
        own_name=spec.name,
        imperial=imperial,
        fleet=fleet,
        crew=beside(path, spec.crew) if isinstance(spec.crew, str) else None,
        sails=beside(path, spec.sails) if isinstance(spec.sails, str) else None,
        listing=listing,
    )


def _crew(weights: list[float | str], imperial: bool, problems: Problems) -> list[Decimal]:
    crew = []
    for at, weight in enumerate(weights):
        with problems.at(key_path("crew", at)):
            kg = Row.of("", {"weight": weight}).measure("weight", CREW_MEMBER, imperial=imperial)
            if kg is None:
                raise InputError("has no weight; add it")
            crew.append(kg)
    return crew


def _row(key: str, table: Section, columns: Mapping[str, str], problems: Problems) -> Row:
    """A table of the file under today's names for its keys."""
    cells: dict[str, object] = {}
    for name, value in table.items():
        column = columns.get(header_key(name))
        if column is None:
            problems.add(
                f"{key}.{name}", f"unknown key{suggest(name, sorted(set(columns.values())))}"
            )
        elif column in cells:
            problems.add(f"{key}.{name}", f"{column} is given twice; keep one")
        else:
            cells[column] = value
    return Row.of(problems.place(key), cells)


def _sections(spec: BoatFile, problems: Problems) -> tuple[dict[str, Decimal], Section]:
    """The measurements, and the flags and words with whatever is declared."""
    sizes: dict[str, Decimal] = {}
    features = dict(spec.declared)
    for name, quantities in symbols.SECTIONS.items():
        row = _row(name, getattr(spec, name), _SECTION_KEYS[name], problems)
        for key in row.cells:
            with problems.at(name):
                if key in spec.declared:
                    raise InputError(f"{key} is also under declared; keep one")
                if key in symbols.BOAT_FLAGS:
                    if (flag := row.flag(key)) is not None:
                        features[key] = flag
                elif key in symbols.BOAT_WORDS:
                    features[key] = symbols.known_word(key, row.text(key))
                else:
                    size = row.measure(key, quantities[key], imperial=spec.units == "imperial")
                    if size is not None:
                        sizes[key] = size
    with problems.at("declared"):
        features = symbols.boat_features(features, spec.declared)
    return sizes, features


def _certified(certificate: Certificate, fleet: Fleet, ref: CertificateRef) -> dict[str, Any]:
    """The fields of a boat that come from her certificate."""
    if certificate.is_table_boat:
        raise InputError(f"{certificate.source} is a table of types; name it under table_boat")
    last = certificate.valid_until
    if last and ref.valid_until and last != ref.valid_until:
        raise InputError(f"valid_until is {ref.valid_until}, but her certificate has {last}")
    others = [each for each in fleet.of_boat(certificate) if each is not certificate]
    if ref.valid_until:
        certificate = attrs.evolve(certificate, valid_until=ref.valid_until)
    return {
        "certificate": certificate,
        "certificate_owner": ref.owner,
        "certificate_areas": ref.areas,
        "other_certificates": tuple(others),
    }
