"""Files for other programs."""

from typing import Literal

from ratingcore.formats.exports.polars import expedition, pol
from ratingcore.formats.exports.sailwave import sailwave
from ratingcore.model.certificate import Certificate
from ratingcore.model.errors import InputError
from ratingcore.rating.rate import Rating
from ratingcore.scoring.legs import allowances_by_angle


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
    if format not in ("pol", "expedition"):
        raise InputError(f'a polar has no format "{format}"; use pol or expedition')
    try:
        table = certificate.table()
        if format == "expedition":
            return expedition(table)
        return pol(table.wind_speeds, allowances_by_angle(table))
    except InputError as error:
        raise InputError(f"{certificate.source}: {certificate.label}: a polar {error}") from None


def export_sailwave(rating: Rating, number: Literal["tot", "tod", "number"] = "tot") -> str:
    """Write a fleet's handicaps as CSV that Sailwave imports.

    Args:
        rating: The result of `rate` for one option.
        number: "tot" or "tod". An option on a scale of its own always gives its own "number".

    Returns:
        The text of the file.

    Raises:
        InputError: The rating has more than one option for a boat.

    Example:
        >>> rating = ratingcore.rate("examples/fleet.json", option="aph")
        >>> "0.8742" in ratingcore.export_sailwave(rating)
        True
    """
    ratings, lacking = [], []
    for boat in (boat for boat in rating.boats if boat.handicaps):
        if len(boat.handicaps) > 1:
            raise InputError(
                "Sailwave takes one rating per boat; name one option, or give a wind speed"
            )
        (handicap,) = boat.handicaps
        if handicap.number is not None and number != "tod":
            number = "number"
        if (value := getattr(handicap, number)) is not None:
            ratings.append((boat.certificate, value))
        else:
            lacking.append(f"{boat.certificate.label} has no {number} for this option")
    if lacking:
        raise InputError(*rating.errors, *lacking)
    return sailwave(ratings, number)
