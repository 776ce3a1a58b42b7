"""An event written in TOML."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime, tzinfo
from pathlib import Path
from typing import Any

import attrs

from ratingcore.formats.declared import DeclaredKeys
from ratingcore.formats.event.doubtful_times import refuse_predicted_clock_times
from ratingcore.formats.event.entries import (
    Entrants,
    entries_from_rows,
    everyone,
    read_entry_rows,
    refuse_two_families,
)
from ratingcore.formats.event.finishes import (
    finishes_from_rows,
    predictions,
    read_sheet,
    refuse_results_among,
)
from ratingcore.formats.event.timekeeper import Timekeeper
from ratingcore.formats.sources import Sources
from ratingcore.io.files import beside
from ratingcore.io.tables.row import Row
from ratingcore.io.toml import key_path, keys_in_file, load_toml, structure, toml_key
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.event import (
    Entry,
    Event,
    FleetClass,
    Leg,
    LodgedProtest,
    NonFinishers,
    Race,
    Rounding,
)
from ratingcore.model.lookup import match_key
from ratingcore.model.notices import warning
from ratingcore.model.problems import Problems
from ratingcore.model.rounding import decimal, half_up
from ratingcore.model.vocabulary import Value

Cell = str | float | None


@attrs.frozen(kw_only=True)
class EntrySpec:
    """A `boat` of the certificates, a `type` of the table, or a name with her own `tot`."""

    boat: str | None = None
    sail_number: str | None = None
    name: str | None = None
    bow: str | None = None
    class_: str | None = None
    type: str | None = None
    tod: float | None = None
    tot: float | None = None


@attrs.frozen(kw_only=True)
class FinishSpec:
    boat: str
    start: Cell = None
    finish: Cell = None
    elapsed: Cell = None
    code: str | None = None
    penalty: Cell = None
    penalty_places: float | None = None
    redress: Cell = None
    predicted: Cell = None


@attrs.frozen(kw_only=True)
class RaceSpec:
    name: str | None = None
    class_: str | None = None
    start: datetime | None = None
    method: str = ""
    ruleset: str | None = None
    option: str | None = None
    wind: float | None = None
    distance: float | None = None
    course: str | None = None
    legs: list[Leg] = attrs.field(factory=list)
    current: bool = False
    predicted: str | None = None
    reference: str | None = None
    weight: float = 1
    discardable: bool = True
    abandoned: bool = False
    finishes: str | list[FinishSpec] | None = None


@attrs.frozen(kw_only=True)
class MeasuredSpec:
    file: str
    boat: str | None = None


@attrs.frozen(kw_only=True)
class ProtestSpec:
    """The `certificate` made from the new measurements; or its APH, where none is to be issued."""

    boat: str
    certificate: MeasuredSpec | None = None
    measured_aph: float | None = None
    races: list[str] | None = None
    office_error: bool = False


@attrs.frozen(kw_only=True)
class EventFile:
    """An event. Without `entries`, its boats are those that its finish sheets name."""

    format: int = 1
    name: str = ""
    ruleset: str = "orc"
    season: int | None = None
    certificates: list[str] | str = attrs.field(factory=list)
    table: str | None = None
    timezone: str | None = None
    rounding: Rounding | None = None
    discards: int | list[int] = 0
    non_finishers: NonFinishers = "entries"
    whole_penalties: bool = False
    places_by_points: bool = False
    class_by: str | None = None
    classes: list[FleetClass] = attrs.field(factory=list)
    entries: str | list[EntrySpec | str] | None = None
    races: list[RaceSpec]
    protests: list[ProtestSpec] = attrs.field(factory=list)


def read_event_toml(sources: Sources, path: Path) -> Event:
    problems = Problems(path)
    data = load_toml(sources.files, path)
    sources = sources.under(sources.ruleset or str(data.get("ruleset", "orc")).strip())
    settings = _take_settings(sources, data, problems)
    spec = structure(data, EventFile, problems)
    zone = None
    with problems.at("timezone"):
        zone = _zone(spec.timezone)
    with problems.at("discards"):
        for setting in (spec.discards, *(each.discards for each in spec.classes)):
            _refuse_counts_by_race(setting)
    problems.raise_any()
    names = [spec.certificates] if isinstance(spec.certificates, str) else spec.certificates
    fleet = sources.fleet(*(beside(path, name) for name in names)) if names else None
    holders = everyone(sources.files, fleet)
    if spec.entries is None:
        entries, entrants = None, holders
    else:
        table = beside(path, spec.table) if spec.table else None
        rows = _entry_rows(sources, path, spec.entries, holders)
        entries = entries_from_rows(rows, holders, sources, table)
        entrants = Entrants(sources.files, entries, "entries")
    races, protests = [], []
    for at, race in enumerate(spec.races):
        with problems.placed():
            races.append(
                attrs.evolve(_race(sources, path, at, race, entrants, zone), settings=settings[at])
            )
    for at, protest in enumerate(spec.protests):
        key = key_path("protests", at)
        with problems.at(key):
            protests.append(_protest(sources, path, problems.place(key), protest, entrants, spec))
            _refuse_others_races(protests[-1], races)
    problems.raise_any()
    named = [finish.entry for race in races for finish in race.finishes or ()]
    if entries is None and not any(race.class_name for race in races):
        refuse_two_families(named, path)
    sources.files.notice(*_idle_keys(spec, entries or (), path))
    return Event(
        name=spec.name or path.stem,
        source=str(path),
        ruleset=spec.ruleset,
        season=spec.season,
        entries=tuple(dict.fromkeys(named)) if entries is None else entries,
        has_entry_list=entries is not None,
        races=tuple(races),
        classes=tuple(spec.classes),
        class_by=spec.class_by,
        discards=spec.discards,
        non_finishers=spec.non_finishers,
        rounding=spec.rounding,
        whole_penalties=spec.whole_penalties,
        places_by_points=spec.places_by_points,
        protests=tuple(protests),
        errors=fleet.rejected if fleet else (),
        notices=tuple(sources.files.notices),
    )


def _take_settings(
    sources: Sources, data: dict[str, Any], problems: Problems
) -> list[dict[str, Value]]:
    """For each race, the keys that its rule set declares."""
    races = data.get("races")
    if not isinstance(races, list):
        return []
    settings = []
    for at, race in enumerate(races):
        vocabulary = sources.vocabulary
        if isinstance(race, dict) and race.get("ruleset"):
            vocabulary = sources.vocabulary_of(str(race["ruleset"]).strip())
        prefix = f"{key_path('races', at)}."
        declared = DeclaredKeys(vocabulary, problems)
        settings.append(declared.take(race, "race", keys_in_file(RaceSpec), prefix))
    return settings


def _idle_keys(spec: EventFile, entries: Sequence[Entry], path: Path) -> Iterator[str]:
    """Notices of keys that nothing in this event uses, and of a likely slip in copying a race."""
    if spec.table and not any(entry.certificate.is_table_boat for entry in entries):
        yield f"{path}, table: it is not used, as no entry races on a type's row."
    if spec.class_by and all(each.up_to is None for each in spec.classes):
        yield warning(f"{path}, class_by: it is not used, as no class has up_to.")
    sheets = Counter(
        (race.finishes, race.class_)
        for race in spec.races
        if isinstance(race.finishes, str) and not race.abandoned
    )
    for (sheet, _), count in sheets.items():
        if count > 1:
            yield warning(f"{path}: {count} races of one series share a finish sheet ({sheet}).")
    names = Counter((match_key(r.name), match_key(r.class_ or "")) for r in spec.races if r.name)
    if any(count > 1 for count in names.values()):
        yield warning(f"{path}: two races of one series have the same name, and both count.")


def _refuse_counts_by_race(discards: int | list[int] | None) -> None:
    """Other programs list how many discards there are after each race, as in 0, 0, 0, 1."""
    if isinstance(discards, list) and 0 < max(discards, default=0) < len(discards):
        raise InputError(
            f"{discards} looks like a count after each race; list the numbers of races at which "
            "each discard comes in, such as [4, 8]"
        )


def _refuse_others_races(protest: LodgedProtest, races: Sequence[Race]) -> None:
    hers = [r.name for r in races if any(f.entry is protest.entry for f in r.finishes or ())]
    if hers and protest.races and set(protest.races).isdisjoint(hers):
        raise InputError(
            f"{protest.entry.label} is on no sheet of these races; hers are {', '.join(hers)}"
        )


def _zone(name: str | None) -> tzinfo | None:
    if name is None:
        return None
    import zoneinfo

    try:
        return zoneinfo.ZoneInfo(name)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        hint = suggest(name, zoneinfo.available_timezones(), "use a name such as Europe/Helsinki")
        raise InputError(f'unknown time zone "{name}"{hint}') from None


def _row(place: str, spec: EntrySpec | FinishSpec) -> Row:
    values = {toml_key(field): getattr(spec, field.name) for field in attrs.fields(type(spec))}
    return Row.of(place, values)


def _entry_rows(
    sources: Sources, path: Path, spec: str | list[EntrySpec | str], holders: Entrants
) -> Sequence[Row]:
    if not isinstance(spec, str):
        return [
            _row(
                f"{path}, {key_path('entries', at)}", EntrySpec(boat=e) if isinstance(e, str) else e
            )
            for at, e in enumerate(spec)
        ]
    return read_entry_rows(sources.files, beside(path, spec), holders)


def _race(
    sources: Sources, path: Path, at: int, spec: RaceSpec, entrants: Entrants, zone: tzinfo | None
) -> Race:
    files, key = sources.files, key_path("races", at)
    problems = Problems(path)
    for name, top in (("distance", 50_000), ("wind", 100), ("weight", 100)):
        if (value := getattr(spec, name)) is not None and not 0.01 <= value < top:
            problems.add(f"{key}.{name}", f"must be from 0.01 to {top}")
    rows: Sequence[Row] | None = None
    if isinstance(spec.finishes, str):
        rows = read_sheet(files, beside(path, spec.finishes), entrants, spec.start)
    elif spec.finishes is not None:
        keys = (
            problems.place(key_path("races", at, "finishes", n)) for n in range(len(spec.finishes))
        )
        rows = list(map(_row, keys, spec.finishes))
    reference = None
    with problems.at(f"{key}.reference"):
        reference = entrants.find(spec.reference) if spec.reference else None
    problems.raise_any()
    forecast = read_sheet(files, beside(path, spec.predicted), entrants) if spec.predicted else []
    if spec.predicted and not any(row.peek("predicted") for row in forecast):
        raise InputError(
            f"{problems.place(key)}.predicted: {spec.predicted} has no predicted times"
        )
    predicted = predictions([*forecast, *(rows or ())], entrants)
    if spec.predicted != spec.finishes:
        refuse_results_among(forecast)
    clock = Timekeeper(files, spec.start, zone)
    race = Race(
        name=spec.name or f"Race {at + 1}",
        where=problems.place(key),
        class_name=spec.class_,
        legs=tuple(spec.legs),
        finishes=finishes_from_rows(rows, entrants, clock) if rows and not spec.abandoned else None,
        predicted=predicted,
        reference=reference,
        weight=decimal(spec.weight),
        **{name: getattr(spec, name) for name in _COPIED},
    )
    refuse_predicted_clock_times(race)
    if spec.legs and spec.distance and half_up(spec.distance, 2) != race.miles:
        files.notice(
            f"{race.name}: the legs total {race.miles} NM, which is used, not {spec.distance}."
        )
    return race


_COPIED = (
    "start", "method", "ruleset", "option", "wind", "distance", "course",
    "current", "discardable", "abandoned",
)  # fmt: skip


def _protest(
    sources: Sources,
    path: Path,
    place: str,
    spec: ProtestSpec,
    entrants: Entrants,
    event: EventFile,
) -> LodgedProtest:
    known = [race.name or f"Race {number}" for number, race in enumerate(event.races, 1)]
    if spec.races == []:
        sources.files.notice(warning(f"{place}: races is empty, so no race is penalised."))
    for name in spec.races or ():
        if name not in known:
            raise InputError(f'no race is named "{name}"{suggest(name, known)}')
    if (spec.certificate is None) == (spec.measured_aph is None):
        raise InputError("give either the certificate from the new measurements, or measured_aph")
    new = spec.certificate
    return LodgedProtest(
        entry=entrants.find(spec.boat),
        where=place,
        measured=sources.certificate(beside(path, new.file), new.boat) if new else None,
        measured_aph=spec.measured_aph,
        races=None if spec.races is None else tuple(spec.races),
        office_error=spec.office_error,
    )
