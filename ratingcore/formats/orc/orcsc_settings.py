"""The settings of an ORC Scorer file that could change its results, and that are not applied."""

from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element

from ratingcore.model.notices import warning

_UNREAD = (
    "DoubleScoring", "AlternativeRMS", "ResultScoring", "LowPolarWS", "Penalty_ET", "StartDelay",
    "StartOffset", "FinishOffset",
)  # fmt: skip
_TIME_LIMITS = ("TimeLimitFormula", "TimeLimitFormulae", "TimeLimitSecs")


def unread_settings(root: Element, path: Path) -> Iterator[str]:
    if root.find("Divs/ROW") is not None:
        yield f"{path}: classes are scored, and the divisions within them are not."
    currents = {cell.tag for cell in root.iterfind("Legs/ROW/*") if "curr" in cell.tag.casefold()}
    for tag in (*_UNREAD, *sorted(currents)):
        if _is_set(root, tag):
            yield warning(f"{path}: {tag} is set, but its meaning is not known; it is ignored.")
    for tag in (tag for tag in _TIME_LIMITS if _is_set(root, tag)):
        if _every_finisher_is_scored(root):
            yield f"{path}: {tag} is not applied; the file's own results time out no finisher."
        else:
            yield warning(f"{path}: {tag} is not applied; give DNF to each boat beyond the limit.")


def _is_set(root: Element, tag: str) -> bool:
    texts = ((element.text or "").strip() for element in root.iter(tag))
    return any(text.strip("0:.") and text.casefold() != "false" for text in texts)


def _every_finisher_is_scored(root: Element) -> bool:
    finishers = (row for row in root.iterfind("Rslt/ROW") if row.findtext("Finish") == "0")
    return all((row.findtext("CorrectedSeconds") or "").strip("0. ") for row in finishers)
