"""Sails, from a table or from a boat file. Impossible shapes are refused by name."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from itertools import pairwise
from pathlib import Path
from typing import cast, get_args

from ratingcore.formats.files import Files
from ratingcore.formats.problems import Problems
from ratingcore.formats.row import Row
from ratingcore.formats.table import note_unused, read_table
from ratingcore.model.boat import Sail, SailKind
from ratingcore.model.errors import InputError, located
from ratingcore.model.lookup import column_names, header_key
from ratingcore.model.rounding import plain
from ratingcore.model.symbols import SAIL, spellings

SAIL_COLUMNS = column_names(
    id="sail,name,sail id,purje",
    kind="type,sail type,tyyppi",
    material="cloth,MaterialCode,materiaali",
    battens="latat",
    roach="",
    tacked_inside="",
    aboard="active,on board",
    **spellings(SAIL),
)
_KINDS = column_names(
    **dict.fromkeys(get_args(SailKind), "")
    | {
        "mainsail": "main,isopurje",
        "headsail": "jib,genoa,fokka",
        "flying-headsail": "flying",
        "symmetric": "sym,symmetric spinnaker",
        "asymmetric": "asym,asymmetric spinnaker,gennaker",
        "spinnaker-staysail": "staysail",
        "quadrilateral": "quad,wishbone,gaff",
        "storm-trysail": "trysail,storm mainsail,storm main",
        "heavy-weather-jib": "heavy jib,heavy weather",
    }
)
_MAINSAIL = ("MHB", "MUW", "MTW", "MHW", "MQW")
_HEADSAIL = ("HHB", "HUW", "HTW", "HHW", "HQW", "HLP", "HLU")
_SPINNAKER = ("SLU", "SLE", "SHW", "SFL")
_QUADRILATERAL = ("QLE", "QLH", "QFL", "QCD", "QLM")
_FLYING = (*_HEADSAIL, *_SPINNAKER, "ISP", "TPS")
_SYMBOLS: Mapping[str, Iterable[str]] = {
    "mainsail": _MAINSAIL, "mizzen": _MAINSAIL, "headsail": (*_HEADSAIL, "SHW", "SFL"),
    "flying-headsail": _FLYING, "spinnaker-staysail": _FLYING,
    "symmetric": _SPINNAKER, "asymmetric": _SPINNAKER, "mizzen-staysail": ("YSD", "YSMG", "YSF"),
    "quadrilateral": _QUADRILATERAL, "quadrilateral-mizzen": _QUADRILATERAL,
}  # fmt: skip
# A square top or a deep roach can make a width a little more than the one below it, never much.
_BULGE = Decimal("1.1")
_WIDEST_ON_BOOM = Decimal("1.5")


def read_inventory(
    files: Files, path: Path, rig: Mapping[str, Decimal], *, imperial: bool
) -> tuple[Sail, ...]:
    table = read_table(
        files, path, SAIL_COLUMNS, lambda c: "kind" in c and len(c) > 1, "id and kind"
    )
    note_unused(files, path, table.others)
    return sails_from_rows(files, table.rows, rig, imperial=imperial)


def sails_from_rows(
    files: Files, rows: Iterable[Row], rig: Mapping[str, Decimal], *, imperial: bool
) -> tuple[Sail, ...]:
    problems = Problems()
    sails: dict[str, Sail] = {}
    for number, row in enumerate(rows, 1):
        name = row.text("id") or f"sail {number}"
        with problems.at(f"{row.place} ({name})"):
            if row.flag("aboard") is False:
                files.notice(f"{row.place}: {name} is not aboard, and is left out.")
            elif name in sails:
                raise InputError("another sail has this id; give each its own")
            else:
                sails[name] = _sail(row, name, rig, imperial)
    problems.raise_any()
    return tuple(sails.values())


def _sail(row: Row, name: str, rig: Mapping[str, Decimal], imperial: bool) -> Sail:
    problems = Problems()
    kind = _KINDS.get(header_key(row.text("kind")))
    if kind is None:
        kinds = ", ".join(get_args(SailKind))
        raise InputError(f'unknown kind "{row.text("kind")}"; use one of {kinds}')
    sizes = {}
    for symbol, quantity in SAIL.items():
        with problems.placed():
            if (value := row.measure(symbol, quantity, imperial=imperial)) is not None:
                sizes[symbol] = value
    if leech := sizes.pop("SL", None):
        sizes = {"SLU": leech, "SLE": leech} | sizes
    if foreign := [symbol for symbol in sizes if symbol not in _SYMBOLS.get(kind, SAIL)]:
        problems.add("", f"a {kind} has no {', '.join(foreign)}; check its kind and the columns")
    problems.raise_any()
    if causes := list(_impossible(kind, sizes, rig)):
        raise located("impossible shape", InputError(*causes))
    count = row.text("battens")
    return Sail(
        id=name,
        kind=cast("SailKind", kind),
        measurements=sizes,
        material=row.text("material").casefold(),
        battens=bool(count.strip("0")) if count.isdecimal() else row.flag("battens"),
        roach=row.flag("roach"),
        tacked_inside=kind == "spinnaker-staysail" or row.flag("tacked_inside"),
    )


def _impossible(
    kind: str, sizes: Mapping[str, Decimal], rig: Mapping[str, Decimal]
) -> Iterator[str]:
    def shown(symbol: str) -> str:
        return f"{symbol} = {plain({**rig, **sizes}[symbol])}"

    for head_to_foot in (_MAINSAIL, _HEADSAIL):
        for upper, lower in pairwise(symbol for symbol in head_to_foot if symbol in sizes):
            if sizes[upper] > _BULGE * sizes[lower]:
                yield f"{shown(upper)} is more than {shown(lower)}; check for a swap or the unit"
    boom, luff = ("EY", "PY") if kind.endswith("mizzen") else ("E", "P")
    for width in _MAINSAIL:
        if width in sizes and boom in rig and sizes[width] > _WIDEST_ON_BOOM * rig[boom]:
            yield f"{shown(width)} is far more than the foot, {shown(boom)}; check the units"
    if sizes.keys() >= {"SHW", "SFL"} and sizes["SHW"] > 2 * sizes["SFL"]:
        yield f"{shown('SHW')} is over twice the foot, {shown('SFL')}; check the units"
    known = {**rig, **sizes}
    for triangle in (("SLU", "SLE", "SFL"), (luff, "QFL", "QCD")):
        sides = [known[symbol] for symbol in triangle if symbol in known]
        if len(sides) == 3 and 2 * max(sides) >= sum(sides):
            yield f"{', '.join(map(shown, triangle))} make no triangle; measure them again"
    for third in ("QCD", "QLH"):
        if sizes.keys() >= {"QLM", "QLE", third}:
            sides = [sizes["QLM"], sizes["QLE"] / 2, sizes[third]]
            if 2 * max(sides) >= sum(sides):
                yield f"{shown('QLM')}, half of {shown('QLE')} and {shown(third)} make no triangle"
