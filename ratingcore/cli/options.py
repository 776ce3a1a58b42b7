import click

import ratingcore
from ratingcore.cli import common


@click.command("options")
@click.argument("name", required=False)
@common.ruleset
@common.option
@common.wind
@common.season
@common.running(*common.VIEWS, "toml")
def command(
    run: common.Run,
    name: str | None,
    ruleset: str | None,
    option: str | None,
    wind: float | None,
    season: int | None,
) -> int:
    """List scoring options, or show or export the weights of one."""
    if name and option:
        raise click.UsageError("name one option")
    chosen = run.ruleset(ruleset, default="all")
    return run.show(
        ratingcore.list_options(
            chosen, option=name or option, season=season, wind=wind, engine=run.engine
        )
    )
