"""Views of fitted, compared and newly made course models."""

from collections.abc import Iterator, Sequence
from functools import partial
from statistics import median_low

from ratingcore.rating.listing import weights_of
from ratingcore.reports.document import (
    Block,
    Chart,
    Document,
    Heading,
    Table,
    Text,
    cell,
    duration,
    num,
    records,
)
from ratingcore.reports.options import heat_map, option_blocks, weight_table
from ratingcore.workbench.compare import Comparison, Shift
from ratingcore.workbench.fit import Fit
from ratingcore.workbench.routes import NewCourse
from ratingcore.workbench.weather import ROSE_SECTORS, WeatherCourse

_EXTREMES, _MOST_OUTLIERS = 5, 20
_FORMS = {
    "product": "one mix of angles times a wind distribution",
    "course": "a named course times a wind distribution",
    "matrix": "a full matrix, in which cells that are nearly alike may trade weight",
}


def fit(result: Fit) -> Document:
    def blocks() -> Iterator[Block]:
        model = result.option.model
        yield Text(f"Form: {_FORMS[result.form]}. Divisor: {num(result.divisor)}.")
        if result.form != "matrix":
            winds = ", ".join(f"{speed:g} kt {num(100 * s)}%" for speed, s in model.wind.items())
            mix = ", ".join(f"{row} {num(100 * share)}%" for row, share in model.mix.items())
            yield Text(f"Wind: {winds}. Mix: {mix or result.named_course}.")
        yield Text(
            f"It fits {result.certificates} certificates. On {result.left_out} boats left out of a "
            f"trial fit, the error is at most {result.max_error:g} s/NM (rms {result.rms_error:g})."
        )
        yield heat_map(result.weights)
        yield weight_table(result.weights, 3)
        if result.outliers:
            yield Heading(f"{len(result.outliers)} outliers, set aside")
            rows = [
                [o.sail_number, o.name, o.ref, num(o.printed), num(o.fitted)]
                for o in result.outliers
            ]
            yield Table(
                ["Sail no", "Boat", "Certificate", "Printed", "Fitted"],
                rows[:_MOST_OUTLIERS],
                keys=2,
            )
            if rows[_MOST_OUTLIERS:]:
                yield Text(f"And {len(rows) - _MOST_OUTLIERS} more, which --format json lists.")

    return Document(f"Weights of {result.field}", blocks, partial(weight_table, result.weights))


def _shifts(boats: Sequence[Shift]) -> Table:
    rows = [
        [
            b.sail_number,
            b.name,
            b.boat_type,
            num(b.tod, 1),
            num(b.difference, 1, signed=True),
            num(b.gain, 1, signed=True),
        ]
        for b in boats
    ]
    return Table(["Sail no", "Boat", "Type", "ToD", "Change", "Gain s/h"], rows, keys=2)


def gains_and_losses(result: Comparison) -> Iterator[Block]:
    boats = result.boats
    yield Heading("Who gains")
    yield Text(
        "Both numbers are derived. Gain is seconds of corrected time per hour, "
        "against the fleet's median boat."
    )
    yield _shifts([boat for boat in boats[:_EXTREMES] if boat.gain > 0])
    yield Heading("Who loses")
    yield _shifts([boat for boat in boats[::-1][:_EXTREMES] if boat.gain < 0])


def trends(result: Comparison) -> Iterator[Block]:
    boats = result.boats
    yield Heading("Trends")
    for trend in result.trends:
        slope = num(trend.slope, 1, signed=True)
        what = "length" if trend.per == "metre" else "displacement"
        yield Text(
            f"Each {trend.per} of {what} is worth {slope} s/h (correlation {trend.correlation:g})."
        )
    for label, points in (
        ("Length (m)", [(b.length, b.gain) for b in boats if b.length]),
        (
            "Displacement (t)",
            [(b.displacement / 1000, b.gain) for b in boats if b.displacement],
        ),
    ):
        yield Chart(
            "scatter",
            f"Gain by {label.split()[0].lower()}.",
            partial(list, [points, (label, "Gain (s/h)")]),
        )


def comparison(result: Comparison) -> Document:
    boats, spread = result.boats, result.differences

    def blocks() -> Iterator[Block]:
        yield Text(
            f"Over {len(boats)} boats the ToD changes by {num(spread.mean, 1, signed=True)} s/NM "
            f"on average, with a standard deviation of {num(spread.standard_deviation, 1)}."
        )
        figures = (
            spread.minimum,
            spread.lower_quartile,
            spread.median,
            spread.upper_quartile,
            spread.maximum,
        )
        yield Table(
            ["Least", "25%", "Median", "75%", "Greatest"],
            [[num(f, 1, signed=True) for f in figures]],
        )
        if weights := weights_of(result.subject.model):
            yield heat_map(weights)
        differences = [[boat.difference for boat in boats], "Change in ToD (s/NM)"]
        yield Chart("histogram", "How the fleet's ToDs change.", lambda: differences)
        yield from gains_and_losses(result)
        yield from trends(result)

    fields = (
        "ref",
        "sail_number",
        "name",
        "boat_type",
        "length",
        "displacement",
        "tod",
        "against_tod",
        "difference",
        "gain",
    )
    return Document(
        f"{result.option} against {result.against}", blocks, partial(records, boats, *fields)
    )


def new_course(result: NewCourse) -> Document:
    def blocks() -> Iterator[Block]:
        rows = [
            [g.direction, num(g.routes), num(g.purity, 1), num(g.wholly_pure_routes)]
            for g in result.groups
        ]
        yield Table(["Routes", "Number", "Purity %", "Wholly pure"], rows)
        for option in result.options:
            yield from option_blocks(option)

    def sheet() -> Table:
        rows = [
            [o.id, num(w.wind_speed), cell(w.row), num(w.percent)]
            for o in result.options
            for w in o.weights
        ]
        return Table(["option", "wind_speed", "row", "percent"], rows)

    return Document(f"Course models of {result.ruleset}", blocks, sheet)


def weather_course(result: WeatherCourse) -> Document:
    options, days = new_course(result), result.days

    def blocks() -> Iterator[Block]:
        times = [day.predicted_seconds for day in days]
        yield Text(
            f"{result.boat} is routed on {len(days)} days, from {days[0].date} to {days[-1].date}. "
            f"She takes from {duration(min(times))} to {duration(max(times))}, and her median is "
            f"{duration(median_low(times))}."
        )
        caption = "Where the wind on her routes blows from, in percent of the time."
        yield Chart("rose", caption, lambda: [result.wind_rose, ROSE_SECTORS])
        yield Chart(
            "histogram",
            "Her time on each day.",
            lambda: [[t / 3600 for t in times], "Hours", "Days"],
        )
        yield from options.blocks()

    return options._replace(blocks=blocks)
