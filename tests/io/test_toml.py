import tomllib

import attrs
import pytest

from conftest import ROOT
from ratingcore.formats.event.event_file import EventFile
from ratingcore.formats.ruleset.ruleset_toml import RuleSetFile
from ratingcore.io.toml_faults import structure_despite_faults
from ratingcore.io.toml_values import build
from ratingcore.model.problems import Problems


@pytest.mark.parametrize(
    ("pattern", "cls"), [("rulesets/*/*.toml", RuleSetFile), ("examples/event/*.toml", EventFile)]
)
def test_the_quick_converter_gives_what_the_thorough_one_gives(pattern, cls):
    paths = list(ROOT.glob(pattern))
    assert paths
    for path in paths:
        data = tomllib.loads(path.read_text("utf-8"))
        quick, thorough = build(data, cls), structure_despite_faults(data, cls, Problems())
        assert attrs.asdict(quick) == attrs.asdict(thorough)
