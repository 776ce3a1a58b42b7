"""Measuring a boat."""

from collections.abc import Sequence
from typing import Any

import attrs

from ratingcore.api.common import Certificates, refuse_unused_certificates, sources_of
from ratingcore.api.entered import NO_BOAT_LOOKS_UP, Boats, present
from ratingcore.compliance.account import INPUT, Account
from ratingcore.compliance.admission import admit
from ratingcore.compliance.check import doubt_finding, season_of, unknown_symbols
from ratingcore.compliance.measure import FleetMeasurement, Measurement, arrange
from ratingcore.formats.boat.entry_list import lists_boats
from ratingcore.formats.boat.presenting import present_one
from ratingcore.io.given import Source, settle
from ratingcore.model.answers import Meanings, answers_of_call
from ratingcore.model.boat import Boat
from ratingcore.model.errors import InputError
from ratingcore.model.finding import Finding
from ratingcore.model.presentation import Presentation
from ratingcore.plugins.engine import Catalogue, Engine, catalogue_of


def measure(
    boat: Source | Boat,
    ruleset: str = "orc",
    *,
    certificates: Certificates = (),
    season: int | None = None,
    columns: Meanings | None = None,
    words: Meanings | None = None,
    strict: bool = False,
    engine: Engine | None = None,
) -> Measurement:
    """Work out a boat's sail areas, and every other figure whose inputs she has.

    Args:
        boat: A boat file, an ORC Manager .dxt file, an inventory, or a `Boat`.
        ruleset: The id of the rule set.
        certificates: The feeds and any table of types, in place of those that her file names.
        season: The year whose edition is used. By default, that of the certificates.
        columns: What the headers of its sheets mean, as in `{"ET": "elapsed", "Shirt": "note"}`.
        words: What the words in their cells mean, as in `{"fokka": "headsail"}`.
        strict: Whether an open question makes the result incomplete.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        A `Measurement`. A figure that lacks an input is None, and its note says which.

    Raises:
        InputError: The file cannot be read, or the rule set measures nothing.

    Example:
        >>> mainsail = ratingcore.measure("examples/boats/gannet.toml").sails[0]
        >>> round(mainsail.measured_area, 2)
        28.46
    """
    answers = answers_of_call(columns, words, strict)
    catalogue = catalogue_of(engine)
    catalogue.edition(ruleset, None)
    sources = sources_of(catalogue, ruleset, certificates, answers)
    if isinstance(boat, Boat):
        presented = Presentation(boat)
    else:
        with sources.files.explaining_errors():
            path = sources.files.take(boat, "boat")
            if lists_boats(sources.files, path):
                raise InputError(f"{path}: it lists several boats; use measure_fleet")
            presented = present_one(sources, path)
    refuse_unused_certificates(sources, NO_BOAT_LOOKS_UP)
    presented = admit(presented, sources.vocabulary)
    return sources.files.ledger.told(
        _measured(catalogue, presented, ruleset, season, sources.files.notices)
    )


def measure_fleet(
    boats: Boats,
    ruleset: str | None = None,
    *,
    certificates: Certificates = (),
    season: int | None = None,
    columns: Meanings | None = None,
    words: Meanings | None = None,
    strict: bool = False,
    engine: Engine | None = None,
) -> FleetMeasurement:
    """Measure each boat of a regatta's workbook or of an entry list.

    Args:
        boats: What `check` takes.
        ruleset: The id of the rule set. By default, the one that the file names, or else "orc".
        certificates: The feeds and any table of types, in place of those that the files name.
        season: The year whose edition is used. By default, that of the certificates.
        columns: What the headers of its sheets mean, as in `{"ET": "elapsed", "Shirt": "note"}`.
        words: What the words in their cells mean, as in `{"fokka": "headsail"}`.
        strict: Whether an open question makes the result incomplete.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        A `FleetMeasurement`, with a `Measurement` for each of its `boats`.

    Raises:
        InputError: No boat can be read, or the rule set measures nothing.

    Example:
        >>> ratingcore.measure_fleet("examples/boats/entry-list.toml").boats[0].boat
        'INV 34 Gannet'
    """
    answers = answers_of_call(columns, words, strict)
    catalogue = catalogue_of(engine)
    entered = present(catalogue, boats, ruleset, certificates, None, answers)
    entered.refuse_if_none_is_read()
    read = [each for each in entered.boats if not each.is_unread]
    found = [_measured(catalogue, each, entered.ruleset, season, ()) for each in read]
    notices = (*entered.notices, *(notice for each in found for notice in each.notices))
    result = FleetMeasurement(
        ruleset=found[0].ruleset,
        complete=all(each.complete for each in found) and not (entered.doubts or entered.errors),
        boats=tuple(attrs.evolve(each, notices=()) for each in found),
        findings=tuple(map(doubt_finding, entered.doubts)),
        errors=tuple(entered.errors),
        notices=tuple(dict.fromkeys(notices)),
    )
    return entered.ledger.told(result)


def measure_either(
    boat: Source, ruleset: str, engine: Engine, **given: Any
) -> Measurement | FleetMeasurement:
    """`measure` or `measure_fleet`, whichever the file is for."""
    files, boat = catalogue_of(engine).files(), settle(boat, "boat")
    path = files.take(boat, "boat")
    if lists_boats(files, path):
        return measure_fleet(boat, ruleset, engine=engine, **given)
    return measure(boat, ruleset, engine=engine, **given)


def _measured(
    catalogue: Catalogue,
    boat: Presentation,
    ruleset: str,
    season: int | None,
    notices: Sequence[str],
) -> Measurement:
    edition = catalogue.edition(ruleset, season or season_of(boat.boat))
    account = Account(boat, catalogue.vocabulary(ruleset))
    items = catalogue.measure(account.boat, edition)
    if items is None:
        raise InputError(f'{ruleset} measures nothing; let it extend "orc"')
    items += unknown_symbols(account, edition, catalogue.validators(edition).values())
    for reading in boat.other_readings:
        if reading.about and catalogue.measure(reading.boat, edition) != catalogue.measure(
            boat.boat, edition
        ):
            items.append(Finding(INPUT, "unchecked", f"{reading.about}.", reading.remedy))
    return arrange(boat, edition, items, notices)
