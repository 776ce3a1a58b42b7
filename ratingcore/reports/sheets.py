"""Views of scratch sheets, start lists and rescored races."""

from collections.abc import Iterator
from functools import partial

from ratingcore.reports.document import (
    Block,
    Document,
    Heading,
    Num,
    Table,
    Text,
    duration,
    num,
    rating_figure,
    records,
)
from ratingcore.scoring.rescoring import Placing, Rescoring
from ratingcore.scoring.scratch import ScratchSheet
from ratingcore.scoring.start_list import StartList


def scratch_sheet(result: ScratchSheet) -> Document:
    def blocks() -> Iterator[Block]:
        yield Text(
            f"Seconds that {result.reference} owes each boat: for each hour that she sails, "
            "on time, and for each mile, on distance. A minus is time owed to her."
        )
        rows = [
            [
                b.sail_number,
                b.name,
                num(b.number),
                rating_figure(b.tot, 4),
                num(b.per_hour, 1),
                rating_figure(b.tod, 1),
                num(b.per_mile, 1),
            ]
            for b in result.boats
        ]
        yield Table(
            ["Sail no", "Boat", "Number", "ToT", "Per hour", "ToD", "Per mile"], rows, keys=2
        )

    fields = ["sail_number", "name", "tot", "per_hour", "tod", "per_mile"]
    if any(boat.number is not None for boat in result.boats):
        fields.append("number")
    return Document(
        f"Scratch sheet: {result.option}", blocks, partial(records, result.boats, *fields)
    )


def start_list(result: StartList) -> Document:
    def blocks() -> Iterator[Block]:
        for key in dict.fromkeys((start.race, start.class_name) for start in result.starts):
            yield Heading(": ".join(filter(None, key)))
            rows = [
                [s.sail_number, s.name, Num((s.start or "")[11:19]), duration(s.delay_seconds)]
                for s in result.starts
                if (s.race, s.class_name) == key
            ]
            yield Table(["Sail no", "Boat", "Start", "After the first"], rows, keys=2)
        yield from map(Text, result.notes)

    fields = ("race", "class_name", "sail_number", "name", "start", "delay_seconds")
    return Document(f"Start list: {result.name}", blocks, partial(records, result.starts, *fields))


def _placing(placing: Placing) -> Num:
    return Num(f"{placing.place} ({placing.moved:+})" if placing.moved else str(placing.place))


def rescoring(result: Rescoring) -> Document:
    def blocks() -> Iterator[Block]:
        yield Text("Places under each option, with places gained or lost in brackets.")
        rows = [
            [b.sail_number, b.name, b.class_name, b.code or "", *map(_placing, b.placings)]
            for b in result.boats
        ]
        yield Table(["Sail no", "Boat", "Class", "Code", *result.options], rows, keys=2)

    def sheet() -> Table:
        rows = [
            [
                b.sail_number,
                b.name,
                b.class_name,
                p.option,
                *map(num, (p.place, p.corrected_seconds, p.moved)),
            ]
            for b in result.boats
            for p in b.placings
        ]
        return Table(
            ["sail_number", "name", "class_name", "option", "place", "corrected_seconds", "moved"],
            rows,
        )

    return Document(f"{result.race} under other options", blocks, sheet)
