"""The sails of a row, from a table, a boat file or a measurement file."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from decimal import Decimal
from functools import partial

from ratingcore.io.files import Files
from ratingcore.io.tables.layout import by_key
from ratingcore.io.tables.row import Row
from ratingcore.io.units import spelt
from ratingcore.model.errors import InputError, located
from ratingcore.model.problems import Problems, attempt
from ratingcore.model.reading import as_toml
from ratingcore.model.sail import Sail, check_shape, is_sail_kind, sail_kind
from ratingcore.model.spellings import built_in, meaning_of
from ratingcore.model.symbols import SAIL, spellings
from ratingcore.model.vocabulary import Terms
from ratingcore.model.words import column_names

# A width's header may add its height, as in "HHW 1/2".
_HEIGHTS = {"QW": "1/4", "HW": "1/2", "TW": "3/4", "UW": "7/8"}
_WITH_HEIGHTS = {
    sail + width: f"{sail}{width} {height},{height} {sail}{width}"
    for sail in "MH"
    for width, height in _HEIGHTS.items()
}
FLAGS = ("battens", "roach", "tacked_inside", "aboard")
SAIL_COLUMNS = (
    by_key("id", "kind", "material", "quantity", "area", *FLAGS)
    | column_names(**spellings(SAIL))
    | column_names(**_WITH_HEIGHTS)
)
_MOST_OF_A_KIND = 50
_IS_IMPERIAL = {"m": False, "metric": False, "ft": True, "feet": True, "imperial": True}
# The two sides of a symmetric spinnaker differ by no more than this share, as they are measured.
_ALIKE = Decimal("0.02")
_SPINNAKER = "spinnaker"


def sail_keys() -> dict[str, str]:
    """The keys of a sail in a file, which may be spelt as a sheet's headers are."""
    spelt_otherwise = {
        key: name
        for (job, key), name in built_in().columns.items()
        if job in ("", "sails") and name in SAIL_COLUMNS.values()
    }
    return spelt_otherwise | SAIL_COLUMNS


def names_a_kind(text: str) -> bool:
    return is_sail_kind(text) or meaning_of(text) == _SPINNAKER


def is_aboard(row: Row) -> bool | None:
    """Of a sail or a person."""
    meaning = meaning_of(row.text("aboard"))
    if meaning in ("aboard", "ashore"):
        return meaning == "aboard"
    return row.flag("aboard")


class SailRows:
    """One boat's sails, `by_row`. A row with `errors` gives a sail with no sizes, or none."""

    def __init__(
        self, rows: Iterable[Row], rig: Mapping[str, Decimal], declared: Terms, *, imperial: bool
    ) -> None:
        self._rig, self._imperial = rig, imperial
        self._quantities = SAIL | {name: term.quantity for name, term in declared.items()}
        self.by_row: dict[Row, list[Sail]] = {}
        self.errors: list[str] = []
        self._places: dict[str, str] = {}
        for number, row in enumerate(rows, 1):
            name = row.identifier("id") or f"sail {number}"
            try:
                self._add(row, name)
            except InputError as error:
                self.errors += located(f"{row.place} ({name})", error).problems

    @property
    def sails(self) -> tuple[Sail, ...]:
        return tuple(sail for sails in self.by_row.values() for sail in sails)

    def _add(self, row: Row, name: str) -> None:
        count = 0 if is_aboard(row) is False else _quantity(row)
        sails = self.by_row.setdefault(row, [])
        for copy in range(1, count + 1):
            own = name if count == 1 else f"{name} ({copy} of {count})"
            if own in self._places:
                raise InputError(
                    f"another sail has this id, at {self._places[own]}; give each its own"
                )
            self._places[own] = row.place.rpartition(", ")[2]
            try:
                sails.append(self._sail(row, own))
            except InputError:
                with suppress(InputError):
                    sails.append(Sail(id=own, kind=sail_kind(row.peek("kind"))))
                raise

    def _sail(self, row: Row, name: str) -> Sail:
        problems, imperial = Problems(), self._imperial
        if not names_a_kind(kind := row.text("kind")):
            offer = as_toml({"words": {kind: "headsail"}})
            unknown = attempt("", partial(sail_kind, kind))
            raise InputError(
                f"{unknown}, or say which it is, as in {offer}" if kind else str(unknown)
            )
        if unit := row.text("unit").casefold():
            if unit not in _IS_IMPERIAL:
                raise InputError(f'the unit "{unit}" is not m or ft; put it in the headers')
            imperial = _IS_IMPERIAL[unit]
        sizes = {}
        for symbol in (each for each in self._quantities if row.cells.get(each)):
            with problems.placed():
                value = row.measure(symbol, self._quantities[symbol], imperial=imperial)
                if value is not None:
                    sizes[symbol] = value
        problems.raise_any()
        battens = row.identifier("battens")
        sail = Sail(
            id=name,
            kind=sail_kind(_by_its_sides(kind, sizes) if meaning_of(kind) == _SPINNAKER else kind),
            measurements=sizes,
            material=row.text("material"),
            battens=int(battens[:9]) if battens.isdecimal() else row.flag("battens"),
            roach=row.flag("roach"),
            tacked_inside=row.flag("tacked_inside"),
        )
        check_shape(sail, self._rig)
        return sail


def _by_its_sides(word: str, sizes: Mapping[str, Decimal]) -> str:
    luff, leech = (sizes.get(side, sizes.get("SL")) for side in ("SLU", "SLE"))
    if luff is None or leech is None:
        raise InputError(f'unknown kind "{word}"; give SLU and SLE, or say symmetric or asymmetric')
    if abs(luff - leech) <= _ALIKE * luff:
        return "symmetric"
    return "asymmetric"


def _quantity(row: Row) -> int:
    count = row.number("quantity", spelt("pcs,kpl,x"))
    if count is None:
        return 1
    if count != int(count) or not 0 <= count <= _MOST_OF_A_KIND:
        raise InputError(f"quantity = {count} must be a whole number from 0 to {_MOST_OF_A_KIND}")
    return int(count)


def sails_from_rows(
    files: Files,
    rows: Iterable[Row],
    rig: Mapping[str, Decimal],
    declared: Terms,
    *,
    imperial: bool,
) -> tuple[Sail, ...]:
    """For the sails of a file, in which any fault is the file's."""
    found = SailRows(rows, rig, declared, imperial=imperial)
    if found.errors:
        raise InputError(*found.errors)
    for row, sails in found.by_row.items():
        if not sails:
            files.notice(f"{row.place}: {row.peek('id') or 'it'} is not aboard, and is left out.")
    return found.sails
