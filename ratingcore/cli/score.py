from typing import Any

import click

import ratingcore
from ratingcore.cli import common


@click.command("score")
@click.argument("event", type=common.FILE)
@common.feeds
@common.ruleset
@common.season
@common.facts
@click.option("--public", is_flag=True, help="Leave the scorer's warnings out of an HTML page.")
@common.answers
@common.running(*common.VIEWS)
def command(run: common.Run, event: str, public: bool, **given: Any) -> int:
    """Score the races and series of a TOML or .orcsc event."""
    return run.show(ratingcore.score(event, engine=run.engine, **given), public=public)
