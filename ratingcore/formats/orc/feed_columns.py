"""The columns that ORC's CSV feed and its fixed-width .rms files have in common."""

import math
from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime
from functools import lru_cache

from ratingcore.formats.orc import damage
from ratingcore.formats.orc.feed_units import in_metric_units
from ratingcore.io.files import Files
from ratingcore.io.tables.layout import Layout
from ratingcore.io.tables.row import Row
from ratingcore.io.times import parse_moment
from ratingcore.model import allowances as rows
from ratingcore.model.allowances import Allowances
from ratingcore.model.certificate import FAMILIES, Certificate
from ratingcore.model.dates import rating_year
from ratingcore.model.errors import InputError, located
from ratingcore.model.words import column_names

# A column is its row's prefix and then the wind speed: R524 is 52 degrees at 4 kt.
_PREFIXES = {
    "UP": rows.BEAT,
    **{f"R{row}": row for row in rows.MONOHULL_ROWS[1:-1]},
    "D": rows.RUN,
    **rows.CURVE_ROWS,
    "UA": rows.BEAT_ANGLE,
    "DA": rows.GYBE_ANGLE,
}
# Double-handed and non-spinnaker numbers, from before those had certificates of their own.
_OLD_NUMBERS = (
    "DH_TOD", "DH_TOT", "NS_TOD", "NS_TOT", "GNSTOD", "GNSTOT", "GDHTOD", "GDHTOT",
)  # fmt: skip
_PRINTED = {
    "APHTOD": "APHD", "APHTOT": "APHT", "ILCGA": "ILCWA", "TMF": "TMF_Inshore",
    "OSN": "OSN", "TMF-OF": "TMF_Offshore", "GPH": "GPH",
    "PREUPD": "Pred_Up_TOD", "PREUPT": "Pred_Up_TOT",
    "PREDND": "Pred_Down_TOD", "PREDNT": "Pred_Down_TOT",
    **{name: name for name in _OLD_NUMBERS},
    **{
        f"{course[0]}{short}{band[:3].upper()}": f"{long}_{course}_{band}"
        for course in ("Offshore", "Inshore")
        for short, long in (("TD", "TND"), ("TN", "TN"))
        for band in ("Low", "Medium", "High")
    },
}  # fmt: skip
_PARTICULARS = {
    "LOA": "LOA", "IMSL": "IMSL", "BMAX": "MB", "DRAFT": "Draft", "CDL": "CDL", "CREW": "CrewWT",
    "DSPL": "Dspl_Measurement", "DSPS": "Dspl_Sailing", "WSS": "WSS", "YEAR": "Age_Year",
    "INDEX": "Stability_Index", "DA": "Dynamic_Allowance",
    "MAIN": "Area_Main", "GENOA": "Area_Jib", "SYM": "Area_Sym", "ASYM": "Area_Asym",
}  # fmt: skip
_TEXTS = ("NAT", "FILE_ID", "SAILNUMB", "NAME", "TYPE", "C_Type", "Family", "D", "ReferenceNo")

COLUMNS = column_names(
    **dict.fromkeys([*_TEXTS, *_PRINTED, *_PARTICULARS, "VPPYEAR"], ""),
    **{f"{prefix}{speed:g}": "" for prefix in _PREFIXES for speed in rows.MONOHULL_WINDS},
    issued="DD_MM_yyYY HH:MM:SS",
)


LAYOUT = Layout(
    job="feed",
    columns=COLUMNS,
    is_header={"UP12", "D12"}.issubset,
    needs="ORC's columns",
    is_of_a_program=True,
)


def certificates_from_rows(
    files: Files, table: Iterable[Row], source: str, needs: str
) -> Iterator[Certificate | InputError]:
    """Each row's certificate or error. A row that does not reach the column `needs` is cut."""
    for row in table:
        faults: list[str] = []
        try:
            if needs in COLUMNS.values() and needs not in row.cells:
                raise InputError("the row is cut short; download the feed again")
            yield certificate_from_row(files, row, source, faults)
        except InputError as error:
            yield located(_place(row), error)
        else:
            if faults:
                files.notice(damage.notice(_place(row), faults))


def _place(row: Row) -> str:
    names = " ".join(filter(None, map(row.peek, ("SAILNUMB", "NAME", "ReferenceNo"))))
    return f"{row.place} ({names or 'unnamed'})"


def certificate_from_row(files: Files, row: Row, source: str, faults: list[str]) -> Certificate:
    """Whatever is damaged and left out is added to `faults`."""
    issued = _issued(row.text("issued"))
    year = _number(row, "VPPYEAR")
    # The CSV feed has these two headers swapped, so the values decide which is which.
    kinds = [row.text("C_Type"), row.text("Family")]
    family = next((kind for kind in kinds if kind.casefold() in FAMILIES), "ORC")
    printed = _figures(row, _PRINTED, faults)
    particulars = _figures(row, _PARTICULARS, faults)
    if "Area_Main" in particulars:
        for column in ("GENOA", "SYM", "ASYM"):
            if row.text(column) and not row.text(column).strip("0.,"):
                particulars[_PARTICULARS[column]] = 0.0
    allowances = _allowances(row, faults)
    damage.refuse_if_nothing_is_left(printed, faults)
    if metric := in_metric_units(particulars, allowances):
        files.notice(f"{source} has certificates in feet and pounds, which are converted.")
    return Certificate(
        ref=row.text("ReferenceNo"),
        sail_number=row.identifier("SAILNUMB"),
        name=row.text("NAME"),
        boat_type=row.text("TYPE"),
        authority=row.text("NAT"),
        boat_id=row.text("FILE_ID"),
        kind=next((kind for kind in kinds if kind.casefold() not in FAMILIES), ""),
        family=family,
        division=row.text("D"),
        issued=issued,
        season=rating_year(year, issued),
        season_from_issue=not year,
        allowances=allowances,
        printed=printed,
        particulars=metric or particulars,
        area_places=1,
        source=source,
    )


def _figures(row: Row, fields: Mapping[str, str], faults: list[str]) -> dict[str, float]:
    figures = {}
    for column, field in fields.items():
        try:
            if value := _number(row, column):
                figures[field] = value
        except InputError as error:
            faults += error.problems
    return figures


def _number(row: Row, column: str) -> float:
    """The cell's number, and 0 for a missing one as in ORC's own files."""
    cell = row.text(column)
    if row.heading.mark == "." and len(cell) < 10 and cell.replace(".", "", 1).isdecimal():
        return float(cell)
    value = float(row.number(column) or 0)
    if value < 0 and column != "DA":
        raise InputError(f"{column} is {value:g}; it must be above 0")
    return value


@lru_cache(maxsize=8)
def _columns(speeds: tuple[float, ...]) -> dict[str, list[str]]:
    return {name: [f"{prefix}{s:g}" for s in speeds] for prefix, name in _PREFIXES.items()}


def _allowances(row: Row, faults: list[str]) -> Allowances:
    # A certificate of a year with fewer wind speeds has a whole column of zeros.
    speeds = tuple(
        speed
        for speed in rows.MONOHULL_WINDS
        if 6 <= speed <= 20 or any(_allowance(row, f"{prefix}{speed:g}") for prefix in _PREFIXES)
    )
    table = {name: _numbers(row, columns) for name, columns in _columns(speeds).items()}
    return damage.table_despite_damage(speeds, table, faults)


def _numbers(row: Row, columns: list[str]) -> list[float]:
    if row.heading.mark == ".":
        try:
            return [float(row.cells[column]) for column in columns]
        except (KeyError, ValueError):
            pass
    return [_allowance(row, column) for column in columns]


def _allowance(row: Row, column: str) -> float:
    """A cell that is no number is NaN, which the table then names as its fault."""
    try:
        return _number(row, column)
    except InputError:
        return math.nan


def _issued(text: str) -> datetime | None:
    try:
        if not text:
            return None
        return parse_moment(text).replace(tzinfo=None)
    except InputError as error:
        raise located("the issue date", error) from None
