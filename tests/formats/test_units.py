"""A unit in a header, a cell or a cell's format is converted to the fact's own, or refused."""

import io

import openpyxl
import pytest

import ratingcore
from ratingcore import InputError


@pytest.fixture
def rated(rules, write):
    def number(unit, sheet):
        option = 'id = "x"\nsource = "1"\ngives = "number"\nplaces = 2\nformula = "size"'
        engine = rules(f'facts.size = {{ unit = "{unit}" }}\n[[options]]\n{option}', extends="")
        (boat,) = ratingcore.rate(write("b.csv", sheet), "bay", engine=engine).boats
        return boat.handicaps[0].number

    return number


@pytest.mark.parametrize(
    ("unit", "header", "cell", "number"),
    [
        ("ft", "size (m)", "10", 32.81),
        ("ft", "size", "10", 10),
        ("ft", "size", "120 in", 10),
        ("ft", "size (decimal feet)", "10", 10),
        ("lb", "size kg", "3000", 6613.87),
        ("t", "size (kg)", "3000", 3),
        ("mm", "size", "1.5 m", 1500),
        ("ft2", "size (m²)", "10", 107.64),
        ("min", "size (h)", "1.5", 90),
        ("years", "size", "12 years", 12),
    ],
)
def test_a_unit_is_converted(rated, unit, header, cell, number):
    assert rated(unit, f"name,{header}\nAuk,{cell}\n") == number


@pytest.mark.parametrize(
    ("unit", "header", "cell"),
    [("ft", "size (kg)", "10"), ("years", "size (days)", "10"), ("ft", "size", "10 kg")],
)
def test_a_unit_of_another_kind_is_refused(rated, unit, header, cell):
    with pytest.raises(InputError, match=r"row 2.*not a number in a known unit"):
        rated(unit, f"name,{header}\nAuk,{cell}\n")


def test_a_unit_that_only_the_cells_format_shows(rated):
    book = openpyxl.Workbook()
    for row in (["name", "size"], ["Auk", 120]):
        book.active.append(row)
    book.active["B2"].number_format = '0.0 "in"'
    book.save(out := io.BytesIO())
    assert rated("ft", out.getvalue()) == 10
