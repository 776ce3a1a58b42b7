"""Where a document names a file, it may have that file's rows, keys or bytes instead."""

from collections.abc import Callable, Collection, Iterator
from pathlib import Path
from typing import Any

from ratingcore.io.files import Files
from ratingcore.io.given import each_of, is_row
from ratingcore.io.toml_values import key_path
from ratingcore.model.words import header_key

Rows = list[Any]
# The keys of entries and finishes whose values are text in a TOML file too.
_OF_A_PLAIN_LIST = {
    "boat", "sail_number", "name", "bow", "class", "type", "start", "finish", "elapsed", "code",
    "penalty", "redress", "predicted",
}  # fmt: skip


def are_rows(value: Rows) -> bool:
    return bool(value) and all(isinstance(item, dict | list) for item in value)


def are_rows_unlike(keys: Collection[str], spellings: Collection[str]) -> Callable[[Rows], bool]:
    """For a list that the format also takes with `keys` of its own: whether it is a table instead.

    It is if it has a header that only a table has, such as "Finish time". A slip in a key stays an
    error.
    """

    def is_header(key: str) -> bool:
        return key not in keys and (not key.isidentifier() or header_key(key) in spellings)

    def is_a_table(value: Rows) -> bool:
        return are_rows(value) and any(
            isinstance(row, list) or any(map(is_header, row)) for row in value
        )

    return is_a_table


class Inline:
    """Gives each such value of one document a name, and puts the name in its place."""

    def __init__(self, files: Files, path: Path) -> None:
        self._files, self._path = files, path

    def table(
        self, keys: object, key: str, prefix: str = "", when: Callable[[Rows], bool] = are_rows
    ) -> None:
        """`keys` is a part of the document, which may yet prove to be faulty."""
        if not isinstance(keys, dict):
            return
        value = keys.get(key)
        if isinstance(value, bytes) or (
            isinstance(value, list) and (when(value) or self._are_from_a_csv_file(value))
        ):
            keys[key] = self._files.keep_beside(self._path, prefix + key, value)
        elif isinstance(value, list):
            keys[key] = [row for row in map(_without_blanks, value) if row != {}]

    def _are_from_a_csv_file(self, rows: Rows) -> bool:
        """Such rows have every column, and only text. A file's own list of tables is never one."""
        held = self._files.in_memory(self._path)
        if held is None or isinstance(held.content, bytes) or not are_rows(rows):
            return False
        if not all(isinstance(row, dict) and row.keys() == rows[0].keys() for row in rows):
            return False
        cells = [cell for row in rows for cell in row.values()]
        if not all(isinstance(cell, str) for cell in cells):
            return False
        has_other_columns = not _OF_A_PLAIN_LIST.issuperset(rows[0])
        return has_other_columns or any(not cell or "," in cell for cell in cells)

    def feed(self, keys: object, key: str, prefix: str = "") -> None:
        if isinstance(keys, dict) and isinstance(keys.get(key), dict | list | bytes):
            keys[key] = self._files.keep_beside(self._path, prefix + key, keys[key])

    def feeds(self, keys: dict[str, Any], key: str) -> None:
        if isinstance(keys.get(key), dict | list | bytes):
            keys[key] = [self._named(*each) for each in each_of(keys[key], key, is_row)]

    def document(self, keys: dict[str, Any], key: str, prefix: str) -> None:
        if isinstance(keys.get(key), dict | bytes):
            keys[key] = self._named(keys[key], prefix + key)

    def documents(self, keys: dict[str, Any], key: str) -> None:
        if isinstance(keys.get(key), list):
            keys[key] = [self._named(item, key_path(key, at)) for at, item in enumerate(keys[key])]

    def _named(self, value: object, key: str) -> object:
        if isinstance(value, dict | list | bytes):
            return self._files.keep_beside(self._path, key, value)
        return value


def tables_in(data: dict[str, Any], key: str) -> Iterator[tuple[dict[str, Any], str]]:
    """Each table of a list such as `races`, with the prefix of its keys."""
    items = data.get(key)
    for at, item in enumerate(items if isinstance(items, list) else ()):
        if isinstance(item, dict):
            yield item, f"{key_path(key, at)}."


def _without_blanks(row: object) -> object:
    """A row from a CSV file or a database has every column, even where she has no value."""
    if isinstance(row, dict):
        return {key: value for key, value in row.items() if value != "" or key == "boat"}
    return row
