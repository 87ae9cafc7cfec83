"""The owner's load, prices and battery."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from pvaim.core.errors import quoted
from pvaim.requests.base import Data, Lower, NotNegative, Option, Positive, Request, Zone
from pvaim.requests.weather import READING, Stamps

LOAD = "Load"
PRICES = "Prices"
BATTERY = "Battery"
DEFAULT_ROUND_TRIP = 0.9

BatteryPower = Annotated[
    Positive | None, Option("Its power. Default: half its size.", BATTERY, "KW")
]
RoundTrip = Annotated[
    Annotated[float, Field(gt=0, le=1)],
    Option("The share of a charge that comes back.", BATTERY, "SHARE"),
]


def _no_tariff(value: Any) -> Any:
    if isinstance(value, str) and value.lower().endswith(".toml"):
        raise ValueError(f"{quoted(value)} is not a table of prices. Give a tariff with --tariff")
    return value


Price = Annotated[Data, AfterValidator(_no_tariff)]


class LoadFlags(Request):
    load: Annotated[
        Data,
        Option(
            "A meter export, household, business or constant:KW.", LOAD, "FILE", reads_file=True
        ),
    ] = None
    annual_kwh: Annotated[
        Positive | None, Option("Scale the load to this yearly consumption.", LOAD, "KWH")
    ] = None
    load_unit: Annotated[
        Annotated[Literal["kwh", "wh", "kw", "w"], Lower] | None,
        Option("The unit of the load's values.", READING),
    ] = None
    load_column: Annotated[
        Annotated[str, Field(coerce_numbers_to_str=True)] | None,
        Option("The load's column, by name or number.", READING, "NAME"),
    ] = None
    load_tz: Annotated[Zone | None, Option("The zone of the load's stamps.", READING, "ZONE")] = (
        None
    )
    load_stamps: Annotated[
        Stamps | None, Option("Which part of its step a load stamp names.", READING)
    ] = None


OF_A_LOAD = tuple(name for name in LoadFlags.model_fields if name != "load")


class PriceFlags(Request):
    buy: Annotated[
        Price,
        Option(
            "A price per kWh bought, such as 0.30, or a file of prices.",
            PRICES,
            "PRICE|FILE",
            reads_file=True,
        ),
    ] = None
    sell: Annotated[
        Price,
        Option(
            "A price per kWh exported, such as 0.08, or a file of prices.",
            PRICES,
            "PRICE|FILE",
            reads_file=True,
        ),
    ] = None
    tariff: Annotated[
        Data, Option("A tariff in pvaim's TOML, or URDB JSON.", PRICES, "FILE", reads_file=True)
    ] = None
    price_unit: Annotated[
        str | None, Option("The unit of a price file, such as EUR/MWh or p/kWh.", READING, "UNIT")
    ] = None
    price_column: Annotated[
        str | None, Option("The market or column to take from a price file.", READING, "NAME")
    ] = None
    price_tz: Annotated[
        Zone | None, Option("The zone of a price file's stamps.", READING, "ZONE")
    ] = None
    price_stamps: Annotated[
        Stamps | None, Option("Which part of its step a price stamp names.", READING)
    ] = None


OF_A_PRICE_FILE = tuple(name for name in PriceFlags.model_fields if name.startswith("price_"))


class CostFlags(Request):
    pv_cost: Annotated[
        NotNegative | None, Option("The panels' installed cost per kWp.", PRICES, "MONEY")
    ] = None
    battery_cost: Annotated[
        NotNegative | None, Option("The battery's installed cost per usable kWh.", PRICES, "MONEY")
    ] = None


class BatteryFlags(Request):
    battery_kwh: Annotated[NotNegative | None, Option("Its usable size.", BATTERY, "KWH")] = None
    battery_kw: BatteryPower = None
    battery_round_trip: RoundTrip = DEFAULT_ROUND_TRIP
    grid_charging: Annotated[bool, Option("Let it charge from the grid too.", BATTERY)] = False
