"""The measurements that files may give: their names old and new, units and possible sizes."""

from collections.abc import Mapping
from decimal import Decimal

import attrs

from ratingcore.model.errors import InputError
from ratingcore.model.rounding import plain


@attrs.frozen
class Quantity:
    """A metric unit, and the range outside which a value is a slip rather than a yacht."""

    unit: str
    low: float
    high: float

    def checked(self, name: str, value: Decimal) -> Decimal:
        if Decimal(str(self.low)) <= value <= self.high:
            return value
        cause = f"is outside {self.low:g} to {self.high:g} {self.unit}".strip()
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
    **_each("mast_play_fore_aft mast_play_athwart band_width", "m", 0, 0.5),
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
}
CREW_MEMBER = Quantity("kg", 15, 250)

# FinRating chapter 8 lists the names from before 2017; ORC Manager still writes them.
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
