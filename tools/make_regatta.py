"""Writes the invented regatta in examples/regatta: its feed, and its workbook with planted faults.

python tools/make_regatta.py
"""

import datetime as dt
import random
import sys
from pathlib import Path

import openpyxl
from openpyxl.worksheet.worksheet import Worksheet

import ratingcore

ROOT = Path(__file__).parent.parent
sys.path.insert(0, str(ROOT / "tests"))
import invented  # noqa: E402

FOLDER = ROOT / "examples" / "regatta"
FEED, WORKBOOK, TABLE = (
    FOLDER / "fleet.json",
    FOLDER / "regatta.xlsx",
    FOLDER.parent / "finrating-table.csv",
)
# The last one has a certificate, and is not entered.
NAMES = [
    "Avocet",
    "Bittern",
    "Curlew",
    "Dunlin",
    "Egret",
    "Fieldfare",
    "Godwit",
    "Heron",
    "Ibis",
    "Jaeger",
    "Kestrel",
    "Lapwing",
    "Merlin",
    "Noddy",
    "Osprey",
    "Puffin",
    "Quail",
    "Redshank",
]
TABLE_BOATS = {"Sandpiper": "INV 291", "Teal": "INV 292", "Wigeon": "INV 293"}
TYPE = "Invented Cruiser 29"
RACES = {"Race 1": (dt.time(11), 9), "Race 2": (dt.time(15), 6), "Race 3": (dt.time(10, 30), 14)}

Row = dict[str, object]


def write_feed() -> list[dict]:
    boats = [
        invented.certificate(200 + n, 7.6 + 0.3 * n, (n * 7 % 10) / 10, YachtName=name)
        for n, name in enumerate(NAMES, 1)
    ]
    rating = ratingcore.rate(invented.write_feed(FEED, boats), "finrating")
    for boat, rated in zip(boats, rating.boats, strict=True):
        for each in rated.handicaps:
            boat |= {f: v for f, v in ((each.tod_field, each.tod), (each.tot_field, each.tot)) if f}
    invented.write_feed(FEED, boats)
    return boats[:-1]


def certified(boat: dict) -> tuple[Row, list[Row], int]:
    """Her rig, sails a little under her certificate's areas, and her greatest crew weight."""
    length = boat["IMSL"]

    def scaled(**shares: float) -> Row:
        return {symbol: float(f"{share * length:.2f}") for symbol, share in shares.items()}

    sails = [
        {
            "id": "Main",
            "kind": "mainsail",
            **scaled(MHB=0.015, MUW=0.085, MTW=0.15, MHW=0.255, MQW=0.335),
        },
        {"id": "J1", "kind": "headsail", **scaled(HLU=1.28, HLP=0.41)},
        {"id": "J3", "kind": "headsail", **scaled(HLU=1.22, HLP=0.36)},
        {"id": "S2", "kind": "symmetric", **scaled(SLU=1.32, SLE=1.32, SHW=0.72, SFL=0.7)},
    ]
    return (
        scaled(P=1.2, E=0.4, IG=1.32, J=0.39, ISP=1.34, SPL=0.39, BAS=0.15),
        sails,
        boat["CrewWT"],
    )


def of_the_type() -> tuple[Row, list[Row], int]:
    rig = {"P": 10, "E": 3.2, "IG": 10.5, "J": 3.3, "LOA": 8.8, "D": 1.6, "DSPM": 3250}
    sails = [
        {
            "id": "Main",
            "kind": "mainsail",
            "MHB": 0.12,
            "MUW": 0.66,
            "MTW": 1.2,
            "MHW": 2.05,
            "MQW": 2.68,
        },
        {
            "id": "Genoa",
            "kind": "headsail",
            "HLU": 10.5,
            "HLP": 4.9,
            "HHW": 2.4,
            "HTW": 1.2,
            "battens": "no",
        },
    ]
    return {**rig, "type": TYPE, "propeller": "folding"}, sails, 480


def plant_faults(sails: dict[str, list[Row]], crews: dict[str, list[float]]) -> None:
    """examples/regatta/README.md lists them."""
    crews["Curlew"].append(88)
    sails["Heron"][1]["HLP"] = 4.3
    sails["Osprey"][3]["quantity"] = 6
    sails["Teal"][1]["HLP"] = 5
    crews["Lapwing"].clear()
    crews["Redshank"] = [81, 77]


def finishes(
    ratings: dict[str, float], start: dt.time, miles: int, chance: random.Random
) -> list[Row]:
    rows = []
    for name, tot in ratings.items():
        seconds = int(miles * 600 / tot * chance.uniform(0.96, 1.08))
        end = dt.datetime.combine(dt.date.today(), start) + dt.timedelta(seconds=seconds)
        rows.append({"boat": name, "finish": end.time()})
    return sorted(rows, key=lambda row: row["finish"])


def fill(sheet: Worksheet, rows: list[Row]) -> None:
    """Write rows under the headers, whatever unit those have."""
    headers = [cell.value.partition(" (")[0] for cell in sheet[1]]
    for number, row in enumerate(rows, 2):
        for name, value in row.items():
            sheet.cell(number, headers.index(name) + 1, value)


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    feed, chance = write_feed(), random.Random(1)
    WORKBOOK.unlink(missing_ok=True)
    ratingcore.new_regatta(
        [FEED, TABLE],
        WORKBOOK,
        "finrating",
        boat=NAMES[:-1],
        name="Invented Midsummer Regatta",
        date="2026-06-13",
    )
    boats = {boat["YachtName"]: certified(boat) for boat in feed}
    boats |= {name: of_the_type() for name in TABLE_BOATS}
    ratings = {boat["YachtName"]: boat["FIN_FinRating_TOT"] for boat in feed}
    ratings |= dict.fromkeys(TABLE_BOATS, 0.8721)
    sails = {name: own for name, (_, own, _) in boats.items()}
    crews = {
        name: [chance.randint(740, 820) / 10 for _ in range(most // 82)]
        for name, (*_, most) in boats.items()
    }
    plant_faults(sails, crews)
    book = openpyxl.load_workbook(WORKBOOK)
    entries = [
        {
            "boat": name,
            "class": "A" if ratings[name] > 0.885 else "B",
            "corinthian": "yes" if n % 3 == 0 else "no",
            **rig,
        }
        | ({"sail number": TABLE_BOATS[name]} if name in TABLE_BOATS else {})
        for n, (name, (rig, *_)) in enumerate(boats.items())
    ]
    fill(book["boats"], entries)
    fill(book["sails"], [{"boat": name, **sail} for name, own in sails.items() for sail in own])
    people = [(name, n, kg) for name, crew in crews.items() for n, kg in enumerate(crew, 1)]
    fill(
        book["crew"],
        [{"boat": name, "name": f"Sailor {n}", "weight": kg} for name, n, kg in people],
    )
    for name in list(RACES)[1:]:
        sheet = book.copy_worksheet(book["Race 1"])
        sheet.title = name
        book.move_sheet(sheet, -4)
    results = {
        name: finishes(ratings, start, miles, chance) for name, (start, miles) in RACES.items()
    }
    results["Race 1"][4]["time penalty"] = 5
    results["Race 2"][2]["penalty"] = 20
    results["Race 2"][9] |= {"finish": None, "code": "DNF"}
    for name, rows in results.items():
        fill(book[name], rows)
    book.save(WORKBOOK)


if __name__ == "__main__":
    main()
