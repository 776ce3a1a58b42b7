from typing import Any

import click

import ratingcore
from ratingcore.cli import common


@click.command("diff")
@click.argument("before", type=common.FILE)
@click.argument("after", type=common.FILE)
@click.argument("certificates", nargs=-1, type=common.FILE)
@click.option("--option", multiple=True, metavar="NAME", help="Compare this option's numbers.")
@common.season
@common.facts
@common.answers
@common.running(*common.VIEWS)
def command(run: common.Run, **given: Any) -> int:
    """Show what a change of rules does to a fleet.

    BEFORE and AFTER are each a rule set's id or its TOML file. Add a season as in finrating@2025.
    """
    result = ratingcore.diff(engine=run.engine, **given)
    is_complete = not any(boat.missing for boat in result.boats)
    return run.show(result, common.FINE if is_complete else common.INCOMPLETE)
