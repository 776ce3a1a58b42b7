"""What must hold for any sheet, however it is filled in."""

import pytest
from edges import DAY, JIB, MAIN, RIG, said
from hypothesis import given
from hypothesis import strategies as st
from results import points
from samples import joined

import invented
import ratingcore
from ratingcore import Boat, InputError, Sail

BOATS = ("Tern", "Fulmar", "Gannet", "Petrel", "Skua")
crews = st.lists(st.integers(45, 125), min_size=1, max_size=9)
luffs = st.integers(900, 1500).map(lambda cm: cm / 100)

WEIGH_IN = [
    ["boat", "name", "weight", "aboard", "club"],
    ["Gannet", "A", "95", "yes", "X"],
    ["Gannet", "B", "80", "yes", "X"],
    ["Tern", "C", "70", "yes", "X"],
    ["Tern", "D", "61", "yes", "X"],
]
INVENTORY = [
    ["boat", "id", "kind", "qty", "HLU", "HLP", "HHW", "area", "loft"],
    ["Gannet", "J1", "jib", "2", "12", "4", "2.1", "26", "X"],
    ["Tern", "J2", "jib", "1", "9", "3", "1.6", "14", "X"],
]
FINISHES = [
    ["boat", "start", "finish", "code", "penalty", "redress", "club"],
    ["Tern", "10:30:00", "12:10:00", "", "", "", "X"],
    ["Gannet", "10:35:00", "12:00:00", "", "", "", "X"],
    ["Skua", "10:30:00", "11:55:00", "", "", "", "X"],
]
CELLS = st.sampled_from(
    [
        *("", "Tern", "Gannet", "Ganet", "INV 12", "Total", "no", "x", "DSQ", "RDG", "average"),
        *("0", "3", "3.5", "27.5", "88", "180 lb", "20%", "-4", "main", "storm-jib"),
        *("10:31:00", "11:59:00", "01:15:00", "1h30", "2026-05-10 12:00"),
    ]
)


def change(data, table):
    """The table with one other cell, that cell's header, and its text."""
    at = data.draw(st.integers(0, len(table[0]) - 1))
    is_empty = not any(line[at] for line in table[1:])  # Its header then does not matter.
    row = data.draw(st.integers(int(is_empty), len(table) - 1))
    cell = data.draw(CELLS.filter(lambda text: text != table[row][at]))
    changed = [list(each) for each in table]
    changed[row][at] = cell
    return joined(changed), table[0][at], cell


def outcome(job, content):
    try:
        return job(content)
    except InputError as error:
        return error.problems


def test_a_changed_cell_of_a_weigh_in_sheet_shows(write, regatta):
    def checked(content):
        write("w.csv", content)
        return regatta({"Gannet": {}, "Tern": {}}, crew="w.csv")

    plain = checked(joined(WEIGH_IN))

    @given(st.data())
    def shows(data):
        content, column, cell = change(data, WEIGH_IN)
        # A blank repeats the boat above it, and x is another way to say yes.
        harmless = column in ("name", "club") or (column, cell) in (("boat", ""), ("aboard", "x"))
        assert harmless or outcome(checked, content) != plain

    shows()


def test_a_changed_cell_of_an_inventory_shows(write, regatta):
    def checked(content):
        write("s.csv", content)
        return regatta({boat: {"crew": [80], "sails": "s.csv"} for boat in ("Gannet", "Tern")})

    plain = checked(joined(INVENTORY))

    @given(st.data())
    def shows(data):
        content, column, cell = change(data, INVENTORY)
        # No quantity is one, and a stamp counts only if it is over the certificate's area.
        harmless = column == "loft" or (column, cell) == ("qty", "")
        harmless |= column == "area" and cell in ("", "3", "3.5")
        assert harmless or outcome(checked, content) != plain

    shows()


def test_a_changed_cell_of_a_finish_sheet_shows(sheet):
    plain = sheet(joined(FINISHES))

    @given(st.data())
    def shows(data):
        content, column, cell = change(data, FINISHES)
        # A blank start is the race's own.
        harmless = column == "club" or (column, cell) in (("start", ""), ("penalty", "0"))
        assert harmless or outcome(sheet, content) != plain

    shows()


def test_the_order_of_rows_and_boats_changes_no_finding(write, regatta):
    def findings(people, boats):
        write("w.csv", joined([["boat", "name", "kg"], *people]))
        result = regatta({boat: {} for boat in boats}, crew="w.csv")
        return result.verdict, sorted((f.boat or "", f.rule, f.status) for f in result.findings)

    @given(
        st.lists(st.tuples(st.sampled_from(BOATS), st.integers(45, 125)), max_size=25), st.data()
    )
    def holds(weights, data):
        people = [(boat, f"P{n}", kg) for n, (boat, kg) in enumerate(weights)]
        shuffled = data.draw(st.permutations(people)), data.draw(st.permutations(BOATS))
        assert findings(*shuffled) == findings(people, BOATS)

    holds()


def test_the_order_of_rows_and_feeds_changes_no_result(sheet, write):
    for n, certificate in enumerate(invented.fleet(4)):
        write(f"{n}.json", [certificate])
    feeds = [f"{n}.json" for n in range(4)]
    times = st.one_of(st.integers(3000, 3010), st.sampled_from(["DNF", "DSQ", "DNC"]))

    def scored(rows, files):
        results = sheet(joined([["boat", "elapsed"], *rows]), {"certificates": files})
        return results.races, results.series

    @given(st.lists(times, min_size=3, max_size=3), st.data())
    def holds(others, data):
        rows = [(f"INV {n}", time) for n, time in enumerate([3005, *others], 1)]
        shuffled = data.draw(st.permutations(rows)), data.draw(st.permutations(feeds))
        assert scored(*shuffled) == scored(rows, feeds)

    holds()


def test_a_boat_from_toml_a_sheet_and_python_is_one_boat(check, write, engine):
    def judged(result):
        return result.verdict, [(f.rule, f.status, f.measured) for f in result.findings]

    @given(crews, luffs, st.booleans())
    def holds(crew, luff, furler):
        sizes, rig = {"HLU": luff, "HLP": 4}, {**RIG, "furler": furler}
        in_toml = check(crew=crew, rig=rig, sails=[{"id": "J", "kind": "jib", **sizes}])
        write("w.csv", joined([["name", "kg"], *((f"P{n}", kg) for n, kg in enumerate(crew))]))
        write("s.csv", f"id;kind;JL;LPG\nJ;Genoa;{str(luff).replace('.', ',')};4")
        boat = Boat(
            name="Invented 1",
            certificate=ratingcore.read_certificates("c.json")[0],
            date=DAY,
            crew=crew,
            sails=[Sail(id="J", kind="headsail", measurements=sizes)],
            measurements=RIG,
            features={"furler": furler},
        )
        assert judged(check(crew="w.csv", rig=rig, sails="s.csv")) == judged(in_toml)
        assert judged(ratingcore.check(boat, engine=engine)) == judged(in_toml)

    holds()


def test_a_heavier_crew_never_turns_a_failure_into_a_pass(check, write):
    def verdict(crew):
        write("w.csv", joined([["kg"], *([kg] for kg in crew)]))
        return check(printed={"CrewWT": 250}, crew="w.csv").verdict

    @given(crews, st.integers(0, 125))
    def holds(crew, more):
        heavier = [*crew[:-1], crew[-1] + more]
        is_total = len(crew) > 2 and heavier[-1] == sum(crew[:-1])
        if sum(crew) > 250 and not is_total:
            assert "pass" not in (verdict(heavier), verdict([*crew, 60]))

    holds()


@pytest.mark.parametrize("kind", ["headsail", "storm-jib", "spinnaker-staysail"])
def test_a_larger_sail_never_turns_a_failure_into_a_pass(check, kind):
    def result(**sizes):
        return check(sails=[MAIN, {**JIB, "kind": kind, "HHW": 2, **sizes}])

    @given(luffs, st.sampled_from(["HLU", "HLP", "HHW", "HHB"]), st.integers(1, 40))
    def holds(luff, symbol, cm):
        sizes = {**JIB, "kind": kind, "HLU": luff, "HHW": 2}
        larger = result(**sizes | {symbol: round(sizes[symbol] + cm / 100, 2)})
        assert not said(result(**sizes), "fail") or larger.verdict == "fail"

    holds()


@pytest.mark.parametrize(
    "race",
    [
        {"method": "time-on-time"},
        {"method": "time-on-distance"},
        {"method": "orc-time-on-distance"},
        {"method": "pursuit", "fall_back": "never"},
        {"method": "polar-curve", "course": "CR", "scoring_wind": 10},
    ],
    ids=lambda race: race["method"],
)
def test_a_later_finish_never_improves_a_place(score, race):
    def scored(times):
        event = {"ruleset": "finrating", "entries": list(BOATS)}
        return points(score(dict(zip(BOATS, times, strict=True)), event, distance=6, **race))

    @given(st.lists(st.integers(3000, 4500), min_size=5, max_size=5), st.integers(1, 600))
    def holds(times, later):
        assert scored([times[0] + later, *times[1:]])["Tern"] >= scored(times)["Tern"]

    holds()
