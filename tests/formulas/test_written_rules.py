"""Numbers, checks, divisions and methods that a rule-set file writes as formulas."""

import json

import pytest
from jsonschema import Draft202012Validator
from results import column, notices

import invented
import ratingcore
from conftest import ROOT
from ratingcore import Boat, Certificate, Engine, InputError, NoticeOfRace, Sail
from ratingcore.testing import assert_conforms

FACTS = """
[facts]
bowsprit = { kind = "flag", default = false }
STIX = { at_least = 0, at_most = 150 }
category = { of = "race" }
"""
OPTION = """
[[options]]
id = "bay"
source = "Bay 3"
formula = "tot('aph')"
gives = "tot"
places = 3
adjustments = [
  { when = "season - Age_Year > 25", times = 0.98, clause = "Bay 3.1" },
  { when = "bowsprit", plus = 0.005, clause = "Bay 3.2" },
]
"""
CHECK = """
[[checks]]
id = "stability"
clause = "Bay 5"
when = "category <= 1"
require = "Stability_Index >= 115 or STIX >= 35"
remedy = "Bring evidence."
"""
BAY = FACTS + OPTION + CHECK


def option(formula, name="bay", gives="number", more=""):
    keys = f'id = "{name}"\nsource = "Bay"\ngives = "{gives}"\nplaces = 2'
    return f"[[options]]\n{keys}\nformula = {json.dumps(formula)}\n{more}\n"


def boat(aph=1.0, year=2020, **facts):
    return Certificate(
        name="Auk",
        season=2026,
        printed={"APHT": aph},
        particulars={"Age_Year": year},
        details=facts,
    )


def rated(engine, certificate, ruleset="bay", **how):
    rating = ratingcore.rate(certificate, ruleset, option="bay", engine=engine, **how)
    return rating.boats[0].handicaps[0]


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/rules/*.toml")), ids=lambda p: p.stem)
def test_each_real_rule_passes_its_own_tests(path):
    assert_conforms(path.stem, engine=Engine([path]))


def test_adjustments_apply_in_order_and_the_number_is_rounded_once(rules):
    engine = rules(BAY)
    # 1.0005 x 0.98 + 0.005 = 0.98549. Rounding first, or adding first, would give 0.986 or 0.98539.
    handicap = rated(engine, boat(1.0005, 2000, bowsprit=True), explain=True)
    assert handicap.tot == 0.985
    assert handicap.explanation.steps[-2:] == (
        "Bay 3.2: plus 0.005 gives 0.98549, as this is true: bowsprit (bowsprit is true).",
        "That gives 0.98549, rounded half up to 0.985.",
    )
    young = rated(engine, boat(1.0005, 2001), explain=True)
    assert young.tot == 1.001
    assert "Not declared, so the default is used: bowsprit." in young.explanation.steps
    assert "Bay 3.1: not applied" in young.explanation.steps[-3]


@pytest.mark.parametrize(
    ("text", "error"),
    [
        (option("Age_Yeer"), r'options\[1\].formula: at "Age_Yeer": .*did you mean "Age_Year"'),
        (option("1 if Class > 3 else 2"), "a word cannot be compared with a number"),
        (option("9 ** 9 ** 9"), r"options\[1\].formula: .*exponent is over 100"),
        (option("LOA.__class__"), r"options\[1\].formula: .*no name begins with _"),
        (option("tot('apg')"), 'did you mean "aph"'),
        (option("number('aph')"), r"ask for tot\('aph'\)"),
        (option("elapsed"), 'unknown name "elapsed"'),
        (option("number('bay')"), "a circle of options: bay needs bay"),
        (option("number('b')") + option("number('bay')", "b"), "circle of options: b needs bay"),
        (option("1", more='adjustments = [{ when = "LOA", plus = 1 }]'), r"adjustments\[1\].when"),
        (option("1", more="adjustments = [{ plus = 1, times = 2 }]"), "either times or plus"),
        (option("lookup('t', LOA)"), 'no table "t"'),
        (CHECK, r'checks\[1\].when: .*unknown name "category"'),
        (FACTS + CHECK.replace("STIX >= 35", "any(s.knd == 1 for s in sails)"), '"kind"'),
        (FACTS + CHECK.replace("STIX >= 35", "any(s.kind == 'jib' for s in sails)"), "never"),
        ('[[divisions]]\nname = "A"\n[[divisions]]\nname = "B"', "no boat reaches it"),
        ('[[methods]]\nid = "m"\ncorrected = "elapsd"', 'did you mean "elapsed"'),
        ("[limits]\nspinakers = 3", 'did you mean "spinnakers"'),
        ('[tables.t]\nrows = ["up to 9", "up to 5"]\nvalues = [1, 2]', "the bands must rise"),
        ("[facts]\nboat = {}", "facts.boat"),
        ("[facts]\nAPHD = {}", "certificates print a number of this name"),
        (option("x") + "[[editions]]\nseason = 2026\nfacts.x = {}", r'"x".*\(before 2026\)'),
        ("[[editions]]\nseason = 2030\n[[editions.divisions]]\nname = 'A'\nwhen = 'x'", '"x"'),
    ],
    ids=range(23),
)
def test_a_fault_stops_the_file_from_loading(rules, text, error):
    with pytest.raises(InputError, match=rf"bay\.toml, .*{error}"):
        rules(text)


def test_every_fault_is_told_at_once(rules):
    with pytest.raises(InputError) as raised:
        rules(option("aaa") + option("bbb", "b") + CHECK)
    assert len(raised.value.problems) == 4


def test_division_by_zero_names_the_boat_and_spares_the_others(rules, write):
    feed = write("c.json", [invented.certificate(1, Age_Year=2026), invented.certificate(2)])
    engine = rules(option("7 / (season - Age_Year)"))
    rating = ratingcore.rate(feed, "bay", option="bay", engine=engine)
    assert [h.number for each in rating.boats for h in each.handicaps] == [1]
    (error,) = rating.errors
    assert "INV 1 Invented 1" in error
    assert "options[1].formula: it divides by zero" in error


def test_a_missing_fact_gives_no_number_and_is_named(rules):
    engine = rules(FACTS + option("STIX + Stability_Index"))
    with pytest.raises(InputError, match="Auk: bay: it needs STIX, Stability_Index"):
        rated(engine, boat())


def stability(engine, race=(), index=None, **facts):
    held = Certificate(name="Auk", particulars={"Stability_Index": index} if index else {})
    given = Boat(
        name="Auk", certificate=held, features=facts, race=NoticeOfRace(declared=dict(race))
    )
    findings = ratingcore.check(given, "bay", engine=engine).findings
    (finding,) = [each for each in findings if each.rule == "Bay 5"]
    return finding


@pytest.mark.parametrize(
    ("race", "index", "facts", "status", "remedy"),
    [
        ({"category": 1}, 115, {}, "pass", ""),
        ({"category": 1}, None, {"STIX": 35}, "pass", ""),
        ({"category": 1}, 114.9, {"STIX": 34.9}, "fail", "Bring evidence."),
        ({"category": 1}, 114.9, {}, "unchecked", "Give STIX."),
        ({"category": 1}, None, {}, "unchecked", "Give Stability_Index, STIX."),
        ({"category": 2}, None, {}, "pass", ""),
        ({}, 100, {"STIX": 20}, "unchecked", "Give category."),
    ],
)
def test_a_check_never_passes_for_want_of_a_fact(rules, race, index, facts, status, remedy):
    finding = stability(rules(BAY), race, index, **facts)
    assert (finding.status, finding.remedy) == (status, remedy)


def test_a_finding_shows_the_figures_that_it_compared(rules):
    text = BAY.replace("Stability_Index >= 115 or STIX >= 35", "STIX >= 35")
    finding = stability(rules(text), {"category": 0}, STIX=31.5)
    assert (finding.measured, finding.limit) == (31.5, 35)
    assert "STIX is 31.5" in finding.message
    worded = stability(rules(f'{text}unit = ""'), {"category": 0}, STIX=31.5)
    assert worded.message == "Stability is 31.5; it must be at least 35."
    with pytest.raises(InputError, match="with unit, it must be like"):
        rules(f'{BAY}unit = "m"')


def test_a_check_reads_the_sails_and_their_areas(rules):
    rule = "sum(s.area for s in sails if 'carbon' in s.material) <= 20"
    engine = rules(f'[[checks]]\nid = "carbon"\nclause = "Bay 6"\nrequire = "{rule}"')

    def finding(*materials):
        sizes = {"HLU": 10, "HLP": 4}
        sails = [
            Sail(id=f"J{n}", kind="headsail", material=cloth, measurements=sizes)
            for n, cloth in enumerate(materials)
        ]
        result = ratingcore.check(Boat(name="Auk", sails=sails), "bay", engine=engine)
        return next(each for each in result.findings if each.rule == "Bay 6")

    one = ratingcore.measure(
        Boat(name="Auk", sails=[Sail(id="J", kind="headsail", measurements={"HLU": 10, "HLP": 4})])
    )
    area = one.sails[0].measured_area
    assert finding("Carbon", "dacron").measured == pytest.approx(area, abs=0.005)
    assert finding("Carbon", "carbon fibre").status == "fail"
    assert finding("Carbon", "").status == "unchecked"
    assert finding("Carbon", "unknown").status == "unchecked"
    assert finding().status == "unchecked"


def test_a_finding_names_the_sail_that_fails(rules):
    rule = "all(s.HLP <= 4 for s in sails)"
    engine = rules(f'[[checks]]\nid = "lp"\nclause = "Bay 6"\nrequire = "{rule}"')
    sails = [Sail(id=f"J{n}", kind="headsail", measurements={"HLP": n}) for n in (4, 5)]
    findings = ratingcore.check(Boat(name="Auk", sails=sails), "bay", engine=engine).findings
    (finding,) = [each for each in findings if each.rule == "Bay 6"]
    assert finding.status == "fail"
    assert 'sails for which s.HLP <= 4 is false is ["J5"]' in finding.message


def test_a_table_of_words_may_have_numbers_for_names_and_a_last_row_for_others(rules):
    table = '[tables.t]\nrows = ["470", "2 Dragon", "other"]\nvalues = [1, 2, 3]\n'
    limit = '[limits]\nsmall = { value = ["Laser", 470], clause = "Bay 1" }\n'
    engine = rules(table + limit + option("lookup('t', Class) + (10 if Class in small else 0)"))
    found = [rated(engine, Certificate(boat_type=t)).number for t in ("470", "2 dragon", "Star")]
    assert found == [11, 2, 3]


def test_a_child_changes_a_limit_by_season_and_withdraws_a_check(rules):
    parent = FACTS + CHECK + "[limits]\nold = { value = 25, clause = 'Bay 3.1' }\n"
    child = """
        id = "kid"
        extends = "bay"
        withdraw = ["stability"]
        [[editions]]
        season = 2027
        limits.old = 5
    """
    engine = rules(parent + OPTION.replace("> 25", "> old"), child)
    assert [rated(engine, boat(), "kid", season=year).tot for year in (2026, 2027)] == [1, 0.98]
    assert rated(engine, boat(), season=2027).tot == 1
    findings = ratingcore.check(Boat(name="Auk"), "kid", engine=engine).findings
    assert "Bay 5" not in [each.rule for each in findings]


def test_a_child_cannot_withdraw_what_an_inherited_formula_needs(rules):
    with pytest.raises(InputError, match=r"bay\.toml, options\[1\].formula: .*aph"):
        rules(BAY, 'id = "kid"\nextends = "bay"\nwithdraw = ["aph"]')


def test_a_formula_option_works_wherever_an_option_does(rules, write, as_json, run):
    rules(BAY)
    write("f.csv", "boat,bowsprit\nTern,yes\n")
    given = ["--rules", "bay.toml", "--option", "bay", "--facts", "f.csv"]
    # Tern has 0.8742 + 0.005, and Gannet 0.9632.
    scratch = as_json("scratch", "fleet.json", *given, "--boat", "Tern")["boats"]
    assert {each["name"]: each["per_hour"] for each in scratch}[
        "Gannet"
    ] == -314  # 3600 x (879 / 963 - 1)
    assert (
        "Tern,Invented 27 Sport,0.8790"
        in run("export", "fleet.json", *given, "--format", "sailwave").stdout
    )
    assert as_json("course", "compare", "fleet.json", *given)["boats"][-1]["name"] == "Tern"
    finishes = [{"boat": "Tern", "elapsed": 10_000}]
    write(
        "e.toml", {"certificates": "fleet.json", "races": [{"option": "aph", "finishes": finishes}]}
    )
    (tern,) = as_json("rescore", "e.toml", *given)["boats"]
    assert [each["corrected_seconds"] for each in tern["placings"]] == [8742, 8790]


def scored(engine, write, race=(), **event):
    finishes = [{"boat": "Tern", "elapsed": 7000}, {"boat": "Gannet", "elapsed": 6500}]
    races = [{"finishes": finishes, **dict(race)}]
    whole = {"ruleset": "bay", "certificates": "fleet.json", "races": races, **event}
    return ratingcore.score(write("e.toml", whole), engine=engine)


def test_a_method_uses_her_number_the_distance_and_the_races_facts(rules, write):
    method = '[[methods]]\nid = "mixed"\ncorrected = "elapsed * tot - category * distance"'
    engine = rules(BAY + method)
    race = {"method": "mixed", "option": "aph", "distance": 10}
    # 7000 x 0.8742 - 30 = 6089.4, and 6500 x 0.9632 - 30 = 6230.8
    results = scored(engine, write, race | {"declared": {"category": 3}}, declared={"category": 1})
    assert column(results) == {"Tern": 6089, "Gannet": 6231}
    assert "ignores" not in notices(results)
    assert column(scored(engine, write, race, declared={"category": 1}))["Tern"] == 6109
    with pytest.raises(InputError, match="Tern: it needs category"):
        scored(engine, write, race)
    with pytest.raises(InputError, match="Tern: she would be corrected to -"):
        scored(engine, write, race, declared={"category": 1000})


def test_the_schemas_know_the_facts(rules):
    engine = rules(BAY)
    event = Draft202012Validator(ratingcore.schema("event", ruleset="bay", engine=engine))
    entries = [{"boat": "Tern", "bowsprit": True}]
    assert event.is_valid({"entries": entries, "declared": {"category": 1}, "races": []})
    assert not event.is_valid({"declared": {"categroy": 1}, "races": []})


@pytest.mark.parametrize(
    ("case", "fault"),
    [
        ('option = "bay"\ngiven = { APHT = 1, Age_Year = 1990 }\ntot = 1', "ToT is 0.98, not 1"),
        ('check = "stability"\nstatus = "pass"', "the status is unchecked, not pass"),
        ('option = "bay"\ngiven = { APHT = 1, Age_Year = 1990 }\nneeds = "STIX"', "not lack STIX"),
        ('option = "bay"\ngiven = { APHT = 1, Age_Yeer = 1 }\ntot = 1', 'mean "Age_Year"'),
        ('check = "stability"', "check with status"),
    ],
)
def test_a_rule_sets_own_test_can_fail(rules, run, case, fault):
    rules(f'{BAY}[[tests]]\nname = "t"\nseason = 2026\n{case}')
    assert fault in run("test", "--rules", "bay.toml", "--format", "csv", status=1).stdout.replace(
        '""', '"'
    )
