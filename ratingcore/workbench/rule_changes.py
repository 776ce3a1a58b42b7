"""What differs between the rules of two editions."""

import json
from collections.abc import Iterator, Mapping
from typing import Literal, NamedTuple, get_args

import attrs

from ratingcore.model.edition import Edition, Limit
from ratingcore.model.option import Option
from ratingcore.model.rounding import plain
from ratingcore.model.vocabulary import DeclaredSection, Term
from ratingcore.model.written import BandedTable, Check, Method

RuleKind = Literal[
    "option", "limit", "fact", "table", "check", "method", "division", "key", "default"
]


@attrs.frozen(kw_only=True)
class RuleChange:
    """One rule in words, `before` and `after`. It is None where an edition has no such rule."""

    kind: RuleKind
    name: str
    change: Literal["added", "removed", "changed"]
    before: str | None
    after: str | None


class Side(NamedTuple):
    """An edition, and the rule set that each of its validators and methods is from."""

    edition: Edition
    validators: Mapping[str, str]
    methods: Mapping[str, str]


def rule_changes(old: Side, new: Side) -> Iterator[RuleChange]:
    before, after = dict(_rules(old)), dict(_rules(new))
    order = get_args(RuleKind)
    for kind, name in sorted(before | after, key=lambda key: order.index(key[0])):
        then, now = before.get((kind, name)), after.get((kind, name))
        change: Literal["added", "removed", "changed"] = "changed"
        if then is None:
            change = "added"
        elif now is None:
            change = "removed"
        if then != now:
            yield RuleChange(kind=kind, name=name, change=change, before=then, after=now)


def _rules(side: Side) -> Iterator[tuple[tuple[RuleKind, str], str]]:
    edition = side.edition
    yield from ((("option", each.id), _option(each)) for each in edition.options.values())
    yield from ((("limit", name), _limit(each)) for name, each in edition.limits.items())
    yield from ((("fact", name), _term(each)) for name, each in edition.facts.items())
    yield from ((("table", name), _table(each)) for name, each in edition.tables.items())
    for name, ruleset in side.validators.items():
        yield ("check", name), f"the code of {ruleset}"
    for name, ruleset in side.methods.items():
        yield ("method", name), f"the code of {ruleset}"
    for name, rule in (*edition.written("validator").items(), *edition.written("method").items()):
        if isinstance(rule, Method):
            yield ("method", name), _cited(str(rule.corrected), rule.clause)
        elif (rule.part_of or name) in side.validators:
            yield ("check", name), _check(rule)
    for at, each in enumerate(edition.divisions, 1):
        yield (
            ("division", each.name),
            _cited(f"no. {at}: {each.when or 'every other boat'}", each.clause),
        )
    for section in get_args(DeclaredSection):
        for name, term in edition.vocabulary.own(section).items():
            yield ("key", f"{section}.{name}"), _term(term)
    if edition.default_option:
        yield ("default", "option"), edition.default_option
    yield ("default", "method"), edition.default_method


def _cited(text: str, clause: str) -> str:
    if clause:
        return f"{text} ({clause})"
    return text


def _option(option: Option) -> str:
    parts = []
    if option.recipe:
        parts += [str(option.recipe.formula), *map(str, option.recipe.adjustments)]
    if option.gives:
        how = "" if option.recipe else f"{'computed' if option.compute else 'printed'} "
        parts.append(f"a {how}{option.gives} to {option.places} places")
    elif option.model.has_weights:
        parts += [*_weights(option), f"divisor {plain(option.divisor)}"]
    if option.fields:
        parts.append(f"printed as {' and '.join(option.fields)}")
    if band := option.band:
        ends = {"from": band.at_least, "up to": band.up_to}
        limits = "".join(f" {word} {knots:g} kt" for word, knots in ends.items() if knots)
        parts.append(f"a band of {band.group}{limits}")
    if option.families:
        parts.append(f"for {', '.join(option.families)}")
    return "; ".join(parts)


def _weights(option: Option) -> list[str]:
    def percentages(shares: Mapping[str, float]) -> str:
        return ", ".join(f"{key} {plain(100 * share, 3)}%" for key, share in shares.items())

    model = option.model
    mixes = {
        speed: percentages(dict(sorted(model.mix_at(speed).items())))
        for speed in sorted(model.wind)
    }
    winds = {f"{speed:g} kt": share for speed, share in sorted(model.wind.items())}
    parts = [f"wind: {percentages(winds)}"]
    if len(set(mixes.values())) == 1:
        return [*parts, f"mix: {mixes.popitem()[1]}"]
    return [*parts, *(f"at {speed:g} kt: {mix}" for speed, mix in mixes.items())]


def _limit(limit: Limit) -> str:
    return _cited(
        ", ".join((*(plain(each, 10) for each in limit.values), *limit.words)), limit.clause
    )


def _term(term: Term) -> str:
    keys = ("like", "unit", "at_least", "at_most", "one_of", "default")
    values = {key: getattr(term, key) for key in keys}
    given = [
        f"{key} = {json.dumps(value, ensure_ascii=False, default=str)}"
        for key, value in values.items()
        if value not in (None, "", [])
    ]
    return ", ".join((term.kind, *given))


def _table(table: BandedTable) -> str:
    rows = [
        f"{head}: {' '.join(plain(n, 10) for n in row)}"
        for head, row in zip(table.rows, table.values, strict=True)
    ]
    if table.columns:
        rows.insert(0, f"columns: {', '.join(map(str, table.columns))}")
    return _cited("; ".join(rows), table.clause)


def _check(check: Check) -> str:
    when = f"when {check.when}: " if check.when else ""
    return _cited(f"{when}{check.require}", check.clause)
