"""A table boat against her type's row: FinRating 1.2, 2.2, 3.1 and chapter 5."""

from collections.abc import Iterator

from ratingcore import Boat, Edition, Finding, judge
from ratingcore.model.boat import BoatType, SailKind
from ratingcore.model.finding import require
from rulesets.finrating import table_sails
from rulesets.finrating.materials import is_one_of
from rulesets.orc.crew import total_weight

_CERTIFICATE = "Restore her to the table's specification, or get a certificate."
# LWL and B are only indicative (FinRating 2.2), so they are not here.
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
    row = boat.table_type
    if row is None or boat.certificate:
        return
    crew = [_crew(boat, row)] if "CW" in row.limits or not row.is_class else []
    if row.is_class:
        message = f"Hull, rig and sails comply with the class rules of the {row.certificate.name}."
        yield from (*crew, Finding("FinRating 3.1", "inspect", message))
        yield from table_sails.needing_a_certificate(boat, row)
        if boat.features.get("extra_ballast"):
            yield require(
                "FinRating 5.3", False, "Extra ballast needs a certificate.", _CERTIFICATE
            )
        return
    hull = [*_dimensions(boat, row), *_fittings(boat, row, edition)]
    sails = list(table_sails.each_sail(boat, row, edition))
    loading = [*crew, *table_sails.counts(boat, edition)]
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
            "FinRating 1.2", "inspect", "She needs no certificate once the failures are put right."
        )


def _fails(findings: list[Finding]) -> bool:
    return any(finding.status == "fail" for finding in findings)


def _crew(boat: Boat, row: BoatType) -> Finding:
    total = total_weight(boat)
    return judge(
        "FinRating 2.2",
        "Crew weight",
        total,
        "at most",
        row.limits.get("CW"),
        unit="kg",
        remedy="Sail with a lighter crew.",
        needs="crew" if total is None else "the table's crew weight",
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
        yield is_one_of("FinRating 2.2", "Her propeller", fitted, [wanted], _CERTIFICATE)
    usual = edition.limit("table_spar_materials")
    for spar in ("mast", "boom"):
        if material := boat.features.get(key := f"{spar}_material"):
            allowed = [row.words[key]] if key in row.words else usual.words
            yield is_one_of(usual.clause, f"Her {spar}", str(material), allowed, _CERTIFICATE)
    for feature, rule in (
        ("water_ballast", "FinRating 5.3"),
        ("canting_keel", "FinRating 5.3"),
        ("extra_ballast", "FinRating 5.3"),
        ("whisker_pole", "FinRating 4.6.2"),
        ("movable_bowsprit", "FinRating 4.6.2"),
    ):
        if boat.features.get(feature):
            allowed_here = feature.replace("_", "-") in row.permits
            verb = "allows" if allowed_here else "does not allow"
            message = f"Her row {verb} {feature.replace('_', ' ')}."
            yield require(rule, allowed_here, message, _CERTIFICATE)


def spars_and_ballast(boat: Boat, edition: Edition) -> Iterator[Finding]:
    """FinRating 5.1 and 5.3, as they bind every boat."""
    if (width := boat.measurements.get("band_width")) is not None:
        limit = edition.limit("band_width")
        what, remedy = "The measurement bands' width", "Paint wider bands."
        yield judge(limit.clause, what, width, "at least", limit.value, unit="m", remedy=remedy)
    if boat.certificate or (boat.table_type and boat.table_type.is_class):
        record = "certificate records" if boat.certificate else "class rules allow"
        for feature in ("water_ballast", "canting_keel", "extra_ballast"):
            if boat.features.get(feature) and (boat.certificate or feature != "extra_ballast"):
                yield Finding(
                    "FinRating 5.3", "inspect", f"Her {record} the {feature.replace('_', ' ')}."
                )
