from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import invented
import ratingcore
from ratingcore import Allowances, Certificate, InputError
from ratingcore.model.rounding import half_up

# The boats of Karyotakis's articles of 2025 and 2026.
ALL_PURPOSE = [565.9, 467.1, 422.2, 394.7, 373.1, 353.9, 326.4, 310.7]
SARONIC = {
    "beat": [1473.0, 1065.8, 876.1, 783.1, 742.0, 725.5, 717.3, 714.0, 730.6],
    "60": [879.6, 658.9, 563.5, 520.4, 501.6, 493.1, 488.5, 483.8, 485.2],
    "90": [838.9, 623.2, 530.4, 496.4, 482.6, 468.9, 455.5, 438.0, 429.2],
    "120": [850.0, 624.1, 524.5, 483.9, 457.4, 434.9, 415.9, 391.6, 371.8],
    "150": [1168.1, 823.6, 655.0, 559.1, 507.9, 479.9, 457.6, 417.1, 372.3],
    "run": [1349.0, 951.0, 756.3, 645.6, 583.8, 545.0, 515.5, 472.1, 429.9],
}


def boat(winds, rows, season=2026, **printed):
    table = Allowances.from_rows(winds, rows)
    return Certificate(name="Worked", season=season, allowances=table, printed=printed)


def handicaps(certificate, ruleset, **options):
    return ratingcore.rate(certificate, ruleset, **options).boats[0].handicaps


def test_the_triple_coastal_numbers_of_the_2025_article():
    bullet = boat(invented.WINDS[1:], {"all-purpose": ALL_PURPOSE}, 2024)
    found = handicaps(bullet, "greece", option="triple-coastal")
    assert [h.tod for h in found] == [516.5, 404.5, 348.4]


def test_the_greek_options_of_the_2026_article():
    worked = boat(invented.WINDS, SARONIC)
    (coastal,) = handicaps(worked, "greece", option="OSN")
    assert coastal.tod == 609.1
    printed = [1002.6, 766.6, 645.2, 578.5, 542.5, 512.9, 466.8, 453.4]
    assert [point.allowance for point in coastal.curve[1:]] == pytest.approx(printed, abs=0.1001)
    found = handicaps(worked, "greece", option="triple-wl")
    assert [(h.tod, h.tot) for h in found] == [(912.3, 0.6577), (685.9, 0.8747), (612.4, 0.9798)]


@pytest.mark.parametrize(
    ("value", "places", "rounded"),
    [(0.5, 0, 1), (2.5, 0, 3), (12345.5, 0, 12346), (716.35, 1, 716.4), (1.00005, 4, 1.0001)],
)
def test_rounding_is_half_up(value, places, rounded):
    assert half_up(value, places) == rounded


@given(st.integers(1, 10**8))
def test_the_quick_rounding_agrees_with_decimal(hundredths):
    expected = (hundredths + 5) // 10
    assert Decimal(str(half_up(hundredths / 100, 1))) == Decimal(expected) / 10


def test_tot_comes_from_the_unrounded_tod():
    worked = boat([6, 8], {"beat": [300.1, 300.0], "run": [300.0, 300.0]})
    (found,) = handicaps(worked, "greece", option="triple-wl-low")
    assert (found.tod, found.tot) == (300.0, 1.9998)  # 600 / 300.025


def test_a_printed_number_is_used_unless_derive_is_asked_for():
    worked = boat(invented.WINDS, SARONIC, OSN=650.0, TMF_Offshore=0.9231)
    (printed,) = handicaps(worked, "greece", option="coastal", explain=True)
    assert (printed.tod, printed.tot, printed.origin) == (650.0, 0.9231, "printed")
    assert any("fails the audit" in step for step in printed.explanation.steps)
    (derived,) = handicaps(worked, "greece", option="coastal", derive=True)
    assert (derived.tod, derived.origin) == (609.1, "derived")


def test_the_explanation_adds_up_and_names_clause_and_edition(as_json):
    rating = as_json("rate", "fleet.json", "-r", "finrating", "--boat", "Tern", "--explain")
    by_id = {h["option"]: h for h in rating["boats"][0]["handicaps"]}
    why = by_id["finrating"]["explanation"]
    total = sum(term["percent"] * term["allowance"] / 100 for term in why["terms"])
    assert total == pytest.approx(by_id["finrating"]["tod"], abs=0.05)
    assert "6.1.2" in why["source"]
    assert "2026 edition" in " ".join(why["steps"])
    assert "recovered from 2367" in " ".join(by_id["finrating-light"]["explanation"]["steps"])
    assert "every certificate use 600" in " ".join(
        by_id["triple-wl-675-low"]["explanation"]["steps"]
    )


def test_a_fleet_rated_as_a_matrix_has_the_numbers_of_its_boats_rated_alone(write, engine):
    fleet = ratingcore.read_certificates(write("many.json", invented.fleet(40)))
    together = ratingcore.rate(fleet, "all", engine=engine).boats
    assert len(together[0].handicaps) * 40 > 2000
    for rated in together[::8]:
        alone = ratingcore.rate(fleet, "all", boat=rated.ref, engine=engine)
        assert alone.boats[0].handicaps == rated.handicaps


@pytest.mark.parametrize(
    ("wind", "band"), [(9, "low"), (9.01, "medium"), (13.99, "medium"), (14, "high")]
)
def test_finrating_bands_at_their_edges(engine, wind, band):
    assert engine.edition("finrating").option("triple-wl", wind).id == f"triple-wl-{band}"


def test_bands_without_limits_go_by_mean_wind_and_say_so(as_json):
    rating = as_json("rate", "fleet.json", "-r", "usa", "--option", "us-upwind", "--wind", "15")
    assert rating["boats"][0]["handicaps"][0]["tod_field"] == "US_PREDUP_MH_TOD"
    assert "nearest to 15 kt" in rating["notices"][0]


def test_editions_of_finrating(engine):
    old, between, new = (engine.edition("finrating", year) for year in (2024, 2025, 2026))
    assert set(new.options) - set(old.options) == {"finrating-light", "finrating-heavy"}
    assert (old.notices, between.season) == ((), 2024)
    assert "no 2025 edition" in between.notices[0]
    with pytest.raises(InputError, match=r"withdraws.*6\.1\.2"):
        new.option("APHT")
    with pytest.raises(InputError, match="no edition for 2023"):
        engine.edition("finrating", 2023)


def test_an_option_that_needs_4_kt_names_the_cause_and_the_remedy(run, write):
    old = invented.certificate(1)
    for name, row in old["Allowances"].items():
        old["Allowances"][name] = row if name == "WindAngles" else row[1:-1]
    write("old.json", [old])
    error = run("rate", "old.json", "-r", "usa", "--option", "US_PREDUP_L_TOT", status=2).stderr
    assert "needs 4 kt" in error
    assert "choose another option" in error
    assert "aph" in run("rate", "old.json").stdout


@pytest.mark.parametrize("typed", ["INV 34", "inv-34", "INV34", "gannet", "INVENTED034"])
def test_a_boat_is_found_however_she_is_typed(as_json, typed):
    assert [b["name"] for b in as_json("rate", "fleet.json", "--boat", typed)["boats"]] == [
        "Gannet"
    ]


def test_unknown_and_ambiguous_boats_stop(run, write):
    assert (
        'did you mean "INV 34"' in run("rate", "fleet.json", "--boat", "INV 344", status=2).stderr
    )
    write("twins.json", [invented.certificate(n, SailNo="TUR") for n in (1, 2)])
    error = run("rate", "twins.json", "--boat", "tur", status=2).stderr
    assert "INVENTED001" in error
    assert "INVENTED002" in error


def test_boats_sort_naturally(as_json, write):
    numbers = ["FIN 10", None, "Fin 9", "FIN-100"]
    write("f.json", [invented.certificate(n, SailNo=s) for n, s in enumerate(numbers)])
    order = [b["sail_number"] for b in as_json("rate", "f.json")["boats"]]
    assert order == ["Fin 9", "FIN 10", "FIN-100", ""]


@pytest.mark.parametrize("bad", [float("nan"), 0, -512.3, None, "x", float("inf")])
def test_one_bad_certificate_is_named_and_the_rest_are_rated(as_json, write, bad):
    fleet = invented.fleet(3)
    fleet[1]["Allowances"]["R90"][2] = bad
    write("f.json", fleet)
    rating = as_json("rate", "f.json", status=2)
    assert [b["name"] for b in rating["boats"]] == ["Invented 1", "Invented 3"]
    assert "Invented 2" in rating["errors"][0]
    assert "90 deg row at 8 kt" in rating["errors"][0]


def test_a_truncated_feed_says_so(run, write, here):
    write("cut.json", (here / "fleet.json").read_bytes()[:3000])
    assert "cut short; download it again" in run("rate", "cut.json", status=2).stderr


def test_a_typed_certificate_rates_as_her_feed_twin(as_json):
    typed = as_json("rate", "typed-certificate.toml", "-r", "greece")
    fed = as_json("rate", "fleet.json", "-r", "greece", "--boat", "Fulmar", "--derive")
    assert typed["boats"][0]["handicaps"] == fed["boats"][0]["handicaps"]


def test_table_boats_get_their_numbers(as_json):
    rating = as_json(
        "rate", "finrating-table.csv", "-r", "finrating", "--boat", "invented cruiser 29"
    )
    numbers = {h["option"]: h["tot"] for h in rating["boats"][0]["handicaps"]}
    assert numbers["finrating"] == 0.8721
    assert numbers["triple-coastal-high"] == 1.056


@pytest.mark.parametrize(
    ("tod", "tot", "wrong"),
    [
        (900.2, 0.6669, []),  # The margin of a ToT is 0.6667 * 0.2 / 900 + 0.0001 = 0.00025.
        (899.8, 0.6665, []),
        (900.3, 0.6667, ["TND_Inshore_Low"]),
        (900.0, 0.6670, ["TN_Inshore_Low"]),
        (900.0, 0.6664, ["TN_Inshore_Low"]),
    ],
)
def test_the_audits_margins(engine, tod, tot, wrong):
    rows = {"beat": [1000, 800], "run": [1000, 800]}
    worked = boat([6, 8], rows, TND_Inshore_Low=tod, TN_Inshore_Low=tot, NEW_TOD=1.0)
    result = ratingcore.audit(worked, engine=engine)
    assert [mismatch.field for mismatch in result.mismatches] == wrong
    assert (result.numbers_checked, result.fields_not_covered) == (2, ("NEW_TOD",))


def test_the_audits_exit_status(run, write):
    run("audit", "fleet.json")
    run("audit", write("wrong.json", [invented.certificate(1, APHD=500.0)]), status=1)
    run("audit", write("bare.json", [invented.certificate(1)]), status=3)


def test_several_options_and_a_warning_of_a_misprint(write):
    feed = write("f.json", [invented.certificate(1, APHD=900.0)])
    rating = ratingcore.rate(feed, option=["aph", "windward-leeward"])
    assert [h.option for h in rating.boats[0].handicaps] == ["aph", "windward-leeward"]
    assert ["printed aph" in notice for notice in rating.notices] == [True]
    assert not ratingcore.rate(feed, option="aph", derive=True).notices
