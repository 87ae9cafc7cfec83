"""The charts of `schedule`."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from pvaim.core.angles import compass_word
from pvaim.inputs.timeline import TYPICAL_YEAR
from pvaim.present import words
from pvaim.present.report.charts.style import (
    BLUE,
    GREY,
    MUTED,
    ORANGE,
    date_axis,
    figure,
    line,
    pale,
)
from pvaim.studies.schedule_results import Schedule


def tilts(result: Schedule) -> go.Figure:
    plan, ideal = result._year.plan, result._year.ideal_tilts
    days = pd.date_range(f"{TYPICAL_YEAR}-01-01", periods=len(plan.daily_tilts))
    dates, toward = list(days.strftime("%Y-%m-%d")), compass_word(plan.azimuth)
    chart = figure("Date", f"Tilt toward {toward} (°)", 360, showlegend=True, hovermode="x unified")
    if ideal is not None:
        dots = {"color": pale(ORANGE, 0.75), "size": 4}
        chart.add_scatter(x=dates, y=ideal, name="Each day's ideal", mode="markers", marker=dots)
    if result.fixed:
        (array,) = result.fixed.arrays
        away = abs((array.azimuth - plan.azimuth + 180) % 360 - 180) > 90
        fixed = np.full(len(days), -array.tilt if away else array.tilt)
        chart.add_trace(line(dates, fixed, "Best fixed", MUTED, "dot"))
    chart.add_trace(line(dates, plan.daily_tilts, "This schedule", BLUE, line_shape="hv"))
    chart.update_xaxes(date_axis(days, with_year=False), range=[dates[0], dates[-1]])
    return chart.update_yaxes(
        rangemode="tozero", zeroline=True, zerolinecolor=GREY, hoverformat=".0f"
    )


def gains(result: Schedule) -> go.Figure:
    assert result.by_periods
    rungs = [rung for rung in result.by_periods if rung.periods > 1]
    chart = figure("Moves a year (number)", "Gain over the best fixed (%)", barmode="overlay")
    bars = {
        "Best schedule": ([str(r.periods) for r in rungs], [r.gain_percent for r in rungs], BLUE),
        "Tracker": (["1 axis", "2 axes"], list(result._tracker_gains_percent), GREY),
    }
    for name, (x, percents, colour) in bars.items():
        text = list(map(words.percent, percents))
        chart.add_bar(x=x, y=percents, name=name, marker_color=colour, text=text, width=0.6)
    chart.update_traces(textposition="outside", cliponaxis=False, hoverinfo="skip")
    return chart.update_xaxes(type="category", tickangle=0).update_layout(margin_t=22)
