"""Finds certificates whose design ratios stand far from their sister ships' or the fleet's."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from statistics import median
from typing import ClassVar

import attrs

from ratingcore.model.certificate import Certificate, Fleet
from ratingcore.model.errors import InputError
from ratingcore.model.lookup import match_key
from ratingcore.model.rounding import half_up

DISCLAIMER = "These are leads for a measurer, from design ratios: not findings, and not ratings."
_SEA_WATER = 1025.0
_FEWEST_SISTERS, _FEWEST_IN_FLEET = 4, 6
# In robust standard deviations of the logarithm, which are never taken as less than the floor:
# identical one-designs would otherwise make a lead of any difference at all.
_FAR, _SPREAD_FLOOR, _MAD_TO_DEVIATION = 5.0, 0.04, 1.4826

Particulars = Mapping[str, float]


def _volume(p: Particulars) -> float:
    return p["Dspl_Measurement"] / _SEA_WATER


def _upwind_area(p: Particulars) -> float:
    return p["Area_Main"] + p["Area_Jib"]


_RATIOS: dict[str, Callable[[Particulars], float]] = {
    "length_volume": lambda p: p["IMSL"] / math.cbrt(_volume(p)),
    "sail_area_displacement": lambda p: _upwind_area(p) / math.cbrt(_volume(p)) ** 2,
    "sail_area_wetted": lambda p: _upwind_area(p) / p["WSS"],
    "wetted_volume": lambda p: p["WSS"] / math.sqrt(p["IMSL"] * p["Dspl_Sailing"] / _SEA_WATER),
    "length_beam": lambda p: p["LOA"] / p["MB"],
    "length_draft": lambda p: p["LOA"] / p["Draft"],
    "loading": lambda p: p["Dspl_Sailing"] / (p["Dspl_Measurement"] + p["CrewWT"]),
}
# A skerry cruiser is narrow by design: these say something only among sister ships.
_SISTERS_ONLY = ("length_beam", "length_draft")


@attrs.frozen(kw_only=True)
class DesignRatios:
    ref: str
    sail_number: str
    name: str
    boat_type: str
    ratios: dict[str, float]


@attrs.frozen(kw_only=True)
class Lead:
    """A boat's most unusual ratio. `deviations` is its distance from the `typical` value."""

    ref: str
    sail_number: str
    name: str
    boat_type: str
    ratio: str
    value: float
    typical: float
    compared_with: str
    deviations: float


@attrs.frozen(kw_only=True)
class Screening:
    """Every boat's design ratios, and the `leads`: the furthest of `leads_found`, worst first.

    This is the result of `screen_hulls`.

    Example:
        >>> len(ratingcore.screen_hulls("examples/fleet.json").boats)
        6
    """

    result_kind: ClassVar[str] = "hull-screen"

    disclaimer: str
    leads: tuple[Lead, ...]
    leads_found: int
    boats: tuple[DesignRatios, ...]
    errors: tuple[str, ...]
    notices: tuple[str, ...]


def _ratios(certificate: Certificate) -> DesignRatios:
    ratios = {}
    for name, formula in _RATIOS.items():
        try:
            ratios[name] = half_up(formula(certificate.particulars), 4)
        except (KeyError, ZeroDivisionError):
            continue
    return DesignRatios(
        ref=certificate.ref,
        sail_number=certificate.sail_number,
        name=certificate.name,
        boat_type=certificate.boat_type,
        ratios={name: value for name, value in ratios.items() if value > 0},
    )


def _leads(boats: Sequence[DesignRatios], group: str, fewest: int) -> Iterator[tuple[int, Lead]]:
    for ratio in _RATIOS:
        logs = [(boat, math.log(boat.ratios[ratio])) for boat in boats if ratio in boat.ratios]
        if len(logs) < fewest:
            continue
        centre = median(value for _, value in logs)
        spread = max(_MAD_TO_DEVIATION * median(abs(v - centre) for _, v in logs), _SPREAD_FLOOR)
        for boat, value in logs:
            if (distance := abs(value - centre) / spread) >= _FAR:
                lead = Lead(
                    ref=boat.ref,
                    sail_number=boat.sail_number,
                    name=boat.name,
                    boat_type=boat.boat_type,
                    ratio=ratio,
                    value=boat.ratios[ratio],
                    typical=half_up(math.exp(centre), 4),
                    compared_with=f"{len(logs) - 1} {group}",
                    deviations=half_up(distance, 1),
                )
                yield id(boat), lead


def screen(fleet: Fleet, most: int) -> Screening:
    boats = [_ratios(certificate) for certificate in fleet.distinct()]
    if not any(boat.ratios for boat in boats):
        raise InputError("no certificate gives lengths, displacement and sail areas to screen")
    sisters: dict[str, list[DesignRatios]] = {}
    for boat in boats:
        sisters.setdefault(match_key(boat.boat_type), []).append(boat)
    sisters.pop("", None)
    found = [
        (key, lead)
        for key, lead in _leads(boats, "other boats", _FEWEST_IN_FLEET)
        if lead.ratio not in _SISTERS_ONLY
    ]
    for group in sisters.values():
        found += _leads(group, "sister ships", _FEWEST_SISTERS)
    worst = dict(sorted(found, key=lambda pair: pair[1].deviations))
    leads = sorted(worst.values(), key=lambda lead: (-lead.deviations, lead.name, lead.ref))
    few = f"Fewer than {_FEWEST_IN_FLEET} boats are too few to stand out from."
    return Screening(
        disclaimer=DISCLAIMER,
        leads=tuple(leads[:most]),
        leads_found=len(leads),
        boats=tuple(
            sorted(boats, key=lambda boat: (boat.boat_type.casefold(), boat.name, boat.ref))
        ),
        errors=fleet.rejected,
        notices=(*fleet.notices, *([few] if len(boats) < _FEWEST_IN_FLEET else [])),
    )
