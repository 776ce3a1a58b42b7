"""Arranges what a rule set works out from a measurer's figures."""

from collections.abc import Sequence
from typing import ClassVar

import attrs

from ratingcore.compliance.account import INPUT
from ratingcore.compliance.check import doubt_finding
from ratingcore.model.edition import Edition
from ratingcore.model.finding import MEASURED_AREA, RATED_AREA, Figure, Finding
from ratingcore.model.presentation import Presentation
from ratingcore.model.reading import FromTables


@attrs.frozen(kw_only=True)
class SailAreas:
    """Unrounded areas in m2; None where the notes say what is missing."""

    id: str
    kind: str
    measured_area: float | None
    rated_area: float | None
    rule: str
    notes: tuple[str, ...]


@attrs.frozen(kw_only=True)
class Measurement(FromTables):
    """A boat's sail areas, her other calculated figures, and the findings on her rig's limits.

    This is the result of `measure`.

    Example:
        >>> ratingcore.measure("examples/boats/gannet.toml").complete
        True
    """

    result_kind: ClassVar[str] = "measure"

    boat: str
    ruleset: str
    edition: int | None
    complete: bool
    sails: tuple[SailAreas, ...]
    figures: tuple[Figure, ...]
    findings: tuple[Finding, ...]
    notices: tuple[str, ...]


@attrs.frozen(kw_only=True)
class FleetMeasurement(FromTables):
    """The measurement of each boat of a regatta. `errors` names those that could not be read.

    This is the result of `measure_fleet`.

    Example:
        >>> len(ratingcore.measure_fleet("examples/boats/entry-list.toml").boats)
        2
    """

    result_kind: ClassVar[str] = "measure-fleet"

    ruleset: str
    complete: bool
    boats: tuple[Measurement, ...]
    findings: tuple[Finding, ...]
    errors: tuple[str, ...]
    notices: tuple[str, ...]


def arrange(
    presented: Presentation,
    edition: Edition,
    items: Sequence[Figure | Finding],
    notices: Sequence[str],
) -> Measurement:
    boat = presented.boat
    items = [*items, *map(doubt_finding, (*presented.doubts, *presented.errors))]
    figures = [item for item in items if isinstance(item, Figure)]
    sails = []
    for sail in boat.sails or ():
        own = {figure.name: figure for figure in figures if figure.sail == sail.id}
        if MEASURED_AREA in own:
            sails.append(
                SailAreas(
                    id=sail.id,
                    kind=sail.kind,
                    measured_area=own[MEASURED_AREA].value,
                    rated_area=own[RATED_AREA].value if RATED_AREA in own else None,
                    rule=own[MEASURED_AREA].rule,
                    notes=tuple(dict.fromkeys(f.note for f in own.values() if f.note)),
                )
            )
    return Measurement(
        boat=boat.name,
        ruleset=edition.ruleset,
        edition=edition.season,
        complete=bool(items)
        and not any(isinstance(item, Finding) and item.rule == INPUT for item in items)
        and all(f.value is not None for f in figures if f.name != RATED_AREA),
        sails=tuple(sails),
        figures=tuple(figure for figure in figures if figure.sail is None),
        findings=tuple(item for item in items if isinstance(item, Finding)),
        notices=(*notices, *edition.notices, *edition.limit_notices),
    )
