"""Scoring events."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import attrs

from ratingcore.api.common import Certificates, fleet_of
from ratingcore.formats.sources import Sources
from ratingcore.io.files import AnyPath
from ratingcore.model.errors import InputError
from ratingcore.model.event import Event
from ratingcore.plugins.engine import Catalogue, Engine, catalogue_of
from ratingcore.scoring.event import score_event
from ratingcore.scoring.results import Results
from ratingcore.scoring.rules import Rules

if TYPE_CHECKING:
    from ratingcore.scoring.sheets import Rescoring, ScratchSheet, StartList


def read_event(path: AnyPath, *, engine: Engine | None = None) -> Event:
    """Read a TOML or .orcsc event once, to score it many times."""
    return _event(path, catalogue_of(engine))


def _event(
    event: AnyPath | Event,
    catalogue: Catalogue,
    ruleset: str | None = None,
    season: int | None = None,
) -> Event:
    if isinstance(event, Event):
        found = event
    elif Path(event).suffix.casefold() in (".orcsc", ".xml"):
        from ratingcore.formats.orc.orcsc import read_orcsc

        found = read_orcsc(catalogue.files(), Path(event))
    else:
        from ratingcore.formats.event.event_toml import read_event_toml

        files = catalogue.files()
        with files.explaining_errors():
            found = read_event_toml(Sources(files, catalogue.certificate_readers), Path(event))
    return attrs.evolve(found, ruleset=ruleset or found.ruleset, season=season or found.season)


def _rules(catalogue: Catalogue) -> Rules:
    return Rules(
        catalogue.edition,
        catalogue.methods,
        lambda season: list(catalogue.editions(catalogue.all_ids()[0], season)),
    )


def score(
    event: AnyPath | Event,
    *,
    ruleset: str | None = None,
    season: int | None = None,
    engine: Engine | None = None,
) -> Results:
    """Race and series results. `ruleset` and `season` replace the event's own."""
    catalogue = catalogue_of(engine)
    return score_event(_event(event, catalogue, ruleset, season), _rules(catalogue))


def rescore(
    event: AnyPath | Event,
    options: Sequence[str],
    *,
    race: str | None = None,
    method: str | None = None,
    ruleset: str | None = None,
    season: int | None = None,
    engine: Engine | None = None,
) -> Rescoring:
    """One race as it was scored and under each of `options`, to show who moves."""
    from ratingcore.scoring.sheets import rescore_race

    catalogue = catalogue_of(engine)
    names = [options] if isinstance(options, str) else options
    return rescore_race(
        _event(event, catalogue, ruleset, season), _rules(catalogue), race, names, method
    )


def start_list(
    event: AnyPath | Event,
    *,
    ruleset: str | None = None,
    season: int | None = None,
    engine: Engine | None = None,
) -> StartList:
    """Each entry's start in the event's pursuit races."""
    from ratingcore.scoring import sheets

    catalogue = catalogue_of(engine)
    return sheets.start_list(_event(event, catalogue, ruleset, season), _rules(catalogue))


def scratch_sheet(
    certificates: Certificates,
    ruleset: str = "orc",
    *,
    option: str | None = None,
    boat: str | None = None,
    season: int | None = None,
    wind: float | None = None,
    engine: Engine | None = None,
) -> ScratchSheet:
    """The time that `boat`, or else the fastest, owes each of the others."""
    from ratingcore.api.rating import rate
    from ratingcore.scoring import sheets

    engine = engine or Engine()
    fleet = fleet_of(certificates, catalogue_of(engine))
    option = option or engine.edition(ruleset, season).default_option
    rating = rate(fleet, ruleset, option=option, season=season, wind=wind, engine=engine)
    if any(len(each.handicaps) > 1 for each in rating.boats):
        raise InputError("a scratch sheet is for one number; give --option, and --wind for a band")
    return sheets.scratch_sheet(rating, fleet.find(boat) if boat else None)
