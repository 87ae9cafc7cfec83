"""A table whose columns have been told apart, and whose rows are sorted into series."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from pvaim.core.arrays import Ints, Mask
from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.dated import words
from pvaim.inputs.dated.cells import Kind, kind_of, mostly, peek
from pvaim.inputs.dated.row_times import HOUR_S, RowTimes
from pvaim.inputs.dated.sections import dates_repeated, without_stray_rows
from pvaim.inputs.dated.spans import count_distinct
from pvaim.inputs.dated.time_columns import read_row_times
from pvaim.inputs.table.stamps import read_times_of_day
from pvaim.inputs.table.table import Table
from pvaim.inputs.timeline import DAY_S

_MAX_SERIES = 100
_MOST_IN_A_DAY = 96
_LONGEST_S = 1 << 34  # more than lies between any two dates that can be read
LABELS = words.Words(
    "id ids *nummer* *number* no nr num serial* ean* cups mprn mpan nmi esiid prm pod cpe tunnus"
    " code obis* account customer kunde* postcode zip status* qualit* kvalit* flag* index_?no"
    " unnamed zaehlpunkt* zahlpunkt* capacity version sequence weekday week dst season geoid ptid"
)


@dataclass(frozen=True, eq=False)
class Sheet:
    table: Table
    kinds: list[Kind]
    times: RowTimes | None

    def number_columns(self) -> list[int]:
        """The columns of numbers that neither tell the time nor count the rows."""
        taken = self.times.columns if self.times else ()
        columns = [i for i, kind in enumerate(self.kinds) if kind == "number" and i not in taken]
        if len(columns) > 1:
            columns = [i for i in columns if not self._counts(i)] or columns[-1:]
        return columns

    def constants(self) -> list[str]:
        """The words that stand in every row."""
        texts = (self.table.cells(i).unique() for i, k in enumerate(self.kinds) if k == "text")
        return [text[0].as_py() for text in texts if len(text) == 1]

    def series(self, keys: list[int]) -> list[tuple[str, Mask]]:
        """The rows of each series, named by the cells that set it apart.

        Beside `keys`, the columns count that tell rows of the same time apart.
        """
        if self.times is None or not (keys := self._keys(self.times.moments, keys)):
            return [("", np.ones(len(self.table), bool))]
        _, first, group = np.unique(self._codes(keys), return_index=True, return_inverse=True)
        if len(first) > _MAX_SERIES:
            raise self.table.error(f"mixes {len(first)} series", "Keep the rows of one.")
        naming = [*keys, *self._descriptions(keys, first, group)]
        texts = [self.table.cells(i).take(first).to_pylist() for i in naming]
        names = [" ".join(filter(None, dict.fromkeys(cells))) for cells in zip(*texts, strict=True)]
        return [(name, group == index) for index, name in enumerate(names)]

    def day_order(self) -> Ints:
        """The rows of an undated day from midnight on, by its column of times if it has one."""
        for column, kind in enumerate(self.kinds):
            hours = kind == "number" and words.HOUR(self.table.header[column])
            if kind == "time" or (hours and self._counts(column)):
                cells = pc.replace_substring_regex(self.table.cells(column), r"\s*[-–].*", "")
                seconds = read_times_of_day(self.table, column, cells)[0]
                if len(np.unique(seconds)) < len(seconds):
                    raise self.table.error("holds a time of day twice", "Give each time once.")
                if seconds[-1] == 0 and seconds[0] == DAY_S // len(seconds):
                    break  # the stamps end their steps
                return np.argsort(seconds)
        return np.arange(len(self.table))

    def _counts(self, column: int) -> bool:
        cells, heading = peek(self.table, column), self.table.header[column]
        if not mostly(cells, r"^\W{0,2}\d+\W?$") or "w" in heading.lower().replace("row", ""):
            return False
        fields = (words.HOUR, words.DAY, words.MONTH, words.YEAR, words.MINUTE, words.DURATION)
        if len(heading.split()) < 4 and any(name(heading) for name in fields):
            return True
        if mostly(cells, r"\d{7}") and len(cells.unique()) < 3:
            return True
        if mostly(cells, r"\d{4}") and len(self.table.cells(column).unique()) == 1:
            return True
        first = self.table.cells(column)[:24].to_pylist()
        return first in ([str(n + start) for n in range(len(first))] for start in (0, 1))

    def _keys(self, moments: Ints, keys: list[int]) -> list[int]:
        assert self.times is not None
        moment = moments - moments.min()

        def repeats(columns: list[int]) -> int:
            return len(moment) - count_distinct(self._codes(columns) * _LONGEST_S + moment)

        while len(keys) < 4 and (left := repeats(keys)) > 0.05 * len(moment):
            free = [i for i in range(len(self.kinds)) if i not in (*keys, *self.times.columns)]
            free = [i for i in free if self._names_series(i)]
            best = min(free, key=lambda i: repeats([*keys, i]), default=None)
            if best is None or repeats([*keys, best]) > 0.8 * left:
                break
            keys = [*keys, best]
        return keys

    def _descriptions(self, keys: list[int], first: Ints, group: Ints) -> list[int]:
        """Other columns of words that change only from one series to the next."""
        found = []
        for column, kind in enumerate(self.kinds):
            if kind == "text" and column not in keys and not LABELS(self.table.header[column]):
                codes = self._codes([column])
                found += [column] * bool(codes.any() and (codes == codes[first][group]).all())
        return found[:2]

    def _names_series(self, column: int) -> bool:
        few = 1 < len(self.table.cells(column).unique()) <= _MAX_SERIES
        if not few or self.kinds[column] != "number":
            return few
        return LABELS(self.table.header[column]) or mostly(
            peek(self.table, column), r"\d{7}|\..*\."
        )

    def _codes(self, columns: list[int]) -> Ints:
        codes = np.zeros(len(self.table), np.int64)
        for column in columns:
            encoded = pc.dictionary_encode(self.table.cells(column))
            codes = codes * len(encoded.dictionary) + encoded.indices.to_numpy()
        return codes


def read_sheet(table: Table, date_order: str | None, notes: Notes) -> Sheet:
    if not len(table):
        raise table.error("holds no values", "Export it again.")
    kinds = [kind_of(table, column) for column in range(len(table.header))]
    try:
        times = read_row_times(table, kinds, date_order, notes)
    except InputError:
        table = dates_repeated(without_stray_rows(table, kinds), kinds)
        times = read_row_times(table, kinds, date_order, notes)
    if times is None:
        _check_undated(table, kinds)
    elif times.length_s is not None:
        long = _sums(times.moments, times.length_s)
        if long.any():
            notes.assume(f"{long.sum()} rows of {table.name} sum up longer times and are left out.")
            table, times = table.where(~long), times.take(~long)
    return Sheet(table, kinds, times)


def _sums(start: Ints, length_s: Ints) -> Mask:
    """The rows of days or months that the file also holds in finer steps."""
    long = length_s > 2 * HOUR_S
    if not long.any():
        return long
    short = np.sort(start[length_s <= HOUR_S])
    return long & (np.searchsorted(short, start + length_s) > np.searchsorted(short, start))


def _check_undated(table: Table, kinds: list[Kind]) -> None:
    """Dates that were not understood must not let a record pass for a list from 1 January."""
    for column, kind in enumerate(kinds):
        cells = peek(table, column)
        if len(table) > _MOST_IN_A_DAY and _begins_late(table, column):
            raise table.error(
                "has no years and does not begin on 1 January", "Add the year to its dates.", 0
            )
        if kind == "text" and mostly(cells, r"(19|20)\d\d") and len(cells.unique()) > 1:
            raise table.error(
                f"the dates in {table.label(column)} cannot be read",
                "Write them like 2024-06-30 13:00.",
                0,
            )


def _begins_late(table: Table, column: int) -> bool:
    first = table.cells(column)[0].as_py()
    if words.MONTH(table.header[column]) and re.fullmatch(r"[2-9]|1[012]", first):
        return True
    date = re.match(r"(\d\d?)[-./](\d\d?)\.? +\d\d?:", first)
    return date is not None and (int(date[1]), int(date[2])) != (1, 1)
