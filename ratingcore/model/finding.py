"""What validators and measurers report."""

import operator
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, Literal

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
    """What a check says about one rule. `judge` makes one from a figure and its limit.

    Args:
        rule: The clause, such as "ORC 200.1".
        status: "pass" or "fail"; "unchecked" if data is missing; "inspect" if only a person can see
            it.
        message: What was found.
        remedy: What to do about it.
        measured: The figure, if the rule has one.
        limit: Its limit.
        boat: The boat's name, which `check` fills in.

    Raises:
        ValueError: The status is unknown.

    Example:
        >>> ratingcore.Finding("Club 2", "inspect", "She carries an anchor.").status
        'inspect'
    """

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
    """Compare a figure with its limit, in decimal.

    Args:
        rule: The clause, such as "ORC 200.1".
        what: The name of the figure, which begins the message.
        measured: The figure, or None if it is not given.
        relation: "at most", "under", "at least" or "over".
        limit: The limit, or None if it is not known.
        unit: The unit of both.
        remedy: What to do if she fails.
        needs: What to give if either figure is missing.
        note: A sentence to add to the message.

    Returns:
        A `Finding` that passes or fails, or is "unchecked" if either figure is missing.

    Raises:
        ValueError: The relation is unknown.

    Example:
        >>> ratingcore.judge("Club 3", "Draft", 2.1, "at most", 2, unit="m").message
        'Draft is 2.1 m; it must be at most 2 m.'
    """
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
    shown, bound = (f"{plain(value)} {unit}".strip() for value in (measured, limit))
    figures: dict[str, Any] = {"measured": float(measured), "limit": float(limit)}
    if _RELATIONS[relation](decimal(measured), decimal(limit)):
        message = f"{what} is {shown}; the limit is {relation} {bound}. {note}"
        return Finding(rule, "pass", message.strip(), **figures)
    message = f"{what} is {shown}; it must be {relation} {bound}. {note}"
    return Finding(rule, "fail", message.strip(), remedy, **figures)


def require(rule: str, holds: bool | None, message: str, remedy: str) -> Finding:
    """Make a finding for a rule that has no figure.

    Args:
        rule: The clause.
        holds: Whether she meets it, or None if that is not known.
        message: What was found.
        remedy: What to do if she fails.

    Returns:
        A `Finding` that passes or fails, or that is `unchecked` for None.

    Example:
        >>> kit.require("Club 2", False, "She has no anchor.", "Carry one.").status
        'fail'
    """
    if holds is None:
        return Finding(rule, "unchecked", message, "Say in her file whether she meets this.")
    if holds:
        return Finding(rule, "pass", message)
    return Finding(rule, "fail", message, remedy)


def verdict_of(findings: Iterable[Finding]) -> Verdict:
    statuses = {finding.status for finding in findings}
    if "fail" in statuses:
        return "fail"
    if "unchecked" in statuses or "pass" not in statuses:
        return "incomplete"
    return "pass"


@attrs.frozen
class Figure:
    """A value that `measure` works out, in metric units.

    Args:
        name: What it is.
        value: The value, or None if an input is missing.
        unit: Such as "m2".
        rule: The clause of its formula.
        note: A remark, such as what is missing.
        sail: The id of the sail that it is about.

    Example:
        >>> ratingcore.Figure("mast", 14, "m", "Club 5").value
        14.0
    """

    name: str
    value: float | None = attrs.field(converter=attrs.converters.optional(float))
    unit: str
    rule: str
    note: str = ""
    sail: str | None = attrs.field(default=None, kw_only=True)


MEASURED_AREA, RATED_AREA = "measured area", "rated area"
