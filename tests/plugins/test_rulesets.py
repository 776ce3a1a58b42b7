import tomllib

import pytest

import invented
import ratingcore
from conftest import ROOT
from ratingcore import Engine, InputError
from ratingcore.testing import assert_conforms, conformance

BUILT_IN = sorted(path.stem for path in ROOT.glob("rulesets/*/*.toml"))
EVENING = {"id": "evening", "wind": {"8": 50, "12": 50}, "mix": {"beat": 50, "run": 50}}


def office(*options, **keys):
    return {"id": "club", "extends": "orc", "options": list(options), **keys}


def test_each_built_in_file_has_its_entry_point():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert sorted(project["entry-points"]["ratingcore.rulesets"]) == BUILT_IN


@pytest.mark.parametrize("name", BUILT_IN)
def test_built_in_rule_sets_conform(engine, name):
    assert_conforms(name, engine=engine)


def test_a_wrong_case_fails_conformance(here, write, run):
    write("wrong.toml", (here / "solent.toml").read_text().replace("700.0", "700.1"))
    with pytest.raises(AssertionError, match=r"ToD is 700\.0, not 700\.1"):
        assert_conforms("solent", engine=Engine(["wrong.toml"]))
    run("test", "--rules", "wrong.toml", status=1)


def test_every_error_of_a_file_comes_at_once(run, write):
    first = {**EVENING, "wind": {"8": 20, "12": 17}, "divsor": 600}
    second = {"id": "b", "wind": "aph", "mix": "costal", "divisor": "many"}
    write("bad.toml", office(first, second, colour="red"))
    error = run("rate", "fleet.json", "--rules", "bad.toml", status=2).stderr
    assert "bad.toml, options[1].wind: the percentages total 37; make them total 100" in error
    assert 'options[1].divsor: unknown key; did you mean "divisor"?' in error
    assert 'options[2].mix: no course is named "costal"; did you mean "coastal"?' in error
    assert "options[2].divisor" in error
    assert "colour: unknown key" in error


@pytest.mark.parametrize(
    ("second", "loads"), [(50.5, True), (49.5, True), (50.51, False), (49.49, False)]
)
def test_percentages_may_miss_100_by_a_half(write, second, loads):
    path = write("r.toml", office({**EVENING, "wind": {"8": 50, "12": second}}))
    if loads:
        wind = Engine([path]).edition("club").option("evening").model.wind
        assert wind[8] == pytest.approx(50 / (50 + second))
    else:
        with pytest.raises(InputError, match="total"):
            Engine([path])


@pytest.mark.parametrize(
    "weights",
    [
        {"wind": {"8": 50, "12": 50}, "mix": "windward-leeward"},
        {"wind": {"8": 50, "12": 50}, "mix": dict.fromkeys(("8", "12"), {"beat": 50, "run": 50})},  # noqa: RUF024
        {"matrix": dict.fromkeys(("8", "12"), {"beat": 25, "run": 25})},  # noqa: RUF024
        {"mix": dict.fromkeys(("8", "12"), {"beat": 25, "run": 25})},  # noqa: RUF024
    ],
)
def test_every_way_of_writing_weights_gives_one_model(write, weights):
    model = (
        Engine([write("r.toml", office({"id": "e", **weights}))]).edition("club").option("e").model
    )
    assert list(model.weights()) == [(s, row, 0.25) for s in (8, 12) for row in ("beat", "run")]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"id": "orc"}, "claimed by both"),
        ({"extends": "club"}, "break the circle"),
        ({"extends": "ork"}, 'did you mean "orc"'),
        ({"format": 2}, "upgrade ratingcore"),
        ({"offer": ["costal"]}, "no shared option"),
        ({"withdraw": ["apx"]}, "has no option"),
        ({"withdraw_validators": ["crew"]}, "no validator is named"),
        ({"limits": {"headsail": [1, 2, 3, 4]}}, 'did you mean "headsails"'),
        ({"limits": {"headsails": 3}}, "must be 4 number"),
        ({"options": [EVENING, EVENING]}, "defined twice"),
        ({"options": [{**EVENING, "tod_field": "APHD"}]}, "both claim the field APHD"),
        ({"options": [{**EVENING, "mix": {"beat": 150, "run": -50}}]}, "negative"),
        ({"options": [{"id": "x", "wind": "aph"}]}, "mix: is missing"),
    ],
)
def test_mistakes_in_a_rule_set(write, keys, cause):
    with pytest.raises(InputError, match=cause):
        Engine([write("r.toml", {**office(), **keys})])


def test_a_child_adds_overrides_and_withdraws(write):
    parent = write("a.toml", office(EVENING, withdraw=["ILCWA"]))
    faster = {**EVENING, "divisor": 500}
    child = write(
        "b.toml",
        {"id": "kid", "extends": "club", "editions": [{"season": 2026, "options": [faster]}]},
    )
    engine = Engine([child, parent])
    assert engine.edition("club").option("evening").divisor == 600
    assert engine.edition("kid", 2027).option("evening").divisor == 500
    assert "windward-leeward" not in engine.edition("kid").options
    assert "windward-leeward" in engine.edition("orc").options
    with pytest.raises(InputError, match="no rule set"):
        Engine().edition("club")


@pytest.mark.parametrize("option", ["coastal", "saronic-s-upwind", "triple-wl-medium"])
def test_an_exported_option_loads_and_gives_the_same_numbers(run, as_json, option):
    run("options", option, "-r", "greece", "-o", "out.toml")
    asked = ("rate", "fleet.json", "--option", option, "--derive")
    exported, original = as_json(*asked, "--rules", "out.toml"), as_json(*asked, "-r", "greece")
    for ours, theirs in zip(exported["boats"], original["boats"], strict=True):
        assert ours["handicaps"][0]["ruleset"] == "exported"
        assert ours["handicaps"][0]["tot"] == theirs["handicaps"][0]["tot"]


def test_a_new_rule_set_works_and_is_never_written_over(run, here):
    run("new-ruleset", "harbour")
    assert conformance("harbour", engine=Engine([here / "harbour.toml"])).passed
    assert "exists already" in run("new-ruleset", "harbour", status=2).stderr
    assert "exists" in run("new-ruleset", "greece", status=2).stderr


def test_recovered_options_carry_their_evidence(engine):
    listed = ratingcore.list_options(engine=engine).options
    recovered = [option.recovery for option in listed if option.basis == "recovered"]
    assert len(recovered) > 100
    assert all(each.certificates >= 1995 and 0 < each.rms_error < 0.04 for each in recovered)


def bands(*limits):
    return office(
        *(
            {**EVENING, "id": f"band{n}", "source": "Club rule 1", "band": {"group": "g", **band}}
            for n, band in enumerate(limits)
        )
    )


def test_bands_may_touch_but_not_overlap_or_leave_gaps(write):
    touching = Engine([write("r.toml", bands({"at_least": 10}, {"up_to": 10}))])
    rating = ratingcore.rate("fleet.json", "club", option="g", wind=10, engine=touching)
    assert [handicap.option for handicap in rating.boats[0].handicaps] == ["band1"]
    assert_conforms("club", engine=touching)
    with pytest.raises(InputError, match="overlap"):
        Engine([write("r.toml", bands({"up_to": 12}, {"at_least": 10}))])
    with pytest.raises(InputError, match="ends before it begins"):
        Engine([write("r.toml", bands({"at_least": 12, "up_to": 10}))])
    with pytest.raises(AssertionError, match="every wind"):
        assert_conforms(
            "club", engine=Engine([write("r.toml", bands({"up_to": 8}, {"at_least": 10}))])
        )


def test_a_wind_speed_that_no_certificate_has_fails_conformance(write):
    odd = office({**EVENING, "source": "Club rule 1", "wind": {"9": 100}})
    with pytest.raises(AssertionError, match="certificates do not have"):
        assert_conforms("club", engine=Engine([write("r.toml", odd)]))


@pytest.mark.parametrize("order", [1, -1])
def test_one_seasons_error_is_no_other_seasons(write, order):
    option = {"id": "evening", "wind": {"12": 100}, "mix": "coastal"}
    engine = Engine([write("club.toml", {"id": "club", "extends": "orc", "options": [option]})])
    feed = [
        invented.certificate(n, IssueDate=f"{year}-04-02") for n, year in ((1, 2020), (2, 2025))
    ]
    rating = ratingcore.rate(
        write("f.json", feed[::order]), "club", option="evening", engine=engine
    )
    assert [boat.name for boat in rating.boats] == ["Invented 2"]
    assert len(rating.errors) == 1


@pytest.mark.parametrize(
    ("limit", "command"),
    [
        ("protest_option", ("protest", "fleet.json", "fleet.json", "--boat", "Gannet")),
        ("table_spar_materials", ("check", "b.toml")),
    ],
)
def test_an_empty_limit_is_named(write, run, limit, command):
    write("club.toml", {"id": "club", "extends": "finrating", "limits": {limit: []}})
    row = {"file": "finrating-table.csv", "type": "Invented Cruiser 29"}
    write("b.toml", {"table_boat": row, "rig": {"mast_material": "wood"}})
    assert f"limits.{limit}: is empty" in run(*command, "--rules", "club.toml", status=2).stderr


def test_a_tables_column_may_be_an_option_with_accents(write):
    option = {"id": "sää", "wind": {"12": 100}, "mix": "coastal"}
    engine = Engine([write("club.toml", {"id": "club", "extends": "orc", "options": [option]})])
    rating = ratingcore.rate(write("t.csv", "type,season,sää\nA,2026,0.9\n"), "club", engine=engine)
    assert rating.boats[0].handicaps[0].tot == 0.9


def test_rule_sets_behind_the_season_share_one_notice(write):
    write("f.json", [invented.certificate(1, IssueDate="2023-05-01", APHD=600.0)])
    for result in (ratingcore.audit("f.json"), ratingcore.rate("f.json", "all", derive=True)):
        assert len([notice for notice in result.notices if "2023 edition" in notice]) == 1
