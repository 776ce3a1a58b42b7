"""What sailing instructions change: points, codes, time limits, time penalties and averages.

Every boat has a ToT of 1 unless a test says otherwise.
"""

import tomllib

import pytest
import tomli_w
from results import column, notices, own_numbers, points, standings, timed

import ratingcore
from ratingcore import InputError

NOON = "2026-05-09T12:00:00"
DNF, DNC = {"code": "DNF"}, {"code": "DNC"}


def test_a_win_is_worth_three_quarters_and_a_tie_shares_it(series):
    results = series(
        "ABC", timed(A=100, B=100) | {"C": DNF}, points="0.75 if place == 1 else place"
    )
    assert points(results) == {"A": 0.75, "B": 2, "C": 3}
    assert points(results, 1) == {"A": 1.375, "B": 1.375, "C": 4}  # (0.75 + 2) / 2; entries + 1


def test_a_penalty_adds_its_share_of_the_score_for_dnf(series):
    race = timed(B=200, C=300) | {"A": {"elapsed": 100, "penalty": "20%"}}
    results = series(race, points="0.75 if place == 1 else place", codes={"DNF": "entries + 7"})
    assert points(results)["A"] == 2.75  # 0.75 + 20% of 10


def test_the_highest_score_wins_and_the_lowest_is_discarded(series):
    third = timed(B=1000, A=1001) | {"C": DNC}
    results = series(
        "ABC", "CAB", third, points="starters - place + 1", highest_wins=True, discards=1
    )
    # A has 3, 2, (1); B has 2, (1), 2; C has 1, 3, (0). C beats B by her better best score.
    assert standings(results) == [("A", 1, 5), ("C", 2, 4), ("B", 3, 4)]
    assert [row.total for row in results.series] == [6, 4, 5]
    assert [(each.name, each.place) for each in results.races[2].results][-1] == ("C", 3)


def test_where_the_highest_wins_a_penalty_costs_places(series):
    def winner(percent):
        race = timed(B=200, C=300, D=400) | {"A": {"elapsed": 100, "penalty": f"{percent}%"}}
        return points(series(race, points="10 * (starters - place + 1)", highest_wins=True))["A"]

    assert winner(20) == 30  # 20% of 5 is one place
    assert winner(100) == 0  # no worse than DNF


def test_each_code_has_its_own_points(series):
    race = timed(A=100, B=200) | {
        "C": {"code": "TLE"},
        "D": DNF,
        "E": DNC,
        "F": {"code": "DSQ"},
        "G": DNC,
    }
    codes = {"TLE": "finishers + 1", "dnc": "starters + 1", "DSQ": 20}
    # Two finish, five come and seven are entered.
    expected = {"A": 1, "B": 2, "C": 3, "D": 8, "E": 6, "F": 20, "G": 6}
    assert points(series(race, codes=codes)) == expected
    assert points(series(race))["C"] == 8


@pytest.mark.parametrize(
    ("keys", "error"),
    [
        ({"points": "plase"}, 'points: .*did you mean "place"'),
        ({"codes": {"DNF": "place"}}, 'codes.DNF: .*unknown name "place"'),
        ({"codes": {"DFN": 3}}, 'codes.DFN: "DFN" is not one of DNC'),
        ({"highest_wins": True}, "highest_wins: needs points"),
        ({"points": "1 / (place - 1)"}, "points: it divides by zero"),
        ({"average_without": ["DCN"]}, "average_without"),
    ],
)
def test_a_fault_in_the_instructions_names_its_key(series, keys, error):
    with pytest.raises(InputError, match=rf"e\.toml, {error}"):
        series("AB", **keys)


def codes(results):
    return column(results, "code")


@pytest.mark.parametrize("limit", ["2:00:00", "2h", 7200, "2026-05-09T14:00:00", "first + 1200"])
def test_a_boat_one_second_over_the_limit_is_tle(series, limit):
    race = timed(A=6000, B=7200, C=7201) | {"D": {"elapsed": 9000, "code": "RET"}}
    settings = {1: {"time_limit": limit, "start": NOON}}
    results = series(race, settings=settings, codes={"TLE": "finishers + 1"})
    assert codes(results) == {"A": None, "B": None, "C": "TLE", "D": "RET"}
    assert points(results) == {"A": 1, "B": 2, "C": 3, "D": 5}
    assert "C is over her time limit, 2:00:00" in notices(results)


@pytest.mark.parametrize("limit", ["1.5 * tod * distance", "15 * tod('aph')", "APHD * 15"])
def test_a_limit_by_handicap_is_each_boats_own(score, limit):
    # 15 x 686.3 = 10,294.5 for Tern, and 15 x 622.9 = 9,343.5 for Gannet
    results = score({"Tern": 10_295, "Gannet": 9345}, option="aph", distance=10, time_limit=limit)
    assert codes(results) == {"Tern": None, "Gannet": "TLE"}


def test_a_deadline_holds_for_a_boat_that_starts_later(series):
    race = {"A": {"start": "12:30:00", "finish": "14:01:00"}, "B": {"finish": "13:59:00"}}
    for limit, late in (("2026-05-09T14:00:00", "TLE"), ("2h", None)):
        results = series(race, settings={1: {"time_limit": limit, "start": NOON}})
        assert codes(results) == {"A": late, "B": None}


def test_a_race_that_nobody_finishes_in_time_does_not_count(series):
    results = series("AB", timed(A=8000, B=9000), settings={2: {"time_limit": "2h"}})
    assert [race.name for race in results.races] == ["Race 1"]


@pytest.mark.parametrize(
    ("limit", "error"),
    [
        ("17:00:00", 'could be a duration or a time of day; write "17h00"'),
        (3, "it would be 3 seconds"),
        ("2026-05-09T11:00:00", "is not after the start"),
        ("900 * distance", "needs the race's distance"),
        ("900 * LOA", "A: it needs LOA"),
    ],
)
def test_a_doubtful_limit_is_refused(series, limit, error):
    with pytest.raises(InputError, match=rf"races\[1\]\.time_limit: .*{error}"):
        series("AB", settings={1: {"time_limit": limit, "start": NOON}})


def test_rescoring_keeps_the_time_limit(score):
    score({"Tern": 7000, "Gannet": 9000}, option="aph", time_limit="2h")
    boats = ratingcore.rescore("e.toml", ["windward-leeward"]).boats
    assert [(boat.name, boat.code) for boat in boats] == [("Tern", None), ("Gannet", "TLE")]


@pytest.mark.parametrize(
    ("header", "cell", "code", "seconds"),
    [
        ("time_penalty", "0:05:00", "", 300),
        ("Time penalty", "300", "DPI", 300),
        ("time penalty (min)", "5", "", 300),
        ("time_penalty", "5%", "SCP", 300),
        ("time_penalty", "-2 min", "RDG", -120),
    ],
)
def test_a_time_penalty_is_added_before_the_time_is_corrected(sheet, header, cell, code, seconds):
    text = f"boat,elapsed,code,{header}\nA,6000,{code},{cell}\nB,3100,,\n"
    results = sheet(text, own_numbers("tot", A=0.5, B=1), option="custom")
    assert column(results) == {"A": (6000 + seconds) / 2, "B": 3100}
    assert column(results, "elapsed_seconds")["A"] == 6000
    assert column(results, "time_penalty_seconds") == {"A": seconds, "B": None}
    assert points(results)["A"] == (2 if seconds > 0 else 1)
    assert "Time penalty" in ratingcore.render(results)


@pytest.mark.parametrize(
    ("row", "error"),
    [
        ("6000,,5", '"5" has no unit'),
        ("6000,,5:00", "could be hours and minutes"),
        ("6000,,-2h", "more redress than her time"),
        (",RDG,-2 min", "no time to add"),
    ],
)
def test_a_doubtful_time_penalty_is_refused(sheet, row, error):
    with pytest.raises(InputError, match=f"row 2: .*{error}"):
        sheet(f"boat,elapsed,code,time_penalty\nTern,{row}\nSkua,5000,,\n")


def test_a_time_penalty_does_not_put_her_over_the_limit(series):
    race = {"A": {"elapsed": 7100, "time_penalty": 600}}
    assert column(series(race, settings={1: {"time_limit": "2h"}})) == {"A": 7700}


def test_too_few_races_make_no_series(series):
    assert standings(series("AB", "AB", "BA", fewest_races=3))[0] == ("A", 1, 4)
    results = series("AB", "AB", fewest_races=3)
    assert (results.series, len(results.races)) == ((), 2)
    assert "the event has 2 of the 3 races that make a series" in notices(results)
    assert "no standings" in ratingcore.render(results)


def test_a_race_with_too_few_starters_does_not_count(series):
    results = series(timed(A=1, B=2) | {"C": DNF}, timed(B=1, A=2) | {"C": DNC}, fewest_starters=3)
    assert standings(results) == [("A", 1, 1), ("B", 2, 2), ("C", 3, 4)]
    assert "Race 2 has 2 of the 3 starters" in notices(results)


def test_only_discardable_races_may_count_towards_a_discard(series):
    def total(**keys):
        results = series(
            "BA", "AB", "AB", settings={3: {"discardable": False}}, discards=[3], **keys
        )
        return results.series[0].points

    assert (total(), total(discards_by="discardable")) == (2, 4)  # A has 2, 1, 1


@pytest.mark.parametrize(
    ("redress", "keys", "average"),
    [
        ("average", {}, 2.3),  # (1 + 2 + 4) / 3
        ("average", {"average_without": ["DNC"]}, 1.5),
        ("average of Race 2, Race 3", {}, 3),
        ("Average of 1 and 3", {}, 2.5),
    ],
)
def test_an_average_may_be_of_chosen_races_or_without_dncs(series, redress, keys, average):
    last = timed(B=1, C=2) | {"A": {"code": "RDG", "redress": redress}}
    results = series("ABC", "BAC", timed(B=1, C=2) | {"A": DNC}, last, **keys)
    assert points(results, 3)["A"] == average


def test_an_average_of_an_unknown_race_is_refused(series):
    with pytest.raises(InputError, match='no race is named "Race 9"'):
        series("AB", timed(B=1) | {"A": {"code": "RDG", "redress": "average of Race 9"}})


def test_thirds_that_add_up_alike_are_a_tie(series):
    high = {"points": "100 * (entries - place + 1) / entries", "highest_wins": True}
    # Each has 800/3. B has no win (A8.1), and C beat A in the last race (A8.2).
    assert [row.name for row in series("ABC", "ABC", "CBA", "CBA", **high).series] == list("CAB")


@pytest.mark.parametrize(
    ("keys", "error"),
    [
        ({"points": "starters - place + 1"}, "the last boat would beat the first; add highest"),
        ({"points": "place", "highest_wins": True}, "remove highest_wins"),
        ({"discards": [0, 0, 0]}, "looks like a count after each race"),
    ],
)
def test_settings_that_would_turn_the_series_over_are_refused(series, keys, error):
    with pytest.raises(InputError, match=error):
        series("AB", **keys)


@pytest.mark.parametrize(
    "code", [{"code": "RET"}, {"code": "DSQ"}, {"code": "RDG", "redress": "average"}]
)
def test_a_late_boat_with_a_code_does_not_make_a_race(series, code):
    race = {"A": {"elapsed": 8000, **code}, "B": {"elapsed": 9000}}
    assert len(series("AB", race, settings={2: {"time_limit": "2h"}}).races) == 1


def test_the_window_opens_when_the_first_boat_is_home(series):
    window = {1: {"time_limit": "first + 1800", "start": NOON}}
    race = {"A": {"elapsed": 3600, "code": "DSQ"}} | timed(B=5400, C=5401)
    assert codes(series(race, settings=window)) == {"A": "DSQ", "B": None, "C": "TLE"}
    race = {"A": {"finish": "13:30:00"}, "B": {"start": "12:40:00", "finish": "14:00:01"}}
    race["C"] = {"start": "12:50:00", "finish": "13:31:00"}
    assert codes(series(race, settings=window)) == {"A": None, "B": "TLE", "C": None}


def test_redress_in_time_counts_against_the_limit(series):
    race = {
        boat: {"elapsed": time, "time_penalty": -60} for boat, time in (("A", 7260), ("B", 7261))
    }
    assert codes(series(race, settings={1: {"time_limit": "2h"}})) == {"A": None, "B": "TLE"}


@pytest.mark.parametrize(
    ("limit", "late"), [("2h28", ["Stint"]), ("2026-06-19T14:30:00", ["Fulmar", "Stint"])]
)
@pytest.mark.parametrize("by_clock", [True, False])
def test_a_pursuit_races_limit_knows_each_boats_start(here, limit, late, by_clock):
    path = here / "event/pursuit.toml"
    event = tomllib.loads(path.read_text())
    event["races"][0]["time_limit"] = limit
    if not by_clock:
        sailed = ratingcore.score(path).races[0].results
        event["races"][0]["finishes"] = [
            {"boat": r.name, "elapsed": r.elapsed_seconds} for r in sailed
        ]
    path.write_text(tomli_w.dumps(event))
    # Stint starts at noon and takes 2:36:30. Fulmar is home at 14:31:02, after 2:23:19.
    assert sorted(name for name, code in codes(ratingcore.score(path)).items() if code) == late


def test_a_limit_by_handicap_follows_a_number_that_moves(write):
    def race(**seconds):
        return {"finishes": [{"boat": boat, **row} for boat, row in timed(**seconds).items()]}

    races = [race(A=3000, B=4000, C=6000), race(A=1000, B=1000, C=1090)]
    races[1]["time_limit"] = "1000 / number"
    event = {
        "ruleset": "echo",
        "entries": [{"name": n, "number": 1} for n in "ABC"],
        "races": races,
    }
    # After the first race A has 1.083 and C has 0.917, so their limits are 923 s and 1,091 s.
    second = ratingcore.score(write("e.toml", event)).races[1]
    assert {each.name: each.code for each in second.results} == {"A": "TLE", "B": None, "C": None}


@pytest.mark.parametrize(("start", "limit"), [("12", "13.15.00"), ("20", "06:00:00")])
def test_a_limit_that_could_be_a_time_of_day_is_refused(series, start, limit):
    with pytest.raises(InputError, match="could be a duration or a time of day"):
        series("AB", settings={1: {"time_limit": limit, "start": f"2026-05-09T{start}:00:00"}})


@pytest.mark.parametrize(
    ("unit", "cell"),
    [(" (min)", "02:30:00"), (" (mm:ss)", "0:30:00"), (" (%)", "0.05"), ("", "0.025")],
)
def test_a_time_penalty_with_two_readings_is_refused(sheet, unit, cell):
    with pytest.raises(InputError, match=f'row 2: time_penalty: "{cell}"'):
        sheet(f"boat,elapsed,time penalty{unit}\nTern,5000,{cell}\n")


def test_a_range_of_races_is_not_one_race(series):
    with pytest.raises(InputError, match="list each race, and not a range"):
        series(*["AB"] * 13, rankings=[{"name": "Early", "races": ["1-3"]}])


def test_a_sub_series_keeps_an_average_of_races_that_it_lacks(series):
    third = timed(B=1, C=2) | {"A": {"code": "RDG", "redress": "average of Race 1, Race 2"}}
    results = series("ABC", "BCA", third, rankings=[{"name": "Late", "races": ["2", "3"]}])
    assert points(results.rankings[0], 1)["A"] == 2  # (1 + 3) / 2


def test_a_code_may_not_beat_the_winner(series):
    race = timed(A=100, B=200) | {"C": DNF}
    high = {"points": "finishers - place + 1", "highest_wins": True}
    with pytest.raises(InputError, match="DNF would beat the race's winner"):
        series(race, codes={"DNF": "finishers + 1"}, **high)
    assert "DNF scores better than a finisher" in notices(series(race, codes={"DNF": 1.5}))


def test_a_short_limit_in_the_evening_is_a_duration(series):
    settings = {1: {"time_limit": "01:30:00", "start": "2026-05-09T18:00:00"}}
    assert codes(series(timed(A=5400, B=5401), settings=settings)) == {"A": None, "B": "TLE"}
