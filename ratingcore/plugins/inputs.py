"""What users' files may say about a boat or a race, for a rule set's formulas to use."""

from collections.abc import Iterable

import attrs

from ratingcore.model.certificate import PARTICULARS
from ratingcore.model.edition import Edition
from ratingcore.model.symbols import BOAT_FLAGS, BOAT_SIZES, BOAT_WORDS
from ratingcore.model.vocabulary import MEASURED, OWN_NUMBER, Fact, Section, Term, Terms, Vocabulary
from ratingcore.model.written import Rule, words_in

_LIKE = {
    "LOA": "LOA", "IMSL": "LOA", "CDL": "LOA", "MB": "MB", "Draft": "D", "CrewWT": "CW",
    "Dspl_Measurement": "DSPM", "Dspl_Sailing": "DSPM", "Age_Year": "age_year",
    "Stability_Index": "LPS",
}  # fmt: skip


def with_facts(
    vocabulary: Vocabulary,
    edition: Edition,
    facts: Iterable[tuple[str, Fact]],
    rules: Iterable[Rule],
) -> Vocabulary:
    """The vocabulary, with these facts and with the inputs that these rules name.

    A file is read before its season is known, so it may have what any edition allows.
    """
    sections: dict[Section, dict[str, Term]] = {
        section: dict(vocabulary.own(section)) for section in ("fact", "race fact", "input")
    }
    for name, fact in facts:
        terms = sections["fact" if fact.of == "boat" else "race fact"]
        terms[name] = _either(fact, terms.get(name))
    names = words_in(source for rule in rules for source in rule.sources)
    if any(option.gives == "number" for option in edition.options.values()):
        names.add(OWN_NUMBER)
    sections["input"] |= _inputs(names, vocabulary)
    for name in (*edition.facts, *vocabulary.own("table")):
        sections["input"].pop(name, None)
    added = {
        section: terms for section, terms in sections.items() if terms or vocabulary.own(section)
    }
    return Vocabulary({**vocabulary.sections, **added})


def _either(new: Term, old: Term | None) -> Term:
    """A term that allows the values of both."""
    if old is None:
        return new
    words = []
    if new.one_of and old.one_of:
        words = list(dict.fromkeys((*new.one_of, *old.one_of)))
    new = attrs.evolve(new, one_of=words, also=list(dict.fromkeys((*new.also, *old.also))))
    if not new.is_figure or new.quantity == old.quantity:
        return new
    unit, low, high = new.quantity
    low, high = min(low, old.quantity.low), max(high, old.quantity.high)
    return attrs.evolve(new, like=None, unit=unit, at_least=low, at_most=high)


def _inputs(names: set[str], vocabulary: Vocabulary) -> Terms:
    declared = {
        name: term for section in MEASURED for name, term in vocabulary.own(section).items()
    }
    inputs = {}
    for name in sorted(names):
        if name in _LIKE or name in BOAT_SIZES:
            inputs[name] = Term(like=_LIKE.get(name, name))
        elif name in PARTICULARS:
            inputs[name] = Term(unit="" if name == "Dynamic_Allowance" else "m2")
        elif name in BOAT_FLAGS:
            inputs[name] = Term(kind="flag")
        elif name in BOAT_WORDS:
            inputs[name] = Term(kind="word", one_of=list(BOAT_WORDS[name]))
        elif name in declared:
            inputs[name] = declared[name]
        elif name == OWN_NUMBER:
            inputs[name] = Term()
    return inputs
