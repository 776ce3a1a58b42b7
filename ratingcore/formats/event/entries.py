"""An event's entries, and finding among them the boat that a row names."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

import attrs

from ratingcore.formats import boat_columns
from ratingcore.formats.sources import Sources
from ratingcore.io.files import Files
from ratingcore.io.tables.layout import Layout
from ratingcore.io.tables.ledger import is_note, refuse_unread
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import Table, read_table
from ratingcore.model.certificate import Certificate, Fleet, names_of, same_boat
from ratingcore.model.errors import InputError
from ratingcore.model.event import Entry
from ratingcore.model.lookup import Directory, match_key
from ratingcore.model.notices import warning
from ratingcore.model.problems import Problems
from ratingcore.model.symbols import TOD, TOT
from ratingcore.model.words import column_names, header_key, words_of

BOAT_SPELLINGS = {
    "boat": boat_columns.BOAT,
    "sail_number": f"sail,{boat_columns.SAIL_NUMBER}",
    "bow": "bow number,bow no,αριθμός πλώρης",
    "ref": "reference,RefNo",
    "name": f"{boat_columns.BOAT_NAME},nimi,όνομα",
}
_LAYOUT = Layout(
    columns=column_names(
        **BOAT_SPELLINGS,
        **{"class": "luokka,fleet,κλάση"},
        type="table type,venetyyppi",
        tod="",
        tot="",
    ),
    is_header=lambda columns: not {"boat", "sail_number", "name", "ref"}.isdisjoint(columns),
    needs="boat",
    # An entry list has many figures, and none but these could change a score.
    alarming=re.compile(r"withdr|cancel|penal|redress"),
)
_WITHDRAWN = re.compile(r"withdrawn|withdrew|wd|scratched|cancell?ed|peruttu|perunut|αποσυρθηκε")
_START = re.compile(r"start|lahto|εκκινηση")
_DIVISION = re.compile(r"\b(division|div|group|class|ryhma|sarja|κατηγορια)\b")
_PREFIXES = {"ref": "ref:", "boat": "", "sail_number": "sail:", "bow": "bow:", "name": "name:"}
_HOLDER_COLUMNS = ("ref", "boat", "sail_number", "name")


class Entrants:
    def __init__(
        self, files: Files, entries: Iterable[Entry], among: str, rejected: Sequence[str] = ()
    ) -> None:
        self._files = files
        self._directory = Directory(entries, _names, _describe, among, rejected)

    def find(self, text: str) -> Entry:
        return self._directory.find(text)

    def knows(self, row: Row, *columns: str) -> bool:
        return any(map(self._directory.matches, _texts(row, columns)))

    def of_row(self, row: Row, columns: Iterable[str] = _PREFIXES) -> Entry:
        """The boat that a row names. Further columns settle a tie, and may not name another."""
        if not (texts := _texts(row, columns)):
            raise InputError("no boat is named; give her sail number, bow number or name")
        found, strange = self._directory.matches(texts[0]), []
        for text in texts[1:]:
            others = self._directory.matches(text)
            both = [entry for entry in found if entry in others]
            if found and others and not both:
                raise InputError(f"names both {found[0].label} and {others[0].label}; correct one")
            if not others and (not text.startswith("bow:") or any(each.bow for each in found)):
                strange.append(text.partition(":")[2] or text)
            found = both or found
        entry = found[0] if len(found) == 1 else self.find(texts[0])
        if strange:
            self._files.notice(
                warning(f'{row.place}: "{strange[0]}" is taken to be {entry.label}.')
            )
        return entry


def _texts(row: Row, columns: Iterable[str]) -> list[str]:
    return [_PREFIXES[column] + row.identifier(column) for column in columns if row.text(column)]


def _names(entry: Entry) -> list[tuple[str, str]]:
    """Her entry's names, and then those on her certificates. Her type's name is not one."""
    names = [("sail", entry.sail_number), ("name", entry.name), ("bow", entry.bow)]
    for certificate in entry.history:
        names += names_of(certificate)
    return names


def _describe(entry: Entry) -> str:
    known = {"bow": entry.bow, "reference": entry.certificate.ref}
    extra = ", ".join(f"{name} {value}" for name, value in known.items() if value)
    return f"{entry.label} ({extra})" if extra else entry.label


def everyone(files: Files, fleet: Fleet | None) -> Entrants:
    """Every certificate as a possible entry."""
    if fleet is None:
        return Entrants(files, (), "certificates")
    entries: dict[int, Entry] = {}
    for certificate in fleet.distinct():
        if id(certificate) not in entries:
            history = [each for each in fleet.history(certificate) if id(each) not in entries]
            entries |= dict.fromkeys(map(id, history), _holder(history))
    return Entrants(files, dict.fromkeys(entries.values()), "certificates", fleet.rejected)


def _holder(history: list[Certificate]) -> Entry:
    """One boat, however many certificates she has had. She goes by the name on the newest."""
    history = sorted(history, key=lambda each: (str(each.issued or ""), each.ref))
    newest = history[-1]
    return Entry(
        certificate=newest, sail_number=newest.sail_number, name=newest.name, history=(*history,)
    )


def read_entry_rows(files: Files, path: Path, holders: Entrants) -> Sequence[Row]:
    def is_row(row: Row) -> bool:
        has_number = any(re.fullmatch(r"\d+[.,]\d+", row.peek(c)) for c in ("tod", "tot"))
        return has_number or holders.knows(row, *_HOLDER_COLUMNS)

    table = read_table(files, path, attrs.evolve(_LAYOUT, is_row=is_row))
    for column in table.others:
        if not is_note(column):
            _heed_other_column(files, path, column, table)
    return table.rows


def _heed_other_column(files: Files, path: Path, column: str, table: Table) -> None:
    """An entry list may say who has withdrawn, when each boat starts, or how they are divided."""
    cells = {row.peek(column) for row in table.rows}
    for row in table.rows:
        if _WITHDRAWN.fullmatch(header_key(row.peek(column))):
            raise InputError(
                f'{row.place}: "{row.peek(column)}" is not applied; remove her row if she is no '
                f'entry, or begin the header "{column}" with "note"'
            )
    if len(cells) < 2:
        return
    header = " ".join(words_of(column))
    if _START.search(header) and any(":" in cell for cell in cells):
        raise InputError(
            f'{path}: "{column}" is not read in an entry list; give starts on the finish sheets or '
            'to each class\'s race, and begin this header with "note"'
        )
    if "class" not in table.columns and _DIVISION.search(header):
        files.notice(
            warning(f'{path}: "{column}" puts no boat in a class; head it "class" if it should.')
        )


def entries_from_rows(
    rows: Sequence[Row], holders: Entrants, sources: Sources, table: Path | None
) -> tuple[Entry, ...]:
    problems = Problems()
    entries: list[Entry] = []
    by_key: dict[str, list[Entry]] = defaultdict(list)
    for row in rows:
        with problems.at(row.place):
            entry = _entry(row, holders, sources, table)
            keys = (entry.sail_number, entry.name, entry.certificate.boat_id, entry.certificate.ref)
            for key in filter(None, dict.fromkeys(map(match_key, keys))):
                for other in by_key[key]:
                    _refuse_twin(entry, other)
                by_key[key].append(entry)
            entries.append(entry)
    problems.raise_any()
    refuse_unread(rows)
    sources.files.names.update(entry.name for entry in entries)
    return tuple(entries)


def refuse_two_families(entries: Iterable[Entry], source: Path) -> None:
    """ORC 301.5. Without an entry list, her two kinds of certificate would make her two boats."""
    seen: dict[object, Entry] = {}
    for entry in entries:
        other = seen.setdefault((entry.certificate.boat_id, match_key(entry.label)), entry)
        if other.certificate.family != entry.certificate.family:
            raise InputError(
                f"{source}: {_describe(other)} and {_describe(entry)} are one boat, with two "
                "kinds of certificate; score her on one"
            )


def _refuse_twin(entry: Entry, other: Entry) -> None:
    if entry.certificate.allowances and other.certificate.allowances:
        twice = same_boat(entry.certificate, other.certificate)
    else:
        twice = (entry.label, entry.bow) == (other.label, other.bow)
    if twice:
        raise InputError(f"{entry.label} is entered twice; keep one entry")
    shared = entry.sail_number and match_key(entry.sail_number) == match_key(other.sail_number)
    if shared and not (entry.bow and other.bow and entry.bow != other.bow):
        raise InputError(
            f"{_describe(other)} and {_describe(entry)} share a sail number; give each a bow number"
        )


def _entry(row: Row, holders: Entrants, sources: Sources, table: Path | None) -> Entry:
    tod, tot = row.measure("tod", TOD), row.measure("tot", TOT)
    has_type = bool(row.text("type")) and table is not None
    # A name alone may be a namesake's, so it does not tie a table boat to a certificate.
    sure = (
        ("ref", "boat", "sail_number") if has_type or row.text("sail_number") else _HOLDER_COLUMNS
    )
    is_known = holders.knows(row, *_HOLDER_COLUMNS)
    if not (is_known or has_type or tod or tot) and {"tod", "tot"} & row.heading.texts.keys():
        raise InputError("she has neither a certificate nor a number of her own; give one")
    if holders.knows(row, *sure) or not (has_type or tod or tot):
        entry = _with_certificate(row, holders.of_row(row, _HOLDER_COLUMNS))
        if has_type:
            sources.files.notice(
                f"{row.place}: {entry.certificate.label} races on her certificate."
            )
    else:
        if holders.knows(row, "name"):
            sources.files.notice(
                warning(
                    f"{row.place}: a boat named {row.text('name')} holds a certificate; if "
                    "it is this one, give that certificate's sail number."
                )
            )
        entry = _without_certificate(row, sources, table)
    return attrs.evolve(
        entry,
        bow=row.identifier("bow"),
        class_name=row.identifier("class"),
        tod=float(tod) if tod else None,
        tot=float(tot) if tot else None,
    )


def _with_certificate(row: Row, holder: Entry) -> Entry:
    named = holder.referred_to(map(row.text, ("ref", "boat")))
    return attrs.evolve(
        holder,
        certificate=named or holder.certificate,
        pinned=named is not None,
        sail_number=row.identifier("sail_number") or holder.sail_number,
        name=row.text("name") or holder.name,
    )


def _without_certificate(row: Row, sources: Sources, table: Path | None) -> Entry:
    """A table boat, or one with her own number. `boat` gives whichever name the row lacks."""
    sail_number, name, boat = map(row.identifier, ("sail_number", "name", "boat"))
    if name and not sail_number:
        sail_number = boat
    name = name or boat
    if row.text("ref"):
        sources.files.notice(warning(f"{row.place}: no certificate is {row.text('ref')}."))
    certificate = Certificate(sail_number=sail_number, name=name, source=row.place)
    if table and row.text("type"):
        certificate = sources.boat_type(table, row.text("type"))
    elif row.text("type"):
        sources.files.notice("The entries' types are not used, as the event names no table.")
    return Entry(certificate=certificate, sail_number=sail_number, name=name or certificate.name)
