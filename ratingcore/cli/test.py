import click

from ratingcore.cli import common


@click.command("test")
@click.argument("ruleset", required=False)
@common.running(*common.VIEWS)
def command(run: common.Run, ruleset: str | None) -> int:
    """Run a rule set's own test cases and the conformance checks."""
    from ratingcore.testing import conformance

    result = conformance(run.ruleset(ruleset), engine=run.engine)
    return run.show(result, common.FINE if result.passed else common.FAULT)
