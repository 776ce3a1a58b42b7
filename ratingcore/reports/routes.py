"""Views of a fleet's routes."""

from collections.abc import Iterator, Sequence
from datetime import UTC, timedelta
from functools import partial
from typing import TYPE_CHECKING

from ratingcore.model.checksum import Checksum
from ratingcore.reports.document import (
    Block,
    Chart,
    Document,
    Heading,
    Table,
    Text,
    duration,
    long_date,
    num,
    records,
)

if TYPE_CHECKING:
    from ratingcore.routing.results import Routes

_MOMENTS = ("at the start", "when the first boat has sailed half her time", "as she finishes")
_MOST_FILES = 12


def routes(result: "Routes") -> Document:
    return Document(result.name, partial(_blocks, result), partial(_sheet, result))


def _blocks(result: "Routes") -> Iterator[Block]:
    start, first = result.started, result.boats[0]
    yield Text(
        f"{long_date(start)}, start {start:%H:%M:%S %Z}. These routes are not for navigation."
    )
    rows = [
        [
            boat.sail_number,
            boat.name,
            duration(boat.predicted_seconds),
            duration(boat.predicted_seconds - first.predicted_seconds),
            num(boat.distance, 1),
            *(duration(mark.seconds) for mark in boat.marks[1:-1]),
        ]
        for boat in result.boats
    ]
    marks = [f"At {mark.name}" for mark in first.marks[1:-1]]
    yield Table(
        ["Sail no", "Boat", "Predicted", "Behind", "NM", *marks], rows, keys=2, extra=["NM", *marks]
    )
    for at, (moment, wind) in enumerate(zip(_MOMENTS, result.scene.winds, strict=True)):
        clock = (start.astimezone(UTC) + timedelta(seconds=wind.seconds)).astimezone(start.tzinfo)
        caption = f"The tracks, with the wind and the fleet {moment}, {clock:%H:%M}."
        if not at:
            caption += " A track shows the course made good, and not each tack."
        yield Chart("map", caption, partial(list, [result, at]), wide=not at)
    yield Heading("What the times rest on")
    yield from sources(result.coast, result.files)


def sources(coast: str | None, files: Sequence[Checksum]) -> Iterator[Block]:
    yield Text(f"Coast: {coast}." if coast else "No land is taken into account.")
    for each in files[:_MOST_FILES]:
        yield Text(f"SHA-256 of {each.file}: {each.sha256}")
    if len(files) > _MOST_FILES:
        yield Text(f"And {len(files) - _MOST_FILES} more files, which --format json lists.")


def _sheet(result: "Routes") -> Table:
    """An event can name it as a race's `predicted`."""
    return records(result.boats, "ref", "sail_number", "name", "predicted_seconds")
