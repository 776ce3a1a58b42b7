"""Checking and measuring boats."""

import os
from collections.abc import Iterable
from pathlib import Path

from ratingcore.compliance.check import Compliance, check_boats, season_of
from ratingcore.compliance.measure import Measurement, arrange
from ratingcore.formats.boat_toml import read_boat, read_boats
from ratingcore.formats.files import AnyPath
from ratingcore.formats.sources import Sources
from ratingcore.model.boat import Boat
from ratingcore.model.errors import InputError
from ratingcore.plugins.engine import Engine, catalogue_of


def check(
    boats: AnyPath | Boat | Iterable[AnyPath | Boat],
    ruleset: str = "orc",
    *,
    season: int | None = None,
    engine: Engine | None = None,
) -> Compliance:
    """Check boat files, entry lists or folders of them. Several are also checked as a fleet."""
    catalogue = catalogue_of(engine)
    catalogue.edition(ruleset, None)
    sources = Sources(catalogue.files(), catalogue.certificate_readers)
    found: list[Boat | InputError] = []
    for item in [boats] if isinstance(boats, str | os.PathLike | Boat) else boats:
        found += [item] if isinstance(item, Boat) else read_boats(sources, Path(item))
    good = [boat for boat in found if isinstance(boat, Boat)]
    errors = [
        problem for error in found if isinstance(error, InputError) for problem in error.problems
    ]
    if not good:
        raise InputError(*errors or ["no boats are listed; name a boat file"])
    return check_boats(
        good,
        lambda boat: catalogue.edition(ruleset, season or season_of(boat)),
        catalogue.validators,
        errors,
        sources.files.notices,
    )


def measure(
    boat: AnyPath | Boat,
    ruleset: str = "orc",
    *,
    season: int | None = None,
    engine: Engine | None = None,
) -> Measurement:
    """Sail areas and the rules' other calculations, from a boat file, a .dxt or an inventory."""
    catalogue = catalogue_of(engine)
    sources = Sources(catalogue.files(), catalogue.certificate_readers)
    presented = boat if isinstance(boat, Boat) else read_boat(sources, Path(boat))
    edition = catalogue.edition(ruleset, season or season_of(presented))
    items = catalogue.first_answer(edition, "ratingcore_measure", boat=presented, edition=edition)
    if items is None:
        raise InputError(f'{ruleset} measures nothing; let it extend "orc"')
    return arrange(presented, edition, items, sources.files.notices)
