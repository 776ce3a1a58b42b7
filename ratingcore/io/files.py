"""Opening users' files: size limits, decoding, and a record of what was read."""

import codecs
import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import attrs

from ratingcore.io.encoding import likely_code_page, marked_encoding, mostly_utf8
from ratingcore.io.given import Content, Held, hold, settle, too_big
from ratingcore.model.errors import InputError
from ratingcore.model.ledger import Ledger
from ratingcore.model.notices import warning

if TYPE_CHECKING:
    from ratingcore.io.sent import Sent
    from ratingcore.io.tables.grid import Sheet

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", *WORKBOOK_SUFFIXES)


def beside(owner: Path, name: str) -> Path:
    """A path named in a file: relative to that file, and with either kind of slash."""
    return owner.parent / name.replace("\\", "/")


def beside_if_named(owner: Path, name: str | None) -> Path | None:
    if name:
        return beside(owner, name)
    return None


@attrs.define
class Files:
    """One call's reading. `encoding` is for text that is neither UTF-8 nor marked.

    Without it the code page is guessed. `names` are those of the boats read so far, which show
    the code page of a later file that names them. `workbooks` are those whose sheets are read one
    by one, each under a path of its own.

    A file that is in memory has a path too. With `sent`, nothing is read from the disk.
    """

    encoding: str | None = None
    opened: set[Path] = attrs.field(factory=set)
    names: set[str] = attrs.field(factory=set)
    workbooks: "dict[Path, dict[Path, Sheet]]" = attrs.field(factory=dict)
    sent: "Sent | None" = None
    ledger: Ledger = attrs.field(factory=Ledger)
    _held: dict[Path, Held] = attrs.field(factory=dict)
    _arguments: set[Path] = attrs.field(factory=set)
    _called: dict[str, Path] = attrs.field(factory=dict)
    _notices: dict[str, None] = attrs.field(factory=dict)
    _guesses: list[str] = attrs.field(factory=list)

    @property
    def notices(self) -> list[str]:
        return list(self._notices)

    def notice(self, *texts: str) -> None:
        self._notices.update(dict.fromkeys(texts))

    @contextmanager
    def explaining_errors(self) -> Iterator[None]:
        """Add each guessed code page and open question to an error, as one may be its cause."""
        try:
            with self.ledger.telling_errors():
                yield
        except InputError as error:
            error.args = error.problems = tuple(dict.fromkeys((*error.problems, *self._guesses)))
            raise

    def take(self, source: object, name: str) -> Path:
        """The path of an argument. `name` stands for it if it is in memory and has none."""
        found = settle(source, name)
        if isinstance(found, Path):
            self._arguments.add(found)
            return found
        path, number = Path(found.name), 1
        while self._held.setdefault(path, found) is not found:
            number += 1
            path = Path(f"{found.name} ({number})")
        return path

    def keep_beside(self, owner: Path, key: str, content: object) -> str:
        """Hold what a document has in place of a file's name, and give the name that it now has."""
        name = f"{owner.name}, {key}".strip()
        self._held[beside(owner, name)] = hold(content, name)
        return name

    def in_memory(self, path: Path) -> Held | None:
        if self.sent and path not in self._held:
            return self.sent.find(path)
        return self._held.get(path)

    def kind(self, path: Path) -> str:
        """Its suffix, or for a file in memory the one that it would have."""
        if held := self.in_memory(path):
            return held.kind
        return path.suffix.casefold()

    def expand(self, path: Path, suffixes: Collection[str]) -> list[Path]:
        """A folder's files of these kinds, or else the path itself."""
        if self.sent or path in self._held:
            return [path]
        try:
            # Excel keeps a lock file, named ~$ and so on, beside each workbook that it has open.
            inside = [each for each in path.iterdir() if not each.name.startswith(("~$", "._"))]
            return sorted(each for each in inside if each.suffix.casefold() in suffixes) or [path]
        except (OSError, ValueError):
            return [path]

    def walk(self, path: Path) -> list[Path]:
        """Every file in a folder and in those within it, or else the path itself."""
        if self.sent or path in self._held or not os.path.isdir(path):
            return [path]
        found, seen = [], set()
        for folder, inner, names in os.walk(path, onerror=self._tell_unread, followlinks=True):
            # A link may lead back to a folder above it.
            seen.add(os.path.realpath(folder))
            inner[:] = [
                name
                for name in sorted(inner)
                if not name.startswith(".") and os.path.realpath(Path(folder, name)) not in seen
            ]
            found += [Path(folder, name) for name in names if not name.startswith(("~$", "."))]
        return sorted(found)

    def _tell_unread(self, error: OSError) -> None:
        self.notice(warning(f"{error.filename}: cannot be read: {error.strerror}."))

    def identity(self, path: Path) -> Path:
        """The same for every path of one file."""
        if self.sent or path in self._held or "\0" in str(path):
            return Path(os.path.normpath(path))
        return path.resolve()

    def content(self, path: Path, limit: int) -> Content:
        """The file's bytes; or the document or the rows that a program gave for it."""
        if path in self._held:
            content = self._held[path].content
        elif self.sent:
            content = self._sent_as(self.sent, path).content
        else:
            content = self._from_disk(path, limit)
        if isinstance(content, bytes) and len(content) > limit:
            raise too_big(path, limit)
        if isinstance(content, bytes) and (not content or content.isspace()):
            raise InputError(f"{path}: the file is empty")
        return content

    def _sent_as(self, sent: "Sent", path: Path) -> Held:
        held = sent.find(path)
        if held is None:
            raise InputError(f"{path}: no such file among those that were sent; send it too")
        if path not in self._arguments:
            first = self._called.setdefault(held.name, path)
            if os.path.normpath(first).casefold() != os.path.normpath(path).casefold():
                raise InputError(
                    f"{path}: only one {path.name} was sent, and {first} is named too; "
                    "give the two files different names"
                )
        sent.read.add(held.name)
        return held

    def _from_disk(self, path: Path, limit: int) -> bytes:
        try:
            with path.open("rb") as file:
                size = os.fstat(file.fileno()).st_size
                # A pipe or device has no size, so it is read only up to the limit.
                data = file.read(-1 if size else limit + 1) if size <= limit else b""
        except FileNotFoundError:
            raise InputError(f"{path}: no such file; check the name and the folder") from None
        except (OSError, ValueError) as error:
            cause = "it is a folder" if os.path.isdir(path) else getattr(error, "strerror", error)
            raise InputError(f"{path}: cannot be read: {cause}") from None
        if size > limit:
            raise too_big(path, limit)
        self.opened.add(path.resolve())
        return data

    def read_bytes(self, path: Path, limit: int) -> bytes:
        content = self.content(path, limit)
        if not isinstance(content, bytes):
            raise InputError(f"{path}: it must be a file's bytes, and not a dict or a list")
        return content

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
        except ValueError:
            raise InputError(f'{path}: "{encoding}" is no code page; name another') from None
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
