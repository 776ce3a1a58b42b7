"""Bytes to text, however Windows or a spreadsheet saved them."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark, or UTF-16's zero bytes, make certain."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 6 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def mostly_utf8(data: bytes) -> bool:
    """Whether a few stray bytes are all that keeps the text from being UTF-8."""
    text = data.decode(errors="replace")
    strays = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", errors="ignore")) - strays >= strays


def likely_code_page(data: bytes) -> str:
    """Greek words are whole runs of high bytes; Western ones have a few among plain letters."""
    greek = western = 0
    for word in re.findall(rb"[A-Za-z\xb8-\xfe]{3,}", data[:1_000_000]):
        high = sum(byte > 127 for byte in word)
        if high >= 3 and high > 0.75 * len(word):
            greek += 1
        elif high:
            western += 1
    return "windows-1253" if greek > western else "windows-1252"
