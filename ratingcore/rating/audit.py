"""Recomputes every printed number, and groups what differs into findings."""

from array import array
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import ClassVar

import attrs
import numpy as np

from ratingcore.model.allowances import Grid
from ratingcore.model.certificate import Certificate, Fleet, Numbers
from ratingcore.model.detail import detail
from ratingcore.model.edition import Edition, season_notices
from ratingcore.model.option import TOD_PLACES, TOT_PLACES, Option
from ratingcore.model.reading import FromTables
from ratingcore.model.rounding import half_up
from ratingcore.rating.handicaps import FLOAT_NOISE, TOD_MARGIN, TOT_MARGIN
from ratingcore.rating.matrix import Floats, stack, weight_matrix
from ratingcore.rating.rate import by_season, offers

# ORC computes it from a table that it does not print.
NOT_DERIVABLE = ("GPH",)
_BATCH = 128


@attrs.frozen(kw_only=True)
class Mismatch:
    ref: str
    sail_number: str
    name: str
    issued: str | None
    option: str
    field: str
    printed: float
    derived: float
    certificate: Certificate = detail()
    seconds_off: float = detail(0.0)
    option_name: str = detail("")


@attrs.frozen(kw_only=True)
class AuditFinding:
    """The mismatches of one option. `same_as` is a field whose value they all print instead."""

    option: str
    fields: tuple[str, ...]
    certificates: int
    first_issued: str | None
    last_issued: str | None
    same_as: str | None
    median_difference: float
    message: str
    option_name: str = detail("")


@attrs.frozen(kw_only=True)
class Audit(FromTables):
    """Every printed number against its derived value.

    This is the result of `audit`.

    Example:
        >>> ratingcore.audit("examples/fleet.json").certificates
        6
    """

    result_kind: ClassVar[str] = "audit"

    certificates: int
    numbers_checked: int
    largest_passing_difference: float
    fields_not_covered: tuple[str, ...]
    fields_not_derivable: tuple[str, ...]
    findings: tuple[AuditFinding, ...]
    mismatches: tuple[Mismatch, ...]
    errors: tuple[str, ...]
    notices: tuple[str, ...]


@attrs.define
class _Tally:
    numbers: int = 0
    largest: float = 0.0
    uncovered: set[str] = attrs.field(factory=set)
    mismatches: list[Mismatch] = attrs.field(factory=list)


def audit_fleet(
    fleet: Fleet, editions_for: Callable[[int | None], Sequence[Edition]], season: int | None
) -> Audit:
    tally = _Tally()
    notices = list(fleet.notices)
    for year, group in by_season(fleet, season).items():
        editions = editions_for(year)
        options = [option for _, option in offers(editions, None, None)]
        checked = tally.numbers
        weights = cache(partial(weight_matrix, models=[option.model for option in options]))
        for batch in _batches(group):
            _check_numbers(batch, options, weights, tally)
        if tally.numbers > checked:
            notices += season_notices(editions)
    return Audit(
        certificates=len(fleet),
        numbers_checked=tally.numbers,
        largest_passing_difference=half_up(tally.largest, 3),
        fields_not_covered=tuple(sorted(tally.uncovered.difference(NOT_DERIVABLE))),
        fields_not_derivable=tuple(sorted(tally.uncovered.intersection(NOT_DERIVABLE))),
        findings=tuple(_findings(tally.mismatches, fleet)),
        mismatches=tuple(tally.mismatches),
        errors=fleet.rejected,
        notices=tuple(dict.fromkeys(notices)),
    )


def _batches(group: Sequence[Certificate]) -> Iterator[list[Certificate]]:
    """Certificates that print the same fields on the same grid, a few hundred at a time."""
    alike: dict[object, list[Certificate]] = {}
    for certificate in group:
        printed, table = certificate.printed, certificate.allowances
        layout = id(printed.index) if isinstance(printed, Numbers) else tuple(printed)
        alike.setdefault((layout, table and table.grid, certificate.family), []).append(certificate)
    for members in alike.values():
        for start in range(0, len(members), _BATCH):
            yield members[start : start + _BATCH]


def _cells(printed: Mapping[str, float]) -> "array[float]":
    if isinstance(printed, Numbers):
        return printed.cells
    return array("d", printed.values())


def _check_numbers(
    batch: list[Certificate],
    options: Sequence[Option],
    weights: Callable[[Grid], Floats],
    tally: _Tally,
) -> None:
    column_of = {field: at for at, field in enumerate(batch[0].printed)}
    tables = [c.allowances for c in batch if c.allowances]
    checks = [
        (field, at)
        for at, option in enumerate(options)
        for field in option.fields
        if field in column_of and tables and option.applies_to(batch[0].family)
    ]
    if checks:
        exact = stack(tables) @ weights(tables[0].grid)
        checks = [(field, at) for field, at in checks if not np.isnan(exact[0, at])]
    tally.uncovered |= column_of.keys() - {field for field, _ in checks}
    if not checks:
        return
    numbers = np.frombuffer(b"".join(_cells(c.printed) for c in batch)).reshape(len(batch), -1)
    printed = numbers[:, [column_of[field] for field, _ in checks]]
    tod = exact[:, [at for _, at in checks]]
    is_tot = np.array([field == options[at].tot_field for field, at in checks])
    derived = np.where(is_tot, np.array([options[at].divisor for _, at in checks]) / tod, tod)
    # In s/NM, so that one margin serves both numbers: a ToT is first forgiven its last digit.
    off = (np.abs(printed - derived) - is_tot * TOT_MARGIN) * tod / derived
    tally.numbers += off.size
    for boat, check in _failures(off, tally):
        field, at = checks[check]
        places = (TOT_PLACES if is_tot[check] else TOD_PLACES) + 2
        shown, wanted = float(printed[boat, check]), float(derived[boat, check])
        seconds = (options[at].divisor / shown if is_tot[check] else shown) - float(
            tod[boat, check]
        )
        tally.mismatches.append(
            _mismatch(batch[boat], options[at], field, shown, half_up(wanted, places), seconds)
        )


def _failures(off: Floats, tally: _Tally) -> list[list[int]]:
    failing = off > TOD_MARGIN + FLOAT_NOISE
    tally.largest = max(tally.largest, float(off.max(where=~failing, initial=0.0)))
    return np.argwhere(failing).tolist()


def _mismatch(
    boat: Certificate, option: Option, field: str, printed: float, derived: float, seconds: float
) -> Mismatch:
    return Mismatch(
        ref=boat.ref,
        sail_number=boat.sail_number,
        name=boat.name,
        issued=boat.issued.date().isoformat() if boat.issued else None,
        option=option.id,
        option_name=option.name,
        field=field,
        printed=printed,
        derived=derived,
        certificate=boat,
        seconds_off=seconds,
    )


def _findings(mismatches: Sequence[Mismatch], fleet: Fleet) -> Iterator[AuditFinding]:
    by_option: dict[tuple[str, int | None], list[Mismatch]] = {}
    for mismatch in mismatches:
        by_option.setdefault((mismatch.option, mismatch.certificate.season), []).append(mismatch)
    for group in sorted(by_option.values(), key=len, reverse=True):
        yield _finding(group, fleet)


def _finding(group: Sequence[Mismatch], fleet: Fleet) -> AuditFinding:
    fields = tuple(Counter(mismatch.field for mismatch in group))
    boats = {id(mismatch.certificate): mismatch.certificate for mismatch in group}
    dates = sorted(mismatch.issued for mismatch in group if mismatch.issued)
    same_as = _copied_from([m for m in group if m.field == fields[0]]) if len(boats) > 2 else None
    median = half_up(sorted((m.seconds_off for m in group), key=abs)[len(group) // 2], 1)
    who = f"{len(boats)} certificates" if len(boats) > 1 else group[0].certificate.label
    when = f" issued {dates[0]}" if dates else ""
    if len(set(dates)) > 1:
        when += f" to {dates[-1]}"
    message = (
        f"{who}{when}: {' and '.join(fields)} {'do' if fields[1:] else 'does'} not follow from "
        f"the allowances, typically by {abs(median):g} s/NM."
    )
    if same_as:
        message += f" Each prints the value of {same_as} as {fields[0]}."
    last = max((boat.issued for boat in boats.values() if boat.issued), default=None)
    issued = [c.issued for c in fleet if c.issued and fields[0] in c.printed]
    if last and len(boats) > 2 and sum(day <= last for day in issued) == len(boats) < len(issued):
        message += f" That is every one issued until then; the {len(issued) - len(boats)} later"
        message += " ones are right."
    return AuditFinding(
        option=group[0].option,
        fields=fields,
        certificates=len(boats),
        first_issued=dates[0] if dates else None,
        last_issued=dates[-1] if dates else None,
        same_as=same_as,
        median_difference=median,
        message=message,
        option_name=group[0].option_name,
    )


def _copied_from(group: Sequence[Mismatch]) -> str | None:
    for field in group[0].certificate.printed:
        if field != group[0].field and all(
            mismatch.certificate.printed.get(field) == mismatch.printed for mismatch in group
        ):
            return field
    return None
