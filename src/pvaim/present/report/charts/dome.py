"""The polar map of a goal: azimuth round the circle, tilt outward from its centre."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from pvaim.core.angles import COMPASS
from pvaim.core.arrays import Floats
from pvaim.present import words
from pvaim.present.report.charts.style import BLUE, INK, MUTED, PAPER, RAMP, figure, line, pale
from pvaim.search.allowed import Allowed
from pvaim.studies.aim.pictures import GoalMap
from pvaim.studies.aim.results import Plateau
from pvaim.studies.result import Array

_LEVELS = (50, 70, 80, 90, 95, 99)  # per cent of the best, between the colours of RAMP
_RIM, _EDGE = 90, 106  # in degrees of tilt from the centre
_ROUND = np.arange(0.0, 361, 3)
_SYMBOLS = {  # the first lies on top
    "answer": {"symbol": "star", "size": 19, "color": PAPER, "line": {"color": INK, "width": 1.5}},
    "rule": {"symbol": "x", "size": 11, "color": INK, "line": {"color": PAPER, "width": 1}},
    "other": {
        "symbol": "circle",
        "size": 14,
        "color": BLUE,
        "line": {"color": PAPER, "width": 1.5},
    },
    "kept": {"symbol": "square", "size": 10, "color": MUTED, "line": {"color": PAPER, "width": 1}},
}


@dataclass(frozen=True)
class Mark:
    name: str
    arrays: Sequence[Array]
    symbol: str


def dome(
    goal: GoalMap, marks: Sequence[Mark], allowed: Allowed, plateaus: Sequence[Plateau] = ()
) -> go.Figure:
    """`plateaus` belong to the first mark's arrays."""
    chart = figure("", "", 520, meta={"square": True})
    chart.add_traces([_bands(goal), _mask(), _net(), _readings(goal), *_labels()])
    if allowed != Allowed():
        chart.add_trace(_limits(allowed))
    if plateaus:
        chart.add_trace(_leeway(marks[0].arrays, plateaus))
    for symbol in reversed(_SYMBOLS):
        chart.add_traces([_marked(mark) for mark in marks if mark.arrays and mark.symbol == symbol])
    hidden = {"visible": False, "range": [-_EDGE, _EDGE], "constrain": "domain"}
    chart.update_legends(x=0.5, xanchor="center")
    return chart.update_layout(xaxis=hidden, yaxis=hidden | {"scaleanchor": "x"}, margin_t=6)


def _xy(tilts: ArrayLike, azimuths: ArrayLike) -> dict[str, Floats]:
    turn = np.radians(azimuths)
    x, y = np.multiply(tilts, np.sin(turn)), np.multiply(tilts, np.cos(turn))
    return {"x": x.astype(np.float32), "y": y.astype(np.float32)}


def _strokes(strokes: Sequence[tuple[ArrayLike, ArrayLike]]) -> dict[str, Floats]:
    """Several lines of tilts and azimuths as one, with a gap after each."""
    points = [_xy(*stroke) for stroke in strokes]
    return {axis: np.concatenate([[*p[axis], np.nan] for p in points]) for axis in "xy"}


def _bands(goal: GoalMap) -> go.Contour:
    """Plotly has no polar contours, so this is a square, whose corners `_mask` covers."""
    axis = np.arange(-_RIM, _RIM + 1, 1.5)
    x, y = np.meshgrid(axis, axis)
    percent = goal.percent(np.minimum(np.hypot(x, y), _RIM), np.degrees(np.arctan2(x, y)))
    # Contours come in equal steps only, so the levels are numbered.
    band = np.interp(percent, [0, *_LEVELS, 100], [0, *range(1, len(RAMP)), len(_LEVELS) + 0.25])
    return go.Contour(
        x=axis,
        y=axis,
        z=band.astype(np.float32),
        contours={"start": 1, "end": len(_LEVELS), "size": 1},
        colorscale=[[index / len(_LEVELS), colour] for index, colour in enumerate(RAMP)],
        line={"color": pale(PAPER, 0.6), "width": 0.7},
        hoverinfo="skip",
        colorbar={
            "orientation": "h",
            "y": 0,
            "yanchor": "top",
            "ypad": 6,
            "len": 280,
            "lenmode": "pixels",
            "thickness": 10,
            "outlinewidth": 0,
            "tickvals": list(range(1, len(RAMP))),
            "ticktext": [f"{level} %" for level in _LEVELS],
            "tickangle": 0,
            "tickfont": {"size": 11, "color": MUTED},
        },
    )


def _mask() -> go.Scatter:
    ring = _xy(np.repeat([_RIM, 2 * _RIM], len(_ROUND)), np.concatenate([_ROUND, _ROUND[::-1]]))
    return go.Scatter(
        **ring, mode="none", fill="toself", fillcolor=PAPER, hoverinfo="skip", showlegend=False
    )


def _net() -> go.Scatter:
    rings = [(tilt, _ROUND) for tilt in (30, 60, _RIM)]
    spokes = [([0, _RIM], azimuth) for azimuth in range(0, 360, 45)]
    style = {"color": pale(INK, 0.22), "width": 0.8}
    net = _strokes([*rings, *spokes])
    return go.Scatter(**net, mode="lines", line=style, hoverinfo="skip", showlegend=False)


def _labels() -> list[go.Scatter]:
    quiet = {"mode": "text", "hoverinfo": "skip", "showlegend": False, "cliponaxis": False}
    points = [f"<b>{name}</b>" for name in COMPASS[::2]]
    points[::2] = [f"{name}<br>{90 * index}°" for index, name in enumerate(points[::2])]
    tilts = ["tilt 30°", "60°", "90°"]
    return [
        go.Scatter(**_xy(99.5, np.arange(0, 360, 45)), text=points, textfont_size=11, **quiet),
        go.Scatter(**_xy([30, 60, 85], 67.5), text=tilts, textfont_size=10, **quiet),
    ]


def _readings(goal: GoalMap) -> go.Scatter:
    """Unseen points that answer the pointer."""
    tilts, azimuths = (a.ravel() for a in np.meshgrid(np.arange(5.0, 91, 5), np.arange(0, 360, 10)))
    return go.Scatter(
        **_xy(tilts, azimuths),
        name="Share of the best",
        customdata=np.column_stack([tilts, azimuths, goal.percent(tilts, azimuths)]).astype("f4"),
        hovertemplate="tilt %{customdata[0]}°, azimuth %{customdata[1]}°: "
        "%{customdata[2]:.1f} %<extra></extra>",
        mode="none",
        showlegend=False,
    )


def _limits(allowed: Allowed) -> go.Scatter:
    tilt, azimuth = allowed.tilt, allowed.azimuth
    arc = np.linspace(azimuth.low, azimuth.high, 121)
    sides = [] if allowed.all_round else [([tilt.low, tilt.high], end) for end in arc[[0, -1]]]
    outline = _strokes([(tilt.low, arc), (tilt.high, arc), *sides])
    return line(outline["x"], outline["y"], "Your limits", INK, "dash", hoverinfo="skip")


def _leeway(arrays: Sequence[Array], plateaus: Sequence[Plateau]) -> go.Scatter:
    strokes: list[tuple[ArrayLike, ArrayLike]] = []
    for array, plateau in zip(arrays, plateaus, strict=True):
        left, right = plateau.azimuth
        arc = np.linspace(left, right + 360 * (right < left), 61)
        strokes += [(plateau.tilt, array.azimuth), (array.tilt, arc)]
    cross = _strokes(strokes)
    return line(cross["x"], cross["y"], "Each within 1 %", INK, hoverinfo="skip").update(
        line_width=1.5
    )


def _marked(mark: Mark) -> go.Scatter:
    return go.Scatter(
        **_xy([array.tilt for array in mark.arrays], [array.azimuth for array in mark.arrays]),
        name=mark.name,
        mode="markers",
        marker=_SYMBOLS[mark.symbol],
        legendrank=list(_SYMBOLS).index(mark.symbol) + 1,
        hovertext=[f"{words.size(a)}, {words.facing(a.tilt, a.azimuth)}" for a in mark.arrays],
        hoverinfo="name+text",
    )
