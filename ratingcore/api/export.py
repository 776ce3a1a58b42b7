"""Files for other programs."""

from typing import Literal

from ratingcore.model.certificate import Certificate
from ratingcore.model.errors import InputError
from ratingcore.rating.rate import Rating
from ratingcore.reports import export


def export_polar(certificate: Certificate, format: Literal["pol", "expedition"] = "pol") -> str:
    """A boat's polar as the text of a file for qtVlm and OpenCPN (`pol`), or for Expedition."""
    try:
        return {"pol": export.pol, "expedition": export.expedition}[format](certificate.table())
    except InputError as error:
        raise InputError(f"{certificate.source}: {certificate.label}: a polar {error}") from None


def export_sailwave(rating: Rating, number: Literal["tot", "tod"] = "tot") -> str:
    """A rating under one option as CSV that Sailwave imports."""
    return export.sailwave(rating, number)
