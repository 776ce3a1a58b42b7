"""Reads the rules that a rule-set file writes as formulas. They are parsed later."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from ratingcore.formats.ruleset.ruleset_toml import (
    ID_PATTERN,
    Changes,
    OptionSpec,
    RuleSet,
    TableSpec,
)
from ratingcore.io.toml_values import key_path
from ratingcore.model.errors import InputError
from ratingcore.model.lookup import match_key
from ratingcore.model.problems import Problems
from ratingcore.model.rounding import decimal
from ratingcore.model.written import (
    Adjustment,
    BandedTable,
    Bound,
    Check,
    Division,
    Heads,
    Method,
    Recipe,
    Rule,
    Source,
)

_BAND = re.compile(r"(under|up to|to) +([-+]?\d{1,12}(?:\.\d{1,12})?)")
_LOOKS_LIKE_A_BAND = re.compile(
    r"[<>=]|[\d.]+ ?(-|to) ?\d|(under|over|up to|to|from|above|below)\b"
)


class Layer(NamedTuple):
    """The formulas of a file's top, or of one of its editions."""

    checks: list[Check]
    methods: list[Method]
    divisions: list[Division]


def _source(text: str | float, problems: Problems, key: str) -> Source:
    if not isinstance(text, str):
        text = f"{decimal(text):f}"
    return Source(text, problems.place(key))


def _when(text: str | None, problems: Problems, key: str) -> Source | None:
    if text is None:
        return None
    return _source(text, problems, f"{key}.when")


def read_recipe(spec: OptionSpec, problems: Problems, key: str) -> Recipe | None:
    if spec.formula is None:
        if spec.adjustments:
            problems.add(f"{key}.formula", "is missing; adjustments need a number to adjust")
        return None
    adjustments = []
    for at, each in enumerate(spec.adjustments):
        place = f"{key}.{key_path('adjustments', at)}"
        when = _when(each.when, problems, place)
        if each.times is not None and each.plus is None:
            amount = _source(each.times, problems, f"{place}.times")
            adjustments.append(Adjustment(when, "times", amount, each.clause, each.about))
        elif each.plus is not None and each.times is None:
            amount = _source(each.plus, problems, f"{place}.plus")
            adjustments.append(Adjustment(when, "plus", amount, each.clause, each.about))
        else:
            problems.add(place, "give either times or plus")
    return Recipe(_source(spec.formula, problems, f"{key}.formula"), tuple(adjustments))


def read_layer(changes: Changes, problems: Problems, prefix: str) -> Layer:
    layer = Layer([], [], [])
    for at, check in enumerate(changes.checks):
        key = prefix + key_path("checks", at)
        _check_id(check.id, [each.id for each in layer.checks], problems, key)
        when = _when(check.when, problems, key)
        require = _source(check.require, problems, f"{key}.require")
        layer.checks.append(
            Check(
                check.id,
                check.clause,
                check.about,
                when,
                require,
                check.remedy,
                check.part_of,
                check.unit,
            )
        )
    for at, method in enumerate(changes.methods):
        key = prefix + key_path("methods", at)
        _check_id(method.id, [each.id for each in layer.methods], problems, key)
        corrected = _source(method.corrected, problems, f"{key}.corrected")
        layer.methods.append(Method(method.id, corrected, method.clause))
    for at, division in enumerate(changes.divisions):
        key = prefix + key_path("divisions", at)
        if match_key(division.name) in ("", *(match_key(each.name) for each in layer.divisions)):
            problems.add(f"{key}.name", "is empty or is given twice; give each its own")
        if layer.divisions and layer.divisions[-1].when is None:
            problems.add(
                key, f'no boat reaches it, as "{layer.divisions[-1].name}" takes all; move it up'
            )
        layer.divisions.append(
            Division(division.name, _when(division.when, problems, key), division.clause)
        )
    return layer


def _check_id(name: str, earlier: Sequence[str], problems: Problems, key: str) -> None:
    if not ID_PATTERN.fullmatch(name):
        problems.add(f"{key}.id", "must be one word of letters, digits and hyphens")
    if name in earlier:
        problems.add(f"{key}.id", f'"{name}" is defined twice; rename one')


def read_table(spec: TableSpec) -> BandedTable:
    rows, columns = _heads("rows", spec.rows), _heads("columns", spec.columns)
    values = [each if isinstance(each, list) else [each] for each in spec.values]
    width = len(columns) or 1
    if not rows or len(values) != len(rows) or any(len(row) != width for row in values):
        raise InputError(f"values must have {len(rows)} rows, with {width} number(s) in each")
    return BandedTable(spec.clause, rows, columns, [list(map(decimal, row)) for row in values])


def _heads(key: str, texts: Sequence[str]) -> Heads:
    texts = [" ".join(text.casefold().split()) for text in texts]
    if not any(map(_LOOKS_LIKE_A_BAND.match, texts)):
        if len(set(map(match_key, texts))) < len(texts):
            raise InputError(f"{key}: a word is given twice; keep one")
        return texts
    bounds = []
    for at, text in enumerate(texts, 1):
        if found := _BAND.fullmatch(text):
            bounds.append(Bound(Decimal(found[2]), inclusive=found[1] != "under"))
        elif at == len(texts) and bounds and text in ("over", f"over {bounds[-1].limit}"):
            bounds.append(Bound(None))
        else:
            raise InputError(
                f'{key}: "{text}" is no band; write "under 20" or "up to 24", '
                'and last perhaps "over"'
            )
    if any(
        low >= high for low, high in pairwise(each for each in bounds if each.limit is not None)
    ):
        raise InputError(f"{key}: the bands must rise; put them in order")
    return bounds


def rules_of(ruleset: RuleSet) -> list[Rule]:
    """Every rule that a file writes, in any edition."""
    # Their faults are told when an edition is made.
    problems = Problems(ruleset.path)
    rules: list[Rule] = []
    for prefix, changes in ruleset.layers:
        for key, specs in (("options", changes.options), ("shared", changes.shared)):
            for at, spec in enumerate(specs):
                if spec.formula is not None:
                    rules += filter(None, [read_recipe(spec, problems, prefix + key_path(key, at))])
        layer = read_layer(changes, problems, prefix)
        rules += (*layer.checks, *layer.methods, *layer.divisions)
    return rules
