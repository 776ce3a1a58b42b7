"""Checking boats."""

from collections.abc import Iterable

from ratingcore.api.common import Certificates
from ratingcore.api.entered import present
from ratingcore.compliance.check import Checker, Compliance, check_boats, in_season, season_of
from ratingcore.io.given import Source
from ratingcore.model.answers import Meanings, answers_of_call
from ratingcore.model.boat import Boat
from ratingcore.plugins.engine import Engine, catalogue_of


def check(
    boats: Source | Boat | Iterable[Source | Boat],
    ruleset: str | None = None,
    *,
    certificates: Certificates = (),
    season: int | None = None,
    facts: Source | None = None,
    columns: Meanings | None = None,
    words: Meanings | None = None,
    strict: bool = False,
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
        columns: What the headers of its sheets mean, as in `{"ET": "elapsed", "Shirt": "note"}`.
        words: What the words in their cells mean, as in `{"fokka": "headsail"}`.
        strict: Whether an open question makes the result incomplete.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        A `Compliance`. Its `verdict` is "pass", "fail", or "incomplete" if data is missing. A cell
        or a file that cannot be read is named in `errors`, and the verdict is then no pass.

    Raises:
        InputError: No boat can be read, or the rule set is unknown or has no checks.

    Example:
        >>> result = ratingcore.check("examples/boats/tern.toml")
        >>> result.verdict, result.findings[0].rule
        ('fail', 'ORC 200.1')
    """
    answers = answers_of_call(columns, words, strict)
    catalogue = catalogue_of(engine)
    entered = present(catalogue, boats, ruleset, certificates, facts, answers)
    presented = entered.boats
    if season:
        presented = [each._replace(boat=in_season(each.boat, season)) for each in presented]
    checker = Checker(
        edition_for=lambda boat: catalogue.edition(entered.ruleset, season or season_of(boat)),
        validators=catalogue.validators,
        measure=catalogue.measure,
        vocabulary=entered.vocabulary,
    )
    account = entered.ledger.account()
    binding = account.questions if account.strict else ()
    result = check_boats(
        presented, checker, entered.doubts, entered.errors, entered.notices, binding
    )
    if result.verdict != "fail":
        entered.refuse_if_none_is_read()
    return entered.ledger.told(result)
