"""What the files say about a boat, against what her race really uses."""

from collections.abc import Iterator

from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError
from ratingcore.model.lookup import match_key
from ratingcore.model.notices import warning
from ratingcore.model.option import Option
from ratingcore.model.reading import as_toml
from ratingcore.model.rounding import decimal, places_of, plain
from ratingcore.model.vocabulary import OWN_NUMBER, with_defaults
from ratingcore.model.written import words_in
from ratingcore.scoring.runner import Runner


def refuse_other_facts(runner: Runner, raced_on: float, edition: Edition) -> None:
    """A finish sheet may repeat her number and her facts, but it cannot change them."""
    hers = with_defaults(edition.facts, runner.certificate.details)
    for name, stated in runner.stated.items():
        own = hers.get(name, "not given")
        agrees = stated == own
        if name == OWN_NUMBER:
            own, agrees = plain(raced_on, 10), agrees or stated == decimal(raced_on)
            agrees |= runner.number_used is not None and stated == runner.entry.facts.get(name)
        elif name == "type":
            own = runner.certificate.boat_type
            agrees = match_key(own) in ("", match_key(str(stated)))
        if not agrees:
            remedy = "set the column aside as a note"
            if name == OWN_NUMBER:
                offer = as_toml({"columns": {runner.column_of_number: "number used"}})
                remedy = f"if it is her number for this race, give {offer}"
            raise InputError(
                f"this row gives {name} as {stated}, but for {runner.label} it is {own}; correct "
                f"the row or her entry, or {remedy}"
            )


def doubts_of(runner: Runner, option: Option, edition: Edition) -> Iterator[str]:
    own = runner.certificate.details.get(OWN_NUMBER)
    if own is not None and option.gives == "number" and places_of(own, 0) > option.places + 1:
        yield warning(
            f"{runner.label} has the number {own}, with more decimals than those of {option.id} "
            "have; check that it is of that system."
        )
    if option.compute is None:
        for name, recipe in edition.recipes.items():
            if idle := (words_in(recipe.sources) - {OWN_NUMBER}) & runner.entry.facts.keys():
                yield (
                    f"{option.id} does not use the entries' {min(idle)}; "
                    f'to apply it, give option = "{name}".'
                )
