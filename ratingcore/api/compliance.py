"""Checking boats."""

from collections.abc import Iterable

from ratingcore.api.common import Certificates
from ratingcore.api.entered import present
from ratingcore.compliance.check import Checker, Compliance, check_boats, in_season, season_of
from ratingcore.io.given import Source
from ratingcore.model.boat import Boat
from ratingcore.plugins.engine import Engine, catalogue_of


def check(
    boats: Source | Boat | Iterable[Source | Boat],
    ruleset: str | None = None,
    *,
    certificates: Certificates = (),
    season: int | None = None,
    facts: Source | None = None,
    engine: Engine | None = None,
) -> Compliance:
    """Check boats against a rule set's limits. Several boats are also checked as a fleet.

    Args:
        boats: Boat files, entry lists, folders of them, a regatta's workbook, or `Boat` objects.
        ruleset: The id of the rule set. By default, the one that the files name,
            or else "orc".
        certificates: The feeds and any table of types, in place of those that the files name.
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
    entered = present(catalogue, boats, ruleset, certificates, facts)
    presented = entered.boats
    if season:
        presented = [each._replace(boat=in_season(each.boat, season)) for each in presented]
    checker = Checker(
        edition_for=lambda boat: catalogue.edition(entered.ruleset, season or season_of(boat)),
        validators=catalogue.validators,
        measure=catalogue.measure,
        vocabulary=entered.vocabulary,
    )
    return check_boats(presented, checker, entered.doubts, entered.errors, entered.notices)
