"""An office's table of boat types, such as the FinRating table."""

import re
from collections.abc import Sequence
from pathlib import Path

from ratingcore.io.files import Files
from ratingcore.io.tables.grid import Sheet
from ratingcore.io.tables.layout import Layout
from ratingcore.io.tables.ledger import is_note, refuse_unread
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.sheets import read_sheets
from ratingcore.io.tables.table import Table, find_table, note_unused
from ratingcore.io.tables.title_units import doubts_of_title
from ratingcore.model.boat import BoatType
from ratingcore.model.certificate import TABLE_BOAT, Certificate
from ratingcore.model.errors import InputError
from ratingcore.model.lookup import Directory, match_key
from ratingcore.model.problems import Problems
from ratingcore.model.symbols import HULL, OLD_NAMES, RIG, SAIL, TOD, TOT, Quantity
from ratingcore.model.words import column_names, header_key, keys_of, words_of

_LIMITS: dict[str, Quantity] = {
    **{symbol: HULL[symbol] for symbol in ("LOA", "LWL", "MB", "D", "DSPM", "CW")},
    **{symbol: RIG[symbol] for symbol in ("P", "E", "IG", "ISP", "J", "SPL", "TPS")},
    **{s: SAIL[s] for s in ("MQW", "MHW", "MTW", "MUW", "MHB", "HLU", "HLP", "HHW", "HTW")},
    **{prefix + s: SAIL[s] for prefix in ("", "A") for s in ("SL", "SHW", "SFL")},
}
_WORDS = ("propeller", "mast_material", "boom_material")
_COLUMNS = column_names(
    **{symbol: OLD_NAMES.get(symbol, "") for symbol in _LIMITS}
    | {"SL": "", "SHW": "SMG", "SFL": "SF", "ASHW": "AMG", "ASFL": "ASF", "IG": "I,IM"}
    | {"CW": "crew,crew weight,crew wt,max crew,max crew weight,miehistöpaino,miehistön paino"}
    | dict.fromkeys((*_WORDS, "permits", "format"), "")
    | {"propeller": "prop,propellor,potkuri"},
    type="boat type,venetyyppi,tyyppi",
    season="year,vuosi",
    class_boat="luokkavene",
    note="notes,remarks,huomautus",
)
# A header such as "MHW max" is a limit that the reader would otherwise take for a handicap.
_SYMBOLS = {key for key, name in _COLUMNS.items() if name in _LIMITS and len(key) > 2}
_LIMIT_WORDS = _SYMBOLS | keys_of("propeller material permit miehistö miehistön")
_BOUNDS = keys_of("max maximum min minimum limit")
_DESCRIBING = keys_of("hull deck keel make maker model cabins berths")
_LAYOUT = Layout(
    columns=_COLUMNS,
    is_header=lambda columns: "type" in columns and not {"P", "season"}.isdisjoint(columns),
    needs="the columns of ORC's CSV feed, or those of a table of types: type, LOA, P, E and so on",
    quiet=True,
)


def read_types(files: Files, path: Path) -> list[BoatType]:
    return types_from_sheets(files, path, read_sheets(files, path))


def find_type(types: Sequence[BoatType], name: str) -> BoatType:
    def label(row: BoatType) -> str:
        return row.certificate.name

    return Directory(types, lambda row: [("name", label(row))], label, "table's types").find(name)


def types_from_sheets(files: Files, path: Path, sheets: Sequence[Sheet]) -> list[BoatType]:
    table = find_table(files, path, sheets, _LAYOUT)
    for column in table.others:
        if not is_note(column) and _could_be_limit(column, table):
            raise InputError(
                f'{path}: the column "{column}" is not understood, and could be a limit; '
                "head it with the symbol alone"
            )
    if doubt := next(doubts_of_title(table, table.rows, _LIMITS, imperial=False), None):
        raise InputError(doubt)
    # Any other column that holds numbers is a handicap, named by its ORC field or option id.
    numbers = [c for c in table.others if any(re.match(r"[\d.,]+$", r.peek(c)) for r in table.rows)]
    if len(set(map(header_key, numbers))) < len(numbers):
        raise InputError(f"{path}: two columns of numbers have one name; keep one")
    note_unused(files, path, [column for column in table.others if column not in numbers])
    problems = Problems()
    types: dict[str, BoatType] = {}
    for row in table.rows:
        with problems.at(row.place):
            if not (key := match_key(row.text("type"))) or key in types:
                raise InputError(f'the type "{row.text("type")}" is empty or listed twice')
            types[key] = _boat_type(row, numbers, str(path))
    problems.raise_any()
    refuse_unread(table.rows)
    files.names.update(each.certificate.name for each in types.values())
    return list(types.values())


def _could_be_limit(header: str, table: Table) -> bool:
    """Whether a header names a limit, or is a lacking symbol with its letters swapped."""
    lacking = (key for key in _SYMBOLS if _COLUMNS[key] not in table.columns)
    is_swapped = any(sorted(key) == sorted(header_key(header)) for key in lacking)
    words = set(words_of(header))
    is_limit = words & (_LIMIT_WORDS | _BOUNDS) and words.isdisjoint(_DESCRIBING)
    return is_swapped or bool(is_limit)


def _boat_type(row: Row, numbers: Sequence[str], source: str) -> BoatType:
    if row.number("format") not in (None, 1):
        raise InputError("this ratingcore reads format 1 of the table; upgrade ratingcore")
    problems = Problems()
    limits, printed = {}, {}
    for symbol, quantity in _LIMITS.items():
        with problems.placed():
            # Offices write 0 as well as nothing for a sail or spar that a type lacks.
            if row.text(symbol).strip("0.,") and (value := row.measure(symbol, quantity)):
                limits[symbol] = value
    for column in numbers:
        with problems.placed():
            if value := row.measure(column, Quantity("", TOT.low, TOD.high)):
                printed[header_key(column)] = float(value)
    permits = {
        word.strip().replace(" ", "-") for word in re.split("[,;+]", row.text("permits").casefold())
    }
    problems.raise_any()
    season = row.measure("season", HULL["age_year"])
    return BoatType(
        certificate=Certificate(
            name=row.text("type"),
            boat_type=row.text("type"),
            kind=TABLE_BOAT,
            season=int(season) if season else None,
            printed=printed,
            source=source,
        ),
        is_class=bool(row.flag("class_boat")),
        limits=limits,
        words={word: row.text(word).casefold() for word in _WORDS if row.text(word)},
        note=row.text("note"),
        permits=frozenset(permits - {""}),
    )
