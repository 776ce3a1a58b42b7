"""Rule sets and options as plain data, for listing and export."""

from typing import ClassVar

import attrs

from ratingcore.model.course import CourseModel
from ratingcore.model.detail import detail, optional
from ratingcore.model.edition import Edition
from ratingcore.model.option import Band, Basis, Gives, Option, Recovery
from ratingcore.model.rounding import half_up


@attrs.frozen(kw_only=True)
class Weight:
    wind_speed: float
    row: str
    percent: float


@attrs.frozen(kw_only=True)
class OptionInfo:
    id: str
    name: str
    ruleset: str
    edition: int | None
    source: str
    note: str
    basis: Basis
    recovery: Recovery | None
    divisor: float | None
    gives: Gives | None = optional()
    formula: str | None = optional()
    adjustments: tuple[str, ...] | None = optional()
    tod_field: str | None
    tot_field: str | None
    curve_field: str | None
    band: Band | None
    weights: tuple[Weight, ...]
    option: Option = detail()


@attrs.frozen(kw_only=True)
class OptionList:
    """Scoring options with their weights.

    This is the result of `list_options`.

    Example:
        >>> ratingcore.list_options("orc", option="aph").options[0].tod_field
        'APHD'
    """

    result_kind: ClassVar[str] = "options"

    options: tuple[OptionInfo, ...]
    errors: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()


@attrs.frozen(kw_only=True)
class LimitInfo:
    name: str
    values: tuple[float | str, ...]
    clause: str


@attrs.frozen(kw_only=True)
class FactInfo:
    name: str
    of: str
    kind: str
    unit: str
    one_of: tuple[str, ...]
    default: str | float | bool | None
    about: str


@attrs.frozen(kw_only=True)
class RuleSetInfo:
    """The keys from `limits` on are filled only for a rule set asked for by name."""

    id: str
    name: str
    extends: str | None
    authority: str | None
    editions: tuple[int, ...]
    options: int
    owner: str
    limits: tuple[LimitInfo, ...] = ()
    validators: tuple[str, ...] = ()
    methods: tuple[str, ...] = ()
    facts: tuple[FactInfo, ...] | None = optional()
    divisions: tuple[str, ...] | None = optional()


@attrs.frozen(kw_only=True)
class RuleSetList:
    """The rule sets that load. `errors` names the plugins and files that do not.

    This is the result of `list_rulesets`.

    Example:
        >>> "orc" in [each.id for each in ratingcore.list_rulesets().rulesets]
        True
    """

    result_kind: ClassVar[str] = "rulesets"

    rulesets: tuple[RuleSetInfo, ...]
    errors: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()


def weights_of(model: CourseModel) -> tuple[Weight, ...]:
    return tuple(
        Weight(wind_speed=speed, row=row, percent=half_up(100 * weight, 6))
        for speed, row, weight in model.weights()
    )


def describe(edition: Edition, option: Option) -> OptionInfo:
    formula, adjustments = None, None
    if recipe := option.recipe:
        formula, adjustments = str(recipe.formula), tuple(map(str, recipe.adjustments))
    return OptionInfo(
        id=option.id,
        name=option.name,
        ruleset=edition.ruleset,
        edition=edition.season,
        source=option.source,
        note=option.note,
        basis=option.basis,
        recovery=option.recovery,
        divisor=option.divisor or None,
        gives=option.gives,
        formula=formula,
        adjustments=adjustments,
        tod_field=option.tod_field,
        tot_field=option.tot_field,
        curve_field=option.curve_field,
        band=option.band,
        weights=weights_of(option.model),
        option=option,
    )
