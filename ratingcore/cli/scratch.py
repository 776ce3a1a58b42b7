from typing import Any

import click

import ratingcore
from ratingcore.cli import common


@click.command("scratch")
@common.certificates
@common.ruleset
@common.option
@click.option("--boat", metavar="BOAT", help="Whose sheet it is; by default the fastest boat's.")
@common.wind
@common.season
@common.facts
@common.answers
@common.running(*common.VIEWS)
def command(
    run: common.Run, certificates: tuple[str, ...], ruleset: str | None, **given: Any
) -> int:
    """Show the time that one boat owes the others."""
    return run.show(
        ratingcore.scratch_sheet(certificates, run.ruleset(ruleset), engine=run.engine, **given)
    )
