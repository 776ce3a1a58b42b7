"""Fit every recovered option of the built-in rule sets again, and rewrite its weights in place.

    python tools/recover.py CERTIFICATES...

An option is recovered if its block has a `recovered` line. Nothing else in a file is touched.
"""

import re
import sys
import tomllib
from pathlib import Path

import ratingcore
from ratingcore.formats.ruleset.ruleset_writer import option_block
from ratingcore.formats.ruleset.weights import option_to_toml

RULESETS = Path(__file__).parent.parent / "rulesets"
BLOCK = re.compile(r"^(?:\w.*\n)*recovered = .*\n", re.MULTILINE)
FITTED = ("divisor", "wind", "mix", "matrix", "recovered")


def refit(block: str, fleet: ratingcore.Fleet, engine: ratingcore.Engine) -> str:
    old = tomllib.loads(block)
    fit = ratingcore.fit_course(fleet, old.get("tod_field") or old["tot_field"], engine=engine)
    new = option_to_toml(fit.option)
    new.update(
        (k, name) for k, name in (("wind", fit.named_wind), ("mix", fit.named_course)) if name
    )
    if fit.divisor == engine.edition("orc").limit("divisor").value:
        del new["divisor"]
    print(f"{old['id']}: {fit.form}, {fit.max_error} s/NM at most, {len(fit.outliers)} outliers")
    kept = {key: value for key, value in old.items() if key not in FITTED}
    return option_block(kept | {key: new[key] for key in FITTED if key in new})


def main(paths: list[str]) -> None:
    engine = ratingcore.Engine()
    fleet = ratingcore.read_certificates(paths, engine=engine)
    for path in sorted(RULESETS.glob("*/*.toml")):
        text = BLOCK.sub(lambda block: refit(block[0], fleet, engine), path.read_text("utf-8"))
        path.write_text(text, "utf-8", newline="\n")


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except ratingcore.InputError as error:
        sys.exit(f"error: {error}")
