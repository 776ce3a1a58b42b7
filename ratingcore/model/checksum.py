"""A record of the files that predicted times rest on."""

import attrs

from ratingcore.model.detail import detail


@attrs.frozen(kw_only=True)
class Checksum:
    file: str
    sha256: str
    path: str = detail("")


@attrs.frozen(kw_only=True)
class RoutingRecord:
    """How a race's predicted times were made. The first of the `files` is the course."""

    note: str
    start: str
    coast: str | None
    files: tuple[Checksum, ...]
