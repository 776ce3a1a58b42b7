from pathlib import Path
from typing import Any

import click

import ratingcore
from ratingcore.cli import common, weather

_ID = click.option(
    "--id",
    "name",
    default="club",
    show_default=True,
    help="The id of the new rule set and its option.",
)
_SHARES = click.option(
    "--shares", type=click.Choice(["time", "distance"]), default="time", show_default=True
)
_MIDPOINTS = click.option("--midpoints", is_flag=True, help="Weight each bin at its middle angle.")
_PURE = click.option(
    "--pure", is_flag=True, help="Keep only upwind angles in the upwind option, and so on."
)


@click.group("course")
def command() -> None:
    """Make, recover and compare course models."""


@command.command("from-routes")
@click.argument("logs", nargs=-1, required=True, type=common.FILE)
@_ID
@_SHARES
@_MIDPOINTS
@_PURE
@common.answers
@common.running("toml", *common.VIEWS)
def from_routes(run: common.Run, logs: tuple[str, ...], name: str, **given: Any) -> int:
    """Make a rule set from routing logs, or from a folder of them."""
    return run.show(ratingcore.course_from_routes(logs, name, engine=run.engine, **given))


@command.command("from-weather", cls=weather.Command)
@click.argument("course", type=common.FILE)
@common.certificates
@click.option("--boat", metavar="BOAT", help="The boat to route: a usual one of the fleet.")
@weather.option
@_ID
@_SHARES
@_MIDPOINTS
@_PURE
@click.option(
    "--report",
    type=click.Path(path_type=Path),
    help="Also write the wind rose and the weights to this HTML file.",
)
@common.answers
@common.running("toml", *common.VIEWS)
def from_weather(run: common.Run, name: str, report: Path | None, **given: Any) -> int:
    """Make a rule set by routing one boat on every day of a folder of forecasts."""
    result = ratingcore.course_from_weather(id=name, engine=run.engine, **given)
    if report:
        run.write_also(result, "html", report)
    return run.show(result)


@command.command("from-matrix")
@click.argument("matrix", type=common.FILE)
@_ID
@common.answers
@common.running("toml", *common.VIEWS)
def from_matrix(run: common.Run, matrix: str, name: str, **given: Any) -> int:
    """Make a rule set from a spreadsheet's matrix of weights."""
    return run.show(ratingcore.course_from_matrix(matrix, name, engine=run.engine, **given))


@command.command("fit")
@common.certificates
@click.option(
    "--field",
    "--option",
    required=True,
    metavar="NAME",
    help="The printed field, such as GRE_S_UP_TOD.",
)
@common.ruleset
@common.answers
@common.running(*common.VIEWS, "toml")
def fit(
    run: common.Run, certificates: tuple[str, ...], field: str, ruleset: str | None, **given: Any
) -> int:
    """Recover an option's weights from certificates that print it."""
    return run.show(
        ratingcore.fit_course(certificates, field, run.ruleset(ruleset), engine=run.engine, **given)
    )


@command.command("compare")
@common.certificates
@click.option("--option", required=True, metavar="NAME", help="The new option.")
@click.option(
    "--against",
    default="APHD",
    show_default=True,
    metavar="NAME",
    help="The option to compare it with.",
)
@common.ruleset
@common.season
@common.facts
@common.answers
@common.running(*common.VIEWS)
def compare(run: common.Run, ruleset: str | None, **given: Any) -> int:
    """Show what one option does to a fleet, against another."""
    return run.show(
        ratingcore.compare_courses(
            ruleset=run.ruleset(ruleset, default="all"), engine=run.engine, **given
        )
    )
