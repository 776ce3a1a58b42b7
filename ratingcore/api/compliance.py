"""Checking boats."""

import os
from collections.abc import Iterable
from pathlib import Path

from ratingcore.api.common import sources_of
from ratingcore.compliance.admission import admit
from ratingcore.compliance.check import Checker, Compliance, check_boats, in_season, season_of
from ratingcore.formats.boat.boat_toml import Draft
from ratingcore.formats.boat.entry_list import read_drafts
from ratingcore.formats.boat.presenting import present_all
from ratingcore.io.files import AnyPath
from ratingcore.model.boat import Boat
from ratingcore.model.errors import InputError
from ratingcore.model.presentation import Presentation
from ratingcore.plugins.engine import Engine, catalogue_of


def check(
    boats: AnyPath | Boat | Iterable[AnyPath | Boat],
    ruleset: str = "orc",
    *,
    season: int | None = None,
    facts: AnyPath | None = None,
    engine: Engine | None = None,
) -> Compliance:
    """Check boats against a rule set's limits. Several boats are also checked as a fleet.

    Args:
        boats: Boat files, entry lists, folders of them, or `Boat` objects.
        ruleset: The id of the rule set.
        season: The year whose edition is used. By default, that of the certificates.
        facts: A sheet with a `boat` column, and a column for each of the rule set's facts.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        A `Compliance`. Its `verdict` is "pass", "fail", or "incomplete" if data is missing. A boat
        whose file cannot be read is named in `errors`, and the verdict is then no pass.

    Raises:
        InputError: No boat can be read, or the rule set is unknown or has no checks.

    Example:
        >>> result = ratingcore.check("examples/boats/tern.toml")
        >>> result.verdict, result.findings[0].rule
        ('fail', 'ORC 200.1')
    """
    catalogue = catalogue_of(engine)
    catalogue.edition(ruleset, None)
    sources = sources_of(catalogue, ruleset)
    drafts: list[Draft | InputError] = []
    for item in [boats] if isinstance(boats, str | os.PathLike | Boat) else boats:
        if isinstance(item, Boat):
            drafts.append(Draft(boat=item))
        else:
            drafts += read_drafts(sources, Path(item))
    sound = [each for each in drafts if isinstance(each, Draft)]
    if facts is not None and sound:
        from ratingcore.api.boats import drafts_with_facts

        sound = drafts_with_facts(sources, sound, Path(facts))
    found = present_all(sources, sound)
    presented = [
        admit(each, sources.vocabulary) for each in found if isinstance(each, Presentation)
    ]
    failures = [each for each in (*drafts, *found) if isinstance(each, InputError)]
    errors = list(dict.fromkeys(problem for each in failures for problem in each.problems))
    if not presented:
        with sources.files.explaining_errors():
            raise InputError(*errors or ["no boats are listed; name a boat file"])
    if season:
        presented = [each._replace(boat=in_season(each.boat, season)) for each in presented]
    checker = Checker(
        edition_for=lambda boat: catalogue.edition(ruleset, season or season_of(boat)),
        validators=catalogue.validators,
        measure=catalogue.measure,
        vocabulary=sources.vocabulary,
    )
    return check_boats(presented, checker, errors, sources.files.notices)
