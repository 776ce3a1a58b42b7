"""The built-in spellings are data, one file for each language."""

import tomllib

import pytest

from ratingcore import Sail
from ratingcore.model.spellings import LANGUAGES, scoped_key
from ratingcore.model.words import header_key


@pytest.mark.parametrize(("table", "key_of"), [("columns", scoped_key), ("words", header_key)])
def test_no_spelling_has_two_meanings(table, key_of):
    meanings = {}
    for path in LANGUAGES.glob("*.toml"):
        for spelling, meaning in tomllib.loads(path.read_text("utf-8")).get(table, {}).items():
            assert meanings.setdefault(key_of(spelling), meaning) == meaning, (path, spelling)
    assert len(meanings) > 200


@pytest.mark.parametrize(
    ("word", "kind"),
    [
        ("Main", "mainsail"),
        ("GENOA", "headsail"),
        ("Gennaker", "asymmetric"),
        ("Code 0", "flying-headsail"),
        ("Myrskyfokka", "storm-jib"),
        ("ΜΑΪΣΤΡΑ", "mainsail"),
    ],
)
def test_sailors_own_words_for_sails(word, kind):
    assert Sail(id="A", kind=word).kind == kind
