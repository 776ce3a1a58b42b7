"""Copies of a boat's values that record what the validators ask of them."""

from collections.abc import ItemsView, Iterator, KeysView, Mapping, ValuesView
from functools import cache
from typing import Any, TypeVar

import attrs

from ratingcore.model.renamed import Features

T = TypeVar("T")


class WatchedDict(Features):
    """`asked` holds each key that was looked up, whether or not it is there."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        super().__init__(values, getattr(values, "as_given", {}))
        self.asked: set[str] = set()

    def __getitem__(self, key: str) -> Any:
        self.asked.add(key)
        return super().__getitem__(key)

    def __contains__(self, key: object) -> bool:
        self.asked.add(str(key))
        return super().__contains__(key)

    def get(self, key: str, default: Any = None) -> Any:
        self.asked.add(key)
        return super().get(key, default)

    # Whoever goes through all of it has read all of it.
    def _whole(self) -> dict[str, Any]:
        self.asked.update(super().keys())
        return dict(super().items())

    def __iter__(self) -> Iterator[str]:
        return iter(self._whole())

    def keys(self) -> KeysView[str]:  # type: ignore[override]
        return self._whole().keys()

    def values(self) -> ValuesView[Any]:  # type: ignore[override]
        return self._whole().values()

    def items(self) -> ItemsView[str, Any]:  # type: ignore[override]
        return self._whole().items()


@cache
def _watching(cls: type) -> type:
    def record(self: object, name: str) -> Any:
        asked_of(self).add(name)
        # As a value of the plain class, it equals its original and can be pickled.
        if name == "__class__":
            return cls
        return object.__getattribute__(self, name)

    def reduce(self: object, _protocol: int) -> tuple[object, ...]:
        return object.__new__, (cls,), self.__getstate__()

    return type(cls.__name__, (cls,), {"__getattribute__": record, "__reduce_ex__": reduce})


def watched(value: T, **replaced: object) -> T:
    """A copy of an attrs value, with these fields replaced. It is not validated again."""
    cls: Any = type(value)
    copy: T = object.__new__(_watching(cls))
    for field in attrs.fields(cls):
        object.__setattr__(copy, field.name, replaced.get(field.name, getattr(value, field.name)))
    return copy


def asked_of(copy: object) -> set[str]:
    """The attributes of a watched copy that have been read."""
    asked: set[str] = object.__getattribute__(copy, "__dict__").setdefault("asked", set())
    return asked
