"""ORC Scorer's event files (.orcsc). Their official results are kept only to be compared with."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from xml.etree.ElementTree import Element

import attrs

from ratingcore.formats.orc import damage
from ratingcore.formats.orc.feed_columns import certificate_from_row
from ratingcore.formats.orc.feed_json import certificate_from_json
from ratingcore.formats.orc.orcsc_settings import cause_of_differences, unread_settings
from ratingcore.formats.orc.rms import rms_row
from ratingcore.io.files import Files
from ratingcore.io.tables.row import Row
from ratingcore.io.times import parse_moment
from ratingcore.io.xml import read_xml
from ratingcore.model.allowances import CURVE_ROWS
from ratingcore.model.certificate import Certificate
from ratingcore.model.errors import InputError
from ratingcore.model.event import (
    CUSTOM,
    NO_RESULT,
    Entry,
    Event,
    Finish,
    FleetClass,
    Leg,
    Official,
    Race,
    Ranking,
)
from ratingcore.model.fields import kind_of_field
from ratingcore.model.notices import warning
from ratingcore.model.problems import Problems
from ratingcore.model.rounding import whole
from ratingcore.model.symbols import TOD, TOT, Quantity

# Read off official results: under A5.3, code 2 scores entries + 1 and code 1 starters + 1.
_CODES = {"0": None, "1": "DNF", "2": "DNC", "14": "SCP"}
_RECORDED = {"time-on-time": ("TOT", TOT), "time-on-distance": ("TOD", TOD)}
_ROUNDS_TWICE_FROM, _TENTHS_OF_POINTS_FROM = 2020, 2025


def _rows(root: Element, table: str, path: Path) -> list[Row]:
    return [
        Row(f"{path}, {table} row {number}", {c.tag: _cell(c) for c in row})
        for number, row in enumerate(root.iterfind(f"{table}/ROW"), 1)
    ]


def _cell(element: Element) -> str:
    text = element.text or ""
    # The columns of a fixed-width certificate count from its first character.
    if element.tag == "RMS" and text.strip():
        return text.strip("\r\n\t")
    return text.strip()


def _float(row: Row, column: str) -> float | None:
    value = row.number(column)
    if value is None:
        return None
    return float(value)


def _moment(row: Row, column: str) -> datetime | None:
    """Times are the venue's own, though newer files put a Z after them."""
    text = row.text(column)
    if not text or text.startswith("1899-12-30"):
        return None
    return parse_moment(text).replace(tzinfo=None)


def read_orcsc(files: Files, path: Path) -> Event:
    root = read_xml(files, path)
    if root.find("Fleet") is None or root.find("Race") is None:
        raise InputError(f"{path}: not an ORC Scorer event, which has Fleet and Race tables")
    problems = Problems()
    classes, entries = {}, {}
    for row in _rows(root, "Cls", path):
        with problems.at(row.place):
            classes[row.text("ClassId")] = _fleet_class(row), bool(row.flag("UseBoatIW"))
    names = {key: fleet_class.name for key, (fleet_class, _) in classes.items()}
    for row in _rows(root, "Fleet", path):
        with problems.at(f"{row.place} ({row.text('YachtName')})"):
            if row.text("YID") in entries:
                raise InputError(f'another boat has the YID "{row.text("YID")}"')
            entries[row.text("YID")] = _entry(files, row, names, str(path))
    problems.raise_any()
    results = _rows(root, "Rslt", path)
    _note_orphans(files, results, _rows(root, "Race", path))
    reader = _Races(files, entries, _rows(root, "Legs", path), results, problems)
    races, skipped = [], []
    for row in _rows(root, "Race", path):
        key = row.text("ClassId")
        with problems.at(row.place):
            try:
                own_wind = key in classes and classes[key][1]
                races.append(reader.race(row, names.get(key, key), own_wind))
            except NotImplementedError as unknown:
                skipped.append(f"{row.place}: {row.text('RaceName')} is not scored: {unknown}")
    problems.raise_any()
    files.notice(*unread_settings(root, path))
    heading = next(iter(_rows(root, "Event", path)), Row("", {}))
    year = max((entry.certificate.season or 0 for entry in entries.values()), default=0)
    year = year or max((race.start.year for race in races if race.start), default=0)
    return Event(
        name=heading.text("EventTitle") or heading.text("EventName") or path.stem,
        source=str(path),
        entries=tuple(entries.values()),
        races=tuple(races),
        classes=tuple(fleet_class for fleet_class, _ in classes.values()),
        rounding="once" if year < _ROUNDS_TWICE_FROM else None,
        whole_penalties=year < _TENTHS_OF_POINTS_FROM,
        places_by_points=True,
        rankings=tuple(_divisions(files, root, path, names, entries)),
        cause_of_differences=cause_of_differences(root, entries.values()),
        errors=tuple(skipped),
        notices=tuple(files.notices),
    )


def _divisions(
    files: Files,
    root: Element,
    path: Path,
    classes: Mapping[str, str],
    entries: Mapping[str, Entry],
) -> Iterator[Ranking]:
    """A division keeps its class's corrected times, and with DivFromOverall its points too."""
    from_overall = {r.text("ClassId"): r.flag("DivFromOverall") for r in _rows(root, "Cls", path)}
    members: dict[tuple[str, str], list[Row]] = {}
    for row in _rows(root, "Fleet", path):
        if row.text("DivId"):
            members.setdefault((row.text("ClassId"), row.text("DivId")), []).append(row)
    divisions = _rows(root, "Divs", path)
    names = Counter(row.text("DivName") for row in divisions)
    for row in divisions:
        key, name = row.text("ClassId"), row.text("DivName") or row.text("DivId")
        if boats := members.pop((key, row.text("DivId")), None):
            yield Ranking(
                name=f"{name}: {classes.get(key, key)}" if names[name] > 1 else name,
                where=row.place,
                members=frozenset(entries[boat.text("YID")] for boat in boats),
                keep_points=bool(from_overall.get(key)),
                keep_times=True,
            )
    for (_, key), boats in members.items():
        files.notice(warning(f'{boats[0].place}: her class has no division "{key}".'))


def _has_result(row: Row) -> bool:
    return bool(row.text("Finish") or row.text("FinishTime"))


def _note_orphans(files: Files, results: Sequence[Row], races: Sequence[Row]) -> None:
    known = {race.text("RaceId") for race in races}
    if orphans := [row for row in results if _has_result(row) and row.text("RaceId") not in known]:
        files.notice(
            warning(
                f"{orphans[0].place}: {len(orphans)} results are of no race in the file, "
                "and are not used."
            )
        )


def _fleet_class(row: Row) -> FleetClass:
    return FleetClass(
        name=row.text("ClassName") or row.text("ClassId"),
        discards=int(row.measure("Discards", Quantity("", 0, 1000)) or 0),
        # Rule A9 of earlier rule books is today's A5.3.
        non_finishers="starters" if row.flag("EnableA9") else "entries",
    )


def _entry(files: Files, row: Row, classes: Mapping[str, str], source: str) -> Entry:
    text = row.text("RMS")
    certificate = Certificate(name=row.text("YachtName"), source=source)
    faults: list[str] = []
    if text.lstrip().startswith("{"):
        try:
            certificate = certificate_from_json(json.loads(text), source, faults)
        except (json.JSONDecodeError, RecursionError) as error:
            raise InputError(f"her certificate is damaged ({error}); load it again") from None
    elif text:
        certificate = certificate_from_row(files, rms_row(text, row.place), source, faults)
    if faults:
        files.notice(damage.notice(f"{row.place} ({certificate.label})", faults))
    return Entry(
        certificate=certificate,
        sail_number=row.text("SailNo") or certificate.sail_number,
        name=row.text("YachtName") or certificate.name,
        bow=row.text("BowNo"),
        class_name=classes.get(row.text("ClassId"), row.text("ClassId")),
        tod=_number(row, "CTOD"),
        tot=_number(row, "CTOT"),
    )


def _number(row: Row, column: str) -> float | None:
    return float(row.measure(column, Quantity("", 0, 30_000)) or 0) or None


@attrs.frozen
class _Races:
    files: Files
    entries: Mapping[str, Entry]
    legs: Sequence[Row]
    results: Sequence[Row]
    problems: Problems

    def race(self, row: Row, class_name: str, class_own_wind: bool) -> Race:
        """Raises NotImplementedError for a way of scoring whose meaning is not known."""
        own_wind = row.flag("BoatIWUsed")
        if own_wind is None:
            own_wind = class_own_wind
        race = Race(
            name=row.text("RaceName") or f"Race {row.text('RaceId')}",
            where=row.place,
            start=_moment(row, "StartTime"),
            class_name=class_name,
            distance=_number(row, "Distance"),
            settings={"own_wind": own_wind},
            weight=row.measure("Coeff", Quantity("", 0, 100)) or Decimal(1),
            discardable=row.flag("Discardable") is not False,
        )
        results = [each for each in self.results if each.text("RaceId") == row.text("RaceId")]
        if not any(map(_has_result, results)):
            return race
        race = self._with_method(race, row)
        decided = {result.text("YID") for result in results if _has_result(result)}
        undecided = {
            result.text("YID"): result
            for result in results
            if result.text("YID") in self.entries.keys() - decided
        }
        results = list(filter(_has_result, results))
        counts = Counter(result.text("YID") for result in results)
        finishes = [self._without_result(result, race) for result in undecided.values()]
        for result in results:
            with self.problems.at(result.place):
                if counts[result.text("YID")] > 1:
                    raise InputError("this boat has two results in one race; keep one")
                finishes.append(self._finish(result, race))
        return attrs.evolve(race, finishes=tuple(finishes))

    def _without_result(self, row: Row, race: Race) -> Finish:
        entry = self.entries[row.text("YID")]
        self.files.notice(
            warning(
                f"{row.place}: {entry.label} has no result in {race.name}, and so no points, as in "
                "ORC Scorer. That lowers her total; give her a time or a code."
            )
        )
        return Finish(entry=entry, where=row.place, code=NO_RESULT)

    def _with_method(self, race: Race, row: Row) -> Race:
        kind = row.text("ScoringType")
        if kind == "0":
            legs = [each for each in self.legs if each.text("CourseId") == row.text("CourseId")]
            return attrs.evolve(race, method="polar-curve", legs=tuple(map(_leg, legs)))
        if kind == "3" or kind in CURVE_ROWS:
            return attrs.evolve(race, method="polar-curve", course="OC" if kind == "3" else kind)
        if not kind_of_field(kind):
            raise NotImplementedError(f'the meaning of ScoringType "{kind}" is not known')
        return attrs.evolve(
            race,
            method="time-on-distance" if kind_of_field(kind) == "tod" else "time-on-time",
            option=CUSTOM if kind in ("CTOD", "CTOT") else kind,
            option_is_field=True,
            settings={},
        )

    def _finish(self, row: Row, race: Race) -> Finish:
        entry = self.entries.get(row.text("YID"))
        if entry is None:
            raise InputError(f'no boat of the fleet has the YID "{row.text("YID")}"')
        number = row.text("Finish") or "0"
        code = _CODES.get(number, f"code {number}")
        if not row.text("Finish"):
            self.files.notice(
                warning(
                    f"{row.place}: {entry.label} has a time and a blank Finish. She is scored on "
                    "her time, where ORC Scorer gives her no result."
                )
            )
        if number not in _CODES:
            self.files.notice(
                warning(
                    f"{row.place}: finish code {number} for {entry.label} cannot be "
                    "interpreted; she is scored as a boat that came to the start and did not "
                    "finish."
                )
            )
        end, start = _moment(row, "FinishTime"), _moment(row, "StartTime") or race.start
        elapsed = whole((end - start).total_seconds()) if end and start and end > start else None
        if elapsed is None and code in (None, "SCP"):
            raise InputError(f"{entry.label} has no finish time after the start; correct it")
        if code != "SCP" and _float(row, "Penalty"):
            self.files.notice(
                warning(
                    f"{row.place}: the Penalty of {entry.label} is not applied, as her "
                    "finish code is not that of a scoring penalty."
                )
            )
        recorded = None
        if race.method in _RECORDED:
            column, quantity = _RECORDED[race.method]
            if recorded := _number(row, column):
                quantity.checked(column, recorded)
        return Finish(
            entry=entry,
            where=row.place,
            elapsed=elapsed,
            finished=end if elapsed else None,
            code=code,
            penalty=row.measure("Penalty", Quantity("", 0, 100)) if code == "SCP" else None,
            recorded_number=recorded,
            official=Official(
                corrected_seconds=_float(row, "CorrectedSeconds"),
                implied_wind=_float(row, "IW"),
                place=_float(row, "PosOvl"),
                points=_float(row, "PtsOvl"),
                division_place=_float(row, "PosCls"),
                division_points=_float(row, "PtsCls"),
            ),
        )


def _leg(row: Row) -> Leg:
    if row.text("PDCourse") not in ("", "0"):
        raise NotImplementedError(
            f"the meaning of a leg's PDCourse {row.text('PDCourse')} is not known"
        )
    try:
        return Leg(
            distance=_float(row, "Distance") or 0,
            bearing=_float(row, "Course"),
            wind_direction=_float(row, "WindDirection"),
            wind_speed=_float(row, "WindSpeed") or None,
        )
    except InputError as error:
        raise InputError(f"{row.place.rpartition(', ')[2]}: {error}") from None
