"""Reads time stamps from one column, from a date and a time column, or from numbered fields."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from pvaim.core.arrays import Floats, Ints, Times
from pvaim.core.errors import InputError, quoted
from pvaim.core.notes import Notes
from pvaim.inputs.table.dates import BadDateError, parse_dates
from pvaim.inputs.table.table import Table
from pvaim.inputs.timeline import DAY_S

Marks = Literal["start", "middle", "end"]  # the part of its interval that a stamp names

# Hours east of UTC. Abbreviations with several meanings (IST, and CST abroad) are left to a flag.
ZONE_HOURS = {
    "z": 0, "utc": 0, "gmt": 0, "wet": 0, "bst": 1, "west": 1, "cet": 1, "mez": 1, "cest": 2,
    "mesz": 2, "eet": 2, "eest": 3, "jst": 9, "awst": 8, "acst": 9.5, "aest": 10, "aedt": 11,
    "nzst": 12, "nzdt": 13, "est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6,
    "pst": -8, "pdt": -7, "akst": -9, "akdt": -8, "hst": -10,
}  # fmt: skip
DATE = (
    r"(?:@+\.?,? )?(?:\d{8}|\d{1,4}(?:[-/]|\. ?)\d{1,2}(?:[-/]|\. ?)\d{1,4}\.?"
    r"|\d{4}[-/ ]@{3,}[-/ ]\d{1,2}|\d{4}年\d{1,2}月\d{1,2}日"
    r"|\d{1,2}@{0,2}[-./ ]*(?:de )?@{3,}[-./, ]*(?:de )?(?:\d{4}|\d\d)"
    r"|@{3,}\.?[- ]\d{1,2}@{0,2}[-, ]+(?:\d{4}|\d\d))"
).replace("@", "[A-Za-zÀ-ž]")  # a letter, for both Python and Arrow
_STAMP = rf"^['=\"]*(?P<date>{DATE})(?:[Tt_:,\s-]|at |um |kl\.?)*(?P<time>.*?)\"?$"
_TIME = re.compile(
    r"(?:1899-12-3[01] |1900-01-00 )?'?(?P<h>\d{1,2}?)"
    r"(?:(?:[:.h-]\s?|(?=\d\d))(?P<m>\d\d|(?<=:)\d)(?:[:.-]?(?P<s>\d\d(?:[.,]\d+)?))?|h)?"
    r"\s*(?:uhr)?\s*(?:(?P<half>[ap])\.?\s?m\.?)?"
    r"\s*\(?(?P<zone>[a-z]{1,4})?\s*(?:(?P<sign>[+-])(?P<zh>\d\d?):?(?P<zm>\d\d)?)?\)?(?:\[.*\])?",
    re.ASCII,
)
_EXCEL_EPOCH_DAYS = 25_569  # from Excel's day 0 to 1970-01-01
_ORDER_WORDS = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}


@dataclass(frozen=True, eq=False)
class Stamps:
    clock: Times  # as written; 24:00 is the next midnight
    offset_s: Ints | None = None  # east of UTC, where every stamp states it

    @property
    def utc(self) -> Times | None:
        if self.offset_s is None:
            return None
        return self.clock - self.offset_s.astype("m8[s]")


def read_stamps(
    table: Table,
    column: int,
    time_column: int | None = None,
    *,
    order: str | None = None,
    notes: Notes,
    cells: pa.Array | None = None,
) -> Stamps:
    """The stamps of `column`, or its dates with the times of `time_column`.

    `cells` stands in for the column's text, for a caller that has cut a part out of it.
    """
    cells = table.cells(column) if cells is None else cells
    stamps = _iso(cells) or _counted(table, column, cells)
    stamps = stamps or _spelt(table, column, cells, order, notes)
    if time_column is None:
        return stamps
    seconds, offset_s = read_times_of_day(table, time_column)
    days = stamps.clock.astype("M8[D]").astype("M8[s]")
    return Stamps(days + seconds.astype("m8[s]"), offset_s)


def read_times_of_day(
    table: Table, column: int, cells: pa.Array | None = None
) -> tuple[Ints, Ints | None]:
    """Seconds since midnight (13:30, 1:30 PM, 1330, 13, or 0.5625 of a day), and any offsets."""
    cells = table.cells(column) if cells is None else cells
    if pc.all(pc.match_substring_regex(cells, r"^\d{1,4}$")).as_py():
        number = pc.cast(cells, pa.int64()).to_numpy()
        if number.max() <= 25:  # a day has 25 hours when the clocks go back
            return number * 3600, None
        cells = pc.utf8_lpad(cells, 4, "0")
    elif pc.all(pc.match_substring_regex(cells, r"^(0([.,]\d+)?|1([.,]0+)?)$")).as_py():
        return np.rint(table.numbers(column) * 1440).astype(np.int64) * 60, None
    elif pc.any(pc.match_substring_regex(cells, r"^\d\d?[.,]\d$|^\d\d?[.,]75$")).as_py():
        hours = table.numbers(column)
        if (bad := ~((hours >= 0) & (hours <= 25))).any():
            raise _unreadable(table, column, int(bad.argmax()), "a time of day")
        return np.rint(hours * 60).astype(np.int64) * 60, None
    return _times(cells, lambda index: _unreadable(table, column, index, "a time of day"))


def stamps_from_fields(
    table: Table, year: Floats, month: Floats | None, day: Floats, seconds: Floats | Ints
) -> Stamps:
    """Stamps from numbers. Without a month, `day` counts through the year."""
    months = np.ones_like(day) if month is None else month
    year = np.where(year < 100, year + np.where(year < 60, 2000, 1900), year)
    valid = (year > 1800) & (year < 2250) & (months >= 1) & (months <= 12) & (day >= 1)
    valid &= (day <= 366) & (seconds >= 0) & (seconds <= DAY_S + 3600)
    if valid.all():
        first = ((year - 1970) * 12 + months - 1).astype(np.int64).astype("M8[M]")
        dates = first.astype("M8[D]") + (day - 1).astype(np.int64).astype("m8[D]")
        unit = "M8[Y]" if month is None else "M8[M]"
        valid = dates.astype(unit) == first.astype(unit)
    if not valid.all():
        raise table.error(
            "its date or time is missing or does not exist",
            "Correct the row or delete it.",
            int(valid.argmin()),
        )
    return Stamps(dates.astype("M8[s]") + np.rint(seconds).astype(np.int64).astype("m8[s]"))


def wall_to_utc(clock: Times, zone: str) -> Times:
    """UTC for wall-clock times in file order; NaT for a time that the clocks skipped.

    Of a time that occurs twice, the first row is summer time.
    """
    index = pd.DatetimeIndex(clock)
    unclear = index.tz_localize(zone, ambiguous="NaT", nonexistent="shift_forward").isna()
    summer = np.ones(len(clock), bool)
    seen = (
        pd.Series(clock[unclear]).groupby(clock[unclear]).cumcount(ascending=clock[0] <= clock[-1])
    )
    summer[unclear] = seen.to_numpy() == 0
    local = index.tz_localize(zone, ambiguous=summer, nonexistent="NaT")
    return local.tz_convert(None).to_numpy().astype("M8[s]")


def _iso(cells: pa.Array) -> Stamps | None:
    """The fast way for ISO 8601 stamps that are all alike."""
    if not len(cells) or not re.match(r"\d{4}-\d\d-\d\d", cells[0].as_py()):
        return None
    zoned = re.search(r"[T ]\d\d:\d\d:\d\d(Z|[+-][\d:]+)$", cells[0].as_py()) is not None
    try:
        moment = pc.cast(cells, pa.timestamp("s", "UTC" if zoned else None)).to_numpy()
        if zoned:
            clock = pc.cast(pc.utf8_slice_codeunits(cells, 0, 19), pa.timestamp("s")).to_numpy()
    except pa.ArrowInvalid:
        return None
    if moment.min() < np.datetime64("1801") or moment.max() >= np.datetime64("2250"):
        return None
    return Stamps(clock, (clock - moment).astype(np.int64)) if zoned else Stamps(moment)


def _counted(table: Table, column: int, cells: pa.Array) -> Stamps | None:
    """Unix seconds or milliseconds, or a spreadsheet's count of days."""

    def all_match(pattern: str) -> bool:
        return all(pc.all(pc.match_substring_regex(c, pattern)).as_py() for c in (cells[:1], cells))

    if all_match(r"^[2-6]\d{4}([.,]\d+)?$"):
        seconds = (table.numbers(column) - _EXCEL_EPOCH_DAYS) * DAY_S
        near = np.abs(seconds - np.rint(seconds / 60) * 60) < 10  # days are often cut to 4 places
        seconds = np.rint(seconds / 60) * 60 if near.all() else np.rint(seconds)
        return Stamps(seconds.astype(np.int64).astype("M8[s]"))
    if all_match(r"^(1[0-8]|[3-9])\d{8}(\d{3})?(\.0+)?$"):  # 19… and 20… are years
        count = table.numbers(column).astype(np.int64)
        utc = np.where(count > 10**11, count // 1000, count).astype("M8[s]")
        return Stamps(utc, np.zeros(len(utc), np.int64))
    return None


def _spelt(table: Table, column: int, cells: pa.Array, order: str | None, notes: Notes) -> Stamps:
    def unreadable(index: int) -> InputError:
        return _unreadable(table, column, index, "a date and time")

    date, time = _split_at_space(cells) or _split_by_pattern(cells, unreadable)
    texts, codes = _distinct(date)
    try:
        dates, chosen = parse_dates(texts, order)
    except BadDateError as bad:
        index = int((codes == bad.index).argmax())
        if not bad.ambiguous:
            raise unreadable(index) from None
        raise table.error(
            f"{quoted(texts[bad.index])} may have the day or the month first",
            "Give --date-order dmy or --date-order mdy.",
            index,
        ) from None
    if chosen:
        notes.assume(f"Dates in {table.name} are {_ORDER_WORDS[chosen]} (--date-order).")
    seconds, offset_s = _times(time, unreadable, blank_is_midnight=True)
    days = np.array(dates, "M8[D]").astype("M8[s]")
    return Stamps(days[codes] + seconds.astype("m8[s]"), offset_s)


def _split_at_space(cells: pa.Array) -> tuple[pa.Array, pa.Array] | None:
    """The fast way, for stamps whose first word is the date and whose second is the time."""
    parts = pc.split_pattern(cells, " ", max_splits=1)
    offsets = parts.offsets.to_numpy()
    date = parts.values.take(offsets[:-1])
    time = parts.values.take(pa.array(offsets[:-1] + 1, mask=np.diff(offsets) < 2)).fill_null("")
    for part, pattern in ((date, DATE), (time, r"(?:\d[^\"]*)?")):
        for some in (part[:1], part):
            if not all(re.fullmatch(pattern, text[:80]) for text in some.unique().to_pylist()):
                return None
    return date, time


def _split_by_pattern(
    cells: pa.Array, unreadable: Callable[[int], InputError]
) -> tuple[pa.Array, pa.Array]:
    parts = pc.extract_regex(cells, _STAMP)
    if parts.null_count:
        raise unreadable(int(parts.is_null().to_numpy(zero_copy_only=False).argmax()))
    return parts.field("date"), parts.field("time")


def _times(
    cells: pa.Array, unreadable: Callable[[int], InputError], blank_is_midnight: bool = False
) -> tuple[Ints, Ints | None]:
    texts, codes = _distinct(cells)
    seconds: list[int] = []
    offsets: list[int | None] = []
    for code, text in enumerate(texts):
        time = _time_of_day(text or ("0" if blank_is_midnight else ""))
        if time is None or (offsets and (time[1] is None) != (offsets[0] is None)):
            raise unreadable(int((codes == code).argmax()))
        seconds.append(time[0])
        offsets.append(time[1])
    return np.array(seconds)[codes], None if None in offsets else np.array(offsets)[codes]


def _time_of_day(text: str) -> tuple[int, int | None] | None:
    match = _TIME.fullmatch(re.sub(r"\s", " ", text.lower()).replace("−", "-"))
    if not match or (match["zone"] and match["zone"] not in ZONE_HOURS):
        return None
    hour, minute = int(match["h"]), int(match["m"] or 0)
    second = round(float((match["s"] or "0").replace(",", ".")))
    if hour > (12 if match["half"] else 24) or minute > 60 or second > 60:
        return None
    if match["half"]:
        hour = hour % 12 + 12 * (match["half"] == "p")
    offset = round(ZONE_HOURS[match["zone"]] * 3600) if match["zone"] else None
    if match["sign"]:
        offset = int(match["sign"] + "1") * (int(match["zh"]) * 3600 + int(match["zm"] or 0) * 60)
    if abs(offset or 0) > 14 * 3600:
        return None
    return hour * 3600 + minute * 60 + second, offset


def _distinct(cells: pa.Array) -> tuple[Sequence[str], Ints]:
    encoded = pc.dictionary_encode(cells)
    return encoded.dictionary.to_pylist(), encoded.indices.to_numpy()


def _unreadable(table: Table, column: int, index: int, kind: str) -> InputError:
    cell = quoted(table.cells(column)[index].as_py())
    return table.error(
        f"{cell} in {table.label(column)} is not {kind} like the others",
        "Correct the cell (2024-06-30 13:00 always reads), or check --date-order.",
        index,
    )
