"""The view of a measurement protest."""

from collections.abc import Iterator
from functools import partial

from ratingcore.compliance.protest import Ruling
from ratingcore.reports.document import Block, Document, Table, Text, num, records


def ruling(result: Ruling) -> Document:
    def blocks() -> Iterator[Block]:
        figures = [
            num(result.certificate_aph),
            num(result.measured_aph),
            num(result.difference_percent, 4),
        ]
        yield Table(
            ["Certificate APH", "Measured APH", "Faster by %", "Outcome"],
            [[*figures, result.outcome]],
        )
        yield Text(result.message)
        if result.costs_paid_by:
            yield Text(f"The {result.costs_paid_by} pays the costs.")

    fields = (
        "outcome", "rule", "certificate_aph", "measured_aph", "difference_percent",
        "costs_paid_by", "rescored", "penalty_points", "message",
    )  # fmt: skip
    return Document(
        f"Measurement protest: {result.rule}", blocks, partial(records, [result], *fields)
    )
