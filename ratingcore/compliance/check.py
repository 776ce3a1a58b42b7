"""Runs validators over one boat or a whole entry list."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date
from typing import ClassVar, NamedTuple

import attrs

from ratingcore.compliance.account import INPUT, Account
from ratingcore.compliance.readings import weigh
from ratingcore.model.boat import Boat
from ratingcore.model.certificate import Certificate
from ratingcore.model.detail import detail
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, PluginError
from ratingcore.model.finding import Finding, Verdict, verdict_of
from ratingcore.model.presentation import Presentation
from ratingcore.model.reading import FromTables, Question
from ratingcore.model.vocabulary import Vocabulary
from ratingcore.model.words import first_and_more
from ratingcore.plugins.hooks import Validator
from ratingcore.plugins.registry import blame
from ratingcore.rating.columns import unused_columns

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
    rating: Certificate | None = detail()


@attrs.frozen(kw_only=True)
class Compliance(FromTables):
    """Findings, the worst first. A finding on the entry list as a whole has no `boat`.

    This is the result of `check`.

    Example:
        >>> ratingcore.check("examples/boats/tern.toml").boats[0].verdict
        'fail'
    """

    result_kind: ClassVar[str] = "check"

    ruleset: str
    verdict: Verdict
    boats: tuple[BoatSummary, ...]
    findings: tuple[Finding, ...]
    errors: tuple[str, ...]
    notices: tuple[str, ...]
    event: str = detail("")
    ruleset_name: str = detail("")
    limits_of: tuple[int, ...] = detail(())
    days: tuple[date, ...] = detail(())


def season_of(boat: Boat) -> int | None:
    if boat.rating and boat.rating.season:
        return boat.rating.season
    if not boat.date:
        return None
    return boat.date.year


class Checker(NamedTuple):
    """The engine as a check needs it. `measure` runs a rule set's formulas on a boat."""

    edition_for: Callable[[Boat], Edition]
    validators: Callable[[Edition], Mapping[str, Validator]]
    measure: Callable[[Boat, Edition], object]
    vocabulary: Vocabulary


def in_season(boat: Boat, season: int) -> Boat:
    """The boat, with her certificate counted to the season asked for if it can be of it.

    ORC's JSON feed has no rating year, and a southern season runs over the new year.
    """
    held = boat.certificate
    if held and held.valid_until and held.could_be_of(season):
        return attrs.evolve(boat, certificate=attrs.evolve(held, season=season))
    return boat


def check_boats(
    presented: Sequence[Presentation],
    checker: Checker,
    doubts: Sequence[str],
    errors: Sequence[str],
    notices: Sequence[str],
    questions: Sequence[Question],
) -> Compliance:
    """No boat that one of these `questions` touches passes."""
    boats = [each.boat for each in presented]
    # The newest season, so that the order of the boats does not choose the edition.
    fleet_edition = checker.edition_for(max(boats, key=lambda boat: season_of(boat) or 0))
    if not (fleet_validators := checker.validators(fleet_edition)):
        raise InputError(f'{fleet_edition.ruleset} has no validators; let it extend "orc"')
    findings: list[Finding] = []
    summaries, all_notices = [], list(notices)
    unused: dict[tuple[str, ...], list[str]] = {}
    repeats = Counter(boat.name for boat in boats)
    accounts = [Account(each, checker.vocabulary) for each in presented]
    read = [a.boat for a, each in zip(accounts, presented, strict=True) if not each.is_unread]
    of_fleet = _validate_fleet(read, fleet_edition, fleet_validators) if read else []
    for each, boat, account in zip(presented, boats, accounts, strict=True):
        edition = checker.edition_for(boat)
        name = boat.name if repeats[boat.name] == 1 else f"{boat.name} ({boat.source})"
        checked = _check_boat(each, account, edition, checker)
        checked.findings.extend(_open_questions(each, questions))
        findings += (attrs.evolve(finding, boat=name) for finding in checked.findings)
        summaries.append(_summary(name, boat, edition, checked.findings))
        all_notices += (*edition.notices, *edition.limit_notices, *checked.notices)
        if checked.unused:
            unused.setdefault(tuple(checked.unused), []).append(name)
    for keys, names in unused.items():
        who = first_and_more(names)
        all_notices.append(f"{who}: no rule of {fleet_edition.ruleset} uses {', '.join(keys)}.")
    findings += (*of_fleet, *map(doubt_finding, doubts))
    verdict = verdict_of(findings)
    partial = errors or questions or any(summary.verdict == "incomplete" for summary in summaries)
    return Compliance(
        ruleset=fleet_edition.ruleset,
        ruleset_name=fleet_edition.name,
        limits_of=tuple(sorted(set(fleet_edition.limit_seasons.values()))),
        event=next(filter(None, (each.event for each in presented)), ""),
        days=tuple(sorted({boat.date for boat in boats if boat.date})),
        verdict="incomplete" if verdict == "pass" and partial else verdict,
        boats=tuple(summaries),
        findings=tuple(sorted(findings, key=lambda finding: _WORST_FIRST.index(finding.status))),
        errors=tuple(errors),
        notices=tuple(dict.fromkeys(all_notices)),
    )


class _Checked(NamedTuple):
    findings: list[Finding]
    notices: list[str]
    unused: list[str]


def _check_boat(
    presented: Presentation, account: Account, edition: Edition, checker: Checker
) -> _Checked:
    unread = list(map(doubt_finding, presented.errors))
    if presented.is_unread:
        return _Checked(unread, [], [])
    validators = list(checker.validators(edition).values())
    weighed = weigh(
        presented,
        _validate(account.boat, edition, validators),
        lambda boat: _validate(boat, edition, validators),
    )
    findings = [*weighed.findings, *account.findings(edition.ruleset)]
    if account.unused():
        # One file serves `check` and `measure`, so a figure that either of them reads is used.
        with suppress(InputError):
            checker.measure(account.boat, edition)
    findings += (*map(doubt_finding, presented.doubts), *unread)
    notices = [*weighed.notices, *_unused_columns(presented.boat, edition)]
    return _Checked(findings, notices, account.unused())


def _open_questions(boat: Presentation, questions: Sequence[Question]) -> Iterator[Finding]:
    places = [each.place for each in questions if not each.rows or each.rows & boat.rows]
    if places:
        message = f"An open question could change her verdict: {first_and_more(places)}."
        yield Finding(INPUT, "unchecked", message, "Answer it.")


def unknown_symbols(
    account: Account, edition: Edition, validators: Iterable[Validator]
) -> list[Finding]:
    """The misspelt figures of a boat that is measured. A symbol that a validator reads is none."""
    if any(account.unknown_symbols(edition.ruleset)):
        with suppress(InputError):
            _validate(account.boat, edition, validators)
    return list(account.unknown_symbols(edition.ruleset))


def doubt_finding(doubt: str) -> Finding:
    """A doubt is worded as an error is: the place and cause, a semicolon, and the remedy."""
    cause, _, remedy = doubt.rpartition("; ")
    if not cause:
        cause, remedy = doubt, "correct it"
    return Finding(INPUT, "unchecked", f"{cause}.", f"{remedy[:1].upper()}{remedy[1:]}.")


def _validate(boat: Boat, edition: Edition, validators: Iterable[Validator]) -> list[Finding]:
    return [
        finding
        for validator in validators
        if validator.boat
        for finding in _run(validator, validator.boat, boat, edition)
    ]


def _validate_fleet(
    boats: Sequence[Boat], edition: Edition, validators: Mapping[str, Validator]
) -> list[Finding]:
    """One boat is no fleet. She is still shown to them, so that what they read counts as read."""
    findings = []
    for validator in validators.values():
        if validator.fleet and len(boats) > 1:
            findings += _run(validator, validator.fleet, boats, edition)
        elif validator.fleet:
            with suppress(InputError, PluginError):
                _run(validator, validator.fleet, boats, edition)
    return findings


def _unused_columns(boat: Boat, edition: Edition) -> list[str]:
    if boat.table_type is None:
        return []
    return unused_columns([boat.table_type], [edition])


def _summary(name: str, boat: Boat, edition: Edition, findings: list[Finding]) -> BoatSummary:
    counts = Counter(finding.status for finding in findings)
    return BoatSummary(
        name=name,
        source=boat.source,
        edition=edition.season,
        verdict=verdict_of(findings),
        failed=counts["fail"],
        unchecked=counts["unchecked"],
        to_inspect=counts["inspect"],
        passed=counts["pass"],
        rating=boat.rating,
    )


def _run(
    validator: Validator, check: Callable[..., Iterable[Finding]], subject: object, edition: Edition
) -> list[Finding]:
    with blame(f'the validator "{validator.id}" of {edition.ruleset}'):
        found = list(check(subject, edition))
    if not all(isinstance(finding, Finding) for finding in found):
        raise PluginError(f'the validator "{validator.id}" must give Finding objects')
    return found
