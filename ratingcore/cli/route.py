from pathlib import Path
from typing import Any

import click

import ratingcore
from ratingcore.cli import common, weather

_OUTPUT = click.Path(path_type=Path)


@click.command("route", cls=weather.Command)
@click.argument("course", type=common.FILE)
@common.certificates
@weather.option
@common.boats
@click.option("--gpx", type=_OUTPUT, help="Also write the tracks to this GPX file.")
@click.option("--map", "page", type=_OUTPUT, help="Also write the map to this HTML file.")
@click.option("--logs", type=_OUTPUT, metavar="FOLDER", help="Also write each boat's log here.")
@click.option(
    "--fineness",
    type=int,
    default=1,
    help="2 halves every step of the router, to check its times.",
)
@common.answers
@common.running(*common.VIEWS, "gpx")
def command(
    run: common.Run,
    gpx: Path | None,
    page: Path | None,
    logs: Path | None,
    **given: Any,
) -> int:
    """Find each boat's quickest route through a forecast. Not for navigation."""
    routes = ratingcore.route(engine=run.engine, **given)
    for path, format in ((gpx, "gpx"), (page, "html")):
        if path:
            run.write_also(routes, format, path)
    if logs:
        texts = [(each.label, ratingcore.export_log(each)) for each in routes.boats]
        run.write_each(texts, logs, ".csv")
    return run.show(routes)
