from typing import Any

import click

import ratingcore
from ratingcore.cli import common


@click.command("rate")
@common.certificates
@common.ruleset
@click.option(
    "--option", multiple=True, metavar="NAME", help="Only this option, by id or ORC field name."
)
@common.boats
@common.wind
@common.season
@common.facts
@click.option("--derive", is_flag=True, help="Work every number out, even where one is printed.")
@click.option("--explain", is_flag=True, help="Show where each number comes from.")
@common.answers
@common.running(*common.VIEWS)
def command(
    run: common.Run, certificates: tuple[str, ...], ruleset: str | None, **given: Any
) -> int:
    """Give each boat her handicaps. `--ruleset all` is every installed one."""
    return run.show(ratingcore.rate(certificates, run.ruleset(ruleset), engine=run.engine, **given))
