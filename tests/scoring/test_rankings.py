"""One finish in several rankings."""

import json

import pytest
from results import notices, timed

import ratingcore
from ratingcore import InputError

ENTRIES = [
    {"name": "A", "tot": 1.0, "class": "Fast", "corinthian": False, "club": "North"},
    {"name": "B", "tot": 1.0, "class": "Fast", "corinthian": True, "club": "South"},
    {"name": "C", "tot": 0.5, "class": "Slow", "corinthian": True, "club": "North"},
    {"name": "D", "tot": 0.5, "class": "Slow", "club": "North"},
]
# Corrected, these are in the orders C A D B, A B C (D does not finish), and D C B A.
RACES = [
    timed(A=1010, B=1030, C=2000, D=2040),
    timed(A=1000, B=1010, C=2040) | {"D": {"code": "DNF"}},
    timed(A=1030, B=1020, C=2020, D=2000),
]


def race(rows, **keys):
    return {"option": "custom", "finishes": [{"boat": b, **row} for b, row in rows.items()], **keys}


@pytest.fixture
def rank(write, engine):
    def scored(sailed=None, event=(), **ranking):
        asked = ranking.get("when", "")
        unasked = [name for name in ("corinthian", "club") if name not in asked]
        entries = [{k: v for k, v in entry.items() if k not in unasked} for entry in ENTRIES]
        whole = {"entries": entries, "races": sailed or list(map(race, RACES)), **dict(event)}
        whole["rankings"] = [{"name": "Cup", **ranking}]
        return ratingcore.score(write("e.toml", whole), engine=engine)

    return scored


def table(results):
    return [
        (row.name, *(score.points for score in row.scores)) for row in results.rankings[0].series
    ]


def test_overall_scores_every_class_as_one_fleet(rank):
    results = rank()
    assert table(results) == [("C", 1, 3, 2), ("A", 2, 1, 4), ("D", 3, 5, 1), ("B", 4, 2, 3)]
    assert [(row.name, row.points) for row in results.series] == [
        ("A", 4),
        ("B", 5),
        ("C", 4),
        ("D", 6),
    ]
    data = json.loads(ratingcore.render(results, "json"))
    assert data["rankings"][0]["name"] == "Cup"
    assert data["rankings"][0]["series"][0].keys() == data["series"][0].keys()
    assert "Cup,Slow,1,,C" in ratingcore.render(results, "csv")


def test_an_event_without_rankings_has_no_such_key(as_json):
    assert "rankings" not in as_json("score", "event/spring-cup.toml")


def test_a_ranking_scores_its_own_boats_afresh_unless_it_keeps_their_points(rank):
    assert table(rank(when="corinthian")) == [("C", 1, 2, 1), ("B", 2, 1, 2)]
    assert table(rank(when="corinthian", keep_points=True)) == [("C", 1, 1, 2), ("B", 2, 2, 1)]
    # Three are entered in it, so DNF is 4.
    assert table(rank(when="club == 'north'")) == [("C", 1, 2, 2), ("A", 2, 1, 3), ("D", 3, 4, 1)]


@pytest.mark.parametrize("keys", [{"class": "slow"}, {"when": "class_name == 'Slow'"}])
def test_a_ranking_may_be_of_one_class(rank, keys):
    assert table(rank(**keys)) == [("C", 1, 1, 2), ("D", 2, 3, 1)]


def nets(results):
    return {row.name: row.points for row in results.rankings[0].series}


def test_a_ranking_has_the_events_discards_unless_it_is_a_sub_series(rank):
    event = {"discards": 1}
    assert nets(rank(event=event)) == {"A": 3, "C": 3, "D": 4, "B": 5}
    assert nets(rank(event=event, discards=0)) == {"C": 6, "A": 7, "D": 9, "B": 9}
    sunday = rank(event=event, races=["Race 2", "race 3"])
    assert nets(sunday) == {"A": 5, "B": 5, "C": 5, "D": 6}
    assert "Cup: it discards no race" in notices(sunday)
    assert nets(rank(event=event, races=["2", "3"], discards=1)) == {"A": 1, "D": 1, "B": 2, "C": 2}


def test_a_penalty_and_an_average_are_worked_out_within_the_ranking(rank):
    first = RACES[0] | {"C": {"elapsed": 2000, "penalty": "20%"}}
    last = RACES[2] | {"B": {"code": "RDG", "redress": "average"}}
    found = {
        name: scores for name, *scores in table(rank([race(first), race(RACES[1]), race(last)]))
    }
    assert found["C"][0] == 2  # 1 + 20% of 5
    assert found["B"] == [4, 2, 3]  # (4 + 2) / 2


def by_class(**slow):
    fast = race(timed(A=1010, B=1030), name="R", distance=5, **{"class": "Fast"})
    return [
        fast,
        race(timed(C=2000, D=2040), **{"name": "R", "distance": 5, "class": "Slow", **slow}),
    ]


def test_classes_with_starts_of_their_own_are_joined_by_the_races_name(rank):
    assert table(rank(by_class(start="2026-05-09T12:05:00"))) == [
        ("C", 1),
        ("A", 2),
        ("D", 3),
        ("B", 4),
    ]
    with pytest.raises(
        InputError, match=r"rankings\[1\]: the classes have not the same distance in R"
    ):
        rank(by_class(distance=4))


def test_a_race_that_one_class_did_not_sail_is_left_out(rank):
    results = rank([*by_class(abandoned=True), race(RACES[2])])
    assert table(results) == [("D", 1), ("C", 2), ("B", 3), ("A", 4)]
    assert "Warning: Cup: R does not count for every class" in notices(results)


@pytest.mark.parametrize(
    ("ranking", "error"),
    [
        ({"when": "corinthain"}, 'unknown name "corinthain"'),
        ({"when": "LOA < 10"}, r"rankings\[1\].when: A: it needs LOA"),
        ({"class": "Slw"}, 'did you mean "Slow"'),
        ({"races": ["Race 4"]}, 'no race is named "Race 4"'),
        ({"option": "aph", "keep_points": True}, "cannot keep points"),
        ({"keep_times": True}, "keep_times needs one class"),
    ],
)
def test_a_doubtful_ranking_is_refused(rank, ranking, error):
    with pytest.raises(InputError, match=error):
        rank(**ranking)


def corrected(results):
    return {each.name: each.corrected_seconds for each in results.rankings[0].races[0].results}


def test_a_second_rating(score):
    fleet = ratingcore.rate("fleet.json", "finrating", option="finrating").boats
    tots = {boat.name: boat.handicaps[0].tot for boat in fleet}
    times, race = (
        {"Tern": 10_000, "Gannet": 10_000},
        {"method": "polar-curve", "course": "WL", "distance": 15},
    )
    on_aph = score(times, {"rankings": [{"name": "APH", "option": "aph"}]}, **race)
    assert corrected(on_aph) == {"Tern": 8742, "Gannet": 9632}
    finnish = score(times, {"rankings": [{"name": "FIN", "ruleset": "finrating"}]}, **race)
    assert corrected(finnish) == {name: pytest.approx(10_000 * tots[name]) for name in times}


def test_the_events_ban_holds_in_a_ranking(score):
    event = {
        "ruleset": "finrating",
        "rankings": [{"name": "APH", "ruleset": "orc", "option": "aph"}],
    }
    with pytest.raises(InputError, match='finrating withdraws "aph"'):
        score({"Tern": 10_000}, event)


def test_a_second_system_has_its_own_numbers(score):
    entries = [{"boat": "Tern", "number": 0.9}, {"boat": "Gannet", "number": 0.8}]
    event = {"entries": entries, "rankings": [{"name": "IRC", "ruleset": "irc"}]}
    assert corrected(score({"Tern": 1000, "Gannet": 1000}, event, option="aph")) == {
        "Gannet": 800,
        "Tern": 900,
    }


def test_a_polar_curve_race_gets_the_wind_of_the_rankings_own_boats(score):
    times, race = (
        {"Tern": 9000, "Eider": 9500, "Skua": 6000},
        {"method": "polar-curve", "course": "WL", "distance": 12},
    )
    alone = score({"Tern": 9000, "Eider": 9500}, **race).races[0]
    for keep in (False, True):
        results = score(
            times, {"rankings": [{"name": "Small", "when": "LOA < 10", "keep_times": keep}]}, **race
        )
        wind = results.races[0].scoring_wind if keep else alone.scoring_wind
        assert results.rankings[0].races[0].scoring_wind == wind
    assert results.races[0].scoring_wind != alone.scoring_wind


def test_a_pursuit_race_keeps_its_order_across_the_line(here):
    path = here / "event/pursuit.toml"
    path.write_text(
        path.read_text() + '\n[[rankings]]\nname = "Not Tern"\nwhen = "YachtName != \'Tern\'"\n'
    )
    results = ratingcore.score(path)
    home = {
        each.name: each.corrected_seconds
        for each in results.races[0].results
        if each.name != "Tern"
    }
    assert corrected(results) == home


def test_echo_numbers_move_with_the_class_and_not_with_the_ranking(write):
    races = [race(timed(A=3000, B=4000, C=6000)), race(timed(A=1000, B=1000, C=1000))]
    event = {
        "ruleset": "echo",
        "entries": [{"name": name, "number": 1} for name in "ABC"],
        "races": [{"finishes": each["finishes"]} for each in races],
        "rankings": [{"name": "Two", "when": "YachtName != 'B'", "races": ["Race 2"]}],
    }
    assert corrected(ratingcore.score(write("e.toml", event))) == {"C": 917, "A": 1083}


def test_orc_scorers_division_has_its_official_places_and_points(data):
    results = ratingcore.score(data / "events/worlds2017_A_three_races.orcsc")
    (ranking,) = results.rankings
    assert (ranking.name, len(ranking.series), results.differences) == ("CORINTHIAN", 6, ())
    first = [(each.place, each.points) for each in ranking.races[0].results]
    assert first == [(1, 6), (2, 11), (3, 12), (4, 13), (5, 14), (6, 18)]


def test_a_blank_finish_of_orc_scorer_is_no_result_and_no_points(data):
    results = ratingcore.score(data / "events/haifa2025.orcsc")
    open_scores = [s for row in results.series for s in row.scores if s.code == "no result"]
    assert [score.points for score in open_scores] == [0]
    assert "has no result in" in notices(results)


@pytest.mark.parametrize(
    ("fast", "slow", "own", "unlike"),
    [
        ({"option": "triple-wl", "wind": 6}, {"option": "triple-wl", "wind": 18}, "option", "wind"),
        ({"option": "finrating"}, {"option": "windward-leeward"}, "method", "option"),
    ],
)
def test_a_second_rating_takes_nothing_from_one_class_alone(write, fast, slow, own, unlike):
    boats = {"Gannet": fast, "Tern": slow}
    event = {
        "ruleset": "finrating",
        "certificates": "fleet.json",
        "entries": [{"boat": boat, "class": boat} for boat in boats],
        "races": [
            race(timed(**{b: 5000}), name="R", **{"class": b}, **k) for b, k in boats.items()
        ],
        "rankings": [{"name": "All", own: {"option": "triple-wl", "method": "time-on-time"}[own]}],
    }
    with pytest.raises(InputError, match=f"the classes have not the same {unlike}"):
        ratingcore.score(write("e.toml", event))


def test_a_misspelt_class_in_a_formula_is_refused(rank):
    with pytest.raises(InputError, match='never "Slwo"; did you mean "Slow"'):
        rank(when="class_name != 'Slwo'")


def test_a_y_is_not_quietly_other_than_yes(write):
    entries = [{"name": "A", "tot": 1, "lady": "yes"}, {"name": "B", "tot": 1, "lady": "Y"}]
    event = {"entries": entries, "races": [race(timed(A=100, B=200))]}
    with pytest.raises(InputError, match='it has "yes", and an entry has "y"'):
        ratingcore.score(
            write("e.toml", event | {"rankings": [{"name": "L", "when": "lady == 'yes'"}]})
        )


def test_it_is_said_when_only_the_classes_have_discards(rank):
    classes = [{"name": name, "discards": 1} for name in ("Fast", "Slow")]
    assert "Cup: it discards no race" in notices(rank(event={"classes": classes}))


def test_a_word_that_no_entry_has_warns(rank):
    told = notices(rank(when="club in ['North', 'Suoth']"))
    assert 'no entry has "Suoth" for club; did you mean "south"' in told


def test_a_sub_series_keeps_an_average_of_the_races_before_it(rank):
    third = RACES[2] | {"A": {"code": "RDG", "redress": "average-before"}}
    results = rank(list(map(race, [*RACES[:2], third])), races=["3"], **{"class": "Fast"})
    assert {row.name: row.points for row in results.rankings[0].series}["A"] == 1  # (1 + 1) / 2
