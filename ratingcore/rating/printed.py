"""Options for numbers that certificates print, and that no rule set has in their season."""

from collections.abc import Iterable

from ratingcore.model.certificate import Certificate
from ratingcore.model.course import CourseModel
from ratingcore.model.fields import kind_of_field
from ratingcore.model.option import USUAL_DIVISOR, Option


def option_as_printed(name: str, fleet: Iterable[Certificate]) -> Option | None:
    """The field of this name with its twin, ToD or ToT; None if no certificate prints it."""
    printed = {field.casefold(): field for each in fleet for field in each.printed}
    field = printed.get(name.casefold())
    if field is None or not kind_of_field(field):
        return None
    twins = [field[:-1] + "D", field[:-1] + "T", field]
    by_kind = {kind_of_field(each): each for each in twins if each.casefold() in printed}
    return printed_option(field, by_kind.get("tod"), by_kind.get("tot"))


def printed_option(name: str, tod_field: str | None, tot_field: str | None) -> Option:
    return Option(
        id=name,
        name=name,
        source="As printed on the certificate",
        model=CourseModel(),
        divisor=USUAL_DIVISOR,
        tod_field=tod_field,
        tot_field=tot_field,
    )
