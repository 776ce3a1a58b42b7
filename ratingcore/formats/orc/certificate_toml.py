"""A certificate typed by hand."""

from collections.abc import Iterator
from datetime import date, datetime, time
from itertools import pairwise
from pathlib import Path
from typing import Any, Literal

import attrs

from ratingcore.io.files import Files
from ratingcore.io.toml import structure
from ratingcore.model.allowances import Allowances, row_label
from ratingcore.model.certificate import PARTICULARS, Certificate
from ratingcore.model.dates import rating_year
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.notices import warning
from ratingcore.model.problems import Problems
from ratingcore.model.symbols import HULL
from ratingcore.model.vocabulary import Vocabulary
from ratingcore.model.words import header_key

Family = Literal["ORC", "DH", "NS", "Mu", "SY", "LI"]


@attrs.frozen(kw_only=True, eq=False, repr=False)
class CertificateFile:
    """A certificate typed by hand. `allowances` has `wind_speeds` and then one list per row."""

    format: int = 1
    name: str = ""
    sail_number: str = ""
    ref: str = ""
    type: str = ""
    authority: str = ""
    family: Family = "ORC"
    season: int | None = None
    issued: date | None = None
    valid_until: date | None = None
    allowances: dict[str, list[float]] | None = None
    printed: dict[str, float] = attrs.field(factory=dict)
    particulars: dict[str, float] = attrs.field(factory=dict)


def allowances_from_toml(table: dict[str, list[float]]) -> Allowances:
    rows = {name.casefold().replace("_", "-"): values for name, values in table.items()}
    if len(rows) < len(table):
        raise InputError("a row is given twice, under two spellings; keep one")
    if "wind-speeds" not in rows:
        raise InputError("wind_speeds is missing; add it, such as [6, 8, 10, 12, 14, 16, 20]")
    return Allowances.from_rows(rows.pop("wind-speeds"), rows)


def _slips(table: Allowances) -> Iterator[str]:
    """More wind makes no boat slower in light air, and only a little slower in a breeze."""
    for row in (row for row in table.grid.rows if not row.endswith("angle")):
        for (light, slow), (wind, fast) in pairwise(
            zip(table.wind_speeds, table.row(row), strict=True)
        ):
            if not 0.45 * slow < fast < slow * (1.01 if wind <= 10 else 1.2):
                yield f"{row_label(row)} is {slow:g} at {light:g} kt but {fast:g} at {wind:g} kt"


def certificate_from_toml(
    files: Files, data: dict[str, Any], path: Path, vocabulary: Vocabulary
) -> Certificate:
    problems = Problems(path)
    spec = structure(data, CertificateFile, problems)
    allowances = None
    with problems.at("allowances"):
        if spec.allowances is not None:
            allowances = allowances_from_toml(spec.allowances)
        elif not spec.printed:
            raise InputError("is missing; a certificate needs its allowances or printed numbers")
    for name, value in spec.particulars.items():
        if name not in PARTICULARS:
            problems.add(f"particulars.{name}", f"unknown key{suggest(name, PARTICULARS)}")
        elif value < 0:
            problems.add(f"particulars.{name}", "cannot be negative")
    for name, value in spec.printed.items():
        if value <= 0 and header_key(name) not in vocabulary.numbers:
            problems.add(f"printed.{name}", "a handicap must be above 0")
    if spec.season is not None:
        with problems.at(""):
            HULL["age_year"].checked("season", spec.season)
    problems.raise_any()
    if allowances:
        for slip in _slips(allowances):
            files.notice(warning(f"{path}, allowances: {slip}; check for a typing slip."))
    return Certificate(
        ref=spec.ref,
        sail_number=spec.sail_number,
        name=spec.name,
        boat_type=spec.type,
        authority=spec.authority,
        family=spec.family,
        issued=datetime.combine(spec.issued, time()) if spec.issued else None,
        season=rating_year(spec.season, spec.issued),
        season_from_issue=not spec.season,
        valid_until=spec.valid_until,
        allowances=allowances,
        printed=spec.printed,
        particulars={k: v for k, v in spec.particulars.items() if v or k.startswith("Area_")},
        source=str(path),
    )
