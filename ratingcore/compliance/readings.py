"""A boat is checked in every plausible reading of her sheets. Only what they agree on stands."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import attrs

from ratingcore.compliance.account import INPUT
from ratingcore.model.boat import Boat
from ratingcore.model.finding import Finding
from ratingcore.model.presentation import Presentation

Validate = Callable[[Boat], list[Finding]]
_REMARKS_SHOWN = 5


class Weighed(NamedTuple):
    findings: list[Finding]
    notices: list[str]


def weigh(presented: Presentation, own: Sequence[Finding], validate: Validate) -> Weighed:
    """`own` are her findings as her sheets are read."""
    doubted: set[Finding] = set()
    about: dict[str, Finding] = {}
    notices = []
    for reading in presented.other_readings:
        theirs = validate(reading.boat)
        differing = {rule for rule, _ in _open_rules(own) ^ _open_rules(theirs)}
        if not differing:
            if reading.about and not reading.excuses:
                notices.append(f"{reading.about}; the verdict is the same either way.")
            continue
        still_failed = {each.rule for each in theirs if each.status == "fail"}
        doubted.update(
            each
            for each in own
            if each.rule in differing
            and each not in theirs
            and (
                each.status == "pass"
                or (each.status == "fail" and reading.excuses and each.rule not in still_failed)
            )
        )
        message = f"{reading.about}, and the verdict depends on it."
        if new := [each.message for each in theirs if each.status == "fail" and each not in own]:
            message += f" Read the other way: {new[0]}"
        if reading.about:
            about.setdefault(reading.about, Finding(INPUT, "unchecked", message, reading.remedy))
    findings = [_in_doubt(each) if each in doubted else each for each in own]
    return Weighed([*_with_remarks(presented, findings, validate), *about.values()], notices)


def _open_rules(findings: Iterable[Finding]) -> set[tuple[str, str]]:
    return {(f.rule, f.status) for f in findings if f.status in ("fail", "unchecked")}


def _in_doubt(finding: Finding) -> Finding:
    message = f"As her sheets are read: {finding.message}"
    return attrs.evolve(finding, status="unchecked", message=message, remedy="Settle her input.")


def _with_remarks(boat: Presentation, findings: list[Finding], validate: Validate) -> list[Finding]:
    """A failure lists the remarks of the rows that it counts: those without which it is none."""
    if not any(each.status == "fail" for each in findings):
        return findings
    for field, remarks in boat.remarks.items():
        without = validate(attrs.evolve(boat.boat, **{field: None}))  # type: ignore[arg-type]
        still_failed = {each.rule for each in without if each.status == "fail"}
        said = "; ".join(remarks[:_REMARKS_SHOWN]) + (
            "; and more" if remarks[_REMARKS_SHOWN:] else ""
        )
        findings = [
            attrs.evolve(each, message=f"{each.message} Remarks on her {field}: {said}.")
            if each.status == "fail" and each.rule not in still_failed
            else each
            for each in findings
        ]
    return findings
