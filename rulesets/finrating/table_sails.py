"""A table boat's sails: the limits of FinRating chapter 4 and the areas of chapter 8."""

from collections.abc import Iterator
from decimal import Decimal

from ratingcore import Boat, Certificate, Edition, Figure, Finding, Sail, judge
from ratingcore.kit import (
    MEASURED_AREA,
    SAIL_GROUPS,
    MissingError,
    Relation,
    SailKind,
    Sizes,
    if_known,
    plain,
    require,
)

from .materials import is_one_of
from .table_rows import BoatType

_REMEDY = "Alter the sail, leave it ashore, or get a certificate."
_HEADSAILS: tuple[SailKind, ...] = ("headsail", "heavy-weather-jib")
_COUNTS: dict[str, tuple[SailKind, ...]] = {
    "mainsails": ("mainsail",),
    "storm_mainsails": ("storm-trysail",),
    "headsails": _HEADSAILS,
    "storm_jibs": ("storm-jib",),
    "spinnakers": ("symmetric", "asymmetric"),
}
# Chapter 8 leaves out a roach and a spinnaker's foot, which a stamp by ORC's formulas counts.
_MOST_OVER_CHAPTER_8 = Decimal("1.25")
_BY_PERMIT = {"flying-headsail": "FinRating 4.7", "spinnaker-staysail": "FinRating 4.8"}


def counts(boat: Boat, edition: Edition) -> Iterator[Finding]:
    """FinRating 4.2."""
    if not boat.working_sails:
        remedy = "List every sail aboard under sails."
        yield Finding("FinRating 4.2", "unchecked", "No working sails are listed.", remedy)
    for group, kinds in _COUNTS.items():
        if count := len(boat.sails_of(*kinds)):
            limit = edition.limit(f"table_{group}")
            yield judge(
                limit.clause,
                f"The number of {group.replace('_', ' ')}",
                count,
                "at most",
                limit.value,
                remedy=f"Leave {count - int(limit.value)} ashore.",
            )


def counts_of_the_race(boat: Boat) -> Iterator[Finding]:
    """The numbers that the notice of race sets (ORC 206.2). They do not lift those of 4.2."""
    for group, kinds in SAIL_GROUPS.items():
        if (most := getattr(boat.race, group)) is None:
            continue
        count = len(boat.sails_of(*kinds, *_COUNTS.get(group, ())))
        yield judge(
            "ORC 206.2",
            f"The number of {group.replace('_', ' ')}",
            count if boat.working_sails else None,
            "at most",
            most,
            remedy=f"Leave {count - most} ashore.",
            needs="sails",
            note="The notice of race sets this number.",
        )


def each_sail(boat: Boat, row: BoatType, edition: Edition) -> Iterator[Finding]:
    for sail in boat.sails or ():
        yield from _stamp(sail, boat, row)
        if not _is_permitted(sail, row):
            rule = _BY_PERMIT.get(sail.kind, "FinRating 4.1")
            message = f"{sail.id}: her type's row allows no {sail.kind} sail."
            yield require(rule, False, message, "Leave it ashore, or get a certificate.")
        elif sail.kind == "mainsail":
            yield from _mainsail(sail, row, edition)
        elif sail.kind in _HEADSAILS:
            yield from _headsail(sail, boat, row, edition)
            yield from _inner_headsail(sail, row)
        elif sail.kind in ("storm-jib", "storm-trysail"):
            yield from _storm_sail(sail, row, edition)
        elif sail.kind in _COUNTS["spinnakers"]:
            yield from _spinnaker(sail, boat, row, edition)
        elif sail.kind in row.permits:
            yield Finding(
                "FinRating 4.1", "inspect", f"{sail.id} is within the table's note on it."
            )


def _stamp(sail: Sail, boat: Boat, row: BoatType) -> Iterator[Finding]:
    """The table limits lengths and not areas. But a far larger stamp belies the lengths."""
    if (stamped := sail.measurements.get("area")) is None:
        return
    area = if_known(lambda: _area(sail, _sizes(sail, boat, row)) or Decimal(0))
    if area and stamped > _MOST_OVER_CHAPTER_8 * area:
        message = f"{sail.id} is stamped {plain(stamped)} m2; its lengths give {area:.1f}."
        yield Finding("FinRating 4.1", "unchecked", message, "Measure it again.")


def _sizes(sail: Sail, boat: Boat, row: BoatType) -> Sizes:
    spars = {symbol: most for symbol, most in row.limits.items() if symbol in ("P", "E")}
    return Sizes(spars, boat.measurements, sail.measurements)


def _inner_headsail(sail: Sail, row: BoatType) -> Iterator[Finding]:
    """FinRating 4.1 and 4.8: a genoa or jib is on the forestay, and one inside it is a staysail."""
    if sail.tacked_inside:
        yield require(
            "FinRating 4.8",
            "spinnaker-staysail" in row.permits,
            f"{sail.id} is tacked inside the forestay, which needs her row's leave.",
            "Leave it ashore, or get a certificate.",
        )


def _storm_sail(sail: Sail, row: BoatType, edition: Edition) -> Iterator[Finding]:
    """FinRating 4.1. A storm sail needs no figures, but no sail may be over the row's maxima."""
    own = sail.measurements
    most = {symbol: row.limits.get(symbol) for symbol in ("HLU", "HLP")}
    if sail.kind == "storm-trysail":
        most = {"HLU": row.limits.get("P"), "HLP": row.limits.get("E")}
        findings = _mainsail(sail, row, edition)
        yield from (finding for finding in findings if finding.measured is not None)
    for symbol in (symbol for symbol in most if symbol in own):
        yield _length("FinRating 4.1", sail, symbol, "at most", most[symbol])
    if "area" in own:
        luff, foot = most.values()
        yield judge(
            "FinRating 4.1",
            f"{sail.id}: the area",
            own["area"],
            "at most",
            luff * foot / 2 if luff and foot else None,
            unit="m2",
            remedy=_REMEDY,
            needs="the table's maxima",
        )
    if strange := [symbol for symbol in own if symbol in ("SLU", "SLE", "SHW")]:
        message = f"{sail.id} has {', '.join(strange)}, as a spinnaker does."
        yield Finding("FinRating 4.1", "unchecked", message, "Check its kind.")


def sizes_in_the_row(boat: Boat, row: BoatType) -> Iterator[Finding]:
    """Each of a class boat's sails, against those maxima that her row has."""
    for sail in boat.sails or ():
        prefix = "A" if sail.kind == "asymmetric" else ""
        for symbol in (*sail.measurements, "SL"):
            if most := row.limits.get(prefix + symbol):
                yield _length("FinRating 4.1", sail, symbol, "at most", most)


def needing_a_certificate(boat: Boat, row: BoatType) -> Iterator[Finding]:
    """FinRating 4.7, which no class rule overrides."""
    if "flying-headsail" not in row.permits:
        for sail in boat.sails_of("flying-headsail"):
            message = f"{sail.id}: a flying headsail needs a certificate."
            yield require("FinRating 4.7", False, message, "Leave it ashore, or get a certificate.")


def _is_permitted(sail: Sail, row: BoatType) -> bool:
    """FinRating 4.1: a row without headsail or pole measurements allows no such sails."""
    if sail.kind in _HEADSAILS:
        return "HLU" in row.limits or "HLP" in row.limits
    if sail.kind in _COUNTS["spinnakers"]:
        return "SPL" in row.limits or (sail.kind == "asymmetric" and "ASL" in row.limits)
    return sail.kind in ("mainsail", "storm-trysail", "storm-jib", *row.permits)


def _length(
    rule: str, sail: Sail, symbol: str, relation: Relation, limit: Decimal | None, basis: str = ""
) -> Finding:
    own = sail.measurements
    value = own.get(symbol)
    if symbol == "SL" and "SLU" in own and "SLE" in own:
        value = (own["SLU"] + own["SLE"]) / 2  # FinRating 4.6.1
    needs = basis
    if value is None:
        needs = "SLU and SLE" if symbol == "SL" else symbol
    return judge(
        rule,
        f"{sail.id}: {symbol}",
        value,
        relation,
        limit,
        unit="m",
        remedy=_REMEDY,
        needs=needs or f"the table's {symbol}",
    )


def _times(factor: Decimal, length: Decimal | None) -> Decimal | None:
    if length is None:
        return None
    return factor * length


def _mainsail(sail: Sail, row: BoatType, edition: Edition) -> Iterator[Finding]:
    """FinRating 4.4."""
    limit = edition.limit("table_mainsail_widths")
    for symbol, factor in zip(("MQW", "MHW", "MTW", "MUW", "MHB"), limit.values, strict=True):
        if symbol in row.limits:
            yield _length(limit.clause, sail, symbol, "at most", row.limits[symbol])
        else:
            edge = _times(factor, row.limits.get("E"))
            yield _length(limit.clause, sail, symbol, "under", edge, "the table's E")


def _headsail(sail: Sail, boat: Boat, row: BoatType, edition: Edition) -> Iterator[Finding]:
    """FinRating 4.5."""
    for symbol in ("HLU", "HLP"):
        yield _length("FinRating 4.1", sail, symbol, "at most", row.limits.get(symbol))
    if "SHW" in sail.measurements:
        widest = _times(edition.limit("table_spinnaker_width").value, sail.measurements.get("SFL"))
        yield _length("FinRating 4.1", sail, "SHW", "under", widest, "SFL")
    hlp = sail.measurements.get("HLP")
    overlap = _times(
        edition.limit("table_genoa_overlap").value,
        boat.measurements.get("J") or row.limits.get("J"),
    )
    if hlp is None or overlap is None:
        yield Finding(
            "FinRating 4.5",
            "unchecked",
            f"{sail.id}: genoa or jib is not known.",
            "Give HLP and J.",
        )
        return
    genoa = hlp >= overlap
    limit = edition.limit("table_genoa_widths" if genoa else "table_jib_widths")
    for symbol, factor in zip(("HHW", "HTW"), limit.values, strict=True):
        relation: Relation = "at most" if genoa or symbol in row.limits else "under"
        yield _length(limit.clause, sail, symbol, relation, row.limits.get(symbol, factor * hlp))
    if genoa and "genoa-battens" not in row.permits:
        yield _no_battens("FinRating 4.5.3", sail)


def _no_battens(rule: str, sail: Sail) -> Finding:
    if sail.battens is None:
        return Finding(rule, "unchecked", f"{sail.id}: battens are not declared.", "Give battens.")
    message = f"{sail.id} has {'battens' if sail.battens else 'no battens'}."
    return require(rule, not sail.battens, message, "Take the battens out, or get a certificate.")


def _spinnaker(sail: Sail, boat: Boat, row: BoatType, edition: Edition) -> Iterator[Finding]:
    """FinRating 4.6."""
    cloth, width = edition.limit("table_spinnaker_cloth"), edition.limit("table_spinnaker_width")
    yield is_one_of(
        cloth.clause, f"{sail.id}: the material", sail.material, cloth.some_words(), _REMEDY
    )
    yield _no_battens(cloth.clause, sail)
    rule = width.clause if sail.kind == "asymmetric" else "FinRating 4.1"
    yield _length(
        rule, sail, "SHW", "at least", _times(width.value, sail.measurements.get("SFL")), "SFL"
    )
    if sail.kind == "symmetric":
        for symbol in ("SL", "SHW", "SFL"):
            yield _length("FinRating 4.6.1", sail, symbol, "at most", row.limits.get(symbol))
        return
    defaults, tack = edition.limit("table_asymmetric_defaults"), edition.limit("table_tack_point")
    for symbol, factor in zip(("SL", "SHW"), defaults.values, strict=True):
        most = row.limits.get(f"A{symbol}") or _times(factor, row.limits.get(symbol))
        if symbol == "SL" and "ASL" in row.limits:
            yield _length("FinRating 4.6.1", sail, symbol, "under", most)
        else:
            yield _length(defaults.clause, sail, symbol, "at most", most)
    if "ASFL" in row.limits:
        yield _length("FinRating 4.1", sail, "SFL", "at most", row.limits["ASFL"])
    j = boat.measurements.get("J") or row.limits.get("J")
    yield judge(
        tack.clause,
        f"{sail.id}: TPS",
        boat.measurements.get("TPS"),
        "at most",
        row.limits.get("TPS") or _times(tack.value, j),
        unit="m",
        needs="TPS and J",
        remedy="Move its tack aft, leave it ashore, or get a certificate.",
    )


def areas(boat: Boat, table_type: Certificate) -> Iterator[Figure]:
    row = BoatType(table_type)
    for sail in boat.sails or ():
        try:
            area, note = _area(sail, _sizes(sail, boat, row)), ""
        except MissingError as missing:
            area, note = None, f"Needs {missing}."
        if area or note:
            yield Figure(MEASURED_AREA, area, "m2", "FinRating 8", note, sail=sail.id)


def _area(sail: Sail, sizes: Sizes) -> Decimal | None:
    if sail.kind == "mainsail":
        p, e, mqw, mhw, mtw, muw = sizes.need("P", "E", "MQW", "MHW", "MTW", "MUW")
        return p / 8 * (e + 2 * mqw + 2 * mhw + 3 * mtw / 2 + muw)
    if sail.kind in _HEADSAILS:
        hlp, hlu = sizes.need("HLP", "HLU")
        return hlp * hlu / 2
    if sail.kind in (*_COUNTS["spinnakers"], *_BY_PERMIT):
        slu, sle, shw = sizes.need("SLU", "SLE", "SHW")
        return (slu + sle) / 2 * 5 * shw / 6
    return None
