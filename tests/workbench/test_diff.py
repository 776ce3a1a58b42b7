"""What changes between two editions or two rule sets."""

import pytest

import ratingcore
from ratingcore import InputError

BAY = """
season = 2026
default_option = "bay"
limits.credit = { value = 1, clause = "Bay 3" }

[[options]]
id = "bay"
source = "Bay 3"
formula = "tot('aph') * (credit if LOA > 11.5 and LOA < 12 else 1)"
gives = "tot"

[[divisions]]
name = "Fast"
when = "tot('bay') > 1"

[[divisions]]
name = "Slow"

[[editions]]
season = 2027
limits.credit = 0.95
withdraw = ["windward-leeward"]
checks = [{ id = "short", clause = "Bay 9", require = "LOA < 20" }]
"""


def test_an_edition_changes_rules_numbers_ranks_and_divisions(rules):
    result = ratingcore.diff("bay@2026", "bay@2027", "fleet.json", engine=rules(BAY))
    assert [(r.kind, r.name, r.change) for r in result.rules] == [
        ("option", "windward-leeward", "removed"),
        ("limit", "credit", "changed"),
        ("check", "short", "added"),
    ]
    assert (result.rules[1].before, result.rules[1].after) == ("1 (Bay 3)", "0.95 (Bay 3)")
    changes = {
        boat.name: (n.before, n.after, n.rank_before, n.rank_after, boat.division_after)
        for boat in result.boats
        for n in boat.numbers
        if boat.changed
    }
    # 1.047 x 0.95 = 0.99465
    assert changes == {
        "Petrel": (1.047, 0.9947, 1, 2, "Slow"),
        "Skua": (1.0405, 1.0405, 2, 1, "Fast"),
    }


def test_two_files_may_have_one_id(rules, write, here, as_json):
    rules(BAY)
    write("draft.toml", (here / "bay.toml").read_text().replace('> 1"', '> 0.95"'))
    result = as_json("diff", "bay.toml", "draft.toml", "fleet.json")
    assert [rule["name"] for rule in result["rules"]] == ["Fast"]
    assert [boat["name"] for boat in result["boats"] if boat["changed"]] == ["Gannet"]


def test_a_printed_number_does_not_hide_a_change_of_weights(rules):
    aph = 'id = "aph"\nsource = "Bay"\ntot_field = "APHT"\nwind = { 6 = 100 }\nmix = { beat = 100 }'
    result = ratingcore.diff("orc", "bay", "fleet.json", engine=rules(f"[[options]]\n{aph}"))
    tern = ratingcore.read_certificates("fleet.json").find("Tern")
    (number,) = result.boats[0].numbers
    assert number.after == pytest.approx(600 / tern.allowances.row("beat")[1], abs=0.00005)
    assert "numbers are derived" in " ".join(result.notices)


def test_ranks_go_by_speed_on_any_scale_and_a_missing_fact_is_named(write):
    table = write("t.csv", "boat,number,headsail\nAuk,100,110\nShag,103,150\nSkua,90,\n")
    result = ratingcore.diff("phrf", "rules/galveston-bay.toml", table)
    found = {
        b.name: (n.after, n.rank_before, n.rank_after) for b in result.boats for n in b.numbers
    }
    assert found == {"Auk": (106, 1, 2), "Shag": (103, 2, 1), "Skua": (None, None, None)}
    assert result.boats[-1].missing == ("headsail",)


def test_nothing_differs_between_a_rule_set_and_itself(here):
    result = ratingcore.diff("finrating", "finrating", here / "fleet.json")
    assert (result.rules, any(boat.changed for boat in result.boats)) == ((), False)


def test_an_unknown_side_is_refused():
    with pytest.raises(InputError, match='did you mean "finrating"'):
        ratingcore.diff("orc", "finratng@2025")


def test_a_file_may_be_compared_with_the_file_that_it_extends(rules, as_json):
    rules(BAY, 'id = "kid"\nextends = "bay"\nlimits.credit = 0.5')
    for sides in (("bay.toml", "child0.toml"), ("child0.toml", "bay.toml")):
        assert [rule["name"] for rule in as_json("diff", *sides)["rules"]] == ["credit"]


def test_a_diff_is_incomplete_while_a_boat_lacks_a_fact(run, write):
    write("t.csv", "boat,number\nAuk,100\n")
    told = run("diff", "phrf", "rules/galveston-bay.toml", "t.csv", status=3).stdout
    assert "lack a fact, and so may change too: 1" in told
