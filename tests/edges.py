"""An invented boat's parts, and the means to try a limit at its edge."""

import datetime as dt
from decimal import Decimal

DAY = dt.date(2026, 6, 13)
START = dt.datetime(2026, 5, 9, 10, 30)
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
TABLE_MAIN = {"kind": "mainsail", "MHB": 0.1, "MUW": 0.7, "MTW": 1.2, "MHW": 2, "MQW": 2.6}
GENOA = {"kind": "headsail", "HLU": 10, "HLP": 4.4, "HHW": 2.1, "HTW": 1, "battens": False}
TABLE_JIB = {"kind": "headsail", "HLU": 10, "HLP": 3.4, "HHW": 1.6, "HTW": 0.8, "battens": True}
SYMMETRIC = {
    "kind": "symmetric",
    "SL": 10,
    "SHW": 5.5,
    "SFL": 5.5,
    "material": "Nylon",
    "battens": False,
}
ASYMMETRIC = {**SYMMETRIC, "kind": "asymmetric"}
HULL = {"LOA": 8.8, "D": 1.6, "DISPL": 3200, "propeller": "folding", "LWL": 9, "B": 4}
TABLE_RIG = {"P": 10, "E": 3.2, "I": 10.5, "ISP": 10.6, "J": 3.3, "SPL": 3.3, "TPS": 4}
MAXIMUM, MINIMUM = ("pass", "pass", "fail"), ("fail", "pass", "pass")
UNDER, OVER = ("pass", "fail", "fail"), ("fail", "fail", "pass")


def around(edge, step="0.001"):
    return [float(Decimal(str(edge)) + side * Decimal(step)) for side in (-1, 0, 1)]


def status(result, rule, about=""):
    found = {f.status for f in result.findings if f.rule == rule and about in f.message} - {
        "inspect"
    }
    return next(each for each in ("fail", "unchecked", "pass", None) if each in found or not each)


def said(result, status):
    """The messages of one status, as one text."""
    return " ".join(finding.message for finding in result.findings if finding.status == status)


def crew_weights(result):
    return [f.measured for f in result.findings if f.rule in ("ORC 200.1", "FinRating 2.2")]


def verdicts(result):
    return {boat.name.split()[-1]: boat.verdict for boat in result.boats}
