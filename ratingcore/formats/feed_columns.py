"""The columns that ORC's CSV feed and its fixed-width .rms files have in common."""

from collections.abc import Collection, Iterable, Iterator
from datetime import datetime
from functools import lru_cache

from ratingcore.formats.row import Row
from ratingcore.formats.times import parse_moment
from ratingcore.model import allowances as rows
from ratingcore.model.allowances import Allowances
from ratingcore.model.certificate import Certificate
from ratingcore.model.errors import InputError, located
from ratingcore.model.lookup import column_names

# A column is its row's prefix and then the wind speed: R524 is 52 degrees at 4 kt.
_PREFIXES = {
    "UP": rows.BEAT,
    **{f"R{row}": row for row in rows.MONOHULL_ROWS[1:-1]},
    "D": rows.RUN,
    **rows.CURVE_ROWS,
    "UA": rows.BEAT_ANGLE,
    "DA": rows.GYBE_ANGLE,
}
_PRINTED = {
    "APHTOD": "APHD", "APHTOT": "APHT", "ILCGA": "ILCWA", "TMF": "TMF_Inshore",
    "OSN": "OSN", "TMF-OF": "TMF_Offshore", "GPH": "GPH",
    "PREUPD": "Pred_Up_TOD", "PREUPT": "Pred_Up_TOT",
    "PREDND": "Pred_Down_TOD", "PREDNT": "Pred_Down_TOT",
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
_FAMILIES = {"orc": "ORC", "dh": "DH", "ns": "NS", "mu": "Mu", "sy": "SY", "li": "LI"}

COLUMNS = column_names(
    **dict.fromkeys([*_TEXTS, *_PRINTED, *_PARTICULARS, "VPPYEAR"], ""),
    **{f"{prefix}{speed:g}": "" for prefix in _PREFIXES for speed in rows.MONOHULL_WINDS},
    issued="DD_MM_yyYY HH:MM:SS",
)


def is_feed_header(columns: Collection[str]) -> bool:
    return "UP12" in columns and "D12" in columns


def certificates_from_rows(
    table: Iterable[Row], source: str, needs: str
) -> Iterator[Certificate | InputError]:
    """Each row's certificate or error. A row that does not reach the column `needs` is cut."""
    for row in table:
        try:
            if needs in COLUMNS.values() and needs not in row.cells:
                raise InputError("the row is cut short; download the feed again")
            yield certificate_from_row(row, source)
        except InputError as error:
            names = " ".join(filter(None, map(row.text, ("SAILNUMB", "NAME", "ReferenceNo"))))
            yield located(f"{row.place} ({names or 'unnamed'})", error)


def certificate_from_row(row: Row, source: str) -> Certificate:
    issued = _issued(row.text("issued"))
    year = _number(row, "VPPYEAR")
    # The CSV feed has these two headers swapped, so the values decide which is which.
    kinds = [row.text("C_Type"), row.text("Family")]
    family = next((_FAMILIES[k.casefold()] for k in kinds if k.casefold() in _FAMILIES), "ORC")
    particulars = {
        name: value for column, name in _PARTICULARS.items() if (value := _number(row, column))
    }
    if "Area_Main" in particulars:
        for column in ("GENOA", "SYM", "ASYM"):
            if row.text(column):
                particulars.setdefault(_PARTICULARS[column], 0.0)
    return Certificate(
        ref=row.text("ReferenceNo"),
        sail_number=row.text("SAILNUMB"),
        name=row.text("NAME"),
        boat_type=row.text("TYPE"),
        authority=row.text("NAT"),
        boat_id=row.text("FILE_ID"),
        kind=next((kind for kind in kinds if kind.casefold() not in _FAMILIES), ""),
        family=family,
        division=row.text("D"),
        issued=issued,
        season=int(year) if year else issued.year if issued else None,
        allowances=_allowances(row),
        printed={f: value for column, f in _PRINTED.items() if (value := _number(row, column))},
        particulars=particulars,
        area_places=1,
        source=source,
    )


def _number(row: Row, column: str) -> float:
    """The cell's number, and 0 for a missing one as in ORC's own files."""
    cell = row.text(column)
    if row.mark == "." and len(cell) < 10 and cell.replace(".", "", 1).isdecimal():
        return float(cell)
    value = float(row.number(column) or 0)
    if value < 0 and column in _PRINTED:
        raise InputError(f"{column} is {value:g}; a handicap must be above 0")
    return value


@lru_cache(maxsize=8)
def _columns(speeds: tuple[float, ...]) -> dict[str, list[str]]:
    return {name: [f"{prefix}{s:g}" for s in speeds] for prefix, name in _PREFIXES.items()}


def _allowances(row: Row) -> Allowances:
    # A certificate of a year with fewer wind speeds has a whole column of zeros.
    speeds = tuple(
        speed
        for speed in rows.MONOHULL_WINDS
        if 6 <= speed <= 20 or any(_number(row, f"{prefix}{speed:g}") for prefix in _PREFIXES)
    )
    table = {name: _numbers(row, columns) for name, columns in _columns(speeds).items()}
    return Allowances.from_rows(speeds, table)


def _numbers(row: Row, columns: list[str]) -> list[float]:
    if row.mark == ".":
        try:
            return [float(row.cells[column]) for column in columns]
        except (KeyError, ValueError):
            pass
    return [_number(row, column) for column in columns]


def _issued(text: str) -> datetime | None:
    try:
        return parse_moment(text).replace(tzinfo=None) if text else None
    except InputError as error:
        raise located("the issue date", error) from None
