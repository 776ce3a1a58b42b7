from typing import Any

import click

from ratingcore.cli import common


@click.command("protest")
@click.argument("files", nargs=-1, type=common.FILE, metavar="[CERTIFICATE MEASURED]")
@click.option("--certificate-aph", type=float, help="Her certificate's APH in s/NM.")
@click.option("--measured-aph", type=float, help="The APH of a test certificate, as measured.")
@click.option("--boat", metavar="BOAT", help="Which boat, if a file holds several.")
@click.option(
    "--entries",
    type=click.IntRange(1, 100_000),
    help="Boats in her class, for the penalty in points.",
)
@click.option(
    "--pre-race",
    type=click.Choice(["minor", "major"]),
    help="A fault found before the event (305.1).",
)
@click.option("--office-error", is_flag=True, help="The certificate was issued wrongly (305.3).")
@common.ruleset
@common.season
@common.answers
@common.running(*common.VIEWS)
def command(
    run: common.Run,
    files: tuple[str, ...],
    certificate_aph: float | None,
    measured_aph: float | None,
    boat: str | None,
    ruleset: str | None,
    **given: Any,
) -> int:
    """Decide a measurement protest. Give two APHs or two certificates."""
    values = (certificate_aph, measured_aph)
    if len(files) != values.count(None):
        raise click.UsageError(
            "give two certificate files, or --certificate-aph and --measured-aph"
        )
    from ratingcore.api.protest import protest_of_files

    named = iter(files)
    sides = [next(named) if value is None else value for value in values]
    return run.show(protest_of_files(sides, boat, run.ruleset(ruleset), run.engine, **given))
