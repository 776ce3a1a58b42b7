"""A sail. However it is given, its kind, sizes and shape are checked here."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from itertools import pairwise
from typing import Literal, cast, get_args

import attrs

from ratingcore.model.errors import InputError, located
from ratingcore.model.renamed import Renamed
from ratingcore.model.rounding import plain
from ratingcore.model.spellings import flag_of, meaning_of
from ratingcore.model.symbols import SAIL, sail_sizes
from ratingcore.model.words import header_key

SailKind = Literal[
    "mainsail", "mizzen", "quadrilateral", "quadrilateral-mizzen",
    "headsail", "flying-headsail", "spinnaker-staysail", "mizzen-staysail",
    "symmetric", "asymmetric", "storm-trysail", "storm-jib", "heavy-weather-jib",
]  # fmt: skip

_KINDS = {header_key(kind): kind for kind in get_args(SailKind)}
_MAINSAIL = ("MHB", "MUW", "MTW", "MHW", "MQW")
_HEADSAIL = ("HHB", "HUW", "HTW", "HHW", "HQW", "HLP", "HLU")
_SPINNAKER = ("SLU", "SLE", "SHW", "SFL")
_QUADRILATERAL = ("QLE", "QLH", "QFL", "QCD", "QLM")
_FLYING = (*_HEADSAIL, *_SPINNAKER, "ISP", "TPS")
_SYMBOLS: Mapping[str, Iterable[str]] = {
    "mainsail": _MAINSAIL, "mizzen": _MAINSAIL, "headsail": (*_HEADSAIL, "SHW", "SFL"),
    "flying-headsail": _FLYING, "spinnaker-staysail": _FLYING,
    "symmetric": _SPINNAKER, "asymmetric": _SPINNAKER, "mizzen-staysail": ("YSD", "YSMG", "YSF"),
    "quadrilateral": _QUADRILATERAL, "quadrilateral-mizzen": _QUADRILATERAL,
}  # fmt: skip
# A square top or a deep roach can make a width a little more than the one below it, never much.
_BULGE = Decimal("1.1")
_WIDEST_ON_BOOM = Decimal("1.5")
_MAY_TACK_INSIDE = (
    "headsail", "flying-headsail", "spinnaker-staysail", "storm-jib", "heavy-weather-jib",
)  # fmt: skip
# SL is printed to the centimetre, and so are the two lengths that it is the mean of.
_LEECH_ROUNDING = Decimal("0.01")


def symbols_of(kind: str) -> tuple[str, ...]:
    """The measurements of a kind of sail. A storm sail needs none."""
    return tuple(_SYMBOLS.get(kind, ()))


def is_sail_kind(word: str) -> bool:
    return header_key(meaning_of(word) or word) in _KINDS


def sail_kind(word: str) -> SailKind:
    """The kind that a word such as `genoa` stands for."""
    if not is_sail_kind(str(word)):
        raise InputError(f'unknown kind "{word}"; use one of {", ".join(get_args(SailKind))}')
    return cast("SailKind", _KINDS[header_key(meaning_of(word) or word)])


def _measurements(figures: Mapping[str, float | Decimal]) -> Mapping[str, Decimal]:
    sizes = sail_sizes(figures)
    if "SL" not in sizes:
        return sizes
    leech = sizes.pop("SL")
    if "SLU" in sizes and "SLE" in sizes:
        mean = (sizes["SLU"] + sizes["SLE"]) / 2
        if abs(mean - leech) > _LEECH_ROUNDING:
            raise InputError(f"SL = {plain(leech)} is not the mean of SLU and SLE; keep those two")
    return Renamed(
        {"SLU": leech, "SLE": leech} | sizes, {**getattr(sizes, "as_given", {}), "SL": leech}
    )


def _material(text: str | None) -> str:
    return str(text or "").strip().casefold()


def _battens(value: bool | int | str | None) -> bool | None:
    """A yes or no, or the number of them."""
    if str(value).isdecimal():
        return int(str(value)) > 0
    return _flag(value)


def _flag(value: bool | int | str | None) -> bool | None:
    if value is None:
        return None
    return flag_of("a sail's flag", value)


@attrs.frozen(kw_only=True, hash=False)
class Sail:
    """A sail that is aboard.

    Args:
        id: Its name, unlike that of her other sails.
        kind: Such as "mainsail", "headsail" or "asymmetric". Usual words such as "genoa" will do.
        measurements: Metres by symbol. Older symbols such as LPG get today's names.
        material: The cloth.
        battens: Whether it has any, or how many.
        roach: Whether its leech bulges.
        tacked_inside: Whether it is tacked inside the forestay.

    Raises:
        InputError: The kind is unknown, a size is impossible or belongs to another kind, or the
            shape is impossible.

    Example:
        >>> sail = ratingcore.Sail(id="J1", kind="genoa", measurements={"JL": 12, "LPG": 4})
        >>> sail.kind, list(sail.measurements)
        ('headsail', ['HLU', 'HLP'])
    """

    id: str = attrs.field(converter=str)
    kind: SailKind = attrs.field(converter=sail_kind)
    measurements: Mapping[str, Decimal] = attrs.field(factory=dict, converter=_measurements)
    material: str = attrs.field(default="", converter=_material)
    battens: bool | None = attrs.field(default=None, converter=_battens)
    roach: bool | None = attrs.field(default=None, converter=_flag)
    tacked_inside: bool | None = attrs.field(default=None, converter=_flag)

    def __attrs_post_init__(self) -> None:
        own = {*_SYMBOLS.get(self.kind, SAIL), "area"}
        if foreign := [name for name in self.measurements if name in SAIL and name not in own]:
            raise InputError(
                f"a {self.kind} has no {', '.join(foreign)}; check its kind and the columns"
            )
        if self.tacked_inside and self.kind not in _MAY_TACK_INSIDE:
            raise InputError(f"a {self.kind} is not tacked inside the forestay; check its kind")
        if self.kind == "spinnaker-staysail":
            object.__setattr__(self, "tacked_inside", True)
        check_shape(self, {})


def check_shape(sail: Sail, rig: Mapping[str, Decimal]) -> None:
    """Refuse a sail that could not be built, or could not be set on this rig."""
    if causes := list(_impossible(sail.kind, sail.measurements, rig)):
        raise located("impossible shape", InputError(*causes))


def _impossible(
    kind: str, sizes: Mapping[str, Decimal], rig: Mapping[str, Decimal]
) -> Iterator[str]:
    def shown(symbol: str) -> str:
        return f"{symbol} = {plain({**rig, **sizes}[symbol])}"

    for head_to_foot in (_MAINSAIL, _HEADSAIL):
        for upper, lower in pairwise(symbol for symbol in head_to_foot if symbol in sizes):
            if sizes[upper] > _BULGE * sizes[lower]:
                yield f"{shown(upper)} is more than {shown(lower)}; check for a swap or the unit"
    boom, luff = ("EY", "PY") if kind.endswith("mizzen") else ("E", "P")
    for width in _MAINSAIL:
        if width in sizes and boom in rig and sizes[width] > _WIDEST_ON_BOOM * rig[boom]:
            yield f"{shown(width)} is far more than the foot, {shown(boom)}; check the units"
    if sizes.keys() >= {"SHW", "SFL"} and sizes["SHW"] > 2 * sizes["SFL"]:
        yield f"{shown('SHW')} is over twice the foot, {shown('SFL')}; check the units"
    known = {**rig, **sizes}
    for triangle in (("SLU", "SLE", "SFL"), (luff, "QFL", "QCD")):
        sides = [known[symbol] for symbol in triangle if symbol in known]
        if len(sides) == 3 and 2 * max(sides) >= sum(sides):
            yield f"{', '.join(map(shown, triangle))} make no triangle; measure them again"
    for third in ("QCD", "QLH"):
        if sizes.keys() >= {"QLM", "QLE", third}:
            sides = [sizes["QLM"], sizes["QLE"] / 2, sizes[third]]
            if 2 * max(sides) >= sum(sides):
                yield f"{shown('QLM')}, half of {shown('QLE')} and {shown(third)} make no triangle"
