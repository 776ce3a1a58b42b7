"""Measurement protests: ORC 305.1 to 305.3."""

from decimal import Decimal
from typing import Literal

from ratingcore import Certificate, Edition, InputError, Ruling
from ratingcore.kit import Outcome, Protest, decimal, handicap_of, plain, quantize, whole

_PLAUSIBLE_APH = (100, 3000)
_RESCORED = "Every race of the series is rescored on a new certificate."
_CONSEQUENCES: dict[Outcome, tuple[Literal["protestor", "protestee"] | None, str]] = {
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


def decide(protest: Protest, edition: Edition) -> Ruling:
    certificate_aph = _aph(protest.certificate, "the certificate's APH", edition)
    measured_aph = _aph(protest.measured, "the measured APH", edition)
    if protest.pre_race and protest.office_error:
        raise InputError("a pre-race inspection and an office's error are separate cases; give one")
    before, after = decimal(certificate_aph), decimal(measured_aph)
    difference = 100 * (before - after) / before
    outcome, rule = _outcome(difference, protest, edition)
    payer, message = _CONSEQUENCES[outcome]
    if protest.pre_race or protest.office_error:
        payer = None
    percent, points = None, None
    if outcome == "penalty":
        percent = float(edition.limit("protest_penalty_percent").value)
    if percent == 0 and protest.dnf_score:
        points = 0
    if percent:
        message += f" The penalty is {plain(percent)}% of the score for DNF"
        if protest.dnf_score:
            # ORC 305.2(c): to the nearest whole number, a half going up.
            points = whole(decimal(percent) * protest.dnf_score / 100)
        message += f": {points} points." if points else "."
    return Ruling(
        outcome=outcome,
        rule=rule,
        certificate_aph=certificate_aph,
        measured_aph=measured_aph,
        difference_percent=float(quantize(difference, 6) + 0),
        costs_paid_by=payer,
        rescored=outcome in ("new-certificate", "penalty"),
        penalty_percent=percent,
        penalty_points=points,
        message=message,
    )


def _aph(given: Certificate | float, name: str, edition: Edition) -> float:
    """The printed APH, or else the derived one, even where a rule set bars APH from races."""
    if isinstance(given, Certificate):
        option = edition.limit("protest_option").some_words()[0]
        aph = handicap_of(given, option, edition, shared=True).tod
        if aph is None:
            raise InputError(f"{given.label}: her certificate gives no APH in s/NM")
    else:
        aph = given
    low, high = _PLAUSIBLE_APH
    if not low <= aph <= high:
        raise InputError(f"{name} is {aph:g}; give it in s/NM, from {low} to {high}")
    return aph


def _outcome(difference: Decimal, protest: Protest, edition: Edition) -> tuple[Outcome, str]:
    if protest.office_error and difference:
        return "new-certificate", "ORC 305.3"
    if difference <= 0:
        return "compliant", "ORC 304.1"
    if protest.pre_race == "minor":
        return "correct", "ORC 305.1"
    if protest.pre_race == "major":
        return "ineligible", "ORC 305.1"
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
