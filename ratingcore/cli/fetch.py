import re
from typing import Any

import click

import ratingcore
from ratingcore.cli import common


@click.command("fetch")
@click.argument("country", required=False)
@click.option(
    "--family",
    type=click.Choice(["ORC", "DH", "NS"], case_sensitive=False),
    default="ORC",
    help="Standard (the default), double-handed or non-spinnaker certificates.",
)
@click.option("--year", type=click.IntRange(1900, 2200), metavar="YEAR", help="Default: this year.")
@click.option(
    "--ref", metavar="REFERENCE", help="Only this one certificate, in place of a country."
)
@click.option("--output", "-o", type=click.Path(), help="Default: as in FIN.json or FIN-DH.json.")
@click.option("--url", metavar="BASE", help="The service's address, if it is not ORC's own.")
@click.option(
    "--timeout",
    type=click.FloatRange(0, 3600, min_open=True),
    default=30,
    show_default=True,
    metavar="SECONDS",
    help="The longest wait for the service.",
)
def command(country: str | None, output: str | None, url: str | None, **given: Any) -> None:
    """Download a country's certificates from ORC, such as those of FIN."""
    name = re.sub(r"\W+", "-", given["ref"] or country or "").upper()
    if country and given["family"] != "ORC":
        name += f"-{given['family']}"
    if url is not None:
        given["url"] = url
    context, output = click.get_current_context(), output or f"{name}.json"
    try:
        fleet = ratingcore.fetch(country, output, **given)
    except ratingcore.InputError as error:
        common.tell(error.problems, "error: ")
        context.exit(common.BAD_INPUT)
    click.echo(f"{output}: {len(fleet)} certificates.")
    common.tell(fleet.notices)
    common.tell(fleet.rejected, "error: ")
    context.exit(common.BAD_INPUT if fleet.rejected else common.FINE)
