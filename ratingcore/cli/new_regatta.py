from typing import Any

import click

import ratingcore
from ratingcore.cli import common


@click.command("new-regatta")
@common.certificates
@common.boats
@common.ruleset
@click.option("--name", default="", help="The regatta's name.")
@click.option("--date", metavar="DATE", help="The day of its first race, such as 2026-06-13.")
@common.running(output_help="The new workbook. Default: regatta.xlsx.")
def command(
    run: common.Run, certificates: tuple[str, ...], ruleset: str | None, **given: Any
) -> int:
    """Start a regatta's workbook, ready to fill in."""
    path = ratingcore.new_regatta(
        certificates, run.output or "regatta.xlsx", run.ruleset(ruleset), engine=run.engine, **given
    )
    click.echo(path)
    common.tell([f"Next: fill in its sheets, and then: ratingcore check {path}"])
    return common.FINE
