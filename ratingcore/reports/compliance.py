"""Views of a check: a list of findings for the terminal, and the measurer's record as a page."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from ratingcore.compliance.check import BoatSummary, Compliance
from ratingcore.model.certificate import Certificate
from ratingcore.model.finding import Finding
from ratingcore.model.rounding import decimal, half_up
from ratingcore.reports.document import (
    Block,
    Checklist,
    Document,
    Heading,
    Signature,
    Status,
    Table,
    Text,
    edition_of,
    long_date,
    num,
    records,
)
from ratingcore.reports.findings import findings_table
from ratingcore.reports.reading import counted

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
# A message that begins with one of these reads on from "Check that" in lower case.
_COMMON_WORDS = frozenset(
    [
        "A",
        "Ballast",
        "Each",
        "Halyard",
        "Her",
        "Hull",
        "Keel",
        "Keels",
        "Mast",
        "Power",
        "Sails",
        "She",
        "The",
        "There",
    ]
)


def compliance(result: Compliance) -> Document:
    subject = f"{len(result.boats)} boats" if len(result.boats) > 1 else result.boats[0].name
    rules = edition_of(result.ruleset_name, result.boats[0].edition)
    if result.limits_of:
        rules = f"{result.ruleset_name}, limits of {' and '.join(map(str, result.limits_of))}"
    fields = ("boat", "rule", "status", "message", "measured", "limit", "remedy")
    return Document(
        f"Compliance of {subject} with {rules}",
        partial(_findings, result),
        partial(records, result.findings, *fields),
        partial(_record, result),
    )


def _in_words(verdict: str, result: Compliance) -> str:
    """What could not be read may hide a failure."""
    if result.errors and verdict == "incomplete":
        return "Some limits could not be checked, and some input could not be read."
    return _VERDICTS[verdict]


def _event(result: Compliance) -> list[Block]:
    said = ", ".join(filter(None, (result.event, *map(long_date, result.days))))
    text = _in_words(result.verdict, result)
    verdict = Text(text, result.verdict, after_status=counted(result.questions))
    if not said:
        return [verdict]
    return [Text(f"{said}."), verdict]


def _findings(result: Compliance) -> Iterator[Block]:
    several = len(result.boats) > 1
    yield from _event(result)
    if several:
        yield _summary(result.boats)
    for status, heading in _HEADINGS.items():
        own = [finding for finding in result.findings if finding.status == status]
        if several and status == "pass":
            own = [finding for finding in own if not finding.boat]
        elif several and status != "fail":
            own = _once_if_common(own, len(result.boats))
        if own:
            yield Heading(heading)
            yield findings_table(own, with_boat=several)


def _summary(boats: Sequence[BoatSummary]) -> Table:
    rows = [
        [b.name, Status(b.verdict), *map(num, (b.failed, b.unchecked, b.passed))] for b in boats
    ]
    return Table(
        ["Boat", "Verdict", "Failed", "Unchecked", "Passed"],
        rows,
        extra=["Passed", "Unchecked"],
        linked=True,
    )


def _once_if_common(findings: Sequence[Finding], boats: int) -> list[Finding]:
    groups: dict[tuple[str, str, str], list[Finding]] = defaultdict(list)
    for finding in findings:
        groups[finding.rule, finding.message, finding.remedy].append(finding)
    return [
        Finding(
            rule,
            group[0].status,
            message,
            remedy,
            boat="All" if len(group) == boats else ", ".join(each.boat for each in group),
        )
        for (rule, message, remedy), group in groups.items()
    ]


def _record(result: Compliance) -> list[Block]:
    by_boat: dict[str, list[Finding]] = defaultdict(list)
    for finding in result.findings:
        by_boat[finding.boat].append(finding)
    head = _event(result)
    if len(result.boats) == 1:
        (boat,) = result.boats
        return [*head, *_of_one_boat(boat, result.findings)]
    blocks: list[Block] = [*head, _summary(result.boats)]
    for status in ("fail", "unchecked"):
        if own := [finding for finding in result.findings if finding.status == status]:
            common = _once_if_common(own, len(result.boats))
            blocks += (Heading(_HEADINGS[status]), findings_table(common, with_boat=True))
    if others := [each for each in by_boat[""] if each.status in ("inspect", "pass")]:
        blocks += (Heading("The entry list"), findings_table(others, with_boat=False))
    for boat in result.boats:
        blocks += (Heading(boat.name, listed=True, apart=True), *head[:-1])
        blocks += (
            Text(_in_words(boat.verdict, result), boat.verdict),
            *_of_one_boat(boat, by_boat[boat.name]),
        )
    return blocks


def _of_one_boat(boat: BoatSummary, findings: Sequence[Finding]) -> Iterator[Block]:
    yield Text(_papers(boat.rating))
    if faults := [each for each in findings if each.status in ("fail", "unchecked")]:
        yield Heading("To put right", minor=True)
        yield findings_table(faults, with_boat=False)
    compared = [each for each in findings if each.status in ("fail", "pass") and _has_figures(each)]
    if compared:
        yield Heading("Figures and their limits", minor=True)
        columns = ["Finding", "Measured", "Limit", "Margin", "Status", "Rule"]
        yield Table(columns, list(map(_with_margin, compared)), extra=["Measured", "Limit", "Rule"])
    if others := [each for each in findings if each.status == "pass" and not _has_figures(each)]:
        yield Heading("Also passed", minor=True)
        yield Table(["Rule", "Finding"], [[each.rule, each.message] for each in others], prose=True)
    if to_do := [(each.rule, _to_do(each)) for each in findings if each.status == "inspect"]:
        yield Heading("To do on board", minor=True)
        yield Checklist(to_do)
    yield Signature(["Measurer", "Signature", "Date"])


def _papers(rating: Certificate | None) -> str:
    if rating is None:
        return "No certificate or type is given."
    if rating.is_table_boat:
        year = f", in the table of {rating.season}" if rating.season else ""
        return f"A table boat of the type {rating.boat_type}{year}."
    said = [" ".join(filter(None, ("Certificate", rating.ref))), rating.boat_type]
    if rating.issued:
        said.append(f"issued {long_date(rating.issued)}")
    return f"{', '.join(filter(None, said))}."


def _has_figures(finding: Finding) -> bool:
    return finding.measured is not None and finding.limit is not None


def _with_margin(finding: Finding) -> list[str]:
    """The margin is what she has to spare, and is negative if she fails."""
    margin = abs(decimal(finding.limit or 0) - decimal(finding.measured or 0))
    if finding.status == "fail":
        margin = -margin
    figures = (num(half_up(n or 0, 4)) for n in (finding.measured, finding.limit, margin))
    return [finding.message, *figures, Status(finding.status), finding.rule]


def _to_do(finding: Finding) -> str:
    message = finding.message
    if finding.remedy:
        return f"{message} {finding.remedy}"
    if message.partition(" ")[0].rstrip(",") in _COMMON_WORDS:
        message = message[0].lower() + message[1:]
    return f"Check that {message}"
