"""Shows a sailor where a number comes from."""

from collections.abc import Iterator

from ratingcore.model.certificate import Certificate
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError
from ratingcore.model.handicap import Explanation, Handicap, Term
from ratingcore.model.option import TOD_PLACES, TOT_PLACES, Option
from ratingcore.model.rounding import half_up, plain, quantize
from ratingcore.rating.handicaps import audit_warning, unrounded_tod


def explain(
    certificate: Certificate, option: Option, edition: Edition, handicap: Handicap, *, derive: bool
) -> Explanation:
    steps = [
        f"Source: {option.source}.",
        f"Rule set: {edition.name}" + (f", {edition.season} edition." if edition.season else "."),
        *edition.notices,
    ]
    if option.gives:
        return Explanation(
            source=option.source,
            basis=option.basis,
            recovery=None,
            divisor=None,
            unrounded_tod=None,
            terms=(),
            steps=(
                *steps,
                *_single_steps(certificate, option, handicap, derive),
                *filter(None, [option.note]),
            ),
        )
    exact = None
    terms: tuple[Term, ...] = ()
    try:
        exact = unrounded_tod(certificate, option)
    except InputError as error:
        steps.append(f"It cannot be worked out here: the option {error}.")
    else:
        terms = tuple(_terms(certificate, option))
        steps += [
            f"The weights are {option.recovery or 'published'}.",
            f"ToD = sum of weight x allowance = {exact:.4f}, "
            f"rounded half up to {quantize(exact, TOD_PLACES)} s/NM.",
            f"ToT = {plain(option.divisor)} / {exact:.4f} = {option.divisor / exact:.7f}, "
            f"rounded half up to {quantize(option.divisor / exact, TOT_PLACES)}.",
        ]
    for number, field, value, origin in (
        ("tod", option.tod_field, handicap.tod, handicap.tod_origin),
        ("tot", option.tot_field, handicap.tot, handicap.tot_origin),
    ):
        if origin == "printed":
            steps.append(f"{field or option.id} is printed as {value:g}, and races use that.")
            steps += filter(None, [audit_warning(certificate, option, number)])
    return Explanation(
        source=option.source,
        basis=option.basis,
        recovery=option.recovery,
        divisor=option.divisor,
        unrounded_tod=exact,
        terms=terms,
        steps=(*steps, *filter(None, [option.note])),
    )


def _single_steps(
    certificate: Certificate, option: Option, handicap: Handicap, derive: bool
) -> Iterator[str]:
    if option.compute and handicap.origin == "derived":
        rated = option.compute(certificate, derive=derive, explain=True)
        yield from rated.steps
        rounded = quantize(rated.value, option.places) + 0
        yield f"That gives {plain(rated.value, 10)}, rounded half up to {rounded:f}."
    else:
        printed = plain(getattr(handicap, str(option.gives)), 10)
        yield f"{option.id} is printed as {printed}, and races use that."


def _terms(certificate: Certificate, option: Option) -> Iterator[Term]:
    for speed, row, weight in option.model.weights():
        allowance = certificate.table().time_allowance(row, speed)
        yield Term(
            wind_speed=speed,
            row=row,
            percent=half_up(100 * weight, 8),
            allowance=allowance,
            seconds=half_up(weight * allowance, 8),
        )
