"""The view of an audit."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from ratingcore.rating.audit import Audit
from ratingcore.reports.document import Block, Chart, Document, Heading, Table, Text, num, records

_MOST_ROWS = 10


def audit(result: Audit) -> Document:
    fields = ("ref", "sail_number", "name", "issued", "option", "field", "printed", "derived")
    sheet = partial(records, result.mismatches, *fields)
    return Document(
        "Audit of printed numbers",
        partial(_blocks, result, _MOST_ROWS),
        sheet,
        partial(_blocks, result, len(result.mismatches)),
    )


def _blocks(result: Audit, most_rows: int) -> Iterator[Block]:
    status = "pass"
    if result.findings:
        status = "fail"
    elif not result.numbers_checked:
        status = "incomplete"
    yield Text(
        f"{result.certificates} certificates, {result.numbers_checked} numbers checked; "
        f"{len(result.mismatches)} differ.",
        status,
    )
    if result.numbers_checked:
        yield Text(f"The others are within {result.largest_passing_difference:g} s/NM.")
    for number, finding in enumerate(result.findings, 1):
        yield Heading(f"Finding {number}: {finding.option_name}")
        yield Text(finding.message)
        own = [
            m for m in result.mismatches if m.option == finding.option and m.field in finding.fields
        ]
        months = Counter(
            sorted(m.issued[:7] for m in own if m.issued and m.field == finding.fields[0])
        )
        if len(months) > 1:
            labels = ("Month of issue", "Certificates")
            yield Chart(
                "bars", "When the faulty certificates were issued.", partial(list, [months, labels])
            )
        yield Table(
            ["Sail no", "Boat", "Issued", "Field", "Printed", "Derived"],
            [
                [m.sail_number, m.name, m.issued or "", m.field, num(m.printed), num(m.derived)]
                for m in own[:most_rows]
            ],
            keys=2,
        )
        if len(own) > most_rows:
            yield Text(f"And {len(own) - most_rows} more, which the other formats list.")
    if result.fields_not_covered:
        yield Heading("Not checked")
        yield Text(
            f"No audited rule set derives these in their season: "
            f"{', '.join(result.fields_not_covered)}."
        )
    if result.fields_not_derivable:
        yield Text(
            f"{', '.join(result.fields_not_derivable)} cannot be derived from the printed table."
        )
