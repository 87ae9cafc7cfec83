"""The charts of `offgrid`."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from pvaim.present.report.charts.style import (
    BLUE,
    GREEN,
    INK,
    ORANGE,
    PINK,
    area,
    date_axis,
    figure,
    line,
    pale,
)
from pvaim.present.wording.offgrid import SYSTEMS, ratio
from pvaim.search.offgrid.standalone import Name
from pvaim.studies.offgrid.pictures import lcoe_by_ratio, sized_days
from pvaim.studies.offgrid.results import FourSystems, Latitude, Offgrid, SizedRun

_COLOURS = dict(zip(SYSTEMS, (BLUE, PINK, ORANGE, GREEN), strict=True))


def sized_energy(run: SizedRun) -> go.Figure:
    days = sized_days(run)
    chart, dates = _by_date(days, "Energy (kWh a day)")
    chart.add_trace(_solar(dates, days["pv_kwh"]))
    chart.add_trace(line(dates, days["load_kwh"], "Load", BLUE).update(line_width=1.6))
    if days["unmet_kwh"].any():
        chart.add_trace(area(dates, days["unmet_kwh"], "Unmet", INK, line_shape="hvh"))
    return chart


def sized_charge(run: SizedRun) -> go.Figure:
    days = sized_days(run)
    chart, dates = _by_date(days, "State of charge (%)")
    chart.add_trace(area(dates, days["highest"], "The day's highest", pale(GREEN, 0.25)))
    chart.add_trace(area(dates, days["lowest"], "The day's lowest", pale(GREEN, 0.8)))
    return chart.update_yaxes(range=[0, 102], dtick=25)


def daily_energy(four: FourSystems, name: Name) -> go.Figure:
    """One system's energy and load, on a scale that fits all four."""
    days = four.daily_kwh()
    chart, dates = _by_date(days, "Energy (kWh a day)")
    load = np.full(len(days), four.kwp * four.systems[name].baseload_kwh)
    chart.add_traces([_solar(dates, days[name]), line(dates, load, "Load carried", BLUE)])
    return chart.update_layout(height=250, yaxis_range=[0, 1.05 * days.to_numpy().max() or 1])


def stored(four: FourSystems) -> go.Figure:
    days = four.stored_kwh()
    chart, dates = _by_date(days, "In store (kWh)")
    return chart.add_traces([line(dates, days[n], SYSTEMS[n], _COLOURS[n]) for n in days.columns])


def by_ratio(result: Offgrid, four: FourSystems) -> go.Figure:
    costs = lcoe_by_ratio(result, four)
    x = "Price ratio (kWh stored / kWp)"
    chart = figure(x, "Cost (money per kWh)", 380, showlegend=True, hovermode="x unified")
    lowest = costs.min(axis=1)
    best = line(costs.index, lowest, "the cheapest", pale(INK, 0.14), hoverinfo="skip")
    chart.add_trace(best.update(line_width=11, legendrank=2000))
    chart.add_traces([line(costs.index, costs[n], SYSTEMS[n], _COLOURS[n]) for n in costs.columns])
    low, high = lowest.min() / 1.3, min(costs.to_numpy().max() * 1.1, lowest.max() * 4)
    if yours := result.costs.price_ratio:
        chart.add_trace(line([yours] * 2, [low, high], "your prices", INK, "dot", hoverinfo="skip"))
    chart.update_xaxes(_log_axis(costs.index[0], costs.index[-1]))
    return chart.update_yaxes(_log_axis(low, high))


def by_latitude(rows: Sequence[Latitude], field: str, y: str) -> go.Figure:
    chart = figure("Latitude (°)", y, 360, hovermode="x unified", yaxis_hoverformat=".3~g")
    rows = sorted(rows, key=lambda row: row.latitude)
    symbols = ("circle", "diamond", "square-open", "triangle-up")
    for name, symbol in zip(rows[0].systems, symbols, strict=True):
        systems = [row.systems[name] for row in rows]
        values = [None if one.lcoe is None else getattr(one, field) for one in systems]
        trace = line([row.latitude for row in rows], values, SYSTEMS[name], _COLOURS[name])
        chart.add_trace(trace.update(mode="lines+markers", marker_symbol=symbol, line_width=1.6))
    return chart.update_yaxes(rangemode="tozero")


def _by_date(days: pd.DataFrame, y: str) -> tuple[go.Figure, list[str]]:
    index = pd.DatetimeIndex(days.index)
    chart = figure("Date", y, 340, showlegend=True, hovermode="x unified")
    chart.update_xaxes(date_axis(index, with_year=len(index) > 367))
    chart.update_yaxes(rangemode="tozero", hoverformat=",.2f")
    return chart, list(index.strftime("%Y-%m-%d"))


def _solar(dates: list[str], kwh: "pd.Series[float]") -> go.Scatter:
    look = {"mode": "lines" if len(dates) > 1 else "markers", "marker_color": ORANGE}
    return area(dates, kwh, "Solar energy", pale(ORANGE, 0.7), line_shape="hvh").update(**look)


def _log_axis(low: float, high: float) -> dict[str, Any]:
    """With few enough ticks for a phone; a plain axis where the range is narrow."""
    if high < 10 * low:
        return {"range": [low, high], "hoverformat": ".3~g"}
    steps = (1,) if high > 300 * low else (1, 3) if high > 30 * low else (1, 2, 5)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    ticks = [step * 10.0**power for power in powers for step in steps]
    named = {"tickvals": ticks, "ticktext": list(map(ratio, ticks)), "hoverformat": ".3~g"}
    return {"type": "log", "range": np.log10([low, high]), **named}
