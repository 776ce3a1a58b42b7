from typing import Any

import click

import ratingcore
from ratingcore.cli import common


@click.command("starts")
@click.argument("event", type=common.FILE)
@common.feeds
@common.ruleset
@common.season
@common.facts
@common.answers
@common.running(*common.VIEWS)
def command(run: common.Run, event: str, **given: Any) -> int:
    """List each boat's start in an event's pursuit races."""
    return run.show(ratingcore.start_list(event, engine=run.engine, **given))
