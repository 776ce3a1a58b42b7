"""Lays a rule set's changes over its parent's edition."""

import math
from decimal import Decimal
from itertools import pairwise
from typing import Literal

import attrs

from ratingcore.formats.ruleset.declarations import check_fact, extended
from ratingcore.formats.ruleset.options import read_option
from ratingcore.formats.ruleset.ruleset_toml import (
    Changes,
    LimitSpec,
    OptionSpec,
    RuleSet,
)
from ratingcore.formats.ruleset.weights import read_mix, read_wind
from ratingcore.formats.ruleset.written import read_layer, read_table, rules_of
from ratingcore.io.toml_values import key_path
from ratingcore.model.course import CourseModel
from ratingcore.model.edition import Edition, Limit
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.lookup import match_key
from ratingcore.model.option import Option
from ratingcore.model.problems import Problems
from ratingcore.model.rounding import decimal
from ratingcore.model.written import Check, CodeChange, words_in
from ratingcore.plugins.divisions import with_divisions
from ratingcore.plugins.inputs import with_facts

_CODE_KINDS: tuple[Literal["validator", "method"], ...] = ("validator", "method")


class NoEditionError(InputError):
    """The season is before a rule set's first edition."""


def resolve(ruleset: RuleSet, parent: Edition, season: int | None) -> Edition:
    """The edition for a season, or the newest for None.

    Only in the newest edition is an unknown name an error: in an earlier season, what a file
    offers, withdraws or changes may simply not exist yet.
    """
    spec = ruleset.spec
    layers = [(k, c) for k, c in ruleset.layers if not season or (c.season or 0) <= season]
    dated = [changes.season for _, changes in layers if changes.season]
    at_the_top = (spec.options, spec.offer, spec.limits, spec.withdraw)
    timeless = not spec.season and any((*at_the_top, spec.checks, spec.divisions, spec.methods))
    if ruleset.seasons and not dated and not timeless:
        raise NoEditionError(
            f"{spec.id} has no edition for {season}: its first is {ruleset.seasons[0]}; "
            f"give --season {ruleset.seasons[0]} to apply that one"
        )
    # One season's errors are no fault of another's.
    problems = ruleset.problems.copy()
    builder = _Builder(ruleset, parent, season, problems)
    for key, changes in layers:
        builder.apply(key, changes)
    vocabulary = extended(parent.vocabulary, spec.vocabulary, problems)
    problems.raise_any()
    facts = [pair for _, changes in layers for pair in changes.facts.items()]
    # A check within a plugin's validator reads only what that validator's boat files give.
    of_sheets = [r for r in rules_of(ruleset) if not (isinstance(r, Check) and r.part_of)]
    vocabulary = with_facts(vocabulary, builder.edition, facts, of_sheets)
    return attrs.evolve(
        builder.edition,
        vocabulary=vocabulary,
        ruleset=spec.id.casefold(),
        name=spec.name or spec.id,
        season=dated[-1] if dated else parent.season,
        lineage=(*parent.lineage, spec.id.casefold()),
    )


class _Builder:
    def __init__(
        self, ruleset: RuleSet, parent: Edition, season: int | None, problems: Problems
    ) -> None:
        self._ruleset, self._newest = ruleset, season is None
        self._id = ruleset.spec.id.casefold()
        self._problems = problems
        self._options, self._shared = dict(parent.options), dict(parent.shared)
        self._courses, self._winds = dict(parent.courses), dict(parent.winds)
        self._limits, self._withdrawn = dict(parent.limits), dict(parent.withdrawn)
        self._facts, self._tables = dict(parent.facts), dict(parent.tables)
        self.edition = attrs.evolve(
            parent,
            facts=self._facts,
            tables=self._tables,
            ruleset=self._id,
            asked=season,
            options=self._options,
            shared=self._shared,
            courses=self._courses,
            winds=self._winds,
            limits=self._limits,
            withdrawn=self._withdrawn,
        )

    def apply(self, key: str, changes: Changes) -> None:
        at = self._problems.at
        for name, percentages in changes.winds.items():
            with at(f"{key}winds.{name}"):
                self._winds[name.casefold()] = read_wind(percentages, self.edition)
        for name, course in changes.courses.items():
            with at(f"{key}courses.{name}.mix"):
                model = CourseModel() if course.mix is None else read_mix(course.mix, self.edition)
                self._courses[name.casefold()] = attrs.evolve(model, curve_field=course.curve_field)
        for name, limit in changes.limits.items():
            with at(f"{key}limits.{name}"):
                spec = limit if isinstance(limit, LimitSpec) else LimitSpec(value=limit)
                self._set_limit(name, spec, changes.season)
        for name, fact in changes.facts.items():
            inherited, self._facts[name] = self._facts.get(name), fact
            with at(f"{key}facts.{name}"):
                check_fact(name, self._facts, inherited)
                if any(name in option.fields for option in self._options.values()):
                    raise InputError("certificates print a number of this name; choose another")
        for name, table in changes.tables.items():
            with at(f"{key}tables.{name}"):
                self._tables[name] = read_table(table)
        self._shared.update(self._read_options(f"{key}shared", changes.shared))
        for name in changes.offer:
            with at(f"{key}offer"):
                self._offer(name.casefold(), changes)
        for name in changes.withdraw:
            with at(f"{key}withdraw"):
                reason = changes.withdraw[name] if isinstance(changes.withdraw, dict) else ""
                self._withdraw(name, reason or f"see {self._ruleset.path.name}")
        self._options.update(self._read_options(f"{key}options", changes.options))
        self._check_fields(f"{key}options")
        self._check_bands(f"{key}options")
        layer = read_layer(changes, self._problems, key)
        code = [CodeChange(self._id, "validator", n, None) for n in changes.withdraw_validators]
        code += [CodeChange(self._id, "method", name, None) for name in changes.withdraw_methods]
        code += [CodeChange(self._id, "validator", check.id, check) for check in layer.checks]
        code += [CodeChange(self._id, "method", method.id, method) for method in layer.methods]
        divisions = self.edition.divisions
        with at(f"{key}divisions"):
            divisions = with_divisions(divisions, layer.divisions)
        self.edition = attrs.evolve(
            self.edition,
            code_changes=(*self.edition.code_changes, *code),
            divisions=divisions,
            default_method=changes.default_method or self.edition.default_method,
            default_option=changes.default_option or self.edition.default_option,
        )
        if changes.default_option and self._newest:
            with at(f"{key}default_option"):
                self.edition.select(changes.default_option)

    def _set_limit(self, name: str, spec: LimitSpec, season: int | None) -> None:
        items = spec.value if isinstance(spec.value, list) else [spec.value]
        values: tuple[Decimal, ...] = tuple(decimal(v) for v in items if not isinstance(v, str))
        words = tuple(v.casefold() for v in items if isinstance(v, str))
        old = self._limits.get(name)
        ruleset = self._ruleset
        is_new = old is None and not ruleset.has_code and ruleset.spec.extends
        if is_new and name not in words_in(s for rule in rules_of(ruleset) for s in rule.sources):
            if self._newest:
                hint = suggest(name, self._limits, f"see `rulesets {ruleset.spec.extends}`")
                raise InputError(f"unknown limit, which no formula of this file uses{hint}")
            return
        if old and (len(values) != len(old.values) or (words and old.values)):
            wanted = f"{len(old.values)} number(s)" if old.values else "a list of words"
            raise InputError(f"must be {wanted}, as in {old.ruleset}")
        if old is None and not spec.clause:
            raise InputError('a new limit needs its clause: { value = ..., clause = "..." }')
        self._limits[name] = Limit(
            clause=spec.clause or (old.clause if old else ""),
            values=values,
            words=words,
            is_a_plugins=ruleset.has_code if old is None else old.is_a_plugins,
            is_list=isinstance(spec.value, list) if old is None else old.is_list,
            ruleset=self._id,
            season=season,
            place=self._problems.place(f"limits.{name}"),
        )

    def _read_options(self, key: str, specs: list[OptionSpec]) -> dict[str, Option]:
        options: dict[str, Option] = {}
        for at, spec in enumerate(specs):
            place = f"{key}{key_path(at)}"
            if spec.id.casefold() in options:
                self._problems.add(f"{place}.id", f'"{spec.id}" is defined twice; rename one')
            spec = attrs.evolve(spec, source=spec.source or self._ruleset.path.name)
            options[spec.id.casefold()] = read_option(spec, self.edition, self._problems, place)
        return options

    def _offer(self, name: str, changes: Changes) -> None:
        found = [
            option
            for option_id, option in self._shared.items()
            if name == option_id or (option.band and name == option.band.group)
        ]
        if not found and self._newest:
            raise InputError(f'no shared option is named "{name}"{suggest(name, self._shared)}')
        for option in found:
            numbers = changes.numbers or ["tod", "tot", "curve"]
            self._options[option.id.casefold()] = attrs.evolve(
                option,
                tod_field=option.tod_field if "tod" in numbers else None,
                tot_field=option.tot_field if "tot" in numbers else None,
                curve_field=option.curve_field if "curve" in numbers else None,
            )

    def _withdraw_written(self, name: str) -> bool:
        """Withdraw a check, a method or a division of this name, if there is one."""
        edition = self.edition
        kinds = [kind for kind in _CODE_KINDS if name in edition.written(kind)]
        code = [CodeChange(self._id, kind, name, None) for kind in kinds]
        kept = tuple(each for each in edition.divisions if match_key(each.name) != match_key(name))
        self.edition = attrs.evolve(
            edition, code_changes=(*edition.code_changes, *code), divisions=kept
        )
        return bool(code) or kept != edition.divisions

    def _withdraw(self, name: str, reason: str) -> None:
        # An option comes first, so that a later rule of its name cannot change what a file means.
        if not self.edition.offers(name) and self._withdraw_written(name):
            return
        try:
            found = self.edition.select(name)
        except InputError:
            if self._newest:
                raise
            return
        for option in found:
            del self._options[option.id.casefold()]
            names = (name, option.id, *option.fields, option.curve_field or option.id)
            self._withdrawn.update((each.casefold(), reason) for each in names)
        barred = (*self.edition.barred, *found)
        self.edition = attrs.evolve(self.edition, barred=barred)

    def _check_fields(self, key: str) -> None:
        owners: dict[str, str] = {}
        for option in self._options.values():
            for field in option.fields:
                if (owner := owners.setdefault(field, option.id)) != option.id:
                    cause = f"{owner} and {option.id} both claim the field {field}; withdraw one"
                    self._problems.add(key, cause)

    def _check_bands(self, key: str) -> None:
        spans = sorted(
            (band.group, band.at_least or 0, band.up_to or math.inf, option.id)
            for option in self._options.values()
            if (band := option.band) and band.has_limits
        )
        for _, low, high, name in spans:
            if low >= high:
                self._problems.add(
                    key, f"the band of {name} ends before it begins; swap its limits"
                )
        for (group, _, high, name), (next_group, low, _, other) in pairwise(spans):
            if group == next_group and low < high:
                self._problems.add(
                    key, f"the bands of {name} and {other} overlap; mend their limits"
                )
