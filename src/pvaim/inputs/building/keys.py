"""The keys of a building file, with their units, bounds and defaults."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from pvaim.core.angles import parse_azimuth, parse_tilt
from pvaim.core.errors import quoted
from pvaim.core.limits import MAX_ROOFS
from pvaim.inputs.building.equipment import (
    Battery,
    Boiler,
    HeatingTank,
    HeatPump,
    Money,
    Pv,
    Section,
    Share,
    SpaceHeater,
    WaterHeater,
    WaterTank,
)

VERSION = 1
MOST_KG_PER_KWH = 2.0  # old lignite plants emit 1.3
FLAT_UP_TO_DEG = 1.0
FLOOR_PER_PERSON_M2 = 50.0
WATER_KWH_PER_L_K = 4.18 / 3600
# SIA 2024, dwellings, for the hours starting 00 to 23
_OCCUPANCY = [1] * 6 + [0.6, 0.4, 0, 0, 0, 0, 0.8, 0.4, 0, 0, 0, 0.4, 0.8, 0.8, 0.8, 1, 1, 1]
_DRAWS = {6: 0.1875, 12: 0.25, 18: 0.25, 19: 0.3125}  # hour: share of the day's hot water
_WATER_PROFILE = [_DRAWS.get(hour, 0) for hour in range(24)]

Hourly = Annotated[list[Annotated[float, Field(ge=0)]], Field(min_length=24, max_length=24)]
Price = Annotated[float, Field(ge=-1e6, le=1e6)]
Factor = Annotated[float, Field(ge=0, le=MOST_KG_PER_KWH)]
_IN_KG = Field(description="kg per kWh, not grams")
Name = Annotated[str, Field(min_length=1, max_length=100, pattern=r"^[^\x00-\x1f\x7f-\x9f]*$")]
Text = Annotated[str, Field(min_length=1, max_length=4000)]


class Building(Section):
    load: Text
    load_unit: Text | None = None
    load_column: Text | int | None = None
    load_tz: Text | None = None
    load_stamps: Text | None = None
    annual_kwh: Annotated[float, Field(gt=0, le=1e9)] | None = None
    heated_area_m2: Annotated[float, Field(ge=5, le=1e6)] | None = None
    heat_loss_w_m2k: Annotated[
        float, Field(ge=0.1, le=15, description="W per m² of floor and K; 0.8 to 2.1 is usual")
    ] = 2.0
    heat_capacity_wh_m2k: Annotated[
        float, Field(ge=15, le=1000, description="Wh per m² of floor and K; 120 is usual")
    ] = 120
    persons: Annotated[float, Field(ge=0, le=1e5)] | None = None
    occupancy: Annotated[list[Share], Field(min_length=24, max_length=24)] = _OCCUPANCY
    room_c: Annotated[float, Field(ge=5, le=28, description="°C")] = 20
    supply_c: Annotated[float, Field(ge=25, le=80, description="°C")] = 65
    return_c: Annotated[float, Field(ge=20, le=75, description="°C")] = 50
    comfort_penalty: Annotated[Money, Field(gt=0)] = 3  # per kelvin and hour below room_c
    solar_aperture: Annotated[float, Field(ge=0, le=0.5)] = 0.02  # m² per m² of floor
    hot_water_l_per_person: Annotated[float, Field(ge=0, le=500, description="litres a day")] = 40
    hot_water_c: Annotated[float, Field(ge=40, le=80, description="°C")] = 60
    cold_water_c: Annotated[float, Field(ge=0, le=35, description="°C")] = 10
    hot_water_profile: Hourly = _WATER_PROFILE

    @property
    def residents(self) -> float:
        floor_m2 = self.heated_area_m2 or 0
        return floor_m2 / FLOOR_PER_PERSON_M2 if self.persons is None else self.persons

    @property
    def water_kwh_per_m3(self) -> float:
        return 1000 * WATER_KWH_PER_L_K * (self.hot_water_c - self.cold_water_c)

    @property
    def water_m3_per_day(self) -> float:
        return self.residents * self.hot_water_l_per_person / 1000 if self.heated_area_m2 else 0

    @property
    def water_kw(self) -> list[float]:
        """The heat drawn as hot water in each hour of the day."""
        per_share = self.water_m3_per_day * self.water_kwh_per_m3 / sum(self.hot_water_profile)
        return [share * per_share for share in self.hot_water_profile]

    @field_validator("hot_water_profile")
    @classmethod
    def _some_hour_draws(cls, shares: list[float]) -> list[float]:
        if not 0 < sum(shares) < 1e9:
            raise ValueError("gives no hour a share. For no hot water, hot_water_l_per_person = 0")
        return shares

    @model_validator(mode="after")
    def _radiators_give_heat(self) -> Self:
        if not self.room_c < self.return_c < self.supply_c:
            raise ValueError(
                f"return_c ({self.return_c:g}) must lie between room_c ({self.room_c:g}) and "
                f"supply_c ({self.supply_c:g}). Give both, such as 35 and 28 for floor heating"
            )
        return self


class Prices(Section):
    """Money per kWh. A text names a file."""

    buy: Price | list[Price] | Text = 0.24
    sell: Price | list[Price] | Text = 0.08
    gas: Annotated[float, Field(ge=0, le=1e6)] = 0.14
    tariff: Text | None = None
    price_unit: Text | None = None
    price_column: Text | None = None
    price_tz: Text | None = None
    price_stamps: Text | None = None

    @model_validator(mode="after")
    def _one_price_to_buy_at(self) -> Self:
        if self.tariff and "buy" in self.model_fields_set:
            raise ValueError("buy and tariff both say what a kWh costs. Leave one out")
        return self


class Emissions(Section):
    """kg of CO₂-equivalent per kWh. A text names a file."""

    electricity: Annotated[Factor | list[Factor] | Text, _IN_KG] = 0.13
    gas: Annotated[Factor, _IN_KG] = 0.23
    file_unit: Literal["kg", "g"] = "kg"


class Finance(Section):
    interest_percent: Annotated[float, Field(ge=0, le=50)] = 2
    years: Annotated[int, Field(ge=1, le=100)] = 20


class Settings(Section):
    sky: Literal["perez", "haydavies", "reindl", "isotropic", "beam", "patches"] = "perez"
    module: Literal["standard", "noct-wind", "ideal", "heat-balance"] = "standard"
    losses_percent: Annotated[float, Field(ge=0, lt=100)] | None = None
    albedo: Share = 0.2
    heating: Literal["simple", "cascade"] = "simple"
    typical_days: Annotated[int, Field(ge=1, le=365)] = 10
    rescale_load: bool = False
    grid_multiple_on: Literal["import", "export", "both", "net"] = "import"
    gap_percent: Annotated[float, Field(ge=0.0001, le=20)] = 0.01


class Roof(Section):
    name: Name | None = None
    area_m2: Annotated[float, Field(gt=0, le=1e6)]  # along the slope
    tilt: Annotated[float, BeforeValidator(parse_tilt)]
    azimuth: Annotated[float, BeforeValidator(parse_azimuth)] | None = None
    usable_share: Annotated[Share | None, Field(description="a share such as 0.7")] = None

    @property
    def is_flat(self) -> bool:
        return self.tilt <= FLAT_UP_TO_DEG

    @model_validator(mode="after")
    def _slope_has_a_direction(self) -> Self:
        if self.azimuth is None and not self.is_flat:
            raise ValueError("a pitched roof needs an azimuth. Add one, such as azimuth = 180")
        return self


class BuildingFile(Section):
    version: Annotated[int, Field(ge=1)] = VERSION
    name: Name | None = None
    weather: Text | None = None
    # As the flags of the same names, and checked as those are.
    lat: float | None = None
    lon: float | None = None
    clear_sky: Text | None = None
    tz: Text | None = None
    weather_tz: Text | None = None
    weather_stamps: Text | None = None
    weather_shift_minutes: float | None = None
    date_order: Text | None = None
    building: Building
    prices: Prices = Prices()
    emissions: Emissions = Emissions()
    finance: Finance = Finance()
    model: Settings = Settings()
    roof: Annotated[list[Roof], Field(max_length=MAX_ROOFS, default_factory=list)]
    pv: Pv = Pv()
    battery: Battery = Battery()
    boiler: Boiler = Boiler()
    heat_pump: HeatPump = HeatPump()
    space_heater: SpaceHeater = SpaceHeater()
    water_heater: WaterHeater = WaterHeater()
    heating_tank: HeatingTank = HeatingTank()
    water_tank: WaterTank = WaterTank()

    @model_validator(mode="before")
    @classmethod
    def _known_version(cls, content: Any) -> Any:
        """Before the keys are looked at, since a later version may have others."""
        version = content.get("version") if isinstance(content, dict) else None
        if isinstance(version, int) and version > VERSION:
            raise ValueError(
                f"has version = {quoted(version)}, and this pvaim reads version {VERSION}. "
                "Upgrade pvaim if a later release wrote the file"
            )
        return content

    @property
    def is_heated(self) -> bool:
        return self.building.heated_area_m2 is not None

    @property
    def roof_names(self) -> list[str]:
        return [roof.name or f"roof {number}" for number, roof in enumerate(self.roof, 1)]

    def room_kwp(self, roof: Roof) -> float:
        """What a face holds of panels that lie in its plane."""
        share = self.pv.usable_share if roof.usable_share is None else roof.usable_share
        return roof.area_m2 * share * self.pv.efficiency

    @property
    def most_kwp(self) -> float:
        """The most that the roofs hold and the file allows."""
        offer = self.pv.offer
        most = sum(map(self.room_kwp, self.roof)) if offer.allowed else 0.0
        most = most if offer.largest is None else min(most, offer.largest)
        return most if most >= offer.smallest else 0.0
