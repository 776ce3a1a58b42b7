"""Add what is newly public to tests/public_api.txt. No line of that file is ever removed.

python tools/record_api.py
"""

import inspect
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import attrs
import click

import ratingcore
from ratingcore import kit, testing
from ratingcore.cli.main import cli
from ratingcore.model.edition import Limit
from ratingcore.model.event import Leg, Race
from ratingcore.model.handicap import Handicap
from ratingcore.model.option import Option
from ratingcore.plugins import hooks
from ratingcore.reports.render import RESULTS
from ratingcore.reports.schemas import NAMES

RECORD = Path(__file__).parent.parent / "tests" / "public_api.txt"
# Only the engine makes these classes, and only these of their members are public.
MEMBERS = {
    "Allowances": "from_rows wind_speeds angles row time_allowance",
    "Edition": "ruleset name season asked notices options option limit",
    "Engine": "__init__ edition",
    "Fleet": "find rejected notices",
    "InputError": "problems",
    "PluginError": "problems",
    "MissingError": "",
    "PerformanceCurves": "course lightest strongest leg_wind points tods_at tods_at_leg_winds "
    "implied_winds",
    "Runner": "label where certificate elapsed own_start delay ranked remeasured",
    "Start": "runners absent edition race before_protests notice warn setting distance option "
    "numbers curves predicted reference",
}
# A result's members are the keys of its JSON, which the schemas give.
MEMBERS |= {kind.result.partition(":")[2]: "" for kind in RESULTS.values()}
# A plugin makes this result.
del MEMBERS["Ruling"]
HELPERS = {
    "Boat": "sails_of rating is_table_boat crew_weight working_sails",
    "Certificate": "label sail_numbers is_table_boat",
    "Sizes": "get need",
}
# Values that a plugin meets only as members of others. The manual names these members of them.
MET = {
    Handicap: "tod tot number",
    Leg: "distance bearing wind_direction wind_speed course current_direction current_speed",
    Limit: "clause value values words some_words",
    Option: "id name source divisor tod_field tot_field",
    Race: "name where start method option legs",
}


def _signature(name: str, function: Any) -> Iterator[str]:
    parameters = inspect.signature(function).parameters.values()
    yield f"{name}({', '.join(p.name for p in parameters if p.default is p.empty)})"
    for at, p in enumerate(parameters):
        place = "keyword" if p.kind is p.KEYWORD_ONLY else f"argument {at}"
        if p.default is not p.empty:
            plain = isinstance(p.default, str | int | float | tuple | None)
            yield f"{name} {place} {p.name}" + f" = {p.default!r}" * plain


def _members(name: str, cls: type, members: str) -> Iterator[str]:
    fields = set(attrs.fields_dict(cls) if attrs.has(cls) else ())
    if not attrs.has(cls):
        fields.update(re.findall(r"self\.(\w+)", inspect.getsource(cls.__init__)))
    for member in members.split():
        found = getattr(cls() if issubclass(cls, Exception) else cls, member, None)
        if inspect.isroutine(found):
            yield from _signature(f"{name}.{member}", found)
        elif found is not None or member in fields:
            yield f"{name}.{member}"


def _python() -> Iterator[str]:
    for module in (ratingcore, kit, testing):
        for name in module.__all__:
            item = getattr(module, name)
            yield f"{module.__name__}.{name}"
            if get_origin(item) is Literal:
                yield from (f"{name} = {word}" for word in get_args(item))
            if not (inspect.isclass(item) or inspect.isfunction(item)):
                continue
            if name not in MEMBERS:
                yield from _signature(name, item)
            if members := MEMBERS.get(name) or HELPERS.get(name):
                yield from _members(name, item, members)
    for cls, members in MET.items():
        yield from _members(cls.__name__, cls, members)
    for name in (name for name in vars(hooks) if name.startswith("ratingcore_")):
        yield from (
            f"hook {name} {p}" for p in ("", *inspect.signature(getattr(hooks, name)).parameters)
        )


def _commands(path: str, command: click.Command) -> Iterator[str]:
    flags = [flag for p in command.params for flag in p.opts if flag.startswith("-")]
    yield from (f"{path} {flag}" for flag in ("", *flags))
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from _commands(f"{path} {name}", command.get_command(context, name))


def _keys(path: str, part: dict[str, Any], definitions: dict[str, Any]) -> Iterator[str]:
    if "$ref" in part:
        part = definitions[part["$ref"].rpartition("/")[2]]
    yield from (f"{path} = {value}" for value in part.get("enum", ()))
    for key, inner in part.get("properties", {}).items():
        yield f"{path}.{key}"
        yield from _keys(f"{path}.{key}", inner, definitions)
    for inner in (*part.get("anyOf", ()), part.get("items"), part.get("additionalProperties")):
        if isinstance(inner, dict):
            yield from _keys(path, inner, definitions)


def _named_in_files() -> Iterator[str]:
    engine = ratingcore.Engine()
    for listed in ratingcore.list_rulesets(engine=engine).rulesets:
        if listed.owner.startswith("rulesets."):
            yield f"ruleset {listed.id}"
    for name in ("orc", "finrating"):
        (info,) = ratingcore.list_rulesets(name, engine=engine).rulesets
        yield from (f"limit {limit.name}" for limit in info.limits)
        yield from (f"validator {each}" for each in info.validators)
        yield from (f"method {each}" for each in info.methods)
    edition = engine.edition("orc")
    yield from (f"course {name}" for name in edition.courses)
    yield from (f"wind {name}" for name in edition.winds)
    for option in ratingcore.list_options(engine=engine).options:
        if ratingcore.list_rulesets(option.ruleset, engine=engine).rulesets[0].authority:
            yield f"option {option.id}"


def surface() -> set[str]:
    lines = [*_python(), *_commands("$", cli), *_named_in_files()]
    for name in NAMES:
        schema = ratingcore.schema(name)
        lines += _keys(name, schema, schema.get("$defs", {}))
    return {line.strip() for line in lines}


def recorded() -> set[str]:
    return set(RECORD.read_text("utf-8").splitlines())


if __name__ == "__main__":
    RECORD.write_text("\n".join(sorted(recorded() | surface())) + "\n", "utf-8", newline="\n")
