"""Values under today's names, which a plugin may still ask for as they were given."""

from collections.abc import Mapping
from typing import Any


class Renamed(dict[str, Any]):
    """`as_given` holds what was given under other names. It is looked up, and never listed."""

    def __init__(self, values: Mapping[str, Any], as_given: Mapping[str, Any]) -> None:
        super().__init__(values)
        self.as_given = as_given

    def __missing__(self, key: str) -> Any:
        return self.as_given[key]

    def __contains__(self, key: object) -> bool:
        return super().__contains__(key) or key in self.as_given

    def get(self, key: str, default: Any = None) -> Any:
        return super().get(key, self.as_given.get(key, default))


class Features(Renamed):
    """A boat's flags and words once they are checked, with whatever is declared for plugins."""
