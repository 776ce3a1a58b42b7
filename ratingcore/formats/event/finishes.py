"""Finish sheets: who finished when, with codes, penalties and redress."""

import re
from collections.abc import Collection, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple, get_args

from ratingcore.formats.event.instructions import races_named
from ratingcore.formats.event.remarks import (
    CODES,
    as_codes,
    codes_by_answer,
    has_a_code,
    heed_remarks,
)
from ratingcore.formats.event.times import duration, time_penalty, times_in
from ratingcore.formats.facts import facts_in
from ratingcore.io.files import Files
from ratingcore.io.tables.layout import Layout, by_key
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import misspelt, refuse_misspelt
from ratingcore.io.units import spelt
from ratingcore.model.draft import FinishLine, PredictionLine
from ratingcore.model.errors import InputError
from ratingcore.model.event import NON_FINISHING_CODES, Redress
from ratingcore.model.ledger import Ledger
from ratingcore.model.lookup import NAMING_COLUMNS
from ratingcore.model.problems import attempt
from ratingcore.model.reading import as_toml
from ratingcore.model.spellings import meaning_of
from ratingcore.model.vocabulary import OWN_NUMBER, Terms
from ratingcore.model.words import header_key, words_of

NUMBER_USED = "number used"
_NAMES = (*NAMING_COLUMNS, "helm")
_MINOR = (*_NAMES, "class", "type", "race", "weekday", "points", "place", "laps")
_COLUMNS = by_key(
    *(name for name in _MINOR if name != "place"),
    *("start", "finish", "date", "elapsed", "predicted", NUMBER_USED),
    *("code", "penalty", "penalty_places", "time_penalty", "redress"),
)
_MOST_LAPS, _LAST_PLACE = 1000, 100_000
_AVERAGE_OF = re.compile(r"average of (.+)", re.IGNORECASE)
_UNITS = {
    "penalty": spelt("%,percent"),
    "penalty_places": spelt("places,points,pts"),
    "points": spelt("points,pts,p"),
    "redress": spelt("points,pts,p"),
}


def _is_header(columns: Collection[str]) -> bool:
    timed = not {"finish", "elapsed", "code", "predicted", "place"}.isdisjoint(columns)
    return timed and not set(_NAMES).isdisjoint(columns)


def _is_a_time(cell: str) -> bool:
    return bool(re.search(r"\d:\d\d", cell))


def _resembles(header: str, cells: Sequence[str], _lacking: Collection[str]) -> str:
    """Unequal laps under a header such as "No. of laps" would give the wrong winner."""
    are_counts = all(cell.isdecimal() for cell in cells) and len(set(cells)) > 1
    return "laps" if are_counts and not {"lap", "laps"}.isdisjoint(words_of(header)) else ""


LAYOUT = Layout(
    job="finishes",
    columns=_COLUMNS,
    is_header=_is_header,
    needs="boat, and finish or elapsed",
    minor=_MINOR,
    results=by_key("place"),
    worded=("code", "finish", "elapsed", "place", "redress", "class", "type", "weekday"),
    is_weighty=has_a_code,
    spread_by="race",
    resembles=_resembles,
    fits={"elapsed": _is_a_time, "finish": _is_a_time},
)
# For the method "finish-order".
BY_PLACES = LAYOUT._replace(columns=_COLUMNS | by_key("place"), needs="boat, and place")


class SheetRules(NamedTuple):
    """What a sheet may use: the `facts` to repeat, the event's `races`, and its own `codes`."""

    facts: Terms
    races: Sequence[str]
    codes: Collection[str]


def refuse_results_among(forecast: Sequence[Row]) -> None:
    """A table of predicted times gives nothing else, so it may hold no jury's decision."""
    for row in forecast:
        for column in ("code", "penalty", "penalty_places", "time_penalty", "redress"):
            if row.peek(column):
                raise InputError(
                    f"{row.place}: {column} is not read among predicted times; move it to the "
                    "finish sheet"
                )
    refuse_misspelt(forecast)


def prediction_lines(rows: Sequence[Row]) -> list[PredictionLine | InputError]:
    return [attempt(row.place, partial(_prediction, row)) for row in rows if row.peek("predicted")]


def _prediction(row: Row) -> PredictionLine:
    if not (seconds := duration(row, "predicted")):
        raise InputError("the predicted time must be above zero")
    return PredictionLine(row.place, row.names(), seconds)


def finish_lines(
    rows: Sequence[Row], files: Files, rules: SheetRules
) -> list[FinishLine | InputError]:
    lines = [attempt(row.place, partial(_line, row, files, rules)) for row in rows]
    return [*lines, *map(InputError, misspelt(rows))]


def _codes(row: Row, ledger: Ledger, own: Collection[str]) -> set[str]:
    """Her code, which may stand in place of her time. Only RDG may have another beside it."""
    text = row.text("code")
    if text and not header_key(text):
        raise InputError(f'the code "{text}" is not understood; give a code such as DNF, or none')
    cells = list(map(row.text, ("code", "finish", "elapsed", "place")))
    for word in (text, *(() if as_codes(text, own) else filter(str.isalpha, cells[1:]))):
        if word and not as_codes(word, own) and meaning_of(word) != "finished":
            offer = as_toml({"words": {word: "RET"}})
            raise InputError(
                f'unknown code "{word.upper()}"; use one of {", ".join((*CODES, *own))}, or give '
                f"its points under codes, or say what it is, as in {offer}"
            )
    codes = {code for cell in cells for code in as_codes(cell, own)}
    codes |= codes_by_answer(row, ledger, own)
    others = codes - {"RDG"}
    if row.text("redress") and others and others <= {"DNC", "DNS", "DNF"}:
        codes.add("RDG")
    if len(others) > 1 or (len(codes) > 1 and not others < {*NON_FINISHING_CODES} - {"DNE"}):
        raise InputError(f"she has the codes {' and '.join(sorted(codes))}; keep one")
    return codes


def _line(row: Row, files: Files, rules: SheetRules) -> FinishLine:
    codes = _codes(row, files.ledger, rules.codes)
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
        average_of = _races_to_average(row, rules.races)
    if row.text("points") and points is None:
        sheet = row.heading.origin.path
        files.notice(f"{sheet}: points are read only with RDG, in place of an average.")
    if _could_be_places(row):
        header = row.header("penalty")
        files.ledger.ask(
            f'{row.heading.origin.path}, column "{header}"',
            f"A penalty of {penalty} is taken as {penalty}%. Or is it a number of places?",
            row.offer_of_column(header, "penalty (%)"),
            row.offer_of_column(header, "penalty places"),
        )
    repeated = {name: term for name, term in rules.facts.items() if name not in _COLUMNS.values()}
    stated = facts_in(files.ledger, row, repeated)
    if OWN_NUMBER in rules.facts and row.text("type"):
        stated["type"] = row.text("type")
    used = row.number(NUMBER_USED)
    if used is not None and OWN_NUMBER in rules.facts:
        rules.facts[OWN_NUMBER].checked(NUMBER_USED, used)
    line = FinishLine(
        names=row.names(),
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
        stated=stated,
        laps=_count(row, "laps", _MOST_LAPS, is_needed=not codes),
        place=_count(row, "place", _LAST_PLACE, is_needed=not codes),
        number_used=used,
        column_of_number=row.heading.origin.confined(row.header(OWN_NUMBER)),
    )
    heed_remarks(row, line, files.ledger, rules.codes)
    return line


def _count(row: Row, column: str, most: int, *, is_needed: bool) -> int | None:
    """Her laps or her place, as in 3, 3. or 3rd. With a code, the cell may have anything."""
    text = row.text(column)
    found = re.fullmatch(r"(\d{1,6})(?:[.,]0*|st|nd|rd|th|=| laps?)?", text, re.IGNORECASE)
    if found and 0 < int(found[1]) <= most:
        return int(found[1])
    if text and is_needed:
        raise InputError(f'{column}: "{text}" must be a whole number from 1 to {most}')
    return None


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
