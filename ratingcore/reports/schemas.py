"""JSON Schemas of the files that users write and of every JSON output, made from the classes."""

import inspect
import re
from datetime import date, datetime
from pkgutil import resolve_name
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

import attrs

from ratingcore.formats.boat.boat_toml import BoatFile
from ratingcore.formats.boat.entry_list import EntryListFile
from ratingcore.formats.event.event_toml import EventFile, FinishSpec
from ratingcore.formats.orc.certificate_toml import CertificateFile
from ratingcore.formats.ruleset.ruleset_toml import RuleSetFile
from ratingcore.io.toml import FORMAT_VERSION, toml_key
from ratingcore.model import symbols
from ratingcore.model.detail import in_json
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.hull import Hull
from ratingcore.reports.render import RESULTS

Schema = dict[str, Any]

_FILES: dict[str, type] = {
    "ruleset": RuleSetFile, "certificate": CertificateFile, "boat": BoatFile,
    "entry-list": EntryListFile, "event": EventFile, "hull": Hull,
}  # fmt: skip
_OUTPUTS = {f"{name}-output": kind.result for name, kind in RESULTS.items()}
_SCALARS: dict[object, Schema] = {
    str: {"type": "string"}, float: {"type": "number"}, int: {"type": "integer"},
    bool: {"type": "boolean"}, NoneType: {"type": "null"},
    date: {"type": "string", "description": "A TOML date."},
    datetime: {"type": "string", "description": "A TOML date and time."},
}  # fmt: skip

NAMES = (*_FILES, *_OUTPUTS)


def schema(name: str) -> Schema:
    """Give the JSON Schema of a file or of an output.

    Args:
        name: A kind of file, such as "boat", or an output, such as "rate-output".

    Returns:
        The schema, as a dict.

    Raises:
        InputError: The name is unknown.

    Example:
        >>> ratingcore.schema("event")["required"]
        ['races']
    """
    name = name if name in NAMES or f"{name}-output" not in NAMES else f"{name}-output"
    if name not in NAMES:
        raise InputError(f'no schema is named "{name}"{suggest(name, NAMES)}')
    cls = _FILES.get(name) or resolve_name(_OUTPUTS[name])
    maker = _Maker(is_file=name in _FILES)
    body = maker.of_class(cls)
    head = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"ratingcore {name}",
    }
    return {**head, **body, **({"$defs": maker.definitions} if maker.definitions else {})}


@attrs.define
class _Maker:
    is_file: bool
    definitions: dict[str, Schema] = attrs.field(factory=dict)

    def of_class(self, cls: type) -> Schema:
        fields = [field for field in attrs.fields(cls) if in_json(field)]
        properties = {toml_key(f): _special(cls, f.name) or self.of(f.type) for f in fields}
        required = [toml_key(f) for f in fields if f.default is attrs.NOTHING or not self.is_file]
        described = {"description": _description(cls.__doc__)} if cls.__doc__ else {}
        # An output stays open, because a later release may add keys to it.
        closed = {"additionalProperties": False} if self.is_file else {}
        return {
            **described,
            "type": "object",
            "properties": properties,
            "required": required,
            **closed,
        }

    def of(self, kind: Any) -> Schema:
        origin, arguments = get_origin(kind), get_args(kind)
        if origin in (Union, UnionType):
            # TOML has no null: an optional key is simply left out.
            members = [self.of(a) for a in arguments if a is not NoneType or not self.is_file]
            return members[0] if len(members) == 1 else {"anyOf": members}
        if origin is Literal:
            return {"enum": list(arguments)}
        if origin in (list, tuple):
            return {"type": "array", "items": self.of(arguments[0])}
        if origin is dict:
            return {"type": "object", "additionalProperties": self.of(arguments[1])}
        if attrs.has(kind):
            self.definitions[kind.__name__] = self.of_class(kind)
            return {"$ref": f"#/$defs/{kind.__name__}"}
        return _SCALARS[kind]


def _description(docstring: str) -> str:
    """A docstring without the parts that are for Python programmers."""
    return re.split(r"\n\n(?:Args:|This is the result)", inspect.cleandoc(docstring))[0]


def _special(cls: type, field: str) -> Schema | None:
    """The keys whose shape comes from the tables of symbols and not from a class."""
    if field == "format":
        return {"const": FORMAT_VERSION}
    if cls is FinishSpec and field == "boat":
        return {"type": ["string", "integer"]}
    if cls is BoatFile and field in symbols.SECTIONS:
        words = {
            k: {"enum": list(v)} if v else _SCALARS[str] for k, v in symbols.WORDS[field].items()
        }
        return _section(
            symbols.SECTIONS[field], dict.fromkeys(symbols.FLAGS[field], _SCALARS[bool]) | words
        )
    if cls is BoatFile and field == "sails":
        others = dict.fromkeys(("id", "kind", "material"), _SCALARS[str])
        others |= dict.fromkeys(("battens", "roach", "tacked_inside", "aboard"), _SCALARS[bool])
        others["quantity"] = _SCALARS[int]
        sail = _section(symbols.SAIL, others) | {"required": ["kind"]}
        return {"anyOf": [{"type": "array", "items": sail}, _SCALARS[str]]}
    return None


def _section(quantities: dict[str, symbols.Quantity], others: Schema) -> Schema:
    names = [
        n for s, old in symbols.spellings(quantities).items() for n in (s, *old.split(",")) if n
    ]
    properties = {name: {"type": ["number", "string"]} for name in names}
    return {"type": "object", "properties": properties | others, "additionalProperties": False}
