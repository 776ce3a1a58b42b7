"""Dividing a fleet."""

from functools import partial

from ratingcore.api.common import Certificates, fleet_of
from ratingcore.io.given import Source
from ratingcore.plugins.engine import Engine, catalogue_of
from ratingcore.rating.divide import Divisions, divide_fleet


def divide(
    certificates: Certificates,
    ruleset: str,
    *,
    option: str | None = None,
    season: int | None = None,
    facts: Source | None = None,
    engine: Engine | None = None,
) -> Divisions:
    """Put each boat in the first of a rule set's divisions that holds for her.

    Args:
        certificates: Files or folders of certificates, tables of boats, boat files, `Certificate`
            objects, or a `Fleet`.
        ruleset: The id of the rule set.
        option: The option whose ratings show each division's spread. By default, the usual one.
        season: The year whose edition is used. By default, that of the certificates.
        facts: A sheet with a `boat` column, and a column for each of the rule set's facts.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        `Divisions`. A boat that lacks a fact which decides has None, and `missing` names the fact.

    Raises:
        InputError: A file has a fault, or the rule set is unknown or has no divisions.

    Example:
        >>> engine = ratingcore.Engine(["examples/rules/sportboats.toml"])
        >>> ratingcore.divide("examples/fleet.json", "sportboats", engine=engine).boats[0].division
        'Sportboat'
    """
    catalogue = catalogue_of(engine)
    catalogue.edition(ruleset, None)
    return divide_fleet(
        fleet_of(certificates, catalogue, ruleset, facts),
        partial(catalogue.edition, ruleset),
        lambda certificate, edition: catalogue.rulebook(edition).division_of(certificate),
        season,
        option,
    )
