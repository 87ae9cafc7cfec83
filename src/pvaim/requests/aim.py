"""The requests of `optimize` and `evaluate`."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainValidator, model_validator

from pvaim.core.angles import ANY_AZIMUTH, ANY_TILT
from pvaim.core.errors import InputError, flag, quoted
from pvaim.core.limits import MAX_GROUPS
from pvaim.requests.base import Lower, NotNegative, Option, Positive
from pvaim.requests.demand import (
    OF_A_LOAD,
    OF_A_PRICE_FILE,
    BatteryFlags,
    CostFlags,
    LoadFlags,
    PriceFlags,
)
from pvaim.requests.model import ModelOptions
from pvaim.requests.output import ReportFlag, SeriesFlag
from pvaim.requests.panels import (
    PANELS,
    AzimuthFlag,
    Face,
    Faces,
    SizedFaces,
    TiltFlag,
)

GOAL = "Goal"
METHOD = "Method"
YOURS = "Your panels"
GoalName = Literal["energy", "self-consumption", "bill"]


def _groups(value: Any) -> int | Literal["auto"]:
    text = str(value).strip().lower().removesuffix(".0")
    if text == "auto":
        return "auto"
    if not text.isdecimal() or len(text) > 9 or int(text) < 1:
        raise ValueError(
            f"{quoted(value)} is not a number of groups. Give 1 to {MAX_GROUPS}, or auto"
        )
    if int(text) > MAX_GROUPS:
        raise ValueError(f"{text} is past the limit of {MAX_GROUPS} groups. Give fewer, or auto")
    return int(text)


Groups = Annotated[int | Literal["auto"], PlainValidator(_groups, json_schema_input_type=int | str)]


class AimRequest(
    ReportFlag, SeriesFlag, BatteryFlags, CostFlags, PriceFlags, LoadFlags, ModelOptions
):
    kwp: Annotated[Positive | None, Option("The total size. Default: 1.", PANELS, "KWP")] = None
    tilt: TiltFlag = ANY_TILT
    azimuth: AzimuthFlag = ANY_AZIMUTH
    groups: Annotated[
        Groups | None,
        Option("Aim up to this many groups, or as many as pay.", PANELS, "N|auto"),
    ] = None
    equal_groups: Annotated[bool, Option("Exactly that many groups, of one size.", PANELS)] = False
    roof: Annotated[
        SizedFaces,
        Option(
            "A face to share the panels among; a fourth part names its horizon file.",
            PANELS,
            "TILT/AZIMUTH/MAX_KWP",
            repeated=True,
        ),
    ] = ()
    existing: Annotated[
        SizedFaces,
        Option("Panels that you have and keep.", PANELS, "TILT/AZIMUTH/KWP", repeated=True),
    ] = ()
    panel_w: Annotated[
        Positive | None, Option("One panel's rating, to answer in whole panels.", PANELS, "WATTS")
    ] = None
    ac_limit_kw: Annotated[
        Positive | None, Option("The inverter's limit, on all groups together.", PANELS, "KW")
    ] = None
    export_limit_kw: Annotated[
        NotNegative | None, Option("The most that may go to the grid.", PANELS, "KW")
    ] = None
    goal: Annotated[
        Annotated[GoalName, Lower] | None,
        Option("What to aim for. Default: bill with prices, self-consumption with a load.", GOAL),
    ] = None

    @property
    def priced(self) -> bool:
        return bool(self.given("buy", "sell", "tariff"))

    @property
    def faces(self) -> tuple[Face, ...]:
        return *self.roof, *self.existing

    @property
    def shades_faces(self) -> bool:
        return any(face.horizon is not None for face in self.faces)

    @property
    def goal_name(self) -> GoalName:
        if self.goal:
            return self.goal
        return "bill" if self.priced else "energy" if self.load is None else "self-consumption"

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        battery = ("battery_kw", "battery_round_trip", "battery_cost", "grid_charging")
        loaded = self.load is not None
        self.needs("load", OF_A_LOAD)
        self.needs("battery_kwh", battery)
        self.needs("groups", ("equal_groups",))
        self.excludes("buy", ("tariff",), "both say what a kWh costs")
        self.excludes("roof", ("tilt", "azimuth", "groups"), "both say where panels may face")
        if self.goal == "self-consumption" and not loaded:
            raise InputError(
                "Self-consumption needs a load",
                "Give --load FILE or --load household.",
                option="load",
            )
        if not self.priced and (
            wanting := self.given("pv_cost", "battery_cost", *OF_A_PRICE_FILE)
            or ["goal"] * (self.goal == "bill")
        ):
            what = "--goal bill" if wanting[0] == "goal" else flag(wanting[0])
            raise InputError(
                f"{what} needs prices", "Give --buy and --sell, or --tariff.", option="buy"
            )
        if loaded and self.priced and not self.given("buy", "tariff"):
            raise InputError("A bill needs the price of a kWh bought", "Give --buy.", option="buy")
        if not loaded and self.priced and not self.given("sell", "tariff"):
            raise InputError(
                "Without a load nothing is bought, so --buy alone earns nothing",
                "Give --load, or give the market's prices with --sell.",
                option="sell",
            )
        if self.battery_kwh and not loaded and not self.priced:
            raise InputError(
                "A battery needs something to serve", "Give --load or --sell.", option="battery_kwh"
            )
        return self


class OptimizeRequest(AimRequest):
    method: Annotated[
        Annotated[Literal["exact", "cve", "spc", "monte-carlo"], Lower],
        Option("The exact search, or an estimate of the most energy.", METHOD),
    ] = "exact"
    order: Annotated[
        Annotated[int, Field(ge=1, le=8)], Option("The Taylor order of spc.", METHOD, "N")
    ] = 4
    samples: Annotated[
        Annotated[int, Field(ge=2, le=10**9)], Option("Steps that monte-carlo draws.", METHOD, "N")
    ] = 20_000
    seed: Annotated[
        Annotated[int, Field(ge=0)], Option("The seed of monte-carlo.", METHOD, "N")
    ] = 0

    @model_validator(mode="after")
    def _honoured(self) -> Self:
        unusable = self.given("order") * (self.method != "spc")
        unusable += self.given("samples", "seed") * (self.method != "monte-carlo")
        if self.method != "exact":
            unusable += self.given("load", "buy", "sell", "tariff", "roof", "existing")
            unusable += ["groups"] * (self.groups not in (None, 1))
        if self.method in ("cve", "spc"):
            unusable += self.given("horizon", "gcr", "ac_limit_kw")
        if unusable:
            raise InputError(
                f"--method {self.method} cannot honour {flag(unusable[0])}",
                "Leave it out, or choose another method.",
                option=unusable[0],
            )
        return self


class EvaluateRequest(AimRequest):
    array: Annotated[
        Faces,
        Option("The panels to score, such as 30/SW/4.2.", YOURS, "TILT/AZIMUTH/KWP", repeated=True),
    ]

    @property
    def faces(self) -> tuple[Face, ...]:
        return *self.array, *super().faces

    @model_validator(mode="after")
    def _sized(self) -> Self:
        sizes = [face.kwp for face in self.array]
        if not sizes or (None in sizes and len(sizes) > 1):
            raise InputError(
                "--array: a size is missing", "Give each as TILT/AZIMUTH/KWP.", option="array"
            )
        if self.kwp and None not in sizes and abs(sum(filter(None, sizes)) / self.kwp - 1) > 1e-6:
            raise InputError(
                "--kwp differs from the sum of the arrays", "Leave --kwp out.", option="kwp"
            )
        return self
