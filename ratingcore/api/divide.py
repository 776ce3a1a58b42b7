"""Dividing a fleet."""

from functools import partial

from ratingcore.api.common import Certificates, fleet_of
from ratingcore.io.given import Source
from ratingcore.model.answers import Meanings, answers_of_call
from ratingcore.model.reading import with_reading
from ratingcore.plugins.engine import Engine, catalogue_of
from ratingcore.rating.divide import Divisions, divide_fleet


def divide(
    certificates: Certificates,
    ruleset: str,
    *,
    option: str | None = None,
    season: int | None = None,
    facts: Source | None = None,
    columns: Meanings | None = None,
    words: Meanings | None = None,
    strict: bool = False,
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
        columns: What the headers of its sheets mean, as in `{"ET": "elapsed", "Shirt": "note"}`.
        words: What the words in their cells mean, as in `{"fokka": "headsail"}`.
        strict: Whether an open question makes the result incomplete.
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
    answers = answers_of_call(columns, words, strict)
    catalogue = catalogue_of(engine)
    catalogue.edition(ruleset, None)
    fleet = fleet_of(certificates, catalogue, ruleset, facts, answers)
    divisions = divide_fleet(
        fleet,
        partial(catalogue.edition, ruleset),
        lambda certificate, edition: catalogue.rulebook(edition).division_of(certificate),
        season,
        option,
    )
    return with_reading(divisions, fleet)
