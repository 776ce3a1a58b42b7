"""Files as ORC's programs and the routers write them, in invented likenesses."""

import json

import pytest
from edges import JIB, crew_weights, status
from results import column, notices
from samples import ORCSC, csv_feed, rms_line, workbook

import invented
import ratingcore
from ratingcore import InputError
from ratingcore.io import limits

PRINTED = {"APHD": 859.0, "APHT": 0.6985}


def numbers(rating):
    return [(h.tod, h.tot) for boat in rating.boats for h in boat.handicaps]


def test_a_feed_of_2019_does_not_state_its_grid(write):
    boat = invented.certificate(1, IssueDate="2019-01-21", ILCWA=628.5, TMF_Inshore=1.074)
    table = boat["Allowances"]
    boat["Allowances"] = {k: row[1:-1] for k, row in table.items() if not k.startswith("Wind")}
    rating = ratingcore.rate(write("f.json", [boat]))
    assert numbers(rating) == [(628.5, 1.074)]
    assert rating.boats[0].certificate.allowances.time_allowance("52", 20) == table["R52"][-2]


def test_a_multihull_may_all_but_stop_in_the_lightest_wind(write):
    boat = invented.certificate(1, **PRINTED)
    boat["Allowances"]["R75"][0] = 46110.9
    fleet = ratingcore.read_certificates(write("f.json", [boat]))
    assert (fleet[0].allowances.time_allowance("75", 4), fleet.notices) == (46110.9, ())


@pytest.mark.parametrize("cell", [None, 0, "x", 46110.9])
def test_one_odd_cell_costs_only_what_rests_on_it(write, score, run, cell):
    boat = invented.certificate(1, **PRINTED)
    boat["Allowances"]["R90"][4] = cell
    event = {"certificates": [write("f.json", [boat, invented.certificate(2)]).name]}
    results = score({"INV 1": 3600}, event, option="aph")
    assert (column(results), results.errors) == ({"Invented 1": 2515}, ())
    assert "the 90 deg row at 12 kt" in results.notices[0]
    assert score({"INV 1": 3600}, event, method="polar-curve", course="CR", distance=5).races
    leg = {"distance": 5, "bearing": 100, "wind_direction": 0}
    with pytest.raises(InputError, match="90 deg row, which is damaged"):
        score({"INV 1": 3600}, event, method="polar-curve", legs=[leg])
    assert "damaged" in run("export", "f.json", "-o", "polars", status=2).stderr
    assert "<svg" not in run("rate", "f.json", "--boat", "INV 1", "--format", "html").stdout


@pytest.mark.parametrize("odd", [{"GPH": "x"}, {"GPH": -1}, {"LOA": "long"}, {"Area_Sym": "?"}])
def test_an_odd_figure_costs_no_other(write, odd):
    fleet = ratingcore.read_certificates(
        write("f.json", [invented.certificate(1, **PRINTED, **odd)])
    )
    assert dict(fleet[0].printed) == PRINTED
    assert not odd.keys() & fleet[0].particulars.keys()
    assert next(iter(odd)) in fleet.notices[0]


def test_an_odd_cell_in_the_csv_feed_and_in_a_scorers_file(write):
    fleet = ratingcore.read_certificates(write("f.csv", csv_feed(APHTOT=0.9, GPH="x")))
    assert (dict(fleet[0].printed), "GPH" in fleet.notices[0]) == ({"APHT": 0.9}, True)
    text = ORCSC.replace('"RefNo"', '"APHT": 0.9, "RefNo"').replace('"R75": [', '"R75": [null, ')
    results = ratingcore.score(write("e.orcsc", text.replace("Type>0<", "Type>APHT<")))
    assert column(results) == {"Invented 1": 1080}


@pytest.mark.parametrize("cdl", [{"CDL": 9.5}, {}])
@pytest.mark.parametrize(
    ("sizes", "crew"),
    [
        ({"IMSL": 32.8, "DSPL": 11900, "CREW": 1323}, 600),
        ({"IMSL": 10, "DSPL": 800, "CREW": 600}, 600),
    ],
)
def test_feet_and_pounds_are_known_by_the_length(write, check, cdl, sizes, crew):
    write("f.csv", csv_feed(C_Type="ORC", **sizes, **cdl))
    result = check(certificate={"file": "f.csv"}, crew=[100] * 7)
    assert crew_weights(result) == [700]
    assert [f.limit for f in result.findings if f.rule == "ORC 200.1"] == [crew]


@pytest.mark.parametrize(("typed", "accepted"), [(34.55, True), (34.65, True), (34.66, False)])
def test_the_csv_feed_rounds_a_half_either_way(write, run, typed, accepted):
    write("f.csv", csv_feed(C_Type="ORC", GENOA=34.6))
    boat = {"certificate": {"file": "f.csv", "areas": {"headsail": typed}}, "sails": [JIB]}
    assert (
        "is not the feed's"
        in run("check", write("b.toml", boat), status=3 if accepted else 2).stderr
    ) != accepted


def test_a_sail_on_the_csv_feeds_half_needs_the_printed_figure(write, check):
    write("f.csv", csv_feed(C_Type="ORC", GENOA=20.0))
    sails = [[{**JIB, "HLU": luff}] for luff in (10.02, 10.025, 10.03)]  # 20.04, 20.05 and 20.06
    found = [status(check(certificate={"file": "f.csv"}, sails=s), "ORC 304.1") for s in sails]
    assert found == ["pass", "unchecked", "fail"]


def test_a_field_that_no_rule_set_has_is_given_as_printed(write, run, score):
    write("f.rms", rms_line().replace("1.1394", "1.1394 1 1 1 1 600.8 0.9986"))
    assert numbers(ratingcore.rate("f.rms", "all", option="dh_tot")) == [(600.8, 0.9986)]
    assert column(score({"INV 1": 1000}, {"certificates": ["f.rms"]}, option="DH_TOT")) == {
        "Invented": 999
    }
    assert "--ruleset all" in run("rate", "f.rms", "--option", "DH_TOT", status=2).stderr
    for arguments in (
        ("rate", "f.rms", "--option", "X"),
        ("rate", "f.rms", "-r", "all", "--option", "X"),
    ):
        assert "None" not in run(*arguments, status=2).stderr


def test_a_sail_number_is_found_with_the_letters_that_her_certificate_omits(write):
    feed = [invented.certificate(1, SailNo="11798"), invented.certificate(2, SailNo="INV 11998")]
    fleet = ratingcore.read_certificates(write("f.json", feed))
    assert fleet.find("INV 11798").name == "Invented 1"
    with pytest.raises(InputError, match='did you mean "11798"'):
        fleet.find("SWE 11798")


@pytest.mark.parametrize(
    ("tag", "quiet", "loud"),
    [
        ("DoubleScoring", "false", "true"),
        ("ResultScoring", "0", "1"),
        ("TimeLimitFormula", "", "GPH*9"),
    ],
)
def test_a_scorers_setting_that_is_not_applied_warns(write, tag, quiet, loud):
    for value in (quiet, loud):
        text = ORCSC.replace("<Discards>", f"<{tag}>{value}</{tag}><Discards>")
        text = text.replace("<Finish>14</Finish><Penalty>20</Penalty>", "<Finish>0</Finish>")
        notices = ratingcore.score(write("e.orcsc", text)).notices
        assert any(n.startswith("Warning") and tag in n for n in notices) == (value == loud)


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("<Finish>14", "<Finish>0", "Penalty of"),
        ("</Rslt>", "<ROW><Finish>1</Finish></ROW></Rslt>", "of no race"),
    ],
)
def test_a_scorers_result_that_is_not_used_warns(write, old, new, told):
    assert told in ratingcore.score(write("e.orcsc", ORCSC.replace(old, new))).notices[0]


def test_tags_that_close_themselves_count_as_elements(write):
    with pytest.raises(InputError, match="elements"):
        ratingcore.score(write("e.orcsc", "<a>" + "<b/>" * limits.XML_ELEMENTS + "</a>"))


OPENCPN = ["Leg #", "ETA", "SOG", "STW", "TWS", "TWA"]
LOGS = {
    "Expedition": "Romance Standard Time,Twd°M,Tws,Twa,Bsp,Mode\n"
    "02-Aug-2026 09:00,10,8.1,-44,5,Sail\n02-Aug-2026 10:00,10,12.2,(-170),6,Sail\n"
    "02-Aug-2026 11:00,10,2,90,6,Motor\n02-Aug-2026 12:00,10,9,,,Sail\n,,,,,\nName,Invented\n"
    "Optimal route time,3h 00m 00s\n",
    "qtVlm in French": "Date heure;Voile/Moteur;TWS;TWA;BS\n"
    "2 août 2026 09:00;Voile;8.1 nds;44deg;5 nds\n2 août 2026 10:00;Voile;12 nds;170deg;6 nds\n"
    "2 août 2026 11:00;Moteur;2 nds;90deg;6 nds\n2 août 2026 12:00;Voile;-;-;-\n",
    "qtVlm's recorder": "Date;SOG;TWS;TWA;TWA (calc)\n"
    "13/06/2026 10:00:00;4,9;8,2;-44,0;-90,0\n13/06/2026 10:01:00;5,1;12,0;170,0;90,0\n",
    "OpenCPN, as the clocks change": workbook(
        [
            OPENCPN,
            ["1", "2026-10-25 02:30 CEST", "5 kts", "5 kts", "8.1 kts", "44°"],
            ["2", "2026-10-25 02:30 CET", "5 kts", "5 kts", "12 kts", "170°"],
            ["3", "2026-10-25 03:30 CET", "5 kts", "5 kts (M)", "2 kts", "90°"],
        ]
    ),
}


@pytest.mark.parametrize("program", LOGS)
def test_a_routers_log_is_one_route_without_its_motoring(write, program):
    course = ratingcore.course_from_routes(write("log.csv", LOGS[program]))
    weights = {(w.wind_speed, w.row): w.percent for w in course.options[0].weights}
    assert weights == {(8, "beat"): 50, (12, "run"): 50}
    assert any("motoring" in notice for notice in course.notices) == ("recorder" not in program)


@pytest.mark.parametrize(("stored", "differences"), [("1.4", []), ("1.5", [(1.5, 1.4)])])
def test_a_scorers_own_points_are_compared_and_not_used(write, stored, differences):
    results = ratingcore.score(write("e.orcsc", ORCSC.replace(">1.4<", f">{stored}<")))
    assert results.series[0].points == 1.4
    assert [(each.official, each.computed) for each in results.differences] == differences


@pytest.mark.parametrize(("build", "told"), [("1.8.2.80", True), ("1.8.2.81", False)])
def test_an_old_builds_fault_with_multihulls_is_named(write, build, told):
    winds = json.dumps(invented.certificate(1)["Allowances"]["WindSpeeds"])
    text = ORCSC.replace(winds, winds.replace("20", "18").replace("24", "20"))
    text = text.replace("<event>", f'<event applicationversion="{build}">')
    results = ratingcore.score(write("e.orcsc", text.replace("<PtsOvl>1.4", "<PtsOvl>9")))
    assert len(results.differences) == 1
    assert ("a multihull's 18 kt column as 20 kt" in notices(results)) == told


@pytest.mark.parametrize(("from_overall", "points"), [("True", [2, 3]), ("False", [1, 2])])
def test_a_scorers_division_keeps_its_points_only_if_the_class_says(write, from_overall, points):
    """Three boats of one rating finish a minute apart, and the last two are the division."""

    def table(name, *rows):
        cells = ("".join(f"<{key}>{cell}</{key}>" for key, cell in r.items()) for r in rows)
        return f"<{name}>{''.join(f'<ROW>{row}</ROW>' for row in cells)}</{name}>"

    boats = [
        {"YID": n, "YachtName": f"Invented {n}", "ClassId": "A", "CTOT": 1, "DivId": division}
        for n, division in enumerate(["", "C", "C"], 1)
    ]
    finishes = [
        {"RaceId": 1, "YID": n, "Finish": 0, "FinishTime": f"2026-05-09T11:0{n}:00"}
        for n in (1, 2, 3)
    ]
    race = {"RaceId": 1, "ClassId": "A", "StartTime": "2026-05-09T10:00:00", "ScoringType": "CTOT"}
    tables = (
        table("Cls", {"ClassId": "A", "DivFromOverall": from_overall}),
        table("Divs", {"DivId": "C", "DivName": "Corinthian", "ClassId": "A"}),
        table("Fleet", *boats),
        table("Race", race),
        table("Rslt", *finishes),
    )
    (ranking,) = ratingcore.score(write("e.orcsc", f"<event>{''.join(tables)}</event>")).rankings
    assert [row.points for row in ranking.series] == points


def test_a_time_beside_a_blank_finish_warns(write):
    results = ratingcore.score(write("e.orcsc", ORCSC.replace("<Finish>14<", "<Finish><")))
    assert "has a time and a blank Finish" in notices(results)
