"""Views of handicaps."""

from collections.abc import Iterator, Sequence
from functools import partial

from ratingcore.model.allowances import BEAT_ANGLE, GYBE_ANGLE, Allowances, row_label
from ratingcore.model.certificate import Certificate
from ratingcore.model.handicap import Handicap
from ratingcore.rating.rate import RatedBoat, Rating
from ratingcore.reports.document import (
    Block,
    Chart,
    Document,
    Heading,
    Table,
    Text,
    cell,
    common_places,
    num,
    rating_figure,
)

# Up to this many boats, each gets a scoring sheet of her own with its polar diagram.
_MOST_SHEETS = 3
_TERMS = {
    "tot": "ToT is for time on time: her elapsed time is multiplied by it. "
    "A faster boat has a higher ToT.",
    "tod": "ToD is for time on distance: the seconds that she is allowed for each nautical mile. "
    "A faster boat has a lower ToD.",
}
_FIGURES = ("ToD", "ToT", "Number", "Origin")


def rating(result: Rating) -> Document:
    seasons = sorted({h.edition for boat in result.boats for h in boat.handicaps if h.edition})
    editions = f", {' and '.join(map(str, seasons))} edition" if seasons else ""
    return Document(
        f"Handicaps under {result.ruleset_name}{editions}",
        partial(_blocks, result, with_ids=True),
        partial(_sheet, result),
        partial(_page, result),
    )


def _page(result: Rating) -> Iterator[Block]:
    """It is for sailors, who need no ids, and who may not know the terms."""
    yield from _blocks(result, with_ids=False)
    yield from meanings([each for boat in result.boats for each in boat.handicaps])


def meanings(handicaps: Sequence[Handicap]) -> list[Text]:
    return [Text(text) for kind, text in _TERMS.items() if any(getattr(h, kind) for h in handicaps)]


def _figures(handicap: Handicap, places: int | None = None) -> list[str]:
    return [
        rating_figure(handicap.tod, 1),
        rating_figure(handicap.tot, 4),
        num(handicap.number, places),
        _origin(handicap),
    ]


def _origin(handicap: Handicap) -> str:
    derived = [
        n for n, o in (("ToD", handicap.tod_origin), ("ToT", handicap.tot_origin)) if o == "derived"
    ]
    if len(derived) == 1:
        return f"{derived[0]} derived"
    return handicap.origin


def _blocks(result: Rating, *, with_ids: bool) -> Iterator[Block]:
    explained = any(h.explanation for boat in result.boats for h in boat.handicaps)
    if explained or len(result.boats) <= _MOST_SHEETS:
        for boat in result.boats:
            with_chart = len(result.boats) <= _MOST_SHEETS
            yield from _scoring_sheet(
                boat, result.usual_option, with_chart=with_chart, with_ids=with_ids
            )
        return
    by_option: dict[tuple[str, str], list[tuple[RatedBoat, Handicap]]] = {}
    for boat in result.boats:
        for h in boat.handicaps:
            by_option.setdefault((h.name, h.option), []).append((boat, h))
    for name, option in sorted(by_option, key=lambda key: key[1] != result.usual_option):
        pairs = by_option[name, option]
        places = common_places(h.number for _, h in pairs if h.number)
        rows = [[b.sail_number, b.name, b.boat_type, *_figures(h, places)] for b, h in pairs]
        yield Heading(f"{name} ({option})" if with_ids else name)
        yield Table(["Sail no", "Boat", "Type", *_FIGURES], rows, keys=2)


def _scoring_sheet(
    boat: RatedBoat, usual: str | None, *, with_chart: bool, with_ids: bool
) -> Iterator[Block]:
    certificate = boat.certificate
    yield Heading(certificate.label)
    yield Text(papers_of(certificate))
    handicaps = sorted(boat.handicaps, key=lambda handicap: handicap.option != usual)
    if len(handicaps) > 1 and handicaps[0].option == usual:
        yield Text(in_a_sentence(handicaps[0]), leading=True)
    yield from tables_of(handicaps, with_ids=with_ids)
    if with_chart:
        yield from polar_of(certificate)
    for handicap in boat.handicaps:
        if handicap.explanation:
            yield Heading(f"{certificate.label}: {handicap.name}")
            yield from reasons(handicap)


def papers_of(certificate: Certificate) -> str:
    facts = [
        "table boat" if certificate.is_table_boat else certificate.boat_type,
        certificate.ref and f"certificate {certificate.ref}",
    ]
    if certificate.issued:
        facts.append(f"issued {certificate.issued:%Y-%m-%d}")
    return ", ".join(filter(None, facts))


def tables_of(handicaps: Sequence[Handicap], *, with_ids: bool) -> Iterator[Table]:
    yield Table(
        ["Option", "Id", *_FIGURES],
        [[h.name, h.option if with_ids else "", *_figures(h)] for h in handicaps],
        extra=["Id"],
    )
    curves = [h for h in handicaps if h.curve]
    for speeds in dict.fromkeys(tuple(p.wind_speed for p in h.curve or ()) for h in curves):
        rows = [
            [h.name, *(num(point.allowance, 1) for point in h.curve or ())]
            for h in curves
            if tuple(point.wind_speed for point in h.curve or ()) == speeds
        ]
        yield Table(["Curve, s/NM", *(f"{speed:g} kt" for speed in speeds)], rows)


def polar_of(certificate: Certificate) -> list[Chart]:
    table = certificate.allowances
    if not (table and _has_polar(table)):
        return []
    return [Chart("polar", "Boat speed in knots by true wind angle.", partial(_polars, table))]


def reasons(handicap: Handicap) -> Iterator[Block]:
    if why := handicap.explanation:
        yield from map(Text, why.steps)
        rows = [
            [
                f"{t.wind_speed:g} kt",
                row_label(t.row),
                num(t.percent, 4),
                num(t.allowance, 1),
                num(t.seconds, 4),
            ]
            for t in why.terms
        ]
        yield Table(["Wind", "Row", "Weight %", "Allowance", "Product"], rows)


def in_a_sentence(handicap: Handicap) -> str:
    tod, tot, number, _ = _figures(handicap)
    said = (tot and f"ToT {tot}", tod and f"ToD {tod} s/NM", number)
    return f"{handicap.name}: {', '.join(filter(None, said))}."


def _has_polar(table: Allowances) -> bool:
    needed = {"beat", "run", BEAT_ANGLE, GYBE_ANGLE}
    return needed <= set(table.grid.rows) and not table.grid.damaged


def _polars(table: Allowances) -> list[object]:
    return [{wind: table.polar(wind) for wind in table.wind_speeds}]


def _sheet(result: Rating) -> Table:
    own = ["tod_field", "tot_field", "origin", "tod_origin", "tot_origin", "ruleset", "edition"]
    if any(h.number is not None for boat in result.boats for h in boat.handicaps):
        own.insert(0, "number")
    columns = ["ref", "sail_number", "name", "option", "tod", "tot", *own]
    if any(h.explanation for boat in result.boats for h in boat.handicaps):
        columns.append("explanation")
    rows = [
        [
            *(
                boat.ref,
                boat.sail_number,
                boat.name,
                h.option,
                rating_figure(h.tod, 1),
                rating_figure(h.tot, 4),
            ),
            *(cell(getattr(h, field)) for field in own),
            *([" ".join(h.explanation.steps)] if h.explanation else []),
        ]
        for boat in result.boats
        for h in boat.handicaps
    ]
    return Table(columns, rows)
