"""The part of a boat file that says what she races on."""

from pathlib import PurePath
from typing import Any

from ratingcore.model.certificate import Certificate
from ratingcore.web.pages.forms import name_in
from ratingcore.web.pages.visit import Visit

BOAT_FILE = "boat.toml"


def papers_of(visit: Visit, certificate: Certificate) -> dict[str, Any]:
    """It names the file without its folder, so the boat file is to be saved beside that."""
    file = PurePath(certificate.source).name
    if certificate.is_table_boat:
        return {"table_boat": {"file": file, "type": certificate.name}}
    return {"certificate": {"file": file, "boat": name_in(visit.fleet, certificate)}}
