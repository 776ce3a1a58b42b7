import click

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
    from ratingcore.api.measure import measure_either

    named = run.ruleset(ruleset, boat)
    result = measure_either(boat, named, run.engine, certificates=certificates, season=season)
    boats = getattr(result, "boats", (result,))
    if any(finding.status == "fail" for each in boats for finding in each.findings):
        return run.show(result, common.FAULT)
    return run.show(result, common.FINE if result.complete else common.INCOMPLETE)
