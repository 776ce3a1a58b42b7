"""The handicap of an option that gives one number, which is printed or which a plugin computes."""

from ratingcore.model.certificate import Certificate
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, located
from ratingcore.model.handicap import Handicap, Origin, Rated
from ratingcore.model.option import Option
from ratingcore.model.rounding import half_up
from ratingcore.model.symbols import TOD, TOT
from ratingcore.model.words import header_key

_RANGES = {"tod": TOD, "tot": TOT}


def printed_single(certificate: Certificate, option: Option) -> float | None:
    """The number that her certificate or her row has under the option's id."""
    key = header_key(option.id)
    found = [value for name, value in certificate.printed.items() if header_key(name) == key]
    # A column that the rule set declares is an input to its own sum, if it has one.
    if option.compute is None:
        found += (value for name, value in certificate.details.items() if header_key(name) == key)
    if not found:
        return None
    return float(Rated(found[0]).value)


def single_handicap(
    certificate: Certificate, option: Option, edition: Edition, *, derive: bool
) -> Handicap:
    try:
        value, rated = _value(certificate, option, derive)
        if quantity := _RANGES.get(str(option.gives)):
            quantity.checked("the number", value)
    except InputError as error:
        raise located(f"{certificate.label}: {option.id}", error) from None
    origin: Origin = "derived" if rated else "printed"
    values, origins = {option.gives: value}, {option.gives: origin}
    return Handicap(
        option=option.id,
        name=option.name,
        ruleset=edition.ruleset,
        edition=edition.season,
        tod=values.get("tod"),
        tot=values.get("tot"),
        number=values.get("number"),
        tod_field=None,
        tot_field=None,
        origin=origin,
        tod_origin=origins.get("tod"),
        tot_origin=origins.get("tot"),
        rated=rated,
    )


def _value(certificate: Certificate, option: Option, derive: bool) -> tuple[float, Rated | None]:
    if not derive and (printed := printed_single(certificate, option)) is not None:
        return printed, None
    if option.compute:
        rated = option.compute(certificate)
        return half_up(rated.value, option.places), rated
    if derive:
        raise InputError("it is used only as printed; leave out --derive")
    raise InputError("she has no such number; add it to her certificate or her type's row")
