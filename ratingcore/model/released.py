"""What release 1.0.0 had in the core, and what now belongs to a rule set. All of it keeps working.

This is the only module of the engine that names a national rule.
"""

import datetime as dt
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, Self

import attrs

from ratingcore.model.dates import as_moment
from ratingcore.model.notices import WarningNotice

# Files may use this rule set's vocabulary under any other. Its table is also the one that is read
# when a rule set declares no columns.
TOLERATED_VOCABULARY = "finrating"

# These built-in rule sets came later. A user's own of the same id takes the place of one.
LATER_RULESETS = ("echo", "irc", "phrf", "portsmouth", "yardstick")

# A rule set that extends nothing has this one's protest rules, unless it rates in a way of its own.
PROTEST_RULES = "orc"

# `rescore` leaves these settings of a race out, and keeps any other that its method still reads.
NOT_RESCORED = ("scoring_wind", "own_wind", "tot_places", "fall_back")


@attrs.frozen(kw_only=True, init=False, eq=False, repr=False)
class BoatKeywords:
    """The keywords of `Boat` that stand for keys of its `details`."""

    notified: dt.datetime | None = attrs.field(default=None, converter=as_moment)


@attrs.frozen(kw_only=True, init=False, eq=False, repr=False)
class NoticeKeywords:
    """The keywords of `NoticeOfRace` that stand for keys of its `details`."""

    certificates_only: bool = False
    alternative_numbers: bool | None = None
    first_start: dt.datetime | None = attrs.field(default=None, converter=as_moment)


class TableTypeAttributes:
    """A boat's `table_type` had these attributes. It is now the row's `Certificate` itself."""

    __slots__ = ()
    details: Mapping[str, Any]

    @property
    def certificate(self) -> Self:
        return self

    @property
    def is_class(self) -> bool:
        return bool(self.details.get("class_boat"))

    @property
    def limits(self) -> dict[str, Decimal]:
        return {name: value for name, value in self.details.items() if isinstance(value, Decimal)}

    @property
    def words(self) -> dict[str, str]:
        return {name: value for name, value in self.details.items() if isinstance(value, str)}

    @property
    def permits(self) -> frozenset[str]:
        return frozenset(self.details.get("permits", ()))


class StartAttributes:
    """A method could set these on its `Start`. It now returns them in a `Correction`."""

    basis: str | None = None
    scoring_wind: float | None = None


def as_notice(text: str) -> str:
    """A plugin could make a notice a warning only by its first word."""
    if text.startswith("Warning"):
        return WarningNotice(text)
    return text


def keywords_as_details(value: object, keywords: type) -> dict[str, Any]:
    """Those of the keywords that were given."""
    return {
        field.name: getattr(value, field.name)
        for field in attrs.fields(keywords)
        if getattr(value, field.name) != field.default
    }


def details_as_keywords(details: Mapping[str, Any], keywords: type) -> dict[str, Any]:
    """Those of the details that a plugin may read as attributes."""
    return {
        field.name: details[field.name]
        for field in attrs.fields(keywords)
        if field.name in details and isinstance(details[field.name], field.type)
    }
