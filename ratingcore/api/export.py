"""Files for other programs."""

from typing import Literal

from ratingcore.model.certificate import Certificate
from ratingcore.model.errors import InputError
from ratingcore.rating.rate import Rating
from ratingcore.reports import export


def export_polar(certificate: Certificate, format: Literal["pol", "expedition"] = "pol") -> str:
    """Write a boat's polar table for a routing program.

    Args:
        certificate: A certificate with allowances.
        format: "pol" for qtVlm and OpenCPN, or "expedition".

    Returns:
        The text of the file.

    Raises:
        InputError: The certificate lacks a row or an angle that a polar needs.

    Example:
        >>> tern = ratingcore.read_certificates("examples/fleet.json").find("Tern")
        >>> ratingcore.export_polar(tern).split()[1:4]
        ['4', '6', '8']
    """
    try:
        return {"pol": export.pol, "expedition": export.expedition}[format](certificate.table())
    except InputError as error:
        raise InputError(f"{certificate.source}: {certificate.label}: a polar {error}") from None


def export_sailwave(rating: Rating, number: Literal["tot", "tod", "number"] = "tot") -> str:
    """Write a fleet's handicaps as CSV that Sailwave imports.

    Args:
        rating: The result of `rate` for one option.
        number: "tot", "tod", or "number" for an option on a scale of its own.

    Returns:
        The text of the file.

    Raises:
        InputError: The rating has more than one option for a boat.

    Example:
        >>> rating = ratingcore.rate("examples/fleet.json", option="aph")
        >>> "0.8742" in ratingcore.export_sailwave(rating)
        True
    """
    return export.sailwave(rating, number)
