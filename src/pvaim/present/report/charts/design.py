"""The charts of `design`."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from pvaim.core.angles import COMPASS
from pvaim.present.report.charts.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    MUTED,
    ORANGE,
    PINK,
    RAMP,
    RED,
    SKY,
    STAR,
    day_figure,
    figure,
    line,
)
from pvaim.present.wording import design as said
from pvaim.studies.design.results import Design, District, Flows, Solution

_POINT = "Point of the front (number)"
# By compass point, from warm in the south to cool in the north; the patterns tell east from west.
_FACING = {
    "up": (GREY, ""),
    "S": (RED, ""),
    "SE": (ORANGE, ""),
    "SW": (ORANGE, "/"),
    "E": (GREEN, ""),
    "W": (GREEN, "/"),
    "NE": (SKY, ""),
    "NW": (SKY, "/"),
    "N": (BLUE, ""),
}


def front(result: Design, points: Sequence[Solution]) -> go.Figure:
    chart = figure("CAPEX (money a year)", "OPEX (money a year)", 360, showlegend=True)
    chart.add_scatter(
        x=[one.costs.capex for one in points],
        y=[one.costs.opex for one in points],
        name="Least OPEX for its CAPEX",
        text=said.point_labels(points),
        mode="lines+markers+text",
        textposition="top right",
        textfont={"size": 10, "color": MUTED},
        line={"color": BLUE, "width": 1.5},
        marker_size=8,
        cliponaxis=False,
        hovertemplate="Point %{text}: CAPEX %{x:,.0f}, OPEX %{y:,.0f}<extra></extra>",
    )
    return chart.add_scatter(
        x=[result.costs.capex],
        y=[result.costs.opex],
        name="This design",
        mode="markers",
        marker=STAR,
        hovertemplate="CAPEX %{x:,.0f}, OPEX %{y:,.0f}<extra></extra>",
    )


def equipment(points: Sequence[Solution], fields: Sequence[str], y: str) -> go.Figure:
    chart = _along(y)
    symbols = ("circle", "square", "diamond", "triangle-up")
    for field, colour, symbol in zip(fields, (ORANGE, BLUE, GREEN, PINK), symbols, strict=False):
        sizes = [getattr(one.equipment, field) for one in points]
        name = "{} ({})".format(*said.EQUIPMENT[field])
        marked: dict[str, Any] = {"mode": "lines+markers", "marker": {"symbol": symbol, "size": 7}}
        if any(sizes):
            chart.add_trace(line(said.point_labels(points), sizes, name, colour, **marked))
    return chart


def roof_use(points: Sequence[Solution]) -> go.Figure:
    chart, areas = _along("Panel area (m²)"), [said.panel_areas(one.arrays) for one in points]
    for facing, (colour, pattern) in _FACING.items():
        if any(m2 := [sum(one.get(facing, [])) for one in areas]):
            marker = {"color": colour, "pattern": {"shape": pattern, "size": 5}, "cornerradius": 0}
            chart.add_bar(x=said.point_labels(points), y=m2, name=facing, marker=marker)
    return chart.update_layout(barmode="stack")


def _along(y: str) -> go.Figure:
    chart = figure(_POINT, y, 300, showlegend=True, hovermode="x unified")
    chart.update_xaxes(type="category", tickangle=0)
    return chart.update_yaxes(rangemode="tozero", hoverformat=",.2f")


def day(flows: Flows) -> go.Figure:
    """Sources above zero and uses below it, so the two sides of each hour are equal."""
    battery = np.array(flows.battery_kw)
    bars: Mapping[str, tuple[str, np.ndarray]] = {
        "Solar": (ORANGE, np.array(flows.pv_kw)),
        "Battery": (GREEN, battery),
        "Import": (MUTED, np.array(flows.import_kw)),
        "Household": (BLUE, -np.array(flows.load_kw)),
        "Heating": (RED, -np.array(flows.heating_kw)),
        "Export": (SKY, -np.array(flows.export_kw)),
    }
    chart = day_figure().update_layout(
        height=360, barmode="relative", bargap=0.1, barcornerradius=0
    )
    for name, (colour, kw) in bars.items():
        if kw.any():
            chart.add_bar(x=np.arange(24) + 0.5, y=kw, name=name, marker_color=colour)
    return chart.update_yaxes(zeroline=True, zerolinecolor=INK, zerolinewidth=1)


def orientations(district: District) -> go.Figure:
    areas = said.panel_areas(district.by_orientation)
    chart = figure("Facing (compass point)", "Panel area (m²)", showlegend=True, barmode="stack")
    for band, (name, colour) in enumerate(zip(said.TILT_BANDS, RAMP[2:], strict=True)):
        if any(m2 := [by_tilt[band] for by_tilt in areas.values()]):
            chart.add_bar(x=list(areas), y=m2, name=f"Tilt: {name}", marker_color=colour)
    points = ["up"] * ("up" in areas) + list(COMPASS[::2])
    chart.update_xaxes(categoryarray=points, range=[-0.5, len(points) - 0.5])
    return chart.update_layout(hovermode="x unified", yaxis_hoverformat=",.0f", barcornerradius=0)
