"""The hooks that a plugin may implement, and what they return.

A plugin is a module listed in the entry-point group `ratingcore.rulesets`, once under the id of
each rule set that it provides. It is imported only when a call needs one of them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import attrs
import pluggy

if TYPE_CHECKING:
    from ratingcore.model.boat import Boat
    from ratingcore.model.certificate import Certificate
    from ratingcore.model.edition import Edition
    from ratingcore.model.finding import Figure, Finding
    from ratingcore.scoring.start import Corrected, Start

PROJECT = "ratingcore"
ENTRY_POINT_GROUP = "ratingcore.rulesets"

hookimpl = pluggy.HookimplMarker(PROJECT)
_hookspec = pluggy.HookspecMarker(PROJECT)


@attrs.frozen
class Validator:
    """Checks one boat as presented, or a whole entry list, against an edition's limits."""

    id: str
    boat: Callable[[Boat, Edition], Iterable[Finding]] | None = None
    fleet: Callable[[Sequence[Boat], Edition], Iterable[Finding]] | None = None


@attrs.frozen
class ScoringMethod:
    """`correct` gives one `Corrected` for each of a start's runners, in their order.

    A staggered method also has `delays`: each runner's start, in seconds after the first.
    """

    id: str
    correct: Callable[[Start], Sequence[Corrected]]
    delays: Callable[[Start], Sequence[int]] | None = None


@_hookspec
def ratingcore_rulesets() -> Mapping[str, Path]:
    """The TOML file of each rule set that this plugin provides, by id."""
    raise NotImplementedError


@_hookspec
def ratingcore_validators(ruleset: str) -> Iterable[Validator]:
    """The validators that one of this plugin's rule sets adds. An inherited id is replaced."""
    raise NotImplementedError


@_hookspec
def ratingcore_scoring_methods(ruleset: str) -> Iterable[ScoringMethod]:
    """The methods that one of this plugin's rule sets adds. An inherited id is replaced."""
    raise NotImplementedError


@_hookspec
def ratingcore_measure(boat: Boat, edition: Edition) -> Iterable[Figure | Finding] | None:
    """The areas and other figures that `measure` shows, or None to leave them to the parent."""
    raise NotImplementedError


@_hookspec
def ratingcore_certificate_readers() -> Mapping[str, Callable[[Path], Iterable[Certificate]]]:
    """Readers of certificate files by suffix, such as `.abc`. Built-in suffixes come first."""
    raise NotImplementedError
