import subprocess
import sys

import record_api


def test_nothing_public_is_lost_and_nothing_is_added_by_accident():
    recorded, current = record_api.recorded(), record_api.surface()
    assert recorded - current == set(), "released names must keep working"
    assert current - recorded == set(), "if this is meant for good, run python tools/record_api.py"


def test_light_commands_import_nothing_heavy(here):
    program = """
import sys, ratingcore
ratingcore.render(ratingcore.rate("fleet.json", "greece", boat="Tern", derive=True))
ratingcore.render(ratingcore.check("boats/gannet.toml"))
print(*{"numpy", "scipy", "matplotlib", "openpyxl", "jinja2", "rulesets.usa"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", program], cwd=here).strip() == b""
