"""An office's table of boat types, such as the FinRating table."""

import re
from collections.abc import Sequence
from pathlib import Path

from ratingcore.formats.files import Files
from ratingcore.formats.problems import Problems
from ratingcore.formats.row import Row
from ratingcore.formats.sheets import Sheet, read_sheets
from ratingcore.formats.table import find_table, note_unused
from ratingcore.model.boat import BoatType
from ratingcore.model.certificate import TABLE_BOAT, Certificate
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.lookup import Directory, column_names, header_key, match_key
from ratingcore.model.symbols import HULL, OLD_NAMES, RIG, SAIL, Quantity

_LIMITS: dict[str, Quantity] = {
    **{symbol: HULL[symbol] for symbol in ("LOA", "LWL", "MB", "D", "DSPM", "CW")},
    **{symbol: RIG[symbol] for symbol in ("P", "E", "IG", "ISP", "J", "SPL", "TPS")},
    **{s: SAIL[s] for s in ("MQW", "MHW", "MTW", "MUW", "MHB", "HLU", "HLP", "HHW", "HTW")},
    **{prefix + s: SAIL[s] for prefix in ("", "A") for s in ("SL", "SHW", "SFL")},
}
_WORDS = ("propeller", "mast_material", "boom_material")
PERMITS = (
    "flying-headsail", "spinnaker-staysail", "mizzen", "mizzen-staysail", "genoa-battens",
    "water-ballast", "canting-keel",
)  # fmt: skip
_COLUMNS = column_names(
    **{symbol: OLD_NAMES.get(symbol, "") for symbol in _LIMITS}
    | {"SL": "", "SHW": "SMG", "SFL": "SF", "ASHW": "AMG", "ASFL": "ASF", "IG": "I,IM"}
    | {"CW": "crew,crew weight,miehistopaino"}
    | dict.fromkeys((*_WORDS, "permits", "format"), ""),
    type="boat type,venetyyppi,tyyppi",
    season="year,vuosi",
    class_boat="luokkavene",
    note="notes,remarks,huomautus",
)
_NEEDS = "the columns of ORC's CSV feed, or those of a table of types: type, LOA, P, E and so on"


def read_types(files: Files, path: Path) -> list[BoatType]:
    return types_from_sheets(files, path, read_sheets(files, path))


def find_type(types: Sequence[BoatType], name: str) -> BoatType:
    def label(row: BoatType) -> str:
        return row.certificate.name

    return Directory(types, lambda row: {"name": label(row)}, label, "table's types").find(name)


def types_from_sheets(files: Files, path: Path, sheets: Sequence[Sheet]) -> list[BoatType]:
    table = find_table(
        path, sheets, _COLUMNS, lambda c: "type" in c and bool({"P", "season"} & set(c)), _NEEDS
    )
    # Any other column that holds numbers is a handicap, named by its ORC field or option id.
    numbers = [c for c in table.others if any(re.match(r"[\d.,]+$", r.text(c)) for r in table.rows)]
    note_unused(
        files, path, [c for c in table.others if c not in numbers and _has_text(table.rows, c)]
    )
    problems = Problems()
    types: dict[str, BoatType] = {}
    for row in table.rows:
        with problems.at(row.place):
            if not (key := match_key(row.text("type"))) or key in types:
                raise InputError(f'the type "{row.text("type")}" is empty or listed twice')
            types[key] = _boat_type(row, numbers, str(path))
    problems.raise_any()
    return list(types.values())


def _has_text(rows: Sequence[Row], column: str) -> bool:
    return any(row.text(column) for row in rows)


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
            if value := row.measure(column, Quantity("", 0.05, 30_000)):
                printed[header_key(column)] = float(value)
    permits = {
        word.strip().replace(" ", "-") for word in re.split("[,;+]", row.text("permits").casefold())
    }
    for word in permits.difference(PERMITS, [""]):
        problems.add("permits", f'unknown word "{word}"{suggest(word, PERMITS)}')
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
        permits=frozenset(permits - {""}),
    )
