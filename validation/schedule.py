"""`schedule` beside Naeimi et al., and beside brute force."""

from _shared import real_years, table

# isort: split
import naeimi_tables as paper
from every_cut import daily_kwh, most_energy
from pvlib_chain import PLACE, Chain, greensboro

import pvaim


def section() -> str:
    return f"""## Tilt by season (Naeimi et al.)

Tilts at {paper.LATITUDE}° N, from `pvaim schedule --lat {paper.LATITUDE}`:

{_quarters()}

The paper takes 32.7 − 23.45 as 8.25, which is why its summer is a degree lower than ours: its
monthly table is up to {_monthly_error():.1f}° off. Its equations 6, 7 and 9 also drop the factor
360/365. Its straight line turns in January and July, some weeks after the solstices, so it lags the
noon rule and gains less.

The paper quotes about 5 % more energy for four moves a year, and computes no energy itself. Our
gains over the best fixed angle, for four moves:

{_gains()}

Against every choice of dates and whole tilts, scored in plain pvlib (Greensboro, facing south, kWh
per kWp):

{_brute_force()}
"""


def _tilts(method, periods=4):
    result = pvaim.schedule(lat=paper.LATITUDE, method=method, periods=periods)
    return [period.tilt for period in result.periods]


def _quarters():
    rows = {"paper": paper.QUARTERS} | {f"`--method {m}`": _tilts(m) for m in ("linear", "noon")}
    header = ["", "Jan to Mar", "Apr to Jun", "Jul to Sep", "Oct to Dec"]
    return table(header, ([name, *(f"{t:g}°" for t in tilts)] for name, tilts in rows.items()))


def _monthly_error():
    pairs = zip(_tilts("linear", 12), paper.MONTHS, strict=True)
    return max(abs(ours - paper.LATITUDE - theirs) for ours, theirs in pairs)


def _gains():
    methods = "linear", "noon", "best"
    rows = (
        [name, *(f"{pvaim.schedule(method=m, **site).gain_percent:+.1f} %" for m in methods)]
        for name, site in real_years().items()
    )
    return table(["weather", *(f"`{method}`" for method in methods)], rows)


def _brute_force():
    daily = daily_kwh(Chain(greensboro(), **PLACE, altitude=273), range(91), 180)
    theirs = {1: daily.sum(axis=0).max(), 2: most_energy(daily, 2), 3: most_energy(daily, 3)}
    result = pvaim.schedule(weather="example", azimuth=180, periods=3)
    ours = {rung.periods: rung.pv_kwh for rung in result.by_periods}
    rows = ([periods, f"{kwh:.2f}", f"{ours[periods]:.2f}"] for periods, kwh in theirs.items())
    return table(["periods", "brute force", "ours"], rows)


if __name__ == "__main__":
    print(section())
