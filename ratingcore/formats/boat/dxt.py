"""ORC Manager's measurement files (.dxt). Their personal data is not read."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from pathlib import Path
from xml.etree.ElementTree import Element

from ratingcore.formats.boat.sail_rows import sail_keys, sails_from_rows
from ratingcore.io.files import Files
from ratingcore.io.tables.row import Row
from ratingcore.io.xml import read_xml
from ratingcore.model.boat import Boat
from ratingcore.model.errors import InputError
from ratingcore.model.problems import Problems
from ratingcore.model.symbols import HULL, RIG, SAIL
from ratingcore.model.words import header_key

_KINDS = {
    "main": "mainsail", "jib": "headsail", "sym_spin": "symmetric", "asym_spin": "asymmetric",
    "quad": "quadrilateral", "mizzen": "mizzen", "mizss": "mizzen-staysail",
}  # fmt: skip
_FLAGS = {"RotMast": "rotating_mast", "Furl": "furler", "ArtSprit": "movable_bowsprit"}
_YEARS = {"AgeDt": "age_year", "SeriesDt": "series_year"}


def _fields(parent: Element) -> dict[str, str]:
    """Fields that have a value. A negative number is a code and not a length, except for SFJ."""
    pairs = ((f.get("fieldname", ""), f.get("value", "").strip()) for f in parent.iterfind("FIELD"))
    return {k: v for k, v in pairs if v and ((k == "SFJ" and v[:2] == "-0") or v[0] != "-")}


def _is_zero(text: str) -> bool:
    return not text.strip("0.,")


def read_dxt(files: Files, path: Path, rig: Mapping[str, Decimal]) -> tuple[Boat, str]:
    """The boat with her rig and active sails, and the yacht's name if the file has one.

    Figures in `rig` take the place of the file's own.
    """
    document = read_xml(files, path)
    root = document.find("INPUT")
    if root is None:
        raise InputError(f"{path}: not an ORC Manager file, which has an INPUT element")
    fields = _fields(root)
    imperial = fields.get("Metric", "1").casefold() in ("0", "false")
    if imperial:
        files.notice(f"{path} is not marked metric, so it is read in feet and pounds.")
    fields |= {name: fields[key][:4] for key, name in _YEARS.items() if key in fields}
    fields["CW"] = fields.get("CREW", "")
    row = Row(str(path), {k: v for k, v in fields.items() if k == "SFJ" or not _is_zero(v)})
    problems = Problems(path)
    sizes = {}
    for symbol, quantity in (RIG | {s: HULL[s] for s in ("LOA", "CW", *_YEARS.values())}).items():
        with problems.at(""):
            if (value := row.measure(symbol, quantity, imperial=imperial)) is not None:
                sizes[symbol] = value
    problems.raise_any()
    sizes |= rig
    rows = [
        _sail_row(f"{path}, {sail.get('SailCode')} record {number}", sail, record)
        for sail in root.iterfind("SAILS/SAIL")
        for number, record in enumerate(sail.iterfind("RECORD"), 1)
    ]
    boat = Boat(
        name=fields.get("YachtName") or fields.get("Class") or path.stem,
        source=str(path),
        date=_saved(document),
        measurements=sizes,
        features={name: not _is_zero(fields[key]) for key, name in _FLAGS.items() if key in fields},
        sails=sails_from_rows(files, rows, sizes, {}, imperial=imperial),
    )
    return boat, fields.get("YachtName", "")


def _saved(document: Element) -> date | None:
    try:
        return date.fromisoformat(document.findtext("DATA/dxtDate", "").strip()[:10])
    except ValueError:
        return None


def _sail_row(place: str, sail: Element, record: Element) -> Row:
    fields, columns = _fields(record), sail_keys()
    cells = {
        column: value
        for key, value in fields.items()
        if (column := columns.get(header_key(key))) and not (column in SAIL and _is_zero(value))
    }
    code = sail.get("SailCode", "")
    flying = code == "jib" and not _is_zero(fields.get("Flying", ""))
    return Row(place, cells | {"kind": "flying-headsail" if flying else _KINDS.get(code, code)})
