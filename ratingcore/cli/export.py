import re
from collections import Counter
from types import SimpleNamespace
from typing import Any, cast

import click

import ratingcore
from ratingcore.cli import common

_SUFFIXES = {"pol": ".pol", "expedition": ".txt"}


@click.command("export")
@common.certificates
@common.boats
@common.ruleset
@common.option
@common.wind
@common.season
@click.option(
    "--number",
    type=click.Choice(["tot", "tod"]),
    default="tot",
    help="Sailwave's rating; ToT by default.",
)
@common.running(
    "pol", "expedition", "sailwave", output_help="A file; for several polars, a folder."
)
def command(
    run: common.Run,
    certificates: tuple[str, ...],
    boat: tuple[str, ...],
    ruleset: str | None,
    number: Any,
    **given: Any,
) -> int:
    """Write polars for routing programs, or ratings for Sailwave."""
    from ratingcore.api.common import narrowed
    from ratingcore.formats.output import make_folder

    is_csv = run.output and run.output.suffix.casefold() == ".csv"
    if run.format != "sailwave" and (
        ruleset or given["option"] or given["wind"] or (is_csv and not boat)
    ):
        raise click.UsageError(
            "a polar has no option or rule set; for ratings, add --format sailwave"
        )
    fleet = narrowed(ratingcore.read_certificates(certificates, engine=run.engine), boat)
    if run.format == "sailwave":
        chosen = run.ruleset(ruleset)
        given["option"] = given["option"] or (
            None if chosen == "all" else run.engine.edition(chosen).default_option
        )
        rating = ratingcore.rate(fleet, chosen, engine=run.engine, **given)
        run.write(ratingcore.export_sailwave(rating, number))
        return run.finish(rating)
    polars = [
        (each.label, ratingcore.export_polar(each, cast("Any", run.format)))
        for each in fleet.distinct()
    ]
    if len(polars) == 1 and not (run.output and run.output.is_dir()):
        run.write(polars[0][1])
    elif run.output is None or run.output.suffix.casefold() in _SUFFIXES.values():
        raise click.UsageError("several polars need a folder; give -o FOLDER, or choose one --boat")
    else:
        make_folder(run.output)
        taken: Counter[str] = Counter()
        for label, text in polars:
            stem = re.sub(r"[\W_]+", "-", label).strip("-")[:60] or "boat"
            taken[stem.casefold()] += 1
            repeat = f"_{taken[stem.casefold()]}" if taken[stem.casefold()] > 1 else ""
            run.write(text, run.output / f"{stem}{repeat}{_SUFFIXES[run.format]}")
    return run.finish(SimpleNamespace(errors=fleet.rejected, notices=fleet.notices))
