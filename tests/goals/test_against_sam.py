import json

import pytest
from goals import cases

sam = pytest.importorskip("goals.utilityrate", reason="nrel-pysam has no build for this machine")


@pytest.mark.parametrize(("kwp", "step_s"), sam.SYSTEMS)
@pytest.mark.parametrize(("name", "metering"), sam.CASES)
def test_a_urdb_rate_costs_what_it_does_in_sam(name, metering, kwp, step_s):
    ours, sams = sam.both_bills(name, metering, kwp, step_s)
    assert ours == pytest.approx(sams, 1e-3, 1e-6)


@pytest.mark.parametrize("kwp", [2, 5, 12])
def test_smuds_commercial_rate_costs_what_it_does_in_sam(data, kwp):
    path = data / "prices/urdb-smud.json"
    urdb = json.loads(path.read_text())["items"][0]
    line, *series = sam.year(kwp, scale=300)
    assert sam.our_bills(path, line, *series) == pytest.approx(
        sam.sam_bills(urdb, *series), rel=1e-3
    )


@pytest.mark.parametrize("kwp", [3, 9])
def test_the_years_surplus_is_paid_as_in_sam(kwp):
    rules = {"metering": "net-metering", "buy": 0.123, "sell": 0.05, "minimum_per_month": 8}
    rules["period"] = [cases.PEAK | {"buy": 0.353}]
    urdb = sam.rate([sam.tiers(0.12), sam.tiers(0.35)], sam.EVENINGS, **sam.least(8, "$/month"))
    line, *series = sam.year(kwp)
    expected = sam.sam_bills(urdb, *series, ur_nm_yearend_sell_rate=0.05)
    assert sam.our_bills(rules, line, *series) == pytest.approx(expected, rel=1e-3)
