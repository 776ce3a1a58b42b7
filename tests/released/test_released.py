"""The two promises: programs and files that were written for a release keep working."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import ratingcore

HERE = Path(__file__).parent
ANSWERS = json.loads((HERE / "answers.json").read_text("utf-8"))
# A release may reword these. It may also add checks, and so change the counts of those that hold.
MAY_CHANGE = {"notices", "message", "remedy", "note", "notes", "steps", "passed", "to_inspect"}


def differences(then, now, path=""):
    """What the old answer has and the new one lacks. New keys and new findings are allowed."""
    key = path.rpartition(".")[2]
    if key in MAY_CHANGE and not isinstance(then, bool):
        is_kept = type(now) is type(then)
    elif isinstance(then, dict) and isinstance(now, dict) and then.keys() <= now.keys():
        return [each for k in then for each in differences(then[k], now[k], f"{path}.{k}")]
    elif key == "findings":
        return [f"{path}: {old}" for old in then if all(differences(old, new) for new in now)]
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        pairs = zip(then, now, strict=True)
        return [each for old, new in pairs for each in differences(old, new, f"{path}[]")]
    else:
        is_kept = now == (pytest.approx(then, rel=1e-9) if isinstance(then, float) else then)
    return [] if is_kept else [f"{path}: {then!r} is now {now!r}"]


@pytest.fixture(scope="module")
def answers(tmp_path_factory):
    folder = shutil.copytree(HERE / "format1", tmp_path_factory.mktemp("released") / "files")
    run = subprocess.run(
        [sys.executable, HERE / "program.py"],
        cwd=folder,
        env={**os.environ, "PYTHONPATH": str(HERE / "plugin")},
        capture_output=True,
        text=True,
        errors="replace",
    )
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


@pytest.mark.parametrize("name", ANSWERS)
def test_the_answer_is_that_of_the_release(answers, name):
    assert differences(ANSWERS[name], answers[name]) == []


@pytest.mark.parametrize(
    "now",
    [{}, {"tot": 0.9, "findings": [{"rule": "A"}]}, {"tot": 1.0, "findings": [{"rule": "B"}]}],
)
def test_a_lost_key_a_changed_number_and_a_lost_finding_are_each_noticed(now):
    assert differences({"tot": 1.0, "findings": [{"rule": "A"}]}, now)


def test_a_validator_reads_a_table_boats_type_as_it_first_could(install, table_check):
    source = """
    def check(boat, edition):
        row = boat.table_type
        facts = row.certificate.name, row.is_class, float(row.limits["P"]), row.words["propeller"]
        yield Finding("Old 1", "pass", str((*facts, len(row.permits))))

    @hookimpl
    def ratingcore_validators():
        return [Validator("old", check)]
    """
    install("old", "old", source, rules='extends = "finrating"')
    table_check()
    (finding,) = [f for f in ratingcore.check("b.toml", "old").findings if f.rule == "Old 1"]
    assert finding.message == "('Invented Cruiser 29', False, 10.0, 'folding', 0)"


@pytest.mark.parametrize(("luff", "verdict"), [(6.5, "pass"), (9, "pass"), (10, "incomplete")])
def test_a_storm_jib_needs_no_area_unless_it_is_as_long_as_her_jib(check, luff, verdict):
    sails = [{"kind": "jib", "HLU": 10, "HLP": 4}, {"kind": "storm-jib", "HLU": luff}]
    assert check(sails=sails).verdict == verdict
