import click

import ratingcore
from ratingcore.cli import common


@click.command("new-ruleset")
@click.argument("name", metavar="ID")
@click.option(
    "--extends", default="orc", show_default=True, metavar="ID", help="The rule set to build on."
)
@click.option(
    "--plugin", is_flag=True, help="Make a Python package with a validator, not a single file."
)
@common.running(output_help="The new file or folder.")
def command(run: common.Run, name: str, extends: str, plugin: bool) -> int:
    """Start a rule set that works and has tests."""
    written = ratingcore.new_ruleset(
        name, run.output, extends=extends, plugin=plugin, engine=run.engine
    )
    click.echo("\n".join(map(str, written)))
    if plugin:
        folder = written[0].parent.resolve()
        common.tell([f"Next: pip install -e {folder}, and then: ratingcore test {name}"])
    else:
        common.tell([f"Next: ratingcore test --rules {written[0]}"])
    return common.FINE
