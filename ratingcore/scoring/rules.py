"""The engine, as scoring needs it."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from ratingcore.model.edition import Edition
from ratingcore.model.vocabulary import Vocabulary
from ratingcore.plugins.hooks import ScoringMethod


class Rules(Protocol):
    """`plugins.engine.Catalogue` is one. It reads files, so scoring does not import it."""

    def edition(self, name: str, season: int | None) -> Edition: ...
    def every_edition(self, season: int | None) -> Sequence[Edition]: ...
    def methods(self, edition: Edition) -> Mapping[str, ScoringMethod]: ...
    def vocabulary(self, name: str | None) -> Vocabulary: ...
    def decide(self, protest: object, edition: Edition) -> object: ...
