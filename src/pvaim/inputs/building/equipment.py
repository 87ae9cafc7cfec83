"""The equipment tables of a building file: what each piece costs and how well it works.

Defaults are those of REHO (EPFL, August 2023), in Swiss francs.
"""

from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    field_validator,
    model_validator,
)

from pvaim.core.errors import quoted

Money = Annotated[float, Field(ge=0, le=1e9)]
Size = Annotated[float, Field(ge=0, le=1e6)]
Kilograms = Annotated[float, Field(ge=0, le=1e5)]
Years = Annotated[float, Field(ge=1, le=100)]
Metres = Annotated[float, Field(ge=0.2, le=6, description="metres")]
Efficiency = Annotated[float, Field(ge=0.1, le=1, description="a share such as 0.9, not a percent")]
Share = Annotated[float, Field(ge=0, le=1, description="a share such as 0.7, not a percent")]


class Section(BaseModel):
    """A table of the file. A number must be written as one, and no key goes unread."""

    model_config = ConfigDict(frozen=True, extra="forbid", strict=True, allow_inf_nan=False)

    @field_validator("*", mode="wrap")
    @classmethod
    def _with_its_unit(
        cls, value: Any, validate: ValidatorFunctionWrapHandler, info: ValidationInfo
    ) -> Any:
        """A value out of bounds is most often in another unit, so name the right one."""
        try:
            return validate(value)
        except ValidationError as error:
            if not (wanted := cls.model_fields[info.field_name or ""].description):
                raise
            bound = error.errors()[0]["msg"].replace("Input should", "It must")
            raise ValueError(f"{quoted(value)} cannot be used. Give {wanted}. {bound}") from error


@dataclass(frozen=True)
class Offer:
    """The terms on which a piece of equipment can be bought, per unit of its size."""

    allowed: bool
    fixed_cost: float
    unit_cost: float
    unit_kg: float
    lifetime_years: float
    installation_factor: float
    smallest: float
    largest: float | None  # None: scaled to the building


class Equipment(Section):
    size_unit: ClassVar[str]

    allowed: bool = True
    fixed_cost: Money
    lifetime_years: Years = 20
    installation_factor: Annotated[float, Field(ge=1, le=10)] = 1  # installed over purchase cost

    @property
    def offer(self) -> Offer:
        cost, kg, smallest, largest = (
            getattr(self, f"{key}_{self.size_unit}") for key in ("cost_per", "kg_per", "min", "max")
        )
        if largest is not None and f"min_{self.size_unit}" not in self.model_fields_set:
            smallest = min(smallest, largest)
        return Offer(
            self.allowed and largest != 0,
            self.fixed_cost,
            cost,
            kg,
            self.lifetime_years,
            self.installation_factor,
            smallest,
            largest,
        )

    @model_validator(mode="after")
    def _sizes_in_order(self) -> Self:
        offer, unit = self.offer, self.size_unit
        if offer.largest is not None and offer.smallest > offer.largest:
            raise ValueError(f"min_{unit} is above max_{unit}. Swap them")
        return self


class _Heater(Equipment):
    size_unit = "kw"
    min_kw: Size = 0.1
    max_kw: Size | None = None


class Boiler(_Heater):
    fixed_cost: Money = 5000
    cost_per_kw: Money = 180
    kg_per_kw: Kilograms = 46.06
    efficiency: Efficiency = 0.95


class HeatPump(_Heater):
    """Its size is in electric kW."""

    fixed_cost: Money = 6000
    cost_per_kw: Money = 1500
    kg_per_kw: Kilograms = 138.05


class SpaceHeater(_Heater):
    fixed_cost: Money = 1000
    cost_per_kw: Money = 50
    kg_per_kw: Kilograms = 1.41
    efficiency: Efficiency = 0.99


class WaterHeater(SpaceHeater):
    fixed_cost: Money = 2000
    cost_per_kw: Money = 200


class _Tank(Equipment):
    size_unit = "m3"
    kg_per_m3: Kilograms = 1206.5
    max_m3: Size | None = None


class HeatingTank(_Tank):
    fixed_cost: Money = 700
    cost_per_m3: Money = 2000
    min_m3: Size = 0.1


class WaterTank(_Tank):
    fixed_cost: Money = 300
    cost_per_m3: Money = 4000
    min_m3: Size = 0


class Battery(Equipment):
    """Its size is the nominal one, of which `min_charge` to `max_charge` is used."""

    size_unit = "kwh"
    fixed_cost: Money = 500
    cost_per_kwh: Money = 1000
    kg_per_kwh: Kilograms = 102.78
    lifetime_years: Years = 15
    min_kwh: Size = 0.1
    max_kwh: Size | None = None
    round_trip: Efficiency = 0.81
    min_charge: Share = 0.2
    max_charge: Share = 0.8
    kw_per_kwh: Annotated[float, Field(gt=0, le=10)] = 0.6

    @model_validator(mode="after")
    def _some_charge_is_usable(self) -> Self:
        if self.min_charge >= self.max_charge:
            raise ValueError("min_charge is not below max_charge. Write, say, 0.2 and 0.8")
        return self


class Pv(Equipment):
    size_unit = "kwp"
    fixed_cost: Money = 5000
    cost_per_kwp: Money = 2000
    kg_per_kwp: Kilograms = 393.56
    min_kwp: Size = 0.1
    max_kwp: Size | None = None
    efficiency: Annotated[
        float, Field(ge=0.03, le=0.5, description="a share such as 0.2, not a percent")
    ] = 0.2  # and so kWp per m² of panel
    usable_share: Share = 0.7  # of each roof face
    limiting_angle: Annotated[
        Annotated[float, Field(ge=5, le=60)] | Literal["winter-noon"],
        Field(description='degrees, or "winter-noon"'),
    ] = 20.0
    panel_height_m: Metres = 1.0  # up the slope
    panel_width_m: Metres = 1.6
    # The rest is read by module = "heat-balance" only.
    efficiency_loss_per_k: Annotated[
        float, Field(ge=0, le=0.003, description="a share such as 0.0012")
    ] = 0.0012
    inverter_efficiency: Efficiency = 0.97
    heat_loss_w_m2k: Annotated[float, Field(ge=10, le=200)] = 29.1
    absorptance: Annotated[float, Field(ge=0.5, le=1, description="a share such as 0.9")] = 0.9
    reference_k: Annotated[float, Field(ge=273, le=323, description="kelvin")] = 298
