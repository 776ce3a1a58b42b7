"""Reads an event's TOML file, and the sheets that it names, into a draft."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import tzinfo
from functools import partial
from pathlib import Path
from typing import Any

import attrs

from ratingcore.formats.answer_sheets import take_answers_beside
from ratingcore.formats.declared import DeclaredKeys
from ratingcore.formats.event.borrowing import Borrowing
from ratingcore.formats.event.entries import entry_lines, read_entry_rows
from ratingcore.formats.event.event_file import (
    EntrySpec,
    EventFile,
    FinishSpec,
    ProtestSpec,
    RaceSpec,
)
from ratingcore.formats.event.finishes import (
    SheetRules,
    finish_lines,
    prediction_lines,
    refuse_results_among,
)
from ratingcore.formats.event.from_workbook import take_defaults_of_workbook
from ratingcore.formats.event.inline import name_inline_files
from ratingcore.formats.event.instructions import read_instructions, read_rankings, read_time_limit
from ratingcore.formats.event.race_sheets import RaceSheets
from ratingcore.formats.facts import read_facts
from ratingcore.formats.inline import Inline
from ratingcore.formats.sources import Sources, certificate_in
from ratingcore.formats.workbook import BOATS, regatta_sheets, table_beside
from ratingcore.io.files import WORKBOOK_SUFFIXES, beside, beside_if_named
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import Table
from ratingcore.io.times import time_zone
from ratingcore.io.toml import load_toml, structure
from ratingcore.io.toml_values import key_path, keys_in_file, toml_key
from ratingcore.model.answers import Answers
from ratingcore.model.certificate import Fleet
from ratingcore.model.draft import EntryLine, EventDraft, FinishLine, ProtestLine, RaceDraft
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.event import CUSTOM, DIVISIONS, FINISH_ORDER, Event, Race, RoutingFiles
from ratingcore.model.facts import facts_of_the_event
from ratingcore.model.lookup import match_key
from ratingcore.model.notices import warning
from ratingcore.model.problems import Problems, attempt
from ratingcore.model.rounding import decimal, half_up
from ratingcore.model.vocabulary import OWN_NUMBER, Terms, Value

Values = dict[str, Value]

# The keys of a race that its file and its value have alike.
_COPIED = (
    "start", "ruleset", "option", "wind", "distance", "course", "current", "discardable",
    "abandoned",
)  # fmt: skip


def read_event_toml(
    sources: Sources, path: Path, sheet_of_facts: Path | None, borrowing: Borrowing
) -> EventDraft:
    problems = Problems(path)
    data = load_toml(sources.files, path)
    name_inline_files(Inline(sources.files, path), data)
    take_defaults_of_workbook(sources, path, data)
    own_facts = borrowing.add_facts(sources, data)
    keys = DeclaredKeys(sources.vocabulary, problems)
    facts, of_entries = keys.take_facts(data, "race fact"), _take_entries_facts(keys, data)
    settings = _take_settings(sources, data, problems)
    spec = structure(data, EventFile, problems)
    zone = None
    with problems.at("timezone"):
        zone = time_zone(spec.timezone)
    race_names = [race.name or f"Race {n}" for n, race in enumerate(spec.races, 1)]
    instructions = read_instructions(spec, problems)
    rankings = read_rankings(spec, race_names, problems)
    problems.raise_any()
    _take_answers(sources, path, spec)
    reader = _Reader(sources, path, spec, of_entries, race_names, instructions.own_codes)
    if spec.facts and not sheet_of_facts:
        sheet_of_facts = table_beside(sources.files, path, spec.facts)
    lines = read_facts(sources.files, sheet_of_facts, sources.vocabulary) if sheet_of_facts else []
    races = [
        attempt("", partial(reader.race, at, *settings[at], zone)) for at in range(len(spec.races))
    ]
    lines, facts = facts_of_the_event(
        lines, facts, [own for _, own in settings], sources.vocabulary
    )
    protests = []
    for at, protest in enumerate(spec.protests):
        place = problems.place(key_path("protests", at))
        protests.append(attempt(place, partial(reader.protest, place, protest)))
    sources.files.notice(*_idle_keys(spec, path), *_shared_sheets(races, path))
    event = Event(
        name=spec.name or path.stem,
        source=str(path),
        ruleset=spec.ruleset,
        season=spec.season,
        entries=(),
        races=(),
        classes=tuple(spec.classes),
        class_by=spec.class_by,
        discards=spec.discards,
        non_finishers=spec.non_finishers,
        rounding=spec.rounding,
        halves=spec.halves,
        scale=sources.vocabulary.scale,
        facts=facts,
        whole_penalties=spec.whole_penalties,
        places_by_points=spec.places_by_points,
        instructions=instructions,
        rankings=tuple(rankings),
        own_facts=own_facts,
        errors=reader.fleet.rejected,
        notices=tuple(sources.files.notices),
    )
    return EventDraft(
        event,
        reader.fleet,
        zone,
        bool(spec.table),
        reader.entries,
        races,
        protests,
        lines,
        sources.files.ledger,
    )


def _take_answers(sources: Sources, path: Path, spec: EventFile) -> None:
    files = sources.files
    files.ledger.add(Answers(spec.columns, spec.words, spec.strict, str(path)))
    named = (spec.entries, spec.facts, *(race.finishes for race in spec.races))
    for name in dict.fromkeys(e.partition("#")[0].strip() for e in named if isinstance(e, str)):
        if files.kind(beside(path, name)) in WORKBOOK_SUFFIXES:
            from ratingcore.formats.boat.regatta import is_of_measurers

            # Its fault is told where the file is read.
            with suppress(InputError):
                regatta_sheets(files, beside(path, name))
            if beside(path, name) in files.workbooks:
                take_answers_beside(files, path, name, is_of_measurers)


class _Reader:
    """Reads the files that an event names: at once its certificates and entries, then the rest."""

    def __init__(
        self,
        sources: Sources,
        path: Path,
        spec: EventFile,
        of_entries: Sequence[Values],
        race_names: Sequence[str],
        own_codes: Sequence[str],
    ) -> None:
        self._sources, self._files, self._path, self._spec = sources, sources.files, path, spec
        self._race_names, self._own_codes = race_names, own_codes
        self._sheets = RaceSheets(self._files, spec.races, race_names)
        feeds = [spec.certificates] if isinstance(spec.certificates, str) else spec.certificates
        self.fleet, self.table = Fleet(()), beside_if_named(path, spec.table)
        if feeds or not sources.offer.is_standby or _needs_certificates(spec, sources):
            self.fleet = sources.fleet_for([beside(path, name) for name in feeds])
        self.entries: list[EntryLine | InputError] | None = None
        if spec.entries is not None:
            self.table = sources.table_for(self.table)
            self.entries = entry_lines(self._entry_rows(spec.entries), sources, self.table)
            for at, facts in enumerate(of_entries):
                if isinstance(line := self.entries[at], EntryLine):
                    self.entries[at] = line._replace(facts=facts)

    def _entry_rows(self, given: str | list[EntrySpec | str]) -> Sequence[Row]:
        if isinstance(given, str):
            return read_entry_rows(
                self._sources,
                table_beside(self._files, self._path, given, BOATS),
                self.fleet,
                self.table,
            )
        specs = [EntrySpec(boat=each) if isinstance(each, str) else each for each in given]
        return [self._row(key_path("entries", at), spec) for at, spec in enumerate(specs)]

    def _row(self, key: str, spec: EntrySpec | FinishSpec) -> Row:
        values = {toml_key(field): getattr(spec, field.name) for field in attrs.fields(type(spec))}
        return Row.of(f"{self._path}, {key}", values)

    def race(self, at: int, settings: Values, facts: Values, zone: tzinfo | None) -> RaceDraft:
        spec, key = self._spec.races[at], key_path("races", at)
        place = f"{self._path}, {key}.time_limit"
        if isinstance(
            limit := attempt(
                place, partial(read_time_limit, spec, zone, place, self._files.ledger)
            ),
            InputError,
        ):
            raise limit
        race = Race(
            name=self._race_names[at],
            where=f"{self._path}, {key}",
            class_name=spec.class_,
            legs=tuple(spec.legs),
            method=spec.method or "",
            settings=settings,
            facts=facts,
            time_limit=limit,
            weight=decimal(spec.weight),
            **{name: getattr(spec, name) for name in _COPIED},
        )
        _refuse_out_of_range(spec, race.where)
        if spec.weather is not None:
            race = attrs.evolve(race, course=None, to_route=self._to_route(spec, race.where))
        if spec.legs and spec.distance and half_up(spec.distance, 2) != race.miles:
            self._files.notice(
                f"{race.name}: the legs total {race.miles} NM, which is used, not {spec.distance}."
            )
        repeated = self._facts_of_finishes(spec)
        _, rows, further = self._finish_rows(at, repeated)
        forecast: Sequence[Row] = ()
        if spec.predicted:
            sheet = table_beside(self._files, self._path, spec.predicted)
            forecast = self._sheets.read(sheet, at, {}, has_finishes=False).rows
            if not any(row.peek("predicted") for row in forecast):
                raise InputError(f"{race.where}.predicted: {spec.predicted} has no predicted times")
        predictions = prediction_lines([*forecast, *rows])
        if race.to_route and predictions:
            raise InputError(f"{race.where}: it has both predicted times and weather; keep one")
        if (
            race.to_route
            and not spec.start
            and any(row.peek(c) for row in rows for c in ("start", "finish", "date"))
        ):
            raise InputError(
                f"{race.where}: its finishes have clock times or dates, so it needs its "
                "own start; add it"
            )
        if spec.predicted != spec.finishes:
            refuse_results_among(forecast)
        if not rows or spec.abandoned:
            return RaceDraft(race, spec.reference, predictions, None)
        return RaceDraft(
            race,
            spec.reference,
            predictions,
            finish_lines(
                rows, self._files, SheetRules(repeated, self._race_names, self._own_codes)
            ),
            [(row.place, row.names()) for row in further],
        )

    def _to_route(self, spec: RaceSpec, where: str) -> RoutingFiles:
        if spec.method != "weather-routing":
            raise InputError(f'{where}.weather: it is for method = "weather-routing"; add that')
        weather = [spec.weather] if isinstance(spec.weather, str) else spec.weather or []
        if not (spec.course and weather and all(weather)):
            raise InputError(f"{where}: give both course, the file of its marks, and weather")
        paths = tuple(beside(self._path, name) for name in weather)
        return RoutingFiles(beside(self._path, spec.course), paths)

    def _facts_of_finishes(self, spec: RaceSpec) -> Terms:
        """Those of the race's own rule set, so that a `number` is of the race's system."""
        vocabulary = self._sources.vocabulary_of(spec.ruleset or self._sources.ruleset)
        facts = vocabulary.own("fact")
        if not vocabulary.scale:
            return facts
        return {**facts, OWN_NUMBER: vocabulary.of_boats[OWN_NUMBER]}

    def _finish_rows(self, at: int, facts: Terms) -> Table:
        given, key = self._spec.races[at].finishes, key_path("races", at)
        if isinstance(given, str):
            path = table_beside(self._files, self._path, given, self._race_names[at])
            return self._sheets.read(path, at, facts)
        listed = enumerate(given or ())
        return Table((), [self._row(f"{key}.{key_path('finishes', n)}", row) for n, row in listed])

    def protest(self, place: str, spec: ProtestSpec) -> ProtestLine:
        if spec.races == []:
            self._files.notice(warning(f"{place}: races is empty, so no race is penalised."))
        for name in spec.races or ():
            if name not in self._race_names:
                raise InputError(f'no race is named "{name}"{suggest(name, self._race_names)}')
        if (spec.certificate is None) == (spec.measured_aph is None):
            raise InputError(
                "give either the certificate from the new measurements, or measured_aph"
            )
        measured = None
        if new := spec.certificate:
            measured = certificate_in(self._sources.fleet(beside(self._path, new.file)), new.boat)
        races = None if spec.races is None else tuple(spec.races)
        return ProtestLine(place, spec.boat, measured, spec.measured_aph, races, spec.office_error)


def _needs_certificates(spec: EventFile, sources: Sources) -> bool:
    """Boats that race on their own numbers must not be taken for their namesakes in a feed."""
    return not sources.vocabulary.scale and any(
        race.option != CUSTOM and race.method != FINISH_ORDER for race in spec.races
    )


def _refuse_out_of_range(spec: RaceSpec, where: str) -> None:
    problems = Problems()
    for name, top in (("distance", 50_000), ("wind", 100), ("weight", 100)):
        if (value := getattr(spec, name)) is not None and not 0.01 <= value < top:
            problems.add(f"{where}.{name}", f"must be from 0.01 to {top}")
    if spec.method == "":
        problems.add(f"{where}.method", "is empty; name one, or remove the key")
    problems.raise_any()


def _take_settings(
    sources: Sources, data: dict[str, Any], problems: Problems
) -> list[tuple[Values, Values]]:
    """For each race, the settings that its rule set declares, and its facts."""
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
        facts = declared.take_facts(race, "race fact", prefix)
        settings.append((declared.take(race, "race", keys_in_file(RaceSpec), prefix), facts))
    return settings


def _take_entries_facts(keys: DeclaredKeys, data: dict[str, Any]) -> list[Values]:
    """An entry gives her facts as keys of her own, or under `declared`."""
    entries = data.get("entries")
    if not isinstance(entries, list):
        return []
    found = []
    for at, entry in enumerate(entries):
        prefix = f"{key_path('entries', at)}."
        facts = keys.take_facts(entry, "fact", prefix)
        found.append(keys.take(entry, "fact", keys_in_file(EntrySpec), prefix, besides=facts))
    return found


def _idle_keys(spec: EventFile, path: Path) -> Iterator[str]:
    """Notices of keys that nothing in this event uses, and of a likely slip in copying a race."""
    if (
        spec.class_by
        and spec.class_by.casefold() != DIVISIONS
        and all(each.up_to is None for each in spec.classes)
    ):
        yield warning(f"{path}, class_by: it is not used, as no class has up_to.")
    names = Counter((match_key(r.name), match_key(r.class_ or "")) for r in spec.races if r.name)
    if any(count > 1 for count in names.values()):
        yield warning(f"{path}: two races of one series have the same name, and both count.")


def _shared_sheets(races: Sequence[RaceDraft | InputError], path: Path) -> Iterator[str]:
    first_rows = Counter(
        (each.finishes[0].times.place, each.race.class_name, repr(each.finishes))
        for each in races
        if isinstance(each, RaceDraft)
        and each.finishes
        and isinstance(each.finishes[0], FinishLine)
    )
    for (place, *_), count in first_rows.items():
        if count > 1:
            sheet = Path(place.rpartition(", ")[0]).name
            yield warning(f"{path}: {count} races of one series share a finish sheet ({sheet}).")
