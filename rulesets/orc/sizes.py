"""What several of ORC's checks share."""

from decimal import Decimal

from ratingcore import Boat, Finding, Sail
from ratingcore.kit import decimal


def particular(boat: Boat, name: str) -> Decimal | None:
    value = boat.certificate.particulars.get(name) if boat.certificate else None
    if value is None:
        return None
    return decimal(value)


def no_inventory(rule: str) -> Finding:
    return Finding(
        rule, "unchecked", "No working sails are listed.", "List every sail aboard under sails."
    )


def is_only_stamped(sail: Sail) -> bool:
    return len(sail.measurements) == 1 and "area" in sail.measurements
