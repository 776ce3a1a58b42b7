"""Crew weight: ORC 102, 200 and 301.3."""

from collections.abc import Iterator
from decimal import Decimal

from ratingcore import Boat, Edition, Finding, judge
from ratingcore.kit import Relation, plain, quantize

from .sizes import particular


def default_weight(boat: Boat, edition: Edition) -> Decimal | None:
    """ORC 102.2."""
    if "LSM0" not in boat.measurements:
        return None
    factor, power = edition.limit("crew_weight_default").values
    return quantize(factor * boat.measurements["LSM0"] ** power)


def declared_weight(boat: Boat) -> Decimal | None:
    return particular(boat, "CrewWT") or boat.measurements.get("CW")


def is_double_handed(boat: Boat) -> bool:
    return boat.certificate is not None and boat.certificate.family == "DH"


def maximum_weight(boat: Boat, edition: Edition) -> Decimal | None:
    """The certificate's figure, else the declared one (102.1), else the default."""
    stated = declared_weight(boat)
    if is_double_handed(boat):
        return stated or edition.limit("double_handed_default_kg").value
    return stated or default_weight(boat, edition)


def minimum_weight(maximum: Decimal, edition: Edition) -> Decimal:
    """ORC 102.3."""
    share = maximum * edition.limit("crew_minimum_percent").value / 100
    return max(maximum - max(share, edition.limit("crew_minimum_kg").value), Decimal(0))


def crew_weight(boat: Boat, edition: Edition) -> Iterator[Finding]:
    if boat.is_table_boat:
        return
    total = boat.crew_weight
    maximum = maximum_weight(boat, edition)
    excess = f"{(total or 0) - (maximum or 0):.1f}"
    people = len(boat.crew or ())
    weighed = "One person was weighed." if people == 1 else f"{people} people were weighed."
    yield judge(
        "ORC 200.1",
        "Crew weight",
        total,
        "at most",
        maximum,
        unit="kg",
        note=weighed,
        remedy=f"Sail with {excess} kg less, or get a certificate with a higher crew weight.",
        needs="crew" if total is None else "a certificate with a crew weight, or CW or LSM0",
    )
    declared, certified = boat.measurements.get("CW"), particular(boat, "CrewWT")
    if declared and certified and quantize(declared) != quantize(certified):
        message = (
            f"CW is given as {plain(declared)} kg; her certificate's {plain(certified)} counts."
        )
        yield Finding("ORC 102.1", "inspect", message, "Check that this is her newest certificate.")
    has_minimum = boat.race.minimum_crew_weight
    if is_double_handed(boat):
        yield from _double_handed(boat, maximum, edition)
        if has_minimum:
            yield Finding("ORC 301.3", "pass", "The minimum crew weight does not bind her.")
    elif has_minimum:
        yield _minimum_crew(boat, maximum, edition)


def _minimum_crew(boat: Boat, maximum: Decimal | None, edition: Edition) -> Finding:
    """ORC 102.3, for a race whose notice applies it."""
    return judge(
        edition.limit("crew_minimum_kg").clause,
        "Crew weight",
        boat.crew_weight,
        "at least",
        None if maximum is None else minimum_weight(maximum, edition),
        unit="kg",
        remedy="Add crew, or get a certificate with a lower crew weight.",
        needs="crew and the maximum crew weight",
    )


def _double_handed(boat: Boat, declared: Decimal | None, edition: Edition) -> Iterator[Finding]:
    size, weights = edition.limit("double_handed_crew"), edition.limit("double_handed_kg")
    count = len(boat.crew) if boat.crew else None
    if count is not None:
        relation: Relation = "at least" if count < size.value else "at most"
        yield judge(
            size.clause,
            "The number of crew",
            count,
            relation,
            size.value,
            remedy="Sail double-handed, or race on a certificate for a full crew.",
        )
    low, high = weights.values
    what, remedy = "The declared double-handed crew weight", "Get a new certificate."
    yield judge(weights.clause, what, declared, "at least", low, unit="kg", remedy=remedy)
    yield judge(weights.clause, what, declared, "at most", high, unit="kg", remedy=remedy)
