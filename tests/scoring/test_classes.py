"""Events of several classes."""

import pytest
from results import standings

import invented
import ratingcore
from ratingcore import InputError


@pytest.fixture
def event(write, engine):
    """Four boats with a ToT of 1, whose CDL is 7, 8, 9 and 10. A race lists them as they finish."""
    write("f.json", [invented.certificate(n, APHT=1.0, CDL=6.0 + n) for n in (1, 2, 3, 4)])

    def scored(*races, **keys):
        listed = [
            {
                "option": "aph",
                "finishes": [
                    {"boat": f"INV {n}", "elapsed": 900 + at} for at, n in enumerate(order)
                ],
                **({"class": name} if name else {}),
            }
            for name, order in races
        ]
        whole = {"certificates": "f.json", "races": listed, **keys}
        return ratingcore.score(write("e.toml", whole), engine=engine)

    return scored


def table(results):
    return [(row.class_name, row.name[-1], row.points) for row in results.series]


def test_each_class_has_its_own_races_series_and_discards(event):
    classes = [{"name": "B", "discards": 1}, {"name": "A"}]
    results = event(("A", "12"), ("B", "34"), ("A", "12"), ("B", "34"), classes=classes)
    assert table(results) == [("B", "3", 1), ("B", "4", 2), ("A", "1", 2), ("A", "2", 4)]


def test_a_class_that_has_not_sailed_does_not_stop_the_next(event):
    entries = [{"boat": f"INV {n}", "class": name} for n, name in enumerate("AABB", 1)]
    assert table(event(("B", "43"), entries=entries)) == [("B", "4", 1), ("B", "3", 2)]


def test_classes_by_cdl_hold_their_upper_limit(event):
    classes = [{"name": "Small", "up_to": 8}, {"name": "Large", "up_to": 10}]
    results = event(("", "4321"), classes=classes, class_by="CDL")
    assert table(results) == [
        ("Small", "2", 1),
        ("Small", "1", 2),
        ("Large", "4", 1),
        ("Large", "3", 2),
    ]
    assert standings(event(("", "21"), classes=[{"name": "All"}]))[0] == ("Invented 2", 1, 1)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"classes": [{"name": "A", "up_to": 8}]}, "Invented 3 fits no one class by CDL"),
        ({"classes": [{"name": "A", "up_to": 8}, {"name": "B"}, {"name": "C"}]}, "fits no one"),
        ({"classes": [{"name": n, "up_to": 10} for n in "AB"]}, "unlike the rest"),
        ({"entries": [{"boat": "INV 1", "class": "A"}, "INV 3"]}, "Invented 3 has no class"),
    ],
)
def test_a_boat_is_in_exactly_one_class(event, keys, cause):
    with pytest.raises(InputError, match=cause):
        event(("", "13"), class_by="CDL", **keys)
