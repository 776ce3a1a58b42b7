from typing import Any

import click

import ratingcore
from ratingcore.cli import common


@click.command("rescore")
@click.argument("event", type=common.FILE)
@click.option(
    "--option",
    "options",
    multiple=True,
    required=True,
    metavar="NAME",
    help="An option to try; repeat it.",
)
@click.option("--race", metavar="NAME", help="Which race, if there are several.")
@click.option("--method", metavar="NAME", help="The method to use with those options.")
@common.feeds
@common.ruleset
@common.season
@common.facts
@common.answers
@common.running(*common.VIEWS)
def command(run: common.Run, event: str, options: tuple[str, ...], **given: Any) -> int:
    """Show one race under several options, and who moves."""
    return run.show(ratingcore.rescore(event, options, engine=run.engine, **given))
