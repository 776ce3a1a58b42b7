"""A fleet in a rule set's divisions."""

import pytest
from results import notices

import ratingcore
from conftest import ROOT
from ratingcore import Engine, InputError


def divisions(**whens):
    return "".join(
        f'[[divisions]]\nname = "{name}"\n' + (f'when = "{when}"\n' if when else "")
        for name, when in whens.items()
    )


def placed(engine, ruleset="bay", **how):
    result = ratingcore.divide("fleet.json", ruleset, engine=engine, **how)
    return {boat.name: boat.division for boat in result.boats}


# The example fleet is 8.36, 9.46, 10.23, 11, 11.88 and 13.42 m long.
BY_LENGTH = divisions(Large="LOA > 11", Medium="LOA >= 9.46", Small=None)


def test_a_boat_is_in_the_first_division_that_holds(rules, as_json):
    rules(BY_LENGTH)
    result = as_json("divide", "fleet.json", "--rules", "bay.toml")
    assert [(boat["ref"], boat["name"], boat["division"]) for boat in result["boats"]][:2] == [
        ("INVENTED007", "Tern", "Small"),
        ("INVENTED012", "Eider", "Medium"),
    ]
    spread = [(d["name"], d["size"], d["lowest"], d["highest"]) for d in result["divisions"]]
    assert spread == [
        ("Large", 2, 573.1, 576.7),
        ("Medium", 3, 622.9, 695),
        ("Small", 1, 686.3, 686.3),
    ]


def test_a_boat_that_may_be_in_an_earlier_division_is_in_none(rules, as_json):
    rules(divisions(Stiff="LOA > 12 and Stability_Index > 120", Open=None))
    boats = as_json("divide", "fleet.json", "--rules", "bay.toml", status=3)["boats"]
    unknown = [(boat["name"], boat["missing"]) for boat in boats if boat["division"] is None]
    assert unknown == [("Skua", ["Stability_Index"])]


def test_a_child_replaces_adds_and_withdraws_divisions(rules):
    child = 'id = "kid"\nextends = "bay"\nwithdraw = ["Medium"]\n'
    engine = rules(BY_LENGTH, child + divisions(Maxi="LOA > 13", Large="LOA > 10.5"))
    assert list(placed(engine, "kid").values()) == ["Small"] * 3 + ["Large"] * 2 + ["Maxi"]


def test_a_rule_set_without_divisions_is_refused(run):
    assert "orc has no divisions" in run("divide", "fleet.json", status=2).stderr


@pytest.fixture
def classes(write):
    def scored(engine, **keys):
        finishes = [{"boat": name, "elapsed": 7000} for name in ("Tern", "Gannet", "Skua")]
        races = [{"option": "aph", "finishes": finishes}]
        event = {"ruleset": "bay", "certificates": "fleet.json", "races": races, **keys}
        results = ratingcore.score(write("e.toml", event), engine=engine)
        return [(row.class_name, row.name) for row in results.series], notices(results)

    return scored


def test_an_event_is_scored_by_division_when_it_says_so(rules, classes):
    engine = rules(BY_LENGTH)
    expected = [("Large", "Skua"), ("Medium", "Gannet"), ("Small", "Tern")]
    assert classes(engine, class_by="divisions")[0] == expected
    together, told = classes(engine)
    assert len({name for name, _ in together}) == 1
    assert "divisions of bay are not used" in told
    entries = ["Tern", "Skua", {"boat": "Gannet", "class": "Large"}]
    assert ("Large", "Gannet") in classes(engine, class_by="divisions", entries=entries)[0]


def test_no_boat_is_scored_in_a_division_that_is_not_known(rules, classes):
    engine = rules(divisions(Stiff="Stability_Index > 120", Open=None))
    with pytest.raises(InputError, match="Tern: her division needs Stability_Index"):
        classes(engine, class_by="divisions")


def test_the_sportboat_rule_agrees_with_orcs_own_divisions(world):
    engine = Engine([ROOT / "examples/rules/sportboats.toml"])
    ours = {b.ref: b.division for b in ratingcore.divide(world, "sportboats", engine=engine).boats}
    agree = [(ours[each.ref] == "Sportboat") == (each.division == "S") for each in world]
    assert (sum(agree), len(agree)) == (2357, 2367)


def test_a_childs_division_for_all_others_goes_last(rules):
    child = 'id = "kid"\nextends = "bay"\n' + divisions(Rest=None)
    found = placed(rules(divisions(Large="LOA > 11"), child), "kid")
    assert list(found.values()) == ["Rest"] * 4 + ["Large"] * 2


def test_a_child_cannot_reorder_divisions_by_a_slip(rules):
    child = 'id = "kid"\nextends = "bay"\n{}\n' + divisions(Medium="LOA > 9", Large="LOA > 12")
    with pytest.raises(InputError, match='"Large" came earlier in the inherited order'):
        rules(BY_LENGTH, child.format(""))
    assert placed(rules(BY_LENGTH, child.format('withdraw = ["Large"]')), "kid")["Skua"] == "Medium"
