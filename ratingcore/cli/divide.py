from typing import Any

import click

import ratingcore
from ratingcore.cli import common


@click.command("divide")
@common.certificates
@common.ruleset
@click.option("--option", metavar="NAME", help="The option whose ratings show the spread.")
@common.season
@common.facts
@common.answers
@common.running(*common.VIEWS)
def command(
    run: common.Run, certificates: tuple[str, ...], ruleset: str | None, **given: Any
) -> int:
    """Put each boat in her division."""
    result = ratingcore.divide(certificates, run.ruleset(ruleset), engine=run.engine, **given)
    return run.show(result, common.FINE if result.complete else common.INCOMPLETE)
