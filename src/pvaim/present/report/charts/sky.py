"""The sun's paths, with the horizon."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
import plotly.graph_objects as go

from pvaim.core.angles import compass, toward_equator
from pvaim.inputs.horizon import Horizon
from pvaim.inputs.site import Site
from pvaim.present import words
from pvaim.present.report.charts.style import (
    BLUE,
    GREEN,
    INK,
    MUTED,
    ORANGE,
    area,
    figure,
    line,
    pale,
)
from pvaim.requests.panels import Face
from pvaim.studies.sun_paths import SunPath, sun_paths

_NAMED_EVERY_H = 3


def sky(site: Site, horizon: Horizon | None, own: Sequence[tuple[Face, Horizon]]) -> go.Figure:
    """Looking toward the equator."""
    left = toward_equator(site.latitude) - 180
    chart = figure("Azimuth (°)", "Elevation (°)", showlegend=True)
    colours = (ORANGE, GREEN, BLUE)[:: 1 if site.latitude >= 0 else -1]
    for path, colour in zip(sun_paths(site), colours, strict=True):
        chart.add_traces(_path(path, left, colour))
    azimuths = left + np.arange(0, 360.1, 0.5)
    for (face, behind), dash in zip(own, cycle(("dash", "dot", "dashdot"))):
        name = f"Horizon of {face.tilt:.0f}°/{words.heading(face.azimuth)}"
        chart.add_trace(
            line(azimuths, behind.at(azimuths).round(1), name, INK, dash, hoverinfo="y+name")
        )
    if horizon is not None:
        skyline = horizon.at(azimuths).round(1)
        chart.add_trace(area(azimuths, skyline, "Horizon", pale(MUTED, 0.45), hoverinfo="y+name"))
    ticks = left + np.arange(0, 361, 45)
    names = [f"{compass(tick)}<br>{tick % 360:.0f}" for tick in ticks]
    chart.update_xaxes(range=[left, left + 360], tickvals=ticks, ticktext=names, tickangle=0)
    return chart.update_yaxes(range=[0, 95], tickvals=list(range(0, 91, 15)))


def _path(path: SunPath, left: float, colour: str) -> list[go.Scatter]:
    x, y = ((path.azimuth - left) % 360 + left).round(1), path.elevation.round(1)
    wraps = np.flatnonzero(np.abs(np.diff(x)) > 180) + 1
    hourly = (path.clock.minute == 0) & (y > 0)
    clock = path.clock[hourly]
    broken = (np.insert(values, wraps, np.nan) for values in (x, y))
    return [
        line(next(broken), next(broken), path.day, colour, hoverinfo="skip", legendgroup=path.day),
        go.Scatter(
            x=x[hourly],
            y=y[hourly],
            name=path.day,
            mode="markers+text",
            marker={"color": colour, "size": 6},
            text=[f"{hour} h" * (hour % _NAMED_EVERY_H == 0) for hour in clock.hour],
            textposition=[
                "top left" if a < left + 150 else "top right" if a > left + 210 else "top center"
                for a in x[hourly]
            ],
            textfont={"size": 10, "color": MUTED},
            customdata=list(clock.strftime("%H:%M")),
            hovertemplate="%{customdata}: %{y:.0f}° high",
            legendgroup=path.day,
            showlegend=False,
        ),
    ]
