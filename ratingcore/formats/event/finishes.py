"""Finish sheets: who finished when, with codes, penalties and redress."""

import re
from collections.abc import Collection, Sequence
from datetime import datetime
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import get_args

from ratingcore.formats.event.instructions import races_named
from ratingcore.formats.event.names import BOAT_SPELLINGS, KnownNames, names_in
from ratingcore.formats.event.remarks import CODES, as_codes, heed_remarks
from ratingcore.formats.event.times import duration, starts_in_title, time_penalty, times_in
from ratingcore.formats.facts import facts_in
from ratingcore.io.files import Files
from ratingcore.io.tables.layout import Layout
from ratingcore.io.tables.ledger import refuse_unread, tells_boats_apart, with_unread
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import read_table
from ratingcore.io.units import spelt
from ratingcore.model.draft import FinishLine, PredictionLine
from ratingcore.model.errors import InputError
from ratingcore.model.event import NON_FINISHING_CODES, Redress
from ratingcore.model.notices import warning
from ratingcore.model.problems import attempt
from ratingcore.model.vocabulary import Terms, spellings_of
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
    time_penalty="penalty time,aikarangaistus,χρονική ποινή",
    points="βαθμοί",
    redress="hyvitys,αποκατάσταση",
    predicted="predicted time,predicted elapsed time,PET",
)
_AVERAGE_OF = re.compile(r"average of (.+)", re.IGNORECASE)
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


LAYOUT = Layout(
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
        "echo portsmouth "
        "tyyppi venetyyppi built state protest racedate no nro nr αα aa seq overall result "
        "honours ero διαφορά nhc pob miehistö tally mmsi declaration τύπος μοντέλο malli"
    ),
)


def read_sheet(
    files: Files, path: Path, known: KnownNames, facts: Terms, start: datetime | None = None
) -> Sequence[Row]:
    """A sheet may repeat the boats' `facts`."""

    def is_row(row: Row) -> bool:
        has_result = any(row.peek(column) for column in ("finish", "elapsed", "code"))
        return has_result and known.are_in(row)

    columns = {**spellings_of(facts), **_COLUMNS}
    table = read_table(files, path, LAYOUT._replace(columns=columns, is_row=is_row))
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
        for column in ("code", "penalty", "penalty_places", "time_penalty", "redress"):
            if row.text(column):
                raise InputError(
                    f"{row.place}: {column} is not read among predicted times; move it to the "
                    "finish sheet"
                )
    refuse_unread(forecast)


def prediction_lines(rows: Sequence[Row]) -> list[PredictionLine | InputError]:
    return [attempt(row.place, partial(_prediction, row)) for row in rows if row.text("predicted")]


def _prediction(row: Row) -> PredictionLine:
    if not (seconds := duration(row, "predicted")):
        raise InputError("the predicted time must be above zero")
    return PredictionLine(row.place, names_in(row), seconds)


def finish_lines(
    rows: Sequence[Row], files: Files, facts: Terms, races: Sequence[str]
) -> list[FinishLine | InputError]:
    """`races` are the names of the event's races."""
    lines = [attempt(row.place, partial(_line, row, files, facts, races)) for row in rows]
    return with_unread(lines, rows)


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


def _line(row: Row, files: Files, facts: Terms, races: Sequence[str]) -> FinishLine:
    codes = _codes(row)
    code, redress_for = next(iter(codes), None), None
    if "RDG" in codes:
        code, redress_for = "RDG", next(iter(codes - {"RDG"}), None)
    times = times_in(row, codes)
    penalty, penalty_places = _amount(row, "penalty"), _amount(row, "penalty_places")
    seconds, percent = time_penalty(row)
    in_time = seconds or percent or 0
    if code in ("SCP", "DPI") and not (penalty or penalty_places or in_time > 0):
        raise InputError(f"{code} needs its penalty, as a percentage or as penalty_places")
    redress, points = None, None
    average_of: tuple[str, ...] = ()
    if not (in_time < 0 and code == "RDG" and not row.text("redress") and not row.text("points")):
        redress, points = _redress(row, code)
        average_of = _races_to_average(row, races)
    if row.text("points") and points is None:
        sheet = row.place.rpartition(", ")[0]
        files.notice(f"{sheet}: points are read only with RDG, in place of an average.")
    if _could_be_places(row):
        files.notice(
            warning(
                f"{row.place}: the penalty is taken as {penalty}%; add the % sign, or "
                'head the column "penalty places".'
            )
        )
    line = FinishLine(
        names=names_in(row),
        times=times,
        class_name=row.text("class"),
        code=code,
        redress_for=redress_for,
        penalty=penalty,
        penalty_places=penalty_places,
        points=points,
        redress=redress,
        average_of=average_of,
        time_penalty=seconds,
        time_penalty_percent=percent,
        stated=facts_in(
            row, {name: term for name, term in facts.items() if name not in _COLUMNS.values()}
        ),
    )
    others = [column for column in row.cells if column not in _COLUMNS.values()]
    heed_remarks(
        row, [column for column in others if column not in row.heading.matters], line, files
    )
    return line


def _could_be_places(row: Row) -> bool:
    says_percent = row.unit("penalty") or re.search(r"%|percent", row.header("penalty").lower())
    is_small = row.peek("penalty") in ("1", "2", "3", "4")
    return is_small and "penalty" in row.heading.texts and not says_percent


def _amount(row: Row, column: str) -> Decimal | None:
    value = row.number(column, _UNITS[column])
    if value is not None and not 0 <= value <= (100 if column == "penalty" else 10_000):
        raise InputError(f"{column} = {value} is out of range")
    if column == "penalty" and value and value < 1 and "%" not in row.text(column):
        raise InputError(f"the penalty {value} could be {value}% or {100 * value}%; add the % sign")
    return value


def _races_to_average(row: Row, races: Sequence[str]) -> tuple[str, ...]:
    if found := _AVERAGE_OF.fullmatch(row.text("redress")):
        return races_named(re.split(r" *(?:[,;+]| and ) *", found[1]), races)
    return ()


def _redress(row: Row, code: str | None) -> tuple[Redress | None, Decimal | None]:
    """The kind of average that she gets, or else her points."""
    text = _AVERAGE_OF.sub("average", row.text("redress")).casefold().replace(" ", "-")
    kind: Redress | None = next((each for each in get_args(Redress) if each == text), None)
    if code != "RDG":
        if text:
            raise InputError("redress needs the code RDG")
        return None, None
    if text and not kind and not text[0].isdecimal():
        raise InputError(f'unknown redress "{text}"; use average, average-before or points')
    if kind:
        return kind, None
    points = {_amount(row, column) for column in ("redress", "points")} - {None}
    if not points:
        raise InputError("RDG needs redress: average, average-before or a number of points")
    if len(points) > 1:
        raise InputError("redress and points differ; keep one")
    return None, points.pop()
