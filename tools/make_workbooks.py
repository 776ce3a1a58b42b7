"""Write the invented workbooks of tests/workbooks, with LibreOffice's `soffice` on the PATH.

python tools/make_workbooks.py
"""

import datetime as dt
import subprocess
import tempfile
from pathlib import Path

import openpyxl

TARGET = Path(__file__).parent.parent / "tests" / "workbooks"


def finishes() -> openpyxl.Workbook:
    """A merged start, a percentage, a duration of over a day, and a hidden sheet that also fits."""
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.append(["An invented race"])
    sheet.append(["Boat", "Start", "Finish", "Elapsed", "Penalty"])
    sheet.append(["Tern", dt.time(18, 10), dt.time(19, 40), None, 1])
    sheet.append(["Fulmar", None, dt.datetime(2026, 5, 9, 19, 30), None, None])
    sheet.append(["Skua", None, None, dt.timedelta(hours=26, seconds=1), None])
    sheet["E3"].number_format = "0%"
    sheet.merge_cells("A1:E1")
    sheet.merge_cells("B3:B4")
    hidden = book.create_sheet("Last year")
    hidden.append(["Boat", "Elapsed"])
    hidden.append(["Eider", 3600])
    hidden.sheet_state = "hidden"
    return book


def broken_formula() -> openpyxl.Workbook:
    book = openpyxl.Workbook()
    book.active.append(["Boat", "Elapsed", "Penalty"])
    book.active.append(["Tern", 3600, "=1/0"])
    return book


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for make in (finishes, broken_formula):
            draft = Path(scratch) / f"{make.__name__}.xlsx"
            make().save(draft)
            for kind in ("xlsx", "xls", "ods"):
                command = ["soffice", "--headless", "--convert-to", kind, "--outdir", TARGET, draft]
                subprocess.run(command, check=True)
