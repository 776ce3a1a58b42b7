"""A measurement protest, and a rule set's ruling on it."""

from typing import ClassVar, Literal, get_args

import attrs

from ratingcore.model.certificate import Certificate, are_strangers
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, PluginError
from ratingcore.model.reading import FromTables

Outcome = Literal[
    "compliant", "dismissed", "new-certificate", "penalty", "disqualified", "correct", "ineligible"
]
Payer = Literal["protestor", "protestee"]
PreRace = Literal["minor", "major"]


@attrs.frozen(kw_only=True)
class Protest:
    """What the hook `ratingcore_protest` is asked to decide.

    Args:
        certificate: Her certificate, or its number.
        measured: The test certificate from the new measurements, or its number.
        dnf_score: The score for DNF in her race, if it is known.
        pre_race: "minor" or "major", for a fault that is found before the event.
        office_error: Whether the office issued her certificate wrongly.

    Raises:
        InputError: The certificates are of two boats or of two families.

    Example:
        >>> kit.Protest(certificate=600.0, measured=598.0).office_error
        False
    """

    certificate: Certificate | float
    measured: Certificate | float
    dnf_score: int | None = None
    pre_race: PreRace | None = None
    office_error: bool = False

    def __attrs_post_init__(self) -> None:
        held, measured = self.certificate, self.measured
        if isinstance(held, Certificate) and isinstance(measured, Certificate):
            if are_strangers(held, measured):
                raise InputError(
                    f"the new measurements are those of {measured.label}, not {held.label}; "
                    "give her own"
                )
            if held.family != measured.family:
                raise InputError(
                    f"the certificates are of different families, {held.family} and "
                    f"{measured.family}; give two of one family"
                )
        if self.pre_race not in (None, *get_args(PreRace)):
            raise InputError(f'pre_race must be "minor" or "major", not {self.pre_race!r}')


@attrs.frozen(kw_only=True)
class Ruling(FromTables):
    """`difference_percent` is of the certificate's APH, and positive when she measures faster.

    This is the result of `protest`, and the answer of the hook `ratingcore_protest`.

    In an event, the outcome "disqualified" gives her DSQ in each protested race, and "penalty" adds
    `penalty_points` there. With `rescored`, every race is scored on her new certificate.

    Example:
        >>> ratingcore.protest(600, 597).outcome
        'disqualified'
    """

    result_kind: ClassVar[str] = "protest"

    outcome: Outcome = attrs.field(validator=attrs.validators.in_(get_args(Outcome)))
    rule: str
    certificate_aph: float
    measured_aph: float
    difference_percent: float
    costs_paid_by: Payer | None = None
    rescored: bool = False
    penalty_percent: float | None = None
    penalty_points: int | None = None
    message: str
    notices: tuple[str, ...] = ()


def ruling_of(answer: object, edition: Edition) -> Ruling:
    """A hook's answer, if it is a ruling."""
    if answer is None:
        raise InputError(f"{edition.ruleset} has no rules for measurement protests")
    if not isinstance(answer, Ruling):
        raise PluginError(f"{edition.ruleset}: ratingcore_protest must give a Ruling")
    points = answer.penalty_points
    if points is not None and (not isinstance(points, int) or points < 0):
        raise PluginError(
            f"{edition.ruleset}: penalty_points must be a whole number from 0, not {points!r}"
        )
    return answer
