"""Views of checks, measurements and protests."""

from collections.abc import Iterator, Sequence
from functools import partial

from ratingcore.compliance.check import Compliance
from ratingcore.compliance.measure import Measurement
from ratingcore.model.finding import Finding
from ratingcore.reports.document import (
    Block,
    Document,
    Heading,
    Status,
    Table,
    Text,
    edition_of,
    num,
    records,
)

_HEADINGS = {
    "fail": "Failures",
    "unchecked": "Not checked, for want of data",
    "inspect": "To inspect",
    "pass": "Passed",
}
_VERDICTS = {
    "pass": "Every limit that figures can settle is met.",
    "fail": "Something must be put right before racing.",
    "incomplete": "Nothing fails, but some limits could not be checked.",
}


def _findings(findings: Sequence[Finding], *, with_boat: bool) -> Table:
    rows = [
        [Status(f.status), f.rule, (f.boat or "Entry list") * with_boat, f.message, f.remedy]
        for f in findings
    ]
    return Table(["Status", "Rule", "Boat", "Finding", "Remedy"], rows, keys=3, prose=True)


def compliance(result: Compliance) -> Document:
    several = len(result.boats) > 1

    def blocks() -> Iterator[Block]:
        yield Text(_VERDICTS[result.verdict], result.verdict)
        if several:
            rows = [
                [b.name, Status(b.verdict), *map(num, (b.failed, b.unchecked, b.passed))]
                for b in result.boats
            ]
            yield Table(["Boat", "Verdict", "Failed", "Unchecked", "Passed"], rows)
        for status, heading in _HEADINGS.items():
            own = [finding for finding in result.findings if finding.status == status]
            if several and status == "pass":
                own = [finding for finding in own if not finding.boat]
            if several and status == "inspect":
                own = _once_if_common(own, len(result.boats))
            if own:
                yield Heading(heading)
                yield _findings(own, with_boat=several)

    subject = f"{len(result.boats)} boats" if several else result.boats[0].name
    fields = ("boat", "rule", "status", "message", "measured", "limit", "remedy")
    title = f"Compliance of {subject} with {edition_of(result.ruleset, result.boats[0].edition)}"
    return Document(title, blocks, partial(records, result.findings, *fields))


def _once_if_common(findings: Sequence[Finding], boats: int) -> list[Finding]:
    groups: dict[tuple[str, str], list[str]] = {}
    for finding in findings:
        groups.setdefault((finding.rule, finding.message), []).append(finding.boat)
    return [
        Finding(rule, "inspect", message, boat="All" if len(names) == boats else ", ".join(names))
        for (rule, message), names in groups.items()
    ]


def measurement(result: Measurement) -> Document:
    def blocks() -> Iterator[Block]:
        rows = [
            [s.id, s.kind, num(s.measured_area, 2), num(s.rated_area, 2), s.rule, " ".join(s.notes)]
            for s in result.sails
        ]
        yield Table(["Sail", "Kind", "Measured m2", "Rated m2", "Rule", "Notes"], rows)
        rows = [
            [f.name, num(f.value, 4 if f.unit == "%" else 3), f.unit, f.rule, f.note]
            for f in result.figures
        ]
        yield Table(["Figure", "Value", "Unit", "Rule", "Notes"], rows)
        yield _findings(result.findings, with_boat=False)
        if not (result.sails or result.figures):
            yield Text("Nothing can be worked out from what is given.", "incomplete")

    def sheet() -> Table:
        rows = [
            [s.id, name, num(area), "m2", s.rule, " ".join(s.notes)]
            for s in result.sails
            for name, area in (("measured area", s.measured_area), ("rated area", s.rated_area))
        ]
        rows += [["", f.name, num(f.value), f.unit, f.rule, f.note] for f in result.figures]
        rows += [["", f.status, num(f.measured), "", f.rule, f.message] for f in result.findings]
        return Table(["sail", "name", "value", "unit", "rule", "note"], rows)

    return Document(
        f"Measurements of {result.boat} under {edition_of(result.ruleset, result.edition)}",
        blocks,
        sheet,
    )
