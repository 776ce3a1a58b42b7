"""The view of a rule set's own tests."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from ratingcore.reports.document import Block, Document, Status, Table, Text, records

if TYPE_CHECKING:
    from ratingcore.testing import Conformance


def conformance(result: "Conformance") -> Document:
    def blocks() -> Iterator[Block]:
        failed = sum(not case.passed for case in result.cases)
        yield Text(
            f"{len(result.cases) - failed} passed, {failed} failed.", "fail" if failed else "pass"
        )
        rows = [[Status("pass" if c.passed else "fail"), c.name, c.message] for c in result.cases]
        yield Table(["Status", "Test", "Why"], rows, prose=True)

    sheet = partial(records, result.cases, "name", "passed", "message")
    return Document(f"Tests of {result.ruleset}", blocks, sheet)
