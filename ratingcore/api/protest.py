"""Deciding a measurement protest."""

from collections.abc import Sequence
from typing import Any

import attrs

from ratingcore.api.common import Certificates, read_with, sources_of
from ratingcore.compliance.protest import PreRace, Protest, Ruling, ruling_of
from ratingcore.model.answers import Meanings, answers_of_call
from ratingcore.model.certificate import Certificate, Fleet
from ratingcore.model.errors import InputError
from ratingcore.plugins.engine import Engine, catalogue_of


def protest(
    certificate: float | Certificate,
    measured: float | Certificate,
    ruleset: str = "orc",
    *,
    entries: int | None = None,
    pre_race: PreRace | None = None,
    office_error: bool = False,
    season: int | None = None,
    engine: Engine | None = None,
) -> Ruling:
    """Decide a measurement protest by the rule set's own rules, such as ORC 305.

    Args:
        certificate: Her certificate, or its APH in s/NM.
        measured: The test certificate from the new measurements, or its APH.
        ruleset: The id of the rule set.
        entries: The number of entries in her class, to give a penalty in points.
        pre_race: "minor" or "major", for a fault that is found before the event (305.1).
        office_error: Whether the office issued her certificate wrongly (305.3).
        season: The year whose edition is used. By default, that of the certificates.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        A `Ruling`, with the `outcome` and its `rule`.

    Raises:
        InputError: An APH is impossible, or the certificates are of two boats, years or families.

    Example:
        >>> ruling = ratingcore.protest(600.0, 598.0, entries=10)
        >>> ruling.outcome, ruling.penalty_points
        ('penalty', 6)
    """
    years = [each.season for each in (certificate, measured) if isinstance(each, Certificate)]
    if len(set(years) - {None}) > 1:
        raise InputError(f"the certificates are of {years[0]} and {years[1]}; give two of one year")
    if entries is not None and (type(entries) is not int or entries < 1):
        raise InputError(f"entries must be a whole number from 1 up, not {entries!r}")
    question = Protest(
        certificate=certificate,
        measured=measured,
        dnf_score=entries and entries + 1,
        pre_race=pre_race,
        office_error=office_error,
    )
    season = season or next(filter(None, years), None)
    catalogue = catalogue_of(engine)
    edition = catalogue.edition(ruleset, season)
    ruling = ruling_of(catalogue.decide(question, edition), edition)
    if season is None:
        return ruling
    return attrs.evolve(ruling, notices=(*ruling.notices, *edition.notices, *edition.limit_notices))


def protest_of_files(
    sides: Sequence[float | Certificates],
    boat: str | None,
    ruleset: str,
    engine: Engine,
    *,
    columns: Meanings | None = None,
    words: Meanings | None = None,
    strict: bool = False,
    **given: Any,
) -> Ruling:
    """As `protest`; but each of the two `sides` may be a file, which has the `boat`."""
    sources = sources_of(catalogue_of(engine), None, (), answers_of_call(columns, words, strict))
    read = [s if isinstance(s, int | float) else read_with(sources, s, None) for s in sides]
    fleets = [side for side in read if isinstance(side, Fleet)]
    if boat and fleets and not any(fleet.matches(boat) for fleet in fleets):
        fleets[0].find(boat)
    before, after = (_hers(side, boat) if isinstance(side, Fleet) else side for side in read)
    ruling = protest(before, after, ruleset, engine=engine, **given)
    notices = (*(notice for fleet in fleets for notice in fleet.notices), *ruling.notices)
    return sources.files.ledger.told(attrs.evolve(ruling, notices=tuple(dict.fromkeys(notices))))


def _hers(fleet: Fleet, boat: str | None) -> Certificate:
    if len(fleet) + len(fleet.rejected) == 1:
        return fleet[0]
    if boat is None:
        raise InputError(f"{fleet[0].source}: holds several certificates; give --boat")
    return fleet.find(boat)
