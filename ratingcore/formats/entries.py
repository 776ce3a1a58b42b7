"""An event's entries, and finding among them the boat that a row names."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from ratingcore.formats.problems import Problems
from ratingcore.formats.sources import Sources
from ratingcore.formats.symbols import Quantity
from ratingcore.formats.table import Row, column_names
from ratingcore.model.certificate import Certificate, Fleet, same_boat
from ratingcore.model.errors import InputError
from ratingcore.model.event import Entry
from ratingcore.model.lookup import Directory

BOAT_SPELLINGS = {
    "boat": "yacht,vene,\u03c3\u03ba\u03ac\u03c6\u03bf\u03c2",
    "sail_number": "sail,sail no,sail nr,purjenumero,\u03b1\u03c1\u03b9\u03b8\u03bc\u03cc\u03c2",
    "bow": "bow number,bow no",
    "ref": "reference,RefNo",
    "name": "boat name,yacht name,nimi,\u03cc\u03bd\u03bf\u03bc\u03b1",
}
ENTRY_COLUMNS = column_names(
    **BOAT_SPELLINGS, **{"class": "luokka,fleet"}, type="table type,venetyyppi", tod="", tot=""
)
_PREFIXES = {"ref": "ref:", "boat": "", "sail_number": "sail:", "bow": "bow:", "name": "name:"}


def entry_for(certificate: Certificate) -> Entry:
    return Entry(
        certificate=certificate, sail_number=certificate.sail_number, name=certificate.name
    )


class Entrants:
    def __init__(self, entries: Iterable[Entry], among: str, rejected: Sequence[str] = ()) -> None:
        self._directory = Directory(entries, _names, _describe, among)
        self._rejected = rejected

    def find(self, text: str) -> Entry:
        try:
            return self._directory.find(text)
        except InputError as error:
            raise InputError(*error.problems, *self._rejected) from None

    def of_row(self, row: Row, columns: Iterable[str] = _PREFIXES) -> Entry:
        """The boat that a row names. Further columns settle a tie, and may not name another."""
        texts = [_PREFIXES[column] + row.text(column) for column in columns if row.text(column)]
        if not texts:
            raise InputError("no boat is named; give her sail number, bow number or name")
        found = self._directory.matches(texts[0])
        for text in texts[1:]:
            others = self._directory.matches(text)
            both = [entry for entry in found if entry in others]
            if found and others and not both:
                raise InputError(f"names both {found[0].label} and {others[0].label}; correct one")
            found = both or found
        return found[0] if len(found) == 1 else self.find(texts[0])


def _names(entry: Entry) -> dict[str, str]:
    ref = entry.certificate.ref
    return {"sail": entry.sail_number, "name": entry.name, "bow": entry.bow, "ref": ref}


def _describe(entry: Entry) -> str:
    known = {"bow": entry.bow, "reference": entry.certificate.ref}
    extra = ", ".join(f"{name} {value}" for name, value in known.items() if value)
    return f"{entry.label} ({extra})" if extra else entry.label


def everyone(fleet: Fleet | None) -> Entrants:
    """Every certificate as a possible entry."""
    if fleet is None:
        return Entrants((), "certificates")
    return Entrants(map(entry_for, fleet.distinct()), "certificates", fleet.rejected)


def entries_from_rows(
    rows: Sequence[Row], fleet: Fleet | None, sources: Sources, table: Path | None
) -> tuple[Entry, ...]:
    problems = Problems()
    holders = everyone(fleet)
    entries: list[Entry] = []
    for row in rows:
        with problems.at(row.place):
            entry = _entry(row, holders, sources, table)
            for other in entries:
                if _same(entry, other):
                    raise InputError(f"{entry.label} is entered twice; keep one entry")
                if entry.sail_number and entry.sail_number == other.sail_number:
                    sources.files.notice(
                        f"{_describe(other)} and {_describe(entry)} share a sail number; "
                        "finish sheets must tell them apart by bow number or name."
                    )
            entries.append(entry)
    problems.raise_any()
    return tuple(entries)


def _same(one: Entry, other: Entry) -> bool:
    if one.certificate.allowances and other.certificate.allowances:
        return same_boat(one.certificate, other.certificate)
    return (one.label, one.bow) == (other.label, other.bow)


def _entry(row: Row, holders: Entrants, sources: Sources, table: Path | None) -> Entry:
    tod, tot = Quantity("", 30, 30_000).read(row, "tod"), Quantity("", 0.05, 20).read(row, "tot")
    sail_number, name = row.text("sail_number"), row.text("name")
    # With a boat or ref column to find her by, the others may rename her.
    keys = [c for c in ("ref", "boat") if row.text(c)] or ["sail_number", "name"]
    if table and row.text("type"):
        sail_number = sail_number or row.text("boat")
        try:
            held = holders.find(f"sail:{sail_number}").certificate
        except InputError:
            certificate = sources.boat_type(table, row.text("type")).certificate
        else:
            sources.files.notice(f"{row.place}: {held.label} holds a certificate, and races on it.")
            certificate = held
    elif (tod or tot) and keys == ["sail_number", "name"]:
        certificate = Certificate(sail_number=sail_number, name=name, source=row.place)
    else:
        certificate = holders.of_row(row, keys).certificate
    return Entry(
        certificate=certificate,
        sail_number=sail_number or certificate.sail_number,
        name=name or certificate.name,
        bow=row.text("bow"),
        class_name=row.text("class"),
        tod=float(tod) if tod else None,
        tot=float(tot) if tot else None,
    )
