"""The areas of the sails aboard, against the certificate: ORC 304.1."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal

import attrs

from ratingcore import Boat, Edition, Finding, InputError, Sail, judge
from ratingcore.kit import (
    SAIL_GROUPS,
    STORM_SAILS,
    MissingError,
    SailKind,
    if_known,
    plain,
    quantize,
    require,
)

from .areas import MAINSAIL_WIDTHS, Areas, areas, headsail_areas, spinnaker_minimum
from .sizes import is_only_stamped, no_inventory, particular

_FEED_AREAS = {
    "mainsail": "Area_Main", "headsail": "Area_Jib", "spinnaker-staysail": "Area_Jib",
    "symmetric": "Area_Sym", "asymmetric": "Area_Asym",
}  # fmt: skip
AREA_RULE = "ORC 304.1"


def sail_areas(boat: Boat, edition: Edition) -> Iterator[Finding]:
    if boat.is_table_boat:
        return
    if not boat.working_sails:
        yield no_inventory(AREA_RULE)
    elif not boat.sails_of(*SAIL_GROUPS["mainsails"]):
        yield Finding(AREA_RULE, "inspect", "The inventory is complete, though it has no mainsail.")
    if spared := boat.sails_of(*STORM_SAILS):
        names = ", ".join(sail.id for sail in spared)
        message = f"The Offshore Special Regulations require these, at their size: {names}."
        yield Finding("ORC 206.1", "inspect", message)
        for sail in spared:
            yield from _storm_sail(sail, boat, edition)
    if flying := [sail.id for sail in boat.sails_of("flying-headsail") if not sail.tacked_inside]:
        message = (
            f"Each flying headsail is on the certificate's own inventory: {', '.join(flying)}."
        )
        yield Finding(AREA_RULE, "inspect", message)
    for sail in (sail for sail in boat.sails or () if sail.kind not in STORM_SAILS):
        allowed, places = certificate_area(sail, boat)
        if allowed == 0:
            message = f"{sail.id}: the certificate has no {sail.kind} sail."
            yield require(AREA_RULE, False, message, "Leave it ashore, or get a new certificate.")
            continue
        if is_only_stamped(sail):
            yield _by_stamp_alone(sail, allowed, places)
            continue
        try:
            found = areas(sail, boat, edition)
        except MissingError as missing:
            yield Finding(AREA_RULE, "unchecked", f"{sail.id}: no area.", f"Give {missing}.")
            continue
        if found:
            yield _against_certificate(sail, found, allowed, places, boat, edition)
        yield from _stamp(sail, allowed, places)


def _by_stamp_alone(sail: Sail, allowed: Decimal | None, places: int) -> Finding:
    """A mainsail's stamp can only fail, as the certificate has her rated area, which is larger."""
    stamped = quantize(sail.measurements["area"], places)
    finding = judge(
        AREA_RULE,
        f"{sail.id}: the stamped area",
        stamped,
        "at most",
        allowed,
        unit="m2",
        note="It was not measured.",
        remedy="Have it measured, leave it ashore, or get a new certificate.",
        needs=f"the area that the certificate prints, as certificate.areas.{sail.kind}",
    )
    if finding.status == "pass" and sail.kind in ("mainsail", "mizzen"):
        message = f"{sail.id} is stamped {plain(stamped)} m2, but the limit is on its rated area."
        return Finding(AREA_RULE, "unchecked", message, "Give its widths.")
    return finding


def _stamp(sail: Sail, allowed: Decimal | None, places: int) -> Iterator[Finding]:
    """Where there are widths, they decide. But a stamp must not be over the limit either."""
    stamped = sail.measurements.get("area")
    if stamped and allowed and quantize(stamped, places) > allowed:
        message = f"{sail.id} is stamped {plain(stamped)} m2; the certificate has {plain(allowed)}."
        yield Finding(AREA_RULE, "unchecked", message, "Measure it again, and correct the stamp.")


def _storm_sail(sail: Sail, boat: Boat, edition: Edition) -> Iterator[Finding]:
    """ORC 206.1 spares only true storm sails, and none is larger than her working sail."""
    kind: SailKind = "mainsail" if sail.kind == "storm-trysail" else "headsail"
    if not (area := storm_area(sail, boat, edition)):
        if _is_as_large_as_a_working_sail(sail, boat):
            message = f"{sail.id}: its figures give no area, and are those of a working sail."
            yield Finding("ORC 206.1", "unchecked", message, "Give its area.")
        return
    working, places = certificate_area(Sail(id=sail.id, kind=kind), boat)
    yield judge(
        "ORC 206.1",
        f"{sail.id}: the area of this {sail.kind}",
        quantize(area, places),
        "at most",
        boat.certificate_areas.get(sail.kind, working),
        unit="m2",
        remedy=f"It is no storm sail: list it as a {kind}, or leave it ashore.",
        needs=f"the area that the certificate prints, as certificate.areas.{kind}",
    )


def _is_as_large_as_a_working_sail(sail: Sail, boat: Boat) -> bool:
    """Whether one of its figures is as great as that figure is on any of her working sails."""
    for symbol, size in sail.measurements.items():
        working = [each.measurements.get(symbol) for each in boat.working_sails]
        if size >= max(filter(None, working), default=_luff_of_rig(boat) or size):
            return True
    return False


def _luff_of_rig(boat: Boat) -> Decimal | None:
    return boat.measurements.get("P") or boat.measurements.get("IG")


def storm_area(sail: Sail, boat: Boat, edition: Edition) -> Decimal | None:
    """A storm sail needs no figures. This is the largest area that any which it has give."""
    own, straight = sail.measurements, attrs.evolve(sail, roach=None)
    found = [own.get("area"), if_known(lambda: headsail_areas(straight, boat, edition).measured)]
    if own.keys() >= set(MAINSAIL_WIDTHS):
        as_mainsail = Sail(id=sail.id, kind="mainsail", measurements=_only(own, MAINSAIL_WIDTHS))
        with suppress(MissingError):
            found += [each.measured for each in [areas(as_mainsail, boat, edition)] if each]
    if own.keys() >= {"SLU", "SHW", "SFL"}:
        found.append(own["SLU"] * (own["SFL"] + 4 * own["SHW"]) / 6)
    return max(filter(None, found), default=None)


def _only(sizes: Mapping[str, Decimal], symbols: Iterable[str]) -> dict[str, Decimal]:
    return {symbol: sizes[symbol] for symbol in symbols}


def certificate_area(sail: Sail, boat: Boat) -> tuple[Decimal | None, int]:
    """The area that the certificate allows, and the decimal places that it is known to.

    A figure typed in the boat file may fill a gap in the feed or sharpen it, but not overrule it.
    """
    kind = "headsail" if sail.tacked_inside else sail.kind  # ORC 111.3
    typed, fed = boat.certificate_areas.get(kind), particular(boat, _FEED_AREAS.get(kind, ""))
    if (
        kind != sail.kind
        and sail.kind == "spinnaker-staysail"
        and sail.kind in boat.certificate_areas
    ):
        own = boat.certificate_areas[sail.kind]
        return min(each for each in (own, typed, fed) if each is not None), 2
    if boat.certificate is None or fed is None:
        return typed, 2
    places = boat.certificate.area_places
    # The CSV feed rounds a half either way: a certificate's 34.65 is there as 34.6 or as 34.7.
    if typed is not None and abs(typed - fed) > _half_unit(places):
        raise InputError(
            f"{boat.source}, certificate.areas.{kind}: {typed} is not the feed's {fed}; remove it, "
            "or use a current feed"
        )
    if typed is None:
        return (fed, places)
    return (typed, 2)


def _half_unit(places: int) -> Decimal:
    return Decimal("0.5").scaleb(-places)


def _against_certificate(
    sail: Sail, found: Areas, allowed: Decimal | None, places: int, boat: Boat, edition: Edition
) -> Finding:
    # Certificates give a mainsail's rated area, which is about 2% more than its measured one.
    on_mast = sail.kind in ("mainsail", "mizzen")
    area = found.rated if on_mast else found.measured
    if area is None:
        return Finding(AREA_RULE, "unchecked", f"{sail.id}: no rated area.", " ".join(found.notes))
    notes = list(found.notes if on_mast else ())
    if found.unknown_excess:
        notes.append("If the certificate's figure includes one, it is only an upper bound.")
    if sail.kind in SAIL_GROUPS["spinnakers"] and allowed:
        least = if_known(lambda: spinnaker_minimum(sail, boat, edition))
        if least is None or quantize(least, places) >= allowed - Decimal(1).scaleb(-places):
            verb = "may be" if least is None else "is"
            notes.append(
                f"The certificate's figure {verb} the rule's minimum, and so only an upper bound."
            )
    if found.defaults:
        notes.append(f"Defaults stand in for {', '.join(found.defaults)}.")
    finding = judge(
        AREA_RULE,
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
    if allowed and places < 2 and quantize(area, 2) == allowed + _half_unit(places):
        remedy = (
            f"The feed's figure is rounded; give the printed one as certificate.areas.{sail.kind}."
        )
        return attrs.evolve(finding, status="unchecked", remedy=remedy)
    # ORC 111.2 lets a headsail without roach go unmeasured. Any other default proves nothing.
    if found.defaults and finding.status == "pass" and not found.without_roach:
        return attrs.evolve(
            finding, status="unchecked", remedy=f"Measure {', '.join(found.defaults)}."
        )
    return finding
