"""A boat's handicap under an option: the printed number where there is one, else derived."""

import math
from collections.abc import Sequence

from ratingcore.model.certificate import Certificate
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, UnknownNumberError, located
from ratingcore.model.handicap import CurvePoint, Handicap, Origin
from ratingcore.model.notices import warning
from ratingcore.model.option import TOD_PLACES, TOT_PLACES, USUAL_DIVISOR, Option
from ratingcore.model.rounding import half_up
from ratingcore.model.symbols import TOD, TOT, Quantity
from ratingcore.rating.columns import table_columns
from ratingcore.rating.single import single_handicap

# The table is printed to 0.1 s/NM, and ORC rounds some numbers twice.
TOD_MARGIN = 0.2
TOT_MARGIN = 0.0001
# Keeps a difference of exactly the margin inside it, whatever binary arithmetic makes of it.
FLOAT_NOISE = 1e-9
# Below this many numbers, plain sums finish before numpy has been imported.
_MATRIX_PAYS_FROM = 2000


def unrounded_tod(certificate: Certificate, option: Option) -> float:
    if not option.model.has_weights:
        raise InputError("has no published weights, so only a printed number will do")
    return option.model.time_on_distance(certificate.table())


def derive_fleet(fleet: Sequence[Certificate], options: Sequence[Option]) -> list[list[float]]:
    """Unrounded ToD by boat and option, with NaN where there is none."""
    tables = [certificate.allowances for certificate in fleet if certificate.allowances]
    if len(tables) < len(fleet) or len(fleet) * len(options) < _MATRIX_PAYS_FROM:
        return [[_tod_or_nan(certificate, option) for option in options] for certificate in fleet]
    from ratingcore.rating.matrix import derive_matrix

    derived: list[list[float]] = derive_matrix(tables, [o.model for o in options]).tolist()
    return derived


def _tod_or_nan(certificate: Certificate, option: Option) -> float:
    try:
        return unrounded_tod(certificate, option)
    except InputError:
        return math.nan


def printed_numbers(certificate: Certificate, option: Option) -> tuple[float | None, float | None]:
    """ToD and ToT as printed. A row of an office's table may name a ToT by the option's id."""
    printed = certificate.printed
    if not certificate.is_table_boat:
        return printed.get(option.tod_field or ""), printed.get(option.tot_field or "")
    tod, *tots = table_columns(option)
    return printed.get(tod), next((printed[key] for key in tots if key in printed), None)


def _possible_numbers(
    certificate: Certificate, option: Option
) -> tuple[float | None, float | None]:
    """The printed numbers, held to the ranges of any other handicap."""
    tod, tot = printed_numbers(certificate, option)
    if (not tod or TOD.low <= tod <= TOD.high) and (not tot or TOT.low <= tot <= TOT.high):
        return tod or None, tot or None
    # An option's own divisor may put its ToT on another scale.
    scale = option.divisor / USUAL_DIVISOR
    scaled = Quantity("", TOT.low * min(scale, 1), TOT.high * max(scale, 1))
    try:
        if tod:
            TOD.checked(option.tod_field or "ToD", tod)
        if tot:
            scaled.checked(option.tot_field or option.id, tot)
    except InputError as error:
        raise located(certificate.label, InputError(f"{error}; correct it")) from None
    return tod, tot


def handicap(
    certificate: Certificate,
    option: Option,
    edition: Edition,
    *,
    derive: bool = False,
    exact: float = math.nan,
) -> Handicap:
    """`exact` is the unrounded ToD, if the caller has it from `derive_fleet`."""
    if option.gives:
        return single_handicap(certificate, option, edition, derive=derive)
    tod, tot = None, None
    if not derive:
        tod, tot = _possible_numbers(certificate, option)
    tod_origin: Origin | None = "printed" if tod else None
    tot_origin: Origin | None = "printed" if tot else None
    if not (tod and tot):
        try:
            exact = unrounded_tod(certificate, option) if math.isnan(exact) else exact
        except InputError as error:
            if not (tod or tot):
                raise _underivable(certificate, option, error) from None
        else:
            if not tod:
                tod, tod_origin = half_up(exact, TOD_PLACES), "derived"
            if not tot:
                tot, tot_origin = half_up(option.divisor / exact, TOT_PLACES), "derived"
    return Handicap(
        option=option.id,
        name=option.name,
        ruleset=edition.ruleset,
        edition=edition.season,
        tod=tod,
        tot=tot,
        tod_field=option.tod_field,
        tot_field=option.tot_field,
        origin="printed" if "printed" in (tod_origin, tot_origin) else "derived",
        tod_origin=tod_origin,
        tot_origin=tot_origin,
        curve=_curve(certificate, option, derive) if option.curve_field else None,
    )


def handicap_of(
    certificate: Certificate, option: str, edition: Edition, *, shared: bool = False
) -> Handicap:
    """Give a boat's handicap under another option, as a rule that builds on it needs.

    Args:
        certificate: Her certificate, or her type's row.
        option: The option's id or ORC's field name.
        edition: The rule set.
        shared: Take the option as a parent defines it under `shared`, if one does, even if this
            rule set has changed it or withdrawn it.

    Returns:
        Her legal numbers, printed or else derived, as `tod`, `tot` and `number`. One that the
        option does not give is None. Under `--derive` they are derived where they can be.

    Raises:
        InputError: The option is unknown, or she has no number under it.

    Example:
        >>> tern = ratingcore.read_certificates("examples/fleet.json").find("Tern")
        >>> kit.handicap_of(tern, "aph", ratingcore.Engine().edition("orc")).tot
        0.8742
    """
    found = (shared and edition.shared.get(option.casefold())) or edition.option(option)
    derive = edition.derives and found.can_be_derived_for(certificate)
    return handicap(certificate, found, edition, derive=derive)


def _underivable(certificate: Certificate, option: Option, error: InputError) -> InputError:
    name = f"{option.id} ({option.fields[0]})" if option.fields else option.id
    return located(
        certificate.label,
        UnknownNumberError(
            f"{name} {error}; choose another option, or a certificate that has it",
            missing=[f"her number under {option.id}"],
        ),
    )


def _curve(certificate: Certificate, option: Option, derive: bool) -> tuple[CurvePoint, ...] | None:
    try:
        allowances = certificate.table()
        curve = option.model.derived_curve(allowances) if derive else option.model.curve(allowances)
    except InputError:
        return None
    return tuple(
        CurvePoint(wind_speed=speed, allowance=half_up(allowance, TOD_PLACES))
        for speed, allowance in curve.items()
    )


def fails_audit(printed: float, number: str, exact: float, divisor: float) -> bool:
    """Whether a printed `tod` or `tot` is too far from the unrounded ToD."""
    if number == "tod":
        return abs(printed - exact) > TOD_MARGIN + FLOAT_NOISE
    derived = divisor / exact
    return abs(printed - derived) > derived * TOD_MARGIN / exact + TOT_MARGIN + FLOAT_NOISE


def audit_warning(certificate: Certificate, option: Option, number: str) -> str | None:
    """Why the printed `tod` or `tot` is suspect, if it fails the audit."""
    if not option.model.has_weights:
        return None
    tod, tot = printed_numbers(certificate, option)
    printed = tot if number == "tot" else tod
    try:
        exact = unrounded_tod(certificate, option)
    except InputError:
        return None
    if printed is None or not fails_audit(printed, number, exact, option.divisor):
        return None
    field, derived = option.tod_field, half_up(exact, TOD_PLACES)
    if number == "tot":
        field, derived = option.tot_field, half_up(option.divisor / exact, TOT_PLACES)
    return warning(
        f"{certificate.label}: the printed {field}, {printed:g}, fails the audit; "
        f"her allowances give {derived:g}."
    )
