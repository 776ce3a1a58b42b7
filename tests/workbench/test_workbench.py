import random

import pytest

import invented
import ratingcore
from ratingcore import Engine, InputError

# Figure 2 of Karyotakis (2026), as qtVlm exports it.
FIGURE_2 = [
    (10.53, 170.30), (10.10, 158.32), (11.80, 132.24), (18.92, 152.78), (19.64, 158.02),
    (19.40, 146.29), (18.32, 154.01), (16.06, 161.66), (14.39, 165.21), (13.39, 164.29),
]  # fmt: skip


def log(rows):
    lines = [
        f"14/09/2025 {10 + n // 3}:{20 * (n % 3):02};"
        f"{row[0]} kts;{row[1] * (-1) ** n}°;{(*row, 6)[2]} kts"
        for n, row in enumerate(rows)
    ]
    return "\n".join([";TWS;TWA;STW", *lines])


def weights(course, at=0):
    return {(w.wind_speed, w.row): w.percent for w in course.options[at].weights}


def test_figure_2_of_the_article(write):
    found = weights(ratingcore.course_from_routes(write("r.csv", log(FIGURE_2))))
    assert (found[20, "run"], found[20, "150"]) == (30, 10)


def test_routes_count_alike_and_split_by_their_median(write, run):
    logs = [
        write("a.csv", log([(8, 45), (8, 50), (8, 50.1), (8, 140)])),
        write("b.csv", log([(12, 170)] * 12)),
    ]
    course = ratingcore.course_from_routes(logs)
    assert weights(course) == {(8, "beat"): 25, (8, "52"): 12.5, (8, "150"): 12.5, (12, "run"): 50}
    assert [(g.direction, g.routes, g.purity) for g in course.groups[1:]] == [
        ("upwind", 1, 75),
        ("downwind", 1, 100),
    ]
    assert (8, "150") not in weights(ratingcore.course_from_routes(logs, pure=True), 1)
    run("course", "from-routes", *logs, "--id", "bay", "-o", "bay.toml")
    assert Engine(["bay.toml"]).edition("bay").option("bay-downwind").model.wind == {12: 1}


def test_distance_shares_and_midpoints(write):
    path = write("r.csv", log([(8, 170, 3), (12, 100, 9)]))
    assert weights(ratingcore.course_from_routes(path, shares="distance")) == {
        (8, "run"): 25,
        (12, "110"): 75,
    }
    halves = {(8, "150"): 25, (8, "run"): 25, (12, "90"): 25, (12, "110"): 25}
    assert weights(ratingcore.course_from_routes(path, midpoints=True)) == halves


@pytest.mark.parametrize(
    "text",
    [
        "TWA\t8\t12\nBeat VMG\t12.5%\t37.5%\nRun VMG\t50%\t\n",
        "Title\n\n;8 kt;12 kt;Total\nBeat;12,5;37,5;50\nRun;50;0;50\nTotal;62,5;37,5;100\n",
        "TWS,Beat,Run\n8,0.125,0.5\n12,0.375,0\n",
    ],
)
def test_a_pasted_matrix(write, text):
    found = weights(ratingcore.course_from_matrix(write("m.txt", text)))
    assert found == {(8, "beat"): 12.5, (12, "beat"): 37.5, (8, "run"): 50}


def test_a_matrix_must_total_100(write):
    with pytest.raises(InputError, match=r"m\.csv: the percentages total 37"):
        ratingcore.course_from_matrix(write("m.csv", "TWA,8,12\nBeat,20,17\n"))


def printing(size, cells, divisor=600, fields=("X_TOD", "X_TOT")):
    fleet = invented.fleet(size)
    for boat in fleet:
        tod = sum(
            w / 100 * boat["Allowances"][row][invented.WINDS.index(s)]
            for (s, row), w in cells.items()
        )
        boat |= {f: float(f"{tod:.1f}" if f[-1] == "D" else f"{divisor / tod:.4f}") for f in fields}
    return fleet


PRODUCT = {
    (s, row): w * m / 100
    for s, w in ((8, 30), (14, 70))
    for row, m in (("Beat", 45), ("R90", 20), ("Run", 35))
}
MATRIX = {(6, "Beat"): 40, (12, "R110"): 35, (20, "Run"): 25}


@pytest.mark.parametrize("fields", [("X_TOD", "X_TOT"), ("X_TOT",)])
def test_a_fit_finds_round_weights_and_the_divisor(write, run, as_json, fields):
    feed = write("f.json", printing(80, PRODUCT, 675, fields))
    fit = ratingcore.fit_course(feed, fields[0])
    assert (fit.form, fit.divisor, fit.outliers) == ("product", 675, ())
    assert fit.option.model.mix == pytest.approx({"beat": 0.45, "90": 0.2, "run": 0.35})
    assert fit.option.model.wind == pytest.approx({8: 0.3, 14: 0.7})
    assert fit.left_out == 16
    assert 0 < fit.max_error < 0.06
    run("course", "fit", feed, "--field", fields[0], "-o", "fit.toml")
    assert as_json("audit", feed, "--rules", "fit.toml")["numbers_checked"] == 80 * len(fields)


@pytest.mark.parametrize(
    ("size", "cells", "form"), [(60, PRODUCT, "product"), (250, MATRIX, "matrix")]
)
def test_outliers_are_named_and_do_not_bend_the_fit(write, size, cells, form):
    fleet = printing(size, cells, fields=("X_TOD",))
    for at, error in ((3, 30), (17, -4), (40, 1)):
        fleet[at]["X_TOD"] += error
    fit = ratingcore.fit_course(write("f.json", fleet), "X_TOD")
    assert (fit.form, [o.name for o in fit.outliers]) == (
        form,
        ["Invented 4", "Invented 18", "Invented 41"],
    )
    assert sorted(w.percent for w in fit.weights) == pytest.approx(sorted(cells.values()))


@pytest.mark.parametrize(("size", "cells"), [(39, PRODUCT), (120, MATRIX)])
def test_too_few_boats_are_refused(write, size, cells):
    with pytest.raises(InputError, match="too few"):
        ratingcore.fit_course(write("f.json", printing(size, cells)), "X_TOD")


def test_a_field_that_is_no_weighted_sum_is_refused(write):
    chance = random.Random(1)
    fleet = [boat | {"X_TOD": chance.uniform(500, 700)} for boat in invented.fleet(300)]
    with pytest.raises(InputError, match="no weighted sum"):
        ratingcore.fit_course(write("f.json", fleet), "X_TOD")


def test_a_comparison(write, as_json):
    fleet = [invented.certificate(n, LOA=8.0 + n, Dspl_Measurement=1000 * n) for n in (1, 2, 3)]
    for boat, beat in zip(fleet, (600, 660, 750), strict=True):
        boat["Allowances"] |= {"CR": [600] * 9, "Beat": [beat] * 9}
    result = as_json("course", "compare", write("f.json", fleet), "--option", "BRA_ALL_UP_TOT")
    assert (result["differences"]["mean"], result["differences"]["median"]) == (70, 60)
    # 3600 * (1 - 660 / 750), and 3600 * (1 - 660 / 600)
    assert [(b["name"], b["gain"]) for b in result["boats"]] == [
        ("Invented 3", 432),
        ("Invented 2", 0),
        ("Invented 1", -360),
    ]
    assert [trend["slope"] for trend in result["trends"]] == [396, 396]
