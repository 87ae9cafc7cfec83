"""The charts of `optimize` and `evaluate` that have two plain axes."""

from collections.abc import Mapping

import pandas as pd
import plotly.graph_objects as go

from pvaim.present import words
from pvaim.present.report.charts.style import (
    BLUE,
    GREEN,
    GREY,
    MUTED,
    ORANGE,
    area,
    day_figure,
    figure,
    gain_bars,
    line,
    pale,
)
from pvaim.present.wording.aim import GOALS
from pvaim.studies.aim.results import Aimed, Optimum, Year

_LEAST_SCALE = 0.02  # of the value, so that a gain of next to nothing does not fill its chart


def day(days: Mapping[str, pd.DataFrame], name: str, other: str) -> go.Figure:
    """One of `days`, on a scale that fits them all."""
    kw, chart = days[name], day_figure()
    hours = kw.index.to_numpy()
    chart.add_trace(
        line(
            hours, kw["pv_kw"], "Solar power", ORANGE, fill="tozeroy", fillcolor=pale(ORANGE, 0.14)
        )
    )
    if "other_kw" in kw:
        chart.add_trace(line(hours, kw["other_kw"], other, MUTED, "dot"))
    if kw["load_kw"].any():
        chart.add_trace(area(hours, kw["covered_kw"], "Self-consumed", pale(BLUE, 0.3)))
        chart.add_trace(line(hours, kw["load_kw"], "Load", BLUE))
    top = max(frame.to_numpy().max() for frame in days.values())
    return chart.update_yaxes(range=[0, 1.06 * top or 1])


def months(result: Aimed) -> go.Figure:
    names = [words.MONTHS[month.month - 1] for month in result.months]
    chart = figure("Month", "Energy (kWh)", hovermode="x unified", yaxis_hoverformat=",.0f")
    bars = {
        "pv_kwh": ("Solar energy", ORANGE),
        "best_pv_kwh": ("Best layout", MUTED),
        "self_consumed_kwh": ("Self-consumed", pale(BLUE, 0.55)),
    }
    for key, (name, colour) in bars.items():
        if any(kwh := [getattr(month, key) for month in result.months]) or key == "pv_kwh":
            chart.add_bar(x=names, y=kwh, name=name, marker_color=colour)
    if result.totals.load_kwh:
        load = [month.load_kwh for month in result.months]
        chart.add_trace(line(names, load, "Load", BLUE, mode="lines+markers"))
    return chart.update_xaxes(dtick=1).update_yaxes(rangemode="tozero")


def ladder(result: Optimum) -> go.Figure:
    """What further groups add to the first, up to the ceiling."""
    first = result.by_groups[0].value
    y = f"Gain ({result.value_unit} {words.per(result.period)})"
    chart = figure("Groups of panels (number)", y, 280, showlegend=True)
    added = {str(step.groups): step.value - first for step in result.by_groups}
    name = f"{GOALS[result.goal]} above {words.amount(first, result.value_unit)}"
    chart.add_trace(gain_bars(added, name, GREEN))
    if result.ceiling is not None:
        added["any"] = result.ceiling - first
        chart.add_trace(gain_bars({"any": added["any"]}, "Ceiling", GREY))
    top = max(*added.values(), _LEAST_SCALE * abs(first))
    chart.update_yaxes(range=[1.15 * min(added.values()), 1.15 * top or 1])
    return chart.update_layout(barmode="overlay", xaxis_type="category")


def years(by_year: list[Year]) -> go.Figure:
    chart = figure("Year", "Energy (kWh)", 280, xaxis_type="category")
    return chart.add_bar(
        x=[str(year.year) for year in by_year],
        y=[year.pv_kwh for year in by_year],
        hovertemplate="%{x}: %{y:,.0f} kWh<extra></extra>",
    )
