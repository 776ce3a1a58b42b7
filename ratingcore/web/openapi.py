"""The OpenAPI document, from the classes of the arguments and the schemas of files and results."""

import json
from typing import Any

import msgspec

import ratingcore
from ratingcore.reports.schemas import Schema, output_schema
from ratingcore.web.arguments import DESCRIPTIONS
from ratingcore.web.calls import CALLS, Call
from ratingcore.web.reading import shapes_of
from ratingcore.web.search import FoundBoats

_HOME = "#/components/schemas/"
# The documents that each argument of a call may be.
_DOCUMENTS = {
    "rules": ("ruleset",),
    "boats": ("boat", "entry-list"),
    "boat": ("boat", "entry-list"),
    "event": ("event",),
    "certificates": ("certificate",),
}
_REFUSALS = {
    "400": "The Host header is not one of this server's.",
    "403": "The request comes from a page of another site.",
    "413": "The request is too large.",
    "422": "The input has a fault, or the request takes too long.",
}
_PROBLEMS = {
    "type": "object",
    "properties": {"problems": {"type": "array", "items": {"type": "string"}, "minItems": 1}},
    "required": ["problems"],
}
_EXAMPLE_BOAT = {
    "certificate": {"boat": "INV 34"},
    "date": "2026-06-13",
    "crew": [80, 75],
    "sails": [{"id": "J1", "kind": "headsail", "HLU": 12.0, "HLP": 4.0}],
}
_EXAMPLES: dict[str, Any] = {
    "rate": {"boat": "Tern", "ruleset": "finrating", "option": "finrating"},
    "audit": {},
    "divide": {
        "rules": {
            "id": "club",
            "extends": "orc",
            "divisions": [{"name": "Small", "when": "LOA < 10"}, {"name": "Large"}],
        }
    },
    "check": {"boats": _EXAMPLE_BOAT},
    "measure": {"boat": _EXAMPLE_BOAT},
    "protest": {"certificate": 600.0, "measured": 598.0, "entries": 10},
    "score": {
        "event": {"races": [{"option": "aph", "finishes": [{"boat": "Tern", "elapsed": 7000}]}]}
    },
}
_ABOUT = (
    "Each call gives the JSON of the command of the same name. A result may itself have `errors` "
    "and `notices`, so read them. A file's name is looked up only among the files of its own "
    "request. The examples are for the invented fleet."
)


def openapi() -> Schema:
    schemas: Schema = {"problems": _PROBLEMS}
    schemas |= _component("boats-output", output_schema(FoundBoats))
    documents = {name for names in _DOCUMENTS.values() for name in names}
    outputs = [f"{name}-output" for call in CALLS.values() for name in call.outputs]
    for name in (*sorted(documents), *outputs):
        schemas |= _component(name, ratingcore.schema(name))
    paths = {
        f"/api/v1/{name}": {call.method.lower(): _operation(name, call)}
        for name, call in CALLS.items()
    }
    healthy = {"204": {"description": "The server is running."}, **_refusals("400", "403")}
    paths["/api/v1/health"] = {
        "get": {"operationId": "health", "summary": "Answer with nothing.", "responses": healthy}
    }
    return {
        "openapi": "3.1.0",
        "info": {"title": "ratingcore", "version": ratingcore.__version__, "description": _ABOUT},
        # It is counted from this document's own address, and so holds behind any proxy.
        "servers": [{"url": "."}],
        "paths": paths,
        "components": {"schemas": schemas},
    }


def _component(name: str, schema: Schema) -> Schema:
    """The schema and each of its definitions, under names that no other schema has."""
    moved = json.loads(json.dumps(schema).replace("#/$defs/", f"{_HOME}{name}."))
    moved.pop("$schema", None)
    return {f"{name}.{key}": each for key, each in moved.pop("$defs", {}).items()} | {name: moved}


def _operation(name: str, call: Call) -> Schema:
    outputs = [{"$ref": f"{_HOME}{each}-output"} for each in call.outputs or (name,)]
    result = outputs[0] if len(outputs) == 1 else {"anyOf": outputs}
    operation: Schema = {
        "operationId": name,
        "summary": call.summary,
        "responses": {"200": _json("The result.", result), **_refusals(*_REFUSALS)},
    }
    (arguments,) = msgspec.json.schema_components([call.arguments])[1].values()
    if call.method == "GET":
        operation["parameters"] = [
            {
                "name": key,
                "in": "query",
                "description": DESCRIPTIONS[key],
                "schema": _in_a_form(each),
            }
            for key, each in arguments["properties"].items()
        ]
        return operation
    as_json, as_form = {}, {}
    for key, each in arguments["properties"].items():
        about, shape = {"description": DESCRIPTIONS[key]}, shapes_of(call.arguments)[key]
        as_json[key], as_form[key] = each | about, _in_a_form(each) | about
        if shape.is_file:
            upload = {"type": "string", "format": "binary"}
            # A field may also hold a document, written as JSON.
            as_form[key] = {
                "anyOf": [{"type": "array", "items": upload}, upload, *each["anyOf"]]
            } | about
            known = [{"$ref": _HOME + document} for document in _DOCUMENTS.get(key, ())]
            # Any object stays allowed, since a rule set may add keys of its own.
            as_json[key] |= {"anyOf": [*known, *each["anyOf"]]}
    operation["requestBody"] = {
        "required": bool(arguments["required"]),
        "content": {
            "application/json": {
                "schema": arguments | {"properties": as_json},
                "example": _EXAMPLES[name],
            },
            "multipart/form-data": {"schema": arguments | {"properties": as_form}},
        },
    }
    return operation


def _in_a_form(schema: Schema) -> Schema:
    """A form has no null."""
    kinds = [each for each in schema.get("anyOf", [schema]) if each != {"type": "null"}]
    if len(kinds) == 1:
        return dict(kinds[0])
    return {"anyOf": kinds}


def _json(description: str, schema: Schema) -> Schema:
    return {"description": description, "content": {"application/json": {"schema": schema}}}


def _refusals(*statuses: str) -> Schema:
    return {status: _json(_REFUSALS[status], {"$ref": f"{_HOME}problems"}) for status in statuses}
