"""The part of a boat file that says what she races on."""

from pathlib import PurePath
from typing import Any

from ratingcore.model.certificate import Certificate
from ratingcore.web.pages.forms import name_in
from ratingcore.web.pages.visit import Visit

BOAT_FILE = "boat.toml"


def papers_of(visit: Visit, certificate: Certificate) -> dict[str, Any]:
    """A file to save names the feed without its folder, and so is to be put beside it."""
    file = {"file": PurePath(certificate.source).name} if visit.download == "toml" else {}
    if certificate.is_table_boat:
        return {"table_boat": {**file, "type": certificate.name}}
    return {"certificate": {**file, "boat": name_in(visit.fleet, certificate)}}
