"""FinRating, Finland's national rule: ORC with table boats added.

Each hook imports its own modules, so that a command loads only the rules that it applies.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ratingcore import ScoringMethod, Validator, hookimpl

if TYPE_CHECKING:
    from ratingcore import Boat, Figure


@hookimpl
def ratingcore_rulesets() -> Mapping[str, Path]:
    return {"finrating": Path(__file__).with_name("finrating.toml")}


@hookimpl
def ratingcore_validators(inherited: Mapping[str, Validator]) -> Iterable[Validator]:
    from . import eligibility, table_boats

    orc = inherited["certificate"]
    return [
        Validator("certificate", partial(eligibility.rating, orc), orc.fleet),
        Validator("alternative-number", eligibility.alternative_number),
        Validator("spars-and-ballast", table_boats.spars_and_ballast),
        Validator("table-boat", table_boats.table_boat),
    ]


@hookimpl
def ratingcore_scoring_methods(inherited: Mapping[str, ScoringMethod]) -> Iterable[ScoringMethod]:
    from .methods import methods

    return methods(inherited)


@hookimpl
def ratingcore_measure(boat: Boat) -> Iterable[Figure] | None:
    from .table_sails import areas

    if boat.table_type is None or boat.certificate:
        return None
    return areas(boat, boat.table_type)
