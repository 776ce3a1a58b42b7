"""Fields from a rule set's terms, their values as a file has them, and errors put beside them."""

import datetime as dt
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import tomli_w

from ratingcore.model.certificate import Certificate, Fleet
from ratingcore.model.vocabulary import Term, Terms
from ratingcore.web.messages import Reply, encoded
from ratingcore.web.pages.view import Choice, Field, Group, Picker, View, walk
from ratingcore.web.pages.visit import Visit
from ratingcore.web.search import search

_MOST_CHOICES = 8
_FLAGS = {"yes": True, "no": False}
# A phone's keypad may have only a comma. "1,234" could be a thousand, so the reader judges that.
_NUMBER = re.compile(r"-?\d{1,9}(\.\d{1,12}|,\d{1,2})?|-?0,\d{1,12}", re.ASCII)
_MEANINGS = {
    "P": "Mainsail hoist", "E": "Mainsail foot", "IG": "Forestay height", "J": "Foretriangle base",
    "ISP": "Spinnaker hoist", "SPL": "Pole length", "TPS": "Tack point", "BAS": "Boom above sheer",
    "PY": "Mizzen hoist", "EY": "Mizzen foot", "LOA": "Length overall", "LWL": "Waterline length",
    "MB": "Beam", "D": "Draft", "DSPM": "Displacement", "LPS": "Limit of stability",
    "MHB": "Top width", "MUW": "7/8 width", "MTW": "3/4 width", "MHW": "Half width",
    "MQW": "1/4 width", "HLU": "Luff", "HLP": "Luff perpendicular", "HHB": "Top width",
    "HUW": "7/8 width", "HTW": "3/4 width", "HHW": "Half width", "HQW": "1/4 width",
    "SLU": "Luff", "SLE": "Leech", "SHW": "Half width", "SFL": "Foot",
}  # fmt: skip


def in_words(key: str) -> str:
    """As in "Mast material" for mast_material. A symbol stays as it is."""
    return f"{key[:1].upper()}{key[1:]}".replace("_", " ").replace("-", " ")


def text_field(visit: Visit, name: str, label: str, default: str = "", **more: Any) -> Field:
    more.setdefault("key", name.rpartition(".")[2])
    return Field(name, label, visit.text(name, default), **more)


def select(
    visit: Visit,
    name: str,
    label: str,
    choices: Iterable[tuple[str, str]],
    default: str = "",
    **more: Any,
) -> Field:
    """A value that is no longer among the choices gives way to the default, or to the first."""
    field = text_field(visit, name, label, default, control="select", choices=list(choices), **more)
    known = dict(field.choices)
    if field.value not in known:
        field.value = default if default in known else next(iter(known), "")
    return field


def term_field(visit: Visit, prefix: str, key: str, term: Term) -> Field:
    name, label, hint = f"{prefix}.{key}", in_words(key), term.about or _MEANINGS.get(key, "")
    blank = "Not given"
    if term.default is not None:
        usual = (
            {True: "yes", False: "no"}[term.default]
            if isinstance(term.default, bool)
            else term.default
        )
        blank = f"Usually {usual:g}" if isinstance(usual, float) else f"Usually {usual}"
    more: dict[str, Any] = {"key": key, "hint": hint, "is_wide": len(hint) > 30}
    if term.kind == "flag" or (term.kind == "word" and term.one_of):
        words = term.one_of or _FLAGS
        return select(visit, name, label, [("", blank), *((w, in_words(w)) for w in words)], **more)
    if term.is_figure:
        unit = term.quantity.unit.replace("m2", "m\u00b2")
        label = f"{label} ({unit})" if unit else label
        # A phone's keypad for figures has no minus.
        more["control"] = "figure" if term.quantity.low >= 0 else "text"
    elif term.kind == "time":
        more |= {"control": "datetime-local", "is_wide": True}
    elif term.one_of:
        more |= {"hint": f"{hint} Any of: {', '.join(term.one_of)}.".strip(), "is_wide": True}
    if term.default is not None:
        more["hint"] = f"{more['hint'].rstrip('.')}. {blank}".lstrip(". ")
    return text_field(visit, name, label, **more)


def term_group(visit: Visit, name: str, title: str, terms: Terms, **more: Any) -> Group:
    fields = [term_field(visit, name, key, term) for key, term in terms.items()]
    return Group(name, title, list(fields), **more)


def number_in(text: str) -> object:
    """The number; or else the text, for the file's reader to take or to refuse."""
    if not _NUMBER.fullmatch(text):
        return text
    if text.lstrip("-").isdecimal():
        return int(text)
    return float(text.replace(",", "."))


def value_of(field: Field, term: Term | None = None) -> object:
    with suppress(ValueError):
        if field.control == "date":
            return dt.date.fromisoformat(field.value)
        if field.control == "datetime-local":
            return dt.datetime.fromisoformat(field.value)
    if field.control == "figure" or (term and term.is_figure):
        return number_in(field.value)
    if term and term.kind == "flag":
        return _FLAGS[field.value]
    if term and term.kind == "words":
        return [word.strip() for word in field.value.split(",") if word.strip()]
    return field.value


def values_of(group: Group, terms: Mapping[str, Term] = {}) -> dict[str, Any]:
    """By their keys, the values of the fields that are filled in, in this group and those in it."""
    fields = (field for each in walk([group]) for field in each.fields)
    return {f.key: value_of(f, terms.get(f.key)) for f in fields if f.value and f.key}


def without_empty(document: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in document.items() if value not in ({}, [], "", None)}


def as_toml(document: Mapping[str, Any]) -> str:
    return tomli_w.dumps(without_empty(document))


def file_name(title: str, suffix: str) -> str:
    return (re.sub(r"[\W_]+", "-", title).strip("-").lower()[:60] or "ratingcore") + suffix


def saved(text: str, title: str, suffix: str) -> Reply:
    # Excel reads a CSV file as UTF-8 only if it starts with a byte-order mark.
    if suffix == ".csv" and not text.isascii():
        text = f"\ufeff{text}"
    return Reply(encoded(text), "application/octet-stream", file_name=file_name(title, suffix))


def picker(visit: Visit, view: View, name: str, label: str, *, lists_all: bool = True) -> Picker:
    """With `lists_all`, the first boats are offered before anything is typed."""
    key, text, boats = visit.text(name), visit.text(f"{name}.search"), visit.fleet.distinct()
    if visit.action == name:
        key, text = visit.argument, ""
        view.focus = f"{name}.change" if key else f"{name}.search"
    chosen = next((each for each in boats if _key_of(each) == key), None) if key else None
    found = search(boats, text) if not chosen and (text or lists_all) else []
    choices = [Choice(f"{name}:{_key_of(each)}", each) for each in found[:_MOST_CHOICES]]
    return Picker(name, label, text, chosen, key, choices, len(found) - len(choices))


def _key_of(certificate: Certificate) -> str:
    return " ".join(f"{certificate.ref} {certificate.family} {certificate.label}".split())


def name_in(fleet: Fleet, certificate: Certificate) -> str:
    """The plainest name that finds this certificate alone."""
    names = (certificate.sail_number, certificate.name, certificate.ref, f"ref:{certificate.ref}")
    return next((n for n in names if n and fleet.matches(n) == [certificate]), certificate.name)


def show_problems(view: View, file: str, problems: Sequence[str]) -> None:
    """Put each problem of the form's own `file` beside its field, and list them all."""
    for problem in problems:
        found = re.fullmatch(rf"(?:{re.escape(file)}(?:, ([^:]*))?: )+(.*)", problem, re.DOTALL)
        if found is None:
            view.problems.append(problem)
            continue
        # A sail's place ends with its name, in brackets.
        place, cause = (found[1] or "").partition(" (")[0], found[2]
        group, field = _home_of(view.groups, place, cause)
        if field and cause.startswith(f"{field.key}: "):
            cause = cause.removeprefix(f"{field.key}: ")
        if home := field or group:
            home.problems.append(cause)
        titles = (group.title if group else "", field.label if field else "")
        where = ", ".join(filter(None, titles)) or place
        view.problems.append(f"{where}: {cause}" if where else cause)
    view.status, view.summary = "error", "There is no result until this is put right."


def in_the_forms_words(view: View, file: str, notice: str) -> str:
    """The notice with a group's title in place of its key in the file, which nobody has seen."""
    for group in (group for group in view.groups if group.place):
        notice = type(notice)(notice.replace(f"{file}, {group.place}", group.title))
    return notice


def _home_of(groups: Sequence[Group], place: str, cause: str) -> tuple[Group | None, Field | None]:
    first_word = re.split(r"[ :]", cause)[0]
    placed = [group for group in walk(groups) if group.place is not None]
    for group in placed:
        for field in (field for field in group.fields if field.key):
            own = f"{group.place}.{field.key}".lstrip(".").replace(".[", "[")
            is_under = place == own or place.startswith((f"{own}.", f"{own},", f"{own}["))
            if is_under or (place in (group.place, "") and first_word == field.key):
                return group, field
    homes = (g for g in placed if g.place and re.match(rf"{re.escape(g.place)}(?!\w)", place))
    return next(homes, None), None
