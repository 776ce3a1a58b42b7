"""Lays a child's or an edition's divisions over those that it inherits."""

from collections.abc import Sequence

from ratingcore.model.errors import InputError
from ratingcore.model.lookup import match_key
from ratingcore.model.written import Division


def with_divisions(old: Sequence[Division], new: Sequence[Division]) -> tuple[Division, ...]:
    """One with an old name takes that one's place. Any other follows the new one before it.

    A division that takes every boat ends the list. If it is the only new one, it goes last.
    """
    if len(new) == 1 and new[0].when is None and _position(new[0], old) is None:
        return (*(each for each in old if each.when), new[0])
    divisions, at = list(old), 0
    for division in new:
        if (index := _position(division, divisions)) is not None:
            if index < at:
                raise InputError(
                    f'"{division.name}" came earlier in the inherited order; keep that order, or '
                    "withdraw it here to give it a new place"
                )
            del divisions[index]
            at = index
        divisions.insert(at, division)
        at += 1
        if division.when is None:
            del divisions[at:]
    return tuple(divisions)


def _position(division: Division, divisions: Sequence[Division]) -> int | None:
    name = match_key(division.name)
    return next((at for at, each in enumerate(divisions) if match_key(each.name) == name), None)
