"""What makes a sail a spinnaker, and where sails are set: ORC 208 to 210."""

from collections.abc import Iterator

from ratingcore import Boat, Edition, Finding, Sail, judge
from ratingcore.kit import SAIL_GROUPS, require

from .inventory import AREA_RULE
from .sizes import is_only_stamped


def sail_setting(boat: Boat, edition: Edition) -> Iterator[Finding]:
    if boat.is_table_boat:
        return
    for sail in boat.sails or ():
        yield from _classification(sail, edition)
        yield from _tack(sail, boat, edition)
    if boat.features.get("mizzen_on_backstay") and boat.sails_of("mizzen-staysail"):
        message = "A mizzen staysail is aboard, and her mizzen is set on a backstay."
        yield require("ORC 210.4", False, message, "Leave the mizzen staysail ashore.")


def _classification(sail: Sail, edition: Edition) -> Iterator[Finding]:
    limit, own = edition.limit("spinnaker_width"), sail.measurements
    what, shw = f"{sail.id}: SHW", own.get("SHW")
    edge = limit.value * own["SFL"] if "SFL" in own else None
    if sail.kind in SAIL_GROUPS["spinnakers"] and is_only_stamped(sail):
        yield Finding(limit.clause, "inspect", f"{sail.id} is stamped as a spinnaker.")
    elif sail.kind in SAIL_GROUPS["spinnakers"]:
        remedy = "It is a headsail: have it measured and rated as one."
        yield judge(
            limit.clause, what, shw, "at least", edge, unit="m", remedy=remedy, needs="SHW and SFL"
        )
    elif sail.kind in SAIL_GROUPS["headsails"] and shw and edge:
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
            yield Finding(AREA_RULE, "inspect", message)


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
    if sail.kind in SAIL_GROUPS["spinnakers"] and rig.get("SPL") == 0 and rig.get("TPS") == 0:
        message = f"{sail.id} has nowhere to be tacked: neither SPL nor TPS is recorded."
        yield require("ORC 209.3", False, message, "Leave it ashore, or have its tack measured.")
