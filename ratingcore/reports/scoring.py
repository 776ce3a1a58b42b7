"""Views of race and series results."""

from collections.abc import Iterator, Sequence
from functools import partial

from ratingcore.reports.document import (
    Block,
    Chart,
    Document,
    Heading,
    Num,
    Table,
    Text,
    cell,
    common_places,
    duration,
    edition_of,
    num,
    rating_figure,
)
from ratingcore.scoring.results import RaceResult, RaceScore, Results, Standing

_POINTS = 31


def results(result: Results) -> Document:
    return Document(result.name, partial(_blocks, result), partial(_sheet, result))


def _titled(name: str, class_name: str) -> Heading:
    return Heading(f"{name}: {class_name}" if class_name else name)


def _blocks(result: Results) -> Iterator[Block]:
    yield Text(f"Scored under {edition_of(result.ruleset, result.edition)}.")
    if result.classes:
        yield Text(f"Classes: {'; '.join(result.classes)}.")
    for class_name in dict.fromkeys(race.class_name for race in result.races):
        races = [race for race in result.races if race.class_name == class_name]
        if len(races) > 1:
            yield _titled("Series", class_name)
            yield _series([row for row in result.series if row.class_name == class_name])
        for race in races:
            yield _titled(race.name, class_name)
            yield from _race(race)
    if result.differences:
        yield Heading("Differences from the file's own results")
        rows = [
            [d.race, d.name, d.figure, num(d.official), num(d.computed)] for d in result.differences
        ]
        yield Table(["Race", "Boat", "Figure", "In the file", "Computed"], rows, keys=2)


def _score(score: RaceScore) -> Num:
    text = f"{num(score.points)} {score.code or ''}".strip()
    return Num(f"({text})" if score.discarded else text)


def _series(standings: Sequence[Standing]) -> Table:
    rows = [
        [num(s.place), s.sail_number, s.name, num(s.points), *map(_score, s.scores), num(s.total)]
        for s in standings
    ]
    races = [score.race for score in standings[0].scores]
    return Table(["Pl", "Sail no", "Boat", "Points", *races, "Total"], rows, keys=3)


def _race(race: RaceResult) -> Iterator[Block]:
    facts = [race.method + (f" on {race.basis}" if race.basis else "")]
    if race.distance:
        facts.append(f"{num(race.distance, 2)} NM")
    if race.scoring_wind:
        facts.append(f"scoring wind {num(race.scoring_wind, 2)} kt")
    if race.weight != 1:
        facts.append(f"weight {num(race.weight)}")
    yield Text(f"Scored {', '.join(facts)}.")
    places = common_places(n for r in race.results for n in (r.number, r.next_number) if n)
    rows = [
        [
            *(num(r.place), r.sail_number, r.name, duration(r.corrected_seconds)),
            *(Num(f"{num(r.points)} {r.code or ''}".strip()), duration(r.elapsed_seconds)),
            *(
                rating_figure(r.tod, 1),
                rating_figure(r.tot, 4),
                num(r.number, places),
                num(r.next_number, places),
                num(r.implied_wind, 2),
            ),
        ]
        for r in race.results
    ]
    yield Table(
        [
            "Pl",
            "Sail no",
            "Boat",
            "Corrected",
            "Points",
            "Elapsed",
            "ToD",
            "ToT",
            "Number",
            "Next",
            "Wind",
        ],
        rows,
        keys=3,
    )
    if any(r.curve for r in race.results):
        caption = "Performance curves, with a dot at each boat's implied wind."
        yield Chart("lines", caption, partial(_curves, race))


def _curves(race: RaceResult) -> list[object]:
    import numpy as np

    from ratingcore.scoring.spline import Curves

    boats = [result for result in race.results if result.curve and result.implied_wind]
    by_grid: dict[tuple[float, ...], list[int]] = {}
    for at, boat in enumerate(boats):
        by_grid.setdefault(tuple(speed for speed, _ in boat.curve), []).append(at)
    points: list[list[tuple[float, float]]] = [[] for _ in boats]
    for speeds, members in by_grid.items():
        curves = Curves(speeds, np.array([[a for _, a in boats[at].curve] for at in members]))
        along = [np.full(len(members), w) for w in np.linspace(speeds[0], speeds[-1], _POINTS)]
        # Each boat's last point is her dot.
        for winds in (*along, np.array([boats[at].implied_wind for at in members])):
            allowances = curves.allowances_at(winds).tolist()
            for at, wind, allowance in zip(members, winds.tolist(), allowances, strict=True):
                points[at].append((wind, allowance))
    lines = [(b.name or b.sail_number, own[:-1]) for b, own in zip(boats, points, strict=True)]
    dots = [own[-1] for own in points]
    marker = (f"Scoring wind, {num(race.scoring_wind, 2)} kt", race.scoring_wind)
    return [lines, ("True wind (kt)", "Allowance (s/NM)"), dots, marker]


def _sheet(result: Results) -> Table:
    fields = [
        "place", "sail_number", "name", "elapsed_seconds", "corrected_seconds", "tod", "tot",
        "implied_wind", "code", "points",
    ]  # fmt: skip
    for field in ("number", "next_number"):
        if any(getattr(b, field) is not None for race in result.races for b in race.results):
            fields.append(field)
    rows = [
        [race.name, race.class_name, *(cell(getattr(boat, field)) for field in fields)]
        for race in result.races
        for boat in race.results
    ]
    rows += [
        ["Series", row.class_name, *(cell(getattr(row, field, None)) for field in fields)]
        for row in result.series
        if len(row.scores) > 1
    ]
    return Table(["race", "class_name", *fields], rows)
