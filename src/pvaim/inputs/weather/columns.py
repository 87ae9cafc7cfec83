"""Recognises weather columns by their names."""

import re
from collections.abc import Sequence

from pvaim.core.notes import Notes
from pvaim.inputs.table.table import Table, plain_name
from pvaim.inputs.weather.record import Column, Quantity

# Matched against the start of a heading without its unit; earlier patterns are surer.
_NAMES: dict[Quantity, tuple[str, ...]] = {
    "dni": (
        r"dni|bni|gb n|allsky sfc sw dni|dn$|bn$|ibn$|dir ?nor\w*|beam ?nor\w*",
        r"(direct|beam|direkt|directa|directe|diretta).* normal\w*|direkt ?normal\w*|normal direct",
        r"direct (nip|chp|ch1|shp|ms|dr)\w*",
    ),
    "bhi": (r"bhi|gb [hi]|beam ?hor\w*|dir ?hor\w*|(direct|beam).* horiz\w*|direct radiation$",),
    "dhi": (
        r"dhi|gd [hi]|allsky sfc sw diff|dif$|df$|dh$|dif ?hor\w*|diff ?hor\w*|fd lberg",
        r"(\w+ ){0,2}(diffus\w*|difus\w*|diffuus|diff)",
    ),
    "ghi": (
        r"ghi|g [hi]$|gh$|allsky sfc sw dwn|glo ?hor\w*|glob ?hor\w*|ssrd|swgdn|rsds|fg lberg",
        r"global horiz(?!.*tracker)\w*|globalstrahlung|shortwave radiation|short wave radiation",
        r"(\w+ ){0,2}(global\w*|glob|globaal)",
        r"(solar|horizontal|total) ?(irradia\w*|radiation|rad)|irradia\w*|radiation$|insolation"
        r"|solar$|sw ?down|sw in|radiacion|rayonnement|einstrahlung|straling|irraggiamento",
    ),
    "direct": (r"(\w+ )?(direct|beam|direkt\w*|directa|directe|diretta)",),
    "temp_air": (
        r"temp air|air ?temp\w*|t2m|temperature 2 ?m|dry ?bulb|tdry|tamb|t amb|tair|t air|ta$",
        r"(ambient|outdoor|outside|luft|aussen) ?temp\w*|temp\w* (amb|ext|out|de l air)\w*"
        r"|(\w+ )+(dry bulb|air temp\w*)|temp(erat\w*)?( (2 ?m|deg|[cfk]|deg[cf]|celsius))*$|t$",
    ),
    "wind_speed": (
        r"wind ?speed( 10 ?m)?$|ws ?10 ?m|wspd|ws$|wind ?vel\w*|ff$",
        r"(avg |mean )?wind ?speed|windgeschw\w*|wind( m ?s| km ?h| mph)?$|ws ?2 ?m|windsnelheid"
        r"|vitesse (du )?vent|vent$|velocidad (del )?viento|viento$|vento$",
    ),
}
_OTHER = re.compile(
    r"\b(clear ?sky|clrsky|cs|clear|extra\w*|etrn?|toa|til\w*|poa|gti|inclin\w*|plane of|vertical"
    r"|\d\d (south|north|east|west)|uncert\w*|source|flag|qc|quality|illum\w*|units?|std\w*|dev"
    r"|min|max|peak|gusts?|direction|uv\w*|par|accum\w*|fraction|ratio|index|module|cell|panel"
    r"|dew|wet|soil|long ?wave|infrared|reflected|net)\b"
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


def read_columns(table: Table, notes: Notes) -> dict[Quantity, Column]:
    columns = {}
    for quantity, (first, *others) in find_columns(table.header).items():
        columns[quantity] = Column(table.numbers(first), table.header[first])
        if others:
            notes.assume(
                f"Of {len(others) + 1} columns that could be {quantity}, {table.label(first)} "
                f"is used; rename another to {quantity} and remove this one to use that."
            )
    return columns


def _quantity(heading: str) -> tuple[Quantity, int] | None:
    if len(heading) > 120:
        return None
    unitless = re.sub(r"\[.*?\]|\((?![hin]\)|tracker).*?\)", " ", heading, flags=re.IGNORECASE)
    name = re.sub(r" instant$| (k?wh?|[km]?j) ?m ?2$", "", plain_name(unitless))
    if _OTHER.search(name):
        return None
    for quantity, patterns in _NAMES.items():
        for rank, pattern in enumerate(patterns):
            if re.match(rf"(?:{pattern})\b", name):
                return quantity, rank
    return None
