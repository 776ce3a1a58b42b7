"""FinRating, Finland's national rule: ORC with table boats added."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from ratingcore import ScoringMethod, Validator, hookimpl

if TYPE_CHECKING:
    from ratingcore import Boat, Figure


@hookimpl
def ratingcore_rulesets() -> Mapping[str, Path]:
    return {"finrating": Path(__file__).with_name("finrating.toml")}


@hookimpl
def ratingcore_validators() -> Iterable[Validator]:
    from rulesets.finrating import eligibility, table_boats
    from rulesets.orc.certificates import entry_list

    return [
        Validator("certificate", eligibility.rating, entry_list),
        Validator("alternative-number", eligibility.alternative_number),
        Validator("spars-and-ballast", table_boats.spars_and_ballast),
        Validator("table-boat", table_boats.table_boat),
    ]


@hookimpl
def ratingcore_scoring_methods() -> Iterable[ScoringMethod]:
    from rulesets.finrating.methods import METHODS

    return METHODS


@hookimpl
def ratingcore_measure(boat: Boat) -> Iterable[Figure] | None:
    from rulesets.finrating.table_sails import areas

    if boat.table_type is None or boat.certificate:
        return None
    return areas(boat, boat.table_type)
