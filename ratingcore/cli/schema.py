import json

import click

import ratingcore
from ratingcore.cli import common


@click.command("schema")
@click.argument("name", required=False)
@common.running("json")
def command(run: common.Run, name: str | None) -> int:
    """Print a JSON Schema, or list their names."""
    from ratingcore.reports.schemas import NAMES

    text = json.dumps(ratingcore.schema(name), indent=2) if name else "\n".join(NAMES)
    run.write([text, "\n"])
    return common.FINE
