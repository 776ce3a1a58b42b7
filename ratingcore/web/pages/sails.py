"""The fields of one sail, which follow from its kind."""

from typing import Any, get_args

from ratingcore.model.sail import SailKind, symbols_of
from ratingcore.model.symbols import SAIL
from ratingcore.model.vocabulary import Term
from ratingcore.web.pages.forms import in_words, select, term_field, values_of
from ratingcore.web.pages.view import Field, Group
from ratingcore.web.pages.visit import Visit

_NAMES = {"symmetric": "Symmetric spinnaker", "asymmetric": "Asymmetric spinnaker"}
_FIRST = ("HLU", "HLP")
# A headsail has these only if it could be a spinnaker, or if it is set flying.
_SELDOM_OF_A_HEADSAIL = ("SLU", "SLE", "SHW", "SFL", "ISP", "TPS")


def kind_field(visit: Visit, name: str, default: str) -> Field:
    kinds = [(kind, _NAMES.get(kind, in_words(kind))) for kind in get_args(SailKind)]
    return select(visit, f"{name}.kind", "Kind", kinds, default)


def _terms(visit: Visit, kind: str) -> tuple[dict[str, Term], dict[str, Term]]:
    """Those that are usually given, and the others."""
    symbols = sorted(symbols_of(kind), key=lambda symbol: (*_FIRST, symbol).index(symbol))
    seldom = _SELDOM_OF_A_HEADSAIL if "HLU" in symbols else ()
    usual = {symbol: Term(like=symbol) for symbol in symbols if symbol not in seldom}
    others = {symbol: Term(like=symbol) for symbol in symbols if symbol in seldom}
    others |= {"area": Term(like="area", about="As it is stamped"), "material": Term(kind="text")}
    others |= dict.fromkeys(("battens", "roach"), Term(kind="flag"))
    if "HLU" in symbols:
        others["tacked_inside"] = Term(kind="flag")
    return usual | dict(visit.edition.vocabulary.own("sail")), others


def sail_form(
    visit: Visit, name: str, title: str, place: str, head: list[Field]
) -> tuple[Group, dict[str, Any]]:
    """The group, and the sail as a boat file has it. The first of `head` is its kind."""
    usual, others = _terms(visit, head[0].value)
    more = [term_field(visit, name, key, term) for key, term in others.items()]
    items: list[Any] = [*head, *(term_field(visit, name, key, term) for key, term in usual.items())]
    items.append(
        Group(f"{name}.more", "More about this sail", list(more), place=place, folded=True)
    )
    # Another kind's figures are not used, but they are still there if the kind is changed back.
    idle = (f"{name}.{key}" for key in (*SAIL, "tacked_inside") if key not in usual | others)
    items += (
        Field(each, "", visit.text(each), control="hidden") for each in idle if visit.text(each)
    )
    group = Group(name, title, items, place=place)
    return group, values_of(group, usual | others)
