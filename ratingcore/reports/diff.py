"""The view of what a change of rules does."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from ratingcore.reports.document import (
    Block,
    Document,
    Heading,
    Table,
    Text,
    cell,
    common_places,
    num,
    records,
)
from ratingcore.workbench.diff import BoatChange, Diff, NumberChange

_KINDS = {"tod": "ToD", "tot": "ToT", "number": "number"}
_LONGEST_RULE = 400


def diff(result: Diff) -> Document:
    title = f"From {result.before} to {result.after}"
    return Document(title, partial(_blocks, result), partial(_sheet, result))


def _blocks(result: Diff) -> Iterator[Block]:
    summary = f"Rules that differ: {len(result.rules)}."
    if result.boats:
        changed = sum(boat.changed for boat in result.boats)
        summary += (
            f" Boats whose number, rank or division changes: {changed} of {len(result.boats)}."
        )
    yield Text(summary)
    if unknown := sum(bool(boat.missing) for boat in result.boats):
        yield Text(f"Boats that lack a fact, and so may change too: {unknown}.", "incomplete")
    if result.rules:
        yield Heading("The rules")
        rows = [[r.kind, r.name, r.change, _short(r.before), _short(r.after)] for r in result.rules]
        yield Table(["Kind", "Name", "Change", "Before", "After"], rows, keys=3, prose=True)
    for at in range(len(result.boats[0].numbers) if result.boats else 0):
        yield from _numbers([(boat, boat.numbers[at]) for boat in result.boats])
    yield from _divisions(result.boats)
    if lacking := [boat for boat in result.boats if boat.missing]:
        yield Heading("Boats that lack a fact")
        rows = [[boat.sail_number, boat.name, ", ".join(boat.missing)] for boat in lacking]
        yield Table(["Sail no", "Boat", "Needs"], rows, keys=2)


def _short(rule: str | None) -> str:
    """A matrix of weights is too long to read. JSON has all of it."""
    if rule and len(rule) > _LONGEST_RULE:
        return f"{rule[:_LONGEST_RULE]}..."
    return rule or ""


def _numbers(pairs: Sequence[tuple[BoatChange, NumberChange]]) -> Iterator[Block]:
    first = pairs[0][1]
    kinds = " to ".join(
        dict.fromkeys(_KINDS[kind] for kind in (first.kind_before, first.kind_after))
    )
    changed = [(b, n) for b, n in pairs if (n.before, n.rank_before) != (n.after, n.rank_after)]
    yield Heading(f"{first.option} ({kinds})")
    yield Text(f"Boats that change: {len(changed)} of {len(pairs)}. Rank 1 is the fastest.")
    old, new = common_places(n.before for _, n in pairs), common_places(n.after for _, n in pairs)
    rows = [
        [
            *(b.sail_number, b.name, num(n.before, old), num(n.after, new)),
            *(num(n.rank_before), num(n.rank_after)),
        ]
        for b, n in sorted(changed, key=lambda pair: pair[1].rank_after or len(pairs) + 1)
    ]
    yield Table(["Sail no", "Boat", "Before", "After", "Old rank", "New rank"], rows, keys=2)


def _divisions(boats: Sequence[BoatChange]) -> Iterator[Block]:
    moved = [boat for boat in boats if boat.division_before != boat.division_after]
    if not moved:
        return
    before = Counter(boat.division_before or "none" for boat in boats)
    after = Counter(boat.division_after or "none" for boat in boats)
    yield Heading("Divisions")
    sizes = [[name, num(before[name]), num(after[name])] for name in sorted({*before, *after})]
    yield Table(["Division", "Boats before", "Boats after"], sizes)
    rows = [
        [b.sail_number, b.name, b.division_before or "none", b.division_after or "none"]
        for b in moved
    ]
    yield Table(["Sail no", "Boat", "From", "To"], rows, keys=2)


def _sheet(result: Diff) -> Table:
    """The boats, with one row for each number; or the rules, if there is no fleet."""
    if not result.boats:
        return records(result.rules, "kind", "name", "change", "before", "after")
    own = ("ref", "sail_number", "name", "changed", "division_before", "division_after", "missing")
    of_number = ("option", "before", "after", "rank_before", "rank_after")
    rows = [
        [cell(getattr(boat, field)) for field in own]
        + [cell(getattr(number, field, None)) for field in of_number]
        for boat in result.boats
        for number in boat.numbers or [None]
    ]
    return Table([*own, *of_number], rows)
