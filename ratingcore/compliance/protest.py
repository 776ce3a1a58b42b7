"""Measurement protests: ORC 305.1 to 305.3."""

from decimal import Decimal
from typing import ClassVar, Literal

import attrs

from ratingcore.model.certificate import Certificate, are_strangers
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError
from ratingcore.model.rounding import decimal, half_up, plain, whole
from ratingcore.rating.handicaps import handicap

Outcome = Literal[
    "compliant", "dismissed", "new-certificate", "penalty", "disqualified", "correct", "ineligible"
]
Payer = Literal["protestor", "protestee"]
PreRace = Literal["minor", "major"]

_PLAUSIBLE_APH = (100, 3000)
_RESCORED = "Every race of the series is rescored on a new certificate."
_CONSEQUENCES: dict[Outcome, tuple[Payer | None, str]] = {
    "compliant": ("protestor", "She is no faster than her certificate says, so it stands."),
    "dismissed": ("protestor", "The protest is dismissed and her certificate stands."),
    "new-certificate": ("protestee", f"There is no penalty. {_RESCORED}"),
    "penalty": (
        "protestee",
        f"She is penalised in each race that she sailed on the wrong certificate. {_RESCORED}",
    ),
    "disqualified": (
        "protestee",
        "She is disqualified from each race that she sailed on the wrong certificate, and may "
        "not race again until she is corrected.",
    ),
    "correct": (
        None,
        "She may be brought into line with her certificate, or get a new one with the technical "
        "committee's approval.",
    ),
    "ineligible": (None, "She may not enter. The technical committee tells the rating authority."),
}


@attrs.frozen(kw_only=True)
class Ruling:
    """`difference_percent` is of the certificate's APH, and positive when she measures faster.

    This is the result of `protest`.

    Example:
        >>> ratingcore.protest(600, 597).outcome
        'disqualified'
    """

    result_kind: ClassVar[str] = "protest"

    outcome: Outcome
    rule: str
    certificate_aph: float
    measured_aph: float
    difference_percent: float
    costs_paid_by: Payer | None
    rescored: bool
    penalty_percent: float | None
    penalty_points: int | None
    message: str
    notices: tuple[str, ...] = ()


def aph_of(certificate: Certificate, edition: Edition) -> float:
    """The printed APH, or else the derived one, even where a rule set bars APH from races."""
    name = edition.limit("protest_option").some_words()[0]
    option = edition.shared.get(name) or edition.option(name)
    tod = handicap(certificate, option, edition).tod
    if tod is None:
        raise InputError(f"{certificate.label}: her certificate gives no APH in s/NM")
    return tod


def refuse_strangers(certificate: Certificate, measured: Certificate) -> None:
    if are_strangers(certificate, measured):
        raise InputError(
            f"the new measurements are those of {measured.label}, not {certificate.label}; "
            "give her own"
        )


def penalty_points(percent: float, dnf_score: Decimal) -> int:
    """ORC 305.2(c): to the nearest whole number, a half going up."""
    return whole(decimal(percent) * dnf_score / 100)


def decide(
    certificate_aph: float,
    measured_aph: float,
    edition: Edition,
    *,
    dnf_score: int | None = None,
    pre_race: PreRace | None = None,
    office_error: bool = False,
) -> Ruling:
    low, high = _PLAUSIBLE_APH
    for name, aph in (
        ("the certificate's APH", certificate_aph),
        ("the measured APH", measured_aph),
    ):
        if not low <= aph <= high:
            raise InputError(f"{name} is {aph:g}; give it in s/NM, from {low} to {high}")
    if pre_race and office_error:
        raise InputError("a pre-race inspection and an office's error are separate cases; give one")
    before, after = decimal(certificate_aph), decimal(measured_aph)
    difference = 100 * (before - after) / before
    outcome, rule = _outcome(difference, edition, pre_race, office_error)
    payer, message = _CONSEQUENCES[outcome]
    percent = (
        float(edition.limit("protest_penalty_percent").value) if outcome == "penalty" else None
    )
    points = penalty_points(percent, Decimal(dnf_score)) if percent and dnf_score else None
    if percent:
        message += f" The penalty is {plain(percent)}% of the score for DNF"
        message += f": {points} points." if points else "."
    return Ruling(
        outcome=outcome,
        rule=rule,
        certificate_aph=certificate_aph,
        measured_aph=measured_aph,
        difference_percent=half_up(difference, 6),
        costs_paid_by=None if pre_race or office_error else payer,
        rescored=outcome in ("new-certificate", "penalty"),
        penalty_percent=percent,
        penalty_points=points,
        message=message,
    )


def _outcome(
    difference: Decimal, edition: Edition, pre_race: PreRace | None, office_error: bool
) -> tuple[Outcome, str]:
    if office_error and difference:
        return "new-certificate", "ORC 305.3"
    if difference <= 0:
        return "compliant", "ORC 304.1"
    if pre_race:
        return "correct" if pre_race == "minor" else "ineligible", "ORC 305.1"
    dismissed, reissued, disqualified = (
        edition.limit(f"protest_{name}_percent")
        for name in ("dismissed", "reissued", "disqualified")
    )
    if difference <= dismissed.value:
        return "dismissed", dismissed.clause
    if difference <= reissued.value:
        return "new-certificate", reissued.clause
    if difference < disqualified.value:
        return "penalty", edition.limit("protest_penalty_percent").clause
    return "disqualified", disqualified.clause
