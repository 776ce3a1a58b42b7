"""Tests for any rule set: its own `[[tests]]`, and what every rule set must do."""

import json
from collections.abc import Callable, Iterator
from functools import partial
from typing import ClassVar

import attrs

from ratingcore.api.compliance import check
from ratingcore.formats.orc.certificate_toml import allowances_from_toml
from ratingcore.formats.ruleset.ruleset_toml import CaseSpec
from ratingcore.io.files import beside
from ratingcore.io.toml import load_toml
from ratingcore.model.allowances import MONOHULL_WINDS
from ratingcore.model.boat import Boat
from ratingcore.model.certificate import Certificate
from ratingcore.model.errors import InputError
from ratingcore.plugins.engine import Engine, catalogue_of
from ratingcore.rating.handicaps import handicap
from ratingcore.reports.schemas import schema

__all__ = ["assert_conforms", "conformance"]


@attrs.frozen(kw_only=True)
class CaseResult:
    name: str
    passed: bool
    message: str


@attrs.frozen(kw_only=True)
class Conformance:
    """The outcome of a rule set's tests."""

    result_kind: ClassVar[str] = "test"

    ruleset: str
    passed: bool
    cases: tuple[CaseResult, ...]


def conformance(ruleset: str, *, engine: Engine | None = None) -> Conformance:
    """Run the checks that every rule set must pass, and then the rule set's own `[[tests]]`.

    Args:
        ruleset: The id of the rule set.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        A result with `passed`, and one of `cases` for each check.

    Raises:
        InputError: The rule set is unknown or does not load.

    Example:
        >>> conformance("greece").passed
        True
    """
    subject = _Subject(ruleset, engine or Engine())
    checks: list[tuple[str, Callable[[], Iterator[str]]]] = [
        ("The file follows its schema", subject.follows_schema),
        ("Every edition loads, and every option cites its source", subject.loads),
        ("Every option can be worked out for every wind", subject.is_usable),
        ("A boat with no data does not pass", subject.needs_data),
    ]
    checks += [(case.name, partial(subject.run, case)) for case in subject.file.spec.tests]
    cases = []
    for name, faults in checks:
        try:
            message = "; ".join(faults())
        except InputError as error:
            message = "; ".join(error.problems)
        cases.append(CaseResult(name=name, passed=not message, message=message))
    return Conformance(ruleset=ruleset, passed=all(c.passed for c in cases), cases=tuple(cases))


def assert_conforms(ruleset: str, *, engine: Engine | None = None) -> None:
    """Run `conformance` in a plugin's own test suite.

    Args:
        ruleset: The id of the rule set.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Raises:
        AssertionError: A check fails. The message lists every failure.

    Example:
        >>> assert_conforms("greece")
    """
    cases = conformance(ruleset, engine=engine).cases
    if failures := [f"{case.name}: {case.message}" for case in cases if not case.passed]:
        raise AssertionError("\n".join(failures))


class _Subject:
    """Each check gives the faults that it finds."""

    def __init__(self, name: str, engine: Engine) -> None:
        self._name, self._engine, self._catalogue = name, engine, catalogue_of(engine)
        self.file = self._catalogue.ruleset(name)

    def follows_schema(self) -> Iterator[str]:
        from jsonschema import Draft202012Validator

        data = json.loads(
            json.dumps(load_toml(self._catalogue.files(), self.file.path), default=str)
        )
        for error in Draft202012Validator(schema("ruleset")).iter_errors(data):
            yield f"{error.json_path}: {error.message}"

    def loads(self) -> Iterator[str]:
        for season in (*self.file.seasons, None):
            edition = self._catalogue.edition(self._name, season)
            self._catalogue.validators(edition)
            self._catalogue.methods(edition)
        for _, changes in self.file.layers:
            yield from (
                f"{o.id} has no source" for o in (*changes.options, *changes.shared) if not o.source
            )

    def is_usable(self) -> Iterator[str]:
        for season in (*self.file.seasons, None):
            edition = self._engine.edition(self._name, season)
            for option in edition.options.values():
                if set(option.model.wind).difference(MONOHULL_WINDS) and not option.families:
                    yield f"{option.id} needs a wind speed that certificates do not have"
            for half_knots in range(1, 60):
                edition.select(None, half_knots / 2)

    def needs_data(self) -> Iterator[str]:
        if self._catalogue.validators(self._engine.edition(self._name)):
            result = check(Boat(name="An empty boat"), self._name, engine=self._engine)
            yield from (
                f"{f.rule} passed: {f.message}" for f in result.findings if f.status == "pass"
            )

    def run(self, case: CaseSpec) -> Iterator[str]:
        of_boat = (case.boat, case.verdict, case.fails)
        of_option = (case.option, case.allowances, case.tod, case.tot)
        if all(any(key is not None for key in keys) for keys in (of_boat, of_option)):
            raise InputError("a test is of a boat or of an option, not of both; make it two")
        if case.boat and (case.verdict or case.fails is not None):
            path = beside(self.file.path, case.boat)
            result = check(path, self._name, season=case.season, engine=self._engine)
            failing = sorted({f.rule for f in result.findings if f.status == "fail"})
            pairs: list[tuple[str, object, object]] = [
                ("the verdict", result.verdict, case.verdict),
                ("what fails", failing, None if case.fails is None else sorted(set(case.fails))),
            ]
        elif case.option and case.allowances and (case.tod or case.tot):
            edition = self._engine.edition(self._name, case.season)
            boat = Certificate(name=case.name, allowances=allowances_from_toml(case.allowances))
            found = handicap(boat, edition.option(case.option), edition)
            pairs = [("ToD", found.tod, case.tod), ("ToT", found.tot, case.tot)]
        else:
            raise InputError(
                "give option and allowances with tod or tot; or boat with verdict or fails"
            )
        for what, got, wanted in pairs:
            if wanted is not None and got != wanted:
                yield f"{what} is {got}, not {wanted}"
