"""Finds the time in a weather table: one column, a date and a time, or numbered fields."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from pvaim.core.notes import Notes
from pvaim.inputs.table.stamps import (
    ZONE_HOURS,
    Marks,
    Stamps,
    read_stamps,
    read_times_of_day,
    stamps_from_fields,
)
from pvaim.inputs.table.table import Table, plain_name
from pvaim.inputs.timeline import TYPICAL_YEAR, YEAR_S

_FIELDS = {
    "year": r"year|yr|yyyy|jahr|annee|ano|anno|jaar",
    "month": r"month|mo|mm|mon|monat|mois|mes|mese|maand",
    "day": r"day|dy|dd|tag|jour|dia|giorno|dag",
    "doy": r"doy|day of year|jday|julian day",
    "hour": r"hour|hr|hh|stunde|heure|hora|ora|uur|time|uhrzeit|zeit|tijd|hhmm",
    "minute": r"minutes?|min|mm|minuto",
}
_AFTER_FIELD = "|".join(["local", "lst", "ending", "beginning", *ZONE_HOURS])
_TIME_NAME = re.compile(r"time|date|stamp|datum|zeit|fecha|data|tijd|period|epoch|unix|^ts$|^$")
_DATE = re.compile(r"\d{1,4}\W\s?\d{1,2}\W\s?\d{2,4}|^(19|20)\d{6}|[^\W\d]{3}.*\d\d|\d+/\d+/\d")
_COUNT = re.compile(r"\d{5,13}([.,]\d+)?")
_TIME = re.compile(r"\d{1,2}([:.h]\d\d)+( ?[ap]\.?m\.?)?.{0,7}|\d\d? ?[ap]m", re.IGNORECASE)
_NO_YEAR = r"^(\d\d?/\d\d?|[A-Za-z]{3} \d\d?),? +(\d\d?:)"  # as SAM and EnergyPlus write
_RANGE = r"(\d:\d\d[^/]*?)(/| - | – )\d.*$"


@dataclass(frozen=True, eq=False)
class TimeColumns:
    stamps: Stamps
    utc_offset_h: float | None = None  # what the headings say, if anything
    marks: Marks | None = None


def field_columns(header: Sequence[str]) -> dict[str, int]:
    """The columns that each hold one part of a stamp. MIDC heads its time of day with the zone."""
    found: dict[str, int] = {}
    for index, heading in enumerate(header):
        name = plain_name(re.sub(r"\(.*\)|\[.*\]", "", heading))
        if name in ZONE_HOURS and len(name) > 2 and name != "west":
            found.setdefault("hour", index)
        for field, pattern in _FIELDS.items():
            if field not in found and re.fullmatch(rf"({pattern})( ({_AFTER_FIELD}))?", name):
                found[field] = index
                break
    return found


def find_stamps(table: Table, date_order: str | None, notes: Notes) -> TimeColumns:
    fields = field_columns(table.header)
    date = _date_column(table)
    if date is not None:
        return _from_date(table, date, fields, date_order, notes)
    if "hour" in fields and ("doy" in fields or {"month", "day"} <= fields.keys()):
        return _headed(_from_fields(table, fields), table.header[fields["hour"]])
    if (
        len(table)
        and YEAR_S % len(table) == 0
        and YEAR_S // len(table) in (300, 600, 900, 1800, 3600)
    ):
        notes.assume(f"{table.name} has no stamps; its rows are taken as a year from 1 January.")
        seconds = (np.arange(len(table)) * (YEAR_S // len(table))).astype("m8[s]")
        return TimeColumns(
            Stamps(np.datetime64(f"{TYPICAL_YEAR}-01-01", "s") + seconds), marks="start"
        )
    if fields.keys() & {"month", "doy"} and "hour" not in fields:
        raise table.error(
            "has a row for each day or month, and steps from 1 to 60 minutes are needed",
            "Download hourly data.",
        )
    raise table.error(
        "has no column with the date and time",
        "Add a column called time, with stamps such as 2024-06-30 13:00.",
    )


def _date_column(table: Table) -> int | None:
    """The first column of dates, one named for time before any other."""
    names = [plain_name(heading) for heading in table.header]
    named = [i for i, name in enumerate(names) if _TIME_NAME.search(name)]
    for column in [*named, *range(min(len(names), 4))]:
        cells = [cell for cell in table.cells(column)[:20].to_pylist() if cell]
        counted = column in named and names[column]
        dates = sum(bool(_DATE.search(c) or (counted and _COUNT.fullmatch(c))) for c in cells)
        clocks = sum(bool(re.match(r"\d\d?:\d\d", cell)) for cell in cells)
        if dates > len(cells) / 2 > clocks:
            return column
    return None


def _from_date(
    table: Table, date: int, fields: dict[str, int], date_order: str | None, notes: Notes
) -> TimeColumns:
    cells = table.cells(date)
    ranged = re.search(_RANGE, cells[0].as_py()) is not None
    if ranged:
        cells = pc.replace_substring_regex(cells, _RANGE, r"\1")
    if re.match(_NO_YEAR, cells[0].as_py()):
        cells = pc.replace_substring_regex(cells, _NO_YEAR, rf"\1 {TYPICAL_YEAR} \2")
        cells = pc.replace_substring_regex(cells, r"^(\d+/\d+) ", r"\1/")
    stamps = read_stamps(table, date, order=date_order, notes=notes, cells=cells)
    heading = table.header[date] + " start" * ranged
    if (stamps.clock == stamps.clock.astype("M8[D]")).all():
        others = (i for i in range(len(table.header)) if i != date)
        clocks = (
            i
            for i in others
            if ":" in str(table.cells(i)[0]) and _TIME.fullmatch(str(table.cells(i)[0]))
        )
        time = fields["hour"] if fields.get("hour", date) != date else next(clocks, None)
        if time is not None:
            stamps = read_stamps(table, date, time, order=date_order, notes=notes)
            if "minute" in fields:
                minutes = np.nan_to_num(table.numbers(fields["minute"])).astype(np.int64)
                stamps = Stamps(stamps.clock + minutes.astype("m8[m]"), stamps.offset_s)
            heading += " " + table.header[time]
    return _headed(stamps, heading)


def _from_fields(table: Table, fields: dict[str, int]) -> Stamps:
    by_month = {"month", "day"} <= fields.keys()
    month = table.numbers(fields["month"]) if by_month else None
    day = table.numbers(fields["day" if by_month else "doy"])
    leap = bool((day == 366).any() or (month is not None and ((month == 2) & (day == 29)).any()))
    year = table.numbers(fields["year"]) if "year" in fields else day * 0 + TYPICAL_YEAR + leap
    if "minute" in fields:
        seconds = table.numbers(fields["hour"]) * 3600 + table.numbers(fields["minute"]) * 60
        return stamps_from_fields(table, year, month, day, seconds)
    return stamps_from_fields(table, year, month, day, read_times_of_day(table, fields["hour"])[0])


def _headed(stamps: Stamps, heading: str) -> TimeColumns:
    words = plain_name(heading).split()
    zones = [ZONE_HOURS[word] for word in words if word in ("utc", "gmt")]
    if offset := re.search(r"(?:utc|gmt) ?([+-])(\d\d?)(?::?(\d\d))?", heading.lower()):
        zones = [int(offset[1] + "1") * (int(offset[2]) + int(offset[3] or 0) / 60)]
    marks: Marks | None = None
    if {"end", "ending"} & {*words}:
        marks = "end"
    elif {"start", "begin", "beginning"} & {*words}:
        marks = "start"
    return TimeColumns(stamps, zones[0] if zones else None, marks)
