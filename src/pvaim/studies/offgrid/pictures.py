"""The numbers behind the pictures of `offgrid`."""

import numpy as np
import pandas as pd

from pvaim.inputs.timeline import YEAR_DAYS
from pvaim.studies.offgrid.results import FourSystems, Offgrid, SizedRun

_POINTS = 120
_BEYOND = 4.0  # times the outermost price ratio of interest


def sized_days(sized: SizedRun) -> pd.DataFrame:
    """By date: `pv_kwh`, `load_kwh`, `unmet_kwh`, and the `lowest` and `highest` % stored."""
    run, timeline = sized.run, sized.panels.timeline
    dates = timeline.local.tz_localize(None).normalize()
    kw = {"pv_kwh": run.pv_kw, "load_kwh": run.island.load_kw, "unmet_kwh": run.unmet_kw}
    days = pd.DataFrame(kw).groupby(dates).sum() * timeline.step_h
    stored = pd.Series(100 * run.stored_kwh / (run.battery_kwh or 1)).groupby(dates)
    days = days.assign(lowest=stored.min(), highest=stored.max())
    whole = stored.size() * timeline.step_h >= 22  # a day at the record's end may be a stub
    return days[whole] if whole.any() else days


def lcoe_by_ratio(result: Offgrid, four: FourSystems) -> pd.DataFrame:
    """A column for each system that carries a load, round the ratios where the winner changes."""
    costs = result.costs
    marks = [winner.from_price_ratio for winner in result.cheapest_by_price_ratio or []]
    marks = [ratio for ratio in (*marks, costs.price_ratio) if ratio > 0] or [0.1]
    ratios = np.geomspace(min(marks) / _BEYOND, max(marks) * _BEYOND, _POINTS)
    per_load = {
        name: [system.cost_per_load(costs.pv_cost, costs.pv_cost * ratio) for ratio in ratios]
        for name, system in four.systems.items()
        if system.carries
    }
    return pd.DataFrame(per_load, ratios) / (YEAR_DAYS * costs.lifetime_years)
