"""Against the numbers that ORC printed."""

import json

import attrs
import numpy as np
import pytest

import ratingcore

# Karyotakis (2026), at 4 to 20 kt: the 24 kt column has lost cells.
ARTICLE = {
    "sw-upwind": {
        "beat": [3.8, 12.8, 13.2, 8.7, 4.6, 1.8, 0.4, 0.2],
        "52": [0.5, 1.7, 2.2, 0.6, 0.8, 0.1, 0.1, 0.1],
        "60": [0.8, 3.8, 2.8, 1.3, 0.9, 0.7, 0.5, 0.1],
        "75": [1.2, 4.7, 4.7, 1.6, 1.9, 0.6, 0.1, 0.1],
        "90": [2.3, 4.7, 5.1, 4.1, 2.5, 2.0, 1.0, 0.3],
    },
    "sw-downwind": {
        "110": [3.1, 7.2, 9.7, 7.2, 4.0, 3.1, 1.6, 1.1],
        "120": [0.7, 2.0, 3.3, 2.3, 1.8, 1.0, 0.8, 0.8],
        "135": [1.5, 1.7, 1.2, 2.0, 2.1, 2.2, 2.5, 4.1],
        "150": [0.4, 0.8, 1.3, 1.0, 1.4, 1.3, 2.4, 3.8],
        "run": [1.1, 1.4, 1.4, 1.4, 1.7, 1.7, 1.7, 2.3],
    },
    "ne-upwind": {
        "beat": [5.3, 6.4, 3.8, 1.9, 3.3, 2.1, 3.0, 4.3],
        "52": [0.6, 0.9, 1.1, 0.8, 0.5, 0.7, 0.9, 1.6],
        "60": [1.7, 3.7, 1.6, 1.1, 1.1, 0.9, 1.1, 1.8],
        "75": [4.3, 4.2, 2.1, 2.8, 1.3, 1.1, 0.6, 0.7],
        "90": [5.7, 8.0, 4.4, 3.0, 2.0, 2.3, 1.9, 0.7],
    },
    "ne-downwind": {
        "110": [6.2, 12.0, 12.9, 6.7, 3.5, 2.4, 1.2, 1.6],
        "120": [3.8, 5.9, 3.4, 2.3, 0.9, 0.4, 0.9, 0.2],
        "135": [4.0, 6.2, 3.7, 1.2, 0.8, 0.7, 0.5, 0.4],
        "150": [1.8, 1.9, 1.7, 1.7, 0.5, 0.3, 0.4, 0.1],
        "run": [1.9, 2.4, 1.8, 1.1, 1.0, 0.4, 0.0, 0.0],
    },
}


def misprinted(certificate, field):
    printed = certificate.printed
    return field.startswith("GRE_N_AP") and printed["GRE_N_AP_TOD"] == printed["GRE_S_AP_TOD"]


def within_margin(number, derived, printed, tod):
    margin = 0.2 if number == "tod" else printed * 0.2 / tod + 0.0001
    return abs(derived - printed) <= margin + 1e-9


@pytest.mark.parametrize(
    ("pattern", "fields"),
    [("2026/*.json", 251), ("2026/*.csv", 22), ("2025/*.json", 117), ("2024/*.json", 18)],
)
def test_with_the_printed_numbers_removed_every_field_comes_out(data, engine, pattern, fields):
    seen = set()
    for path in data.glob(f"certificates/{pattern}"):
        fleet = {c.ref: c for c in ratingcore.read_certificates(path)}
        bare = [attrs.evolve(certificate, printed={}) for certificate in fleet.values()]
        rating = ratingcore.rate(bare, "all", engine=engine)
        assert (len(rating.boats), rating.errors) == (len(fleet), ())
        for boat in rating.boats:
            real = fleet[boat.ref]
            for h in boat.handicaps:
                for number, field, value in (
                    ("tod", h.tod_field, h.tod),
                    ("tot", h.tot_field, h.tot),
                ):
                    if field in real.printed and not misprinted(real, field):
                        seen.add(field)
                        assert within_margin(number, value, real.printed[field], h.tod), (
                            boat.ref,
                            field,
                        )
    assert len(seen) == fields


def test_derived_curves_match_the_printed_rows(world, engine):
    for name, row in (("coastal", "coastal"), ("windward-leeward", "windward-leeward")):
        model = engine.edition("greece").option(name).model
        derived = [list(model.derived_curve(c.allowances).values()) for c in world]
        assert np.abs(np.subtract(derived, [c.allowances.row(row) for c in world])).max() <= 0.2


def test_the_audit_finds_the_saronikos_misprint_and_nothing_else(world, engine):
    result = ratingcore.audit(world, engine=engine)
    (finding,) = result.findings
    assert (finding.certificates, finding.same_as) == (372, "GRE_S_AP_TOD")
    assert finding.fields == ("GRE_N_AP_TOD", "GRE_N_AP_TOT")
    assert finding.last_issued < "2026-03-12"
    assert (result.numbers_checked, result.fields_not_covered) == (2367 * 251, ())


def test_any_one_number_changed_by_0_6_is_caught(world, engine):
    real = next(c for c in world if not misprinted(c, "GRE_N_AP"))
    for field in (field for field, value in real.printed.items() if value > 20 and field != "GPH"):
        changed = attrs.evolve(real, printed={**real.printed, field: real.printed[field] + 0.6})
        assert [m.field for m in ratingcore.audit(changed, engine=engine).mismatches] == [field]


@pytest.mark.parametrize("pattern", ["2025/*.json", "2026/*.csv"])
def test_other_feeds_give_no_false_alarm(data, engine, pattern):
    result = ratingcore.audit(data.glob(f"certificates/{pattern}"), engine=engine)
    assert (result.mismatches, result.errors) == ((), ())
    assert result.numbers_checked > 3000


def test_the_certificates_of_2024_pass_the_audit(data, engine):
    fleet = ratingcore.read_certificates(data / "certificates/2024/ISR.json")
    assert (len(fleet), {certificate.season for certificate in fleet}) == (8, {2024})
    result = ratingcore.audit(fleet, engine=engine)
    assert (result.numbers_checked, result.mismatches, result.errors) == (144, (), ())


def test_the_csv_feed_reads_as_the_json_feed(data, world):
    for row in ratingcore.read_certificates(data / "certificates/2026/FIN.csv"):
        twin = world.find(row.ref)
        assert (row.family, row.kind, row.season) == (twin.family, twin.kind, twin.season)
        assert dict(row.printed).items() <= dict(twin.printed).items()
        for name in twin.allowances.grid.rows:
            # ORC's two feeds round a few of the optimum angles differently.
            rounding = 0.1001 * name.endswith("angle")
            assert row.allowances.row(name) == pytest.approx(
                twin.allowances.row(name), abs=rounding
            )
        assert bool(row.particulars["Area_Asym"]) == bool(twin.particulars["Area_Asym"])


def test_the_fixed_width_feed(data):
    fleet = ratingcore.read_certificates(data / "certificates/legacy/GER2012.rms")
    assert (len(fleet), fleet.rejected) == (40, ())
    for boat in fleet:
        table, printed = boat.allowances, boat.printed
        halves = np.add(table.row("beat"), table.row("run")) / 2
        assert table.row("windward-leeward") == pytest.approx(halves, abs=0.1001)
        assert printed["TMF_Offshore"] == pytest.approx(600 / printed["OSN"], abs=0.0002)
        assert boat.ref.startswith("GER0")


def test_each_authority_offers_exactly_what_the_feed_lists(data, engine):
    feed = json.loads((data / "certificates/2026/FIN.json").read_text("utf-8"))
    listed = {}
    for option in feed["ScoringOptions"]:
        listed.setdefault(option["CountryId"], set()).add(option["Fieldname"])
    ours = {
        r.authority: r.id for r in ratingcore.list_rulesets(engine=engine).rulesets if r.authority
    }
    assert ours.keys() == listed.keys()
    for authority, fields in listed.items():
        options = engine.edition(ours[authority]).options.values()
        offered = {f for o in options for f in (o.tod_field, o.tot_field, o.curve_field) if f}
        barred = {"APHD", "APHT", "CR"} if authority == "FIN" else set()
        assert offered == (fields | listed["ORC"]) - barred, authority


@pytest.mark.parametrize("name", ARTICLE)
def test_the_recovered_saronic_tables_agree_with_the_article(world, engine, name):
    option = engine.edition("greece").option(f"saronic-{name}")
    ours = {(speed, row): 100 * weight for speed, row, weight in option.model.weights()}
    # How well the data can tell a cell from its neighbours: its standard error, in percent.
    cells = [(speed, row) for row in ARTICLE[name] for speed in world[0].allowances.wind_speeds]
    design = np.array([[c.allowances.time_allowance(r, s) for s, r in cells] for c in world])
    errors = 100 * option.recovery.rms_error * np.sqrt(np.diag(np.linalg.inv(design.T @ design)))
    told_apart = 0
    for (speed, row), error in zip(cells, errors, strict=True):
        if speed < 24 and error < 0.1:
            told_apart += 1
            printed = ARTICLE[name][row][world[0].allowances.wind_speeds.index(speed)]
            assert abs(ours.get((speed, row), 0) - printed) <= 0.05 + 3 * error, (row, speed)
    assert told_apart >= 20


def test_weights_fitted_on_some_countries_hold_on_the_others(world, engine):
    left_out = [c for c in world if c.authority in ("FIN", "RSA", "AUS")]
    fitted_on = ratingcore.Fleet(
        tuple(c for c in world if c.authority not in ("FIN", "RSA", "AUS"))
    )
    fields = set()
    for listed in ratingcore.list_options(engine=engine).options:
        if listed.basis != "closed" and listed.option.fields:
            option = ratingcore.fit_course(fitted_on, listed.option.fields[0], engine=engine).option
            assert option.divisor == listed.divisor
            for boat in (c for c in left_out if not misprinted(c, option.fields[0])):
                tod = option.model.time_on_distance(boat.allowances)
                for number, field, value in (
                    ("tod", option.tod_field, tod),
                    ("tot", option.tot_field, option.divisor / tod),
                ):
                    assert not field or within_margin(number, value, boat.printed[field], tod), (
                        field
                    )
            fields.update(option.fields)
    assert len(fields) == 251


def test_a_fit_names_the_misprinted_certificates_as_outliers(world, engine):
    fit = ratingcore.fit_course(world, "GRE_N_AP_TOD", engine=engine)
    assert {o.ref for o in fit.outliers} == {c.ref for c in world if misprinted(c, "GRE_N_AP")}


@pytest.mark.parametrize(
    "fields", [["Dspl_Measurement"], ["Dspl_Sailing"], ["Dspl_Measurement", "Dspl_Sailing"]]
)
def test_a_displacement_ten_times_too_small_tops_the_list(world, engine, fields):
    fleet = [c for c in world if c.authority in ("FIN", "SUI")]
    for at in range(0, len(fleet), 23):
        boat = fleet[at]
        typed = attrs.evolve(
            boat, particulars=boat.particulars | {f: boat.particulars[f] / 10 for f in fields}
        )
        leads = ratingcore.screen_hulls([*fleet[:at], typed, *fleet[at + 1 :]], engine=engine).leads
        assert leads[0].ref == boat.ref
        assert len(leads) <= 15
