"""Warns of values that can be used, but were more likely meant in another unit."""

from pvaim.core.angles import Span
from pvaim.core.errors import flag
from pvaim.core.notes import Notes
from pvaim.goals.connection import Connection
from pvaim.requests.aim import AimRequest

# Each bound lies far from real systems, and well inside the factor of 1,000 that a slip makes.
_MOST_PER_KWP = 100  # kW of a limit, or kWh of a battery; real ones have 0.5 to 5
_MOST_KWP_PER_KW = 500  # of mean load; a home has about 10
_LEAST_PANEL_W = 2
_PER_KWP = {
    "ac_limit_kw": "kW, not W",
    "export_limit_kw": "kW, not W",
    "battery_kw": "kW, not W",
    "battery_kwh": "kWh, not Wh",
}


def warn_of_slips(
    request: AimRequest, new_kwp: float, connection: Connection, latitude: float, notes: Notes
) -> None:
    kwp = new_kwp + sum(face.kwp or 0 for face in request.existing)
    for name, unit in _PER_KWP.items():
        if (value := getattr(request, name) or 0) > _MOST_PER_KWP * kwp:
            said = f"{flag(name)} {value:g} is very large for {kwp:g} kWp."
            notes.warn("unit-doubt", f"{said} It is in {unit}.")
    if request.load is not None and 0 < (kw := connection.load_kw.mean()) < kwp / _MOST_KWP_PER_KW:
        said = f"{kwp:g} kWp is very large for a mean load of {kw:.2g} kW."
        notes.warn("unit-doubt", f"{said} Sizes are in kWp, not W, and --annual-kwh is in kWh.")
    if request.panel_w and request.panel_w < _LEAST_PANEL_W:
        notes.warn("unit-doubt", f"--panel-w {request.panel_w:g} is tiny. It is in W, not kW.")
    if request.azimuth == Span(0, 0) and latitude > 0:
        notes.warn("azimuth-doubt", "--azimuth 0 faces north. South, which PVGIS calls 0, is 180.")
