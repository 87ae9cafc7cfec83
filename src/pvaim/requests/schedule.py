"""The request of `schedule`."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from pvaim.core.angles import ANY_AZIMUTH, ANY_TILT
from pvaim.core.errors import InputError, flag
from pvaim.requests.base import FileName, Lower, Option, Positive
from pvaim.requests.model import ModelOptions
from pvaim.requests.output import OUTPUT, ReportFlag, SeriesFlag
from pvaim.requests.panels import PANELS, AzimuthFlag, Tilts

SCHEDULE = "Schedule"
Method = Literal["best", "noon", "linear"]


class ScheduleRequest(ReportFlag, SeriesFlag, ModelOptions):
    periods: Annotated[
        Annotated[int, Field(ge=1, le=365)], Option("Settings in a year, 1 to 365.", SCHEDULE, "N")
    ] = 4
    method: Annotated[
        Annotated[Method, Lower],
        Option("The best for the weather, or a rule that needs only --lat.", SCHEDULE),
    ] = "best"
    kwp: Annotated[Positive | None, Option("The total size. Default: 1.", PANELS, "KWP")] = None
    tilt: Annotated[Tilts, Option("The tilts that the rack allows.", PANELS, "LOW:HIGH")] = ANY_TILT
    azimuth: AzimuthFlag = ANY_AZIMUTH
    ac_limit_kw: Annotated[Positive | None, Option("The inverter's limit.", PANELS, "KW")] = None
    ics: Annotated[
        FileName | None,
        Option("Write the moves as yearly calendar events.", OUTPUT, "FILE.ics", writes_file=True),
    ] = None

    @property
    def needs_weather(self) -> bool:
        return self.method == "best" or bool(self.given("weather", "lon", "clear_sky"))

    def _check_place(self) -> None:
        if self.given("lat", "lon", "clear_sky") == ["lat"]:
            remedy = "Give the longitude too, or --method noon for a rule from latitude alone."
            raise InputError("--lon is missing", remedy, option="lon")
        super()._check_place()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.needs_weather:
            return self
        if self.lat is None:
            remedy = "Give the latitude in degrees, north positive, or --weather FILE."
            raise InputError("--lat is missing", remedy, option="lat")
        model = [name for name in ModelOptions.model_fields if name != "lat"]
        if unused := self.given(*model, "kwp", "ac_limit_kw", "series"):
            raise InputError(
                f"{flag(unused[0])} has no meaning without weather",
                "Give --weather FILE or --lon too, or leave it out.",
                option=unused[0],
            )
        return self
