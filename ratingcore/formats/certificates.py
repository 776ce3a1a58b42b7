"""Certificates from any file that holds them."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

import attrs

from ratingcore.io import limits
from ratingcore.io.files import TABLE_SUFFIXES, Files
from ratingcore.io.given import KNOWN_SUFFIXES
from ratingcore.model.certificate import Certificate, Fleet
from ratingcore.model.errors import InputError
from ratingcore.model.problems import PROBLEMS_SHOWN
from ratingcore.model.vocabulary import Vocabulary

Reader = Callable[[Path], Iterable[Certificate]]
FEED_SUFFIXES = (".json", ".csv", ".rms")


def read_fleet(
    files: Files,
    paths: Iterable[Path],
    plugin_readers: Callable[[], Mapping[str, Reader]],
    vocabulary: Vocabulary,
) -> Fleet:
    """Read every file. `plugin_readers` is called only for a suffix that is not built in."""
    certificates: list[Certificate] = []
    rejected: list[str] = []
    for path in (each for given in paths for each in files.expand(given, FEED_SUFFIXES)):
        before = len(certificates) + len(rejected)
        for item in _read(files, path, plugin_readers, vocabulary):
            if isinstance(item, InputError):
                rejected.extend(item.problems)
            else:
                certificates.append(item)
        if len(certificates) + len(rejected) == before:
            files.notice(f"{path} holds no certificates.")
    if not certificates:
        raise InputError(
            *rejected[:PROBLEMS_SHOWN] or files.notices or ["no certificate files were given"]
        )
    files.names.update(each.name for each in certificates)
    return Fleet(tuple(certificates), tuple(rejected), tuple(files.notices))


def _read(
    files: Files,
    path: Path,
    plugin_readers: Callable[[], Mapping[str, Reader]],
    vocabulary: Vocabulary,
) -> Iterable[Certificate | InputError]:
    suffix, held = files.kind(path), files.in_memory(path)
    own = path.suffix.casefold()
    if held and own[1:].isalnum() and own not in KNOWN_SUFFIXES and own in plugin_readers():
        return _from_a_copy(files, path, plugin_readers()[own])
    if suffix == ".json":
        from ratingcore.formats.orc.feed_json import read_json_feed

        return read_json_feed(files, path)
    if suffix == ".rms":
        from ratingcore.formats.orc.rms import read_rms

        return read_rms(files, path)
    if suffix == ".toml":
        return [_from_toml(files, path, vocabulary)]
    if suffix in TABLE_SUFFIXES:
        return _from_table(files, path, vocabulary)
    readers = plugin_readers()
    if suffix not in readers:
        known = ", ".join([".json", ".csv", ".xlsx", ".rms", ".toml", *readers])
        raise InputError(f"{path}: not a kind of file that holds certificates; use {known}")
    if held or files.sent:
        return _from_a_copy(files, path, readers[suffix])
    files.opened.add(path.resolve())
    return readers[suffix](path)


def _from_a_copy(files: Files, path: Path, read: Reader) -> list[Certificate]:
    """A plugin's reader takes only a path, so a file in memory is written out for a moment."""
    from tempfile import TemporaryDirectory

    data = files.read_bytes(path, limits.FEED_BYTES)
    with TemporaryDirectory() as folder:
        copy = Path(folder, f"certificates{path.suffix}")
        copy.write_bytes(data)
        try:
            return [attrs.evolve(each, source=str(path)) for each in read(copy)]
        except InputError as error:
            problems = (problem.replace(str(copy), str(path)) for problem in error.problems)
            raise type(error)(*problems) from None


def _from_toml(files: Files, path: Path, vocabulary: Vocabulary) -> Certificate:
    from ratingcore.formats.orc.certificate_toml import certificate_from_toml
    from ratingcore.io.toml import load_toml

    data = load_toml(files, path)
    if "certificate" in data or "table_boat" in data:
        raise InputError(f"{path}: a boat file, not a certificate; give the file that it names")
    return certificate_from_toml(files, data, path, vocabulary)


def _from_table(
    files: Files, path: Path, vocabulary: Vocabulary
) -> Iterable[Certificate | InputError]:
    from ratingcore.formats.orc.feed_columns import LAYOUT, certificates_from_rows
    from ratingcore.io.tables.sheets import read_sheets
    from ratingcore.io.tables.table import find_table, has_header

    sheets = read_sheets(files, path)
    if has_header(files, path, sheets, LAYOUT):
        table = find_table(files, path, sheets, LAYOUT)
        last = list(table.rows[0].heading.texts)[-1] if table.rows else ""
        return certificates_from_rows(files, table.rows, str(path), needs=last)
    from ratingcore.formats.boat.type_table import types_from_sheets

    return types_from_sheets(files, path, sheets, vocabulary)
