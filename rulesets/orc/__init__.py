"""ORC Rating Systems: the rules that every other built-in rule set extends."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from ratingcore import ScoringMethod, Validator, hookimpl

if TYPE_CHECKING:
    from ratingcore import Boat, Edition, Figure, Finding


@hookimpl
def ratingcore_rulesets() -> Mapping[str, Path]:
    return {"orc": Path(__file__).with_name("orc.toml")}


@hookimpl
def ratingcore_validators() -> Iterable[Validator]:
    from rulesets.orc import certificates, counts, crew, inventory, setting, structure

    return [
        Validator("certificate", certificates.validity, certificates.entry_list),
        Validator("crew-weight", crew.crew_weight),
        Validator("sail-areas", inventory.sail_areas),
        Validator("sail-counts", counts.sail_counts),
        Validator("sail-setting", setting.sail_setting),
        Validator("hull", structure.hull),
        Validator("rig", structure.rig),
        Validator("materials", structure.materials),
        Validator("inspection", structure.inspection),
    ]


@hookimpl
def ratingcore_scoring_methods() -> Iterable[ScoringMethod]:
    from rulesets.orc.methods import METHODS

    return METHODS


@hookimpl
def ratingcore_measure(boat: Boat, edition: Edition) -> Iterable[Figure | Finding]:
    from rulesets.orc import figures

    return figures.measure(boat, edition)
