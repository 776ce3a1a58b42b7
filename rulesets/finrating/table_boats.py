"""A table boat against her type's row: FinRating 1.2, 2.2, 3.1 and chapter 5."""

import re
from collections.abc import Iterator
from decimal import Decimal

import attrs

from ratingcore import Boat, Edition, Finding, judge
from ratingcore.kit import SailKind, plain, quantize, require

from . import table_sails
from .materials import is_one_of
from .table_rows import BoatType

_CERTIFICATE = "Restore her to the table's specification, or get a certificate."
_INDICATIVE = ("LWL", "MB")
_WORDS = ("propeller", "mast_material", "boom_material")
# The permits that are for a fitting. A boat has it as the flag or figure of the same name.
_FITTINGS = (
    "water-ballast", "canting-keel", "extra-ballast", "whisker-pole", "movable-bowsprit",
    "rotating-mast", "hydrofoils", "trapezes", "powered-sheets", "powered-rig",
)  # fmt: skip
_CLAUSES = {
    **dict.fromkeys(("water-ballast", "canting-keel", "extra-ballast"), "FinRating 5.3"),
    **dict.fromkeys(("whisker-pole", "movable-bowsprit"), "FinRating 4.6.2"),
}
_MAXIMA = {
    "LOA": "LOA",
    "D": "Draft",
    "P": "P",
    "E": "E",
    "IG": "I",
    "ISP": "ISP",
    "J": "J",
    "SPL": "SPL",
}
_SPINNAKER_GEAR: dict[str, tuple[SailKind, ...]] = {
    "SPL": ("symmetric",),
    "ISP": ("symmetric", "asymmetric"),
}
_CHECKLIST = (
    ("FinRating 3.1", "Keel, rudder, interior and equipment are standard for the type."),
    ("FinRating 4.5, 4.6", "Sails are tacked, set and poled out only as allowed."),
    ("FinRating 5.1", "Mast and boom are of the permitted material and carry their bands."),
    ("FinRating 5.3", "There is no extra or movable ballast, and gear is not shifted."),
)


def table_boat(boat: Boat, edition: Edition) -> Iterator[Finding]:
    if boat.table_type is None or boat.certificate:
        return
    row = BoatType(boat.table_type)
    if row.note:
        yield Finding("FinRating 4.1", "inspect", f"She keeps to her row's note: {row.note}")
    loading = [*_crew(boat, row, edition), *table_sails.counts_of_the_race(boat)]
    if row.is_class:
        yield from (*loading, *_class_boat(boat, row))
        return
    hull = [*_dimensions(boat, row), *_fittings(boat, row, edition), *_alterations(boat, row)]
    sails = list(table_sails.each_sail(boat, row, edition))
    loading += table_sails.counts(boat, edition)
    yield from (*hull, *sails, *loading)
    yield from (Finding(rule, "inspect", message) for rule, message in _CHECKLIST)
    if _fails(hull):
        message = "She differs from her type's row, so she needs a certificate."
        yield Finding("FinRating 1.2", "fail", message, _CERTIFICATE)
    elif _fails(sails):
        message = "She needs a certificate to race with the failing sails, and none without them."
        yield Finding(
            "FinRating 1.2", "fail", message, "Alter them, leave them ashore, or get a certificate."
        )
    elif _fails(loading):
        yield Finding(
            "FinRating 1.2",
            "inspect",
            "She needs no certificate once the failures are put right.",
            "Check her again when they are.",
        )


def _fails(findings: list[Finding]) -> bool:
    return any(finding.status == "fail" for finding in findings)


def _class_boat(boat: Boat, row: BoatType) -> Iterator[Finding]:
    """FinRating 3.1. Her class rules decide, and her row's figures are taken from them (2.2)."""
    name = row.name
    yield Finding(
        "FinRating 3.1",
        "inspect",
        f"Hull, rig and sails comply with the class rules of the {name}.",
    )
    yield from table_sails.needing_a_certificate(boat, row)
    remedy = (
        f"Check it against the class rules of the {name}; if they forbid it, get a certificate."
    )
    for finding in (*_dimensions(boat, row), *table_sails.sizes_in_the_row(boat, row)):
        if finding.status == "fail":
            yield attrs.evolve(finding, status="unchecked", remedy=remedy)
    if boat.features.get("modified"):
        yield Finding("FinRating 3.1", "unchecked", "She is declared modified.", remedy)
    fitted = [permit for permit in _fitted(boat) if permit not in row.permits]
    if "extra-ballast" in fitted:
        fitted.remove("extra-ballast")
        yield require("FinRating 5.3", False, "Extra ballast needs a certificate.", _CERTIFICATE)
    fitted += (f"{key}: {boat.features[key]}" for key in _WORDS if boat.features.get(key))
    if fitted:
        named = ", ".join(fitted).replace("-", " ").replace("_", " ")
        yield Finding("FinRating 3.1", "inspect", f"Her class rules allow these: {named}.")


def _crew(boat: Boat, row: BoatType, edition: Edition) -> Iterator[Finding]:
    total, maximum = boat.crew_weight, row.limits.get("CW")
    if maximum or not row.is_class:
        yield judge(
            "FinRating 2.2",
            "Crew weight",
            total,
            "at most",
            maximum,
            unit="kg",
            remedy="Sail with a lighter crew.",
            needs="crew" if total is None else "the table's crew weight",
        )
    else:
        yield Finding(
            "FinRating 2.2",
            "inspect",
            "Her row has no crew weight; see her class rules.",
            "Check her crew against them.",
        )
    if boat.race.minimum_crew_weight:
        yield _least_crew(total, maximum, edition)


def _least_crew(total: Decimal | None, maximum: Decimal | None, edition: Edition) -> Finding:
    """ORC 102.3, with her row's crew weight in place of a certificate's."""
    margin, least = edition.limit("crew_minimum_kg"), None
    if maximum is not None:
        share = maximum * edition.limit("crew_minimum_percent").value / 100
        least = max(maximum - max(share, margin.value), Decimal(0))
    remedy = "Add crew, or get a certificate with a lower crew weight."
    needs = "crew and the maximum crew weight"
    return judge(
        margin.clause,
        "Crew weight",
        total,
        "at least",
        least,
        unit="kg",
        remedy=remedy,
        needs=needs,
    )


def _dimensions(boat: Boat, row: BoatType) -> Iterator[Finding]:
    sizes, rule = boat.measurements, "FinRating 3.1"
    for symbol, name in _MAXIMA.items():
        # A type may have no pole or spinnaker halyard, and a boat may leave hers unused.
        used = symbol in sizes or boat.sails_of(*_SPINNAKER_GEAR.get(symbol, ()))
        if symbol not in _SPINNAKER_GEAR or (
            used and (symbol in row.limits or "SPL" in row.limits)
        ):
            yield judge(
                rule,
                name,
                sizes.get(symbol),
                "at most",
                row.limits.get(symbol),
                unit="m",
                remedy=_CERTIFICATE,
                needs=f"{name}, for the boat and in the table",
            )
        elif sizes.get(symbol):
            yield Finding(rule, "inspect", f"Her row has no {name}, and she does not use hers.")
    yield judge(
        "FinRating 1.2",
        "Displacement",
        sizes.get("DSPM"),
        "at least",
        row.limits.get("DSPM"),
        unit="kg",
        remedy=_CERTIFICATE,
        needs="DISPL, for the boat and in the table",
    )


def _fittings(boat: Boat, row: BoatType, edition: Edition) -> Iterator[Finding]:
    if wanted := row.words.get("propeller"):
        fitted = str(boat.features.get("propeller", ""))
        yield is_one_of("FinRating 2.2", "Her propeller", fitted, _choices(wanted), _CERTIFICATE)
    usual = edition.limit("table_spar_materials")
    for spar in ("mast", "boom"):
        if material := boat.features.get(key := f"{spar}_material"):
            allowed = _choices(row.words[key]) if key in row.words else usual.some_words()
            yield is_one_of(usual.clause, f"Her {spar}", str(material), allowed, _CERTIFICATE)


def _choices(cell: str) -> list[str]:
    return re.split(r" or | tai |\s*/\s*", cell)


def _alterations(boat: Boat, row: BoatType) -> Iterator[Finding]:
    """FinRating 1.2 and 3.1: she is a standard boat of her type, but for what her row permits."""
    if boat.features.get("modified"):
        message = "She is declared modified, and a table boat must be standard."
        yield require("FinRating 3.1", False, message, _CERTIFICATE)
    for permit in _fitted(boat):
        verb = "allows" if permit in row.permits else "does not allow"
        message = f"Her row {verb} {permit.replace('-', ' ')}."
        rule = _CLAUSES.get(permit, "FinRating 3.1")
        yield require(rule, permit in row.permits, message, _CERTIFICATE)
    for symbol in _INDICATIVE:
        hers, usual = boat.measurements.get(symbol), row.limits.get(symbol)
        if hers and usual and quantize(hers, 2) != quantize(usual, 2):
            message = f"{symbol} is {plain(hers)} m; the row's {plain(usual)} is only indicative."
            yield Finding("FinRating 2.2", "inspect", message, "Check that she is of this type.")


def _fitted(boat: Boat) -> list[str]:
    """The permits that her flags and figures call for."""
    keys = {permit: permit.replace("-", "_") for permit in _FITTINGS}
    return [p for p, key in keys.items() if boat.features.get(key) or boat.measurements.get(key)]


def spars_and_ballast(boat: Boat, _edition: Edition) -> Iterator[Finding]:
    """FinRating 5.3, as it binds every boat. finrating.toml adds 5.1."""
    if boat.certificate:
        for feature in ("water_ballast", "canting_keel", "extra_ballast"):
            if boat.features.get(feature):
                message = f"Her certificate records the {feature.replace('_', ' ')}."
                yield Finding("FinRating 5.3", "inspect", message)
