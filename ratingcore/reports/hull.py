"""Views of hull estimates and of a fleet's design ratios."""

from collections.abc import Iterator
from functools import partial

from ratingcore.hull.estimate import HullEstimate, HullReport, Ratio
from ratingcore.hull.screen import Screening
from ratingcore.reports.document import Block, Chart, Document, Heading, Num, Table, Text, cell, num

_FORCES = {
    "friction": "Friction", "residuary": "Residuary", "total": "Total",
    "heel_gerritsma": "Heel, Gerritsma", "heel_keuning": "Heel, Keuning",
}  # fmt: skip
_AXES = ("Speed (kt)", "Resistance (N)")
_MOST_RATIO_ROWS = 12


def _line(hull: HullEstimate, force: str) -> list[tuple[float, float]]:
    return [(p.speed, getattr(p, force)) for p in hull.resistance if getattr(p, force) is not None]


def hull_report(result: HullReport) -> Document:
    hulls = result.hulls

    def blocks() -> Iterator[Block]:
        yield Text(result.disclaimer)
        rows = [
            [
                *(ratios[0].name, num(ratios[0].low, 2), num(ratios[0].high, 2)),
                *map(_ratio, ratios),
            ]
            for ratios in zip(*(hull.ratios for hull in hulls), strict=True)
        ]
        rows.append(
            ["Wetted surface, m2", Num(""), Num(""), *(num(h.wetted_surface, 2) for h in hulls)]
        )
        yield Table(["Form", "Series from", "to", *(hull.name for hull in hulls)], rows)
        if len(hulls) > 1:
            yield from _side_by_side(hulls)
        for hull in hulls:
            yield Heading(
                f"{hull.name}: newtons upright, and added by {result.heel:g} degrees of heel"
            )
            lines = [
                (title, line) for force, title in _FORCES.items() if (line := _line(hull, force))
            ]
            yield Chart("lines", f"Resistance of {hull.name}.", partial(list, [lines, _AXES]))
            rows = [
                [
                    *(
                        num(p.speed, 2),
                        num(p.froude, 3),
                        *(num(getattr(p, force), 0) for force in _FORCES),
                    ),
                    *(num(p.best_prismatic, 3), num(p.best_lcb, 1), "; ".join(p.flags)),
                ]
                for p in hull.resistance
            ]
            yield Table(["kt", "Fn", *_FORCES.values(), "Best Cp", "Best LCB", "Flags"], rows)
        yield Text("A best Cp or LCB at an end of the series' range is only the best within it.")

    def sheet() -> Table:
        fields = ("speed", "froude", *_FORCES, "best_prismatic", "best_lcb", "flags")
        rows = [
            [h.name, *(cell(getattr(p, f)) for f in fields), result.disclaimer]
            for h in hulls
            for p in h.resistance
        ]
        return Table(["hull", *fields, "disclaimer"], rows)

    return Document("Hull resistance", blocks, sheet)


def _side_by_side(hulls: tuple[HullEstimate, ...]) -> Iterator[Block]:
    yield Heading("Total upright resistance in newtons")
    yield Chart(
        "lines",
        "The hulls compared.",
        partial(list, [[(h.name, _line(h, "total")) for h in hulls], _AXES]),
    )
    rows = []
    for first, *others in zip(*(hull.resistance for hull in hulls), strict=True):
        change = [
            100 * (p.total / first.total - 1) if p.total and first.total else None for p in others
        ]
        totals = [num(point.total, 0) for point in (first, *others)]
        rows.append([num(first.speed, 2), *totals, *(num(c, 1, signed=True) for c in change)])
    yield Table(["kt", *(hull.name for hull in hulls), *["Change %"] * (len(hulls) - 1)], rows)


def screening(result: Screening) -> Document:
    names = list(dict.fromkeys(name for boat in result.boats for name in boat.ratios))

    def blocks() -> Iterator[Block]:
        yield Text(result.disclaimer)
        yield Text(
            f"{result.leads_found} of {len(result.boats)} boats stand out; "
            f"{len(result.leads)} are shown."
        )
        rows = [
            [
                f"{lead.sail_number} {lead.name} ({lead.boat_type})".strip(),
                *(lead.ratio.replace("_", " "), num(lead.value, 2), num(lead.typical, 2)),
                *(lead.compared_with, num(lead.deviations, 1)),
            ]
            for lead in result.leads
        ]
        yield Table(["Boat", "Ratio", "Hers", "Typical", "Among", "Deviations"], rows)
        if len(result.boats) <= _MOST_RATIO_ROWS:
            rows = [[b.name, *(num(b.ratios.get(name), 2) for name in names)] for b in result.boats]
            yield Table(["Boat", *(name.replace("_", " ") for name in names)], rows)
        else:
            yield Text("--format csv and json give every boat's ratios.")

    def sheet() -> Table:
        leads = {(lead.ref, lead.name): lead for lead in result.leads}
        rows = [
            [
                *(
                    b.ref,
                    b.sail_number,
                    b.name,
                    b.boat_type,
                    *(num(b.ratios.get(n)) for n in names),
                ),
                *(
                    cell(getattr(leads.get((b.ref, b.name)), f, None))
                    for f in ("ratio", "deviations")
                ),
            ]
            for b in result.boats
        ]
        return Table(
            ["ref", "sail_number", "name", "boat_type", *names, "lead", "deviations"], rows
        )

    return Document("Declared hull data", blocks, sheet)


def _ratio(ratio: Ratio) -> Num:
    if ratio.within_series is False:
        return Num(f"{num(ratio.value, 3)} outside")
    return Num(num(ratio.value, 3))
