"""Finish sheets: who finished when, with codes, penalties and redress."""

import re
from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import get_args

import attrs

from ratingcore.formats.durations import parse_duration
from ratingcore.formats.entries import BOAT_SPELLINGS, Entrants
from ratingcore.formats.files import Files
from ratingcore.formats.layout import Layout
from ratingcore.formats.ledger import refuse_unread, tells_boats_apart
from ratingcore.formats.problems import Problems
from ratingcore.formats.row import Row
from ratingcore.formats.table import read_table
from ratingcore.formats.timekeeper import Timed, Timekeeper
from ratingcore.formats.units import spelt
from ratingcore.model.errors import InputError
from ratingcore.model.event import FINISHING_CODES, NON_FINISHING_CODES, Entry, Finish, Redress
from ratingcore.model.rounding import clock
from ratingcore.model.words import column_names, header_key, keys_of, words_of

_COLUMNS = column_names(
    **BOAT_SPELLINGS,
    **{"class": "luokka"},
    finish="finish time,finished,time,maali,maaliaika,maaliintuloaika,zielzeit,arrivée,"
    "τερματισμός,ώρα τερματισμού,χρόνος τερματισμού,τερμ",
    date="finish date,pvm,ημερομηνία,ημερομηνία τερματισμού",
    start="start time,lähtö,lähtöaika,startzeit,εκκίνηση,ώρα εκκίνησης,χρόνος εκκίνησης",
    elapsed="elapsed time,elapsed seconds,purjehdittu aika,χρόνος,πραγματικός χρόνος,διάρκεια",
    code="status,scoring code,koodi,κωδικός,κατάσταση",
    penalty="penalty percent,rangaistus,ποινή",
    penalty_places="",
    points="βαθμοί",
    redress="hyvitys,αποκατάσταση",
    predicted="predicted time,predicted elapsed time,PET",
)
_CODES = (*NON_FINISHING_CODES, *FINISHING_CODES)
_NO_CODE = ("", "FIN", "FINISHED", "OK")
_UNITS = {
    "penalty": spelt("%,percent"),
    "penalty_places": spelt("places,points,pts"),
    "points": spelt("points,pts,p"),
    "redress": spelt("points,pts,p"),
}


def _is_header(columns: Collection[str]) -> bool:
    timed = not {"finish", "elapsed", "code", "predicted"}.isdisjoint(columns)
    return timed and not BOAT_SPELLINGS.keys().isdisjoint(columns)


_LAYOUT = Layout(
    columns=_COLUMNS,
    is_header=_is_header,
    needs="boat, and finish or elapsed",
    is_data=tells_boats_apart,
    alarming=re.compile(r"\bpen(al|\b)|redress|\bdsq|disqual|bonus|straf|rangaist|ποιν"),
    # What a scoring program works out, and what describes a boat.
    harmless=keys_of(
        "place pos position rank order sija sijoitus θέση κατάταξη corrected corr korjattu "
        "tasoitettu διορθωμένος behind delta gap speed implied iw rating handicap hcp tcf tcc tot "
        "tod aph gph cdl py finrating loa length type model design crew id entry"
    ),
)


def read_sheet(files: Files, path: Path, entrants: Entrants) -> Sequence[Row]:
    def is_row(row: Row) -> bool:
        has_result = any(row.peek(column) for column in ("finish", "elapsed", "code"))
        return has_result and entrants.knows(row, *BOAT_SPELLINGS)

    return read_table(files, path, attrs.evolve(_LAYOUT, is_row=is_row)).rows


def predictions(rows: Sequence[Row], entrants: Entrants) -> dict[Entry, int]:
    problems = Problems()
    predicted: dict[Entry, int] = {}
    for row in (row for row in rows if row.text("predicted")):
        with problems.at(row.place):
            entry, seconds = entrants.of_row(row), _duration(row, "predicted")
            if not seconds:
                raise InputError("the predicted time must be above zero")
            if predicted.setdefault(entry, seconds) != seconds:
                earlier = clock(predicted[entry])
                raise InputError(f"{entry.label} is also predicted {earlier}; keep one time")
    problems.raise_any()
    return predicted


def finishes_from_rows(
    rows: Sequence[Row], entrants: Entrants, timekeeper: Timekeeper
) -> tuple[Finish, ...]:
    problems = Problems()
    finishes: dict[Entry, Finish] = {}
    times: dict[Row, Timed] = {}
    for row in rows:
        with problems.at(row.place):
            entry = entrants.of_row(row)
            if entry in finishes:
                raise InputError(f"{entry.label} is also at {finishes[entry].where}; keep one row")
            codes = _codes(row)
            if timed := _time(row, codes, timekeeper):
                times[row] = timed
            finishes[entry] = _finish(row, entry, codes, timed, timekeeper)
            _heed_remarks(row, finishes[entry], timekeeper.files)
    problems.raise_any()
    _settle_afternoons(times, timekeeper.files)
    refuse_unread(rows)
    return tuple(finishes.values())


def _as_codes(text: str) -> list[str]:
    """The codes in a cell such as `D.N.F.` or `RDG/DNC`; none unless that is all that it holds."""
    for codes in ([header_key(text).upper()], [word.upper() for word in words_of(text)]):
        if codes and all(code in _CODES for code in codes):
            return codes
    return []


def _codes(row: Row) -> set[str]:
    """Her code, which may stand in place of her time. Only RDG may have another beside it."""
    text = row.text("code")
    if not _as_codes(text) and header_key(text).upper() not in _NO_CODE:
        raise InputError(f'unknown code "{text.upper()}"; use one of {", ".join(_CODES)}')
    if text and not header_key(text):
        raise InputError(f'the code "{text}" is not understood; give a code such as DNF, or none')
    codes = {code for c in ("code", "finish", "elapsed") for code in _as_codes(row.text(c))}
    others = codes - {"RDG"}
    if row.text("redress") and others and others <= {"DNC", "DNS", "DNF"}:
        codes.add("RDG")
    if len(others) > 1 or (len(codes) > 1 and not others < {*NON_FINISHING_CODES} - {"DNE"}):
        raise InputError(f"she has the codes {' and '.join(sorted(codes))}; keep one")
    return codes


def _time(row: Row, codes: Collection[str], timekeeper: Timekeeper) -> Timed | None:
    def has_time(column: str) -> bool:
        text = row.text(column)
        return bool(text) and not _as_codes(text) and not _is_blank_time(text, codes)

    by_clock = timekeeper.elapsed(row) if has_time("finish") else None
    given = Timed(_duration(row, "elapsed")) if has_time("elapsed") else None
    if by_clock and given and by_clock.seconds != given.seconds:
        raise InputError(
            f"the finish gives {by_clock.seconds} s but elapsed is {given.seconds} s; keep one"
        )
    if not by_clock:
        # With no time of day, her date changes nothing.
        row.text("date")
    return given or by_clock


def _is_blank_time(text: str, codes: Collection[str]) -> bool:
    """Programs write 00:00:00 for a boat with a code, but one with a penalty has a true time."""
    return not text.strip("0:.") and any(code not in ("SCP", "ZFP", "DPI") for code in codes)


def _finish(
    row: Row, entry: Entry, codes: set[str], timed: Timed | None, timekeeper: Timekeeper
) -> Finish:
    code = "RDG" if "RDG" in codes else next(iter(codes), None)
    redress_for = next(iter(codes - {"RDG"}), None) if code == "RDG" else None
    elapsed = timed.seconds if timed and not redress_for else None
    if elapsed == 0 or (elapsed is None and code not in (*NON_FINISHING_CODES, "RDG")):
        raise InputError(f"{entry.label} has no time; give one, or a code such as DNF or DNC")
    if timed and "DNC" in codes:
        timekeeper.files.notice(
            f"Warning: {row.place}: {entry.label} has a time, but DNC says that she did not come."
        )
    has_start = bool(row.text("start")) and not (codes and _as_codes(row.text("start")))
    by_clock = bool(row.peek("finish")) and not _as_codes(row.peek("finish"))
    finish = Finish(
        entry=entry,
        where=row.place,
        elapsed=elapsed,
        own_start=has_start or not by_clock,
        delay=timekeeper.delay(row) if has_start else None,
        code=code,
        penalty=_amount(row, "penalty"),
        penalty_places=_amount(row, "penalty_places"),
        redress_for=redress_for,
        certificate=entry.referred_to(map(row.peek, ("ref", "boat"))),
        class_name=row.text("class"),
    )
    if code in ("SCP", "DPI") and not (finish.penalty or finish.penalty_places):
        raise InputError(f"{code} needs its penalty, as a percentage or as penalty_places")
    if row.text("points") and code != "RDG":
        timekeeper.files.notice(f"{row.place.rpartition(', ')[0]}: points are read only with RDG.")
    return _with_redress(row, finish)


def _duration(row: Row, column: str) -> int:
    return parse_duration(row.text(column), row.unit(column))


def _amount(row: Row, column: str) -> Decimal | None:
    value = row.number(column, _UNITS[column])
    if value is not None and not 0 <= value <= (100 if column == "penalty" else 10_000):
        raise InputError(f"{column} = {value} is out of range")
    if column == "penalty" and value and value < 1 and "%" not in row.text(column):
        raise InputError(f"the penalty {value} could be {value}% or {100 * value}%; add the % sign")
    return value


def _with_redress(row: Row, finish: Finish) -> Finish:
    text = row.text("redress").casefold().replace(" ", "-")
    kind: Redress | None = next((each for each in get_args(Redress) if each == text), None)
    if finish.code != "RDG":
        if text:
            raise InputError("redress needs the code RDG")
        return finish
    if text and not kind and not text[0].isdecimal():
        raise InputError(f'unknown redress "{text}"; use average, average-before or points')
    if kind:
        return attrs.evolve(finish, redress=kind)
    points = {_amount(row, column) for column in ("redress", "points")} - {None}
    if not points:
        raise InputError("RDG needs redress: average, average-before or a number of points")
    if len(points) > 1:
        raise InputError("redress and points differ; keep one")
    return attrs.evolve(finish, points=points.pop())


def _heed_remarks(row: Row, finish: Finish, files: Files) -> None:
    """A jury's decision is often written among the remarks, where it would change nothing."""
    given = {finish.code, finish.redress_for, "SCP" if finish.penalty else None}
    for column in row.cells.keys() - _COLUMNS.values() - set(row.heading.matters):
        text = row.peek(column)
        codes = {*_as_codes(text), *re.findall(r"\b[A-Z]{3}\b", text)}.intersection(_CODES) - given
        penalty = re.search(r"\d ?%", text) and not finish.penalty and finish.code != "ZFP"
        said = f'"{text[:40]}" under "{row.header(column)}" is not applied'
        if codes and (_as_codes(text) or text[:3] in codes):
            raise InputError(f"{said}; put it in the code column, or reword it")
        if penalty and re.search(r"pen|rangaist|ποιν", text, re.IGNORECASE):
            raise InputError(f"{said}; put it in the penalty column, or reword it")
        if codes:
            files.notice(f"Warning: {row.place}: {said}.")


def _settle_afternoons(times: Mapping[Row, Timed], files: Files) -> None:
    """1:45:10 after a morning start is either the next night, or that afternoon."""
    sure = [timed.seconds for timed in times.values() if timed.if_afternoon is None]
    problems = Problems()
    for row, timed in times.items():
        if timed.if_afternoon is None:
            continue
        said = (
            f"{row.text('finish')} gives {clock(timed.seconds)} as the next day, and "
            f"{clock(timed.if_afternoon)} as the afternoon"
        )
        if sure and timed.seconds > 2 * max(sure):
            problems.add(row.place, f"{said}; use the 24-hour clock, or give its date")
        elif not sure and not row.text("finish").startswith("0"):
            files.notice(f"Warning: {row.place}: {said}; use the 24-hour clock, or give dates.")
            return
    problems.raise_any()
