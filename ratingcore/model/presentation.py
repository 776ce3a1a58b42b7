"""A boat as her files present her, with whatever they leave in doubt."""

from typing import NamedTuple

from ratingcore.model.boat import Boat


class Reading(NamedTuple):
    """Another way to read her files. `about` names the place, and says what differs."""

    about: str
    boat: Boat
    remedy: str


class Presentation(NamedTuple):
    """`doubts` name input that could change her verdict, and that nothing could use.

    `imported` are the measurements and features that came with a program's file. Such a file has
    many that no check needs. `event` is the name of the regatta that lists her.
    """

    boat: Boat
    doubts: tuple[str, ...] = ()
    other_readings: tuple[Reading, ...] = ()
    imported: frozenset[str] = frozenset()
    event: str = ""
