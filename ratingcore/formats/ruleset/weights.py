"""Percentages in a rule-set file, to and from course models."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any, TypeVar

import attrs

from ratingcore.formats.ruleset.ruleset_toml import MixSpec, OptionSpec, Percentages
from ratingcore.model.allowances import ALL_PURPOSE, BEAT, RUN
from ratingcore.model.course import CourseModel, row_order
from ratingcore.model.edition import Edition, in_season
from ratingcore.model.errors import InputError, located, suggest
from ratingcore.model.option import Option
from ratingcore.model.problems import Problems
from ratingcore.model.rounding import decimal, half_up, plain

K = TypeVar("K")
T = TypeVar("T")

# Printed tables are rounded, so they seldom total exactly 100.
TOTAL_MARGIN = Decimal("0.5")
_NAMED_ROWS = (BEAT, RUN, ALL_PURPOSE)


def _wind_speed(key: str) -> float:
    if not key.replace(".", "", 1).isdecimal() or not 0 < float(key) < 100:
        raise InputError(f'"{key}" is not a wind speed; use knots, such as 12')
    return float(key)


def _row(key: str) -> str:
    name = key.casefold().replace("_", "-")
    if name in _NAMED_ROWS:
        return name
    if name.isdecimal() and len(name) < 4 and 0 < int(name) < 180:
        return str(int(name))
    hint = suggest(name, _NAMED_ROWS, "use beat, run, all-purpose or a tabulated angle such as 90")
    raise InputError(f'"{key}" is not a wind angle{hint}')


def check_total(percentages: list[float]) -> None:
    total = sum(map(decimal, percentages), Decimal(0))
    if min(percentages, default=0) < 0:
        raise InputError("a percentage cannot be negative")
    if abs(total - 100) > TOTAL_MARGIN:
        raise InputError(
            f"the percentages total {plain(total)}; make them total 100 (within {TOTAL_MARGIN})"
        )


def _keyed(table: Mapping[str, T], read_key: Callable[[str], K]) -> dict[K, T]:
    problems = Problems()
    keyed = {}
    for key, value in table.items():
        with problems.placed():
            if read_key(key) in keyed:
                raise InputError(f'"{key}" is given twice')
            keyed[read_key(key)] = value
    problems.raise_any()
    return keyed


def _shares(table: Mapping[str, float], read_key: Callable[[str], K]) -> dict[K, float]:
    problems = Problems()
    with problems.placed():
        check_total(list(table.values()))
    with problems.placed():
        keyed = _keyed(table, read_key)
    problems.raise_any()
    return {key: value / sum(table.values()) for key, value in keyed.items() if value}


def _named(name: str, known: Mapping[str, T], what: str) -> T:
    if name.casefold() not in known:
        raise InputError(f'no {what} is named "{name}"{suggest(name, known)}')
    return known[name.casefold()]


def read_wind(spec: str | Percentages, edition: Edition) -> Mapping[float, float]:
    if isinstance(spec, str):
        return _named(spec, edition.winds, "wind distribution")
    return _shares(spec, _wind_speed)


def read_mix(spec: MixSpec, edition: Edition) -> CourseModel:
    if isinstance(spec, str):
        course = _named(spec, edition.courses, "course")
        if not course.has_weights:
            raise InputError(f'the weights of "{spec}" are not known{in_season(edition.asked)}')
        return course
    nested = {key: value for key, value in spec.items() if isinstance(value, dict)}
    if not nested:
        return CourseModel(
            mix=_shares({k: v for k, v in spec.items() if isinstance(v, float)}, _row)
        )
    if len(nested) < len(spec):
        raise InputError("give either percentages by angle, or one table of them per wind speed")
    problems = Problems()
    by_wind = {}
    for speed, mix in _keyed(nested, _wind_speed).items():
        with problems.at(f"at {speed:g} kt"):
            by_wind[speed] = _shares(mix, _row)
    problems.raise_any()
    return CourseModel(mix_by_wind=by_wind)


def read_matrix(spec: Mapping[str, Percentages]) -> CourseModel:
    check_total([weight for column in spec.values() for weight in column.values()])
    columns = {}
    for speed, column in _keyed(spec, _wind_speed).items():
        try:
            columns[speed] = _keyed(column, _row)
        except InputError as error:
            raise located(f"at {speed:g} kt", error) from None
    return CourseModel.from_matrix(columns)


def read_model(spec: OptionSpec, edition: Edition, problems: Problems, key: str) -> CourseModel:
    """The option's model; an empty one if it has none, or after recording its errors."""
    columns = spec.mix if isinstance(spec.mix, dict) else {}
    nested = {speed: mix for speed, mix in columns.items() if isinstance(mix, dict)}
    if spec.matrix is not None or (nested and nested == columns and spec.wind is None):
        with problems.at(f"{key}.matrix" if spec.matrix is not None else f"{key}.mix"):
            if spec.matrix is not None and (spec.wind is not None or spec.mix is not None):
                raise InputError("a matrix holds all the weights; remove wind and mix")
            return read_matrix(spec.matrix or nested)
        return CourseModel()
    if spec.wind is None and spec.mix is None and (spec.tod_field or spec.tot_field):
        return CourseModel(curve_field=spec.curve_field)
    wind: Mapping[float, float] = {}
    course = CourseModel()
    with problems.at(f"{key}.wind"):
        if spec.wind is None:
            raise InputError(
                "is missing; add percentages by wind speed, such as { 8 = 50, 12 = 50 }"
            )
        wind = read_wind(spec.wind, edition)
    with problems.at(f"{key}.mix"):
        if spec.mix is None:
            raise InputError(
                "is missing; add percentages by angle, such as { beat = 50, run = 50 }"
            )
        course = read_mix(spec.mix, edition)
        if lacking := [f"{speed:g}" for speed in wind if not course.mix_at(speed)]:
            raise InputError(f"has no mix for {', '.join(lacking)} kt, which wind uses; add it")
    return CourseModel(
        wind=wind, mix=course.mix, mix_by_wind=course.mix_by_wind, curve_field=course.curve_field
    )


def _figure(value: float, places: int = 6) -> float:
    rounded = half_up(value, places)
    if rounded.is_integer():
        return int(rounded)
    return rounded


def _percentages(mix: Mapping[str, float], scale: float = 100) -> dict[str, float]:
    return {row: _figure(mix[row] * scale) for row in sorted(mix, key=row_order)}


def model_to_toml(model: CourseModel) -> dict[str, Any]:
    """The keys that load as this model."""
    wind = {f"{speed:g}": _figure(100 * share) for speed, share in sorted(model.wind.items())}
    if not model.mix_by_wind:
        if not model.mix:
            return {}
        return {"wind": wind, "mix": _percentages(model.mix)}
    if model.mix or set(model.mix_by_wind) - set(model.wind):
        speeds = sorted({*model.mix_by_wind, *model.wind})
        return {"wind": wind, "mix": {f"{s:g}": _percentages(model.mix_at(s)) for s in speeds}}
    return {
        "matrix": {
            f"{speed:g}": _percentages(model.mix_at(speed), 100 * share)
            for speed, share in sorted(model.wind.items())
        }
    }


def option_to_toml(option: Option) -> dict[str, Any]:
    table = {
        "id": option.id,
        "name": option.name,
        "source": option.source,
        "note": option.note,
        "divisor": _figure(option.divisor),
        "tod_field": option.tod_field,
        "tot_field": option.tot_field,
        "curve_field": option.curve_field,
        "families": list(option.families),
        **model_to_toml(option.model),
    }
    if option.gives:
        table = {key: table[key] for key in ("id", "name", "source", "note", "families")}
        table["gives"] = option.gives
    for key, value in (("band", option.band), ("recovered", option.recovery)):
        if value:
            table[key] = {k: v for k, v in attrs.asdict(value).items() if v is not None}
    table = {key: value for key, value in table.items() if value}
    if option.gives:
        table["places"] = option.places
    return table
