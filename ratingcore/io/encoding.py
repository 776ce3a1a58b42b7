"""Bytes to text, however Windows or a spreadsheet saved them."""

import codecs
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress

CODE_PAGES = (
    *(f"windows-{number}" for number in (1252, 1253, 1250, 1251, 1254, 1255, 1257, 1256)),
    *("cp932", "cp949", "gbk", "cp950"),
)
# Excel's "CSV (Macintosh)" and "CSV (MS-DOS)". Only a known name tells these from the others.
_OLDER_PAGES = ("mac-roman", "cp850", "cp852", "cp866", "cp737")
_SAMPLE_BYTES = 1_000_000
# On fewer bytes than this, charset-normalizer takes Greek for Chinese as often as not.
_FEWEST_TELLING_BYTES = 24
_CLEAR_LEAD = 0.1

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
        if odd > even:
            return "utf-16-le"
        return "utf-16-be"
    return None


def mostly_utf8(data: bytes) -> bool:
    """Whether a few stray bytes are all that keeps the text from being UTF-8."""
    text = data.decode(errors="replace")
    strays = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", errors="ignore")) - strays >= strays


def likely_code_page(data: bytes, names: Iterable[str]) -> str:
    """The code page that spells most of these names; or else the one that reads most like words."""
    sample = data[:_SAMPLE_BYTES].rpartition(b"\n")[0] if len(data) > _SAMPLE_BYTES else data
    texts = {}
    for page in dict.fromkeys((_by_letters(sample), *CODE_PAGES, *_OLDER_PAGES)):
        with suppress(UnicodeDecodeError):
            texts[page] = sample.decode(page)
    wanted = {_folded(name) for name in names if not name.isascii()}
    spelt = {}
    for page, text in texts.items():
        folded = _folded(text)
        spelt[page] = sum(len(name) for name in wanted if name in folded)
    best = max(spelt, key=spelt.__getitem__)
    if spelt[best]:
        return best
    return _by_statistics(sample, list(texts))


def _folded(text: str) -> str:
    return unicodedata.normalize("NFC", text).casefold()


def _by_letters(data: bytes) -> str:
    """Greek words are whole runs of high bytes; Western ones have a few among plain letters."""
    greek = western = 0
    for word in re.findall(rb"[A-Za-z\xb8-\xfe]{3,}", data):
        high = sum(byte > 127 for byte in word)
        if high >= 3 and high > 0.75 * len(word):
            greek += 1
        elif high:
            western += 1
    if greek > western:
        return "windows-1253"
    return "windows-1252"


def _by_statistics(data: bytes, pages: list[str]) -> str:
    """The first of these pages, unless there are words enough to show that it makes nonsense."""
    words = b" ".join(re.findall(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*", data))
    if sum(byte > 127 for byte in words) < _FEWEST_TELLING_BYTES:
        return pages[0]
    from charset_normalizer import from_bytes

    nonsense = {}
    for page in (page for page in pages if page in CODE_PAGES):
        if match := from_bytes(words, cp_isolation=[page], threshold=1).best():
            nonsense[page] = match.chaos - match.coherence
    best = min(nonsense, key=nonsense.__getitem__, default=pages[0])
    if nonsense.get(best, 1) + _CLEAR_LEAD < nonsense.get(pages[0], 1):
        return best
    return pages[0]


def code_page_for(text: str) -> str | None:
    """The first Windows code page that has every character of the text."""
    for page in CODE_PAGES:
        with suppress(UnicodeEncodeError):
            text.encode(page)
            return page
    return None
