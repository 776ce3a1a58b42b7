"""The number of sails aboard, and the furler: ORC 206."""

from collections.abc import Iterator

from ratingcore import Boat, Edition, Finding, judge
from ratingcore.kit import SAIL_GROUPS, MissingError, quantize

from .areas import areas
from .inventory import certificate_area
from .sizes import no_inventory, particular


def sail_counts(boat: Boat, edition: Edition) -> Iterator[Finding]:
    """ORC 206.1, as the notice of race changes it under 206.2."""
    if boat.is_table_boat:
        return
    if not boat.working_sails:
        yield no_inventory("ORC 206.1")
    cdl = particular(boat, "CDL")
    step = None if cdl is None else sum(cdl > top for top in edition.limit("cdl_steps").values)
    for group, kinds in SAIL_GROUPS.items():
        count, limit = len(boat.sails_of(*kinds)), edition.limit(group)
        most, note = getattr(boat.race, group), "The notice of race sets this number (206.2)."
        if group == "headsails" and boat.features.get("furler"):
            limit = edition.limit("headsails_with_furler")
            most = limit.value if most is None else min(limit.value, most)
            note = "Her certificate has a credit for a furler."
        elif most is None:
            if step is not None:
                most = limit.values[step]
            elif count <= min(limit.values):
                # Without a CDL her limit is not known, but the lowest one holds for every boat.
                most = min(limit.values)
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
    if boat.features.get("furler") and boat.working_sails:
        yield from _furler(boat, edition)
    elif "furler" not in boat.features:
        yield from _furler_unknown(boat, edition)


def _furler_unknown(boat: Boat, edition: Edition) -> Iterator[Finding]:
    """The feed omits the furler's credit, so ask about it wherever it would fail her."""
    message = "Her certificate has no credit for a headsail furler."
    count = len(boat.sails_of(*SAIL_GROUPS["headsails"]))
    if count > 1:
        yield Finding("ORC 206.1", "inspect", message)
    elif count and any(finding.status == "fail" for finding in _furler(boat, edition)):
        percent = edition.limit("furler_area_percent").value
        why = f"With one, her only headsail would have to be at least {percent}% of its area."
        yield Finding("ORC 206.1", "inspect", f"{message} {why}")


def _furler(boat: Boat, edition: Edition) -> Iterator[Finding]:
    limit = edition.limit("furler_area_percent")
    sails = boat.sails_of("headsail")
    if not sails:
        yield Finding(limit.clause, "unchecked", "No furling headsail is listed.", "List it.")
        return
    allowed, _ = certificate_area(sails[0], boat)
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
