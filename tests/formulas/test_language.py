"""The formula language by itself, with a few names of each kind."""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ratingcore import InputError
from ratingcore.formulas.formula import Formula
from ratingcore.formulas.kinds import DATE, FLAG, NUMBER, WORD, Kind, Name, list_of
from ratingcore.formulas.values import Text, Unknown
from ratingcore.model.written import Source

KINDS = {
    **dict.fromkeys("xyz", NUMBER),
    **dict.fromkeys("pqr", FLAG),
    "cloth": WORD,
    "keel": Kind("word", ("fin", "wing keel")),
    "issued": DATE,
    "crew": list_of(NUMBER),
}


class Scope:
    def name(self, name):
        if name not in KINDS:
            raise InputError(f'unknown name "{name}"')
        return Name(KINDS[name], lambda values: values.get(name, Unknown(name)))

    def member(self, owner, name):
        raise InputError(f"{owner} has no {name}")

    def functions(self):
        return {}


def work(text, kind=NUMBER, **values):
    def exact(value):
        if isinstance(value, list):
            return [exact(each) for each in value]
        return Decimal(str(value)) if type(value) in (int, float) else value

    formula = Formula(Source(text, "rules.toml, formula"), Scope(), kind)
    return formula.value({name: exact(value) for name, value in values.items()})


def holds(text, **values):
    """True, False, or the names that are missing."""
    answer = work(text, FLAG, **values)
    return answer.missing if isinstance(answer, Unknown) else answer


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.1 + 0.2", "0.3"),
        ("2 + 3 * 4 ** 2", "50"),
        ("-2 ** 2", "-4"),
        ("2 ** -1", "0.5"),
        ("1_000 / 8", "125"),
        ("sqrt(2.25) + abs(-1)", "2.5"),
        ("round(2.5) + round(0.125, 2)", "3.13"),
        ("round(-2.5)", "-3"),
        ("round(1250, -2)", "1300"),
        ("floor(-1.21, 1) + ceil(1.21, 1)", "0"),
        ("floor(1 / 3 * 3)", "1"),
        ("floor(10 / 3 * 3 - 10) + sqrt(10 / 3 * 3 - 10)", "0"),
        ("min(x, 2) + max(x, 2, 7)", "9"),
        ("sum(crew) + count(crew) + max(crew)", "242.5"),
        ("sum(w for w in crew if w > 75)", "85"),
        ("count(w > 60 for w in crew)", "2"),
        ("count(x > 1, x > 2, x > 3)", "2"),
        ("1 if x > 3 else 2 if x > 2 else 3", "2"),
        ("year(date(2026, 1, 1))", "2026"),
        ("x\n  * 2", "6"),
    ],
)
def test_arithmetic_is_decimal(text, value):
    assert work(text, x=3, crew=[70.5, 85]) == Decimal(value)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.1 * 3 == 0.3", True),
        ("1 / 3 * 3 == 1", True),
        ("1 / 3 * 3 < 1", False),
        ("1 < x <= 3", True),
        ("1 < x < 3", False),
        ("x in [1, 3] and x not in (2, 4)", True),
        ("keel == 'Wing-Keel'", True),
        ("keel in ['fin']", False),
        ("'carbon' in cloth", True),
        ("cloth == 'aramid'", False),
        ("10 / x * x - 10 >= 0", True),
        ("given([x, y])", False),
        ("issued >= date(2026, 1, 1)", True),
        ("issued > date(2026, 1, 1)", False),
        ("given(x) and not given(y)", True),
    ],
)
def test_comparisons(text, expected):
    cloth, issued = Text("Carbon laminate"), date(2026, 1, 1)
    assert holds(text, x=3, keel="wing keel", cloth=cloth, issued=issued) is expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [("FIRST 30 E", True), ("First-30", True), ("First 305", False), ("First 30.7", False)],
)
def test_a_number_in_a_text_is_matched_whole(text, expected):
    assert holds("'first 30' in cloth", cloth=text) is expected


def test_free_text_that_only_contains_a_word_is_not_known_to_be_it():
    (missing,) = holds("cloth == 'carbon'", cloth=Text("Carbon laminate"))
    assert 'whether "Carbon laminate" is "carbon"' in missing


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("true or p", True),
        ("p or true", True),
        ("p and false", False),
        ("p or false", ("p",)),
        ("p and true", ("p",)),
        ("not p", ("p",)),
        ("p or y > z", ("p", "y", "z")),
        ("0 * y == 0", ("y",)),
        ("5 < x < y", False),
        ("(1 if p else 1) == 1", ("p",)),
        ("max(x, y) >= 3", ("y",)),
        ("count(crew) == 0", ("crew",)),
        ("count([x, y]) == 2", ("y",)),
        ("all(w < 90 for w in crew)", ("crew",)),
        ("any(n > y for n in [1, 2] if n > 5)", False),
        ("any(n > 1 for n in [1, 2] if p)", ("p",)),
        ("sum(n for n in [1, 2] if n > y) < 9", ("y",)),
        ("x in [3, y]", True),
        ("x not in [4, y]", ("y",)),
    ],
)
def test_unknown_is_a_value(text, expected):
    assert holds(text, x=3) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("xx + 1", 'at "xx": unknown name "xx"'),
        ("1 if keel > 3 else 2", 'at "keel > 3": a word cannot be compared with a number'),
        ("1 if keel == 'fn' else 2", 'it is never "fn"; did you mean "fin"'),
        ("x + p", "p is a flag, where a number is needed"),
        ("x > 1", "gives a flag, and must give a number"),
        ("9 ** 9 ** 9", 'at "9 ** 9 ** 9": an exponent is over 100'),
        ("(10 ** 50) ** 50", "too large"),
        ("1e999", "too large"),
        ("x + 1 / 0", 'at "1 / 0": it divides by zero'),
        ("x.__class__", 'at "x.__class__": no name begins with _'),
        ("().__class__", "a formula cannot have this"),
        ("open('f')", 'no function is named "open"'),
        ("sqr(4)", 'did you mean "sqrt"'),
        ("crew[0]", "a formula cannot have this"),
        ("(lambda: 1)()", "a formula cannot have this"),
        ("f'{x}'", "a formula cannot have this"),
        ("round(x, places=1)", "a formula cannot have this"),
        ("x ^ 2", "use only + - * / and **"),
        ("x * 0,98", "write decimals with a point"),
        ("x * 2%", "write 2% as 0.02"),
        ("1 if x = 2 else 3", "compare with ==, not ="),
        ("1 if p AND q else 3", "in small letters"),
        ("x # times 2", "has a #"),
        ("0x10", "no number"),
        ("count([[1], ['a']])", "cannot hold lists"),
        ("count([w for w in crew] for v in crew)", "cannot hold lists"),
        ("", "is empty"),
        ("-" * 100 + "1", "nested more than 60 deep"),
        ("(" * 1000 + "1" + ")" * 1000, "cannot be read"),
        ("1 + " * 2000 + "1", "longer than 4000 characters"),
        ("sum(sum(sum(c for c in crew) for b in crew) for a in crew)", "only one more"),
    ],
    ids=lambda text: text[:20],
)
def test_a_fault_is_found_before_any_boat_is_known(text, cause):
    with pytest.raises(InputError, match=r"^rules\.toml, formula: ") as raised:
        Formula(Source(text, "rules.toml, formula"), Scope(), NUMBER)
    assert cause in str(raised.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 / (x - 3)", "divides by zero"),
        ("sqrt(-x)", "root of a negative number"),
        ("(-x) ** 0.5", "root of a negative number"),
        ("2 ** (x * 100)", "an exponent is over 100"),
        ("sum(sum(b for b in crew) for a in crew)", "more than 300000 steps"),
        ("sum(w ** 0.3 + w ** 0.4 + w ** 0.5 + w ** 0.6 for w in crew)", "300000 steps"),
        ("1 / (10 / x * x - 10)", "divides by zero"),
    ],
)
def test_work_is_bounded_for_each_boat(text, cause):
    with pytest.raises(InputError, match=f"^rules.toml, formula: .*{cause}"):
        work(text, x=3, crew=[80] * 600)


def test_a_branch_that_is_not_taken_is_not_worked_out():
    assert work("1 / x if x > 0 else 0", x=0) == 0
    assert holds("x > 0 and 1 / x < 1", x=0) is False


def joined(signs):
    return lambda parts: st.builds("({} {} {})".format, parts, st.sampled_from(signs), parts)


FIGURES = st.decimals(0, 99, places=2).map(str)
SUMS = st.recursive(FIGURES | st.just("x"), joined("+-*/"), max_leaves=6)
LOGIC = st.recursive(
    st.sampled_from(["p", "q", "r", "not p", "not q"]),
    lambda parts: joined(["and", "or"])(parts) | parts.map("not ({})".format),
    max_leaves=8,
)
TOKENS = [
    *[
        "(",
        ")",
        "[",
        "]",
        ",",
        ".",
        "+",
        "-",
        "*",
        "/",
        "**",
        "<",
        "==",
        "in",
        "not",
        "and",
        "or",
        "if",
        "else",
        "for",
        "'a'",
        "1",
        "0",
        "9e9",
        ".5",
        "\\",
        "\x00",
        "é",
    ],
    *(*KINDS, "min", "sum", "count", "any", "round", "date", "given", "None", ":=", "await"),
]


def as_fraction(text, x):
    """An evaluator of the test's own, for the sums above."""
    stack = []
    for token in text.replace("(", " ").replace(")", " ) ").split():
        if token == ")":
            right, sign, left = stack.pop(), stack.pop(), stack.pop()
            method = {"+": "__add__", "-": "__sub__", "*": "__mul__", "/": "__truediv__"}[sign]
            stack.append(getattr(left, method)(right))
        else:
            stack.append(token if token in "+-*/" else Fraction(x if token == "x" else token))
    return stack.pop()


@given(SUMS, FIGURES)
def test_sums_agree_with_exact_fractions(text, x):
    try:
        expected = as_fraction(text, x)
    except ZeroDivisionError:
        with pytest.raises(InputError, match="divides by zero"):
            work(text, x=Decimal(x))
    else:
        assert abs(Fraction(work(text, x=Decimal(x))) - expected) < Fraction(1, 10**25)


@given(LOGIC, st.dictionaries(st.sampled_from("pqr"), st.booleans()))
def test_a_known_answer_holds_whatever_the_missing_facts_are(text, known):
    answer = holds(text, **known)
    missing = [name for name in "pqr" if name not in known]
    if isinstance(answer, tuple):
        assert answer
        assert set(answer) <= set(missing)
        return
    for values in product([False, True], repeat=len(missing)):
        assert holds(text, **known, **dict(zip(missing, values, strict=True))) is answer


@given(st.lists(st.sampled_from(TOKENS), max_size=9).map(" ".join) | st.text(max_size=20))
def test_any_text_gives_a_value_or_an_error_with_its_place(text):
    try:
        outcome = work(text, x=3, p=True, crew=[80], keel="fin")
    except InputError as error:
        outcome = str(error)
    assert isinstance(outcome, Decimal | Unknown) or outcome.startswith("rules.toml, formula: ")
