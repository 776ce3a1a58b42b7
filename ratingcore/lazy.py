"""Imports a public name on its first use, so that a program pays only for what it calls."""

from collections.abc import Callable, Mapping
from importlib import import_module


def lazy_names(module: str, homes: Mapping[str, tuple[str, ...]]) -> Callable[[str], object]:
    """A module's `__getattr__`. `homes` gives the names that each of the engine's modules has."""
    places = {name: f"{__package__}.{home}" for home, names in homes.items() for name in names}

    def find(name: str) -> object:
        if name not in places:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return getattr(import_module(places[name]), name)

    return find
