"""The user's forecast files, of either kind, as one timeline."""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from ratingcore.formats.weather import grib
from ratingcore.formats.weather.extract import Extract, Message
from ratingcore.formats.weather.grib_keys import need_eccodes
from ratingcore.formats.weather.grib_messages import damaged, is_grib, messages_in, unpacked
from ratingcore.formats.weather.timeline import Moment, Timeline, Window
from ratingcore.formats.weather.wind_table import Clock, WindRow, read_wind_table
from ratingcore.io import limits
from ratingcore.io.files import TABLE_SUFFIXES, Files
from ratingcore.model.checksum import Checksum
from ratingcore.model.errors import InputError
from ratingcore.model.forecast import in_utc
from ratingcore.model.problems import attempt

_GRIB_SUFFIXES = (".grb", ".grb1", ".grb2", ".grib", ".grib1", ".grib2")
_FILES_KEPT = 4
_MOST_NAMED = 5

# Gives the results of so many functions, in order, and perhaps on several cores.
Mapper = Callable[[Iterable[Callable[[], Any]], int], Iterable[Any]]


class Stored(NamedTuple):
    """Where U or V is."""

    path: Path
    half: grib.Half


class Forecasts:
    """A file that cannot be read is among the `errors`, and the others are used.

    Only a list of each GRIB file's times is kept. Its wind is read again when it is needed.
    """

    def __init__(self, files: Files, given: Sequence[Path], clock: Clock, each: Mapper) -> None:
        self._files = files
        self._source = _listed(given)
        self.errors: list[str] = []
        self.checksums: list[Checksum] = []
        self._messages = lru_cache(_FILES_KEPT)(self._read_messages)
        paths = list({files.identity(p): p for path in given for p in files.walk(path)}.values())
        tables: list[Path] = []
        found = list(each(self._gribs(paths, given, tables), len(paths)))
        self._numbers = {path: {h.message for h in halves} for path, halves, _ in found}
        self.errors += [problem for _, _, problems in found for problem in problems]
        self._is_grib = any(halves for _, halves, _ in found)
        moments: list[Moment[Any]]
        if self._is_grib:
            self._set_aside(tables, given)
            moments = self._paired(Stored(path, h) for path, halves, _ in found for h in halves)
        else:
            moments = self._rows(tables, clock)
        if not moments:
            raise InputError(
                *self.errors or [f"{self._source}: no GRIB file or table of wind is there"]
            )
        self.timeline = Timeline(moments, any_gaps=not self._is_grib)

    def extract(self, start: float, seconds: float, *, known_at_start: bool = False) -> Extract:
        window: Window[Any] = self.timeline.window(start, seconds, known_at_start=known_at_start)
        moments = window.moments
        if not moments[0].valid <= start < moments[-1].valid:
            has = f"from {in_utc(self.timeline.first)} to {in_utc(self.timeline.last)}"
            if window.ending or self.timeline.first == self.timeline.last:
                has = f"only for {in_utc(moments[0].valid)}{window.ending}"
            elif self.timeline.first < start < self.timeline.last:
                has += ", but not then"
            raise InputError(
                f"{self._source}: the start is at {in_utc(start)}, and there is wind {has}; "
                "give wind from the start until the last boat finishes"
            )
        rows, messages = [], []
        for moment in moments:
            if self._is_grib:
                u, v = (
                    Message(str(p), half, self._messages(p)[half.message])
                    for p, half in moment.wind
                )
                messages.append((u, v))
            else:
                rows.append(moment.wind)
        times = [moment.valid for moment in moments]
        return Extract(self._source, start, times, rows, messages, window.ending, window.notices)

    def _gribs(
        self, paths: Sequence[Path], given: Sequence[Path], tables: list[Path]
    ) -> Iterator[Callable[[], Any]]:
        """The files that are not GRIB go to `tables`, or are left out if a folder has them."""
        others = []
        for path in paths:
            is_named_grib = any(each.casefold() in _GRIB_SUFFIXES for each in path.suffixes[-2:])
            is_named_table = self._files.kind(path) in TABLE_SUFFIXES
            try:
                content = self._files.content(path, limits.GRIB_BYTES)
                data = unpacked(path, content) if isinstance(content, bytes) else b""
                if is_named_grib and not is_grib(data) and not path.name.endswith(".idx"):
                    raise damaged(path, "it does not begin as GRIB does")
            except InputError as error:
                self.errors += error.problems
                continue
            if not (is_grib(data) or is_named_table or path in given):
                others.append(path)
                continue
            self.checksums.append(checksum(path, content))
            if is_grib(data):
                need_eccodes(path)
                yield partial(_index, path, data)
            else:
                tables.append(path)
        if others:
            self._files.notice(
                f"These files are not forecasts, and are not used: {_listed(others)}."
            )

    def _set_aside(self, tables: Sequence[Path], given: Sequence[Path]) -> None:
        if named := [path for path in tables if path in given]:
            raise InputError(f"{_listed(named)}: give either GRIB files or tables, and not both")
        if tables:
            self._files.notice(f"Beside GRIB files, these tables are not used: {_listed(tables)}.")
            unused = set(map(str, tables))
            self.checksums = [each for each in self.checksums if each.path not in unused]

    def _read_messages(self, path: Path) -> dict[int, bytes]:
        data = unpacked(path, self._files.read_bytes(path, limits.GRIB_BYTES))
        return {
            n: each for n, each in enumerate(messages_in(path, data)) if n in self._numbers[path]
        }

    def _paired(self, halves: Iterable[Stored]) -> list[Moment[Any]]:
        by_time: dict[tuple[float, float], dict[str, Stored]] = {}
        clashes: dict[tuple[Path, Path], float] = {}
        for each in halves:
            parts = by_time.setdefault((each.half.valid, each.half.run), {})
            first = parts.setdefault(each.half.part, each)
            if first.half.digest != each.half.digest:
                clashes.setdefault((first.path, each.path), each.half.valid)
        if clashes:
            raise InputError(*(_clash(*paths, time) for paths, time in clashes.items()))
        moments = []
        lacking: dict[Path, InputError] = {}
        for (valid, run), parts in by_time.items():
            if len(parts) == 2:
                moments.append(Moment(valid, run, (parts["U"], parts["V"])))
            else:
                ((part, only),) = parts.items()
                cause = f"it has only {part} of the wind for {in_utc(valid)}"
                lacking.setdefault(only.path, damaged(only.path, cause))
        self.errors += map(str, lacking.values())
        return moments

    def _rows(self, tables: Sequence[Path], clock: Clock) -> list[Moment[Any]]:
        runs: dict[float, tuple[Path, list[WindRow]]] = {}
        for path in tables:
            try:
                rows = read_wind_table(self._files, path, clock)
            except InputError as error:
                self.errors += error.problems
                continue
            first, its_rows = runs.setdefault(rows[0].time, (path, rows))
            if its_rows != rows:
                raise InputError(_clash(first, path, rows[0].time))
        return [Moment(row.time, run, row) for run, (_, rows) in runs.items() for row in rows]


def _index(path: Path, data: bytes) -> tuple[Path, list[grib.Half], tuple[str, ...]]:
    halves = attempt("", lambda: grib.halves_in(path, data))
    if isinstance(halves, InputError):
        return path, [], halves.problems
    return path, halves, ()


def checksum(path: Path, content: object) -> Checksum:
    """What a program gave as a document or as rows is summed as JSON."""
    data = content if isinstance(content, bytes) else json.dumps(content, default=str).encode()
    return Checksum(file=path.name, sha256=hashlib.sha256(data).hexdigest(), path=str(path))


def _clash(first: Path, second: Path, time: float) -> str:
    where = (
        f"{first} has two winds"
        if first == second
        else f"{first} and {second} have different winds"
    )
    return (
        f"{where} for {in_utc(time)}, from forecasts that begin together; "
        "give one model, for one area"
    )


def _listed(paths: Sequence[Path]) -> str:
    names = ", ".join(map(str, paths[:_MOST_NAMED]))
    if len(paths) > _MOST_NAMED:
        return f"{names} and {len(paths) - _MOST_NAMED} more"
    return names
