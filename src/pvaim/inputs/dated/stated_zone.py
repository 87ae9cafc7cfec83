"""The time zone that a table names in a heading, in a column or in its title."""

import re
from zoneinfo import available_timezones

from pvaim.inputs.dated.words import Words
from pvaim.inputs.table.table import Table

_ZONE = Words("time_?zone zeitzone tijdzone tidszon* tidssone fuseau* tz")
_TIMES = Words("times timestamps? stamps zeiten zeitangaben tijden")
_NAMES = (
    (r"\b(CES?T|MES?Z)\b", "Europe/Brussels"),
    (r"\bEES?T\b", "Europe/Helsinki"),
    (r"\bAEST\b(?!/)|^SETTLEMENTDATE$", "UTC+10"),  # the Australian market's time, all year
    (r"UTC|(?i:\butc\b|\bgmt\b(?!/))", "UTC"),
)


def zone_in(heading: str) -> str | None:
    if named := re.search(r"\b(?:America|Europe|Asia|Africa|Australia|Pacific)/\w+", heading):
        return named[0] if named[0] in available_timezones() else None
    text = heading.replace("_", " ")
    if fixed := re.search(r"(?i)(?:UTC|GMT)\s?([+-](?:1[0-4]|0?\d)(?::?[0-5]\d)?)\b", text):
        return "UTC" + fixed[1]
    return next((zone for pattern, zone in _NAMES if re.search(pattern, text)), None)


def zone_of_table(table: Table) -> str | None:
    for text in map(" ".join, table.preamble):
        if (_ZONE(text) or _TIMES(text)) and (stated := re.search(r"\b(UTC\S*)\s*$", text)):
            return zone_in(stated[1])
    for column, heading in enumerate(table.header):
        # Loggers write their standard offset here, beside stamps that keep daylight saving.
        if _ZONE(heading) and table.cells(column).unique().to_pylist() == ["UTC"]:
            return "UTC"
    return None
