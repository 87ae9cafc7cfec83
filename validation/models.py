"""The yield model beside plain pvlib and SAM's PVWatts."""

from _shared import data, table

# isort: split
import pvwatts
from pvlib_chain import GREENSBORO, PLACE, Chain, greensboro

import pvaim

SKIES = ("perez", "haydavies", "reindl", "isotropic", "beam")
MODULES = ("standard", "noct-wind", "ideal")
PLANES = ((0, 0), (30, 180), (45, 250), (60, 0), (90, 0), (90, 90), (90, 180))


def section() -> str:
    by_sky = [[sky, *(f"{_worst(sky, module):.3f} %" for module in MODULES)] for sky in SKIES]
    years = {"Greensboro": GREENSBORO}
    if data():
        years["Geneva"] = data() / "weather/geneva-iwec.epw"
        years["Golden"] = data() / "weather/golden-tmy3.epw"
    by_year = [[name, *_beside_pvwatts(path)] for name, path in years.items()]
    return f"""## Yield (pvlib, PVWatts)

The largest difference in yearly energy from the same chain in plain pvlib, over seven planes of the
example year: flat, steep, upright and facing the pole.

{table(["sky", *MODULES], by_sky)}

The default model beside SAM's PVWatts v8, for one kWp on an open rack with albedo 0.2:

{table(["typical year", "PVWatts' best", "ours", "PVWatts, kWh", "ours", "difference"], by_year)}
"""


def _worst(sky, module):
    chain = Chain(greensboro(), **PLACE, sky=sky, module=module, altitude=273)
    shares = (
        pvaim.evaluate(weather="example", array=plane, sky=sky, module=module).value
        / chain.power(*plane).sum()
        for plane in PLANES
    )
    return 100 * max(abs(share - 1) for share in shares)


def _beside_pvwatts(path):
    tilt, azimuth, kwh = pvwatts.optimum(pvwatts.resource(path))
    ours = pvaim.optimize(weather=path)
    (array,) = ours.arrays
    return [
        f"{tilt:.1f}° / {azimuth:.1f}°",
        f"{array.tilt:.1f}° / {array.azimuth:.1f}°",
        f"{kwh:,.0f}",
        f"{ours.value:,.0f}",
        f"{100 * (ours.value / kwh - 1):+.1f} %",
    ]


if __name__ == "__main__":
    print(section())
