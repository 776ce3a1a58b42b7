"""Opening users' files: size limits, decoding, and a record of what was read."""

import codecs
import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import attrs

from ratingcore.io.encoding import likely_code_page, marked_encoding, mostly_utf8
from ratingcore.io.limits import MEGABYTE
from ratingcore.model.errors import InputError
from ratingcore.model.notices import warning

if TYPE_CHECKING:
    from ratingcore.io.tables.grid import Workbook

AnyPath = str | os.PathLike[str]
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")


def beside(owner: Path, name: str) -> Path:
    """A path named in a file: relative to that file, and with either kind of slash."""
    return owner.parent / name.replace("\\", "/")


def expand(path: Path, suffixes: Collection[str]) -> list[Path]:
    """A folder's files of these kinds, or else the path itself."""
    try:
        # Excel keeps a lock file, named ~$ and so on, beside each workbook that it has open.
        inside = [each for each in path.iterdir() if not each.name.startswith(("~$", "._"))]
        return sorted(each for each in inside if each.suffix.casefold() in suffixes) or [path]
    except (OSError, ValueError):
        return [path]


@attrs.define
class Files:
    """One call's reading. `encoding` is for text that is neither UTF-8 nor marked.

    Without it the code page is guessed. `names` are those of the boats read so far, which show
    the code page of a later file that names them. `workbooks` are those whose sheets are read one
    by one, each under a path of its own.
    """

    encoding: str | None = None
    opened: set[Path] = attrs.field(factory=set)
    names: set[str] = attrs.field(factory=set)
    workbooks: "dict[Path, Workbook]" = attrs.field(factory=dict)
    _notices: dict[str, None] = attrs.field(factory=dict)
    _guesses: list[str] = attrs.field(factory=list)

    @property
    def notices(self) -> list[str]:
        return list(self._notices)

    def notice(self, *texts: str) -> None:
        self._notices.update(dict.fromkeys(texts))

    @contextmanager
    def explaining_errors(self) -> Iterator[None]:
        """Add each guessed code page to an error, since a wrong guess may be its cause."""
        try:
            yield
        except InputError as error:
            raise type(error)(*dict.fromkeys((*error.problems, *self._guesses))) from None

    def read_bytes(self, path: Path, limit: int) -> bytes:
        try:
            with path.open("rb") as file:
                size = os.fstat(file.fileno()).st_size
                data = b""
                if not size:
                    # A pipe or device has no size, so it is read only up to the limit.
                    data = file.read(limit + 1)
                elif size <= limit:
                    data = file.read()
        except FileNotFoundError:
            raise InputError(f"{path}: no such file; check the name and the folder") from None
        except (OSError, ValueError) as error:
            cause = "it is a folder" if os.path.isdir(path) else getattr(error, "strerror", error)
            raise InputError(f"{path}: cannot be read: {cause}") from None
        if max(size, len(data)) > limit:
            raise InputError(f"{path}: larger than the limit of {limit // MEGABYTE} MB; split it")
        if not data or data.isspace():
            raise InputError(f"{path}: the file is empty")
        self.opened.add(path.resolve())
        return data

    def read_text(self, path: Path, limit: int) -> str:
        return self.decode(path, self.read_bytes(path, limit))

    def decode(self, path: Path, data: bytes, declared: str | None = None) -> str:
        """Text with plain newlines and no byte-order mark."""
        marked = marked_encoding(data)
        try:
            text = data.decode(marked or "utf-8")
        except UnicodeDecodeError as error:
            if marked:
                raise _undecodable(path, data, marked, error) from None
            if mostly_utf8(data) and not (self.encoding or declared):
                line = data.count(b"\n", 0, error.start) + 1
                self.notice(
                    warning(f"{path}, line {line}: a byte that is not UTF-8 is shown as ?.")
                )
                text = data.decode(errors="replace").replace("\ufffd", "?")
            else:
                text = self._from_code_page(path, data, self.encoding or declared)
        text = text.lstrip("\ufeff").rstrip("\x1a\x00")
        if "\x00" in text:
            raise InputError(f"{path}: not a text file; save it as UTF-8 text")
        return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")

    def _from_code_page(self, path: Path, data: bytes, named: str | None) -> str:
        encoding = named or likely_code_page(data, self.names)
        try:
            text = data.decode(codecs.lookup(encoding).name)
        except LookupError:
            raise InputError(
                f'{path}: unknown encoding "{encoding}"; use a name such as windows-1253'
            ) from None
        except UnicodeDecodeError as error:
            raise _undecodable(path, data, encoding, error) from None
        if not named:
            guess = (
                f"{path} is not UTF-8 and was read as {encoding}; "
                "if names look wrong, give --encoding."
            )
            self._guesses.append(guess)
            self.notice(guess)
        return text


def _undecodable(path: Path, data: bytes, encoding: str, error: UnicodeDecodeError) -> InputError:
    line = data.count(b"\n", 0, error.start) + 1
    return InputError(
        f"{path}, line {line}: not valid {encoding} text; save it as UTF-8, or give --encoding"
    )
