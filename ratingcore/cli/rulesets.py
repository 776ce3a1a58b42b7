import click

import ratingcore
from ratingcore.cli import common


@click.command("rulesets")
@click.argument("ruleset", required=False)
@common.season
@common.running(*common.VIEWS)
def command(run: common.Run, ruleset: str | None, season: int | None) -> int:
    """List the rule sets, or show the limits of one."""
    return run.show(ratingcore.list_rulesets(ruleset, season=season, engine=run.engine))
