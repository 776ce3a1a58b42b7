"""JSON Schemas of the files that users write and of every JSON output, made from the classes."""

import inspect
import re
from datetime import date, datetime
from pkgutil import resolve_name
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

import attrs

from ratingcore.formats.boat.boat_toml import BoatFile, CertificateRef, NoticeSpec, TableRef
from ratingcore.formats.boat.entry_list import EntryListFile
from ratingcore.formats.boat.sections import ORC_TERMS
from ratingcore.formats.event.event_file import (
    EntrySpec,
    EventFile,
    FinishSpec,
    MeasuredSpec,
    RaceSpec,
)
from ratingcore.formats.orc.certificate_toml import CertificateFile
from ratingcore.formats.ruleset.ruleset_toml import RuleSetFile
from ratingcore.formats.weather.course_toml import CourseFile
from ratingcore.io.toml import FORMAT_VERSION
from ratingcore.io.toml_values import toml_key
from ratingcore.model import symbols
from ratingcore.model.detail import in_json, in_order, is_optional
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.hull import Hull
from ratingcore.model.vocabulary import MEASURED, Section, Term, Terms, Vocabulary
from ratingcore.plugins.engine import Engine, catalogue_of
from ratingcore.reports.render import RESULTS

Schema = dict[str, Any]

_FILES: dict[str, type] = {
    "ruleset": RuleSetFile, "certificate": CertificateFile, "boat": BoatFile,
    "entry-list": EntryListFile, "event": EventFile, "hull": Hull, "course": CourseFile,
}  # fmt: skip
_OUTPUTS = {f"{name}-output": kind.result for name, kind in RESULTS.items()}
_SCALARS: dict[object, Schema] = {
    str: {"type": "string"}, float: {"type": "number"}, int: {"type": "integer"},
    bool: {"type": "boolean"}, NoneType: {"type": "null"},
    date: {"type": "string", "description": "A TOML date."},
    datetime: {"type": "string", "description": "A TOML date and time."},
}  # fmt: skip
# A figure may be text, as in "39.4 ft".
_FIGURE: Schema = {"type": ["number", "string"]}
_WITH_DECLARED_KEYS: dict[type, Section] = {
    BoatFile: "boat",
    NoticeSpec: "notice",
    RaceSpec: "race",
}
_ROWS: Schema = {
    "description": "The table's rows, in place of its file.",
    "type": "array",
    "items": {"type": ["object", "array"]},
}
_FEED: Schema = {
    "description": "Certificates, in place of their file.",
    "type": ["object", "array"],
}
_COURSE: Schema = {"description": "A course to route, in place of its file.", "type": "object"}
_IN_PLACE: dict[type, dict[str, Schema]] = {
    BoatFile: {"crew": _ROWS},
    CertificateRef: {"file": _FEED},
    TableRef: {"file": _ROWS},
    EntryListFile: dict.fromkeys(("boats", "crew", "sails", "table"), _ROWS)
    | {"certificates": _FEED},
    EventFile: {"certificates": _FEED, "table": _ROWS, "facts": _ROWS},
    RaceSpec: {"predicted": _ROWS, "weather": _ROWS, "course": _COURSE},
    MeasuredSpec: {"file": _FEED},
}
_TITLES: dict[type, str] = {NoticeSpec: "NoticeOfRace"}

NAMES = (*_FILES, *_OUTPUTS)


def schema(name: str, *, ruleset: str | None = None, engine: Engine | None = None) -> Schema:
    """Give the JSON Schema of a file or of an output.

    Args:
        name: A kind of file, such as "boat", or an output, such as "rate-output".
        ruleset: The id of a rule set, to add the keys that it declares.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        The schema, as a dict.

    Raises:
        InputError: The name or the rule set is unknown.

    Example:
        >>> ratingcore.schema("event")["required"]
        ['races']
    """
    if f"{name}-output" in NAMES:
        name = f"{name}-output"
    if name not in NAMES:
        raise InputError(f'no schema is named "{name}"{suggest(name, NAMES)}')
    vocabulary = catalogue_of(engine).vocabulary(ruleset)
    if vocabulary.faults:
        raise InputError(*vocabulary.faults)
    maker = _Maker(is_file=name in _FILES, vocabulary=vocabulary)
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"ratingcore {name}",
        **maker.whole(_FILES.get(name) or resolve_name(_OUTPUTS[name])),
    }


def output_schema(cls: type) -> Schema:
    return _Maker(is_file=False, vocabulary=Vocabulary({})).whole(cls)


@attrs.define
class _Maker:
    is_file: bool
    vocabulary: Vocabulary
    definitions: dict[str, Schema] = attrs.field(factory=dict)

    def whole(self, cls: type) -> Schema:
        body = self.of_class(cls)
        if self.definitions:
            body["$defs"] = self.definitions
        return body

    def of_class(self, cls: type) -> Schema:
        fields = [field for field in attrs.fields(cls) if in_json(field)]
        order = in_order(field.name for field in fields)
        fields.sort(key=lambda field: order.index(field.name))
        body: Schema = {}
        if cls.__doc__:
            body["description"] = _description(cls.__doc__)
        body["type"] = "object"
        body["properties"] = {
            toml_key(field): self._of_field(cls, field.name, field.type) for field in fields
        }
        if cls is EntrySpec:
            body["properties"] |= _properties(self.vocabulary.of_boats)
        if cls in _WITH_DECLARED_KEYS:
            body["properties"] |= self._declared(_WITH_DECLARED_KEYS[cls])
        if self.is_file:
            body["required"] = [toml_key(f) for f in fields if f.default is attrs.NOTHING]
            body["additionalProperties"] = False
        else:
            # An output stays open, because a later release may add keys to it.
            body["required"] = [toml_key(field) for field in fields if not is_optional(field)]
        return body

    def _of_field(self, cls: type, name: str, kind: Any) -> Schema:
        own = self._special(cls, name) or self.of(kind)
        if in_place := _IN_PLACE.get(cls, {}).get(name):
            return {"anyOf": [*own.get("anyOf", [own]), in_place]}
        return own

    def of(self, kind: Any) -> Schema:
        origin, arguments = get_origin(kind), get_args(kind)
        if origin in (Union, UnionType):
            # TOML has no null: an optional key is simply left out.
            members = [self.of(a) for a in arguments if a is not NoneType or not self.is_file]
            if len(members) == 1:
                return members[0]
            return {"anyOf": members}
        if origin is Literal:
            return {"enum": list(arguments)}
        if origin in (list, tuple):
            return {"type": "array", "items": self.of(arguments[0])}
        if origin is dict:
            table = {"type": "object", "additionalProperties": self.of(arguments[1])}
            if arguments[0] is not str:
                table["propertyNames"] = self.of(arguments[0])
            return table
        if attrs.has(kind):
            name = _TITLES.get(kind, kind.__name__)
            self.definitions[name] = self.of_class(kind)
            return {"$ref": f"#/$defs/{name}"}
        return _SCALARS[kind]

    def _declared(self, section: Section) -> Schema:
        terms = {**self.vocabulary.tolerated(section), **self.vocabulary.own(section)}
        return _properties(terms)

    def _special(self, cls: type, field: str) -> Schema | None:
        """The keys whose shape comes from the tables of symbols and not from a class."""
        if field == "format":
            return {"const": FORMAT_VERSION}
        if field == "declared" and cls is BoatFile:
            facts = _properties(self.vocabulary.of_boats)
            return self.of(attrs.fields(BoatFile).declared.type) | {"properties": facts}
        if field == "declared" and cls is EntrySpec:
            return _closed(_properties(self.vocabulary.of_boats))
        if field == "declared":
            return _closed(_properties(self.vocabulary.own("race fact")))
        if cls is FinishSpec and field == "boat":
            return {"type": ["string", "integer"]}
        if cls is BoatFile and field in MEASURED:
            return _closed(_properties(ORC_TERMS.own(field)) | self._declared(field))
        if cls is BoatFile and field == "sails":
            sail = _closed(_sail_properties() | self._declared("sail")) | {"required": ["kind"]}
            return {"anyOf": [{"type": "array", "items": sail}, _SCALARS[str]]}
        return None


def _description(docstring: str) -> str:
    """A docstring without the parts that are for Python programmers."""
    return re.split(r"\n\n(?:Args:|This is the result)", inspect.cleandoc(docstring))[0]


def _closed(properties: Schema) -> Schema:
    return {"type": "object", "properties": properties, "additionalProperties": False}


def _sail_properties() -> Schema:
    properties = {
        name: _FIGURE
        for symbol, old_names in symbols.spellings(symbols.SAIL).items()
        for name in (symbol, *old_names.split(","))
        if name
    }
    properties |= dict.fromkeys(("id", "kind", "material"), _SCALARS[str])
    properties |= dict.fromkeys(("battens", "roach", "tacked_inside", "aboard"), _SCALARS[bool])
    return properties | {"quantity": _SCALARS[int]}


def _properties(terms: Terms) -> Schema:
    return {each: _of_term(term) for name, term in terms.items() for each in (name, *term.also)}


def _of_term(term: Term) -> Schema:
    word = {"enum": term.one_of} if term.one_of else _SCALARS[str]
    by_kind = {
        "number": _FIGURE,
        "count": _SCALARS[int],
        "flag": _SCALARS[bool],
        "word": word,
        "words": {"anyOf": [{"type": "array", "items": word}, _SCALARS[str]]},
        "text": _SCALARS[str],
        "time": _SCALARS[datetime],
    }
    stated = {
        "description": term.about or None,
        "minimum": term.at_least,
        "maximum": term.at_most,
        "default": term.default,
    }
    # A figure with a unit may be written in another, so its range is not that of the file's number.
    if term.unit in ("m", "kg", "m2"):
        del stated["minimum"], stated["maximum"]
    return by_kind[term.kind] | {key: value for key, value in stated.items() if value is not None}
