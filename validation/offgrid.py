"""`offgrid` beside Abu-Naser's table, and its sizing beside one whole linear programme."""

from itertools import product

import numpy as np
import pvlib
from _shared import NO_DATA, data, real_years, table

import pvaim

# isort: split
from abu_naser import LETTERS, differences, our_table, paper_table
from islands import least_cost, unmet_kwh
from pvlib_chain import PLACE, Chain, greensboro

_SHOWN = (0, 15, 30, 45, 60, 75, 90)


def section() -> str:
    return f"""## Stand-alone systems (Abu-Naser)

Systems A to D are `least_storage`, `most_energy`, `most_energy_stored` and `best_worst_day`.

**The model that the paper states does not give its Table 2.** With 1367 W/m² · cos θ, a flat kWp
on the equator makes {_stated_model_kwh():.1f} kWh a day, and the table has 7.00. The table follows
from direct light of 1367 · 0.785^(air mass) W/m², which is `--clear-sky textbook`. The paper does
not state this sky: it was chosen because it gives the table.

{_against_table() if data() else NO_DATA}

The paper's sky has no clouds. On real weather the darkest day is overcast, so D lies much flatter
than the paper's rule (in brackets). The last columns size a system for `--load household`.

{_on_real_weather()}

### Sizing, beyond the paper

Each case is a constant 1 kW through four weeks in Greensboro. The reference is one linear programme
over every hour, on pvlib's power, free to mix the orientations of a 15° grid and ours. The last
columns replay our system on pvlib's power in a separate simulation.

{_against_programme()}
"""


def _stated_model_kwh() -> float:
    declination = pvlib.solarposition.declination_cooper69(np.arange(1, 366))
    return 1.367 * 24 / np.pi * np.cos(declination).mean()


def _against_table() -> str:
    paper, north, south = paper_table(data()), our_table("0:90:5"), our_table("0:-90:5")
    apart = [
        [name, f"{tilt:.0f}°", f"{kwh:.3f} kWh", f"{storage:.2f} %"]
        for name, ours in (("north", north), ("south", south))
        for tilt, kwh, storage in [differences(ours, paper)]
    ]
    rows = [
        [f"{latitude}°", *(_cell(north, paper, latitude, letter) for letter in LETTERS)]
        for latitude in _SHOWN
    ]
    rule = max((north[f"{c}_rule_tilt"] - paper[f"{c}_tilt"]).abs().max() for c in LETTERS)
    return f"""{table(["largest difference in 19 rows", "tilt", "daily energy", "storage"], apart)}

Tilt, kWh a day and kWh of storage, with the paper's in brackets:

{table(["latitude", *map(str.upper, LETTERS)], rows)}

The paper's latitude rules, its equations 39 to 42, lie within {rule:.1f}° of its table."""


def _cell(ours, paper, latitude, letter) -> str:
    if np.isnan(paper.loc[latitude, f"{letter}_tilt"]):
        return f"{ours.loc[latitude, f'{letter}_baseload_kwh_per_day']:.2f} (not applicable)"
    forms = {"tilt": "{:.0f}°", "baseload_kwh_per_day": "{:.2f}", "storage_kwh": "{:.1f}"}
    return ", ".join(
        f"{form.format(ours.loc[latitude, key])} ({form.format(paper.loc[latitude, key])})"
        for name, form in forms.items()
        if (key := f"{letter}_{name}") in paper
    )


def _on_real_weather() -> str:
    rows = []
    for name, weather in real_years().items():
        result = pvaim.offgrid(**weather, load="household")
        tilts = [
            f"{s.tilt:.0f}° ({s.rule_tilt:.0f}°)" if s.lcoe else "carries nothing"
            for s in (result.systems[LETTERS[letter]] for letter in "acd")
        ]
        sized = result.sized
        angles = " + ".join(f"{array.tilt:.0f}°" for array in sized.arrays)
        extra = f"{sized.rule_of_thumb.extra_percent:.1f} %"
        rows.append([name, f"{result.site.latitude:.0f}°", *tilts, angles, extra])
    return table(
        ["site", "latitude", "A", "C", "D", "sized tilt", "latitude + 15° costs more"], rows
    )


def _against_programme() -> str:
    cases = {
        "December": ("2023-12-01", {}),
        "December, 5 % unmet": ("2023-12-01", {"unmet_percent": 5}),
        "June": ("2023-06-01", {}),
        "June, no battery, 50 % unmet": ("2023-06-01", {"unmet_percent": 50, "max_battery_kwh": 0}),
    }
    rows = []
    for name, (start, options) in cases.items():
        weather = greensboro(2023)[start:][: 28 * 24]
        sized = pvaim.offgrid(weather=weather, load="constant:1", **PLACE, **options).sized
        chain, load_kw = Chain(weather, **PLACE), np.ones(len(weather))
        own = [(array.tilt, array.azimuth) for array in sized.arrays]
        facings = [*own, (0, 180), *product(range(15, 91, 15), range(60, 301, 15))]
        power = np.array([chain.power(*facing) for facing in facings])
        pv_kw = np.array([array.kwp for array in sized.arrays]) @ power[: len(own)]
        unmet = (unmet_kwh(s * pv_kw, load_kw, s * sized.battery_kwh) for s in (1, 0.97))
        costs = sized.cost, least_cost(power, load_kw, **options)
        shares = [f"{100 * kwh / load_kw.sum():.2f} %" for kwh in unmet]
        rows.append([name, len(own), *(f"{cost:,.0f}" for cost in costs), *shares])
    return table(["case", "groups", "our cost", "reference", "unmet", "if 3 % smaller"], rows)
