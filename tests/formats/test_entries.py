"""Who an entry or a row of a finish sheet means, and what its cells say."""

import pytest

import invented
from ratingcore import InputError


def corrected(results):
    return {result.name: result.corrected_seconds for result in results.races[0].results}


def test_every_column_of_an_entry_must_name_the_same_boat(score):
    def entered(name):
        entries = [{"sail_number": "INV 34", "name": name}]
        return score({"INV 34": 3600}, {"entries": entries}, option="aph")

    with pytest.raises(InputError, match=r"names both.*Gannet.*Tern"):
        entered("Tern")
    assert any('"Albatross" is taken to be INV 34' in n for n in entered("Albatross").notices)


def test_entries_that_share_a_sail_number_need_bow_numbers(score, write):
    write("twins.json", [invented.certificate(n, SailNo="TUR") for n in (1, 2)])
    event = {"certificates": ["twins.json"], "entries": ["Invented 1", "Invented 2"]}
    with pytest.raises(InputError, match="share a sail number"):
        score({"Invented 1": 3600}, event, option="aph")


def test_an_entry_with_a_certificate_races_on_it(score):
    for extra, ruleset in (({"tot": 2}, "orc"), ({"type": "Invented Cruiser 29"}, "finrating")):
        event = {"ruleset": ruleset, "table": "finrating-table.csv"}
        race = {"option": "aph"} if ruleset == "orc" else {}
        plain = score({"INV 34": 3600}, event, **race)
        entries = [{"sail_number": "INV 34", **extra}]
        assert corrected(
            score({"INV 34": 3600}, {**event, "entries": entries}, **race)
        ) == corrected(plain)


def test_a_sail_number_without_its_letters_gets_a_hint(score):
    with pytest.raises(InputError, match='did you mean "INV 108"'):
        score({"108": 3600}, option="aph")


@pytest.mark.parametrize(
    ("text", "elapsed"),
    [
        ("boat,date,finish\nTern,10.05.26,11:30:00\n", 25 * 3600),
        ("boat,Elapsed (min)\nTern,125.5\n", 7530),
        ("boat,start,finish\nTern,10:40:00,11:40:00\n", 3600),
    ],
)
def test_cells_as_committees_write_them(sheet, text, elapsed):
    assert sheet(text).races[0].results[0].elapsed_seconds == elapsed


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("boat,elapsed\nTern,45:10.50\n", "could be minutes and seconds"),
        ("boat,date,start,finish\nTern,2026-05-10,10:40:00,11:40:00\n", "could be on 2026-05-09"),
    ],
)
def test_a_cell_with_two_meanings_is_refused(sheet, text, cause):
    with pytest.raises(InputError, match=f"row 2: .*{cause}"):
        sheet(text)


def test_a_time_unlike_the_fleets_warns(score):
    times = {"Tern": 3600, "Skua": 3700}
    assert not score({**times, "Eider": 7000}, option="aph").notices
    assert "Eider took 1:01:00:00" in score({**times, "Eider": 90000}, option="aph").notices[0]


def test_points_without_redress_are_not_silently_dropped(sheet):
    assert "only with RDG" in sheet("boat,elapsed,points\nTern,1:00:00,3\n").notices[0]
