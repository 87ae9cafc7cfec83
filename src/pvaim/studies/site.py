"""From a request's weather and model options to the panels' physics, with what was assumed."""

from pvaim.core.angles import compass
from pvaim.core.notes import Notes
from pvaim.inputs.horizon import read_horizon
from pvaim.inputs.timeline import MEAN_YEAR_DAYS, Timeline
from pvaim.inputs.weather import Weather, read_weather
from pvaim.physics.model import DEFAULT_LOSSES_PERCENT, Model
from pvaim.physics.panels import Panels
from pvaim.requests.model import ModelOptions
from pvaim.search.allowed import Allowed
from pvaim.search.dome import best_orientation

_SKIES = {
    "perez": "Perez sky",
    "haydavies": "Hay-Davies sky",
    "reindl": "Reindl sky",
    "isotropic": "Isotropic sky",
    "beam": "Direct light only",
}
_MODULES = {
    "standard": "a standard module (reflection, heat, 96 % inverter)",
    "noct-wind": "a module derated to 93 % and cooled by wind",
    "ideal": "an ideal module",
}


def read_site(request: ModelOptions, notes: Notes, *, own_horizon: bool = False) -> Panels:
    """`own_horizon` says that the caller will shade some faces by horizons of their own."""
    given = request.horizon
    weather = read_weather(request, notes, own_horizon=own_horizon or given is not None)
    horizon = None if given is None else read_horizon(given, weather.site.latitude, notes)
    model = _model(request, weather)
    notes.assume(_described(model, shaded=horizon is not None))
    warn_of_clock(weather, model, notes)
    return Panels.of(weather, model, horizon)


def warn_of_clock(weather: Weather, model: Model, notes: Notes) -> None:
    """Where the sun disagrees with the stated clock, give the most-energy azimuth by both."""
    if weather.doubt is None:
        return
    by_rule, by_sun = (
        best_orientation(Panels.of(reading, model), reading.timeline.hours, Allowed(), 10).azimuth
        for reading in (weather, weather.doubt.weather)
    )
    notes.warn(
        "weather-clock",
        f"The weather's light fits the sun best with its clock shifted by "
        f"{weather.doubt.shift_minutes:+d} minutes. The clock as read puts the most "
        f"energy at azimuth {by_rule:.0f}° ({compass(by_rule)}); with --weather-shift-minutes "
        f"{weather.doubt.shift_minutes} it is at {by_sun:.0f}° ({compass(by_sun)}).",
    )


def length_in_words(timeline: Timeline) -> str:
    return f"{timeline.days:.3g} day{'s' * (round(timeline.days, 2) != 1)}"


def note_period(timeline: Timeline, notes: Notes) -> None:
    if timeline.period == "record":
        notes.warn(
            "short-record",
            f"The record covers {length_in_words(timeline)}, not a year: figures are totals over "
            "it, and the answer holds for those days only.",
        )
    elif timeline.days > 367:
        notes.assume(
            f"Figures are for the mean year of {timeline.days / MEAN_YEAR_DAYS:.1f} years."
        )


def note_size(kwp: float | None, notes: Notes, *, matters: bool) -> None:
    if kwp is None and matters:
        notes.warn(
            "default-kwp",
            "No size was given, so 1 kWp is assumed. It changes the answer: give --kwp.",
        )
    elif kwp is None:
        notes.assume("Figures are for 1 kWp of panels (--kwp).")


def _model(request: ModelOptions, weather: Weather) -> Model:
    losses = request.losses_percent
    if losses is None:
        losses = DEFAULT_LOSSES_PERCENT if request.module == "standard" else 0.0
    sky = "beam" if weather.beam_only else request.sky
    return Model(sky, request.module, losses, request.albedo, request.gcr or None)


def _described(model: Model, shaded: bool) -> str:
    parts = [
        _SKIES[model.sky],
        f"albedo {model.albedo:g}" * (model.sky != "beam"),
        _MODULES[model.module],
        f"{model.losses_percent:g} % losses" * bool(model.losses_percent),
        f"endless rows at a ground cover of {model.gcr}" * bool(model.gcr),
        "the horizon given" if shaded else "no nearby shade (--horizon)",
    ]
    return ", ".join(filter(None, parts)) + "."
