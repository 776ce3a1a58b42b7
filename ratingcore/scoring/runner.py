"""A boat in one race, as a scoring method sees her."""

from collections.abc import Mapping
from decimal import Decimal

import attrs

from ratingcore.model.certificate import Certificate
from ratingcore.model.event import Entry
from ratingcore.model.vocabulary import Value


@attrs.frozen(kw_only=True)
class Runner:
    """A boat in one race. The engine makes these, and a method gets them from its `Start`.

    Attributes:
        label: Her sail number and name.
        where: Her row of the finish sheet, to begin an error with.
        certificate: What she races on: her certificate, or her type's row.
        elapsed: Her time in seconds. It counts from the race's first start, unless `own_start`.
        own_start: Whether `elapsed` counts from her own start.
        delay: The seconds from the first start to her own, if the finish sheet gives hers.
        ranked: False if she has a time but also a code such as DSQ.
        remeasured: Whether a protest has given her a new certificate.

    Example:
        >>> def fastest(start):
        ...     return min(runner.elapsed for runner in start.runners if runner.ranked)
    """

    entry: Entry
    certificate: Certificate
    elapsed: int = 0
    own_start: bool = False
    delay: int | None = None
    ranked: bool = True
    remeasured: bool = False
    where: str = ""
    recorded_number: float | None = None
    stated: Mapping[str, Value] = attrs.field(factory=dict)
    number_used: Decimal | None = None
    column_of_number: str = ""

    @property
    def label(self) -> str:
        return self.entry.label
