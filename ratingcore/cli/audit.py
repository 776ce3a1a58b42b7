from typing import Any

import click

import ratingcore
from ratingcore.cli import common


@click.command("audit")
@common.certificates
@common.ruleset
@common.season
@common.answers
@common.running(*common.VIEWS)
def command(
    run: common.Run, certificates: tuple[str, ...], ruleset: str | None, **given: Any
) -> int:
    """Recompute every printed number. The default is all rule sets."""
    result = ratingcore.audit(certificates, ruleset or "all", engine=run.engine, **given)
    if result.mismatches:
        return run.show(result, common.FAULT)
    return run.show(result, common.FINE if result.numbers_checked else common.INCOMPLETE)
