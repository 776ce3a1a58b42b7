"""Reading certificates, rating them and auditing them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import attrs

from ratingcore.api.common import Certificates, editions_by_season, fleet_of, narrowed
from ratingcore.model.certificate import Fleet
from ratingcore.model.edition import Edition
from ratingcore.plugins.editions import NoEditionError
from ratingcore.plugins.engine import Engine, catalogue_of
from ratingcore.rating.rate import Rating, rate_fleet

if TYPE_CHECKING:
    from ratingcore.rating.audit import Audit


def read_certificates(paths: Certificates, *, engine: Engine | None = None) -> Fleet:
    """Read ORC's JSON, CSV or .rms feeds, typed certificates, or an office's table of types."""
    return fleet_of(paths, catalogue_of(engine))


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
    engine: Engine | None = None,
) -> Rating:
    """Each boat's handicaps: printed ones unless `derive`. `wind` chooses a band, in knots."""
    catalogue = catalogue_of(engine)
    editions, errors = editions_by_season(catalogue, ruleset)
    rating = rate_fleet(
        narrowed(fleet_of(certificates, catalogue), boat),
        ruleset.casefold(),
        editions,
        options=[option] if isinstance(option, str) else option or (),
        season=season,
        wind_speed=wind,
        derive=derive,
        explain=explain,
    )
    return attrs.evolve(rating, errors=errors + rating.errors)


def audit(
    certificates: Certificates,
    ruleset: str = "all",
    *,
    season: int | None = None,
    engine: Engine | None = None,
) -> Audit:
    """Recompute every printed number from the allowances, and report those that differ."""
    from ratingcore.rating.audit import audit_fleet

    catalogue = catalogue_of(engine)
    editions, errors = editions_by_season(catalogue, ruleset)

    def known(year: int | None) -> Sequence[Edition]:
        """A season before a rule set's first is not covered, which is no fault."""
        try:
            return editions(year)
        except NoEditionError:
            return ()

    result = audit_fleet(fleet_of(certificates, catalogue), known, season)
    return attrs.evolve(result, errors=errors + result.errors)
