"""Views of race and series results."""

from collections.abc import Iterator, Sequence
from functools import partial

from ratingcore.reports.curves import performance_curves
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
    long_date,
    num,
    rating_figure,
    with_links,
)
from ratingcore.reports.routes import sources
from ratingcore.scoring.results import BoatResult, RaceResult, RaceScore, Results, Standing

_METHODS = {"polar-curve": "by polar curves", "weather-routing": "by weather routing"}
# A phone shows the place, the boat, her times and her points.
_EXTRA = ("Finish", "Behind", "Predicted", "ToD", "ToT", "Number", "Next", "Wind")


def results(result: Results) -> Document:
    return Document(
        result.name,
        partial(_blocks, result, as_page=False),
        partial(_sheet, result),
        lambda: with_links(_blocks(result, as_page=True), after=1),
    )


def _titled(name: str, class_name: str) -> Heading:
    return Heading(f"{name}: {class_name}" if class_name else name, listed=True)


def _blocks(result: Results, *, as_page: bool) -> Iterator[Block]:
    said = f"Scored under {edition_of(result.ruleset_name, result.edition)}."
    yield Text(f"{said} The highest score wins." if result.highest_wins else said)
    if result.classes:
        yield Text(f"Classes: {'; '.join(result.classes)}.")
    for class_name in dict.fromkeys(race.class_name for race in result.races):
        races = [race for race in result.races if race.class_name == class_name]
        if len(races) > 1:
            yield _titled("Series", class_name)
            yield from _series([row for row in result.series if row.class_name == class_name])
        for race in races:
            yield _titled(race.name, class_name)
            yield from _race(race, as_page=as_page)
    for ranking in result.rankings or ():
        yield Heading(ranking.name, listed=True)
        yield from _series(ranking.series)
        for race in ranking.races if as_page else ():
            yield Heading(f"{race.name}: {ranking.name}", minor=True)
            yield from _race(race, as_page=True, with_chart=False)
    if result.differences:
        yield Heading("Differences from the file's own results")
        rows = [
            [d.race, d.name, d.figure, num(d.official), num(d.computed)] for d in result.differences
        ]
        yield Table(["Race", "Boat", "Figure", "In the file", "Computed"], rows, keys=2)


def _points(points: float, code: str | None) -> str:
    return f"{num(points)} {code or ''}".strip()


def _score(score: RaceScore) -> Num:
    text = _points(score.points, score.code)
    return Num(f"({text})" if score.discarded else text)


def _series(standings: Sequence[Standing]) -> Iterator[Block]:
    if not standings:
        yield Text("There are no standings, as too few races have been sailed.")
        return
    has_classes = len({each.class_name for each in standings}) > 1
    rows = [
        [
            *(num(s.place), s.sail_number, s.name, s.class_name if has_classes else ""),
            *(Num(_points(total, None)) for total in (s.points, s.total)),
            *map(_score, s.scores),
        ]
        for s in standings
    ]
    races = [score.race for score in standings[0].scores]
    extra = ["Class", *_unless_nameless(standings)]
    yield Table(
        ["Pl", "Sail no", "Boat", "Class", "Net", "Total", *races], rows, keys=3, extra=extra
    )
    if any(score.discarded for each in standings for score in each.scores):
        yield Text("A score in brackets is discarded. Net is the total without it.")


def _unless_nameless(boats: Sequence[Standing | BoatResult]) -> list[str]:
    """The column that a phone can do without, if every boat has a name of her own."""
    if len({boat.name for boat in boats} - {""}) == len(boats):
        return ["Sail no"]
    return []


def _how(race: RaceResult) -> str:
    facts = [_METHODS.get(race.method) or race.method.replace("-", " ")]
    if race.basis_name:
        facts[0] += f" on {race.basis_name}"
    if race.distance:
        facts.append(f"{num(race.distance, 2)} NM")
    if race.scoring_wind:
        facts.append(f"scoring wind {num(race.scoring_wind, 2)} kt")
    if race.weight != 1:
        facts.append(f"weight {num(race.weight)}")
    said = f"Scored {', '.join(facts)}."
    if race.start:
        return f"{long_date(race.start)}, start {race.start:%H:%M:%S}. {said}"
    return said


def _race(race: RaceResult, *, as_page: bool, with_chart: bool = True) -> Iterator[Block]:
    yield Text(_how(race))
    places = common_places(n for r in race.results for n in (r.number, r.next_number) if n)
    best = min((r.corrected_seconds or 0 for r in race.results if r.is_ranked), default=0)

    def cells(boat: BoatResult) -> dict[str, str]:
        behind = (boat.corrected_seconds or 0) - best if boat.is_ranked else 0
        return {
            # A boat with redress has earned her points, but no place.
            "Pl": num(boat.place if boat.is_ranked else None),
            "Sail no": boat.sail_number,
            "Boat": boat.name,
            "Corrected": duration(boat.corrected_seconds),
            "Points": Num(_points(boat.points, boat.code)),
            "Behind": duration(behind or None) if as_page else "",
            "Finish": _finish(boat, race) if as_page else "",
            "Elapsed": duration(boat.elapsed_seconds),
            "Laps": num(boat.laps),
            "Time penalty": duration(boat.time_penalty_seconds),
            "Predicted": duration(boat.predicted_seconds),
            "ToD": rating_figure(boat.tod, 1),
            "ToT": rating_figure(boat.tot, 4),
            "Number": num(boat.number, places),
            "Next": num(boat.next_number, places),
            "Wind": num(boat.implied_wind, 2),
        }

    rows = list(map(cells, race.results))
    yield Table(
        list(rows[0]),
        [list(row.values()) for row in rows],
        keys=3,
        extra=[*_EXTRA, *_unless_nameless(race.results)],
    )
    if with_chart and race.routing:
        yield Text(race.routing.note)
        yield from sources(race.routing.coast, race.routing.files)
    if with_chart and any(r.curve for r in race.results):
        caption = "Performance curves, with a dot at each boat's implied wind."
        yield Chart("lines", caption, partial(performance_curves, race))


def _finish(boat: BoatResult, race: RaceResult) -> Num:
    """With its day, if that is not the day of the start."""
    if boat.finished is None:
        return Num("")
    if race.start and boat.finished.date() == race.start.date():
        return Num(f"{boat.finished:%H:%M:%S}")
    return Num(f"{boat.finished.day} {boat.finished:%b %H:%M:%S}")


def _sheet(result: Results) -> Table:
    fields = [
        "place", "sail_number", "name", "elapsed_seconds", "corrected_seconds", "tod", "tot",
        "implied_wind", "code", "points",
    ]  # fmt: skip
    for field in ("number", "next_number", "time_penalty_seconds", "predicted_seconds"):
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
    rows += [
        [ranking.name, row.class_name, *(cell(getattr(row, field, None)) for field in fields)]
        for ranking in result.rankings or ()
        for row in ranking.series
    ]
    return Table(["race", "class_name", *fields], rows)
