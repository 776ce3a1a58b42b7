"""Routes for other programs: GPX for a chart plotter, and a log as a table."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING
from xml.etree import ElementTree

from ratingcore.io.text import as_csv, printable
from ratingcore.model.rounding import plain

if TYPE_CHECKING:
    from ratingcore.routing.results import Routes, TrackPoint

_LOG = {
    "time": "time", "lat": "lat", "lon": "lon", "TWS": "tws", "TWD": "twd", "course": "course",
    "TWA": "twa", "STW": "speed",
}  # fmt: skip


def log_of(track: "Sequence[TrackPoint]") -> str:
    rows = [[_cell(getattr(point, name)) for name in _LOG.values()] for point in track]
    return as_csv([_LOG, *rows])


def _cell(value: str | float | None) -> str:
    if isinstance(value, float):
        return plain(value, 6)
    return str(value or "")


def gpx_of(routes: "Routes") -> str:
    """GPX 1.1, with a waypoint for each mark and a track for each boat."""
    root = ElementTree.Element(
        "gpx", xmlns="http://www.topografix.com/GPX/1/1", version="1.1", creator="ratingcore"
    )
    _add(
        root, "metadata", [("name", routes.name), ("desc", "Predicted routes. Not for navigation.")]
    )
    for name, lat, lon in routes.scene.marks:
        _add(root, "wpt", [("name", name)], lat, lon)
    for boat in routes.boats:
        segment = _add(_add(root, "trk", [("name", boat.label)]), "trkseg", [])
        for point in boat.track:
            _add(segment, "trkpt", [("time", point.time)], point.lat, point.lon)
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'


def _add(
    parent: ElementTree.Element, tag: str, texts: Iterable[tuple[str, str]], *place: float
) -> ElementTree.Element:
    element = ElementTree.SubElement(parent, tag)
    if place:
        element.set("lat", f"{place[0]:.6f}")
        element.set("lon", f"{(place[1] + 180) % 360 - 180:.6f}")
    for name, text in texts:
        # XML has no way to write the last two characters of Unicode's first plane.
        ElementTree.SubElement(element, name).text = printable(text).translate(
            {0xFFFE: "?", 0xFFFF: "?"}
        )
    return element
