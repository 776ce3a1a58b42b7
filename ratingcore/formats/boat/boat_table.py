"""A table with one row for each boat of a regatta, in place of a file for each."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, get_args

from ratingcore.formats.boat import inventory, weigh_in
from ratingcore.formats.boat.alternatives import (
    Alternative,
    about_figure,
    alternative,
    rival_figures,
)
from ratingcore.formats.boat.boat_toml import (
    CertificateRef,
    Draft,
    Listing,
    certified,
    notice_of_race,
)
from ratingcore.formats.boat.roster import names_of_entry
from ratingcore.formats.boat.sections import ORC_TERMS
from ratingcore.formats.boat.type_table import find_type
from ratingcore.formats.facts import fact_in, resembling, words_among
from ratingcore.formats.sources import Sources
from ratingcore.io.tables.grid import Sheet
from ratingcore.io.tables.headers import header_at
from ratingcore.io.tables.layout import Layout, by_key
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import Table, misspelt, read_table
from ratingcore.io.tables.title_units import other_unit
from ratingcore.io.tables.totals import is_total_label
from ratingcore.io.times import parse_moment
from ratingcore.model.boat import STORM_SAILS, Boat, NoticeOfRace
from ratingcore.model.certificate import Certificate, Fleet, describe, directory_of, in_force
from ratingcore.model.errors import InputError, located
from ratingcore.model.lookup import CERTIFIED_NAMES, NAMING_COLUMNS, BoatNames, Directory, match_key
from ratingcore.model.problems import attempt
from ratingcore.model.sail import SailKind
from ratingcore.model.symbols import BOAT_SIZES, CERTIFIED_AREA
from ratingcore.model.vocabulary import MEASURED, Term, Vocabulary, spellings_of

# These are the scorer's, and change no verdict.
_OF_AN_ENTRY = by_key("class", "corinthian", "tod", "tot")
# What her certificate prints, and ORC's feed leaves out.
_AREAS = {
    f"certificate {kind} area": kind for kind in get_args(SailKind) if kind not in STORM_SAILS
}
_OF_HER_PAPERS = by_key("owner", "certificate_owner", "valid_until", *_AREAS)
_NAMES = by_key(*NAMING_COLUMNS, "type")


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
    files, terms = sources.files, terms_of_a_boat(sources.vocabulary)
    layout = Layout(
        job="boats",
        columns=measurers_columns(sources.vocabulary) | _NAMES,
        is_header=lambda columns: not set(CERTIFIED_NAMES).isdisjoint(columns),
        needs="a column named boat",
        minor=(*NAMING_COLUMNS, "owner"),
        passed_over=_OF_AN_ENTRY,
        worded=("type", *words_among(terms)),
        resembles=resembling(sources.vocabulary.own("fact")),
        is_row=lambda row: directory_of(ratings.fleet).knows(row.names(), CERTIFIED_NAMES),
    )
    files.names.update(each.name for each in ratings.fleet)
    table = read_table(files, path, layout, [s for s in listing.beside if _is_of_boats(s)])
    table = table.without(files, (r for r in table.rows if _is_total(r, ratings.fleet)), "a total")
    if not table.rows:
        raise InputError(f"{path}: no boats are listed; give each a row")
    reader = _Reader(sources, table, ratings, listing._replace(boats=len(table.rows), whole=True))
    drafts = [attempt(row.place, partial(reader.draft, row, sails)) for row in table.rows]
    return reader.with_further_rows(drafts)


def _is_of_boats(sheet: Sheet) -> bool:
    """A sheet of crews or of sails names boats too."""
    return all(header_at(sheet, other) is None for other in (weigh_in.LAYOUT, inventory.LAYOUT))


def _is_total(row: Row, fleet: Fleet) -> bool:
    label = next(filter(None, row.cells.values()), "")
    is_a_boat = fleet.matches(label) or row.peek("type") or row.peek("sail_number")
    return is_total_label(label) and not is_a_boat


class _Reader:
    def __init__(self, sources: Sources, table: Table, ratings: Ratings, listing: Listing) -> None:
        self._files, self._vocabulary = sources.files, sources.vocabulary
        self._ratings, self._listing = ratings, listing
        self._terms = {
            n: term for n, term in terms_of_a_boat(self._vocabulary).items() if n in table.columns
        }
        self._places: dict[object, str] = {}
        self._further = table.further

    def with_further_rows(self, drafts: list[Draft | InputError]) -> list[Draft | InputError]:
        """A row outside the table may be a late entry, or have more figures of an entered boat."""
        sound = {at: each for at, each in enumerate(drafts) if isinstance(each, Draft)}
        entered = Directory(
            sound if self._further else (),
            lambda at: names_of_entry(sound[at].boat, sound[at].called),
            str,
            "boats",
        )
        for row in self._further:
            said = f"{row.place}: this row is not read"
            hers = entered.identify(row.names()).boats
            if not hers and directory_of(self._ratings.fleet).knows(row.names(), CERTIFIED_NAMES):
                drafts.append(InputError(f"{said}, so she is not checked; answer the question"))
            has_figures = any(map(row.peek, terms_of_a_boat(self._vocabulary)))
            for at in hers if has_figures else ():
                doubt = f"{said}, and has figures of hers; answer the question"
                drafts[at] = sound[at]._replace(doubts=[*sound[at].doubts, doubt])
        return drafts

    def draft(self, row: Row, sails: Path | None) -> Draft:
        names, listing = row.names()._replace(types=()), self._listing
        if not names.given(CERTIFIED_NAMES):
            raise InputError("no boat is named; give her sail number or name")
        found = attempt(row.place, partial(self._certificate, names, row))
        held = None if isinstance(found, InputError) else found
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
            called=[("name", names.name), ("name", names.boat), ("bow", names.bow)],
            rows=[row.place],
        )
        try:
            if isinstance(found, InputError):
                return draft._replace(errors=found.problems, is_unread=True)
            figures, errors = self._figures(row)
            fields = {**known, **self._papers(row, held), **figures}
            boat = Boat(**fields, date=listing.date, race=race, owner=row.text("owner"))
        except InputError as error:
            return draft._replace(errors=located(row.place, error).problems, is_unread=True)
        others = list(self._alternatives(row, boat))
        return draft._replace(
            boat=boat, doubts=self._doubts(row, held), errors=errors, others=others
        )

    def _doubts(self, row: Row, held: Certificate | None) -> list[str]:
        doubts = misspelt([row])
        for wanted in ("m", "kg"):
            sizes = [n for n, t in self._terms.items() if t.is_figure and t.quantity.unit == wanted]
            if unit := other_unit(self._files.ledger, [row], sizes, wanted):
                doubts.append(f"{unit.about}; say which unit they are in")
        doubts += (
            f'{row.place}: "{row.header(column)}" is given, and she has no certificate; remove it'
            for column in _OF_HER_PAPERS.values()
            if not held and column != "owner" and row.peek(column)
        )
        return doubts

    def _alternatives(self, row: Row, boat: Boat) -> Iterator[Alternative]:
        """Each unread figure near one of her own is tried in its place."""
        for unit in ("m", "kg", "m2") if row.heading.unread or row.comments else ():
            sizes = boat.measurements
            own = {
                n: sizes[n]
                for n, t in self._terms.items()
                if n in sizes and t.quantity.unit == unit
            }
            for figure in rival_figures(self._files.ledger, row, own, unit):
                changed = {**sizes, figure.column: round(figure.value, 4)}
                yield from alternative([about_figure(row, figure)], measurements=changed)

    def _certificate(self, names: BoatNames, row: Row) -> Certificate | None:
        fleet = self._ratings.fleet
        if not fleet or self._is_table_boat(names, row):
            return None
        directory, names = directory_of(fleet), names._replace(bow="")
        match = directory.identify(names)
        if match.boats and not match.is_conflict:
            match = match._replace(boats=[self._in_force(match.boats)])
        try:
            directory.refuse_unless_one(names, match)
        except InputError as error:
            if match.boats or not self._ratings.types:
                raise
            raise InputError(f"{error}; or, if she is a table boat, give her type") from None
        directory.ask_if_strange(names, match, [row.place], self._files.ledger)
        return match.boats[0]

    def _is_table_boat(self, names: BoatNames, row: Row) -> bool:
        """A name may be a namesake's, so only a number ties a boat with a type to a certificate."""
        fleet, types, type_name = self._ratings.fleet, self._ratings.types, row.text("type")
        if not type_name or not (types or self._vocabulary.own("table")):
            return False
        directory = directory_of(fleet)
        has_her_number = directory.knows(names, ("ref", "sail_number")) or directory.knows(
            names._replace(ref=names.boat, sail_number=names.boat), ("ref", "sail_number")
        )
        namesakes = [
            each for _, name in names.given(("boat", "name")) for each in fleet.matches(name)
        ]
        is_listed = any(match_key(each.name) == match_key(type_name) for each in types)
        describes_her = not is_listed and any(each.is_of_type(type_name) for each in namesakes)
        if has_her_number or describes_her:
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

    def _figures(self, row: Row) -> tuple[dict[str, dict[str, Any]], list[str]]:
        """Her fields, and the errors of the cells left out. No default may take their place."""
        fields: dict[str, dict[str, Any]] = {"measurements": {}, "features": {}, "details": {}}
        errors: list[str] = []
        is_defaulted = False
        for name, term in self._terms.items():
            try:
                value = fact_in(self._files.ledger, row, name, term)
            except InputError as error:
                errors += error.problems
                is_defaulted |= term.default is not None or not term.is_figure
                continue
            if value is not None:
                home = self._home(name, term)
                fields[home][name] = Decimal(str(value)) if home == "measurements" else value
        if is_defaulted:
            raise InputError(*errors)
        return fields, [f"{row.place}: {each}" for each in dict.fromkeys(errors)]

    def _home(self, name: str, term: Term) -> str:
        own = self._vocabulary.own
        if name in own("boat"):
            return "details"
        is_measured = name in BOAT_SIZES or any(name in own(section) for section in MEASURED)
        if term.is_figure and is_measured and name not in own("fact"):
            return "measurements"
        return "features"
