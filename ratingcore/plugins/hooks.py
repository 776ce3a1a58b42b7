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
    from decimal import Decimal

    from ratingcore.compliance.protest import Protest, Ruling
    from ratingcore.model.boat import Boat
    from ratingcore.model.certificate import Certificate
    from ratingcore.model.correction import Corrected, Correction
    from ratingcore.model.edition import Edition
    from ratingcore.model.finding import Figure, Finding
    from ratingcore.model.handicap import Rated
    from ratingcore.scoring.start import Start

PROJECT = "ratingcore"
ENTRY_POINT_GROUP = "ratingcore.rulesets"

hookimpl = pluggy.HookimplMarker(PROJECT)
_hookspec = pluggy.HookspecMarker(PROJECT)


@attrs.frozen
class Validator:
    """A check of one boat, of a whole entry list, or of both.

    Args:
        id: Its name. It replaces an inherited validator with the same id.
        boat: A function of a `Boat` and an `Edition`, which yields findings.
        fleet: A function of all the boats and an `Edition`, which yields findings.

    Example:
        >>> def has_owner(boat, edition):
        ...     yield ratingcore.Finding("Club 1", "pass" if boat.owner else "fail", "An owner.")
        >>> validator = ratingcore.Validator("owner", has_owner)
    """

    id: str
    boat: Callable[[Boat, Edition], Iterable[Finding]] | None = None
    fleet: Callable[[Sequence[Boat], Edition], Iterable[Finding]] | None = None


@attrs.frozen
class ScoringMethod:
    """A way to turn elapsed times into corrected times.

    Args:
        id: The name that a race gives as its `method`. It replaces an inherited one with the same
            id.
        correct: A function of a `Start`. It gives a `Correction`, or only its times: one
            `Corrected` for each runner, in their order.
        delays: For staggered starts, a function of a `Start` which gives each runner's start, in
            seconds after the first.

    Example:
        >>> def line_honours(start):
        ...     return [ratingcore.Corrected(runner.elapsed) for runner in start.runners]
        >>> method = ratingcore.ScoringMethod("line-honours", line_honours)
    """

    id: str
    correct: Callable[[Start], Correction | Sequence[Corrected]]
    delays: Callable[[Start], Sequence[int]] | None = None


@attrs.frozen
class Rater:
    """A way to compute a boat's number. `rate` lists the number, and races use it.

    Args:
        id: The id of an option that has `gives` in the rule set's file. It replaces an inherited
            rater with the same id.
        rate: A function of a `Certificate` and an `Edition`, which gives a `Rated`. It raises
            `MissingError` or `InputError` for a boat that it cannot rate.

    Example:
        >>> def by_length(certificate, edition):
        ...     (loa,) = kit.Sizes(certificate.details).need("LOA")
        ...     return kit.Rated(10 * loa, [f"Ten times her length of {loa} m (Club 2)."])
        >>> rater = kit.Rater("length", by_length)
    """

    id: str
    rate: Callable[[Certificate, Edition], Rated]


@_hookspec
def ratingcore_rulesets() -> Mapping[str, Path]:
    """The TOML file of each rule set that this plugin provides, by id."""
    raise NotImplementedError


@_hookspec
def ratingcore_validators(ruleset: str, inherited: Mapping[str, Validator]) -> Iterable[Validator]:
    """The validators that one of this plugin's rule sets adds.

    One with an id that is in `inherited` replaces that one, and may call it.
    """
    raise NotImplementedError


@_hookspec
def ratingcore_scoring_methods(
    ruleset: str, inherited: Mapping[str, ScoringMethod]
) -> Iterable[ScoringMethod]:
    """The methods that one of this plugin's rule sets adds.

    One with an id that is in `inherited` replaces that one, and may call it. An inherited
    method's `correct` always gives a `Correction`.
    """
    raise NotImplementedError


@_hookspec
def ratingcore_raters(ruleset: str, inherited: Mapping[str, Rater]) -> Iterable[Rater]:
    """The raters that one of this plugin's rule sets adds.

    One with an id that is in `inherited` replaces that one, and may call it.
    """
    raise NotImplementedError


@_hookspec
def ratingcore_next_numbers(start: Start) -> Sequence[float | Decimal] | None:
    """For numbers that move between races, each runner's number for her next race.

    It is asked after each race, in the order in which they were sailed. None leaves it to the
    parent.
    """
    raise NotImplementedError


@_hookspec
def ratingcore_protest(protest: Protest, edition: Edition) -> Ruling | None:
    """The ruling on a measurement protest, or None to leave it to the parent."""
    raise NotImplementedError


@_hookspec
def ratingcore_measure(boat: Boat, edition: Edition) -> Iterable[Figure | Finding] | None:
    """The areas and other figures that `measure` shows, or None to leave them to the parent."""
    raise NotImplementedError


@_hookspec
def ratingcore_certificate_readers() -> Mapping[str, Callable[[Path], Iterable[Certificate]]]:
    """Readers of certificate files by suffix, such as `.abc`. Built-in suffixes come first."""
    raise NotImplementedError
