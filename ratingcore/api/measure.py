"""Measuring a boat."""

from pathlib import Path

from ratingcore.api.common import sources_of
from ratingcore.compliance.admission import admit
from ratingcore.compliance.check import season_of
from ratingcore.compliance.measure import Measurement, arrange
from ratingcore.formats.boat.presenting import present_one
from ratingcore.io.files import AnyPath
from ratingcore.model.boat import Boat
from ratingcore.model.errors import InputError
from ratingcore.model.presentation import Presentation
from ratingcore.plugins.engine import Engine, catalogue_of


def measure(
    boat: AnyPath | Boat,
    ruleset: str = "orc",
    *,
    season: int | None = None,
    engine: Engine | None = None,
) -> Measurement:
    """Work out a boat's sail areas, and every other figure whose inputs she has.

    Args:
        boat: A boat file, an ORC Manager .dxt file, an inventory, or a `Boat`.
        ruleset: The id of the rule set.
        season: The year whose edition is used. By default, that of the certificates.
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
    catalogue = catalogue_of(engine)
    catalogue.edition(ruleset, None)
    sources = sources_of(catalogue, ruleset)
    if isinstance(boat, Boat):
        presented = Presentation(boat)
    else:
        with sources.files.explaining_errors():
            presented = present_one(sources, Path(boat))
    presented = admit(presented, sources.vocabulary)
    edition = catalogue.edition(ruleset, season or season_of(presented.boat))
    items = catalogue.measure(presented.boat, edition)
    if items is None:
        raise InputError(f'{ruleset} measures nothing; let it extend "orc"')
    return arrange(presented, edition, items, sources.files.notices)
