"""ORC's measurements, flags and words: their names old and new, units and possible sizes."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from decimal import Decimal
from typing import Any, NamedTuple

from ratingcore.model.errors import InputError, suggest
from ratingcore.model.renamed import Features, Renamed
from ratingcore.model.rounding import decimal, plain
from ratingcore.model.spellings import flag_of
from ratingcore.model.words import column_names, header_key

LARGEST = 1e12


def finite(name: str, value: Any) -> Decimal:
    """A program's number as a decimal. A flag, text, NaN and infinity are not numbers."""
    with suppress(TypeError, ValueError, ArithmeticError):
        if not isinstance(value, bool | str) and abs(float(value)) < LARGEST:
            if isinstance(value, Decimal):
                return value
            return decimal(float(value))
    raise InputError(f"{name} must be a number, not {repr(value)[:40]}")


class Quantity(NamedTuple):
    """A metric unit, and the range outside which a value is a slip rather than a yacht."""

    unit: str
    low: float
    high: float

    def checked(self, name: str, given: object) -> Decimal:
        value = finite(name, given)
        if self.low <= float(value) <= self.high:
            return value
        cause = f"is outside {self.low:g} to {self.high:g} {self.unit}".strip()
        if self.high == LARGEST:
            cause = f"is under {self.low:g} {self.unit}".strip()
        elif self.low == -LARGEST:
            cause = f"is over {self.high:g} {self.unit}".strip()
        if value < 0 <= self.low:
            cause = "is negative, which is impossible"
        elif self.unit == "m" and value > self.high:
            cause += "; if it is in millimetres, write it in metres"
        raise InputError(f"{name} = {plain(value)} {cause}")


def _each(names: str, unit: str, low: float, high: float) -> dict[str, Quantity]:
    return dict.fromkeys(names.split(), Quantity(unit, low, high))


RIG = {
    **_each("P IG PY", "m", 1, 95),
    **_each("E J EY", "m", 0.3, 40),
    **_each("ISP rigging_height", "m", 0, 99),
    **_each("SPL TPS", "m", 0, 45),
    **_each("TL BAS BASY", "m", 0, 30),
    **_each("BD BDY MDL1 MDL2 MDT1 MDT2 MW GO sheeting_height", "m", 0, 3),
    **_each("mast_play_fore_aft mast_play_athwart", "m", 0, 0.5),
    **_each("SFJ", "m", -5, 5),
    **_each("RM25", "kg m", 1, 1e7),
}
HULL = {
    **_each("LOA LWL LSM0", "m", 2, 120),
    **_each("MB D", "m", 0.1, 30),
    **_each("CE", "m", 0.5, 60),
    **_each("RA90", "m", -5, 10),
    **_each("yr centreboard_travel CBDA CBDB", "m", 0, 10),
    **_each("DSPM DSPLmin", "kg", 50, 2e6),
    **_each("CW", "kg", 30, 6000),
    **_each("mainsail_weight genoa_weight gear_weight WCBA WCBB", "kg", 0, 1e5),
    **_each("SA", "m2", 1, 5000),
    **_each("LPS", "", 30, 180),
    **_each("age_year series_year", "", 1800, 2200),
    **_each("trapezes", "", 0, 20),
}
INCLINING = {
    **_each("W1 W2 W3 W4", "kg", 1, 2e4),
    **_each("WD", "m", 0.5, 60),
    # Only their ratios count, so any one unit will do for each pair.
    **_each("PD1 PD2 PD3 PD4 PL PLM RSA", "", 0.001, 1e6),
    **_each("GSA", "", 0, 1e6),
}
MATERIALS = {
    **_each("carbon_modulus", "", 1, 1500),
    **_each("greatest_density", "", 0.1, 25),
    **_each("cure_pressure", "", 0, 100),
    **_each("cure_temperature", "", 0, 600),
    **_each("foam_density", "", 5, 1000),
}
SAIL = {
    **_each("MHB HHB", "m", 0, 8),
    **_each("MUW MTW MHW MQW HUW HTW HHW HQW", "m", 0.01, 45),
    **_each("HLP SHW SFL QLH QFL YSD YSMG YSF TPS", "m", 0.2, 60),
    **_each("HLU SLU SLE SL QLE QCD QLM ISP", "m", 1, 99),
    **_each("area", "m2", 0.1, 5000),
}
CREW_MEMBER = Quantity("kg", 15, 250)
CERTIFIED_AREA = Quantity("m2", 0, 5000)
TOD, TOT = Quantity("s/NM", 30, 30_000), Quantity("", 0.05, 20)

# The names from before 2017, which ORC Manager still writes.
OLD_NAMES = {
    "MHB": "HB,MHBY", "MUW": "MGT,MUWY", "MTW": "MGU,MTWY", "MHW": "MGM,MHWY", "MQW": "MGL,MQWY",
    "HLU": "JL,JIBLUFF", "HLP": "LP,LPG", "HQW": "JGL", "HHW": "JGM", "HTW": "JGU", "HUW": "JGT",
    "HHB": "JH", "SL": "ASL", "SHW": "SMG,AMG,SMW", "SFL": "SF,ASF", "QLH": "QHL",
    "IG": "I", "MB": "B,BMAX", "D": "Draft", "DSPM": "DISPL,DSPL", "RA90": "RA90lee",
}  # fmt: skip

FLAGS = {
    "rig": (
        "rotating_mast", "furler", "movable_bowsprit", "whisker_pole", "powered_sheets",
        "powered_rig", "mizzen_on_backstay",
    ),
    "hull": ("water_ballast", "canting_keel", "extra_ballast", "modified", "hydrofoils"),
    "materials": ("aluminium_honeycomb", "thick_spar_core"),
    "inclining": (),
}  # fmt: skip
# An empty tuple takes any word.
WORDS: Mapping[str, Mapping[str, tuple[str, ...]]] = {
    "rig": {"mast_material": (), "boom_material": ()},
    "hull": {
        "division": ("performance", "cruiser-racer"),
        "lifelines": ("double", "single", "none"),
        "propeller": (),
    },
    "inclining": {"test": ("repeated", "stepwise")},
    "materials": {},
}
SECTIONS = {"rig": RIG, "hull": HULL, "inclining": INCLINING, "materials": MATERIALS}


def spellings(symbols: Mapping[str, Quantity]) -> dict[str, str]:
    return {symbol: OLD_NAMES.get(symbol, "") for symbol in symbols}


BOAT_SIZES = RIG | HULL | INCLINING | MATERIALS
BOAT_FLAGS = tuple(flag for flags in FLAGS.values() for flag in flags)
BOAT_WORDS = {name: known for words in WORDS.values() for name, known in words.items()}
_BOAT_NAMES = column_names(**spellings(BOAT_SIZES))
_SAIL_NAMES = column_names(**spellings(SAIL))
_FEATURE_NAMES = {header_key(name): name for name in (*BOAT_FLAGS, *BOAT_WORDS)}


def boat_symbol(name: str) -> str | None:
    """Today's symbol for a measurement of the boat, under any of its names."""
    return _BOAT_NAMES.get(header_key(name))


def sail_symbol(name: str) -> str | None:
    """Today's symbol for a measurement of a sail, under any of its names."""
    return _SAIL_NAMES.get(header_key(name))


def boat_sizes(figures: Mapping[str, object]) -> dict[str, Decimal]:
    return _sizes(figures, BOAT_SIZES, _BOAT_NAMES)


def sail_sizes(figures: Mapping[str, object]) -> dict[str, Decimal]:
    return _sizes(figures, SAIL, _SAIL_NAMES)


def _sizes(
    figures: Mapping[str, object], quantities: Mapping[str, Quantity], names: Mapping[str, str]
) -> dict[str, Decimal]:
    """Figures under today's symbols, each within its range. A plugin may have its own."""
    sizes, as_given = {}, {}
    for name, value in entries_of("measurements", figures):
        symbol = names.get(header_key(name), name)
        if symbol in sizes:
            raise InputError(f"{symbol} is given twice; keep one")
        quantity = quantities.get(symbol)
        sizes[symbol] = quantity.checked(symbol, value) if quantity else finite(symbol, value)
        if symbol != name:
            as_given[name] = sizes[symbol]
    if as_given:
        return Renamed(sizes, as_given)
    return sizes


def boat_features(given: Mapping[str, Any], declared: Collection[str] = ()) -> Features:
    """Flags as true or false, and words in small letters. Anything else is a plugin's.

    A `declared` key may be a plugin's though a rule has one of that name, so any value will do.
    """
    if isinstance(given, Features):
        return given
    features: dict[str, bool | str | float] = {}
    as_given = {}
    for key, value in entries_of("features", given):
        name = _FEATURE_NAMES.get(header_key(key), key)
        if name in features:
            raise InputError(f"{name} is given twice; keep one")
        if value is None:
            continue
        if name != key:
            as_given[key] = value
        try:
            takes_any_word = BOAT_WORDS.get(name) == ()
            features[name] = value if takes_any_word and key in declared else _feature(name, value)
        except InputError:
            if key not in declared:
                raise
            features[name] = value
    return Features(features, as_given)


def _feature(name: str, value: bool | str | float) -> bool | str | float:
    if name in BOAT_FLAGS:
        return flag_of(name, value)
    if name in BOAT_WORDS:
        return known_word(name, value)
    return value


def known_word(name: str, value: object) -> str:
    word, known = str(value).strip().casefold(), BOAT_WORDS[name]
    if known and word not in known:
        raise InputError(f'{name}: unknown value "{word}"{suggest(word, known)}')
    return word


def entries_of(name: str, table: object) -> list[tuple[str, Any]]:
    if not isinstance(table, Mapping) or not all(isinstance(key, str) for key in table):
        raise InputError(f"{name} must be a mapping with names for its keys")
    return list(table.items())
