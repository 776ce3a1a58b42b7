"""What other programs give in place of a plain time, a plain symbol or an event."""

import datetime as dt

import numpy as np
import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from results import column

import ratingcore
from ratingcore import Boat, InputError, Sail


class Timestamp(dt.datetime):
    """pandas has its own kind of datetime."""


def test_a_duration_in_a_workbook_that_counts_from_1904(sheet, here):
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    for row in (["boat", "elapsed"], ["Tern", 91_900 / 86_400]):
        book.active.append(row)
    book.active["B2"].number_format = "h:mm:ss"
    book.save(here / "mac.xlsx")
    assert column(sheet((here / "mac.xlsx").read_bytes()), "elapsed_seconds") == {"Tern": 91_900}


@pytest.mark.parametrize(
    "finish", [Timestamp(2026, 5, 9, 13), np.datetime64("2026-05-09T13:00:00", "ns")]
)
def test_a_finish_from_a_data_frame(here, finish):
    race = {"start": "2026-05-09 12:00", "option": "aph"}
    race["finishes"] = [{"boat": "Tern", "finish": finish}]
    results = ratingcore.score({"races": [race]}, certificates=here / "fleet.json")
    assert column(results, "elapsed_seconds") == {"Tern": 3600}


def test_a_sailwave_series_is_to_be_exported(write):
    with pytest.raises(InputError, match=r"Sailwave series.*as CSV"):
        ratingcore.score(write("s.blw", '"serversion","2.38","",""\n'))


def test_measure_names_a_misspelt_symbol():
    jib = Sail(id="J", kind="jib", measurements={"HLU": 10, "HLP": 4, "HWH": 2.4})
    result = ratingcore.measure(Boat(name="Auk", sails=[jib]))
    assert not result.complete
    assert "HWH of J is unknown to orc" in result.findings[0].message
