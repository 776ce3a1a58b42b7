from typing import Any

import click

import ratingcore
from ratingcore.cli import common


@click.command("hull")
@click.argument("files", nargs=-1, required=True, type=common.FILE)
@click.option(
    "--speed",
    "speeds",
    multiple=True,
    type=float,
    metavar="KNOTS",
    help="Only this speed; repeat it.",
)
@click.option("--heel", default=20.0, show_default=True, metavar="DEGREES")
@click.option(
    "--extrapolate", is_flag=True, help="Give flagged figures for a hull outside the series."
)
@click.option(
    "--most",
    default=15,
    show_default=True,
    type=click.IntRange(1),
    help="Leads to list, for certificates.",
)
@common.running(*common.VIEWS)
def command(run: common.Run, files: tuple[str, ...], most: int, **given: Any) -> int:
    """Estimate hull resistance, or screen declared hull data.

    These are design estimates from the Delft hull series, not ratings.
    """
    from ratingcore.formats.boat.hull_toml import is_hull_file
    from ratingcore.plugins.engine import catalogue_of

    reader = catalogue_of(run.engine).files()
    if not is_hull_file(reader, reader.take(files[0], "hull")):
        if given["speeds"] or given["extrapolate"]:
            raise click.UsageError("resistance needs a hull file; certificates are only screened")
        return run.show(ratingcore.screen_hulls(files, most=most, engine=run.engine))
    result = ratingcore.estimate_hulls(files, engine=run.engine, **given)
    return run.show(result, common.FINE if result.complete else common.INCOMPLETE)
