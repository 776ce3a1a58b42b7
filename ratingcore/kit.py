"""What a rule set may import, beside the names of `ratingcore` itself.

The built-in rule sets use nothing else. Like the rest of the public API, these names keep working
in every later release.
"""

from typing import TYPE_CHECKING

from ratingcore.lazy import lazy_names

if TYPE_CHECKING:
    from ratingcore.compliance.protest import Outcome, Protest
    from ratingcore.model.boat import SAIL_GROUPS, STORM_SAILS
    from ratingcore.model.certificate import repeated_boats
    from ratingcore.model.correction import Correction
    from ratingcore.model.errors import MissingError
    from ratingcore.model.finding import MEASURED_AREA, RATED_AREA, Relation, require
    from ratingcore.model.handicap import Rated
    from ratingcore.model.lookup import match_key
    from ratingcore.model.rounding import clock, decimal, plain, quantize, whole
    from ratingcore.model.sail import SailKind
    from ratingcore.model.sizes import Sizes, if_known
    from ratingcore.plugins.hooks import Rater
    from ratingcore.rating.handicaps import handicap_of
    from ratingcore.scoring.corrections import refuse_negative_times
    from ratingcore.scoring.curves import PerformanceCurves

_HOMES = {
    "compliance.protest": ("Outcome", "Protest"),
    "model.boat": ("SAIL_GROUPS", "STORM_SAILS"),
    "model.certificate": ("repeated_boats",),
    "model.correction": ("Correction",),
    "model.errors": ("MissingError",),
    "model.finding": ("MEASURED_AREA", "RATED_AREA", "Relation", "require"),
    "model.handicap": ("Rated",),
    "model.lookup": ("match_key",),
    "model.rounding": ("clock", "decimal", "plain", "quantize", "whole"),
    "model.sail": ("SailKind",),
    "model.sizes": ("Sizes", "if_known"),
    "plugins.hooks": ("Rater",),
    "rating.handicaps": ("handicap_of",),
    "scoring.corrections": ("refuse_negative_times",),
    "scoring.curves": ("PerformanceCurves",),
}

__all__ = [
    "MEASURED_AREA",
    "RATED_AREA",
    "SAIL_GROUPS",
    "STORM_SAILS",
    "Correction",
    "MissingError",
    "Outcome",
    "PerformanceCurves",
    "Protest",
    "Rated",
    "Rater",
    "Relation",
    "SailKind",
    "Sizes",
    "clock",
    "decimal",
    "handicap_of",
    "if_known",
    "match_key",
    "plain",
    "quantize",
    "refuse_negative_times",
    "repeated_boats",
    "require",
    "whole",
]

if not TYPE_CHECKING:
    __getattr__ = lazy_names(__name__, _HOMES)


def __dir__() -> list[str]:
    return list(__all__)
