"""Makes validators and scoring methods of the checks and methods that a file writes."""

from __future__ import annotations

import decimal as decimals
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from ratingcore.model.errors import InputError, suggest
from ratingcore.model.problems import Problems
from ratingcore.model.rounding import clock, decimal
from ratingcore.model.written import Check, Method
from ratingcore.plugins.hooks import ScoringMethod, Validator

if TYPE_CHECKING:
    from ratingcore.formulas.rulebook import Rulebook
    from ratingcore.model.boat import Boat
    from ratingcore.model.correction import Correction
    from ratingcore.model.edition import Edition
    from ratingcore.model.finding import Finding
    from ratingcore.model.option import Gives
    from ratingcore.scoring.start import Start

    RulebookOf = Callable[[Edition], Rulebook]

_HALVES = {"up": decimals.ROUND_HALF_UP, "even": decimals.ROUND_HALF_EVEN}
_LONGEST_SECONDS = 10**9


def as_code(
    rule: Check | Method, known: Mapping[str, Any], rulebook: RulebookOf
) -> Validator | ScoringMethod:
    """`known` are the rule set's other validators or methods."""
    if isinstance(rule, Method):
        return ScoringMethod(rule.id, lambda start: _correct(rule, start, rulebook(start.edition)))
    whole = Validator(rule.id)
    if rule.part_of:
        if rule.part_of not in known:
            raise InputError(
                f"{rule.require.place}: part_of names no validator{suggest(rule.part_of, known)}"
            )
        whole = known[rule.part_of]

    def of_boat(boat: Boat, edition: Edition) -> Iterator[Finding]:
        if whole.boat:
            yield from whole.boat(boat, edition)
        yield from rulebook(edition).findings(rule, boat)

    return Validator(whole.id, of_boat, whole.fleet)


def whole_seconds(seconds: decimals.Decimal, halves: str = "up") -> int:
    if abs(seconds) > _LONGEST_SECONDS:
        raise InputError("her corrected time would be over 30 years; check her number")
    return int(seconds.to_integral_value(_HALVES[halves]))


def _correct(method: Method, start: Start, rulebook: Rulebook) -> Correction:
    from ratingcore.model.correction import Corrected, Correction

    used, halves = rulebook.names_in(method), start.setting("halves")
    for name in used & start.edition.facts.keys():
        if start.edition.facts[name].of == "race":
            start.setting(name)
    kinds: dict[str, Gives] = {"tod": "tod", "tot": "tot", "number": "number"}
    if "number" in used and (option := start.option()) and option.gives:
        kinds["number"] = option.gives
    numbers = {name: start.numbers(kind) for name, kind in kinds.items() if name in used}
    of_race = {"distance": decimal(start.distance())} if "distance" in used else {}
    problems, times = Problems(), []
    for at, runner in enumerate(start.runners):
        own = {name: decimal(each[at]) for name, each in numbers.items()}
        with problems.at(f"{runner.where}: {runner.label}"):
            exact = rulebook.corrected(
                method, runner.certificate, elapsed=decimal(runner.elapsed), **of_race, **own
            )
            seconds = whole_seconds(exact, halves)
            if seconds < 0 and runner.ranked:
                raise InputError(
                    f"she would be corrected to {clock(seconds)}, which is impossible; check her "
                    "time, her number and the distance"
                )
            shown: dict[str, Any] = {kinds[name]: each[at] for name, each in numbers.items()}
            times.append(Corrected(seconds, **shown))
    problems.raise_any()
    return Correction(times)
