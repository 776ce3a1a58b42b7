"""A boat file: what it says itself, and the sheets that it names."""

import datetime as dt
from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any, Literal, NamedTuple

import attrs

from ratingcore.formats.boat.alternatives import Alternative
from ratingcore.formats.boat.sail_rows import sails_from_rows
from ratingcore.formats.boat.sections import Keys, Sections
from ratingcore.formats.declared import DeclaredKeys
from ratingcore.formats.inline import Inline, are_rows_unlike
from ratingcore.formats.sources import Sources, certificate_in
from ratingcore.io.files import beside, beside_if_named
from ratingcore.io.tables.grid import Sheet
from ratingcore.io.tables.row import Row
from ratingcore.io.toml import structure
from ratingcore.io.toml_values import Scalar, key_path, keys_in_file
from ratingcore.model.answers import Answers
from ratingcore.model.boat import Boat, NoticeOfRace, RaceFamily
from ratingcore.model.certificate import Certificate, Fleet
from ratingcore.model.errors import InputError
from ratingcore.model.notices import warning
from ratingcore.model.problems import Problems
from ratingcore.model.symbols import CREW_MEMBER
from ratingcore.model.vocabulary import MEASURED, Value


@attrs.frozen(kw_only=True, eq=False, repr=False)
class CertificateRef:
    """Where a certificate is, with what it prints and ORC's feed leaves out.

    Without a `file`, the boat is looked up in the certificates that are given beside the document.
    """

    file: str | None = None
    boat: str | None = None
    owner: str = ""
    valid_until: dt.date | None = None
    areas: dict[str, float] = attrs.field(factory=dict)


@attrs.frozen(kw_only=True, eq=False, repr=False)
class TableRef:
    file: str | None = None
    type: str


@attrs.frozen(kw_only=True, eq=False, repr=False)
class NoticeSpec:
    """What the notice of race and the sailing instructions add to the rules."""

    family: RaceFamily | None = None
    minimum_crew_weight: bool | None = None
    mainsails: int | None = None
    headsails: int | None = None
    spinnakers: int | None = None
    mizzens: int | None = None
    mizzen_staysails: int | None = None
    declared: dict[str, Scalar | list[str]] | None = None


class Declared(NamedTuple):
    """What a notice of race has of the rule set's own keys and facts."""

    details: Mapping[str, Value] = {}
    facts: Mapping[str, Value] = {}


def take_declared(keys: DeclaredKeys, race: object) -> Declared:
    facts = keys.take_facts(race, "race fact", "race.")
    return Declared(keys.take(race, "notice", keys_in_file(NoticeSpec), "race."), facts)


def notice_of_race(spec: NoticeSpec | None, own: Declared, base: NoticeOfRace) -> NoticeOfRace:
    """The `base`, with each key that a file sets in place of its own."""
    given = {}
    if spec:
        given = attrs.asdict(spec, filter=lambda _, value: value is not None)
    return attrs.evolve(
        base,
        details={**base.details, **own.details},
        declared={**base.declared, **own.facts},
        **given,
    )


@attrs.frozen(kw_only=True, eq=False, repr=False)
class BoatFile:
    """A boat as presented. `crew` and `sails` are given in place, or as the name of a file."""

    format: int = 1
    ruleset: str | None = None
    name: str = ""
    sail_number: str = ""
    owner: str = ""
    date: dt.date | None = None
    units: Literal["metric", "imperial"] = "metric"
    certificate: CertificateRef | None = None
    table_boat: TableRef | None = None
    crew: list[float | str] | str | None = None
    race: NoticeSpec | None = None
    rig: Keys = attrs.field(factory=dict)
    hull: Keys = attrs.field(factory=dict)
    inclining: Keys = attrs.field(factory=dict)
    materials: Keys = attrs.field(factory=dict)
    declared: dict[str, Scalar | list[str]] = attrs.field(factory=dict)
    sails: list[Keys] | str | None = None
    columns: dict[str, str] = attrs.field(factory=dict)
    words: dict[str, str] = attrs.field(factory=dict)
    strict: bool = False


class Listing(NamedTuple):
    """What an entry list says for each of its boats. Its keys replace their own.

    If it is `whole`, its sheets are of this regatta alone, and have every boat's crew and sails.
    `beside` are the other sheets of its workbook, which may have more of them.
    """

    name: str = ""
    date: dt.date | None = None
    race: NoticeSpec | None = None
    race_details: Declared = Declared()
    crew: Path | None = None
    boats: int = 1
    whole: bool = False
    beside: Sequence[Sheet] = ()


class Draft(NamedTuple):
    """A boat before her sheets are read, which needs every boat of the check to be known.

    `called` has her entry's names for her, each with its kind. `doubts`, `errors` and `others` are
    those that her own `rows` leave. If she `is_unread`, she is known and is not checked.
    """

    boat: Boat
    own_name: str = ""
    imperial: bool = False
    fleet: Fleet | None = None
    crew: Path | None = None
    sails: Path | None = None
    listing: Listing = Listing()
    doubts: Sequence[str] = ()
    errors: Sequence[str] = ()
    is_unread: bool = False
    others: Sequence[Alternative] = ()
    called: Sequence[tuple[str, str]] = ()
    rows: Sequence[str] = ()


def draft_from_toml(sources: Sources, path: Path, data: dict[str, Any], listing: Listing) -> Draft:
    problems = Problems(path)
    _name_inline_files(Inline(sources.files, path), data)
    imperial = str(data.get("units")).strip().casefold() == "imperial"
    declared = DeclaredKeys(sources.vocabulary, problems, imperial=imperial)
    details = declared.take(data, "boat", keys_in_file(BoatFile))
    race_details = take_declared(declared, data.get("race"))
    # Any other key under [declared] may be a plugin's, and stays.
    listed = data.get("declared")
    keys = listed if isinstance(listed, dict) else ()
    others = [key for key in keys if not sources.vocabulary.is_own("input", key)]
    facts = declared.take(listed, "fact", others, "declared.")
    spec = structure(data, BoatFile, problems)
    if spec.ruleset and spec.ruleset.casefold() != (sources.ruleset or "").casefold():
        said = f"{path} is for {spec.ruleset}, and is checked under {sources.ruleset}."
        sources.files.notice(warning(said))
    table_file = spec.table_boat and spec.table_boat.file
    named = (each for each in (spec.crew, spec.sails, table_file) if isinstance(each, str))
    answers = Answers(spec.columns, spec.words, spec.strict, str(path))
    sources.take_answers(answers, [beside(path, name) for name in named])
    day = listing.date or spec.date
    sections = Sections(sources.vocabulary, problems, imperial=imperial)
    sizes, features = sections.read(
        {name: getattr(spec, name) for name in MEASURED}, spec.declared | facts
    )
    parts: dict[str, Any] = {}
    if spec.table_boat:
        with problems.at("table_boat"):
            table = sources.table_for(beside_if_named(path, spec.table_boat.file))
            if table is None:
                raise InputError("it names no file; add file, or give the table as --certificates")
            parts["table_type"] = sources.boat_type(table, spec.table_boat.type)
    fleet = None
    if spec.certificate:
        with problems.at("certificate"):
            file = beside_if_named(path, spec.certificate.file)
            fleet = sources.fleet_for([file] if file else [])
            if not fleet:
                raise InputError("it names no file; add file, or give the feed as --certificates")
            wanted = spec.certificate.boat or (
                spec.sail_number or spec.name if len(fleet) > 1 else ""
            )
            parts |= certified(certificate_in(fleet, wanted, day), fleet, spec.certificate)
    if isinstance(spec.sails, list):
        with problems.placed():
            rows, own = sections.sail_rows(spec.sails), sources.vocabulary.own("sail")
            parts["sails"] = sails_from_rows(sources.files, rows, sizes, own, imperial=imperial)
    if isinstance(spec.crew, list):
        parts["crew"] = _crew(spec.crew, imperial, problems) or None
    problems.raise_any()
    rating = parts.get("certificate") or parts.get("table_type")
    own_race = notice_of_race(spec.race, race_details, NoticeOfRace())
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
            race=notice_of_race(listing.race, listing.race_details, own_race),
            details=details,
            **parts,
        )
    problems.raise_any()
    return Draft(
        boat=boat,
        own_name=spec.name,
        called=[("name", spec.name)] if spec.name else (),
        imperial=imperial,
        fleet=fleet,
        crew=beside(path, spec.crew) if isinstance(spec.crew, str) else None,
        sails=beside(path, spec.sails) if isinstance(spec.sails, str) else None,
        listing=listing,
    )


def _name_inline_files(inline: Inline, data: dict[str, Any]) -> None:
    inline.table(data, "crew")
    inline.table(data, "sails", when=are_rows_unlike((), ("boat", "unit")))
    inline.feed(data.get("certificate"), "file", "certificate.")
    inline.table(data.get("table_boat"), "file", "table_boat.")


def _crew(weights: list[float | str], imperial: bool, problems: Problems) -> list[Decimal]:
    crew = []
    for at, weight in enumerate(weights):
        with problems.at(key_path("crew", at)):
            kg = Row.of("", {"weight": weight}).measure("weight", CREW_MEMBER, imperial=imperial)
            if kg is None:
                raise InputError("has no weight; add it")
            crew.append(kg)
    return crew


def certified(certificate: Certificate, fleet: Fleet, ref: CertificateRef) -> dict[str, Any]:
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
