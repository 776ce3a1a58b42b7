"""Reads the values of the terms that a rule set declares, from a table's row or a TOML table."""

import re
from collections.abc import Collection, Mapping
from itertools import chain
from typing import Any

import attrs

from ratingcore.io.tables.row import Heading, Row
from ratingcore.io.toml_values import as_moment, as_text
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.problems import Problems
from ratingcore.model.vocabulary import Section, Term, Value, Vocabulary


def read_cell(row: Row, name: str, term: Term, *, imperial: bool = False) -> Value | None:
    """The value in the column of this name, or None if the cell is blank."""
    text = row.text(name)
    if not text:
        return None
    if term.is_figure:
        return term.checked(name, row.measure(name, term.quantity, imperial=imperial))
    if term.kind == "words":
        return term.checked(name, filter(str.strip, re.split("[,;+]", text)))
    if term.kind == "time":
        return as_moment(text)
    return term.checked(name, text)


class DeclaredKeys:
    """Takes a rule set's keys out of a file's TOML tables, and leaves the engine's own."""

    def __init__(
        self, vocabulary: Vocabulary, problems: Problems, *, imperial: bool = False
    ) -> None:
        self._vocabulary, self._problems, self._imperial = vocabulary, problems, imperial

    def take(
        self,
        table: object,
        section: Section,
        built_in: Collection[str],
        prefix: str = "",
        *,
        besides: Mapping[str, Value] | None = None,
    ) -> dict[str, Value]:
        """The values by name. `prefix` is the table's own key in the file, with its dot.

        `besides` are values that the file has given in another place.
        """
        values = dict(besides or {})
        if not isinstance(table, dict):
            return values
        sections: list[Section] = [section, "input"] if section == "fact" else [section]
        for key in list(table):
            if key in built_in and not self._vocabulary.is_own(section, key):
                continue
            given = table.pop(key)
            with self._problems.at(prefix + key):
                found = self._vocabulary.find(sections, key)
                if found is None:
                    hint = suggest(key, [*built_in, *chain(*map(self._vocabulary.own, sections))])
                    raise InputError(f"unknown key{hint}", *self._vocabulary.faults)
                name, term = found
                if name in values:
                    raise InputError(f"{name} is given twice; keep one")
                values[name] = self._value(name, term, given)
        return values

    def take_facts(self, table: object, section: Section, prefix: str = "") -> dict[str, Value]:
        """The facts under the table's `declared`, which is taken out."""
        if not isinstance(table, dict) or not isinstance(table.get("declared"), dict):
            return {}
        return self.take(table.pop("declared"), section, (), f"{prefix}declared.")

    def _value(self, name: str, term: Term, given: Any) -> Value:
        if term.kind == "time":
            return as_moment(given)
        if term.kind == "words" and isinstance(given, list):
            return term.checked(name, map(as_text, given))
        if isinstance(given, list | dict):
            raise InputError("must be one value, not a list or a table")
        # No other numbers tell what the comma in "1,500" is.
        row = attrs.evolve(Row.of("", {name: given}), heading=Heading(mark=None))
        try:
            value = read_cell(row, name, term, imperial=self._imperial)
        except InputError as error:
            raise InputError(str(error).removeprefix(f"{name}: ")) from None
        if value is None:
            raise InputError("has no value; give one, or remove the key")
        return value
