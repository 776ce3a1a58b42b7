"""An option as a rule-set file writes it."""

import attrs

from ratingcore.formats.ruleset.ruleset_toml import ID_PATTERN, OptionSpec
from ratingcore.formats.ruleset.weights import read_model
from ratingcore.formats.ruleset.written import read_recipe
from ratingcore.model.course import CourseModel
from ratingcore.model.edition import Edition
from ratingcore.model.option import TOD_PLACES, TOT_PLACES, Option
from ratingcore.model.problems import Problems
from ratingcore.model.rounding import MOST_PLACES

_USUAL_PLACES = {"tod": TOD_PLACES, "tot": TOT_PLACES}
_OF_WEIGHTS = (
    "wind", "mix", "matrix", "divisor", "tod_field", "tot_field", "curve_field", "recovered",
)  # fmt: skip


def read_option(spec: OptionSpec, edition: Edition, problems: Problems, key: str) -> Option:
    """The option. If it has faults they are recorded, and it is not fit for use."""
    if not ID_PATTERN.fullmatch(spec.id):
        problems.add(f"{key}.id", "must be one word of letters, digits and hyphens")
    recipe = read_recipe(spec, problems, key)
    if recipe and not spec.gives:
        problems.add(
            f"{key}.gives", 'is missing; say if the formula gives "tod", "tot" or "number"'
        )
    if spec.gives or recipe:
        model, divisor, places = CourseModel(), 0.0, _places(spec, problems, key)
    else:
        model, places = read_model(spec, edition, problems, key), 0
        divisor = _divisor(spec, edition, problems, key)
        if spec.places is not None:
            problems.add(f"{key}.places", "is only for an option that has gives; remove it")
    return Option(
        id=spec.id,
        name=spec.name or spec.id,
        source=spec.source,
        note=spec.note,
        model=model,
        divisor=divisor,
        tod_field=spec.tod_field,
        tot_field=spec.tot_field,
        curve_field=spec.curve_field,
        band=spec.band and attrs.evolve(spec.band, group=spec.band.group.casefold()),
        families=tuple(spec.families),
        recovery=spec.recovered,
        recipe=recipe,
        gives=spec.gives,
        places=places,
    )


def _divisor(spec: OptionSpec, edition: Edition, problems: Problems, key: str) -> float:
    divisor = spec.divisor
    if divisor is None and "divisor" in edition.limits:
        divisor = float(edition.limits["divisor"].value)
    if divisor is None:
        problems.add(f"{key}.divisor", 'is missing; add it, or extends = "orc"')
    elif not 1 <= divisor <= 100_000:
        problems.add(f"{key}.divisor", "must be a number such as 600")
    return divisor or 0


def _places(spec: OptionSpec, problems: Problems, key: str) -> int:
    for name in _OF_WEIGHTS:
        if getattr(spec, name) is not None:
            problems.add(f"{key}.{name}", "does not go with gives; remove one")
    places = spec.places
    if places is None:
        places = _USUAL_PLACES.get(str(spec.gives))
    if places is None:
        problems.add(f"{key}.places", "is missing; add the decimal places of the number, such as 0")
    elif places > MOST_PLACES:
        problems.add(f"{key}.places", f"must be from 0 to {MOST_PLACES}")
    return places or 0
