"""ORC's names for printed numbers, which tell a ToD from a ToT."""

import re
from typing import Literal

_TOD_FIELD = re.compile(
    r"TOD$|(^|_)TND_|^(APHD|ILCWA|OSN|GPH|MHRD|OSN_Jibs|GPH_Jibs|GPH_DH)$|^SY_D"
)
_TOT_FIELD = re.compile(r"TOT$|(^|_)TN_|^(APHT|MHRT)$|^TMF_|^SY_T")


def kind_of_field(field: str) -> Literal["tod", "tot"] | None:
    if _TOD_FIELD.search(field):
        return "tod"
    if not _TOT_FIELD.search(field):
        return None
    return "tot"
