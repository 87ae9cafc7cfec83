"""The charts of `optimize` and `evaluate` that have two plain axes."""

from collections.abc import Mapping

import pandas as pd
import plotly.graph_objects as go

from pvaim.present import words
from pvaim.present.report.charts.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    MUTED,
    ORANGE,
    area,
    day_figure,
    figure,
    line,
    pale,
)
from pvaim.present.wording.aim import GOALS
from pvaim.studies.aim_results import Aimed, Optimum, Year


def day(days: Mapping[str, pd.DataFrame], name: str, own: str, other: str) -> go.Figure:
    """One of `days`, on a scale that fits them all."""
    kw, chart = days[name], day_figure()
    hours = kw.index.to_numpy()
    chart.add_trace(
        line(hours, kw["pv_kw"], own, ORANGE, fill="tozeroy", fillcolor=pale(ORANGE, 0.14))
    )
    if "other_kw" in kw:
        chart.add_trace(line(hours, kw["other_kw"], other, MUTED, "dot"))
    if kw["load_kw"].any():
        chart.add_trace(area(hours, kw["covered_kw"], "Self-consumed", pale(BLUE, 0.3)))
        chart.add_trace(line(hours, kw["load_kw"], "Load", BLUE))
    top = max(frame.to_numpy().max() for frame in days.values())
    return chart.update_yaxes(range=[0, 1.06 * top or 1])


def months(result: Aimed, own: str) -> go.Figure:
    names = [words.MONTHS[month.month - 1] for month in result.months]
    chart = figure("Month", "Energy (kWh)", hovermode="x unified", yaxis_hoverformat=",.0f")
    bars = {"pv_kwh": (own, ORANGE), "best_pv_kwh": ("Best layout", GREY)}
    bars["self_consumed_kwh"] = ("Self-consumed", pale(BLUE, 0.55))
    for key, (name, colour) in bars.items():
        if any(kwh := [getattr(month, key) for month in result.months]) or key == "pv_kwh":
            chart.add_bar(x=names, y=kwh, name=name, marker_color=colour)
    if result.totals.load_kwh:
        load = [month.load_kwh for month in result.months]
        chart.add_trace(line(names, load, "Load", BLUE, mode="lines+markers"))
    return chart.update_xaxes(dtick=1).update_yaxes(rangemode="tozero")


def ladder(result: Optimum) -> go.Figure:
    """What further groups add to the first, up to the ceiling."""
    steps, first = result.by_groups, result.by_groups[0]
    unit = "kWh" if result.value_unit == "kWh" else "money"
    more = f"Gain ({unit} {words.per(result.period)})"
    chart = figure("Groups of panels (number)", more, 280, showlegend=True)
    added = [step.value - first.value for step in steps]
    chart.add_bar(
        x=[str(step.groups) for step in steps],
        y=added,
        name=f"{GOALS[result.goal]} above {words.amount(first.value, result.value_unit)}",
        marker_color=GREEN,
        text=[f"+{words.number(value)}".replace("+-", "-") for value in added],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
        width=0.5,
    )
    if result.ceiling is not None:
        room = result.ceiling - first.value
        chart.add_bar(
            x=["any"],
            y=[room],
            name="Ceiling",
            marker={"color": pale(GREY), "line": {"color": INK, "width": 1}},
            text=[f"+{words.number(room)}"],
            textposition="outside",
            cliponaxis=False,
            hoverinfo="skip",
            width=0.5,
        )
    # A gain of next to nothing must not fill the chart.
    top = max(*added, (result.ceiling or first.value) - first.value, 0.02 * abs(first.value))
    chart.update_yaxes(range=[1.15 * min(added), 1.15 * top or 1])
    return chart.update_layout(barmode="overlay", xaxis_type="category")


def years(by_year: list[Year]) -> go.Figure:
    chart = figure("Year", "Energy (kWh)", 280, xaxis_type="category")
    return chart.add_bar(
        x=[str(year.year) for year in by_year],
        y=[year.pv_kwh for year in by_year],
        hovertemplate="%{x}: %{y:,.0f} kWh<extra></extra>",
    )
