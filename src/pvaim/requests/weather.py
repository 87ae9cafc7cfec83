"""Where the weather comes from, and how to read its clock."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from pvaim.core.errors import InputError, flag, quoted
from pvaim.requests.base import Data, Lower, Option, Request, Zone

WEATHER = "Weather and place"
READING = "Reading files"

Stamps = Annotated[Literal["start", "middle", "end"], Lower]


class WeatherOptions(Request):
    weather: Annotated[
        Data,
        Option(
            "A weather file in any usual format, or 'example'.", WEATHER, "FILE", reads_file=True
        ),
    ] = None
    lat: Annotated[
        Annotated[float, Field(ge=-90, le=90)] | None,
        Option("Latitude, north positive. With --lon alone, downloads weather.", WEATHER, "DEG"),
    ] = None
    lon: Annotated[
        Annotated[float, Field(ge=-180, le=180)] | None,
        Option("Longitude, east positive.", WEATHER, "DEG"),
    ] = None
    clear_sky: Annotated[
        Annotated[Literal["ineichen", "textbook"], Lower] | None,
        Option("A cloudless year in place of a file or download.", WEATHER),
    ] = None
    tz: Annotated[
        Zone | None, Option("The site's wall clock. Default: from its place.", WEATHER, "ZONE")
    ] = None
    weather_tz: Annotated[
        Zone | None, Option("The zone of the weather's stamps, such as UTC.", READING, "ZONE")
    ] = None
    weather_stamps: Annotated[
        Stamps | None, Option("Which part of its step a weather stamp names.", READING)
    ] = None
    weather_shift_minutes: Annotated[
        Annotated[float, Field(ge=-1440, le=1440)] | None,
        Option("Add this to every weather stamp.", READING, "MINUTES"),
    ] = None
    date_order: Annotated[
        Annotated[Literal["dmy", "mdy", "ymd"], Lower] | None,
        Option("How to read a date such as 01/02/2024.", READING),
    ] = None

    @property
    def names_weather(self) -> bool:
        return bool(self.given("weather", "lat", "lon", "clear_sky"))

    @property
    def needs_weather(self) -> bool:
        """A study that can do without weather overrides this."""
        return True

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self.excludes("weather", ("clear_sky",), "both give the weather")
        if self.weather is not None:
            if not isinstance(self.weather, str) and not hasattr(self.weather, "iloc"):
                raise InputError(
                    f"--weather: {quoted(self.weather)} cannot be used",
                    "Give a file's name or a pandas frame.",
                    option="weather",
                )
        elif self.needs_weather:
            self._check_place()
        return self

    def _check_place(self) -> None:
        if not self.names_weather:
            raise InputError(
                "No weather was given",
                "Give --lat and --lon, or --weather FILE; to try it out, --weather example.",
                option="weather",
            )
        for name in ("lat",) if self.clear_sky == "textbook" else ("lat", "lon"):
            if getattr(self, name) is None:
                raise InputError(
                    f"{flag(name)} is missing",
                    "Give the site's place in degrees; north and east are positive.",
                    option=name,
                )
        if self.clear_sky and (
            unused := self.given("weather_tz", "weather_stamps", "weather_shift_minutes")
        ):
            raise InputError(
                f"{flag(unused[0])} is for a weather file",
                "Leave it out with --clear-sky.",
                option=unused[0],
            )
