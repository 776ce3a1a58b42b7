"""Collects every error in a file, so that a user can mend them all at once."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from ratingcore.model.errors import InputError, located

T = TypeVar("T")

PROBLEMS_SHOWN = 50


class Problems:
    def __init__(self, file: object = "") -> None:
        self._file = str(file)
        self._found: dict[str, None] = {}
        self._settled: set[str] = set()

    def copy(self) -> "Problems":
        copy = Problems(self._file)
        copy._found, copy._settled = dict(self._found), set(self._settled)
        return copy

    def place(self, key: str) -> str:
        return ", ".join(filter(None, (self._file, key)))

    def add(self, key: str, cause: str) -> None:
        if key not in self._settled:
            self._found.update(dict.fromkeys(located(self.place(key), InputError(cause)).problems))

    def settle(self, key: str) -> None:
        """Mute a key whose bad value was reported and dropped, lest it be called missing too."""
        self._settled.add(key)

    @contextmanager
    def at(self, key: str) -> Iterator[None]:
        """Record an error in the block against this key, and go on."""
        try:
            yield
        except InputError as error:
            for problem in error.problems:
                self.add(key, problem)

    @contextmanager
    def placed(self) -> Iterator[None]:
        """Record errors that already name their own file and place."""
        try:
            yield
        except InputError as error:
            self._found.update(dict.fromkeys(error.problems))

    def among(self, items: Iterable[T | InputError]) -> Iterator[T]:
        """The sound items. Each of the others is recorded in its turn, with its own place."""
        for item in items:
            if isinstance(item, InputError):
                self._found.update(dict.fromkeys(item.problems))
            else:
                yield item

    def raise_any(self) -> None:
        found = list(self._found)
        if len(found) > PROBLEMS_SHOWN:
            found[PROBLEMS_SHOWN:] = [f"and {len(found) - PROBLEMS_SHOWN} more"]
        if found:
            raise InputError(*found)


def attempt(place: str, read: Callable[[], T]) -> T | InputError:
    """What is read, or else its error with the place put before it."""
    try:
        return read()
    except InputError as error:
        return located(place, error)
