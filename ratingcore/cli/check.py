import click

import ratingcore
from ratingcore.cli import common

_STATUS = {"pass": common.FINE, "fail": common.FAULT, "incomplete": common.INCOMPLETE}


@click.command("check")
@click.argument("boats", nargs=-1, required=True, type=common.FILE)
@common.feeds
@common.ruleset
@common.season
@common.facts
@common.running(*common.VIEWS)
def command(
    run: common.Run,
    boats: tuple[str, ...],
    certificates: tuple[str, ...],
    ruleset: str | None,
    season: int | None,
    facts: str | None,
) -> int:
    """Check whether a boat, an entry list or a workbook's boats may race."""
    result = ratingcore.check(
        boats,
        run.ruleset(ruleset, boats),
        certificates=certificates,
        season=season,
        facts=facts,
        engine=run.engine,
    )
    return run.show(result, _STATUS[result.verdict])
