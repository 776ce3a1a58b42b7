"""ORC's fixed-width .rms certificates. Owner and address columns are not read."""

import re
from collections.abc import Iterator
from pathlib import Path

from ratingcore.formats.orc.feed_columns import COLUMNS, certificates_from_rows
from ratingcore.io import limits
from ratingcore.io.files import Files
from ratingcore.io.tables.row import Row
from ratingcore.model.certificate import Certificate
from ratingcore.model.errors import InputError
from ratingcore.model.words import header_key

# The columns of every year, as (start, end) counted from 0.
_FIXED = {
    "NAT": (0, 3), "FILE_ID": (9, 17), "SAILNUMB": (17, 29), "NAME": (29, 53), "TYPE": (53, 71),
    "YEAR": (107, 112), "C_Type": (256, 265), "D": (265, 266), "CREW": (266, 271),
    "issued": (271, 291), "LOA": (291, 298), "IMSL": (298, 305), "DRAFT": (305, 311),
    "BMAX": (311, 317), "DSPL": (317, 325), "INDEX": (325, 331), "DA": (331, 338),
    "GPH": (338, 345), "TMF": (345, 352), "ILCGA": (352, 359),
}  # fmt: skip
_ROWS = {
    "WL": (373, 7), "CR": (471, 7), "OC": (569, 7), "UA": (618, 6), "DA": (660, 6),
    "UP": (702, 7), "D": (1143, 7),
    **{f"R{a}": (751 + 49 * i, 7) for i, a in enumerate((52, 60, 75, 90, 110, 120, 135, 150))},
}  # fmt: skip
_FIXED.update(
    (f"{prefix}{speed}", (start + i * width, start + (i + 1) * width))
    for prefix, (start, width) in _ROWS.items()
    for i, speed in enumerate((6, 8, 10, 12, 14, 16, 20))
)
_TAIL_START = 1192
# After the allowances the columns vary by year, and the header names them. ORC Scorer keeps no
# header; its lines have this order, with the CDL only where a line is long enough to hold it.
_TAIL_TO_REFERENCE = (
    "OTNLOW OTNMED OTNHIG ITNLOW ITNMED ITNHIG DH_TOD DH_TOT PLT-I PLD-I TMF-OF PLT2H PLD2H OSN "
    "ReferenceNo"
)
_TAIL_REST = "CDL DSPS WSS MAIN GENOA SYM ASYM OTDLOW OTDMED OTDHIG ITDLOW ITDMED ITDHIG"


def read_rms(files: Files, path: Path) -> Iterator[Certificate | InputError]:
    lines = files.read_text(path, limits.TABLE_BYTES).replace("\u00a0", " ").split("\n")
    if len(lines) > limits.ROWS:
        raise InputError(f"{path}: over the limit of {limits.ROWS} rows")
    header = next((line for line in lines if line.startswith("NATCERT")), None)
    if header is None and max(map(len, lines)) < _TAIL_START:
        raise InputError(f"{path}: not an .rms file, whose lines have over {_TAIL_START} columns")
    rows = [
        rms_row(line, f"{path}, line {number}", header)
        for number, line in enumerate(lines, 1)
        if line.strip() and line != header
    ]
    return certificates_from_rows(files, rows, str(path), needs="D20")


def rms_row(line: str, place: str, header: str | None = None) -> Row:
    cells = {name: line[start:end].strip() for name, (start, end) in _FIXED.items()}
    if len(line) < _TAIL_START:
        del cells["D20"]
    tail = line[_TAIL_START:]
    if header:
        names = header.rpartition(" D20 ")[2].split()
    else:
        names = f"{_TAIL_TO_REFERENCE} {_TAIL_REST}".split()
        if len(tail.split()) <= len(_TAIL_TO_REFERENCE.split()) + 6:
            names.remove("CDL")
    values = tail.split()
    at = names.index("ReferenceNo") if "ReferenceNo" in names else len(values)
    if at < len(values) and re.fullmatch(r"\d*\.\d+|\d{1,7}", values[at]):
        values.insert(at, "")  # A blank reference would shift every later column.
    cells.update((COLUMNS.get(header_key(n), n), v) for n, v in zip(names, values, strict=False))
    return Row(place, cells)
