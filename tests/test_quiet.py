"""An ordinary, correct file gets no warning. Warnings that always appear are not read."""

import pytest

import ratingcore


def warnings(result):
    return [notice for notice in result.notices if notice.startswith("Warning")]


@pytest.mark.parametrize("name", ["spring-cup", "pursuit"])
def test_the_example_events(here, engine, name):
    assert warnings(ratingcore.score(here / f"event/{name}.toml", engine=engine)) == []


@pytest.mark.parametrize(
    ("name", "ruleset"),
    [("gannet", "orc"), ("tern", "orc"), ("entry-list", "orc"), ("table-boat", "finrating")],
)
def test_the_example_boats(here, engine, name, ruleset):
    result = ratingcore.check(here / f"boats/{name}.toml", ruleset, engine=engine)
    assert [finding for finding in result.findings if finding.rule == "Input"] == []
    assert warnings(result) == []
    assert not [n for n in result.notices if "not used" in n or "no rule of" in n]


def test_the_real_feeds(data):
    paths = sorted(data.glob("certificates/*/*"))
    assert len(paths) == 18
    for path in paths:
        fleet = ratingcore.read_certificates(path)
        assert (warnings(fleet), fleet.rejected) == ([], ()), path.name


@pytest.mark.parametrize("name", ["haifa2025", "multihull_2020", "worlds2017_A_three_races"])
def test_the_real_events(data, engine, name):
    faults_of_the_files = (
        "cannot be interpreted",
        "mixed rating years",
        "not monotonic",
        "no result",
    )
    found = warnings(ratingcore.score(data / f"events/{name}.orcsc", engine=engine))
    assert [each for each in found if not any(f in each for f in faults_of_the_files)] == []
