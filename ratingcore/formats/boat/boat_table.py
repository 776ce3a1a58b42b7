"""A table with one row for each boat of a regatta, in place of a file for each."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, get_args

from ratingcore.formats.boat.boat_toml import (
    CertificateRef,
    Draft,
    Listing,
    certified,
    notice_of_race,
)
from ratingcore.formats.boat.sections import ORC_TERMS
from ratingcore.formats.boat.type_table import find_type
from ratingcore.formats.declared import read_cell
from ratingcore.formats.event.names import BOAT_SPELLINGS, names_in
from ratingcore.formats.facts import refuse_placeholder
from ratingcore.formats.sources import Sources
from ratingcore.io.tables.layout import Layout
from ratingcore.io.tables.ledger import has_sizes, unread
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import Table, read_table
from ratingcore.io.tables.title_units import doubts_of_title
from ratingcore.io.tables.totals import is_total_label
from ratingcore.io.times import parse_moment
from ratingcore.model.boat import STORM_SAILS, Boat, NoticeOfRace
from ratingcore.model.certificate import Certificate, Fleet, describe, in_force
from ratingcore.model.draft import CERTIFIED_NAMES, BoatNames
from ratingcore.model.errors import InputError, located
from ratingcore.model.lookup import match_key
from ratingcore.model.problems import Problems, attempt
from ratingcore.model.sail import SailKind
from ratingcore.model.symbols import BOAT_SIZES, CERTIFIED_AREA
from ratingcore.model.vocabulary import MEASURED, Term, Vocabulary, spellings_of
from ratingcore.model.words import column_names, keys_of

# These are the scorer's, and change no verdict.
_OF_AN_ENTRY = column_names(**{"class": "luokka,fleet,κλάση"}, corinthian="", tod="", tot="")
# What her certificate prints, and ORC's feed leaves out.
_AREAS = {
    f"certificate {kind} area": kind for kind in get_args(SailKind) if kind not in STORM_SAILS
}
_OF_HER_PAPERS = column_names(
    owner="", certificate_owner="", valid_until="", **dict.fromkeys(_AREAS, "")
)
_NAMES = column_names(**BOAT_SPELLINGS, type="table type,boat type,venetyyppi")


class Ratings(NamedTuple):
    """What the boats may race on."""

    fleet: Fleet
    types: Sequence[Certificate]


def terms_of_a_boat(vocabulary: Vocabulary) -> dict[str, Term]:
    terms = dict(vocabulary.own("input"))
    for section in MEASURED:
        terms |= {**ORC_TERMS.own(section), **vocabulary.own(section)}
    return terms | {**vocabulary.own("boat"), **vocabulary.own("fact")}


def measurers_columns(vocabulary: Vocabulary) -> dict[str, str]:
    return spellings_of(terms_of_a_boat(vocabulary)) | _OF_HER_PAPERS


def read_boats(
    sources: Sources, path: Path, ratings: Ratings, listing: Listing, sails: Path | None
) -> list[Draft | InputError]:
    """`sails` is the fleet's inventory. A row that names no boat gives only its error."""
    layout = Layout(
        columns=measurers_columns(sources.vocabulary) | _OF_AN_ENTRY | _NAMES,
        is_header=lambda columns: not set(CERTIFIED_NAMES).isdisjoint(columns),
        needs="a column named boat",
        is_row=lambda row: any(map(ratings.fleet.matches, names_in(row).queries(CERTIFIED_NAMES))),
        is_data=has_sizes,
        alarming=re.compile(r"family|double.?handed|non.?spinnaker|withdr"),
        harmless=keys_of("id mmsi rating aph gph cdl built launched designer builder model"),
    )
    sources.files.names.update(each.name for each in ratings.fleet)
    table = read_table(sources.files, path, layout)
    totals = [row for row in table.rows if _is_total(row, ratings.fleet)]
    sources.files.notice(*(f"{row.place}: a total, which is not used." for row in totals))
    table = table._replace(rows=[row for row in table.rows if row not in totals])
    if not table.rows:
        raise InputError(f"{path}: no boats are listed; give each a row")
    reader = _Reader(sources, table, ratings, listing._replace(boats=len(table.rows), whole=True))
    return [attempt(row.place, partial(reader.draft, row, sails)) for row in table.rows]


def _is_total(row: Row, fleet: Fleet) -> bool:
    label = next(filter(None, row.cells.values()), "")
    is_a_boat = fleet.matches(label) or row.peek("type") or row.peek("sail_number")
    return is_total_label(label) and not is_a_boat


class _Reader:
    def __init__(self, sources: Sources, table: Table, ratings: Ratings, listing: Listing) -> None:
        self._files, self._vocabulary, self._table = sources.files, sources.vocabulary, table
        self._ratings, self._listing = ratings, listing
        self._terms = {
            n: term for n, term in terms_of_a_boat(self._vocabulary).items() if n in table.columns
        }
        self._places: dict[object, str] = {}

    def draft(self, row: Row, sails: Path | None) -> Draft:
        names, listing = names_in(row), self._listing
        row.read.update(_OF_AN_ENTRY.values())
        held = self._certificate(names, row)
        sail_number, name = names.sail_number, names.name or names.boat
        if held:
            name = names.name
        elif names.name and not sail_number:
            sail_number = names.boat
        label = f"{sail_number} {name}".strip()
        key: object = (match_key(sail_number or name), match_key(names.bow))
        if held:
            key = id(self._ratings.fleet.history(held)[0])
            is_hers = match_key(sail_number) in ("", *map(match_key, held.sail_numbers))
            label = held.label if is_hers else f"{sail_number} {held.name}"
        if self._places.setdefault(key, row.place) != row.place:
            raise InputError(
                f"{label} is also at {self._places[key]}; keep one row, or give two boats two bow "
                "numbers"
            )
        known: dict[str, Any] = {"name": label, "sail_number": sail_number, "source": row.place}
        race = notice_of_race(listing.race, listing.race_details, NoticeOfRace())
        draft = Draft(
            boat=Boat(**known, certificate=held),
            own_name=name,
            fleet=self._ratings.fleet or None,
            sails=sails,
            listing=listing,
        )
        try:
            fields = {**known, **self._papers(row, held), **self._figures(row)}
            boat = Boat(**fields, date=listing.date, race=race, owner=row.text("owner"))
        except InputError as error:
            return draft._replace(error=located(row.place, error))
        sizes = [
            name for name, term in self._terms.items() if term.is_figure and term.quantity.unit
        ]
        doubts = [*unread([row]), *doubts_of_title(self._table, [row], sizes, imperial=False)]
        return draft._replace(boat=boat, doubts=doubts)

    def _certificate(self, names: BoatNames, row: Row) -> Certificate | None:
        fleet = self._ratings.fleet
        if not (queries := names.queries(CERTIFIED_NAMES)):
            raise InputError("no boat is named; give her sail number or name")
        if not fleet or self._is_table_boat(names, row):
            return None
        if not (known := [found for found in map(fleet.matches, queries) if found]):
            unknown = attempt("", partial(fleet.find, queries[0]))
            hint = ["if she is a table boat, give her type"] if self._ratings.types else []
            raise InputError("; or, ".join([str(unknown), *hint]))
        if names.ref:
            fleet.find(queries[0])
        found = [each for each in known[0] if all(each in others for others in known)]
        if not found:
            raise InputError("its names are those of two boats; correct one")
        return self._in_force(found)

    def _is_table_boat(self, names: BoatNames, row: Row) -> bool:
        """A name may be a namesake's, so only a number ties a boat with a type to a certificate."""
        fleet, types, type_name = self._ratings.fleet, self._ratings.types, row.text("type")
        if not type_name or not (types or self._vocabulary.own("table")):
            return False
        numbers = [
            *names.queries(("ref", "sail_number")),
            f"sail:{names.boat}",
            f"ref:{names.boat}",
        ]
        namesakes = [
            each for name in names.queries(("boat", "name")) for each in fleet.matches(name)
        ]
        is_listed = any(match_key(each.name) == match_key(type_name) for each in types)
        describes_her = not is_listed and any(each.is_of_type(type_name) for each in namesakes)
        if any(map(fleet.matches, numbers)) or describes_her:
            if is_listed:
                self._files.notice(
                    f"{row.place}: she holds a certificate, so her type is not used."
                )
            return False
        if namesakes and not names.sail_number and not (names.name and names.boat):
            raise InputError(
                "she has a type, and a boat of her name holds a certificate; give her sail number"
            )
        return bool(types or namesakes)

    def _in_force(self, found: Sequence[Certificate]) -> Certificate:
        """The one for the race's family and day."""
        family, day = self._listing.race and self._listing.race.family, self._listing.date
        found = [each for each in found if each.family == family] or found
        history = self._ratings.fleet.history(found[0])
        if len(found) > 1 and day and all(each in history for each in found):
            found = list(filter(None, [in_force(history, day)])) or found
        if len(found) > 1:
            raise InputError(
                f"it matches {'; '.join(sorted(map(describe, found)))}; give her sail number, the "
                'race\'s family, or the reference in a column headed "ref"'
            )
        return found[0]

    def _papers(self, row: Row, held: Certificate | None) -> dict[str, Any]:
        """The fields that come from her certificate, or from her type's row."""
        type_name = row.text("type")
        if held is None:
            if type_name and self._ratings.types:
                return {"table_type": find_type(self._ratings.types, type_name)}
            return {}
        areas = {kind: row.measure(column, CERTIFIED_AREA) for column, kind in _AREAS.items()}
        last_day = row.text("valid_until")
        printed = CertificateRef(
            owner=row.text("certificate_owner"),
            valid_until=parse_moment(last_day).date() if last_day else None,
            areas={kind: float(area) for kind, area in areas.items() if area is not None},
        )
        return certified(held, self._ratings.fleet, printed)

    def _figures(self, row: Row) -> dict[str, dict[str, Any]]:
        fields: dict[str, dict[str, Any]] = {"measurements": {}, "features": {}, "details": {}}
        problems = Problems()
        for name, term in self._terms.items():
            with problems.placed():
                refuse_placeholder(row, name, term)
                if (value := read_cell(row, name, term)) is not None:
                    home = self._home(name, term)
                    fields[home][name] = Decimal(str(value)) if home == "measurements" else value
        problems.raise_any()
        return fields

    def _home(self, name: str, term: Term) -> str:
        own = self._vocabulary.own
        if name in own("boat"):
            return "details"
        is_measured = name in BOAT_SIZES or any(name in own(section) for section in MEASURED)
        if term.is_figure and is_measured and name not in own("fact"):
            return "measurements"
        return "features"
