"""Recognises weather columns by their names."""

import re
from collections.abc import Sequence

from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.table.table import Table, plain_name
from pvaim.inputs.weather.record import Column, Quantity

# Matched against the start of a heading without its unit; earlier patterns are surer.
_NAMES: dict[Quantity, tuple[str, ...]] = {
    "dni": (
        r"dni|bni|gb n|g bn|allsky sfc sw dni|dn$|bn$|ibn$|dir ?nor\w*|beam ?nor\w*",
        r"(direct|beam|direkt|directa|directe|diretta).* normal\w*|direkt ?normal\w*|normal direct",
        r"direct (nip|chp|ch1|shp|ms|dr)\w*",
    ),
    "bhi": (
        r"bhi|gb [hi]|g bh|fdir|beam ?hor\w*|dir ?hor\w*"
        r"|(direct|beam).* horiz\w*|direct radiation$",
    ),
    "dhi": (
        r"dhi|gd [hi]|g dh|allsky sfc sw diff|dif$|df$|dh$|dif ?hor\w*|diff ?hor\w*",
        r"(\w+ ){0,2}(diffus\w*|difus\w*|diffuus|diff)",
    ),
    "ghi": (
        r"ghi|g [hi]$|g gh|gh$|allsky sfc sw dwn|glo ?hor\w*|glob ?hor\w*|ssrd|swgdn|rsds",
        r"global horiz(?!.*tracker)\w*|globalstrahlung|shortwave radiation|short wave radiation",
        r"(\w+ ){0,2}(global\w*|glob|globaal)",
        r"(solar|horizontal|total) ?(irradia\w*|radiation|rad)|irradia\w*\b(?! (dir|beam|dif))"
        r"|radiation$|insolation|solar$|sw ?down|sw in|slr ?w"
        r"|radiacion|rayonnement|einstrahlung|straling|irraggiamento",
    ),
    "direct": (r"(\w+ )?(direct|beam|direkt\w*|directa|directe|diretta)",),
    "temp_air": (
        r"temp air|air ?(temp\w*|tc)|t2m|temperature 2 ?m|dry ?bulb|tdry|tamb|t amb|tair|t air|ta$",
        r"(ambient|outdoor|outside|luft|aussen) ?temp\w*|temp\w* (amb|ext|out|de l air|do ar)\w*"
        r"|(\w+ )+(dry bulb|air temp\w*)|temp(erat\w*)?( (2 ?m|deg|[cfk]|deg[cf]|celsius))*$|t$",
    ),
    "wind_speed": (
        r"wind ?speed( ?10 ?m)?$|ws ?10 ?m|wspd|ws( ms|$)|wind ?vel\w*|ff$",
        r"wind ?speed|windgeschw\w*|wind( m ?s| km ?h| mph)?$|ws ?2 ?m|windsnelheid"
        r"|vitesse (du )?vent|vent$|velocidad (del )?viento|viento$|vento( velocidade|$)",
    ),
}
_IN_PLANE = re.compile(
    r"\b(til\w*|poa|gti|inclin\w*|plane of|vertical|\d\d (south|north|east|west)|global normal"
    r"|(glob|dif[fs]?|beam) ?(inc|eff|shd|iam|bak|trp))\b"
)
_NOT_POWER = re.compile(r"\b(k?lux|lx|[uµ]mol|na|mv|\d+ ?nm|rg ?\d+)\b", re.IGNORECASE)
_OTHER = re.compile(
    r"\b(clear ?sky|clrsky|cs|clear|extra\w*|etrn?|toa|uncert\w*|source|flag|qc|quality|units?"
    r"|illum\w*|std\w*|dev|min|max|peak|gusts?|direction|uv\w*|par|accum\w*|fraction|ratio|index"
    r"|module|cell|panel|dew|wet|soil|long ?wave|infrared|reflected|net)\b"
)
LIGHT: tuple[Quantity, ...] = ("ghi", "dni", "dhi", "bhi", "direct")


def find_columns(header: Sequence[str]) -> dict[Quantity, list[int]]:
    """For each quantity, the columns whose names fit it best."""
    ranked: dict[Quantity, list[tuple[int, int]]] = {}
    for index, heading in enumerate(header):
        if fit := _quantity(heading):
            ranked.setdefault(fit[0], []).append((fit[1], index))
    return {
        quantity: [index for rank, index in fits if rank == min(fits)[0]]
        for quantity, fits in ranked.items()
    }


def names_light(header: Sequence[str]) -> bool:
    return any(quantity in LIGHT for quantity in find_columns(header))


def names_plane(header: Sequence[str]) -> bool:
    """Whether there is a column of light on a tilted plane."""
    names = (plain_name(heading[:120]) for heading in header)
    return any(_IN_PLANE.search(name) and not name.startswith("til") for name in names)


def in_plane_error(name: str) -> InputError:
    return InputError(
        "holds the irradiance on a tilted plane, and the horizontal is needed",
        "Export global horizontal irradiance (GHI), with DNI and DHI if there are any.",
        file=name,
        option="weather",
    )


def read_columns(table: Table, notes: Notes) -> dict[Quantity, Column]:
    columns = {}
    for quantity, fitting in find_columns(table.header).items():
        chosen = fitting[0]
        if fitting[1:]:  # a station keeps the column of an instrument that is out of service
            chosen = next((i for i in fitting if (table.numbers(i) > 0).any()), chosen)
            notes.assume(
                f"Of {len(fitting)} columns that could be {quantity}, {table.label(chosen)} "
                f"is used; rename another to {quantity} and remove this one to use that."
            )
        columns[quantity] = Column(table.numbers(chosen), table.header[chosen])
    return columns


def _quantity(heading: str) -> tuple[Quantity, int] | None:
    if len(heading) > 120:
        return None
    unitless = re.sub(r"\[.*?\]|\((?![hin]\)|tracker).*?\)", " ", heading, flags=re.IGNORECASE)
    name = re.sub(
        r"^((mean|avg|average) )+| instant$| (k?wh?|[km]?j) ?m ?2$", "", plain_name(unitless)
    )
    if _OTHER.search(name) or _IN_PLANE.search(name) or _NOT_POWER.search(heading):
        return None
    for quantity, patterns in _NAMES.items():
        for rank, pattern in enumerate(patterns):
            if re.match(rf"(?:{pattern})\b", name):
                return quantity, rank
    return None
