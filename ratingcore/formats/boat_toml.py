"""A boat to check or measure, and an entry list of them."""

import datetime as dt
from collections.abc import Iterator, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any, Literal, get_args

import attrs

from ratingcore.formats.files import beside, expand
from ratingcore.formats.inventory import SAIL_COLUMNS, read_inventory, sails_from_rows
from ratingcore.formats.problems import Problems
from ratingcore.formats.row import Row
from ratingcore.formats.sources import Sources
from ratingcore.formats.toml import Scalar, key_path, load_toml, structure
from ratingcore.formats.weigh_in import Whose, crew_of, weights_from_rows
from ratingcore.model import symbols
from ratingcore.model.boat import Boat, NoticeOfRace, SailKind
from ratingcore.model.certificate import same_boat
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.lookup import column_names, header_key

Section = dict[str, Scalar]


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
class EntryListFile:
    """Boat files to check together. Its `date`, `race` and `crew` sheet serve all of them."""

    format: int = 1
    name: str = ""
    boats: list[str]
    date: dt.date | None = None
    race: NoticeOfRace | None = None
    crew: str | None = None


def read_boats(sources: Sources, path: Path) -> Iterator[Boat | InputError]:
    """The boats of a boat file, an entry list or a folder; a bad one as its error."""
    try:
        if (inside := expand(path, (".toml",))) != [path]:
            yield from _in_folder(sources, inside)
            return
        if path.suffix.casefold() != ".toml":
            raise InputError(f"{path}: not a boat file; write one in TOML that names this file")
        data = load_toml(sources.files, path)
        if "boats" not in data:
            yield _boat(sources, path, data, None, path)
            return
        problems = Problems(path)
        entries = structure(data, EntryListFile, problems)
        problems.raise_any()
    except InputError as error:
        yield error
        return
    for name in entries.boats:
        try:
            each = beside(path, name)
            yield _boat(sources, each, load_toml(sources.files, each), entries, path)
        except InputError as error:
            yield error


def _in_folder(sources: Sources, paths: list[Path]) -> list[Boat | InputError]:
    """A boat file that an entry list beside it names is checked once, as the list has her."""
    read = [(path.resolve(), item) for path in paths for item in read_boats(sources, path)]
    homes = [Path(item.source).resolve() if isinstance(item, Boat) else path for path, item in read]
    listed = {home for home, (path, _) in zip(homes, read, strict=True) if home != path}
    return [item for path, item in read if path not in listed]


def read_boat(sources: Sources, path: Path) -> Boat:
    """A boat from her TOML file, or from a bare .dxt file or inventory."""
    suffix = path.suffix.casefold()
    if suffix == ".toml":
        return _boat(sources, path, load_toml(sources.files, path), None, path)
    if suffix == ".dxt":
        from ratingcore.formats.dxt import read_dxt

        return read_dxt(sources.files, path)
    return _with_sails(sources, path, Boat(name=path.stem, source=str(path)), imperial=False)


def _boat(
    sources: Sources, path: Path, data: dict[str, Any], entries: EntryListFile | None, home: Path
) -> Boat:
    problems = Problems(path)
    spec = structure(data, BoatFile, problems)
    imperial = spec.units == "imperial"
    sizes: dict[str, Decimal] = {}
    features = dict(spec.declared)
    for name in symbols.SECTIONS:
        _read_section(name, getattr(spec, name), imperial, sizes, features, problems)
    boat = Boat(
        name=" ".join(filter(None, (spec.sail_number, spec.name))),
        source=str(path),
        date=(entries and entries.date) or spec.date,
        owner=spec.owner,
        measurements=sizes,
        features=features,
        race=_notice_of_race(spec.race, entries.race if entries else None),
        sail_number=spec.sail_number,
        notified=spec.notified,
    )
    if spec.table_boat:
        with problems.at("table_boat"):
            row = sources.boat_type(beside(path, spec.table_boat.file), spec.table_boat.type)
            boat = attrs.evolve(boat, table_type=row)
    if spec.certificate:
        with problems.at("certificate"):
            boat = _with_certificate(
                sources, path, boat, spec.certificate, spec.sail_number or spec.name
            )
    with problems.placed():
        if isinstance(spec.sails, str):
            boat = _with_sails(sources, beside(path, spec.sails), boat, imperial=imperial)
        elif spec.sails is not None:
            keys = [key_path("sails", at) for at in range(len(spec.sails))]
            rows = [
                _row(k, s, SAIL_COLUMNS, problems) for k, s in zip(keys, spec.sails, strict=True)
            ]
            boat = attrs.evolve(
                boat, sails=sails_from_rows(sources.files, rows, sizes, imperial=imperial)
            )
    with problems.placed():
        sheet = beside(path, spec.crew) if isinstance(spec.crew, str) else None
        if spec.crew is None and entries and entries.crew:
            sheet = beside(home, entries.crew)
        if sheet:
            whose = _whose(sources, path, spec, boat)
            crew = crew_of(sources.files, sheet, sources.weigh_in(sheet), whose, imperial=imperial)
            boat = attrs.evolve(boat, crew=crew)
        elif spec.crew:
            rows = [
                Row.of(problems.place(key_path("crew", at)), {"weight": weight})
                for at, weight in enumerate(spec.crew)
            ]
            boat = attrs.evolve(boat, crew=weights_from_rows(rows, imperial=imperial))
    problems.raise_any()
    known = boat.rating
    return attrs.evolve(boat, name=boat.name or (known.label if known else path.stem))


def _whose(sources: Sources, path: Path, spec: BoatFile, boat: Boat) -> Whose:
    if not (held := boat.certificate) or not spec.certificate:
        return Whose([spec.name], [spec.sail_number], [])
    fleet = sources.fleet(beside(path, spec.certificate.file))
    others = [text for c in fleet if not same_boat(c, held) for text in (c.name, c.sail_number)]
    return Whose([spec.name, held.name], [spec.sail_number, held.sail_number], others)


def _notice_of_race(own: NoticeOfRace | None, listed: NoticeOfRace | None) -> NoticeOfRace:
    """What the entry list sets, over what the boat's own file does."""
    given = attrs.asdict(listed or NoticeOfRace(), filter=lambda field, v: v is not field.default)
    return attrs.evolve(own or NoticeOfRace(), **given)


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
            cells[column] = f"{value:.15g}" if isinstance(value, float) else value
    return Row.of(problems.place(key), cells)


def _read_section(
    name: str,
    table: Section,
    imperial: bool,
    sizes: dict[str, Decimal],
    features: dict[str, Scalar],
    problems: Problems,
) -> None:
    quantities, flags, words = symbols.SECTIONS[name], symbols.FLAGS[name], symbols.WORDS[name]
    columns = column_names(**symbols.spellings(quantities), **dict.fromkeys((*flags, *words), ""))
    row = _row(name, table, columns, problems)
    for key in row.cells:
        with problems.at(name):
            if key in flags:
                features[key] = bool(row.flag(key))
            elif key in words:
                features[key] = word = row.text(key).casefold()
                if words[key] and word not in words[key]:
                    raise InputError(f'{key}: unknown value "{word}"{suggest(word, words[key])}')
            elif (value := row.measure(key, quantities[key], imperial=imperial)) is not None:
                sizes[key] = value


def _with_certificate(
    sources: Sources, path: Path, boat: Boat, ref: CertificateRef, own_name: str
) -> Boat:
    file = beside(path, ref.file)
    certificate = sources.certificate(
        file, ref.boat or (own_name if sources.fleet(file)[1:] else None)
    )
    if certificate.is_table_boat:
        raise InputError(f"{file} is a table of types; name it under table_boat")
    for kind, area in ref.areas.items():
        if kind not in get_args(SailKind) or area < 0:
            raise InputError(f'areas: "{kind}" needs a kind of sail and an area in m2 from 0 up')
    others = [c for c in sources.fleet(file) if c is not certificate and same_boat(c, certificate)]
    return attrs.evolve(
        boat,
        certificate=attrs.evolve(
            certificate, valid_until=ref.valid_until or certificate.valid_until
        ),
        certificate_owner=ref.owner,
        certificate_areas=ref.areas,
        other_certificates=tuple(others),
    )


def _with_sails(sources: Sources, path: Path, boat: Boat, *, imperial: bool) -> Boat:
    if path.suffix.casefold() != ".dxt":
        sails = read_inventory(sources.files, path, boat.measurements, imperial=imperial)
        return attrs.evolve(boat, sails=sails)
    from ratingcore.formats.dxt import read_dxt

    found = read_dxt(sources.files, path, dict(boat.measurements))
    features = {**found.features, **boat.features}
    return attrs.evolve(boat, sails=found.sails, measurements=found.measurements, features=features)
