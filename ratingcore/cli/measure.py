import click

import ratingcore
from ratingcore.cli import common


@click.command("measure")
@click.argument("boat", type=common.FILE)
@common.feeds
@common.ruleset
@common.season
@common.running(*common.VIEWS)
def command(
    run: common.Run,
    boat: str,
    certificates: tuple[str, ...],
    ruleset: str | None,
    season: int | None,
) -> int:
    """Work out sail areas and more, from a boat file, a .dxt or a workbook."""
    from ratingcore.api.measure import is_fleet

    result: ratingcore.FleetMeasurement | ratingcore.Measurement
    if certificates or is_fleet(boat, run.engine):
        named = run.ruleset(ruleset, "") or None
        result = ratingcore.measure_fleet(
            boat, named, certificates=certificates, season=season, engine=run.engine
        )
        boats = result.boats
    else:
        result = ratingcore.measure(boat, run.ruleset(ruleset), season=season, engine=run.engine)
        boats = (result,)
    if any(finding.status == "fail" for each in boats for finding in each.findings):
        return run.show(result, common.FAULT)
    return run.show(result, common.FINE if result.complete else common.INCOMPLETE)
