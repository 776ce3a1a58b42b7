"""Views of one boat's measurements, and of a fleet's."""

from collections.abc import Iterator
from functools import partial

from ratingcore.compliance.measure import FleetMeasurement, Measurement
from ratingcore.reports.document import (
    Block,
    Document,
    Heading,
    Table,
    Text,
    edition_of,
    num,
    with_links,
)
from ratingcore.reports.findings import findings_table

_COLUMNS = ["sail", "name", "value", "unit", "rule", "note"]


def measurement(result: Measurement) -> Document:
    return Document(
        f"Measurements of {result.boat} under {edition_of(result.ruleset, result.edition)}",
        partial(_blocks, result, "m2"),
        lambda: Table(_COLUMNS, _rows(result)),
        partial(_blocks, result, "m\u00b2"),
    )


def fleet(result: FleetMeasurement) -> Document:
    def blocks(square_metres: str) -> Iterator[Block]:
        yield findings_table(result.findings, with_boat=False)
        for boat in result.boats:
            yield Heading(boat.boat, listed=True)
            yield from _blocks(boat, square_metres)

    def sheet() -> Table:
        rows = [[boat.boat, *row] for boat in result.boats for row in _rows(boat)]
        rows += [["", "", f.status, "", "", f.rule, f.message] for f in result.findings]
        return Table(["boat", *_COLUMNS], rows)

    rules = edition_of(result.ruleset, result.boats[0].edition)
    return Document(
        f"Measurements of {len(result.boats)} boats under {rules}",
        partial(blocks, "m2"),
        sheet,
        lambda: with_links(blocks("m\u00b2"), after=0),
    )


def _blocks(result: Measurement, square_metres: str) -> Iterator[Block]:
    rows = [
        [s.id, s.kind, num(s.measured_area, 2), num(s.rated_area, 2), s.rule, " ".join(s.notes)]
        for s in result.sails
    ]
    areas = (f"Measured {square_metres}", f"Rated {square_metres}")
    yield Table(["Sail", "Kind", *areas, "Rule", "Notes"], rows)
    rows = [
        [
            f.name,
            num(f.value, 4 if f.unit == "%" else 3),
            f.unit.replace("m2", square_metres),
            f.rule,
            f.note,
        ]
        for f in result.figures
    ]
    yield Table(["Figure", "Value", "Unit", "Rule", "Notes"], rows)
    yield findings_table(result.findings, with_boat=False)
    if not (result.sails or result.figures):
        yield Text("Nothing can be worked out from what is given.", "incomplete")


def _rows(result: Measurement) -> list[list[str]]:
    rows = [
        [s.id, name, num(area), "m2", s.rule, " ".join(s.notes)]
        for s in result.sails
        for name, area in (("measured area", s.measured_area), ("rated area", s.rated_area))
    ]
    rows += [["", f.name, num(f.value), f.unit, f.rule, f.note] for f in result.figures]
    rows += [["", f.status, num(f.measured), "", f.rule, f.message] for f in result.findings]
    return rows
