"""What kind of file some bytes are, when no name says so. A kind is given as its usual suffix."""

import re

from ratingcore.io.encoding import marked_encoding
from ratingcore.io.tables.grid import WORKBOOK_SIGNATURES

_START = 100_000
_JSON = re.compile(r'\{|\[\s*(?:[{\]]|\[\s*["\d-].*,|".*,)', re.DOTALL)
_TOML = re.compile(r"""\[\[?[\w."' -]+\]|(?!sep=.\W*$)[\w."'-]+\s*=""", re.IGNORECASE)
_COLUMNS_OF_RMS = 700


def as_rough_text(data: bytes) -> str:
    """Good enough to see a file's shape, whatever its code page."""
    return data.decode(marked_encoding(data) or "utf-8", errors="replace").lstrip("\ufeff \t\r\n")


def kind_of(data: bytes) -> str:
    if data.startswith(WORKBOOK_SIGNATURES):
        return ".xlsx"
    text = as_rough_text(data[:_START])
    if text.startswith("<"):
        return ".dxt" if "<FIELD " in text else ".xml"
    if _JSON.match(text):
        return ".json"
    lines = (line.strip() for line in text.splitlines())
    first = next((line for line in lines if line and not line.startswith("#")), "")
    if _TOML.match(first):
        return ".toml"
    if len(first) > _COLUMNS_OF_RMS and first.count(" ") > sum(map(first.count, ",;\t")) * 10:
        return ".rms"
    return ".csv"
