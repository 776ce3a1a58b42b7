"""Listing rule sets and their options."""

import attrs

from ratingcore.api.common import editions_by_season
from ratingcore.model.edition import season_notices
from ratingcore.model.vocabulary import Fact
from ratingcore.plugins.engine import Catalogue, Engine, catalogue_of
from ratingcore.rating.listing import (
    FactInfo,
    LimitInfo,
    OptionList,
    RuleSetInfo,
    RuleSetList,
    describe,
)
from ratingcore.rating.rate import offers


def list_rulesets(
    ruleset: str | None = None, *, season: int | None = None, engine: Engine | None = None
) -> RuleSetList:
    """List every rule set, or describe one.

    Args:
        ruleset: An id, to get that rule set with its limits, validators and methods.
        season: The year whose edition is used. By default, the newest.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        A `RuleSetList`. Its `errors` names each plugin or file that does not load.

    Raises:
        InputError: The rule set is unknown.

    Example:
        >>> ratingcore.list_rulesets("finrating").rulesets[0].extends
        'orc'
    """
    catalogue = catalogue_of(engine)
    if ruleset is None:
        names, errors = catalogue.all_ids()
        found = [e.ruleset for e in catalogue.editions(sorted(names), season)]
        return RuleSetList(
            rulesets=tuple(_info(catalogue, n, season) for n in found), errors=tuple(errors)
        )
    edition = catalogue.edition(ruleset, season)
    limits = [
        LimitInfo(name=name, values=(*map(float, limit.values), *limit.words), clause=limit.clause)
        for name, limit in edition.limits.items()
    ]
    info = attrs.evolve(
        _info(catalogue, edition.ruleset, season),
        limits=tuple(limits),
        validators=tuple(catalogue.validators(edition)),
        methods=tuple(catalogue.methods(edition)),
        facts=tuple(_fact(name, fact) for name, fact in edition.facts.items()) or None,
        divisions=tuple(each.name for each in edition.divisions) or None,
    )
    return RuleSetList(rulesets=(info,), notices=edition.notices if season else ())


def _fact(name: str, fact: Fact) -> FactInfo:
    return FactInfo(
        name=name,
        of=fact.of,
        kind=fact.kind,
        unit=fact.quantity.unit,
        one_of=tuple(fact.one_of),
        default=fact.default,
        about=fact.about,
    )


def _info(catalogue: Catalogue, name: str, season: int | None) -> RuleSetInfo:
    ruleset = catalogue.ruleset(name)
    return RuleSetInfo(
        id=name,
        name=ruleset.spec.name or name,
        extends=ruleset.spec.extends,
        authority=ruleset.spec.authority,
        editions=ruleset.seasons,
        options=len(catalogue.edition(name, season).options),
        owner=catalogue.owner(name),
    )


def list_options(
    ruleset: str = "all",
    *,
    option: str | None = None,
    season: int | None = None,
    wind: float | None = None,
    engine: Engine | None = None,
) -> OptionList:
    """List scoring options with their weights.

    Args:
        ruleset: The id of the rule set, or "all".
        option: An id, a field name or a group of bands. By default, every option.
        season: The year whose edition is used. By default, the newest.
        wind: A wind speed in knots, which chooses one band of a group of options.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        An `OptionList`.

    Raises:
        InputError: The rule set or the option is unknown.

    Example:
        >>> ratingcore.list_options("finrating", option="triple-wl", wind=8).options[0].id
        'triple-wl-low'
    """
    editions, errors = editions_by_season(catalogue_of(engine), ruleset)
    found = offers(editions(season), option, wind)
    notices = season_notices(edition for edition, _ in found) if season else []
    notices += [n for edition, each in found for n in edition.band_notices(each, wind)]
    return OptionList(
        options=tuple(describe(edition, each) for edition, each in found),
        errors=errors,
        notices=tuple(dict.fromkeys(notices)),
    )
