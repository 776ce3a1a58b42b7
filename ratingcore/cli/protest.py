from typing import Any

import click

import ratingcore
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
    fleets = [ratingcore.read_certificates(file, engine=run.engine) for file in files]
    if boat and fleets and not any(fleet.matches(boat) for fleet in fleets):
        fleets[0].find(boat)
    common.tell(dict.fromkeys(notice for fleet in fleets for notice in fleet.notices))
    read = iter([_certificate(f, file, boat) for f, file in zip(fleets, files, strict=True)])
    before, after = (next(read) if value is None else value for value in values)
    return run.show(
        ratingcore.protest(before, after, run.ruleset(ruleset), engine=run.engine, **given)
    )


def _certificate(
    fleet: "ratingcore.Fleet", file: str, boat: str | None
) -> "ratingcore.Certificate":
    if len(fleet) + len(fleet.rejected) == 1:
        return fleet[0]
    if boat is None:
        raise ratingcore.InputError(f"{file}: holds several certificates; give --boat")
    return fleet.find(boat)
