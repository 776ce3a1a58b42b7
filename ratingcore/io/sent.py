"""The only files that a confined engine has. A name is looked up here, and never on the disk."""

import posixpath
import unicodedata
from collections.abc import Mapping
from pathlib import Path

from ratingcore.io.given import Held, hold
from ratingcore.model.errors import InputError


def tidy_name(name: object) -> str:
    """Windows and macOS see no difference of case or of accents' forms in a name."""
    text = unicodedata.normalize("NFC", str(name)).replace("\\", "/")
    return posixpath.normpath(text).casefold()


class Sent:
    """`read` has the names of the files that have been used."""

    def __init__(self, files: Mapping[str, object]) -> None:
        self._files: dict[str, Held] = {}
        self._by_last_part: dict[str, list[Held]] = {}
        self.read: set[str] = set()
        for name, content in files.items():
            key = tidy_name(name)
            if key in self._files:
                raise InputError(f"{name}: two files have this name; rename one")
            self._files[key] = hold(content, str(name))
            self._by_last_part.setdefault(posixpath.basename(key), []).append(self._files[key])

    def find(self, path: Path) -> Held | None:
        """A browser sends no folders, so the last part of a name will do if one file has it."""
        key = tidy_name(path)
        alike = self._by_last_part.get(posixpath.basename(key), [])
        if key in self._files or len(alike) != 1:
            return self._files.get(key)
        folder = posixpath.dirname(tidy_name(alike[0].name))
        if folder and posixpath.dirname(key):
            return None
        return alike[0]

    def unread(self) -> list[str]:
        return [each.name for each in self._files.values() if each.name not in self.read]
