"""Checks the terms that a rule-set file declares under `vocabulary`."""

import keyword
import re
from collections.abc import Iterator, Mapping

from ratingcore.model.errors import InputError, suggest
from ratingcore.model.problems import Problems
from ratingcore.model.symbols import (
    BOAT_FLAGS,
    BOAT_SIZES,
    BOAT_WORDS,
    SAIL,
    boat_symbol,
    sail_symbol,
)
from ratingcore.model.vocabulary import (
    MEASURED,
    DeclaredSection,
    Fact,
    Section,
    Term,
    Terms,
    Vocabulary,
)
from ratingcore.model.words import header_key, keys_of

# The keys that files of format 1 have under every rule set. Do not add to them: a rule set may
# have declared any other name, and its own term then comes before a key that the engine gains.
TAKEN: Mapping[Section, frozenset[str]] = {
    "boat": keys_of(
        "format name sail_number owner date units certificate table_boat crew race rig hull "
        "inclining materials declared sails boats ruleset"
    ),
    "notice": keys_of(
        "family minimum_crew_weight mainsails headsails spinnakers mizzens mizzen_staysails "
        "declared"
    ),
    "race": keys_of(
        "name class start method ruleset option wind distance course legs current predicted "
        "reference weight discardable abandoned finishes rounding halves declared time_limit"
    ),
    "sail": keys_of(
        "id kind material battens roach tacked_inside aboard quantity boat sail_number unit"
    ),
    "table": keys_of("type season format"),
    # The columns that name a boat in a sheet, and the words of the formulas themselves.
    "fact": keys_of(
        "boat name sail_number ref bow class type tod tot season format declared elapsed distance "
        "sails crew true false certificate row race limit wind rounding halves"
    ),
}
_FEATURES = keys_of(" ".join((*BOAT_FLAGS, *BOAT_WORDS)))
_NAME = re.compile(r"[^\W\d_]\w{0,63}")


def extended(
    parent: Vocabulary, declared: Mapping[DeclaredSection, Terms], problems: Problems
) -> Vocabulary:
    """The parent's terms with these added. A term with an inherited name replaces that one."""
    if not declared:
        return parent
    sections = dict(parent.sections)
    for section, terms in declared.items():
        sections[section] = {**parent.own(section), **terms}
    for section, terms in declared.items():
        for name, term in terms.items():
            with problems.at(f"vocabulary.{section}.{name}"):
                faults = [*_misfits(section, term), *_clashes(section, name, sections)]
                inherited = parent.own(section).get(name)
                if inherited and inherited.kind != term.kind:
                    faults.append(f'its kind must stay "{inherited.kind}", as it is inherited')
                if faults:
                    raise InputError(*faults)
                if term.default is not None:
                    term.checked("default", term.default)
    return Vocabulary(sections)


def check_fact(name: str, facts: Mapping[str, Fact], inherited: Fact | None) -> None:
    fact = facts[name]
    faults = [*_misfits("fact", fact), *_clashes("fact", name, {"fact": facts})]
    if keyword.iskeyword(name):
        faults.append(f'"{name}" is a word of the formulas; choose another name')
    if inherited and (inherited.kind, inherited.of) != (fact.kind, fact.of):
        faults.append(f'it must stay a "{inherited.kind}" of a {inherited.of}, as it was')
    if faults:
        raise InputError(*faults)
    if fact.default is not None:
        fact.checked("default", fact.default)


def _misfits(section: Section, term: Term) -> Iterator[str]:
    """Each key of a term that does not suit its kind or its section."""
    kinds: tuple[str, ...] = ()
    if section == "sail":
        kinds = ("number",)
    elif section in MEASURED:
        kinds = ("number", "count", "flag", "word")
    if kinds and term.kind not in kinds:
        yield f"its kind must be {' or '.join(kinds)} here"
    has_scale = bool(term.unit) or term.at_least is not None or term.at_most is not None
    if (has_scale or term.like) and not term.is_figure:
        yield "only a number or a count has like, unit, at_least or at_most; remove them"
    if term.like and has_scale:
        yield "like gives its unit and range; remove those, or remove like"
    if term.like and term.like not in BOAT_SIZES | SAIL:
        hint = suggest(term.like, BOAT_SIZES | SAIL, "name a symbol such as LOA")
        yield f'like: no symbol is named "{term.like}"{hint}'
    elif term.quantity.low > term.quantity.high:
        yield "at_least is more than at_most; swap them"
    if term.one_of and term.kind not in ("word", "words"):
        yield 'one_of needs the kind "word" or "words"'
    if term.default is not None and kinds:
        yield "what is measured has no default, since it would be a guess; remove it"
    if not term.sets_limit and section != "notice":
        yield "sets_limit is only for vocabulary.notice; remove it"
    if (term.marks_header or term.near) and section != "table":
        yield "marks_header and near are only for vocabulary.table; remove them"


def _clashes(section: Section, name: str, sections: Mapping[Section, Terms]) -> Iterator[str]:
    if not _NAME.fullmatch(name):
        yield "a name must begin with a letter, and have only letters, digits and underscores"
    # A boat's measurements and features have one set of names, whichever section they are in.
    neighbours = MEASURED if section in MEASURED else (section,)
    others = {
        header_key(spelling): other
        for each in neighbours
        for other, term in sections.get(each, {}).items()
        if (each, other) != (section, name)
        for spelling in (other, *term.also)
    }
    for spelling in (name, *sections[section][name].also):
        if header_key(spelling) in others:
            yield f'"{spelling}" also spells {others[header_key(spelling)]}; rename one'
        elif _is_taken(section, spelling):
            yield f'every rule set has "{spelling}" already; use that, or choose another name'


def _is_taken(section: Section, spelling: str) -> bool:
    if section in MEASURED:
        return bool(boat_symbol(spelling)) or header_key(spelling) in _FEATURES
    if section == "sail" and sail_symbol(spelling):
        return True
    return header_key(spelling) in TAKEN[section]
