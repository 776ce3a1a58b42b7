import pytest

import invented


@pytest.fixture
def protest(as_json):
    return lambda measured, *more: as_json(
        "protest", "--certificate-aph", 600.0, "--measured-aph", measured, *more
    )


@pytest.mark.parametrize(
    ("measured", "outcome", "pays", "rescored"),
    [
        (600.1, "compliant", "protestor", False),
        (600.0, "compliant", "protestor", False),
        (599.9, "dismissed", "protestor", False),
        (599.4, "dismissed", "protestor", False),
        (599.3, "new-certificate", "protestee", True),
        (598.5, "new-certificate", "protestee", True),
        (598.4, "penalty", "protestee", True),
        (597.7, "penalty", "protestee", True),
        (597.6, "disqualified", "protestee", False),
        (597.5, "disqualified", "protestee", False),
    ],
)
def test_outcomes_at_their_edges(protest, measured, outcome, pays, rescored):
    ruling = protest(measured)
    assert (ruling["outcome"], ruling["costs_paid_by"], ruling["rescored"]) == (
        outcome,
        pays,
        rescored,
    )
    assert ruling["difference_percent"] == pytest.approx((600 - measured) / 6, abs=1e-6)


@pytest.mark.parametrize(("entries", "points"), [(8, 5), (9, 5), (12, 7)])
def test_the_penalty_is_half_the_dnf_score_rounded_up(protest, entries, points):
    assert protest(598, "--entries", entries)["penalty_points"] == points


def test_before_the_event_and_the_offices_own_error(protest):
    assert protest(598, "--pre-race", "minor")["outcome"] == "correct"
    assert protest(598, "--pre-race", "major")["outcome"] == "ineligible"
    ruling = protest(590, "--office-error")
    assert (ruling["rule"], ruling["rescored"], ruling["penalty_points"]) == (
        "ORC 305.3",
        True,
        None,
    )


def test_two_certificates_even_where_aph_is_barred_from_races(write, as_json):
    files = [write(f"{aph}.json", [invented.certificate(1, APHD=aph)]) for aph in (600.0, 598.5)]
    assert as_json("protest", *files, "-r", "finrating")["outcome"] == "new-certificate"


@pytest.mark.parametrize("aph", ["nan", "0", "1.0563", "-600"])
def test_an_impossible_aph_is_refused(run, aph):
    assert (
        "s/NM" in run("protest", "--certificate-aph", 600, f"--measured-aph={aph}", status=2).stderr
    )


def test_certificates_of_two_families_are_not_compared(write, run):
    files = [write(f"{f}.json", [invented.certificate(1, Family=f)]) for f in ("ORC", "DH")]
    assert "two of one family" in run("protest", *files, status=2).stderr
