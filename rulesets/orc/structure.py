"""The rig's limits, materials, and what only a person can see: ORC 101, 104, 108 and 201 to 210."""

from collections.abc import Iterator
from decimal import Decimal

import attrs

from ratingcore import Boat, Edition, Finding, judge
from ratingcore.kit import Relation, plain, require

from .sizes import particular

_MATERIALS: dict[str, tuple[str, Relation, str]] = {
    "carbon_modulus": ("The carbon fibre's modulus", "at most", "GPa"),
    "greatest_density": ("The densest material", "at most", "kg/dm3"),
    "cure_pressure": ("The pressure used in building", "at most", "atm"),
    "cure_temperature": ("The temperature used in building", "at most", "C"),
    "foam_density": ("The foam core's density", "at least", "kg/m3"),
}
# (the measurement, what it is a share of, how it must compare, the remedy)
_SHARES: tuple[tuple[str, str, Relation, str], ...] = (
    ("rigging_height", "IG", "over", "Attach it higher on the mast."),
    ("centreboard_travel", "LOA", "at most", "Restrict the board's travel."),
    ("mast_play_fore_aft", "MDL1", "at most", "Chock the mast."),
    ("mast_play_athwart", "MDT1", "at most", "Chock the mast."),
)
_ON_CERTIFICATE = {"LOA": "LOA", "MB": "MB", "D": "Draft", "DSPM": "Dspl_Measurement"}
_RATED_FLAGS = (
    "water_ballast", "canting_keel", "extra_ballast", "hydrofoils", "rotating_mast",
    "movable_bowsprit", "whisker_pole", "powered_sheets", "powered_rig",
)  # fmt: skip
_RATED_WORDS = ("propeller", "mast_material", "boom_material", "lifelines", "division")
_CHECKLIST = (
    ("ORC 304.3", "Hull, ballast, tanks, engine, spars and measurement bands are as measured."),
    ("ORC 201", "Ballast and gear stay in place; drink and fuel are within the limits."),
    ("ORC 202, 203", "Keels and boards that must be locked are locked, and move only as allowed."),
    ("ORC 204", "Power is used only where the rule and her certificate allow."),
    ("ORC 205", "The mast is fixed at its step and deck; a retracting bowsprit retracts."),
    ("ORC 206.3, 207", "Halyard locks work from the deck; mainsails reef from the foot or furl."),
    (
        "ORC 208 to 210",
        "Sails are tacked and sheeted as allowed; unmeasured headsails have no roach.",
    ),
)


def rig(boat: Boat, edition: Edition) -> Iterator[Finding]:
    """Each limit whose own measurement is given; the rest were checked when she was rated."""
    if boat.is_table_boat:
        return
    sizes = boat.measurements
    for symbol, base, relation, remedy in _SHARES:
        if symbol in sizes:
            limit, whole = edition.limit(symbol), sizes.get(base) or particular(boat, base)
            yield judge(
                limit.clause,
                symbol,
                sizes[symbol],
                relation,
                whole and limit.value * whole,
                unit="m",
                remedy=remedy,
                needs=base,
            )
    hoists = [sizes[symbol] for symbol in ("IG", "ISP") if symbol in sizes]
    if hoists and "P" in sizes and "BAS" in sizes:
        limit = edition.limit("mainsail_hoist")
        finding = judge(
            limit.clause,
            "P + BAS",
            sizes["P"] + sizes["BAS"],
            "at least",
            limit.value * max(hoists),
            unit="m",
            remedy="Raise the mainsail's upper band, or lower IG and ISP.",
        )
        if finding.status == "fail" and boat.certificate:
            message = f"{finding.message} ORC certifies some such rigs: hers is as certified."
            remedy = "Check P and BAS against her certificate."
            finding = attrs.evolve(finding, status="inspect", message=message, remedy=remedy)
        yield finding


def hull(boat: Boat, _edition: Edition) -> Iterator[Finding]:
    """ORC 304.1(c)(i). Only a test certificate can tell whether a difference makes her faster.

    Figures agree if they do so to the centimetre or the kilogram.
    """
    for symbol, field in _ON_CERTIFICATE.items():
        measured, stated = boat.measurements.get(symbol), particular(boat, field)
        if measured is not None and stated:
            places = 0 if symbol == "DSPM" else 2
            same = abs(measured - stated) <= Decimal("0.5").scaleb(-places)
            yield Finding(
                "ORC 304.1",
                "pass" if same else "unchecked",
                f"{symbol} is {plain(measured)}; her certificate has {plain(stated)}.",
                "" if same else "Get a test certificate, and compare the two with `protest`.",
                measured=float(measured),
                limit=float(stated),
            )


def materials(boat: Boat, edition: Edition) -> Iterator[Finding]:
    """ORC 101.2, which binds new boats and modifications of old ones."""
    if boat.is_table_boat:
        return
    findings = list(_declared_materials(boat, edition))
    since = edition.limit("materials_from_year")
    # A year typed in her file does not make her older than her certificate says.
    years = (boat.measurements.get("age_year"), particular(boat, "Age_Year"))
    age = max(filter(None, years), default=None)
    if boat.features.get("modified") or (age and age >= since.value):
        yield from findings
    elif findings and age:
        message = (
            f"She dates from {age:.0f} and is not declared modified, so any material is allowed."
        )
        yield Finding(since.clause, "pass", message)
    else:
        for finding in findings:
            remedy = f"Give age_year: this binds only from {since.value}, or if she is modified."
            unknown = Finding(finding.rule, "unchecked", finding.message, remedy)
            yield finding if finding.status == "pass" else unknown


def _declared_materials(boat: Boat, edition: Edition) -> Iterator[Finding]:
    remedy = "Replace it: the material or process is prohibited."
    for symbol, (what, relation, unit) in _MATERIALS.items():
        if symbol in boat.measurements:
            limit, value = edition.limit(symbol), boat.measurements[symbol]
            yield judge(limit.clause, what, value, relation, limit.value, unit=unit, remedy=remedy)
    if boat.features.get("thick_spar_core"):
        yield require("ORC 101.2", False, "A spar's core is thicker than its two skins.", remedy)
    if boat.features.get("aluminium_honeycomb"):
        limit = edition.limit("honeycomb_loa")
        if boat.features.get("hydrofoils"):
            yield judge(
                limit.clause,
                "With hydrofoils and aluminium honeycomb, LOA",
                boat.measurements.get("LOA") or particular(boat, "LOA"),
                "over",
                limit.value,
                unit="m",
                remedy=remedy,
                needs="LOA",
            )
        else:
            yield require(limit.clause, False, "Her shell has aluminium honeycomb cores.", remedy)


def inspection(boat: Boat, _edition: Edition) -> Iterator[Finding]:
    if not boat.is_table_boat:
        yield from (Finding(rule, "inspect", message) for rule, message in _CHECKLIST)
        yield from _fittings(boat)


def _fittings(boat: Boat) -> Iterator[Finding]:
    """ORC 304.1(c)(i) and 304.3. The feed does not say whether she is rated with these."""
    fitted = [name.replace("_", " ") for name in _RATED_FLAGS if boat.features.get(name)]
    if trapezes := boat.measurements.get("trapezes"):
        fitted.append(f"{plain(trapezes)} trapezes")
    for name in _RATED_WORDS:
        if word := boat.features.get(name):
            fitted.append(f"{name.replace('_', ' ')}: {word}")
    if fitted:
        yield Finding(
            "ORC 304.1", "inspect", f"Her certificate records these: {', '.join(fitted)}."
        )
    if boat.features.get("modified"):
        message = "She was measured, and her certificate issued, after she was modified."
        yield Finding("ORC 304.3", "inspect", message)
