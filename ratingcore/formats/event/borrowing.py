"""The facts that an event's boats may have, beyond those of its own rule set."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ratingcore.formats.inline import tables_in
from ratingcore.formats.sources import Sources
from ratingcore.model.vocabulary import Fact, Vocabulary


class Borrowing(NamedTuple):
    """A race may use the options of the `lenders`.

    `facts_named_in` gives the facts that some formulas name, and that a rule set does not have.
    """

    lenders: Sequence[str]
    facts_named_in: Callable[[Sequence[str], str], Mapping[str, Fact]]

    def add_facts(self, sources: Sources, data: dict[str, Any]) -> Mapping[str, Fact]:
        """Widen the vocabulary of `sources`, and give the facts that only the rankings have."""
        named = (*_texts(data, "races", "ruleset"), *_texts(data, "rankings", "ruleset"))
        for name in (*self.lenders, *named):
            sources.vocabulary = sources.vocabulary.with_facts_of(sources.vocabulary_of(name))
        formulas = list(_texts(data, "rankings", "when"))
        if not formulas or sources.vocabulary.faults:
            return {}
        facts = self.facts_named_in(formulas, str(sources.ruleset))
        sources.vocabulary = sources.vocabulary.with_facts_of(Vocabulary({"fact": facts}))
        return facts


def _texts(data: dict[str, Any], tables: str, key: str) -> Iterator[str]:
    """A key of each race or ranking, before the file is known to be sound."""
    for item, _ in tables_in(data, tables):
        if item.get(key):
            yield str(item[key]).strip()
