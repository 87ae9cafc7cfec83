"""The charts of `fleet`."""

import math
from collections.abc import Sequence

import plotly.graph_objects as go

from pvaim.present import words
from pvaim.present.report.charts.style import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    RAMP,
    STAR,
    colour_bar,
    figure,
    pale,
    plain,
)
from pvaim.present.wording import fleet as said
from pvaim.studies.fleet.results import SitePoint, StandardSet

_GAIN = "Gain over the rule of thumb (%)"
_CROWD = 300  # sites, past which the dots are small


def sites(points: Sequence[SitePoint]) -> go.Figure:
    """Without a base map, which would have to be fetched."""
    chart = figure("Longitude (° east)", "Latitude (° north)", 380, showlegend=False)
    dot = {"size": 6 if len(points) > _CROWD else 12, "line": {"color": INK, "width": 0.5}}
    scored = sorted(
        (p for p in points if p.gain_percent is not None), key=lambda p: p.gain_percent or 0
    )
    shades = {"color": [p.gain_percent for p in scored], "colorscale": RAMP[1:]}
    for some, look in (
        ([p for p in points if p.gain_percent is None], {"color": GREY}),
        (scored, shades | {"colorbar": colour_bar(_GAIN)}),
    ):
        x, y = [p.longitude for p in some], [p.latitude for p in some]
        chart.add_scatter(x=x, y=y, mode="markers", marker=dot | look, **_hover(some))
    latitudes = [p.latitude for p in points]
    middle = math.radians(min(abs(min(latitudes) + max(latitudes)) / 2, 75))
    chart.update_yaxes(scaleanchor="x", scaleratio=1 / math.cos(middle))  # a km is a km both ways
    return chart.update_xaxes(showgrid=True)


def gains(points: Sequence[SitePoint]) -> go.Figure:
    percents = [p.gain_percent for p in points if p.gain_percent is not None]
    return figure(_GAIN, "Sites (number)", 380, bargap=0.06).add_histogram(
        x=percents, nbinsx=24, hovertemplate="%{x} %: %{y} sites<extra></extra>"
    )


def angles(points: Sequence[SitePoint], standards: StandardSet | None) -> go.Figure:
    chart = figure("Turn from facing the equator (° west)", "Tilt (°)", showlegend=True)
    chart.add_scatter(
        x=[p.west_of_equator for p in points],
        y=[p.tilt for p in points],
        name="A site's best",
        mode="markers",
        marker={"color": pale(BLUE, 0.5), "size": 5 if len(points) > _CROWD else 8},
        **_hover(points),
    )
    if standards:
        chart.add_scatter(
            x=[one.west_of_equator for one in standards.orientations],
            y=[one.tilt for one in standards.orientations],
            name="Standard",
            mode="markers",
            marker=STAR,
            hovertext=list(map(said.standard, standards.orientations)),
            hoverinfo="text",
        )
    reach = max(90, *(abs(p.west_of_equator) for p in points)) + 8
    return chart.update_xaxes(range=[-reach, reach], dtick=45).update_yaxes(
        range=[-4, 94], dtick=15
    )


def losses(sets: Sequence[StandardSet]) -> go.Figure:
    chart = figure("Standard orientations (number)", "Loss (%)", xaxis_type="category")
    counts = [str(len(one.orientations)) for one in sets]
    for name, colour, percents in (
        ("Mean of all sites", BLUE, [one.mean_loss_percent for one in sets]),
        ("Worst site", ORANGE, [one.worst_loss_percent for one in sets]),
    ):
        chart.add_bar(x=counts, y=percents, name=name, marker_color=colour, texttemplate="%{y:.1f}")
    chart.update_traces(textposition="outside", cliponaxis=False, hoverinfo="skip")
    return chart.update_yaxes(rangemode="tozero")


def _hover(points: Sequence[SitePoint]) -> dict[str, object]:
    lines = [
        f"{plain(p.id)}<br>{words.facing(p.tilt, p.azimuth)}<br>{words.percent(p.gain_percent)}"
        for p in points
    ]
    return {"hovertext": lines, "hoverinfo": "text"}
