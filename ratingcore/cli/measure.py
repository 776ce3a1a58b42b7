from typing import Any

import click

from ratingcore.cli import common


@click.command("measure")
@click.argument("boat", type=common.FILE)
@common.feeds
@common.ruleset
@common.season
@common.answers
@common.running(*common.VIEWS)
def command(run: common.Run, boat: str, ruleset: str | None, **given: Any) -> int:
    """Work out sail areas and more, from a boat file, a .dxt or a workbook."""
    from ratingcore.api.measure import measure_either

    named = run.ruleset(ruleset, boat)
    result = measure_either(boat, named, run.engine, **given)
    boats = getattr(result, "boats", (result,))
    if any(finding.status == "fail" for each in boats for finding in each.findings):
        return run.show(result, common.FAULT)
    return run.show(result, common.FINE if result.complete else common.INCOMPLETE)
