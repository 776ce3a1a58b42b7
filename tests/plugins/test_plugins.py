import sys

import pytest
from edges import said

import ratingcore
from ratingcore.testing import assert_conforms


@pytest.mark.parametrize("fault", ["import no_such_module", "raise SystemExit(9)", "def broken("])
def test_a_broken_plugin_is_named_and_stops_only_the_calls_that_need_it(install, run, fault):
    install("acme", "acme", fault)
    run("rate", "fleet.json", "-r", "greece")
    assert '"acme"' in run("rate", "fleet.json", "-r", "acme", status=2).stderr
    listing = run("rulesets", status=2)
    assert "finrating" in listing.stdout
    assert '"acme"' in listing.stderr


def test_only_the_plugins_that_a_call_needs_are_imported(install, run):
    install("acme", "acme")
    run("rate", "fleet.json", "-r", "ireland")
    assert "acme" not in sys.modules
    run("rate", "fleet.json", "-r", "acme")
    assert "acme" in sys.modules


def test_a_duplicate_id_names_both_owners(install, run):
    install("acme", "greece")
    error = run("rate", "fleet.json", "-r", "greece", status=2).stderr
    assert "acme" in error
    assert "rulesets.greece" in error
    run("rate", "fleet.json", "-r", "usa")


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("@hookimpl\ndef ratingcore_validator(): ...", 'did you mean "ratingcore_validators"'),
        ("def ratingcore_validators(): ...", "lacks its @hookimpl"),
        ("@hookimpl\ndef ratingcore_validators(rules): ...", "acme"),
        ("@hookimpl\ndef ratingcore_validators(): return [1]", "must give Validator"),
        (
            "@hookimpl\ndef ratingcore_validators(): return [Validator('v', lambda b, e: 1 / 0)]",
            'validator "v" of acme failed: ZeroDivisionError',
        ),
    ],
)
def test_mistakes_in_hooks_are_errors(install, run, source, cause):
    install("acme", "acme", source)
    assert cause in run("check", "boats/gannet.toml", "-r", "acme", status=2).stderr


def test_a_plugin_reads_its_own_certificates(install, write, as_json):
    reader = """
        @hookimpl
        def ratingcore_certificate_readers():
            return {".abc": lambda p: [Certificate(name=p.read_text(), printed={"APHT": 1.5})]}
    """
    install("acme", "acme", reader)
    (rated,) = as_json("rate", write("one.abc", "Auk"))["boats"]
    assert (rated["name"], rated["handicaps"][0]["tot"]) == ("Auk", 1.5)


def test_the_example_plugin_changes_a_limit_and_adds_a_validator_and_a_method(
    install_package, here, write
):
    install_package(here / "plugin")
    assert_conforms("lakeland")
    findings = ratingcore.check("boats/gannet.toml", "lakeland").findings
    limits = {finding.rule: finding.limit for finding in findings}
    assert (limits["Lakeland 2"], limits["Lakeland 3"]) == (2, 2.1)
    race = {
        "method": "whole-minutes",
        "option": "custom",
        "finishes": [{"boat": "A", "elapsed": 3601}],
    }
    event = {"ruleset": "lakeland", "entries": [{"name": "A", "tot": 1}], "races": [race]}
    assert ratingcore.score(write("e.toml", event)).races[0].results[0].corrected_seconds == 3660


def test_a_new_plugin_package_conforms(install_package, run, here):
    run("new-ruleset", "north-bay", "--plugin", "--extends", "greece")
    install_package(here / "ratingcore-north-bay")
    assert_conforms("north-bay")
    assert "club-race" in run("rate", "fleet.json", "-r", "north-bay").stdout


OWN_KEYS = """
    import pickle

    def own(boat, edition):
        assert pickle.loads(pickle.dumps(boat)) == boat
        seen = [boat.features.get(key) for key in ("lifelines", "WaterBallast", "propeller")]
        yield Finding("Own 1", "pass", repr([*seen, boat.measurements.get("DISPL")]))

    def keels(boats, edition):
        yield Finding("Own 2", "pass", repr([boat.measurements.get("KEEL") for boat in boats]))

    def allowance(start):
        return [Corrected(r.elapsed - 5000) for r in start.runners]

    @hookimpl
    def ratingcore_validators(ruleset):
        return [Validator("own", own), Validator("keels", fleet=keels)]

    @hookimpl
    def ratingcore_scoring_methods(ruleset):
        return [ScoringMethod("allowance", allowance)]
"""


def test_a_plugin_gets_its_own_keys_as_they_were_given(install, check, write):
    install("own", "own", OWN_KEYS)
    engine = ratingcore.Engine()
    declared = {"lifelines": True, "WaterBallast": False, "propeller": "Folding", "family": "Auk"}
    result = check("own", engine=engine, declared=declared)
    assert result.verdict == "pass"
    assert "[True, False, 'Folding', None]" in said(result, "pass")
    boats = [ratingcore.Boat(name=n, measurements={"DISPL": 3000, "KEEL": 1}) for n in "AB"]
    for fleet in (boats, boats[:1]):
        result = ratingcore.check(fleet, "own", engine=engine)
        assert "None, Decimal('3000" in said(result, "pass")
        assert "KEEL" not in said(result, "unchecked")
    race = {"method": "allowance", "finishes": [{"boat": "Tern", "elapsed": 3600}]}
    event = write("e.toml", {"ruleset": "own", "certificates": "fleet.json", "races": [race]})
    assert ratingcore.score(event, engine=engine).races[0].results[0].corrected_seconds == -1400
    assert ratingcore.Certificate(printed={"PHRF": -12}).printed == {"PHRF": -12}
