"""What validators and measurers report."""

import operator
from collections.abc import Iterable
from decimal import Decimal
from typing import Literal

import attrs

from ratingcore.model.rounding import decimal, plain

Status = Literal["pass", "fail", "unchecked", "inspect"]
Verdict = Literal["pass", "fail", "incomplete"]
Relation = Literal["at most", "under", "at least", "over"]

_RELATIONS = {
    "at most": operator.le,
    "under": operator.lt,
    "at least": operator.ge,
    "over": operator.gt,
}


@attrs.frozen
class Finding:
    """`unchecked` is for missing data, and `inspect` for what only a person can see."""

    rule: str
    status: Status = attrs.field(
        validator=attrs.validators.in_(("pass", "fail", "unchecked", "inspect"))
    )
    message: str
    remedy: str = ""
    measured: float | None = attrs.field(default=None, kw_only=True)
    limit: float | None = attrs.field(default=None, kw_only=True)
    boat: str = attrs.field(default="", kw_only=True)


def judge(
    rule: str,
    what: str,
    measured: Decimal | float | None,
    relation: Relation,
    limit: Decimal | float | None,
    *,
    unit: str = "",
    remedy: str = "",
    needs: str = "",
    note: str = "",
) -> Finding:
    """Compare a value with its limit, in decimal. If either is missing, it is `unchecked`."""
    if relation not in _RELATIONS:
        raise ValueError(f"relation must be one of {', '.join(_RELATIONS)}")
    if measured is None or limit is None:
        return Finding(
            rule,
            "unchecked",
            f"{what}: {'not given' if measured is None else 'the limit is not known'}.",
            f"Give {needs or 'it'}.",
            measured=None if measured is None else float(measured),
            limit=None if limit is None else float(limit),
        )
    holds = _RELATIONS[relation](decimal(measured), decimal(limit))
    shown, bound = (f"{plain(value)} {unit}".strip() for value in (measured, limit))
    demand = f"{'the limit is' if holds else 'it must be'} {relation} {bound}"
    return Finding(
        rule,
        "pass" if holds else "fail",
        f"{what} is {shown}; {demand}. {note}".strip(),
        "" if holds else remedy,
        measured=float(measured),
        limit=float(limit),
    )


def require(rule: str, holds: bool, message: str, remedy: str) -> Finding:
    """A finding for a rule that has no figure."""
    return Finding(rule, "pass" if holds else "fail", message, "" if holds else remedy)


def verdict_of(findings: Iterable[Finding]) -> Verdict:
    statuses = {finding.status for finding in findings}
    if "fail" in statuses:
        return "fail"
    return "incomplete" if "unchecked" in statuses or "pass" not in statuses else "pass"


@attrs.frozen
class Figure:
    """A calculated value, in metric units. It is None where `note` says what is missing."""

    name: str
    value: float | None = attrs.field(converter=attrs.converters.optional(float))
    unit: str
    rule: str
    note: str = ""
    sail: str | None = attrs.field(default=None, kw_only=True)


MEASURED_AREA, RATED_AREA = "measured area", "rated area"
