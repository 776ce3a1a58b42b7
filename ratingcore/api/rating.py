"""Reading certificates, rating them and auditing them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import attrs

from ratingcore.api.common import Certificates, editions_by_season, fleet_of, narrowed
from ratingcore.io.given import Source
from ratingcore.model.answers import Meanings, answers_of_call
from ratingcore.model.certificate import Fleet
from ratingcore.model.edition import Edition
from ratingcore.model.reading import asking_in_errors, with_reading
from ratingcore.plugins.editions import NoEditionError
from ratingcore.plugins.engine import Engine, catalogue_of
from ratingcore.rating.rate import Rating, Request, rate_fleet

if TYPE_CHECKING:
    from ratingcore.rating.audit import Audit


def read_certificates(
    paths: Certificates,
    *,
    ruleset: str | None = None,
    facts: Source | None = None,
    columns: Meanings | None = None,
    words: Meanings | None = None,
    strict: bool = False,
    engine: Engine | None = None,
) -> Fleet:
    """Read ORC's JSON, CSV or .rms feeds, typed certificates, or an office's table of types.

    Args:
        paths: Files or folders of certificates, `Certificate` objects, or a `Fleet`.
        ruleset: For a table of types, the id of the rule set that declares its columns.
        facts: A sheet with a `boat` column, and a column for each of the rule set's facts.
        columns: What the headers of its sheets mean, as in `{"ET": "elapsed", "Shirt": "note"}`.
        words: What the words in their cells mean, as in `{"fokka": "headsail"}`.
        strict: Whether an open question makes the result incomplete.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        A `Fleet`. Its `rejected` names each certificate that could not be read.

    Raises:
        InputError: A file is missing, or has no certificate that can be read.

    Example:
        >>> fleet = ratingcore.read_certificates("examples/fleet.json")
        >>> fleet.find("INV 34").name
        'Gannet'
    """
    answers = answers_of_call(columns, words, strict)
    catalogue = catalogue_of(engine)
    if ruleset:
        editions_by_season(catalogue, ruleset)
    return fleet_of(paths, catalogue, ruleset, facts, answers)


def rate(
    certificates: Certificates,
    ruleset: str = "orc",
    *,
    option: str | Sequence[str] | None = None,
    boat: str | Sequence[str] | None = None,
    season: int | None = None,
    wind: float | None = None,
    derive: bool = False,
    explain: bool = False,
    facts: Source | None = None,
    columns: Meanings | None = None,
    words: Meanings | None = None,
    strict: bool = False,
    engine: Engine | None = None,
) -> Rating:
    """Give each boat's handicaps under a rule set.

    Args:
        certificates: Files or folders of certificates, `Certificate` objects, or a `Fleet`. A rule
            set with formulas also takes tables of boats, and boat files.
        ruleset: The id of the rule set, or "all".
        option: An option's id or ORC's field name, or several. By default, every option.
        boat: A sail number, name or reference, or several. By default, every boat.
        season: The year whose edition is used. By default, that of the certificates.
        wind: A wind speed in knots, which chooses one band of a group of options.
        derive: Work out every number. Otherwise a printed number is used wherever there is one.
        explain: Add to each handicap its weights, allowances, rounding and clause.
        facts: A sheet with a `boat` column, and a column for each of the rule set's facts.
        columns: What the headers of its sheets mean, as in `{"ET": "elapsed", "Shirt": "note"}`.
        words: What the words in their cells mean, as in `{"fokka": "headsail"}`.
        strict: Whether an open question makes the result incomplete.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        A `Rating`. Its `errors` names each certificate or number that is left out.

    Raises:
        InputError: A name is unknown, or no boat has any number.

    Example:
        >>> rating = ratingcore.rate("examples/fleet.json", option="aph", boat="Tern")
        >>> rating.boats[0].handicaps[0].tot
        0.8742
    """
    answers = answers_of_call(columns, words, strict)
    catalogue = catalogue_of(engine)
    editions, errors = editions_by_season(catalogue, ruleset)
    options = [option] if isinstance(option, str) else option or ()
    request = Request(ruleset.casefold(), options, season, wind, derive, explain)
    fleet = narrowed(fleet_of(certificates, catalogue, ruleset, facts, answers), boat)
    with asking_in_errors(fleet):
        rating = rate_fleet(fleet, editions, request)
    return with_reading(attrs.evolve(rating, errors=errors + rating.errors), fleet)


def audit(
    certificates: Certificates,
    ruleset: str = "all",
    *,
    season: int | None = None,
    columns: Meanings | None = None,
    words: Meanings | None = None,
    strict: bool = False,
    engine: Engine | None = None,
) -> Audit:
    """Work out every printed number from the allowances, and report those that differ.

    Args:
        certificates: Files or folders of certificates, `Certificate` objects, or a `Fleet`.
        ruleset: The id of the rule set whose numbers are checked, or "all".
        season: The year whose edition is used. By default, that of the certificates.
        columns: What the headers of its sheets mean, as in `{"ET": "elapsed", "Shirt": "note"}`.
        words: What the words in their cells mean, as in `{"fokka": "headsail"}`.
        strict: Whether an open question makes the result incomplete.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        An `Audit`, with one of `mismatches` for each number that differs.

    Raises:
        InputError: A file cannot be read, or the rule set is unknown.

    Example:
        >>> ratingcore.audit("examples/fleet.json").mismatches
        ()
    """
    answers = answers_of_call(columns, words, strict)
    from ratingcore.rating.audit import audit_fleet

    catalogue = catalogue_of(engine)
    editions, errors = editions_by_season(catalogue, ruleset)

    def known(year: int | None) -> Sequence[Edition]:
        """A season before a rule set's first is not covered, which is no fault."""
        try:
            return editions(year)
        except NoEditionError:
            return ()

    fleet = fleet_of(certificates, catalogue, ruleset, None, answers)
    result = audit_fleet(fleet, known, season)
    return with_reading(attrs.evolve(result, errors=errors + result.errors), fleet)
