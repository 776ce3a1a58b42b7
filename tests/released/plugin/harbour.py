"""An invented office's plugin, with every hook of release 1.0.0."""

from pathlib import Path

from ratingcore import (
    Certificate,
    Corrected,
    Figure,
    Finding,
    ScoringMethod,
    Validator,
    hookimpl,
    judge,
)


def flares(boat, edition):
    limit = edition.limit("flares")
    yield judge(limit.clause, "Flares", boat.features.get("flares"), "at least", limit.value)


def berths(boats, _edition):
    yield Finding("Harbour 2", "pass", "There are berths for all.", measured=len(boats), limit=9)


def whole_minutes(start):
    start.notice(f"Scored under {start.edition.ruleset}.")
    tods = start.numbers("tod")
    return [
        Corrected(60 * round((runner.elapsed - (tod - 500) * start.distance()) / 60), tod=tod)
        for runner, tod in zip(start.runners, tods, strict=True)
    ]


def a_minute_apart(start):
    return [60 * at for at in range(len(start.runners))]


def read_list(path):
    for line in path.read_text().splitlines():
        name, tod = line.split()
        yield Certificate(name=name, season=2026, printed={"APHD": float(tod)})


@hookimpl
def ratingcore_rulesets():
    return {"harbour": Path(__file__).with_suffix(".toml")}


@hookimpl
def ratingcore_validators():
    return [Validator("flares", flares, berths)]


@hookimpl
def ratingcore_scoring_methods():
    return [ScoringMethod("whole-minutes", whole_minutes, a_minute_apart)]


@hookimpl
def ratingcore_measure(boat):
    return [Figure("mast", boat.measurements["P"] + 2, "m", "Harbour 3")]


@hookimpl
def ratingcore_certificate_readers():
    return {".hbr": read_list}
