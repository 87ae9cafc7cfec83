"""`optimize --method` beside Rezaei et al."""

from _shared import NO_DATA, real_years, table

# isort: split
import numpy as np
from rezaei_table import MODULE_W, MONTE_CARLO, ROWS

import pvaim
from pvaim.search.allowed import Allowed
from pvaim.search.estimates import along

MODEL = {"sky": "beam", "module": "noct-wind"}
METHODS = "cve", "spc", "monte-carlo"


def section() -> str:
    excess = 100 * (ROWS["cve"][3] / MONTE_CARLO[2] - 1)
    return f"""## Estimates for long records (Rezaei et al.)

The paper's record, ten years by the minute at Golden, Colorado, is not at hand, so its coefficients
cannot be recomputed. Its angles do follow from them. Cells hold tilt / azimuth, and the mean power
of a {MODULE_W} W module.

{_from_coefficients()}

A typical year for Golden is other weather. Its optimum turns east too, but most of that goes when
its clock moves by a quarter of an hour, so it confirms little:

{_golden()}

The paper's closed form gives {excess:.1f} % more power than its Monte Carlo, and it does not say
why. On one record it cannot give more, save by chance in the draw: it differs at most in counting
the sun behind the panel as a loss.

Energy lost against the exact answer, with the paper's model (`--sky beam --module noct-wind`). The
paper names no Taylor order; ours is 4 unless `--order` says otherwise. `spc` expands in the sun's
azimuth, and does worst where that ranges widest: in the far north and on the equator.

{_losses()}
"""


def _cell(tilt, azimuth, watts):
    return f"{tilt:g}° / {azimuth:g}°, {watts:.1f} W"


def _from_coefficients():
    rows = (
        [
            f"`{method}`",
            _cell(*printed),
            _cell(*along(np.array(abc), Allowed()), np.linalg.norm(abc)),
        ]
        for method, (abc, *printed) in ROWS.items()
    )
    return table(["method", "paper", "ours, from its coefficients"], rows)


def _golden():
    if not (site := real_years().get("Golden")):
        return NO_DATA

    def ours(method, **shift):
        result = pvaim.optimize(method=method, **site, **MODEL, **shift)
        (array,) = result.arrays
        watts = MODULE_W * result.estimate.mean_kw
        return _cell(round(array.tilt, 1), round(array.azimuth, 1), watts)

    printed = {method: row[1:] for method, row in ROWS.items()} | {"monte-carlo": MONTE_CARLO}
    rows = (
        [f"`{m}`", _cell(*printed[m]), ours(m), ours(m, weather_shift_minutes=15)] for m in METHODS
    )
    return table(["method", "paper", "ours, typical year", "its clock 15 minutes later"], rows)


def _losses():
    sites = real_years() | {
        f"clear sky, {name}": {"clear_sky": "ineichen", "lat": lat, "lon": 30}
        for name, lat in (("33° S", -33), ("equator", 0), ("70° N", 70))
    }
    runs = {f"`{method}`": {"method": method} for method in METHODS}
    runs["`spc --order 2`"] = {"method": "spc", "order": 2}

    def loss(site, run):
        return f"{pvaim.optimize(**site, **run, **MODEL).estimate.loss_percent:.2f} %"

    rows = ([name, *(loss(site, run) for run in runs.values())] for name, site in sites.items())
    return table(["weather", *runs], rows)


if __name__ == "__main__":
    print(section())
