"""The charts of `inspect`."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from pvaim.present.report.charts.style import (
    GREY,
    ORANGE,
    RAMP,
    colour_bar,
    date_axis,
    day_figure,
    figure,
)
from pvaim.studies.inspect.pictures import Carpet

_MIDDLES_H = np.arange(24) + 0.5
# The colours change fastest at the low end, so that a few peaks do not leave the rest pale.
_SHADES = list(zip(np.linspace(0, 1, len(RAMP)) ** 1.5, RAMP, strict=True))


def carpet(read: Carpet, quantity: str) -> go.Figure:
    dates = pd.DatetimeIndex(read.values.index)
    chart = figure("Date", "Time of day (h)", plot_bgcolor=GREY)
    chart.add_heatmap(
        x=list(dates.strftime("%Y-%m-%d")),
        y=_MIDDLES_H,
        z=read.values.to_numpy(np.float32).T,
        colorscale=_SHADES,
        colorbar=colour_bar(quantity),
        hoverongaps=False,
        hovertemplate="%{x}, %{y} h: %{z:.3~f}<extra></extra>",
    )
    chart.update_yaxes(range=[0, 24], dtick=6, showgrid=False)
    return chart.update_xaxes(date_axis(dates, with_year=read.dated))


def mean_day(read: Carpet, quantity: str) -> go.Figure:
    means = read.mean_day.to_numpy()
    return day_figure(quantity).add_bar(x=_MIDDLES_H, y=means, name="Mean", marker_color=ORANGE)
