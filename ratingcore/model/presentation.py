"""A boat as her files present her, with whatever they leave in doubt."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ratingcore.model.boat import Boat


class OtherReading(NamedTuple):
    """Another way to read her files. `about` names the place, and says what differs.

    It is empty if an error of hers says so already.

    A failure that another reading does not have is in doubt, unless that one `excuses` nothing.
    """

    about: str
    boat: Boat
    remedy: str
    excuses: bool = True


class Presentation(NamedTuple):
    """A boat, and what else a check must know of her files.

    Attributes:
        doubts: Input that could change her verdict, and that nothing could use.
        errors: Her cells that could not be read. If she `is_unread`, no more is known of her.
        imported: The measurements and features that came with a program's file. Such a file has
            many that no check needs.
        event: The name of the regatta that lists her.
        rows: The places of her rows in every sheet.
        remarks: What her rows of "crew" and of "sails" have in their remarks.
    """

    boat: Boat
    doubts: tuple[str, ...] = ()
    other_readings: tuple[OtherReading, ...] = ()
    imported: frozenset[str] = frozenset()
    event: str = ""
    errors: tuple[str, ...] = ()
    is_unread: bool = False
    rows: frozenset[str] = frozenset()
    remarks: Mapping[str, Sequence[str]] = {}
