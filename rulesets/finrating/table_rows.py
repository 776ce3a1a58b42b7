"""A type's row in the FinRating table (2.2). finrating.toml declares its columns."""

from decimal import Decimal

from ratingcore import Certificate


class BoatType:
    """`limits` are the row's figures by symbol, and `words` its materials and propeller."""

    def __init__(self, row: Certificate) -> None:
        cells = row.details
        self.name = row.name
        self.is_class: bool = cells.get("class_boat", False)
        self.permits: frozenset[str] = cells.get("permits", frozenset())
        self.note: str = cells.get("note", "")
        # Offices write 0 as well as nothing for a sail or spar that a type lacks.
        self.limits = {
            key: cell for key, cell in cells.items() if isinstance(cell, Decimal) and cell
        }
        self.words = {key: cell for key, cell in cells.items() if isinstance(cell, str)}
