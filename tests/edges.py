"""An invented boat's parts, and the means to try a limit at its edge."""

import datetime as dt
from decimal import Decimal

DAY = dt.date(2026, 6, 13)
MAIN = {
    "id": "M",
    "kind": "mainsail",
    "MHB": 0.15,
    "MUW": 0.85,
    "MTW": 1.5,
    "MHW": 2.55,
    "MQW": 3.35,
}
JIB = {"kind": "headsail", "HLU": 10, "HLP": 4, "HHB": 0}  # 20 m2
KITE = {"kind": "symmetric", "SLU": 12, "SLE": 12, "SHW": 6, "SFL": 6}  # 60 m2
RIG = {"P": 12, "E": 4, "J": 3.6}
MAXIMUM, MINIMUM = ("pass", "pass", "fail"), ("fail", "pass", "pass")
UNDER, OVER = ("pass", "fail", "fail"), ("fail", "fail", "pass")


def around(edge, step="0.001"):
    return [float(Decimal(str(edge)) + side * Decimal(step)) for side in (-1, 0, 1)]


def status(result, rule, about=""):
    found = {f.status for f in result.findings if f.rule == rule and about in f.message} - {
        "inspect"
    }
    return next(each for each in ("fail", "unchecked", "pass", None) if each in found or not each)
