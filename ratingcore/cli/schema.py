import json

import click

import ratingcore
from ratingcore.cli import common


@click.command("schema")
@click.argument("name", required=False)
@common.ruleset
@common.running("json")
def command(run: common.Run, name: str | None, ruleset: str | None) -> int:
    """Print a JSON Schema, or list their names. A file's has the rule set's own keys."""
    from ratingcore.reports.schemas import NAMES

    text = "\n".join(NAMES)
    if name:
        found = ratingcore.schema(name, ruleset=run.ruleset(ruleset), engine=run.engine)
        text = json.dumps(found, indent=2)
    run.write([text, "\n"])
    return common.FINE
