"""The view of a fleet's divisions."""

from collections.abc import Iterator, Sequence
from functools import partial

from ratingcore.rating.divide import DividedBoat, Divisions, DivisionSize
from ratingcore.reports.document import (
    Block,
    Chart,
    Document,
    Heading,
    Table,
    Text,
    common_places,
    num,
    records,
)

_BAR = 24


def divisions(result: Divisions) -> Document:
    fields = ("ref", "sail_number", "name", "boat_type", "division", "missing", "rating")
    sheet = partial(records, result.boats, *fields)
    return Document(f"Divisions under {result.ruleset}", partial(_blocks, result), sheet)


def _blocks(result: Divisions) -> Iterator[Block]:
    unknown = [boat for boat in result.boats if boat.missing]
    if unknown:
        yield Text(f"Boats whose division is not known: {len(unknown)}.", "incomplete")
    ratings = [boat.rating for boat in result.boats if boat.division and boat.rating is not None]
    places = common_places(boat.rating for boat in result.boats)
    rows = [
        [
            each.name,
            num(each.size),
            *(num(rating, places) for rating in (each.lowest, each.median, each.highest)),
            _bar(each, ratings),
        ]
        for each in result.divisions
    ]
    yield Table(
        ["Division", "Boats", "Lowest", "Median", "Highest", f"Spread of {result.option}"],
        rows,
        sketched=True,
    )
    if ratings:
        caption = f"Each boat's rating under {result.option}, by division."
        yield Chart("strips", caption, partial(_strips, result))
    for each in result.divisions:
        yield Heading(each.name)
        clause = f" ({each.clause})" if each.clause else ""
        yield Text(f"{each.when or 'Every other boat'}{clause}")
        yield _boats([boat for boat in result.boats if boat.division == each.name], places)
    if unknown:
        yield Heading("Not known")
        yield _boats(unknown, places)
    if left := [boat for boat in result.boats if boat.division is None and not boat.missing]:
        yield Heading("In no division")
        yield _boats(left, places)


def _boats(boats: Sequence[DividedBoat], places: int) -> Table:
    rows = [
        [b.sail_number, b.name, b.boat_type, num(b.rating, places), ", ".join(b.missing)]
        for b in sorted(boats, key=lambda boat: (boat.rating is None, boat.rating or 0))
    ]
    return Table(["Sail no", "Boat", "Type", "Rating", "Needs"], rows, keys=2)


def _bar(division: DivisionSize, ratings: Sequence[float]) -> str:
    """Where its ratings lie between the fleet's lowest and highest."""
    if division.lowest is None or division.highest is None:
        return ""
    low, span = min(ratings), (max(ratings) - min(ratings)) or 1
    first, last = (
        int((_BAR - 1) * (end - low) / span) for end in (division.lowest, division.highest)
    )
    return "." * first + "#" * (last - first + 1) + "." * (_BAR - 1 - last)


def _strips(result: Divisions) -> list[object]:
    by_division = {
        each.name: [
            b.rating for b in result.boats if b.division == each.name and b.rating is not None
        ]
        for each in result.divisions
    }
    return [by_division, str(result.option)]
