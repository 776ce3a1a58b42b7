"""Leaves the folders out of the paths in a page, since a page is published."""

import re

_SUFFIXES = "toml|json|csv|tsv|txt|xlsx|xlsm|xls|ods|rms|dxt|orcsc|xml"
# A message has a path at its start, after a colon, or in brackets. A folder's name may hold
# spaces and whole pairs of brackets.
_FOLDERS = re.compile(
    r"(?:^|(?<=: )|(?<=\())(?:[A-Za-z]:)?(?:[^:()]|\([^:()]*\))*?[/\\]"
    rf"(?=[^/\\:]*?\.(?:{_SUFFIXES})\b)",
    re.IGNORECASE,
)
_LONGEST_MESSAGE = 4000


def without_folders(text: str) -> str:
    if "." not in text or ("/" not in text and "\\" not in text):
        return text
    return _FOLDERS.sub("", text[:_LONGEST_MESSAGE]) + text[_LONGEST_MESSAGE:]
