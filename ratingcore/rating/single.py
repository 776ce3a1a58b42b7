"""The handicap of an option that gives one number, which is printed or computed."""

from ratingcore.model.certificate import PRESENTED, Certificate, Numbers
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, UnknownNumberError, located
from ratingcore.model.fields import kind_of_field
from ratingcore.model.handicap import Handicap, Origin, Rated
from ratingcore.model.option import Option
from ratingcore.model.rounding import half_up
from ratingcore.model.symbols import TOD, TOT, finite
from ratingcore.model.vocabulary import OWN_NUMBER, spellings_of
from ratingcore.model.words import header_key

_RANGES = {"tod": TOD, "tot": TOT}


def takes_own_number(option: Option, edition: Edition) -> bool:
    """Whether an entry's or a row's `number` is her number under this option."""
    plain = [
        each for each in edition.options.values() if each.gives == "number" and not each.compute
    ]
    spellings = spellings_of(edition.vocabulary.of_boats)
    plain = [each for each in plain if spellings.get(header_key(each.id)) == OWN_NUMBER] or plain
    is_default = option.id.casefold() == (edition.default_option or "").casefold()
    return option.id in [each.id for each in plain] and (is_default or len(plain) == 1)


def printed_single(certificate: Certificate, option: Option, edition: Edition) -> float | None:
    """The number that her entry, her certificate or her row has for the option."""
    key, details = header_key(option.id), certificate.details
    if boat := details.get(PRESENTED):
        own = boat.features.get(OWN_NUMBER)
        details = details if own is None else {**details, OWN_NUMBER: own}
    found: list[object] = []
    # What the rule set declares is an input to its own sum, if it has one.
    if option.compute is None:
        found += (value for name, value in details.items() if header_key(name) == key)
        if OWN_NUMBER in details and takes_own_number(option, edition):
            found.insert(0, details[OWN_NUMBER])
    # A feed has only ORC's fields. One of those is an input too, whatever the option is named.
    if not isinstance(certificate.printed, Numbers):
        printed = certificate.printed.items()
        found += (
            value for name, value in printed if header_key(name) == key and not kind_of_field(name)
        )
    if not found:
        return None
    return float(finite(option.id, found[0]))


def single_handicap(
    certificate: Certificate, option: Option, edition: Edition, *, derive: bool
) -> Handicap:
    try:
        value, rated = _value(certificate, option, edition, derive)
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
    )


def _value(
    certificate: Certificate, option: Option, edition: Edition, derive: bool
) -> tuple[float, Rated | None]:
    if not derive and (printed := printed_single(certificate, option, edition)) is not None:
        return printed, None
    if option.compute:
        rated = option.compute(certificate, derive=derive, explain=False)
        return half_up(rated.value, option.places), rated
    if derive:
        raise InputError("it is used only as printed; leave out --derive")
    raise UnknownNumberError(
        "she has no such number; add it to her entry, her certificate or her type's row",
        missing=[f"her number under {option.id}"],
    )
