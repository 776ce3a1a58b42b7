from typing import Any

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
@common.answers
@common.running(*common.VIEWS)
def command(run: common.Run, boats: tuple[str, ...], ruleset: str | None, **given: Any) -> int:
    """Check whether a boat, an entry list or a workbook's boats may race."""
    result = ratingcore.check(boats, run.ruleset(ruleset, boats), engine=run.engine, **given)
    return run.show(result, _STATUS[result.verdict])
