"""The request of `inspect`."""

from typing import Self

from pydantic import model_validator

from pvaim.core.errors import InputError
from pvaim.requests.demand import LoadFlags, PriceFlags
from pvaim.requests.output import ReportFlag, SeriesFlag
from pvaim.requests.weather import WeatherOptions


class InspectRequest(ReportFlag, SeriesFlag, PriceFlags, LoadFlags, WeatherOptions):
    @property
    def needs_weather(self) -> bool:
        """Beside another file, --lat and --lon only give the site's clock."""
        return (
            self.weather is not None
            or bool(self.clear_sky)
            or not self.given("load", "buy", "sell", "tariff")
        )

    @model_validator(mode="before")
    @classmethod
    def _something(cls, options: dict[str, object]) -> dict[str, object]:
        if not options.keys() & {
            "weather",
            "lat",
            "lon",
            "clear_sky",
            "load",
            "buy",
            "sell",
            "tariff",
        }:
            raise InputError(
                "Nothing was given to inspect",
                "Give --weather FILE, --load FILE or --buy FILE.",
                option="weather",
            )
        return options

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.excludes("buy", ("tariff",), "both say what a kWh costs")
        if self.series and not self.needs_weather:
            raise InputError(
                "Here --series writes the weather as read",
                "Give --weather, or write the load's series with optimize or evaluate.",
                option="series",
            )
        return self
