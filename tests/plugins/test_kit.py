"""The built-in rule sets have no privileges, and a plugin can build on them."""

import ast
import inspect
import re
import shutil
import sys
from importlib import metadata

import pytest
from results import column, notices, points

import invented
import ratingcore
import record_api
from conftest import ROOT
from ratingcore import Engine, InputError, kit
from ratingcore.model.edition import Limit
from ratingcore.model.event import Entry, Leg, Race
from ratingcore.model.handicap import Handicap
from ratingcore.model.option import Option

NODES = [
    node
    for path in ROOT.glob("rulesets/**/*.py")
    for node in ast.walk(ast.parse(path.read_text("utf-8")))
]
COMMANDS = [
    ["rate", "fleet.json", "--derive", "--explain"],
    ["rate", "finrating-table.csv"],
    ["check", "boats/table-boat.toml"],
    ["check", "boats/entry-list.toml"],
    ["check", "unusual.toml"],
    ["measure", "boats/table-boat.toml"],
    ["protest", "--certificate-aph", "600", "--measured-aph", "598"],
    ["starts", "event/pursuit.toml"],
    ["score", "event/pursuit.toml"],
    ["score", "always.toml"],
    ["score", "event/spring-cup.toml"],
    ["options"],
]


def test_finrating_works_alike_under_another_package_name_and_id(
    install, as_json, write, here, monkeypatch
):
    boat = (here / "boats/table-boat.toml").read_text().replace("../", "")
    boat = boat.replace("[rig]", "[race]\ncertificates_only = true\n[rig]\nband_width = 0.01")
    write("unusual.toml", f"notified = 2026-06-01T12:00:00\n{boat}")
    event = (here / "event/pursuit.toml").read_text().replace("../", "")
    write("always.toml", event.replace("[[races]]", '[[races]]\nfall_back = "always"'))
    cup = here / "event/spring-cup.toml"
    cup.write_text(cup.read_text().replace('"aph"', '"finrating"'))

    def answers(ruleset):
        failing = ("boats/entry-list.toml", "unusual.toml")
        found = [
            as_json(*command, "-r", ruleset, status=int(command[-1] in failing))
            for command in COMMANDS
        ]
        return [re.sub("suomi|finrating", "", str(each)) for each in found]

    built_in = answers("finrating")
    package = install("ratingcore_suomi", "suomi", provides=False) / "ratingcore_suomi"
    shutil.copytree(
        ROOT / "rulesets/finrating", package, ignore=shutil.ignore_patterns("__pycache__")
    )
    for name, old in (("__init__.py", '"finrating":'), ("finrating.toml", 'id = "finrating"')):
        text = (package / name).read_text("utf-8")
        (package / name).write_text(
            text.replace(old, old.replace("finrating", "suomi"), 1), "utf-8"
        )
    # The built-in one is taken away, so that the copy cannot lean on it.
    entries = metadata.entry_points
    monkeypatch.setattr(
        metadata, "entry_points", lambda **k: [e for e in entries(**k) if e.name != "finrating"]
    )
    for name in [name for name in sys.modules if name.startswith("rulesets.finrating")]:
        monkeypatch.setitem(sys.modules, name, None)
    with pytest.raises(InputError, match="no rule set is named"):
        Engine().edition("finrating")
    assert answers("suomi") == built_in


def test_the_rule_sets_import_only_public_names_and_need_all_of_the_kit():
    imported = {"ratingcore": set(), "ratingcore.kit": set()}
    for node in NODES:
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("ratingcore"):
            imported[node.module].update(alias.name for alias in node.names)
    assert imported["ratingcore"] <= set(ratingcore.__all__)
    assert imported["ratingcore.kit"] == set(kit.__all__) - {"Rater", "Rated"}


def test_the_rule_sets_use_only_public_members():
    values = [ratingcore.Boat, ratingcore.Certificate, ratingcore.Edition, ratingcore.Runner]
    values += [ratingcore.Start, Entry, Handicap, Leg, Limit, Option, Race]
    members = {name for cls in values for name in dir(cls) if not name.startswith("__")}
    members |= set(re.findall(r"self\.(\w+)", inspect.getsource(ratingcore.Start)))
    public = {
        word
        for line in record_api.recorded()
        if line[0].isupper()
        for word in re.findall(r"\w+", line)
    }
    own_values = ("self", "row", "found", "each")
    used = {
        node.attr
        for node in NODES
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") not in own_values
    }
    assert used & members - public == set()


WRAPS = """
    import attrs

    @hookimpl
    def ratingcore_scoring_methods(inherited):
        def and_a_minute(start):
            first = inherited["polar-curve"].correct(start)
            times = [attrs.evolve(each, seconds=each.seconds + 60) for each in first.times]
            return Correction(times, basis=f"{first.basis}!", scoring_wind=first.scoring_wind)

        return [ScoringMethod("polar-curve", and_a_minute)]
"""


def scored(write, ruleset, protests=(), **race):
    finishes = [{"boat": "Tern", "elapsed": 7000}, {"boat": "Gannet", "elapsed": 6500}]
    event = {"ruleset": ruleset, "certificates": "fleet.json", "protests": list(protests)}
    return ratingcore.score(write("e.toml", event | {"races": [race | {"finishes": finishes}]}))


def test_a_method_wraps_the_one_that_it_inherits(install, write):
    install("late", "late", WRAPS)
    race = {"method": "polar-curve", "course": "WL", "distance": 10}
    plain, late = (scored(write, ruleset, **race) for ruleset in ("orc", "late"))
    assert column(late) == {name: seconds + 60 for name, seconds in column(plain).items()}
    assert (late.races[0].basis, late.races[0].scoring_wind) == ("WL!", plain.races[0].scoring_wind)
    assert "ignores" not in notices(late)


def test_a_method_may_still_set_its_basis_and_warn_by_wording(install, write):
    source = """
        def old(start):
            start.basis, start.scoring_wind = "line honours", 9
            start.notice("Warning: no handicaps.")
            return (Corrected(runner.elapsed) for runner in start.runners)

        @hookimpl
        def ratingcore_scoring_methods():
            return [ScoringMethod("old", old)]
    """
    install("old", "old", source)
    results = scored(write, "old", method="old")
    assert (results.races[0].basis, results.races[0].scoring_wind) == ("line honours", 9)
    assert "no handicaps" in ratingcore.render(results, "html").partition("<footer>")[0]


AGED = """
extends = "orc"
[[options]]
id = "aged"
gives = "tot"
places = 3
"""


def rater(body, name="aged"):
    return f"""
        @hookimpl
        def ratingcore_raters():
            return [Rater("{name}", lambda boat, edition: {body})]
    """


def test_a_computed_tot_serves_an_inherited_method(install, write, as_json):
    install(
        "aged", "aged", rater('Rated(0.98 * handicap_of(boat, "aph", edition).tot)'), rules=AGED
    )
    (tern,) = as_json("rate", "fleet.json", "-r", "aged", "--boat", "Tern")["boats"]
    assert tern["handicaps"][-1]["tot"] == 0.857  # 0.98 x 0.8742 = 0.856716
    assert "number" not in tern["handicaps"][-1]
    assert column(scored(write, "aged", option="aged"))["Tern"] == 5999  # 0.857 x 7000
    with pytest.raises(InputError, match="has no ToD for aged"):
        scored(write, "aged", option="aged", method="time-on-distance", distance=10)


@pytest.mark.parametrize(
    ("source", "error"),
    [
        (
            rater("Rated(1)", "agde"),
            'the rater "agde" has no option with gives; did you mean "aged"',
        ),
        (rater("1.0"), "must give a Rated"),
        (rater("Rated(1 / 0)"), 'the rater "aged" of aged failed: ZeroDivisionError'),
        (rater("Rated(None)"), "Tern: aged: the rating must be a number"),
        (rater("Rated(874)"), "Tern: aged: the number = 874 is outside 0.05 to 20"),
        (rater('Rated(handicap_of(boat, "aged", edition).tot)'), "RecursionError"),
    ],
)
def test_a_raters_mistake_is_an_error(install, run, source, error):
    install("aged", "aged", source, rules=AGED)
    assert error in run("rate", "fleet.json", "-r", "aged", "--option", "aged", status=2).stderr


def test_a_rule_set_decides_protests_in_its_own_way(install, write):
    source = """
        @hookimpl
        def ratingcore_protest(protest, edition):
            if protest.measured < 500:
                return None
            return Ruling(
                outcome="penalty", rule="Mild 1", certificate_aph=0, measured_aph=protest.measured,
                difference_percent=1, penalty_points=protest.dnf_score and 1, message="One place.",
            )
    """
    install("mild", "mild", source)
    assert ratingcore.protest(600, 590, "mild").rule == "Mild 1"
    assert ratingcore.protest(600, 490, "mild").rule == "ORC 305.2(d)"
    before = points(scored(write, "mild", option="aph"))
    after = points(scored(write, "mild", [{"boat": "Tern", "measured_aph": 600}], option="aph"))
    assert after == {"Tern": before["Tern"] + 1, "Gannet": before["Gannet"]}


def test_a_file_with_orcs_protest_limits_and_no_parent_still_has_orcs_rulings(write):
    orc = Engine().edition("orc").limits
    limits = {
        name: {"value": [*map(float, limit.values), *limit.words], "clause": limit.clause}
        for name, limit in orc.items()
        if name.startswith("protest_")
    }
    engine = Engine([write("alone.toml", {"id": "alone", "limits": limits})])
    assert ratingcore.protest(600, 598, "alone", entries=10, engine=engine).penalty_points == 6


def test_a_file_with_no_parent_and_no_limits_still_finds_a_slower_boat_compliant(write):
    engine = Engine([write("alone.toml", {"id": "alone"})])
    assert ratingcore.protest(600, 601, "alone", engine=engine).outcome == "compliant"


@pytest.mark.parametrize(
    ("ruling", "error"),
    [
        ('outcome="penalty"', "needs its penalty_points"),
        ('outcome="penalty", penalty_points=-2', "a whole number from 0, not -2"),
        ('outcome="penalty", penalty_points=0.5', "a whole number from 0, not 0.5"),
        ('outcome="ineligible"', "only for before an event"),
    ],
)
def test_a_ruling_that_an_event_cannot_apply_is_refused(install, write, ruling, error):
    source = f"""
        @hookimpl
        def ratingcore_protest():
            return Ruling(
                {ruling}, rule="1", certificate_aph=1, measured_aph=1, difference_percent=1,
                message="",
            )
    """
    install("odd", "odd", source)
    with pytest.raises(ratingcore.PluginError, match=error):
        scored(write, "odd", [{"boat": "Tern", "measured_aph": 600}], option="aph")


def test_derive_reaches_the_option_that_a_rater_builds_on(install, write):
    install("aged", "aged", rater('Rated(handicap_of(boat, "aph", edition).tot)'), rules=AGED)
    feed = write("c.json", [invented.certificate(1, APHT=2.0)])

    def tot(option, **how):
        return ratingcore.rate(feed, "aged", option=option, **how).boats[0].handicaps[0].tot

    assert tot("aged") == 2
    assert tot("aged", derive=True) == float(kit.quantize(tot("aph", derive=True), 3)) != 2


def test_every_place_of_a_rating_is_shown_and_exported(install, write, run):
    install("aged", "aged", rater("Rated(0.939306)"), rules=AGED.replace("3", "6"))
    scored(write, "aged", option="aged")
    fleet = ["fleet.json", "-r", "aged", "--option", "aged"]
    for command in (
        ["rate", *fleet],
        ["rate", *fleet, "--format", "csv"],
        ["export", *fleet, "--format", "sailwave"],
        ["scratch", *fleet],
        ["score", "e.toml"],
    ):
        assert "0.939306" in run(*command).stdout


def test_a_flag_that_is_not_known_is_unchecked():
    statuses = [kit.require("1", holds, "An anchor.", "").status for holds in (True, False, None)]
    assert statuses == ["pass", "fail", "unchecked"]


def test_a_fraction_of_a_second_is_shown_as_a_clock():
    assert kit.clock(4359.67) == "1:12:40"
