"""Materials and propellers, which people name in free text and in two languages."""

import re
from collections.abc import Iterable

from ratingcore import Finding
from ratingcore.kit import require

_SYNONYMS = {
    "nylon": "polyamide polyamidi nailon",
    "polyester": "polyesteri dacron mylar",
    "laminate": "laminaatti dyneema cuben",
    "aramid": "aramidi kevlar technora",
    "carbon": "hiilikuitu hiili",
    "aluminium": "aluminum alumiini alloy",
    "wood": "wooden spruce pine fir puu",
    "steel": "teräs",
    "folding": "taittolapa taittuva",
    "feathering": "kääntölapa",
    "fixed": "kiinteä",
    "outboard": "perämoottori",
    "none": "ei",
}
_MEANING = {word: name for name, others in _SYNONYMS.items() for word in (name, *others.split())}


def _words(text: str) -> set[str]:
    return {_MEANING.get(word, word) for word in re.findall(r"\w+", text.casefold())}


def is_one_of(rule: str, what: str, declared: str, allowed: Iterable[str], remedy: str) -> Finding:
    """Text that names nothing known is unchecked, and not a reason to demand a certificate."""
    words, choices = _words(declared), list(allowed)
    message = f"{what} is {declared or 'not given'}; it is to be {' or '.join(choices)}."
    foreign = (words & _SYNONYMS.keys()).difference(*map(_words, choices))
    is_named = any(_words(choice) <= words for choice in choices)
    if foreign or (is_named and words.isdisjoint(("non", "not", "no"))):
        return require(rule, not foreign, message, remedy)
    return Finding(rule, "unchecked", message, f"Give it in such words as {choices[0]}.")
