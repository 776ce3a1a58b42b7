"""Views of rule sets and their options."""

from collections.abc import Iterator, Sequence
from functools import partial

from ratingcore.model.course import row_order
from ratingcore.rating.listing import OptionInfo, OptionList, RuleSetList, Weight
from ratingcore.reports.document import (
    Block,
    Chart,
    Document,
    Heading,
    Num,
    Table,
    Text,
    cell,
    edition_of,
    num,
    records,
)


def rule_set_list(result: RuleSetList) -> Document:
    fields = ("id", "name", "extends", "authority", "editions", "options", "owner")

    def blocks() -> Iterator[Block]:
        yield Table(
            ["Id", "Name", "Extends", "Editions", "Options"],
            [
                [r.id, r.name, r.extends or "", cell(r.editions), num(r.options)]
                for r in result.rulesets
            ],
        )
        for each in result.rulesets:
            if each.limits or each.validators or each.methods:
                yield Text(f"Validators: {', '.join(each.validators)}.")
                yield Text(f"Scoring methods: {', '.join(each.methods)}.")
                rows = [[x.name, ", ".join(map(cell, x.values)), x.clause] for x in each.limits]
                yield Table(["Limit", "Value", "Clause"], rows)
            if each.facts:
                rows = [
                    [
                        f.name,
                        f.of,
                        ", ".join(f.one_of) or f"{f.kind} {f.unit}".strip(),
                        cell(f.default),
                        f.about,
                    ]
                    for f in each.facts
                ]
                yield Table(["Fact", "Of a", "Kind", "Default", "About"], rows)
            if each.divisions:
                yield Text(f"Divisions: {', '.join(each.divisions)}.")

    return Document("Rule sets", blocks, partial(records, result.rulesets, *fields))


def _grid(weights: Sequence[Weight]) -> tuple[list[str], list[float], list[list[float]]]:
    rows = sorted({weight.row for weight in weights}, key=row_order)
    winds = sorted({weight.wind_speed for weight in weights})
    cells = {(weight.row, weight.wind_speed): weight.percent for weight in weights}
    return rows, winds, [[cells.get((row, wind), 0.0) for wind in winds] for row in rows]


def weight_table(weights: Sequence[Weight], places: int | None = None) -> Table:
    rows, winds, cells = _grid(weights)
    body = [
        [row, *(num(value, places) if value else Num("") for value in values)]
        for row, values in zip(rows, cells, strict=True)
    ]
    return Table(["Percent", *(f"{wind:g} kt" for wind in winds)], body)


def heat_map(weights: Sequence[Weight]) -> Chart:
    return Chart(
        "heat_map", "Weights in percent, by wind angle and speed.", partial(_grid, weights)
    )


def option_blocks(option: OptionInfo) -> Iterator[Block]:
    yield Heading(f"{option.name} ({option.id})")
    yield Text(f"Rule set: {edition_of(option.ruleset, option.edition)}. Source: {option.source}.")
    if option.gives:
        what = {"tod": "a ToD", "tot": "a ToT", "number": "a number on its own scale"}[option.gives]
        how = {"computed": "printed or else computed", "closed": "used only as printed"}[
            option.basis
        ]
        yield Text(f"It gives {what}, which is {how}. {option.note}".strip())
        if option.formula:
            yield Text(f"Formula: {option.formula}")
            yield from (Text(f"Then {each}.") for each in option.adjustments or ())
        return
    fields = ", ".join(filter(None, (option.tod_field, option.tot_field, option.curve_field)))
    formula = f"ToT = {num(option.divisor)} / ToD."
    if fields:
        formula += f" ORC's fields: {fields}."
    yield Text(formula)
    yield Text(f"The weights are {option.recovery or option.basis}. {option.note}".strip())
    if option.weights:
        yield heat_map(option.weights)
        yield weight_table(option.weights, 3)


def option_list(result: OptionList) -> Document:
    options = result.options
    if len(options) == 1:
        return Document(
            "Scoring option",
            partial(option_blocks, options[0]),
            partial(weight_table, options[0].weights),
        )

    def blocks() -> Iterator[Block]:
        for key in dict.fromkeys((option.ruleset, option.edition) for option in options):
            yield Heading(edition_of(*key))
            rows = [
                [o.id, o.name, " ".join(filter(None, (o.tod_field, o.tot_field))), o.basis]
                for o in options
                if (o.ruleset, o.edition) == key
            ]
            yield Table(["Id", "Name", "ORC's fields", "Weights"], rows)

    fields = (
        "ruleset",
        "edition",
        "id",
        "name",
        "tod_field",
        "tot_field",
        "divisor",
        "basis",
        "source",
    )
    return Document("Scoring options", blocks, partial(records, options, *fields))
