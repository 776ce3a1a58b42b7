import click

import ratingcore
from ratingcore.cli import common


@click.command("measure")
@click.argument("boat", type=common.FILE)
@common.ruleset
@common.season
@common.running(*common.VIEWS)
def command(run: common.Run, boat: str, ruleset: str | None, season: int | None) -> int:
    """Work out sail areas and more, from a boat file or .dxt."""
    result = ratingcore.measure(boat, run.ruleset(ruleset), season=season, engine=run.engine)
    if any(finding.status == "fail" for finding in result.findings):
        return run.show(result, common.FAULT)
    return run.show(result, common.FINE if result.complete else common.INCOMPLETE)
