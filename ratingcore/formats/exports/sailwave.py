"""Ratings as Sailwave imports them."""

from collections.abc import Iterable

from ratingcore.io.text import as_csv, inert
from ratingcore.model.certificate import Certificate
from ratingcore.model.option import TOD_PLACES, TOT_PLACES, Gives
from ratingcore.model.rounding import places_of, plain, quantize

_PLACES = {"tod": TOD_PLACES, "tot": TOT_PLACES}


def sailwave(ratings: Iterable[tuple[Certificate, float]], which: Gives) -> str:
    rows = [["SailNo", "Boat", "Class", "Rating"]]
    for boat, rating in ratings:
        figure = plain(rating, 10)
        if which in _PLACES:
            figure = f"{quantize(rating, places_of(rating, _PLACES[which])):f}"
        rows.append([*map(inert, (boat.sail_number, boat.name, boat.boat_type)), figure])
    return as_csv(rows)
