"""Workbooks of any kind, told apart by their content. Each library is imported when needed."""

import io
import warnings
import zipfile
from pathlib import Path

from ratingcore.io import limits
from ratingcore.io.tables.grid import Sheet
from ratingcore.model.errors import InputError


def read_workbook(path: Path, data: bytes) -> list[Sheet]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if data.startswith(b"PK"):
                return _zipped(path, data)
            return _binary(path, data)
    except InputError:
        raise
    except Exception as error:  # The libraries let every parser's own error through.
        cause = " ".join(str(error).split())[:120] or type(error).__name__
        raise InputError(
            f"{path}: not a readable workbook ({cause}); save it again, with no password"
        ) from None


def _binary(path: Path, data: bytes) -> list[Sheet]:
    from ratingcore.io.tables.xls import read_xls

    return read_xls(path, data)


def _zipped(path: Path, data: bytes) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never unpacks more than an entry declares, so this bounds a zip bomb.
        if sum(entry.file_size for entry in archive.infolist()) > limits.UNZIPPED_BYTES:
            size = limits.UNZIPPED_BYTES // limits.MEGABYTE
            raise InputError(f"{path}: unpacks to more than the limit of {size} MB")
        if "content.xml" in archive.namelist():
            from ratingcore.io.tables.ods import read_ods

            return read_ods(path, data, archive)
        from ratingcore.io.tables.xlsx import read_xlsx

        return read_xlsx(path, data, archive)
