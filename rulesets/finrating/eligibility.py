"""Which number a boat may race on, and until when: FinRating 2.3 to 2.6, 3.1 and 7.2."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal

from ratingcore import Boat, Edition, Finding, InputError, Validator, judge
from ratingcore.kit import require


def rating(orc: Validator, boat: Boat, edition: Edition) -> Iterator[Finding]:
    """`orc` is the inherited check of a certificate."""
    held = boat.rating
    if not held:
        message = "Neither a certificate nor a type of the table is given."
        yield Finding("FinRating 3.1", "unchecked", message, "Give certificate or table_boat.")
        return
    what = "certificate" if boat.certificate else "table"
    if boat.date and held.season:
        yield require(
            "FinRating 7.2",
            boat.date.year == held.season,
            f"The {what} is for {held.season}; the race is in {boat.date.year}.",
            f"Use the {what} for {boat.date.year}.",
        )
    else:
        needs = f"the {what}'s season" if boat.date else "date"
        yield Finding(
            "FinRating 7.2", "unchecked", f"The {what}'s year is unchecked.", f"Give {needs}."
        )
    certificates_only = boat.race.details.get("certificates_only")
    if boat.certificate:
        if orc.boat:
            yield from orc.boat(boat, edition)
        if boat.table_type:
            message = "She holds a certificate, so she races on it and not on the table's number."
            yield Finding("FinRating 2.3", "pass", message)
    elif certificates_only:
        yield require(
            "FinRating 1.2", False, "The race is not open to table boats.", "Get a certificate."
        )
    else:
        yield Finding(
            "FinRating 2.3", "inspect", "She holds no certificate, which she would have to race on."
        )


def alternative_number(boat: Boat, edition: Edition) -> Iterator[Finding]:
    """Non-spinnaker and double-handed numbers: FinRating 2.4 to 2.6."""
    family = boat.certificate.family if boat.certificate else boat.race.family
    # An entry list gives these for all its boats, and they bind none that is on her usual number.
    has_leave = boat.race.details.get("alternative_numbers")
    first_start = boat.race.details.get("first_start")
    if family not in ("NS", "DH"):
        return
    if family == "NS":
        rule, name = ("FinRating 2.4", "non-spinnaker")
    else:
        rule, name = ("FinRating 2.5", "double-handed")
    if boat.certificate is None:
        yield require(
            rule, False, f"A {name} number needs a certificate.", f"Get a {name} certificate."
        )
        return
    allowed = True if boat.race.family == family and has_leave is None else has_leave
    if allowed is None:
        message = f"It is not known whether the sailing instructions allow {name} numbers."
        yield Finding(rule, "unchecked", message, "Give race.alternative_numbers.")
    else:
        message = (
            f"The sailing instructions {'allow' if allowed else 'do not allow'} {name} numbers."
        )
        yield require(rule, allowed, message, "Race on her regular number.")
    yield from _notice_given(boat, first_start, edition)


def _notice_given(boat: Boat, first_start: datetime | None, edition: Edition) -> Iterator[Finding]:
    """FinRating 2.6, which binds table and class boats: those with no regular certificate."""
    limit = edition.limit("alternative_number_hours")
    if any(other.family == "ORC" for other in boat.other_certificates) and not boat.table_type:
        return
    if not boat.table_type and "notified" not in boat.details:
        message = f"She gave {limit.value} hours' notice, if she is a table or class boat."
        yield Finding(limit.clause, "inspect", message)
        return
    yield judge(
        limit.clause,
        "Her notice before the first start",
        _hours_of_notice(boat, first_start),
        "at least",
        limit.value,
        unit="hours",
        remedy="Race on her regular number.",
        needs="notified and race.first_start",
    )


def _hours_of_notice(boat: Boat, start: datetime | None) -> Decimal | None:
    notified = boat.details.get("notified")
    if start is None or notified is None:
        return None
    if (start.tzinfo is None) != (notified.tzinfo is None):
        raise InputError(
            f"{boat.source}: give notified and first_start both with a zone, or neither"
        )
    return Decimal(int((start - notified).total_seconds())) / 3600
