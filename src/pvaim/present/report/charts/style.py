"""The look that all charts share."""

import html
from collections.abc import Mapping
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from pvaim.present import words

INK, MUTED, GRID, PAPER = "#1b2733", "#5a6876", "#e4e8ec", "#ffffff"  # as in report.css
# Okabe and Ito's palette, whose colours stay apart with any colour blindness.
ORANGE, BLUE, GREEN, RED, SKY, PINK = (
    "#e69f00", "#0072b2", "#009e73", "#d55e00", "#56b4e9", "#cc79a7",
)  # fmt: skip
GREY = "#9aa5b1"
# ColorBrewer's YlOrBr: it darkens steadily, so it keeps its order in grey too.
RAMP = ("#fffbe8", "#fff3c4", "#fee391", "#fec44f", "#fe9929", "#e8690f", "#a63a03")
STAR = {"symbol": "star", "size": 17, "color": ORANGE, "line": {"width": 1, "color": INK}}

_AXIS = {
    "gridcolor": GRID,
    "linecolor": GREY,
    "zeroline": False,
    "automargin": True,
    "fixedrange": True,  # a finger on a chart scrolls the page
    "title": {"standoff": 8, "font": {"size": 12, "color": MUTED}},
    "tickfont": {"size": 11, "color": MUTED},
    "separatethousands": True,
    "exponentformat": "none",
}
_FONTS = "-apple-system, BlinkMacSystemFont, Segoe UI, Roboto, Helvetica, Arial, sans-serif"
_LAYOUT = {
    "font": {"family": _FONTS, "color": INK},
    "colorway": [ORANGE, BLUE, GREEN, RED, SKY, PINK, GREY],
    "paper_bgcolor": PAPER,
    "plot_bgcolor": PAPER,
    "margin": {"l": 8, "r": 8, "t": 12, "b": 8},
    "xaxis": _AXIS | {"showgrid": False, "showline": True, "ticks": "outside", "tickcolor": GREY},
    "yaxis": _AXIS,
    "legend": {"orientation": "h", "x": 0, "y": 0, "yanchor": "bottom", "traceorder": "normal"}
    | {"xref": "container", "yref": "container", "font": {"size": 11}},
    "hoverlabel": {"bgcolor": PAPER, "namelength": -1},
    "dragmode": False,
    "barcornerradius": 2,
}


def figure(x: str, y: str, height: int = 320, **layout: Any) -> go.Figure:
    """An empty chart. `x` and `y` name the axes, with their units."""
    empty = go.Figure(layout={"template": {"layout": _LAYOUT}, "height": height})
    return empty.update_layout(xaxis_title_text=x, yaxis_title_text=y, **layout)


def line(x: Any, y: Any, name: str, colour: str, dash: str = "solid", **more: Any) -> go.Scatter:
    style = {"color": colour, "width": 2.5 if dash == "solid" else 1.6, "dash": dash}
    return go.Scatter(x=x, y=y, name=name, line=style, **{"mode": "lines", **more})


def area(x: Any, y: Any, name: str, colour: str, **more: Any) -> go.Scatter:
    fill = {"fill": "tozeroy", "fillcolor": colour}
    return go.Scatter(x=x, y=y, name=name, mode="lines", line_width=0, **fill, **more)


def gain_bars(gains: Mapping[str, float], name: str, colour: str) -> go.Bar:
    """Each with its value written above it."""
    return go.Bar(
        x=list(gains),
        y=list(gains.values()),
        name=name,
        marker_color=colour,
        width=0.55,
        text=["+" * (gain > 0) + words.number(gain) for gain in gains.values()],
        textposition="outside",
        textfont_size=11,
        constraintext="none",
        cliponaxis=False,
        hoverinfo="skip",
    )


def pale(colour: str, opacity: float = 0.3) -> str:
    return "rgba({}, {}, {}, {})".format(*bytes.fromhex(colour[1:]), opacity)


def plain(text: str) -> str:
    """Plotly reads tags in its labels, so text from a file must pass through here."""
    return html.escape(text, quote=False)


def day_figure(y: str = "Power (kW)") -> go.Figure:
    """An empty chart of one day."""
    hours = list(range(0, 25, 3))
    day = figure("Time of day (h)", y, hovermode="x unified", yaxis_hoverformat=",.2f")
    return day.update_xaxes(range=[0, 24], tickvals=hours, ticktext=list(map(str, hours)))


def date_axis(index: pd.DatetimeIndex, *, with_year: bool) -> dict[str, Any]:
    """A typical year has no number to show."""
    days, year = (index[-1] - index[0]).days, " %Y" * with_year
    ticks = "%d %b" if days < 150 else "%b" + "<br>%Y" * with_year if days < 1500 else "%Y"
    daily = {"dtick": 86_400_000} if days < 5 else {}  # in ms; else a date is named twice
    return {"type": "date", "tickformat": ticks, "hoverformat": f"%d %b{year}", **daily}


def colour_bar(title: str) -> dict[str, Any]:
    """A thin scale above a chart, where it takes no width from a phone."""
    return {
        "orientation": "h",
        "y": 1,
        "yanchor": "bottom",
        "ypad": 4,
        "thickness": 8,
        "outlinewidth": 0,
        "tickfont": _AXIS["tickfont"],
        "title": {"text": title, "side": "top", "font": {"size": 12, "color": MUTED}},
    }
