"""An event's entries, and finding among them the boat that a row names."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

from ratingcore.formats.files import Files
from ratingcore.formats.problems import Problems
from ratingcore.formats.row import Row
from ratingcore.formats.sources import Sources
from ratingcore.model.certificate import Certificate, Fleet, same_boat
from ratingcore.model.errors import InputError
from ratingcore.model.event import Entry
from ratingcore.model.lookup import Directory, column_names, match_key
from ratingcore.model.symbols import Quantity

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
_HOLDER_COLUMNS = ("ref", "boat", "sail_number", "name")


def entry_for(certificate: Certificate) -> Entry:
    return Entry(
        certificate=certificate, sail_number=certificate.sail_number, name=certificate.name
    )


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
            if not others and not text.startswith("bow:"):
                strange.append(text.partition(":")[2] or text)
            found = both or found
        entry = found[0] if len(found) == 1 else self.find(texts[0])
        if strange and not row.text("ref"):
            self._files.notice(
                f'Warning: {row.place}: "{strange[0]}" is taken to be {entry.label}.'
            )
        return entry


def _texts(row: Row, columns: Iterable[str]) -> list[str]:
    return [_PREFIXES[column] + row.text(column) for column in columns if row.text(column)]


def _names(entry: Entry) -> dict[str, str]:
    ref = entry.certificate.ref
    return {"sail": entry.sail_number, "name": entry.name, "bow": entry.bow, "ref": ref}


def _describe(entry: Entry) -> str:
    known = {"bow": entry.bow, "reference": entry.certificate.ref}
    extra = ", ".join(f"{name} {value}" for name, value in known.items() if value)
    return f"{entry.label} ({extra})" if extra else entry.label


def everyone(files: Files, fleet: Fleet | None) -> Entrants:
    """Every certificate as a possible entry."""
    if fleet is None:
        return Entrants(files, (), "certificates")
    return Entrants(files, map(entry_for, fleet.distinct()), "certificates", fleet.rejected)


def entries_from_rows(
    rows: Sequence[Row], fleet: Fleet | None, sources: Sources, table: Path | None
) -> tuple[Entry, ...]:
    problems = Problems()
    holders = everyone(sources.files, fleet)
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
    return tuple(entries)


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
    tod, tot = (
        row.measure("tod", Quantity("", 30, 30_000)),
        row.measure("tot", Quantity("", 0.05, 20)),
    )
    sail_number, name = row.text("sail_number"), row.text("name")
    by_type = table and row.text("type")
    # A name alone may be a namesake's, so it does not tie a table boat to a certificate.
    sure = ("ref", "boat", "sail_number") if by_type or sail_number else _HOLDER_COLUMNS
    if holders.knows(row, *sure) or not (by_type or tod or tot):
        certificate = holders.of_row(row, _HOLDER_COLUMNS).certificate
        if by_type:
            sources.files.notice(f"{row.place}: {certificate.label} races on her certificate.")
    else:
        if holders.knows(row, "name"):
            sources.files.notice(
                f"Warning: {row.place}: a boat named {name} holds a certificate; if it is this "
                "one, give that certificate's sail number."
            )
        sail_number = sail_number or row.text("boat") * bool(name)
        name = name or row.text("boat")
        certificate = Certificate(sail_number=sail_number, name=name, source=row.place)
        if table and by_type:
            certificate = sources.boat_type(table, row.text("type")).certificate
    return Entry(
        certificate=certificate,
        sail_number=sail_number or certificate.sail_number,
        name=name or certificate.name,
        bow=row.text("bow"),
        class_name=row.text("class"),
        tod=float(tod) if tod else None,
        tot=float(tot) if tot else None,
    )
