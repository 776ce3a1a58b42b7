"""A rated boat's number as a ToD and a ToT, whatever scale it is on."""

from ratingcore.formulas.equivalents import Equivalents, equivalents
from ratingcore.plugins.engine import Catalogue
from ratingcore.rating.rate import RatedBoat


def equivalents_of(catalogue: Catalogue, boat: RatedBoat) -> Equivalents:
    """Those of her first handicap."""
    handicap = boat.handicaps[0]
    edition = catalogue.edition(handicap.ruleset, boat.season)
    return equivalents(boat.certificate, handicap, edition, catalogue.rulebook(edition))
