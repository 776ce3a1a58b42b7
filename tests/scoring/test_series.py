"""Points and series under appendix A, and protests applied to an event."""

import pytest
from results import points, standings, timed

import invented
import ratingcore
from ratingcore import InputError


def test_corrected_times_tie_in_whole_seconds(write):
    entries = [{"name": "A", "tot": 0.8}, {"name": "B", "tot": 0.975}]
    finishes = [{"boat": "A", "elapsed": 3250}, {"boat": "B", "elapsed": 2667}]  # 2600 and 2600.325
    entries.append({"name": "C", "tot": 0.97})
    finishes.append({"boat": "C", "elapsed": 2680})  # 2599.6
    results = ratingcore.score(
        write("e.toml", {"entries": entries, "races": [{"option": "custom", "finishes": finishes}]})
    )
    assert points(results) == {"A": 2, "B": 2, "C": 2}


def test_a_tie_for_second(series):
    assert points(series(timed(A=100, B=200, C=200, D=300))) == {"A": 1, "B": 2.5, "C": 2.5, "D": 4}


def test_series_ties_go_by_best_scores_and_then_by_the_last_race(series):
    order = [name for name, _, total in standings(series("ABCD", "CDBA")) if total == 5]
    assert order == ["A", "B"]  # 1, 4 against 2, 3
    assert standings(series("AB", "BA")) == [("B", 1, 3), ("A", 2, 3)]
    # A8.1 leaves the discards out; A8.2 counts them.
    assert standings(series("ABC", "BAC", "CBA", discards=1))[:2] == [("B", 1, 3), ("A", 2, 3)]


def test_a_scoring_penalty_and_its_discard_are_exact(series):
    penalised = {"A": {"elapsed": 100}, "B": {"elapsed": 200, "penalty": "20%"}}
    results = series(penalised, "AB", "AB", discards=1)
    assert points(results)["B"] == 2.6
    assert (results.series[1].total, results.series[1].points) == (6.6, 4)


def test_a_penalty_has_a_least_number_of_places_moves_nobody_and_stops_at_dnf(series):
    sheet = timed(**{name: 100 + n for n, name in enumerate("ABCDEFGH")})
    sheet["A"] |= {"penalty": 50, "penalty_places": 6}
    sheet["C"] |= {"code": "ZFP"}
    sheet["H"] |= {"penalty": 50}
    found = points(series(sheet))
    assert (found["A"], found["B"], found["C"], found["H"]) == (7, 2, 4.8, 9)


@pytest.mark.parametrize("code", ["DNS", "OCS", "UFD", "BFD", "NSC", "DNF", "RET", "DSQ", "DNE"])
def test_codes_under_a5_2_and_a5_3(series, code):
    sheet = timed(A=100, B=200, C=300, D=400, E=500, F=600)
    sheet["A"] |= {"code": code}
    results = series(sheet, entries="ABCDEFGHIJ")
    assert (points(results)["A"], points(results)["B"], points(results)["J"]) == (11, 1, 11)
    assert any("so DNC: G, H, I, J" in notice for notice in results.notices)
    by_starters = points(series(sheet, entries="ABCDEFGHIJ", non_finishers="starters"))
    assert (by_starters["A"], by_starters["J"]) == (7, 11)


def test_only_dne_cannot_be_discarded(series):
    results = series({"A": {"code": "DNE"}, "B": {"code": "DSQ"}}, "AB", discards=1)
    assert standings(results) == [("B", 1, 2), ("A", 2, 3)]


def test_weights_thresholds_and_a_race_that_must_count(series):
    results = series(
        "AB", "AB", "BA", discards=[3], settings={3: {"weight": 1.5, "discardable": False}}
    )
    assert standings(results) == [("B", 1, 3.5), ("A", 2, 4)]
    assert standings(series("AB", "AB", discards=[3]))[0] == ("A", 1, 2)


def test_an_abandoned_race_is_not_counted(series):
    assert standings(series("AB", "BA", settings={2: {"abandoned": True}})) == [
        ("A", 1, 1),
        ("B", 2, 2),
    ]


def test_redress(series):
    def given(redress):
        return {"A": {"code": "RDG", "redress": redress}, "B": {"elapsed": 100}}

    results = series("AB", given("average-before"), "BA", given("average"), "BA", given(1.5))
    # The last average is of 1, 2, 2 and 1.5, and not of the other average.
    assert [points(results, race)["A"] for race in (1, 3, 5)] == [1, 1.6, 1.5]
    assert points(results, 1)["B"] == 1


@pytest.fixture
def protested(write, engine):
    def scored(measured, race=(), boat=1, **protest):
        write("f.json", [invented.certificate(n, APHD=600.0, APHT=1.0) for n in (1, 2, 3, 4)])
        write("new.json", [invented.certificate(boat, length=10.2, APHD=measured, APHT=1.01)])
        finishes = [{"boat": f"INV {n}", "elapsed": 3590 + 10 * n} for n in (1, 2, 3, 4)]
        races = [
            {"name": name, "option": "aph", "finishes": finishes, **dict(race)} for name in "AB"
        ]
        protests = [{"boat": f"INV {boat}", "certificate": {"file": "new.json"}, **protest}]
        return ratingcore.score(
            write("e.toml", {"certificates": ["f.json"], "races": races, "protests": protests}),
            engine=engine,
        )

    return scored


@pytest.mark.parametrize(
    ("measured", "expected"),
    [(599.4, [1, 1]), (598.5, [4, 4]), (598.0, [5, 4]), (597.6, [5, 1])],
)
def test_a_protest_changes_the_event(protested, measured, expected):
    results = protested(measured, races=["A"])
    assert [points(results, race)["Invented 1"] for race in (0, 1)] == expected


def test_the_protest_penalty_is_a_whole_number(protested):
    results = protested(
        598.0, {"option": "windward-leeward", "method": "time-on-distance", "distance": 0.01}
    )
    assert points(results)["Invented 1"] == 1 + 3  # Half of 5, rounded up.


def test_the_scoring_wind_changes_only_with_the_winners_new_certificate(protested):
    polar = {"method": "polar-curve", "distance": 5.5}
    original = protested(600.0, polar).races[0].scoring_wind
    assert protested(598.5, polar).races[0].scoring_wind < original
    assert protested(598.5, polar, boat=2).races[0].scoring_wind == original
    assert protested(590.0, polar).races[0].scoring_wind == original


def test_rescoring_needs_the_new_certificate(write, here):
    text = (
        here / "event/spring-cup.toml"
    ).read_text() + '[[protests]]\nboat = "Gannet"\nmeasured_aph = 621.5\n'
    with pytest.raises(InputError, match=r"protests\[1\].*needs her new certificate"):
        ratingcore.score(write("event/e.toml", text))
