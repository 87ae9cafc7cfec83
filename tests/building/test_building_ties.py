import pytest

import pvaim

HOUSE = """weather = "example"
[building]
load = "household"
heated_area_m2 = 150
[prices]
sell = {sell}
[boiler]
allowed = false
[pv]
fixed_cost = 0
cost_per_kwp = 0
[[roof]]
area_m2 = 60
tilt = 30
azimuth = 180
"""


def test_unpaid_surplus_is_exported_and_not_burnt_as_heat(write):
    unpaid, paid = (
        pvaim.design(write(HOUSE.format(sell=sell), "house.toml"), typical_days=4)
        for sell in (0, 0.001)
    )
    for ours, other in ((unpaid, paid), (unpaid.replay, paid.replay)):
        assert ours.totals.export_kwh == pytest.approx(other.totals.export_kwh, rel=0.02)
