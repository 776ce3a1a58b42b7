"""What `measure` shows: each figure whose own inputs a measurer has begun to supply."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from ratingcore import Boat, Edition, Figure, Finding
from ratingcore.kit import MEASURED_AREA, RATED_AREA, MissingError, SailKind, Sizes, if_known

from . import areas, crew, stability, structure

_ZERO = Decimal(0)
_DIVISIONS = {"R": "performance", "S": "performance", "C": "cruiser-racer"}


def measure(boat: Boat, edition: Edition) -> Iterator[Figure | Finding]:
    sizes = areas.rig_of(boat)
    yield from _sails(boat, edition)
    yield from _rig(boat, sizes, edition)
    yield from _crew(boat, sizes, edition)
    yield from _allowances(boat, sizes, edition)
    yield from _stability(boat, sizes, edition)
    yield from structure.rig(boat, edition)


def _figure(name: str, unit: str, rule: str, formula: Callable[[], Decimal]) -> Figure:
    try:
        return Figure(name, formula(), unit, rule)
    except MissingError as missing:
        return Figure(name, None, unit, rule, f"Needs {missing}.")


def _sails(boat: Boat, edition: Edition) -> Iterator[Figure]:
    for sail in boat.sails or ():
        try:
            found = areas.areas(sail, boat, edition)
        except MissingError as missing:
            yield Figure(
                MEASURED_AREA, None, "m2", "ORC 109 to 116", f"Needs {missing}.", sail=sail.id
            )
            continue
        if found:
            note = ""
            if found.defaults:
                note = f"Defaults stand in for {', '.join(found.defaults)}."
            yield Figure(MEASURED_AREA, found.measured, "m2", found.rule, note, sail=sail.id)
            yield Figure(
                RATED_AREA, found.rated, "m2", found.rule, " ".join(found.notes), sail=sail.id
            )
    if boat.sails_of("headsail") and not boat.sails_of("symmetric", "asymmetric"):
        limit = edition.limit("no_spinnaker_area")
        yield _figure(
            "asymmetric area rated without a spinnaker",
            "m2",
            limit.clause,
            lambda: limit.value * _largest(boat, "headsail", edition, rated=False),
        )


def _largest(boat: Boat, kind: SailKind, edition: Edition, *, rated: bool) -> Decimal:
    found = [areas.areas(sail, boat, edition) for sail in boat.sails_of(kind)]
    values = [each.rated if rated else each.measured for each in found if each]
    if not values or None in values:
        raise MissingError(f"a {kind} with its area")
    return max(value for value in values if value is not None)


def _rig(boat: Boat, sizes: Sizes, edition: Edition) -> Iterator[Figure]:
    formulas: list[tuple[str, str, Callable[[], Decimal]]] = [
        (
            "largest BD without excess",
            "ORC 108.3",
            lambda: edition.limit("boom_depth").value * sizes["E"],
        ),
        ("IM", "ORC 108.4", lambda: areas.foretriangle_height(sizes, edition)),
        ("MDL1max", "ORC 108.6", lambda: areas.largest_mast_section(sizes, edition)),
    ]
    if sizes.get("SPL"):
        formulas.append(("rated SPL", "ORC 108.7", lambda: areas.rated_pole(sizes)))
    if boat.measurements.get("TPS"):
        formulas.append(("rated TPS", "ORC 108.8", lambda: areas.rated_tack(sizes)))
    for name, rule, formula in formulas:
        if (value := if_known(formula)) is not None:
            yield Figure(name, value, "m", rule)


def _crew(boat: Boat, sizes: Sizes, edition: Edition) -> Iterator[Figure]:
    if default := crew.default_weight(boat, edition):
        yield Figure("default crew weight", default, "kg", "ORC 102.2")
    if maximum := crew.maximum_weight(boat, edition):
        yield Figure("maximum crew weight", maximum, "kg", "ORC 102.1")
        if not crew.is_double_handed(boat):
            note = "Only where the notice of race applies it."
            yield Figure(
                "minimum crew weight",
                crew.minimum_weight(maximum, edition),
                "kg",
                "ORC 102.3",
                note,
            )
    if "lifelines" in boat.features or "trapezes" in sizes or "yr" in sizes:
        yield _figure(
            "CEXT",
            "m",
            "ORC 107.5",
            lambda: stability.crew_extension(boat, sizes, maximum, edition),
        )


def _allowances(boat: Boat, sizes: Sizes, edition: Edition) -> Iterator[Figure]:
    years = [sizes[symbol] for symbol in ("age_year", "series_year") if symbol in sizes]
    if years:
        limit = edition.limit("age_allowance")
        per_year, most_years = limit.values
        if edition.asked:
            age = min(max(edition.asked - min(years), _ZERO), most_years)
            yield Figure("age allowance", per_year * age, "%", limit.clause)
        else:
            yield Figure("age allowance", None, "%", limit.clause, "Needs a date or --season.")
    if boat.features.get("powered_sheets") or boat.features.get("powered_rig"):
        yield _figure("non-manual power penalty", "%", "ORC 103.3", lambda: _power(boat, edition))


def _power(boat: Boat, edition: Edition) -> Decimal:
    listed = _DIVISIONS.get(boat.certificate.division) if boat.certificate else None
    if not (division := boat.features.get("division") or listed):
        raise MissingError("division")
    penalty = _ZERO
    for use in ("powered_sheets", "powered_rig"):
        if boat.features.get(use):
            performance, cruiser_racer = edition.limit(use).values
            penalty += cruiser_racer if division == "cruiser-racer" else performance
    declared = crew.declared_weight(boat)
    if declared is None:
        return penalty
    if not (default := crew.default_weight(boat, edition)):
        raise MissingError("LSM0, to compare the declared crew weight with the default")
    return penalty * min(declared / default, Decimal(1)) ** 2


def _stability(boat: Boat, sizes: Sizes, edition: Edition) -> Iterator[Figure]:
    def increments() -> tuple[Decimal, Decimal]:
        return stability.stability_increments(sizes, edition)

    if all(symbol in sizes for symbol in ("MB", "DSPM", "LSM0")):
        capsize, size = increments()
        yield Figure("capsize increment", capsize, "", "ORC 106.1")
        yield Figure("size increment", size, "", "ORC 106.1")
    if "LPS" in sizes:
        yield _figure("stability index", "", "ORC 106.1", lambda: sum(increments(), sizes["LPS"]))
    if "RA90" in sizes:
        yield _figure(
            "BLRI",
            "",
            "ORC 106.2",
            lambda: stability.recovery_index(sizes, _sail_area(boat, sizes, edition), edition),
        )
    if "W1" in sizes or "PD1" in sizes:
        try:
            moment, rule = stability.righting_moment(boat, sizes, edition)
        except MissingError as missing:
            yield Figure("RM", None, "kg m", "ORC 107", f"Needs {missing}.")
        else:
            yield Figure("RM", moment, "kg m", rule)
            yield _figure(
                "RMC",
                "kg m",
                "ORC 107.3",
                lambda: stability.corrected_moment(moment, sizes, edition),
            )


def _sail_area(boat: Boat, sizes: Sizes, edition: Edition) -> Decimal:
    """SA: ORC 106.2."""
    if "SA" in sizes:
        return sizes["SA"]
    p, bas, taper, mdl1, mdl2, ig, j = sizes.need("P", "BAS", "TL", "MDL1", "MDL2", "IG", "J")
    mast = areas.mast_side_area(p + bas, taper, mdl1, mdl2)
    mizzen = _largest(boat, "mizzen", edition, rated=True) if boat.sails_of("mizzen") else _ZERO
    return _largest(boat, "mainsail", edition, rated=True) + mast + ig * j / 2 + mizzen
