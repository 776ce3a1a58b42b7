"""Polars for routing programs, and ratings for Sailwave."""

from collections.abc import Iterable, Sequence

from ratingcore.model.allowances import RUN, Allowances
from ratingcore.model.errors import InputError
from ratingcore.model.event import Leg
from ratingcore.model.rounding import whole
from ratingcore.rating.rate import Rating
from ratingcore.reports.data import to_csv
from ratingcore.reports.document import Table, num


def _tabbed(rows: Iterable[Sequence[str]]) -> str:
    return "".join("\t".join(row) + "\n" for row in rows)


def pol(table: Allowances) -> str:
    """qtVlm's and OpenCPN's grid.

    It needs the same angles in every wind, so closer than her best beat and deeper than her
    best run it gives the speed that she makes good by tacking or gybing.
    """
    from ratingcore.scoring.legs import Polars

    optima = {whole(table.polar(wind)[end][0]) for wind in table.wind_speeds for end in (0, -1)}
    polars = Polars([table])
    # OpenCPN warns of a speed that is a bare 0.
    rows = [["TWA\\TWS", *map(num, table.wind_speeds)], ["0", *["0.0"] * len(table.wind_speeds)]]
    for angle in sorted({*optima, *table.angles, 180}):
        leg = Leg(distance=1, bearing=angle, wind_direction=0)
        tabulated = angle in table.angles
        allowances = (
            table.row(str(angle)) if tabulated else polars.leg(leg, with_current=False)[0].tolist()
        )
        rows.append([str(angle), *(num(3600 / allowance, 2) for allowance in allowances)])
    return _tabbed(rows)


def expedition(table: Allowances) -> str:
    """One line per wind speed, with pairs of angle and boat speed.

    Every line has every tabulated angle, as Expedition's own polars do.
    """
    rows = [["!Expedition polar: TWS, then pairs of TWA and boat speed"]]
    for wind in table.wind_speeds:
        points = {
            0.0: 0.0,
            180.0: 3600 / table.time_allowance(RUN, wind),
            **{float(a): 3600 / table.time_allowance(str(a), wind) for a in table.angles},
            **dict(table.polar(wind)),
        }
        rows.append(
            [num(wind), *(text for a in sorted(points) for text in (num(a), num(points[a], 2)))]
        )
    return _tabbed(rows)


def sailwave(rating: Rating, number: str) -> str:
    rows, problems = [], list(rating.errors)
    for boat in (boat for boat in rating.boats if boat.handicaps):
        if len(boat.handicaps) > 1:
            raise InputError(
                "Sailwave takes one rating per boat; name one option, or give a wind speed"
            )
        (handicap,) = boat.handicaps
        value = getattr(handicap, number)
        if value is not None:
            places = {"tot": 4, "tod": 1}.get(number)
            rows.append([boat.sail_number, boat.name, boat.boat_type, num(value, places)])
        elif handicap.number is not None:
            raise InputError(f"{handicap.option} is on a scale of its own; give --number number")
        else:
            problems.append(f"{boat.certificate.label} has no {number} for this option")
    if problems[len(rating.errors) :]:
        raise InputError(*problems)
    return to_csv(Table(["SailNo", "Boat", "Class", "Rating"], rows))
