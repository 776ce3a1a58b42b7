from types import SimpleNamespace
from typing import Any, cast

import click

import ratingcore
from ratingcore.cli import common
from ratingcore.model.notices import warning

_SUFFIXES = {"pol": ".pol", "expedition": ".txt"}


@click.command("export")
@common.certificates
@common.boats
@common.ruleset
@common.option
@common.wind
@common.season
@common.facts
@click.option(
    "--number",
    type=click.Choice(["tot", "tod", "number"]),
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

    is_csv = run.output and run.output.suffix.casefold() == ".csv"
    if run.format != "sailwave" and (
        ruleset or given["facts"] or given["option"] or given["wind"] or (is_csv and not boat)
    ):
        raise click.UsageError(
            "a polar has no option or rule set; for ratings, add --format sailwave"
        )
    chosen = run.ruleset(ruleset)
    fleet = ratingcore.read_certificates(
        certificates, ruleset=chosen, facts=given.pop("facts"), engine=run.engine
    )
    fleet = narrowed(fleet, boat)
    if run.format == "sailwave":
        given["option"] = given["option"] or (
            None if chosen == "all" else run.engine.edition(chosen).default_option
        )
        rating = ratingcore.rate(fleet, chosen, engine=run.engine, **given)
        _write_for_sailwave(run, ratingcore.export_sailwave(rating, number))
        return run.finish(rating)
    polars, errors = [], list(fleet.rejected)
    boats = fleet.distinct()
    for each in boats:
        try:
            polars.append((each.label, ratingcore.export_polar(each, cast("Any", run.format))))
        except ratingcore.InputError as error:
            errors += error.problems
    if not polars:
        raise ratingcore.InputError(*errors)
    if len(boats) == 1 and not (run.output and run.output.is_dir()):
        run.write([polars[0][1]])
    elif run.output is None or run.output.suffix.casefold() in _SUFFIXES.values():
        raise click.UsageError("several polars need a folder; give -o FOLDER, or choose one --boat")
    else:
        run.write_each(polars, run.output, _SUFFIXES[run.format])
    return run.finish(SimpleNamespace(errors=errors, notices=fleet.notices))


def _write_for_sailwave(run: common.Run, text: str) -> None:
    """Sailwave reads the code page of the Windows that it runs on, and not UTF-8."""
    from ratingcore.io.encoding import CODE_PAGES, code_page_for

    page = code_page_for(text)
    run.write([text], encoding=page or CODE_PAGES[0])
    if page is None:
        common.tell([warning("no Windows code page has all the names; some letters are now ?.")])
    elif page != CODE_PAGES[0]:
        common.tell([f"The ratings are written in {page}, which Sailwave's Windows must use."])
