"""Tests for any rule set: its own `[[tests]]`, and what every rule set must do."""

import json
from collections.abc import Callable, Iterator
from functools import partial
from typing import ClassVar

import attrs

from ratingcore.api.cases import faults_of
from ratingcore.compliance.admission import admit
from ratingcore.model.allowances import MONOHULL_WINDS
from ratingcore.model.boat import Boat
from ratingcore.model.errors import InputError
from ratingcore.model.presentation import Presentation
from ratingcore.plugins.engine import Engine, catalogue_of
from ratingcore.plugins.registry import blame
from ratingcore.plugins.verify import verify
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
    engine = engine or Engine()
    subject = _Subject(ruleset, engine)
    checks: list[tuple[str, Callable[[], Iterator[str]]]] = [
        ("The file follows its schema", subject.follows_schema),
        ("Every edition loads, and every option cites its source", subject.loads),
        ("Every option can be worked out for every wind", subject.is_usable),
        ("A boat with no data does not pass", subject.needs_data),
    ]
    checks += [
        (case.name, partial(faults_of, case, ruleset, engine)) for case in subject.file.spec.tests
    ]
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

        data = json.loads(json.dumps(self._catalogue.document(self._name), default=str))
        for error in Draft202012Validator(schema("ruleset")).iter_errors(data):
            yield f"{error.json_path}: {error.message}"

    def loads(self) -> Iterator[str]:
        verify(self._catalogue, self._name)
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
        edition = self._engine.edition(self._name)
        # A formula passes only on what is known, such as a fact's default.
        written = edition.written("validator")
        for name, validator in self._catalogue.validators(edition).items():
            if name in written or validator.boat is None:
                continue
            empty = admit(Presentation(Boat(name="An empty boat")), edition.vocabulary).boat
            with blame(f'the validator "{name}"'):
                findings = list(validator.boat(empty, edition))
            yield from (f"{f.rule} passed: {f.message}" for f in findings if f.status == "pass")
