"""A certificate's validity, family, owner and supersession: ORC 301, 303 and 304.2."""

from collections.abc import Iterator, Sequence
from datetime import date

from ratingcore import Boat, Certificate, Edition, Finding
from ratingcore.kit import match_key, repeated_boats, require

_FAMILIES = {"ORC": "regular", "DH": "double-handed", "NS": "non-spinnaker"}


def validity(boat: Boat, _edition: Edition) -> Iterator[Finding]:
    certificate = boat.certificate
    if certificate is None:
        if boat.table_type:
            yield require(
                "ORC 301", False, "A table's row is no certificate.", "Get a certificate."
            )
        else:
            yield Finding("ORC 301", "unchecked", "No certificate is given.", "Give certificate.")
        return
    yield _in_date(certificate, boat.date)
    issued = [
        c
        for c in boat.other_certificates
        if not (c.issued and boat.date and c.issued.date() > boat.date)
    ]
    yield _latest(certificate, issued)
    if not _is_hers(boat, certificate):
        message = (
            f"She is given as {boat.name}, but the certificate is that of {certificate.label}."
        )
        remedy = "Name her own certificate, or give her name and sail number as it has them."
        yield Finding("ORC 301.6", "unchecked", message, remedy)
    yield _owner(boat)
    if wanted := boat.race.family:
        held = _FAMILIES.get(certificate.family, certificate.family)
        yield require(
            "ORC 301.5",
            certificate.family == wanted,
            f"Her certificate is {held}; the race is for {_FAMILIES[wanted]} ones.",
            f"Enter with a {_FAMILIES[wanted]} certificate.",
        )
    if certificate.family == "NS" and boat.sails:
        flying = boat.sails_of("symmetric", "asymmetric", "flying-headsail", "spinnaker-staysail")
        names = ", ".join(sail.id for sail in flying)
        yield require(
            "ORC 301.4",
            not flying,
            f"Flying sails aboard, on a non-spinnaker certificate: {names or 'none'}.",
            f"Leave {names} ashore.",
        )


def _is_hers(boat: Boat, certificate: Certificate) -> bool:
    """ORC 301.6. Where the sail number agrees, her name may add to that on the certificate."""
    number, name = match_key(boat.sail_number), match_key(certificate.name)
    numbers = {match_key(each) for each in certificate.sail_numbers}
    if number and number not in numbers:
        return False
    own = match_key(boat.name.removeprefix(boat.sail_number))
    spellings = {name, match_key(certificate.ref), *numbers, *(each + name for each in numbers)}
    if not own or not name or own in spellings:
        return True
    return bool(number) and (name in own or own in name)


def _in_date(certificate: Certificate, day: date | None) -> Finding:
    season = certificate.season
    last = certificate.valid_until or (date(season, 12, 31) if season else None)
    if day is None or last is None:
        needs = "date" if day is None else "the certificate's season or valid_until"
        return Finding(
            "ORC 303.4", "unchecked", "The certificate's dates are unchecked.", f"Give {needs}."
        )
    first = certificate.issued.date() if certificate.issued else date(season or last.year, 1, 1)
    remedy = "Get a current certificate; if hers prints a later date, give it as valid_until."
    return require(
        "ORC 303.4",
        first <= day <= last,
        f"The certificate of {certificate.label} is valid from {first} to {last}; "
        f"the race is on {day}.",
        remedy if day > last else "Check her against the certificate that she held on that day.",
    )


def _latest(certificate: Certificate, others: Sequence[Certificate]) -> Finding:
    later = [
        other
        for other in others
        if other.family == certificate.family
        and other.issued and certificate.issued and other.issued > certificate.issued
    ]  # fmt: skip
    if not later:
        return Finding(
            "ORC 303.5", "pass", f"{certificate.source} holds no later certificate for her."
        )
    newest = max(later, key=lambda other: str(other.issued))
    message = f"Certificate {newest.ref} of {newest.issued:%Y-%m-%d} supersedes this one."
    return Finding("ORC 303.5", "fail", message, f"Race on {newest.ref}.")


def _owner(boat: Boat) -> Finding:
    if not boat.certificate_owner:
        return Finding(
            "ORC 304.2", "inspect", "The owner is the one to whom the certificate was issued."
        )
    if not boat.owner:
        return Finding("ORC 304.2", "inspect", f"The owner is still {boat.certificate_owner}.")
    return require(
        "ORC 304.2",
        match_key(boat.owner) == match_key(boat.certificate_owner),
        f"The certificate was issued to {boat.certificate_owner}; the owner is {boat.owner}.",
        "A change of owner voids it: apply for a new certificate.",
    )


def entry_list(boats: Sequence[Boat], _edition: Edition) -> Iterator[Finding]:
    years: dict[int | None, list[str]] = {}
    for boat in boats:
        if rating := boat.rating:
            years.setdefault(rating.season, []).append(boat.name)
    if undated := years.pop(None, None):
        message = f"The rating year is not known for {', '.join(undated)}."
        yield Finding("ORC 303.4", "unchecked", message, "Give the season.")
    listed = "; ".join(f"{year} ({', '.join(names)})" for year, names in sorted(years.items()))
    if years:
        yield require(
            "ORC 303.4",
            len(years) == 1,
            f"Rating years in the fleet: {listed if len(years) > 1 else next(iter(years))}.",
            "All boats must hold certificates of one year. Where a season runs over the new year, "
            "give valid_until and --season.",
        )
    twice = list(_entered_twice(boats))
    yield require(
        "ORC 301.5",
        not twice,
        f"Boats entered more than once: {'; '.join(twice) or 'none'}.",
        "Enter each boat once, with one certificate.",
    )


def _entered_twice(boats: Sequence[Boat]) -> Iterator[str]:
    held = [(boat, boat.certificate) for boat in boats if boat.certificate]
    for first, again in repeated_boats([certificate for _, certificate in held]):
        earlier, later = held[first][0], held[again][0]
        yield f"{earlier.name} ({earlier.source}) and again ({later.source})"
