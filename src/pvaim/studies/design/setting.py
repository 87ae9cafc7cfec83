"""From building files to cases that share one weather year, calendar and set of typical days."""

import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from pvaim.building.case import Case, GridLimits
from pvaim.building.hours import APPLIANCE_HEAT_SHARE, DAY_H, Hours
from pvaim.building.sunlight import Physics, WeatherSunlight
from pvaim.building.typical_days import TypicalDays, typical_days, typical_hours
from pvaim.core import progress
from pvaim.core.arrays import Floats
from pvaim.core.errors import InputError, flag
from pvaim.core.notes import Notes
from pvaim.inputs.building.read import BuildingInput, Locate, beside, read_buildings
from pvaim.inputs.building.series import SeriesReader, last_year, load_on
from pvaim.inputs.load import Load
from pvaim.inputs.timeline import YEAR_H, Timeline
from pvaim.inputs.weather import Weather, read_weather
from pvaim.physics.model import Model
from pvaim.physics.overlay import overlay
from pvaim.requests.design import DesignRequest
from pvaim.studies.site import warn_of_clock

PERSON_KW = 0.07  # the heat of a resident at home (SIA 2024)


@dataclass(frozen=True, eq=False)
class Plot:
    """One building, ready to be solved."""

    building: BuildingInput
    case: Case  # on the typical days
    year: Hours
    notes: Notes


@dataclass(frozen=True, eq=False)
class Setting:
    weather: Weather
    calendar: Timeline
    typical: TypicalDays
    plots: list[Plot]


def read_setting(request: DesignRequest, notes: Notes) -> Setting:
    locate = _sparing_outputs(request)
    readers = [SeriesReader(one, locate, Notes()) for one in read_buildings(request.files)]
    weather = _shared_weather(readers, notes)
    calendar, loads = _shared_calendar(readers, weather, notes)
    light = overlay(weather, calendar)
    ghi, temp_air = light @ weather.ghi, overlay(weather, calendar, sunlit=False) @ weather.temp_air
    weekday = np.repeat(calendar.local[DAY_H // 2 :: DAY_H].day_of_week < 5, DAY_H)
    count = request.typical_days or max(r.building.file.model.typical_days for r in readers)
    typical = typical_days(temp_air, ghi, weekday, count)
    limits = GridLimits(request.grid_multiple, request.peak_kw, request.peak_kw)
    plots = []
    for reader, load in zip(readers, loads, strict=True):
        file = reader.building.file
        year = _year(reader, calendar, load_on(load, calendar), temp_air, ghi)
        case = Case(
            file,
            typical_hours(year, typical, file.model.rescale_load),
            WeatherSunlight(weather, light, Physics.of(file, weather)),
            weather.site.latitude,
            float(temp_air.min()),
            limits,
        )
        plots.append(Plot(reader.building, case, year, reader.notes))
    return Setting(weather, calendar, typical, plots)


def _sparing_outputs(request: DesignRequest) -> Locate:
    """A file that a building reads must not be one that the run is to write."""
    writers = request.given(*(name for name, it in request.options().items() if it.writes_file))
    outputs = {os.path.realpath(getattr(request, name)): name for name in writers}

    def checked(building_file: str, name: str) -> Path:
        path = beside(building_file, name)
        if outputs and (option := outputs.get(os.path.realpath(str(path).replace("\0", "")))):
            cause = f"{flag(option)} would overwrite it"
            raise InputError(cause, "Choose another name for the output.", file=name)
        return path

    return checked


def _shared_weather(readers: list[SeriesReader], notes: Notes) -> Weather:
    """Each distinct source is read once, and all must hold the same year."""
    shared, seen = None, set()
    for reader in readers:
        options, origin = reader.weather_options(), reader.building.origin
        if options in seen:
            continue
        seen.add(options)
        with origin.reading("weather"):
            weather = read_weather(options, Notes() if shared else notes)
            if weather.timeline.period != "year":
                raise InputError(
                    f"covers {weather.timeline.days:.3g} days, and equipment is sized for a year",
                    "Give a whole year, such as a typical one.",
                )
            shared = shared or weather
            if weather.site != shared.site or not np.array_equal(weather.ghi, shared.ghi):
                raise InputError(
                    f"differs from that of {readers[0].building.origin.name}",
                    "Give all buildings of a district the same weather, or run them apart.",
                )
    assert shared is not None
    _check_temperatures(readers, shared)
    warn_of_clock(shared, Model(), notes)
    return shared


def _check_temperatures(readers: list[SeriesReader], weather: Weather) -> None:
    """A panel can do with an assumed temperature; heating would be sized for no winter."""
    heated = next((r.building for r in readers if r.building.file.is_heated), None)
    if heated and not np.ptp(weather.temp_air):
        raise heated.origin.error(
            ("building", "heated_area_m2"),
            "building.heated_area_m2 asks for heating, but the weather has no air temperatures",
            "Give a weather file that has them, or leave the key out to size PV and battery alone.",
        )


def _shared_calendar(
    readers: list[SeriesReader], weather: Weather, notes: Notes
) -> tuple[Timeline, list[Load]]:
    """That of the first load with dates of its own, or else the weather's."""
    undated = calendar = last_year(weather.timeline)
    loads = []
    for number, reader in enumerate(readers):
        progress.report("Reading buildings", number / len(readers))
        loads.append(reader.load(weather.site, undated))
    if dated := next((load for load in loads if load.timeline.start != undated.start), None):
        calendar = last_year(dated.timeline)
        loads = [
            reader.load(weather.site, calendar) if load.timeline.start == undated.start else load
            for reader, load in zip(readers, loads, strict=True)
        ]
    records = [weather.timeline, *(load.timeline for load in loads)]
    if any(record.days > 367 or last_year(record) != calendar for record in records):
        notes.assume(
            f"The year is the 365 days from {calendar.local[DAY_H // 2]:%Y-%m-%d}. Weather of "
            "other years is laid onto it by date, and loads by weekday and season."
        )
    return calendar, loads


def _year(
    reader: SeriesReader, calendar: Timeline, load_kw: Floats, temp_air: Floats, ghi: Floats
) -> Hours:
    building, hour = reader.building.file.building, calendar.local.hour.to_numpy()
    people_kw = PERSON_KW * building.residents * np.take(building.occupancy, hour)
    windows_kw = building.solar_aperture * (building.heated_area_m2 or 0) * ghi / 1000
    buy, sell = reader.prices(calendar)
    return Hours(
        of_year=np.arange(YEAR_H),
        weight=np.ones(YEAR_H),
        following=np.append(np.arange(1, YEAR_H), -1),
        temp_air=temp_air,
        ghi=ghi,
        load_kw=load_kw,
        water_kw=np.take(building.water_kw, hour),
        gain_kw=APPLIANCE_HEAT_SHARE * load_kw + people_kw + windows_kw,
        buy=buy,
        sell=sell,
        grid_kg_per_kwh=reader.grid_kg_per_kwh(calendar),
        sunlit=np.ones(YEAR_H, dtype=bool),
    )
