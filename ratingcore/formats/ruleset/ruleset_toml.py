"""The file that defines a rule set. Loading one runs no code."""

import re
from pathlib import Path
from typing import Literal, NamedTuple

import attrs

from ratingcore.io.files import Files
from ratingcore.io.toml import load_toml, structure
from ratingcore.io.toml_values import Scalar, key_path
from ratingcore.model.errors import InputError
from ratingcore.model.option import Band, Gives, Recovery
from ratingcore.model.problems import Problems
from ratingcore.model.vocabulary import DeclaredSection, Fact, Term

Percentages = dict[str, float]
MixSpec = str | dict[str, float | Percentages]

ID_PATTERN = re.compile(r"[^\W_][\w.-]{0,63}")


@attrs.frozen(kw_only=True, eq=False, repr=False)
class CourseSpec:
    """A named course. Without a `mix` it is known only by the row that certificates print."""

    mix: MixSpec | None = None
    curve_field: Literal["CR", "WL", "OC"] | None = None
    source: str = ""


@attrs.frozen(kw_only=True, eq=False, repr=False)
class AdjustmentSpec:
    """A change to an option's number, made `when` a formula holds: `times` or `plus` an amount."""

    when: str | None = None
    times: str | float | None = None
    plus: str | float | None = None
    clause: str = ""
    about: str = ""


@attrs.frozen(kw_only=True, eq=False, repr=False)
class OptionSpec:
    """A scoring option: `wind` with `mix`, or `matrix`, or only the fields that ORC prints.

    An option that `gives` a number has none of those: its number is printed, or comes from
    its `formula` or from a plugin.
    """

    id: str
    name: str = ""
    source: str = ""
    note: str = ""
    wind: str | Percentages | None = None
    mix: MixSpec | None = None
    matrix: dict[str, Percentages] | None = None
    divisor: float | None = None
    tod_field: str | None = None
    tot_field: str | None = None
    curve_field: Literal["CR", "WL", "OC"] | None = None
    formula: str | float | None = None
    adjustments: list[AdjustmentSpec] = attrs.field(factory=list)
    gives: Gives | None = None
    places: int | None = None
    band: Band | None = None
    families: list[str] = attrs.field(factory=list)
    recovered: Recovery | None = None


@attrs.frozen(kw_only=True, eq=False, repr=False)
class LimitSpec:
    value: float | list[float | str]
    clause: str = ""


@attrs.frozen(kw_only=True, eq=False, repr=False)
class CheckSpec:
    """A boat must meet what it does `require`, in the cases `when` it applies."""

    id: str
    clause: str
    about: str = ""
    when: str | None = None
    require: str
    unit: str | None = None
    remedy: str = ""
    part_of: str | None = None


@attrs.frozen(kw_only=True, eq=False, repr=False)
class DivisionSpec:
    """A boat is in the first division whose `when` holds for her, or that has none."""

    name: str
    when: str | None = None
    clause: str = ""


@attrs.frozen(kw_only=True, eq=False, repr=False)
class MethodSpec:
    """A scoring method. `corrected` gives a boat's corrected time in seconds."""

    id: str
    corrected: str
    clause: str = ""


@attrs.frozen(kw_only=True, eq=False, repr=False)
class TableSpec:
    """Numbers for `lookup`. A head is a word, or a band: "under 20", "up to 24" or "over"."""

    clause: str = ""
    rows: list[str]
    columns: list[str] = attrs.field(factory=list)
    values: list[float | list[float]]


@attrs.frozen(kw_only=True, eq=False, repr=False)
class CaseSpec:
    """A test as data: of an option, a check, a method or the divisions, or of a boat file."""

    name: str
    season: int | None = None
    option: str | None = None
    allowances: dict[str, list[float]] | None = None
    tod: float | None = None
    tot: float | None = None
    number: float | None = None
    given: dict[str, Scalar | list[str]] = attrs.field(factory=dict)
    sails: list[dict[str, Scalar]] | None = None
    crew: list[float] | None = None
    check: str | None = None
    status: Literal["pass", "fail", "unchecked"] | None = None
    method: str | None = None
    corrected: int | None = None
    division: str | None = None
    needs: str | None = None
    boat: str | None = None
    verdict: Literal["pass", "fail", "incomplete"] | None = None
    fails: list[str] | None = None


@attrs.frozen(kw_only=True, eq=False, repr=False)
class Changes:
    """What an edition changes, from its `season` on; without one, in every season."""

    season: int | None = None
    courses: dict[str, CourseSpec] = attrs.field(factory=dict)
    winds: dict[str, Percentages] = attrs.field(factory=dict)
    options: list[OptionSpec] = attrs.field(factory=list)
    shared: list[OptionSpec] = attrs.field(factory=list)
    offer: list[str] = attrs.field(factory=list)
    numbers: list[Literal["tod", "tot", "curve"]] | None = None
    default_option: str | None = None
    default_method: str | None = None
    limits: dict[str, LimitSpec | float | list[float | str]] = attrs.field(factory=dict)
    facts: dict[str, Fact] = attrs.field(factory=dict)
    tables: dict[str, TableSpec] = attrs.field(factory=dict)
    checks: list[CheckSpec] = attrs.field(factory=list)
    divisions: list[DivisionSpec] = attrs.field(factory=list)
    methods: list[MethodSpec] = attrs.field(factory=list)
    withdraw: list[str] | dict[str, str] = attrs.field(factory=list)
    withdraw_validators: list[str] = attrs.field(factory=list)
    withdraw_methods: list[str] = attrs.field(factory=list)


@attrs.frozen(kw_only=True, eq=False, repr=False)
class RuleSetFile(Changes):
    """A rule set. Its own keys come first, and then each of `editions` in order of season."""

    format: int = 1
    id: str
    name: str = ""
    extends: str | None = None
    authority: str | None = None
    vocabulary: dict[DeclaredSection, dict[str, Term]] = attrs.field(factory=dict)
    columns: dict[str, str] = attrs.field(factory=dict)
    words: dict[str, str] = attrs.field(factory=dict)
    editions: list[Changes] = attrs.field(factory=list)
    tests: list[CaseSpec] = attrs.field(factory=list)


class RuleSet(NamedTuple):
    """A file as read. `problems` stays open until its names are resolved against its parent."""

    spec: RuleSetFile
    path: Path
    problems: Problems
    has_code: bool

    @property
    def layers(self) -> list[tuple[str, Changes]]:
        """Each set of changes with its key in the file, oldest first."""
        editions = [(key_path("editions", at) + ".", e) for at, e in enumerate(self.spec.editions)]
        return [("", self.spec), *sorted(editions, key=lambda pair: pair[1].season or 0)]

    @property
    def seasons(self) -> tuple[int, ...]:
        return tuple(changes.season for _, changes in self.layers if changes.season)


def check_id(name: str) -> None:
    if not ID_PATTERN.fullmatch(name) or name.casefold() == "all":
        raise InputError(
            f'"{name}" will not do as an id; use one word of letters, digits and hyphens'
        )


def read_ruleset(files: Files, path: Path, *, has_code: bool = False) -> RuleSet:
    problems = Problems(path)
    spec = structure(load_toml(files, path), RuleSetFile, problems)
    with problems.at("id"):
        check_id(spec.id)
    seen = {spec.season}
    for at, edition in enumerate(spec.editions):
        key = key_path("editions", at, "season")
        if edition.season is None:
            problems.add(key, "is missing; add it")
        elif edition.season in seen or edition.season < (spec.season or 0):
            problems.add(key, "must be a season of its own, after the file's first")
        seen.add(edition.season)
    ruleset = RuleSet(spec, path, problems, has_code)
    for key, changes in ruleset.layers:
        if changes.numbers is not None and not changes.offer:
            files.notice(f"{path}, {key}numbers: it is not used, as there is no offer beside it.")
    return ruleset
