"""Hull estimates and screening."""

from collections.abc import Sequence

from ratingcore.api.common import Certificates, Several, fleet_of, paths_of
from ratingcore.formats.boat.hull_toml import read_hull
from ratingcore.hull.estimate import HullReport, estimate
from ratingcore.hull.screen import Screening, screen
from ratingcore.plugins.engine import Engine, catalogue_of


def estimate_hulls(
    paths: Several,
    *,
    speeds: Sequence[float] = (),
    heel: float = 20.0,
    extrapolate: bool = False,
    engine: Engine | None = None,
) -> HullReport:
    """Estimate the resistance of canoe bodies by the Delft series. This is no rating.

    Args:
        paths: One hull file, or several to compare.
        speeds: Speeds in knots. By default, the whole range of the series.
        heel: The angle of heel in degrees.
        extrapolate: Give figures even for a hull that is outside the series.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        A `HullReport`. A figure outside the series is None, and its flags say why.

    Raises:
        InputError: A file cannot be read, or a speed or a figure is impossible.

    Example:
        >>> len(ratingcore.estimate_hulls("examples/hull.toml", speeds=[6]).hulls)
        1
    """
    files = catalogue_of(engine).files()
    hulls = [read_hull(files, path) for path in paths_of(files, paths, "hull")]
    return estimate(hulls, speeds, heel, files.notices, extrapolate=extrapolate)


def screen_hulls(
    certificates: Certificates, *, most: int = 15, engine: Engine | None = None
) -> Screening:
    """Find the boats whose declared hull data is unusual, as leads for a measurer.

    Args:
        certificates: Files or folders of certificates, `Certificate` objects, or a `Fleet`.
        most: The greatest number of leads.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        A `Screening`, with each boat's design ratios and the `leads`, worst first.

    Raises:
        InputError: A file cannot be read.

    Example:
        >>> ratingcore.screen_hulls("examples/fleet.json").leads
        ()
    """
    return screen(fleet_of(certificates, catalogue_of(engine)), most)
