"""What the page calls each study and option, and which options it asks for first.

A study or an option that is not named here still gets a page or a field, from its request.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from pvaim.catalog import STUDIES

SAMPLE_SITES = "example-sites.csv"


@dataclass(frozen=True)
class Topic:
    """A part of a form. A key is an option, or OPTION.file for its upload."""

    title: str
    keys: tuple[str, ...]
    note: str = ""
    folded: bool = False


@dataclass(frozen=True)
class Page:
    tab: str
    title: str
    lead: str
    action: str = "Run"
    topics: tuple[Topic, ...] = ()
    example: Mapping[str, str] = field(default_factory=dict)  # by form field
    sample: str = ""  # a file to start one's own from


_PLACE = Topic(
    "Where is it?",
    ("lat", "lon", "weather.file", "weather"),
    "Give coordinates, and the weather is fetched from PVGIS or NASA. Or use a weather file.",
)
_LOAD_KEYS = ("load", "load.constant", "annual_kwh", "load.file")
_LOAD = Topic("What do you use?", _LOAD_KEYS, "Optional. Aims the panels at your own consumption.")
_PRICES = Topic(
    "What does a kWh cost?", ("buy", "sell"), "Optional, in any currency. Aims at the lowest bill."
)
_TARIFF = Topic("Prices that change", ("tariff.file", "buy.file", "sell.file"), folded=True)
_BATTERY = Topic(
    "Battery", ("battery_kwh", "battery_kw", "battery_round_trip", "grid_charging"), folded=True
)
_COSTS = Topic("Payback", ("pv_cost", "battery_cost"), folded=True)
_SHADE = Topic("Shade", ("horizon.file", "gcr"), folded=True)
_HOME = {"weather": "example", "load": "household", "buy": "0.30", "sell": "0.08"}

_PAGES = {
    "optimize": Page(
        "Best angle",
        "Which way should your panels face?",
        "Say where they are, and get the best tilt and direction.",
        "Find the best angle",
        (
            _PLACE,
            Topic("How many panels?", ("kwp", "groups")),
            _LOAD,
            _PRICES,
            Topic("Roofs", ("roof", "existing", "tilt", "azimuth"), folded=True),
            *(_BATTERY, _TARIFF, _COSTS, _SHADE),
        ),
        _HOME | {"kwp": "6"},
    ),
    "evaluate": Page(
        "My panels",
        "How good is your roof?",
        "Score the panels that you have, or were offered, against the best.",
        "Score my panels",
        (
            _PLACE,
            Topic("Which way do they face?", ("array",)),
            _LOAD,
            _PRICES,
            _BATTERY,
            _TARIFF,
            _COSTS,
            _SHADE,
        ),
        {"weather": "example", "array.tilt": "30", "array.azimuth": "SW", "array.kwp": "4.2"},
    ),
    "schedule": Page(
        "Seasons",
        "When should you move your panels?",
        "For a rack that can be tilted: the dates, the angles, and what moving gains.",
        "Find the dates",
        (_PLACE, Topic("The rack", ("periods", "kwp", "tilt", "azimuth")), _SHADE),
        {"weather": "example", "periods": "4"},
    ),
    "offgrid": Page(
        "Off-grid",
        "What gets you through the winter?",
        "Find the tilt, the panels and the battery for the darkest weeks.",
        "Size the system",
        (
            _PLACE,
            Topic("What must it power?", _LOAD_KEYS, "Optional. Sizes the cheapest system for it."),
            Topic("What does it cost?", ("pv_cost", "battery_cost"), "In any currency."),
            _SHADE,
        ),
        {"weather": "example", "load": "constant", "load.constant": "0.2"},
    ),
    "design": Page(
        "Building",
        "What should your building have?",
        "Panels, heating and storage, chosen together, for one building or a district.",
        "Design",
        (
            Topic("The building", ("files.file", "files", "attachment.file")),
            Topic("What matters?", ("minimize", "pareto")),
        ),
        {"files": "example"},
        "example-house.toml",
    ),
    "fleet": Page(
        "Many sites",
        "Which way, at every site?",
        "Upload a table with a row per site, and download the best angles for all.",
        "Optimize all sites",
        (
            Topic("The sites", ("sites.file", "sites", "attachment.file")),
            Topic(
                "Where a row says nothing",
                ("kwp", "groups", "load", "load.constant", "annual_kwh", "buy", "sell"),
            ),
        ),
        {"sites": SAMPLE_SITES},
        SAMPLE_SITES,
    ),
    "inspect": Page(
        "Check a file",
        "What is in your file?",
        "See how a weather, meter or price file is read, before you rely on it.",
        "Read the files",
        (Topic("The files", ("weather.file", "weather", "load.file", "buy.file", "tariff.file")),),
        {"weather": "example"},
    ),
}

# By key: the label, and a hint where the option's own help speaks of the command line.
FIELDS: dict[str, tuple[str, str | None]] = {
    "lat": ("Latitude", "As 48.14; south is negative."),
    "lon": ("Longitude", "As 11.58; west is negative."),
    "weather": ("Use the example weather: Greensboro, North Carolina", ""),
    "weather.file": ("Weather file", "Choose or drop one: EPW, TMY3, PVGIS, NSRDB or a table."),
    "clear_sky": ("Cloudless sky", None),
    "tz": ("Time zone", None),
    "kwp": ("Size in kWp", "One panel is about 0.4 kWp."),
    "groups": ("Directions", "Several can follow your day better."),
    "equal_groups": ("Groups of one size", None),
    "tilt": ("Allowed tilt", "Degrees from flat: 30, or a range such as 10:40."),
    "azimuth": ("Allowed direction", "SW, 225, or a range such as 90:270."),
    "roof": ("Roof faces", "Share the panels among these, up to the size that fits on each."),
    "existing": ("Panels that stay", "New panels are aimed to go well with them."),
    "array": ("Your panels", "Tilt is in degrees from flat. Direction is SW, or 225 from north."),
    "panel_w": ("One panel in W", None),
    "ac_limit_kw": ("Inverter limit in kW", None),
    "export_limit_kw": ("Export limit in kW", None),
    "load": ("Consumption", ""),
    "load.constant": ("Constant load in kW", ""),
    "load.file": ("Meter file", "Choose or drop your meter's export: CSV, xlsx or XML."),
    "annual_kwh": ("kWh a year", "From your bill, if you have it."),
    "load_unit": ("Meter's unit", None),
    "load_column": ("Meter's column", None),
    "load_tz": ("Meter's time zone", None),
    "load_stamps": ("Meter's time stamps", None),
    "price_tz": ("Prices' time zone", None),
    "price_stamps": ("Prices' time stamps", None),
    "weather_tz": ("Weather's time zone", None),
    "weather_stamps": ("Weather's time stamps", None),
    "weather_shift_minutes": ("Weather's shift in minutes", None),
    "buy": ("Price to buy", "Such as 0.30."),
    "sell": ("Price to sell", "Such as 0.08."),
    "buy.file": ("File of prices to buy", "A dated series, or 24 hourly prices."),
    "sell.file": ("File of prices to sell", "A dated series, or 24 hourly prices."),
    "tariff.file": ("Tariff file", None),
    "pv_cost": ("Panels, per kWp", "Installed."),
    "battery_cost": ("Battery, per kWh", "Installed."),
    "battery_kwh": ("Battery size in kWh", None),
    "battery_kw": ("Battery power in kW", None),
    "battery_round_trip": ("Round trip", None),
    "grid_charging": ("Charge from the grid too", ""),
    "horizon.file": ("Horizon file", None),
    "gcr": ("Ground cover ratio", None),
    "losses_percent": ("Losses in %", None),
    "periods": ("Settings a year", "2 for summer and winter, 12 for every month."),
    "max_kwp": ("Most panels in kWp", None),
    "max_battery_kwh": ("Largest battery in kWh", None),
    "unmet_percent": ("Unserved load in %", None),
    "lifetime_years": ("Lifetime in years", None),
    "files": ("Use the example house", ""),
    "files.file": ("Building file", "In TOML. Several make a district."),
    "sites": ("Use the example sites", ""),
    "sites.file": ("Table of sites", "CSV or xlsx: an id, and options such as lat, lon and kwp."),
    "attachment.file": ("Files that it names", "Weather, meter, price or horizon files, if any."),
    "minimize": ("Keep lowest", ""),
    "pareto": (
        "Designs to compare",
        "From the cheapest to buy to the cheapest to run.",
    ),
    "max_capex": ("Most for equipment, a year", None),
    "compare_flat": ("Compare with flat panels", None),
    "peak_kw": ("Peak in kW", None),
    "time_limit": ("Time limit in seconds", None),
}

# The first is what is taken when nothing is given.
CHOICES = {
    "load": {
        "": "None, or a meter file",
        "household": "A typical household",
        "business": "A typical business",
        "constant": "A constant load",
    },
    "groups": {
        "1": "One for all panels",
        "2": "Up to two",
        "3": "Up to three",
        "auto": "As many as pay",
    },
    "minimize": {
        "totex": "Yearly cost in all",
        "capex": "Cost of equipment",
        "opex": "Cost of energy",
        "gwp": "Emissions",
    },
}
EXAMPLES = {"weather": "example", "files": "example", "sites": SAMPLE_SITES}  # offered as a tick


def page_of(study: str) -> Page:
    return _PAGES.get(study) or Page(study.title(), study.title(), STUDIES[study].summary)


def tabs() -> dict[str, str]:
    return {name: page_of(name).tab for name in _PAGES | STUDIES if name in STUDIES}
