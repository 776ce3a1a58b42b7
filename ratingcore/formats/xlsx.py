"""Excel workbooks, as rows of text."""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, time, timedelta
from pathlib import Path
from typing import Any, TypeVar

import openpyxl

from ratingcore.formats import limits
from ratingcore.model.errors import InputError
from ratingcore.model.rounding import clock, plain, whole

T = TypeVar("T")


def read_workbook(
    path: Path, data: bytes, keep: Callable[[Path, Iterable[Sequence[str]]], T]
) -> list[tuple[str, T]]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            # zipfile never unpacks more than an entry declares, so this bounds a zip bomb.
            if sum(entry.file_size for entry in archive.infolist()) > limits.UNZIPPED_BYTES:
                size = limits.UNZIPPED_BYTES // limits.MEGABYTE
                raise InputError(f"{path}: unpacks to more than the limit of {size} MB")
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)
            return [
                (sheet.title, keep(path, _rows(path, sheet, formulas[sheet.title])))
                for sheet in book.worksheets
                if sheet.sheet_state == "visible"
            ]
    except InputError:
        raise
    except Exception as error:  # openpyxl lets every parser's own error through.
        cause = " ".join(str(error).split())[:120] or type(error).__name__
        raise InputError(f"{path}: not a readable .xlsx ({cause}); save it again") from None


def _rows(path: Path, sheet: Any, formulas: Any) -> Iterable[list[str]]:
    # Some programs declare a wrong size, which would cut the sheet short.
    sheet.reset_dimensions()
    formulas.reset_dimensions()
    for row, written in zip(sheet.iter_rows(), formulas.iter_rows(), strict=True):
        for cell, source in zip(row, written, strict=True):
            if source.data_type == "f" and cell.value is None and cell.data_type == "n":
                raise InputError(
                    f"{path}, cell {source.coordinate}: a formula with no saved value; "
                    "open the workbook in a spreadsheet and save it"
                )
        texts = [_text(cell.value, cell.number_format or "") for cell in row]
        while texts and not texts[-1]:
            texts.pop()
        yield texts


def _text(value: object, number_format: str) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime) and value.year < 1905:
        # A duration of a day or more, in a cell formatted as a time of day.
        value -= datetime(1899, 12, 31)
    if isinstance(value, timedelta):
        return clock(whole(value.total_seconds()))
    if isinstance(value, datetime | time):
        return str(value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return f"{plain(value * 100, 10)}%" if "%" in number_format else f"{value:.15g}"
    return str(value)
