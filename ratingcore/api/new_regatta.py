"""Starting a regatta's workbook."""

import datetime as dt
import os
from collections.abc import Sequence
from pathlib import Path

from ratingcore.api.common import Certificates, sources_of
from ratingcore.formats.boat.regatta import ratings_in
from ratingcore.formats.exports.regatta import Blank, blank_workbook
from ratingcore.io.given import AnyPath
from ratingcore.io.output import write_atomically
from ratingcore.io.times import parse_moment
from ratingcore.model.errors import InputError, located
from ratingcore.model.lookup import natural_key
from ratingcore.model.problems import Problems
from ratingcore.plugins.engine import Catalogue, Engine, catalogue_of


def new_regatta(
    certificates: Certificates,
    path: AnyPath,
    ruleset: str = "orc",
    *,
    boat: str | Sequence[str] = (),
    name: str = "",
    date: dt.date | str | None = None,
    engine: Engine | None = None,
) -> Path:
    """Write a workbook with a regatta's boats, and the columns that its rule set needs.

    Args:
        certificates: The feeds, and perhaps a table of types. The workbook remembers those that are
            files.
        path: The new .xlsx file.
        ruleset: The id of the rule set.
        boat: The boats to enter, by sail number, name or reference. By default, all that have a
            certificate.
        name: The regatta's name.
        date: The day of its first race.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        The path.

    Raises:
        InputError: The file exists already, or a boat or the rule set is unknown.

    Example:
        >>> ratingcore.new_regatta("examples/fleet.json", "cup.xlsx", boat=["Tern", "Skua"]).name
        'cup.xlsx'
    """
    path, catalogue = Path(path), catalogue_of(engine)
    if path.suffix.casefold() != ".xlsx":
        raise InputError(f"{path}: the workbook is an .xlsx file; name it so")
    if path.exists():
        raise InputError(f"{path}: it exists already; choose another name, or remove it")
    blank = blank_for(catalogue, certificates, ruleset, boat, path.parent)
    try:
        day = parse_moment(str(date)).date() if date else None
    except InputError as error:
        raise located("date", error) from None
    write_atomically(path, [blank_workbook(blank._replace(name=name, date=day))], catalogue.inputs)
    return path


def blank_for(
    catalogue: Catalogue,
    certificates: Certificates,
    ruleset: str,
    boat: str | Sequence[str],
    folder: Path,
) -> Blank:
    """What a workbook in this folder starts with."""
    edition, sources = (
        catalogue.edition(ruleset, None),
        sources_of(catalogue, ruleset, certificates),
    )
    fleet, types = ratings_in(sources, (), None)
    feeds = [feed for feed in sources.offer.paths if not sources.files.in_memory(feed)]
    problems, entered = Problems(), []
    for text in [boat] if isinstance(boat, str) else boat:
        with problems.placed():
            entered.append(fleet.find(text))
    problems.raise_any()
    if not boat:
        if fleet.rejected:
            raise InputError(*fleet.rejected)
        entered = sorted(fleet.distinct(), key=lambda each: natural_key(each.sail_number))
        # A boat is entered once, and on her regular certificate if she has one.
        entered = [
            each
            for each in entered
            if each.family == "ORC" or all(other.family != "ORC" for other in fleet.of_boat(each))
        ]
    tables = {each.source for each in types}
    return Blank(
        name="",
        date=None,
        edition=edition,
        fleet=fleet,
        entered=list({id(fleet.history(each)[0]): each for each in entered}.values()),
        types=[each.name for each in types],
        feeds=[_from(folder, feed) for feed in feeds if str(feed) not in tables],
        tables=[_from(folder, feed) for feed in feeds if str(feed) in tables],
    )


def _from(folder: Path, file: Path) -> str:
    """The file as the workbook names it, so that their folder can be moved."""
    try:
        return Path(os.path.relpath(file, folder)).as_posix()
    except ValueError:  # On Windows, it is on another drive.
        return file.resolve().as_posix()
