"""ORC Rating Systems: the rules that the national rule sets extend.

Each hook imports its own modules, so that a command loads only the rules that it applies.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from ratingcore import ScoringMethod, Validator, hookimpl

if TYPE_CHECKING:
    from ratingcore import Boat, Edition, Figure, Finding, Ruling
    from ratingcore.kit import Protest


@hookimpl
def ratingcore_rulesets() -> Mapping[str, Path]:
    return {"orc": Path(__file__).with_name("orc.toml")}


@hookimpl
def ratingcore_validators() -> Iterable[Validator]:
    from . import certificates, counts, crew, inventory, setting, structure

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
    from .methods import METHODS

    return METHODS


@hookimpl
def ratingcore_measure(boat: Boat, edition: Edition) -> Iterable[Figure | Finding]:
    from . import figures

    return figures.measure(boat, edition)


@hookimpl
def ratingcore_protest(protest: Protest, edition: Edition) -> Ruling:
    from .protests import decide

    return decide(protest, edition)
