"""The sails aboard: their areas (ORC 304.1), their number (206) and their setting (208 to 210)."""

from collections.abc import Iterator
from decimal import Decimal

import attrs

from ratingcore import Boat, Edition, Finding, InputError, Sail, judge
from ratingcore.model.boat import SailGroup, SailKind
from ratingcore.model.finding import require
from ratingcore.model.rounding import quantize
from rulesets.orc.areas import Areas, areas, spinnaker_minimum
from rulesets.orc.sizes import (
    STORM_SAILS,
    MissingError,
    has_working_sails,
    if_known,
    is_table_boat,
    no_inventory,
    particular,
)

_FEED_AREAS = {
    "mainsail": "Area_Main", "headsail": "Area_Jib", "spinnaker-staysail": "Area_Jib",
    "symmetric": "Area_Sym", "asymmetric": "Area_Asym",
}  # fmt: skip
_GROUPS: dict[SailGroup, tuple[SailKind, ...]] = {
    "mainsails": ("mainsail", "quadrilateral"),
    "headsails": ("headsail", "flying-headsail", "spinnaker-staysail"),
    "spinnakers": ("symmetric", "asymmetric"),
    "mizzens": ("mizzen", "quadrilateral-mizzen"),
    "mizzen_staysails": ("mizzen-staysail",),
}
_AREA_RULE = "ORC 304.1"


def sail_areas(boat: Boat, edition: Edition) -> Iterator[Finding]:
    if is_table_boat(boat):
        return
    if not has_working_sails(boat):
        yield no_inventory(_AREA_RULE)
    elif not boat.sails_of(*_GROUPS["mainsails"]):
        yield Finding(
            _AREA_RULE, "inspect", "The inventory is complete, though it has no mainsail."
        )
    if spared := boat.sails_of(*STORM_SAILS):
        names = ", ".join(sail.id for sail in spared)
        message = f"The Offshore Special Regulations require these, at their size: {names}."
        yield Finding("ORC 206.1", "inspect", message)
    for sail in boat.sails or ():
        allowed, places = _certificate_area(sail, boat)
        if allowed == 0:
            message = f"{sail.id}: the certificate has no {sail.kind} sail."
            yield require(_AREA_RULE, False, message, "Leave it ashore, or get a new certificate.")
            continue
        try:
            found = areas(sail, boat, edition)
        except MissingError as missing:
            yield Finding(_AREA_RULE, "unchecked", f"{sail.id}: no area.", f"Give {missing}.")
            continue
        if found:
            yield _against_certificate(sail, found, allowed, places, boat, edition)


def _certificate_area(sail: Sail, boat: Boat) -> tuple[Decimal | None, int]:
    """The area that the certificate allows, and the decimal places that it is known to.

    A figure typed in the boat file may fill a gap in the feed or sharpen it, but not overrule it.
    """
    kind = "headsail" if sail.tacked_inside else sail.kind  # ORC 111.3
    typed, fed = boat.certificate_areas.get(kind), particular(boat, _FEED_AREAS.get(kind, ""))
    if boat.certificate is None or fed is None:
        return typed, 2
    places = boat.certificate.area_places
    if typed is not None and quantize(typed, places) != fed:
        raise InputError(
            f"{boat.source}, certificate.areas.{kind}: {typed} is not the feed's {fed}; remove it, "
            "or use a current feed"
        )
    return (fed, places) if typed is None else (typed, 2)


def _against_certificate(
    sail: Sail, found: Areas, allowed: Decimal | None, places: int, boat: Boat, edition: Edition
) -> Finding:
    # Certificates give a mainsail's rated area, which is about 2% more than its measured one.
    on_mast = sail.kind in ("mainsail", "mizzen")
    area = found.rated if on_mast else found.measured
    if area is None:
        return Finding(_AREA_RULE, "unchecked", f"{sail.id}: no rated area.", " ".join(found.notes))
    notes = list(found.notes if on_mast else ())
    if on_mast and any(note.startswith("No excess") for note in notes):
        notes.append("If the certificate's figure includes one, it is only an upper bound.")
    if sail.kind in _GROUPS["spinnakers"] and allowed:
        least = if_known(lambda: spinnaker_minimum(sail, boat, edition))
        if least is None or quantize(least, places) >= allowed - Decimal(1).scaleb(-places):
            verb = "may be" if least is None else "is"
            notes.append(
                f"The certificate's figure {verb} the rule's minimum, and so only an upper bound."
            )
    if found.defaults:
        notes.append(f"Defaults stand in for {', '.join(found.defaults)}.")
    finding = judge(
        _AREA_RULE,
        f"{sail.id}: the {'rated' if on_mast else 'measured'} area",
        quantize(area, places),
        "at most",
        allowed,
        unit="m2",
        note=" ".join(notes),
        remedy=f"Cut it down by {area - (allowed or 0):.2f} m2, leave it ashore, "
        "or get a new certificate.",
        needs=f"the area that the certificate prints, as certificate.areas.{sail.kind}",
    )
    # ORC 111.2 lets a headsail without roach go unmeasured. Any other default proves nothing.
    if found.defaults and finding.status == "pass" and not found.without_roach:
        return attrs.evolve(
            finding, status="unchecked", remedy=f"Measure {', '.join(found.defaults)}."
        )
    return finding


def sail_counts(boat: Boat, edition: Edition) -> Iterator[Finding]:
    """ORC 206.1, as the notice of race changes it under 206.2."""
    if is_table_boat(boat):
        return
    if not has_working_sails(boat):
        yield no_inventory("ORC 206.1")
        return
    cdl = particular(boat, "CDL")
    step = None if cdl is None else sum(cdl > top for top in edition.limit("cdl_steps").values)
    for group, kinds in _GROUPS.items():
        count, limit = len(boat.sails_of(*kinds)), edition.limit(group)
        most, note = getattr(boat.race, group), "The notice of race sets this number (206.2)."
        if group == "headsails" and boat.features.get("furler"):
            limit = edition.limit("headsails_with_furler")
            most, note = limit.value, "Her certificate has a credit for a furler."
        elif most is None:
            known = step is not None or count <= min(limit.values)
            most = (min(limit.values) if step is None else limit.values[step]) if known else None
            note = f"Her CDL is {cdl}." if cdl and len(set(limit.values)) > 1 else ""
        if count:
            yield judge(
                limit.clause,
                f"The number of {group.replace('_', ' ')}",
                count,
                "at most",
                most,
                remedy=f"Leave {count - int(most or 0)} ashore.",
                needs="a certificate with a CDL",
                note=note,
            )
    if boat.features.get("furler"):
        yield from _furler(boat, edition)


def _furler(boat: Boat, edition: Edition) -> Iterator[Finding]:
    limit = edition.limit("furler_area_percent")
    sails = boat.sails_of("headsail")
    if not sails:
        yield Finding(limit.clause, "unchecked", "No furling headsail is listed.", "List it.")
        return
    allowed, _ = _certificate_area(sails[0], boat)
    try:
        largest = max(found.measured for sail in sails if (found := areas(sail, boat, edition)))
    except MissingError:
        largest = None
    yield judge(
        limit.clause,
        "The furling headsail's area",
        largest and quantize(largest, 2),
        "at least",
        allowed and allowed * limit.value / 100,
        unit="m2",
        needs="its HLU and HLP, and the certificate",
        remedy="Carry the full-sized sail, or get a certificate without the furler's credit.",
    )


def sail_setting(boat: Boat, edition: Edition) -> Iterator[Finding]:
    if is_table_boat(boat):
        return
    for sail in boat.sails or ():
        yield from _classification(sail, edition)
        yield from _tack(sail, boat, edition)
    if "sheeting_height" in boat.measurements:
        limit = edition.limit("sheeting_height")
        beam = boat.measurements.get("MB") or particular(boat, "MB")
        yield judge(
            limit.clause,
            "The headsail sheeting point's height",
            boat.measurements["sheeting_height"],
            "at most",
            beam and limit.value * beam,
            unit="m",
            remedy="Lower it.",
            needs="MB",
        )
    if boat.features.get("mizzen_on_backstay") and boat.sails_of("mizzen-staysail"):
        message = "A mizzen staysail is aboard, and her mizzen is set on a backstay."
        yield require("ORC 210.4", False, message, "Leave the mizzen staysail ashore.")


def _classification(sail: Sail, edition: Edition) -> Iterator[Finding]:
    limit, own = edition.limit("spinnaker_width"), sail.measurements
    what, shw = f"{sail.id}: SHW", own.get("SHW")
    edge = limit.value * own["SFL"] if "SFL" in own else None
    if sail.kind in _GROUPS["spinnakers"]:
        remedy = "It is a headsail: have it measured and rated as one."
        yield judge(
            limit.clause, what, shw, "at least", edge, unit="m", remedy=remedy, needs="SHW and SFL"
        )
    elif sail.kind in _GROUPS["headsails"] and shw and edge:
        remedy = "It is a spinnaker: have it measured and rated as one."
        yield judge("ORC 208.1", what, shw, "under", edge, unit="m", remedy=remedy)
    if sail.kind == "symmetric" and "SLE" in own and own.get("SLU", own["SLE"]) != own["SLE"]:
        yield Finding("ORC 113.1", "inspect", f"{sail.id} is symmetric, though SLU and SLE differ.")
    if sail.kind == "asymmetric" and shw and edge:
        narrow = edition.limit("narrow_asymmetric").value
        if edge <= shw < narrow * own["SFL"]:
            message = (
                f"{sail.id} is on the certificate's own inventory, as SHW/SFL is under {narrow}."
            )
            yield Finding(_AREA_RULE, "inspect", message)


def _tack(sail: Sail, boat: Boat, edition: Edition) -> Iterator[Finding]:
    rig, own = boat.measurements, sail.measurements
    if sail.tacked_inside:
        limit = edition.limit("inner_headsail_hlp")
        yield judge(
            limit.clause,
            f"{sail.id}, tacked inside the forestay: HLP",
            own.get("HLP"),
            "at most",
            limit.value * rig["J"] if "J" in rig else None,
            unit="m",
            needs="HLP and J",
            remedy="Leave it ashore, or cut it down.",
        )
    elif sail.kind == "flying-headsail":
        for symbol in (symbol for symbol in ("ISP", "TPS") if symbol in own):
            yield judge(
                "ORC 208.2",
                f"{sail.id}: its {symbol}",
                own[symbol],
                "at most",
                rig.get(symbol),
                unit="m",
                needs=f"the rig's {symbol}",
                remedy="Set it within the recorded point.",
            )
    if sail.kind in _GROUPS["spinnakers"] and rig.get("SPL") == 0 and rig.get("TPS") == 0:
        message = f"{sail.id} has nowhere to be tacked: neither SPL nor TPS is recorded."
        yield require("ORC 209.3", False, message, "Leave it ashore, or have its tack measured.")
