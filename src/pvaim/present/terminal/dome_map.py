"""A small map of the goal over all orientations. Shading repeats colour, for plain terminals."""

import numpy as np
from rich.text import Text

from pvaim.core.angles import compass, toward_equator
from pvaim.studies.aim.results import Aimed

_STEP_DEG = 15
# Least per cent of the best, shade, colour (from viridis, which colour-blind readers can order).
_LEVELS = (
    (99, "█", "#fde725"),
    (95, "▓", "#7ad151"),
    (90, "▒", "#22a884"),
    (75, "░", "#2a788e"),
    (-np.inf, "·", "#6a5fa8"),
)
_MARK = "◆"
PLAIN_MARKS = str.maketrans("█▓▒░◆", "#+=-@")


def dome_map(result: Aimed, title: str, marked: str) -> Text:
    west_to_east = toward_equator(result.site.latitude) - 180
    tilts = np.arange(90.0, -1, -_STEP_DEG)
    azimuths = west_to_east + np.arange(0.0, 361, _STEP_DEG)
    values = result._operation.dome(tilts, azimuths % 360).values
    percents = 100 * values / values.max() if values.max() > 0 else np.zeros_like(values)
    marks = {
        (
            round((90 - array.tilt) / _STEP_DEG),
            round((array.azimuth - west_to_east) % 360 / _STEP_DEG),
        )
        for array in result.arrays
    }
    text = Text(no_wrap=True)
    text.append(f"  {title}\n", "dim")
    for row, tilt in enumerate(tilts):
        text.append(f"  {tilt:3.0f}° ", "dim")
        for column, percent in enumerate(percents[row]):
            _, shade, colour = next(level for level in _LEVELS if percent >= level[0])
            text.append(shade, colour)
            text.append(*((_MARK, "bold red") if (row, column) in marks else (shade, colour)))
        if row < len(_LEVELS):
            least, shade, colour = _LEVELS[row]
            text.append(f"  {shade * 2}", colour)
            text.append(f" {least} % or more" if least > 0 else " less", "dim")
        elif row == len(_LEVELS):
            text.append(f"   {_MARK}", "bold red")
            text.append(f" {marked}", "dim")
        text.append("\n")
    text.append(" " * 7 + "".join(f"{compass(a):<6}" for a in azimuths[::3]).rstrip(), "dim")
    return text
