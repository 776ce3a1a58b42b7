"""Finish sheets: who finished when, with codes, penalties and redress."""

import re
from collections.abc import Collection, Sequence
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from typing import get_args

import attrs

from ratingcore.formats.event.doubtful_times import (
    could_be_time_of_day,
    question_times,
    starts_in_title,
)
from ratingcore.formats.event.entries import BOAT_SPELLINGS, Entrants
from ratingcore.formats.event.remarks import CODES, as_codes, heed_remarks
from ratingcore.formats.event.timekeeper import Timed, Timekeeper, refuse_odd_bracket
from ratingcore.io.durations import parse_duration
from ratingcore.io.files import Files
from ratingcore.io.tables.layout import Layout
from ratingcore.io.tables.ledger import refuse_unread, tells_boats_apart
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import read_table
from ratingcore.io.units import spelt
from ratingcore.model.errors import InputError
from ratingcore.model.event import NON_FINISHING_CODES, Entry, Finish, Redress
from ratingcore.model.notices import warning
from ratingcore.model.problems import Problems
from ratingcore.model.rounding import clock
from ratingcore.model.words import column_names, header_key, keys_of

_COLUMNS = column_names(
    **BOAT_SPELLINGS,
    **{"class": "luokka"},
    finish="finish time,finished,time,maali,maaliaika,maaliintuloaika,zielzeit,arrivée,"
    "τερματισμός,ώρα τερματισμού,χρόνος τερματισμού,τερμ,ώρα τερμ,άφιξη,ώρα άφιξης",
    date="finish date,pvm,ημερομηνία,ημερομηνία τερματισμού",
    start="start time,lähtö,lähtöaika,startzeit,εκκίνηση,ώρα εκκίνησης,χρόνος εκκίνησης",
    elapsed="elapsed time,elapsed seconds,time elapsed,purjehdittu aika,χρόνος,"
    "πραγματικός χρόνος,διάρκεια",
    code="status,scoring code,koodi,κωδικός,κατάσταση",
    penalty="penalty percent,rangaistus,ποινή",
    penalty_places="",
    points="βαθμοί",
    redress="hyvitys,αποκατάσταση",
    predicted="predicted time,predicted elapsed time,PET",
)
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
    alarming=re.compile(
        r"\bpen(al|\b)|redress|\bdsq|disqual|retire|bonus|straf|rangaist|ποιν|z flag|adjust"
        rf"|time corr(ection)?$|corrected (start|finish)|^({'|'.join(CODES).lower()})$"
    ),
    # What a scoring program works out, and what describes a boat.
    harmless=keys_of(
        "place pos position rank order sija sijoitus θέση κατάταξη corrected corr korjattu "
        "tasoitettu διορθωμένος behind delta gap speed implied iw rating handicap hcp tcf tcc tot "
        "tod aph gph cdl py finrating loa length type model design crew id entry "
        "pts score pisteet laskettu tasoitus tasoitusluku bce lys irc phrf srs orc ys yardstick "
        "tyyppi venetyyppi built state protest racedate no nro nr αα aa seq overall result "
        "honours ero διαφορά nhc pob miehistö tally mmsi declaration τύπος μοντέλο malli"
    ),
)


def read_sheet(
    files: Files, path: Path, entrants: Entrants, start: datetime | None = None
) -> Sequence[Row]:
    def is_row(row: Row) -> bool:
        has_result = any(row.peek(column) for column in ("finish", "elapsed", "code"))
        return has_result and entrants.knows(row, *BOAT_SPELLINGS)

    table = read_table(files, path, attrs.evolve(_LAYOUT, is_row=is_row))
    if "start" not in table.columns and (stated := starts_in_title(table.title, start)):
        files.notice(
            warning(f"{path}: its title has a start at {stated[0]}; the race's is {start:%H:%M}.")
        )
    return table.rows


def refuse_results_among(forecast: Sequence[Row]) -> None:
    """A table of predicted times gives nothing else, so it may hold no jury's decision."""
    for row in forecast:
        for column in (*BOAT_SPELLINGS, "class", "date", "start", "finish", "elapsed"):
            row.text(column)
        for column in ("code", "penalty", "penalty_places", "redress"):
            if row.text(column):
                raise InputError(
                    f"{row.place}: {column} is not read among predicted times; move it to the "
                    "finish sheet"
                )
    refuse_unread(forecast)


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
    problems, timekeeper = Problems(), timekeeper.for_sheet(rows)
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
            others = [column for column in row.cells if column not in _COLUMNS.values()]
            remarks = [column for column in others if column not in row.heading.matters]
            heed_remarks(row, remarks, finishes[entry], timekeeper.files)
    problems.raise_any()
    question_times(times, timekeeper)
    refuse_unread(rows)
    return tuple(finishes.values())


def _codes(row: Row) -> set[str]:
    """Her code, which may stand in place of her time. Only RDG may have another beside it."""
    text = row.text("code")
    if not as_codes(text) and header_key(text).upper() not in _NO_CODE:
        raise InputError(f'unknown code "{text.upper()}"; use one of {", ".join(CODES)}')
    if text and not header_key(text):
        raise InputError(f'the code "{text}" is not understood; give a code such as DNF, or none')
    codes = {code for c in ("code", "finish", "elapsed") for code in as_codes(row.text(c))}
    others = codes - {"RDG"}
    if row.text("redress") and others and others <= {"DNC", "DNS", "DNF"}:
        codes.add("RDG")
    if len(others) > 1 or (len(codes) > 1 and not others < {*NON_FINISHING_CODES} - {"DNE"}):
        raise InputError(f"she has the codes {' and '.join(sorted(codes))}; keep one")
    return codes


def _time(row: Row, codes: Collection[str], timekeeper: Timekeeper) -> Timed | None:
    def has_time(column: str) -> bool:
        text = row.text(column)
        return bool(text) and not as_codes(text) and not _is_blank_time(text, codes)

    by_clock = timekeeper.elapsed(row) if has_time("finish") else None
    given = Timed(_duration(row, "elapsed")) if has_time("elapsed") else None
    is_vague = row.bare_header("elapsed") == header_key("χρόνος") and not by_clock
    if given and is_vague and could_be_time_of_day(given.seconds, timekeeper.start):
        raise InputError(
            f'"{row.text("elapsed")}" could be an elapsed time or a time of day; '
            'head the column "elapsed" or "finish"'
        )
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
            warning(f"{row.place}: {entry.label} has a time, but DNC says that she did not come.")
        )
    has_start = bool(row.text("start")) and not (codes and as_codes(row.text("start")))
    by_clock = bool(row.peek("finish")) and not as_codes(row.peek("finish"))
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
    finish = _with_redress(row, finish)
    if row.text("points") and finish.points is None:
        sheet = row.place.rpartition(", ")[0]
        timekeeper.files.notice(f"{sheet}: points are read only with RDG, in place of an average.")
    if _could_be_places(row):
        timekeeper.files.notice(
            warning(
                f"{row.place}: the penalty is taken as {finish.penalty}%; add the % sign, or "
                'head the column "penalty places".'
            )
        )
    return finish


def _could_be_places(row: Row) -> bool:
    says_percent = row.unit("penalty") or re.search(r"%|percent", row.header("penalty").lower())
    is_small = row.peek("penalty") in ("1", "2", "3", "4")
    return is_small and "penalty" in row.heading.texts and not says_percent


def _duration(row: Row, column: str) -> int:
    refuse_odd_bracket(row, column)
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
