"""The tables of a boat file whose keys are symbols: her rig, her hull, each sail and so on."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from ratingcore.formats.boat.sail_rows import sail_keys
from ratingcore.formats.declared import read_cell
from ratingcore.io.tables.row import Row
from ratingcore.io.toml_values import Scalar, key_path
from ratingcore.model import symbols
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.problems import Problems
from ratingcore.model.vocabulary import MEASURED, Section, Term, Vocabulary, spellings_of
from ratingcore.model.words import header_key

Keys = dict[str, Scalar]


def _orc_terms(section: Section) -> dict[str, Term]:
    """ORC's symbols, flags and words for one section, in the form that a rule set's own have."""
    terms = {
        symbol: Term(like=symbol, also=[name for name in old_names.split(",") if name])
        for symbol, old_names in symbols.spellings(symbols.SECTIONS[section]).items()
    }
    terms |= dict.fromkeys(symbols.FLAGS[section], Term(kind="flag"))
    for name, words in symbols.WORDS[section].items():
        terms[name] = Term(kind="word", one_of=list(words))
    return terms


ORC_TERMS = Vocabulary({section: _orc_terms(section) for section in MEASURED})


class Sections:
    """Reads them with ORC's symbols and with those that the rule set declares."""

    def __init__(self, vocabulary: Vocabulary, problems: Problems, *, imperial: bool) -> None:
        self._vocabulary, self._problems, self._imperial = vocabulary, problems, imperial

    def read(
        self, tables: Mapping[Section, Keys], declared: Mapping[str, Any]
    ) -> tuple[dict[str, Decimal], dict[str, Any]]:
        """The measurements, and the flags and words with whatever is under `[declared]`."""
        sizes: dict[str, Decimal] = {}
        features = dict(declared)
        for section, table in tables.items():
            terms, row = self._section(section, table)
            for name, term in terms.items():
                with self._problems.at(section):
                    if name in declared:
                        raise InputError(f"{name} is also under declared; keep one")
                    value = read_cell(row, name, term, imperial=self._imperial)
                    if isinstance(value, bool | str):
                        features[name] = value
                    elif isinstance(value, int | Decimal):
                        sizes[name] = Decimal(value)
        with self._problems.at("declared"):
            features = symbols.boat_features(features, declared)
        return sizes, features

    def _section(self, section: Section, table: Keys) -> tuple[dict[str, Term], Row]:
        terms, columns = {}, {}
        for key in table:
            if found := ORC_TERMS.find([section], key) or self._vocabulary.find([section], key):
                name, term = found
                terms[name], columns[header_key(key)] = term, name
        known = [*ORC_TERMS.own(section), *self._vocabulary.own(section)]
        return terms, self._row(section, table, columns, known)

    def sail_rows(self, sails: Sequence[Keys]) -> list[Row]:
        columns = sail_keys() | spellings_of(self._vocabulary.own("sail"))
        known = list(set(columns.values()))
        return [
            self._row(key_path("sails", at), sail, columns, known) for at, sail in enumerate(sails)
        ]

    def _row(self, place: str, table: Keys, columns: Mapping[str, str], known: list[str]) -> Row:
        """A table of the file under today's names for its keys."""
        cells: dict[str, object] = {}
        for key, value in table.items():
            column = columns.get(header_key(key))
            if column is None:
                self._problems.add(f"{place}.{key}", f"unknown key{suggest(key, sorted(known))}")
            elif column in cells:
                self._problems.add(f"{place}.{key}", f"{column} is given twice; keep one")
            else:
                cells[column] = value
        return Row.of(self._problems.place(place), cells)
