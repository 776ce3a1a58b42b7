"""Runs validators over one boat or a whole entry list."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence

import attrs

from ratingcore.model.boat import Boat
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, PluginError
from ratingcore.model.finding import Finding, Verdict, verdict_of
from ratingcore.plugins.hooks import Validator
from ratingcore.plugins.registry import blame

_WORST_FIRST = ("fail", "unchecked", "inspect", "pass")


@attrs.frozen(kw_only=True)
class BoatSummary:
    name: str
    source: str
    edition: int | None
    verdict: Verdict
    failed: int
    unchecked: int
    to_inspect: int
    passed: int


@attrs.frozen(kw_only=True)
class Compliance:
    """Findings, the worst first. A finding on the entry list as a whole has no `boat`."""

    ruleset: str
    verdict: Verdict
    boats: tuple[BoatSummary, ...]
    findings: tuple[Finding, ...]
    errors: tuple[str, ...]
    notices: tuple[str, ...]


def season_of(boat: Boat) -> int | None:
    if boat.rating and boat.rating.season:
        return boat.rating.season
    return boat.date.year if boat.date else None


def check_boats(
    boats: Sequence[Boat],
    edition_for: Callable[[Boat], Edition],
    validators_of: Callable[[Edition], Mapping[str, Validator]],
    errors: Sequence[str],
    notices: Sequence[str],
) -> Compliance:
    findings: list[Finding] = []
    summaries, all_notices = [], list(notices)
    repeats = Counter(boat.name for boat in boats)
    for boat in boats:
        edition = edition_for(boat)
        all_notices += (*edition.notices, *edition.limit_notices)
        name = boat.name if repeats[boat.name] == 1 else f"{boat.name} ({boat.source})"
        own = [
            attrs.evolve(finding, boat=name)
            for validator in validators_of(edition).values()
            if validator.boat
            for finding in _run(validator, validator.boat, boat, edition)
        ]
        findings += own
        counts = Counter(finding.status for finding in own)
        summaries.append(
            BoatSummary(
                name=name,
                source=boat.source,
                edition=edition.season,
                verdict=verdict_of(own),
                failed=counts["fail"],
                unchecked=counts["unchecked"],
                to_inspect=counts["inspect"],
                passed=counts["pass"],
            )
        )
    edition = edition_for(boats[0])
    if not (validators := validators_of(edition)):
        raise InputError(f'{edition.ruleset} has no validators; let it extend "orc"')
    for validator in validators.values() if len(boats) > 1 else ():
        if validator.fleet:
            findings += _run(validator, validator.fleet, boats, edition)
    verdict = verdict_of(findings)
    partial = errors or any(summary.verdict == "incomplete" for summary in summaries)
    return Compliance(
        ruleset=edition.ruleset,
        verdict="incomplete" if verdict == "pass" and partial else verdict,
        boats=tuple(summaries),
        findings=tuple(sorted(findings, key=lambda finding: _WORST_FIRST.index(finding.status))),
        errors=tuple(errors),
        notices=tuple(dict.fromkeys(all_notices)),
    )


def _run(
    validator: Validator, check: Callable[..., Iterable[Finding]], subject: object, edition: Edition
) -> list[Finding]:
    with blame(f'the validator "{validator.id}" of {edition.ruleset}'):
        found = list(check(subject, edition))
    if not all(isinstance(finding, Finding) for finding in found):
        raise PluginError(f'the validator "{validator.id}" must give Finding objects')
    return found
