"""The settings of an ORC Scorer file that could change its results, and that are not applied."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from xml.etree.ElementTree import Element

from ratingcore.model.event import Entry
from ratingcore.model.notices import warning

_UNREAD = (
    "DoubleScoring", "AlternativeRMS", "ResultScoring", "LowPolarWS", "Penalty_ET", "StartDelay",
    "StartOffset", "FinishOffset",
)  # fmt: skip
_LAST_FAULTY_BUILD = (1, 8, 2, 80)
_TIME_LIMITS = ("TimeLimitFormula", "TimeLimitFormulae", "TimeLimitSecs")


def unread_settings(root: Element, path: Path) -> Iterator[str]:
    currents = {cell.tag for cell in root.iterfind("Legs/ROW/*") if "curr" in cell.tag.casefold()}
    for tag in (*_UNREAD, *sorted(currents)):
        if _is_set(root, tag):
            yield warning(f"{path}: {tag} is set, but its meaning is not known; it is ignored.")
    for tag in (tag for tag in _TIME_LIMITS if _is_set(root, tag)):
        if _every_finisher_is_scored(root):
            yield f"{path}: {tag} is not applied; the file's own results time out no finisher."
        else:
            yield warning(f"{path}: {tag} is not applied; give DNF to each boat beyond the limit.")


def cause_of_differences(root: Element, entries: Iterable[Entry]) -> str:
    """Old builds of ORC Scorer had two faults with multihulls."""
    build = root.get("applicationversion", "")
    numbers = tuple(int(part[:9]) for part in build.split(".") if part.isdecimal())
    tables = (entry.certificate.allowances for entry in entries)
    if numbers <= _LAST_FAULTY_BUILD and any(table and 18 in table.wind_speeds for table in tables):
        return (
            "Builds of ORC Scorer up to 1.8.2.80 read a multihull's 18 kt column as 20 kt, "
            "and took "
            f"the first entry as the scratch boat; this file is from {build or 'an unnamed build'}."
        )
    return ""


def _is_set(root: Element, tag: str) -> bool:
    texts = ((element.text or "").strip() for element in root.iter(tag))
    return any(text.strip("0:.") and text.casefold() != "false" for text in texts)


def _every_finisher_is_scored(root: Element) -> bool:
    finishers = (row for row in root.iterfind("Rslt/ROW") if row.findtext("Finish") == "0")
    return all((row.findtext("CorrectedSeconds") or "").strip("0. ") for row in finishers)
