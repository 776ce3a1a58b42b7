"""Hull estimates and screening."""

from collections.abc import Sequence

from ratingcore.api.common import Certificates, Paths, fleet_of, paths_of
from ratingcore.formats.boat.hull_toml import read_hull
from ratingcore.hull.estimate import HullReport, estimate
from ratingcore.hull.screen import Screening, screen
from ratingcore.plugins.engine import Engine, catalogue_of


def estimate_hulls(
    paths: Paths,
    *,
    speeds: Sequence[float] = (),
    heel: float = 20.0,
    extrapolate: bool = False,
    engine: Engine | None = None,
) -> HullReport:
    """Design estimates by the Delft series, at speeds in knots or over the series' whole range."""
    files = catalogue_of(engine).files()
    hulls = [read_hull(files, path) for path in paths_of(paths)]
    return estimate(hulls, speeds, heel, files.notices, extrapolate=extrapolate)


def screen_hulls(
    certificates: Certificates, *, most: int = 15, engine: Engine | None = None
) -> Screening:
    """Each boat's design ratios, and at `most` this many leads for a measurer."""
    return screen(fleet_of(certificates, catalogue_of(engine)), most)
