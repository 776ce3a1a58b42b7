"""A table of findings."""

from collections.abc import Sequence

from ratingcore.model.finding import Finding
from ratingcore.reports.document import Status, Table


def findings_table(findings: Sequence[Finding], *, with_boat: bool) -> Table:
    def boat(finding: Finding) -> str:
        if not with_boat:
            return ""
        return finding.boat or "Entry list"

    rows = [[Status(f.status), f.rule, boat(f), f.message, f.remedy] for f in findings]
    return Table(["Status", "Rule", "Boat", "Finding", "Remedy"], rows, keys=3, prose=True)
