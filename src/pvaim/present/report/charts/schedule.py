"""The charts of `schedule`."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from pvaim.core.angles import compass_word, turn_from
from pvaim.inputs.timeline import TYPICAL_YEAR
from pvaim.present.report.charts.style import (
    BLUE,
    GREY,
    MUTED,
    ORANGE,
    date_axis,
    figure,
    gain_bars,
    line,
    pale,
)
from pvaim.studies.schedule.results import Schedule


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
        away = abs(turn_from(plan.azimuth, array.azimuth)) > 90
        fixed = np.full(len(days), -array.tilt if away else array.tilt)
        chart.add_trace(line(dates, fixed, "Best fixed", MUTED, "dot"))
    chart.add_trace(line(dates, plan.daily_tilts, "This schedule", BLUE, line_shape="hv"))
    chart.update_xaxes(date_axis(days, with_year=False), range=[dates[0], dates[-1]])
    return chart.update_yaxes(
        rangemode="tozero", zeroline=True, zerolinecolor=GREY, hoverformat=".0f"
    )


def gains(result: Schedule) -> go.Figure:
    moves = {str(r.periods): r.gain_percent for r in result.by_periods or [] if r.periods > 1}
    trackers = dict(zip(("1 axis", "2 axes"), result._tracker_gains_percent, strict=True))
    chart = figure("Moves a year (number)", "Gain over the best fixed (%)", barmode="overlay")
    chart.add_traces(
        [gain_bars(moves, "Best schedule", BLUE), gain_bars(trackers, "Tracker", GREY)]
    )
    return chart.update_xaxes(type="category", tickangle=0).update_layout(margin_t=22)
