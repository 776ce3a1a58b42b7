"""Measured and rated sail areas: ORC 108 to 116."""

from collections.abc import Callable
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from ratingcore import Boat, Edition, InputError, Sail
from ratingcore.kit import MissingError, Sizes, if_known, quantize

MAINSAIL_WIDTHS = ("MHB", "MUW", "MTW", "MHW", "MQW")
_HEADSAIL_WIDTHS = ("HUW", "HTW", "HHW", "HQW")
_ZERO = Decimal(0)


class Areas(NamedTuple):
    """`rated` is None if it `needs` more figures. `defaults` are the sail's unmeasured symbols.

    A sail `without_roach` is known to be no larger than its defaults say. A mainsail has an
    `unknown_excess` if the figures of her boom or mast are not given.
    """

    rule: str
    measured: Decimal
    rated: Decimal | None
    defaults: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    without_roach: bool = False
    unknown_excess: bool = False


def areas(sail: Sail, boat: Boat, edition: Edition) -> Areas | None:
    """None for a storm sail, which is not rated. Raises `MissingError` if there is no area."""
    formula = _FORMULAS.get(sail.kind)
    if not formula:
        return None
    return formula(sail, boat, edition)


def foretriangle_height(rig: Sizes, edition: Edition) -> Decimal:
    """IM: ORC 108.4."""
    ig, j, go, mw = rig.need("IG", "J", "GO", "MW")
    if j - go + mw <= 0:
        raise InputError(f"GO = {go} puts the forestay outside J = {j}; check GO, MW and J")
    floor = if_known(lambda: edition.limit("im_minimum").value * (rig["P"] + rig["BAS"]))
    return max(ig + ig * (go - mw) / (j - go + mw), floor or _ZERO)


def largest_mast_section(rig: Sizes, edition: Edition) -> Decimal:
    """MDL1max: ORC 108.6."""
    ig, rm25 = rig.need("IG", "RM25")
    return edition.limit("mast_section").value * (ig * rm25 / 25).sqrt().sqrt()


def rated_pole(rig: Sizes) -> Decimal:
    """SPL, at least J (ORC 108.7)."""
    return max(rig.get("SPL", _ZERO), rig["J"])


def rated_tack(rig: Sizes) -> Decimal:
    """TPS, at least J + SFJ (ORC 108.8)."""
    return max(rig.get("TPS", _ZERO), rig["J"] + rig.get("SFJ", _ZERO))


def rig_of(boat: Boat) -> Sizes:
    """ORC 108.5 takes a movable bowsprit as a pole of length TPS.

    Certificates do not do so for a boat that has a pole as well.
    """
    rig = Sizes(boat.measurements)
    if _has_movable_bowsprit(boat) and not rig.get("SPL"):
        return Sizes(rig, {"SPL": rig["TPS"]})
    return rig


def _has_movable_bowsprit(boat: Boat) -> bool:
    return bool(boat.features.get("movable_bowsprit") and boat.measurements.get("TPS"))


def _mainsail(sail: Sail, boat: Boat, edition: Edition) -> Areas:
    """ORC 109, and 110 for a mizzen."""
    rig = rig_of(boat)
    mizzen = sail.kind == "mizzen"
    p, e = rig.need("PY", "EY") if mizzen else rig.need("P", "E")
    factors = edition.limit("mainsail_default_widths").values
    mhb, muw, mtw, mhw, mqw = (
        sail.measurements.get(symbol, factor * e)
        for symbol, factor in zip(MAINSAIL_WIDTHS, factors, strict=True)
    )
    measured = p / 8 * (e + 2 * mqw + 2 * mhw + 3 * mtw / 2 + muw + mhb / 2)

    def within(height: Decimal, low: Decimal, high: Decimal) -> Decimal:
        if not low < height < high:
            raise InputError(f"{boat.source}: {sail.id}: impossible shape for P = {p} and E = {e}")
        return height

    half = within(p / 2 + (mhw - e / 2) / p * e, _ZERO, p)
    quarter = within(half / 2 + (mqw - (e + mhw) / 2) / half * (e - mhw), _ZERO, half)
    three_quarter = within((half + p) / 2 + (mtw - mhw / 2) / (p - half) * mhw, half, p)
    upper = (three_quarter + p) / 2 + (muw - mtw / 2) / (p - three_quarter) * mtw
    stations = [(_ZERO, e), (quarter, mqw), (half, mhw), (three_quarter, mtw)]
    stations += [(within(upper, three_quarter, p), muw), (p, mhb)]
    rated = sum(((w0 + w1) / 2 * (h1 - h0) for (h0, w0), (h1, w1) in pairwise(stations)), _ZERO)
    defaults = tuple(symbol for symbol in MAINSAIL_WIDTHS if symbol not in sail.measurements)
    try:
        excesses = _spar_excesses(boat, rig, edition, mizzen)
    except MissingError as missing:
        return Areas("ORC 109", measured, None, defaults, (f"A rotating mast needs {missing}.",))
    added = {name: area for name, area in excesses.items() if area and area > 0}
    notes = [
        f"The rated area includes {area:.2f} m2 for the {name}." for name, area in added.items()
    ]
    if unknown := [name for name, area in excesses.items() if area is None]:
        notes.append(f"No excess is known for the {' or the '.join(unknown)}.")
    rule = "ORC 110" if mizzen else "ORC 109"
    rated += sum(added.values(), _ZERO)
    return Areas(rule, measured, rated, defaults, tuple(notes), unknown_excess=bool(unknown))


def _spar_excesses(
    boat: Boat, rig: Sizes, edition: Edition, mizzen: bool
) -> dict[str, Decimal | None]:
    """The area that each spar adds; None where its figures are not given."""
    boom, e = (rig.get("BDY"), rig["EY"]) if mizzen else (rig.get("BD"), rig["E"])
    excesses: dict[str, Decimal | None] = {"boom (109.2)": None}
    if boom is not None:
        excesses["boom (109.2)"] = 2 * e * (boom - edition.limit("boom_depth").value * e)
    if not mizzen:
        excesses["mast (109.3)"] = if_known(
            lambda: rig["P"] * (rig["MDL1"] - largest_mast_section(rig, edition))
        )
        if boat.features.get("rotating_mast"):
            excesses["rotating mast (109.4)"] = _mast_area(rig, edition)
    return excesses


def _mast_area(rig: Sizes, edition: Edition) -> Decimal:
    """ORC 109.4. The formula is garbled in the text at hand; this is the mast's side area."""
    p, bas, mdl1 = rig.need("P", "BAS", "MDL1")
    im = if_known(lambda: foretriangle_height(rig, edition)) or rig.get("IG", _ZERO)
    height = max(p + bas, im, rig.get("ISP", _ZERO))
    return mast_side_area(height, rig.get("TL", _ZERO), mdl1, rig.get("MDL2", mdl1))


def mast_side_area(height: Decimal, taper: Decimal, mdl1: Decimal, mdl2: Decimal) -> Decimal:
    return (height - taper) * mdl1 + (mdl1 + mdl2) / 2 * taper


def headsail_areas(sail: Sail, boat: Boat, edition: Edition) -> Areas:
    """ORC 111."""
    own = Sizes(sail.measurements)
    hlu, hlp = own.need("HLU", "HLP")
    defaults = tuple(symbol for symbol in ("HHB", *_HEADSAIL_WIDTHS) if symbol not in own)
    if defaults and sail.roach:
        raise MissingError(f"{', '.join(defaults)}, as a sail with roach is measured in full")
    hhb = own.get("HHB", edition.limit("headsail_default_head").value * hlp)
    shares = edition.limit("headsail_default_widths").values
    straight = {s: k * hlp + (1 - k) * hhb for s, k in zip(_HEADSAIL_WIDTHS, shares, strict=True)}
    huw, htw, hhw, hqw = (own.get(symbol, width) for symbol, width in straight.items())
    bulges = any(own.get(symbol, width) > width for symbol, width in straight.items())
    without_roach = not bulges and (sail.kind != "flying-headsail" or sail.roach is False)
    # 1.44444 in the text is 13/9.
    widths = 13 * hlp / 9 + 2 * hqw + 2 * hhw + 3 * htw / 2 + huw + hhb / 2
    measured = (edition.limit("headsail_area_factor").value * hlu * widths).quantize(
        Decimal("1e-12")
    )

    def minimum() -> Decimal:
        rig = Sizes(rig_of(boat), own)
        if sail.kind == "flying-headsail" and not sail.tacked_inside:
            return _narrow_minimum(rig, *own.need("SHW", "SFL"))
        im, j = foretriangle_height(rig, edition), rig["J"]
        return edition.limit("headsail_minimum").value * j * (im * im + j * j).sqrt()

    # The minimum of 111.3 goes to the VPP, and certificates print the measured area.
    notes: tuple[str, ...] = ()
    if (least := if_known(minimum)) and least > measured:
        notes = (
            f"ORC 111.3 rates no less than {quantize(least, 2)} m2, but certificates print the "
            "measured area.",
        )
    return Areas("ORC 111", measured, measured, defaults, notes, without_roach)


def _narrow_minimum(rig: Sizes, shw: Decimal, sfl: Decimal) -> Decimal:
    """ORC 111.3 for a flying headsail, and 114.2 for a narrow asymmetric."""
    tps = rated_tack(rig)
    return rig["ISP"] / 6 * (4 * tps * shw / sfl + tps)


def spinnaker_minimum(sail: Sail, boat: Boat, edition: Edition) -> Decimal:
    """ORC 113.1 and 114.2."""
    rig, own = rig_of(boat), sail.measurements
    isp, j = rig.need("ISP", "J")
    if sail.kind == "symmetric":
        return edition.limit("symmetric_minimum").value * (isp**2 + j**2).sqrt() * rated_pole(rig)
    narrow = edition.limit("narrow_asymmetric").value
    if "SHW" in own and "SFL" in own and own["SHW"] < narrow * own["SFL"]:
        return _narrow_minimum(rig, own["SHW"], own["SFL"])
    # 0.6333 in the text is two thirds of the default luff's 0.95.
    return _default_luff(rig, edition) * 2 / 3 * _default_foot(sail, rig, edition)


def _default_luff(rig: Sizes, edition: Edition) -> Decimal:
    isp, j = rig.need("ISP", "J")
    return edition.limit("spinnaker_default_luff").value * (isp**2 + j**2).sqrt()


def _default_foot(sail: Sail, rig: Sizes, edition: Edition) -> Decimal:
    by_pole, by_tack = edition.limit("spinnaker_default_foot").values
    tack = by_tack * rated_tack(rig) if sail.kind == "asymmetric" else _ZERO
    return max(by_pole * rated_pole(rig), tack)


def _spinnaker(sail: Sail, boat: Boat, edition: Edition) -> Areas:
    """ORC 113 and 114."""
    own, rig = sail.measurements, rig_of(boat)
    leeches = ("SLU",) if sail.kind == "symmetric" else ("SLU", "SLE")
    defaults = tuple(symbol for symbol in (*leeches, "SHW", "SFL") if symbol not in own)
    try:
        if all(symbol in own for symbol in leeches):
            luff = sum((own[symbol] for symbol in leeches), _ZERO) / len(leeches)
        else:
            luff = _default_luff(rig, edition)
        shw, sfl = (own.get(s) or _default_foot(sail, rig, edition) for s in ("SHW", "SFL"))
    except MissingError as missing:
        raise MissingError(f"{', '.join(defaults)}, or {missing} for the defaults") from None
    rule = "ORC 113" if sail.kind == "symmetric" else "ORC 114"
    measured = luff * (sfl + 4 * shw) / 6
    try:
        least = spinnaker_minimum(sail, boat, edition)
    except MissingError as missing:
        return Areas(rule, measured, None, defaults, (f"Its minimum rated area needs {missing}.",))
    notes = []
    if least > measured:
        notes.append("The rated area is the rule's minimum.")
    if _has_movable_bowsprit(boat) and 0 < boat.measurements.get("SPL", 0) < rig["TPS"]:
        notes.append(
            "ORC 108.5 would take her movable bowsprit as the pole, but certificates use her own."
        )
    return Areas(rule, measured, max(measured, least), defaults, tuple(notes))


def _mizzen_staysail(sail: Sail, _boat: Boat, _edition: Edition) -> Areas:
    """ORC 112."""
    ysd, ysmg, ysf = Sizes(sail.measurements).need("YSD", "YSMG", "YSF")
    area = ysd * (ysmg / 2 + ysf / 4)
    return Areas("ORC 112", area, area)


def _quadrilateral(sail: Sail, boat: Boat, _edition: Edition) -> Areas:
    """ORC 116: three triangles, each by Heron's formula."""
    luff = "PY" if sail.kind == "quadrilateral-mizzen" else "P"
    sizes = Sizes(boat.measurements, sail.measurements)
    p, qfl, qcd, qlm, qle, qlh = sizes.need(luff, "QFL", "QCD", "QLM", "QLE", "QLH")
    triangles = ((p, qfl, qcd), (qlm, qle / 2, qcd), (qlm, qle / 2, qlh))
    area = sum(
        ((4 * a**2 * b**2 - (a**2 + b**2 - c**2) ** 2).sqrt() / 4 for a, b, c in triangles), _ZERO
    )
    return Areas("ORC 116", area, area)


_FORMULAS: dict[str, Callable[[Sail, Boat, Edition], Areas]] = {
    **dict.fromkeys(("mainsail", "mizzen"), _mainsail),
    **dict.fromkeys(("headsail", "flying-headsail", "spinnaker-staysail"), headsail_areas),
    **dict.fromkeys(("symmetric", "asymmetric"), _spinnaker),
    **dict.fromkeys(("quadrilateral", "quadrilateral-mizzen"), _quadrilateral),
    "mizzen-staysail": _mizzen_staysail,
}
