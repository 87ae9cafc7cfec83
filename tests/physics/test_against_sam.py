import pytest
from pvlib_chain import GREENSBORO
from samples import angles

import pvaim

pvwatts = pytest.importorskip("pvwatts", reason="nrel-pysam has no build for this machine")


def check(path):
    weather = pvwatts.resource(path)
    tilt, azimuth, kwh = pvwatts.optimum(weather)
    result = pvaim.optimize(weather=path)
    assert angles(result) == pytest.approx((tilt, azimuth), abs=2)
    assert result.value == pytest.approx(kwh, rel=0.03)
    for plane in [(0, 180), (40, 90), (90, 180)]:
        ours = pvaim.evaluate(weather=path, array=plane).value
        assert ours == pytest.approx(pvwatts.yearly_kwh(weather, *plane), rel=0.03)


def test_example_agrees_with_pvwatts():
    check(GREENSBORO)


@pytest.mark.parametrize("name", ["geneva-iwec", "golden-tmy3"])
def test_public_years_agree_with_pvwatts(data, name):
    check(data / f"weather/{name}.epw")
