"""Any bytes give a table or an InputError."""

import contextlib
import io
import os
import zipfile

import numpy as np
import openpyxl
from hypothesis import given, settings
from hypothesis import strategies as st

from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.source import source_of
from pvaim.inputs.table.grid import read_grid
from pvaim.inputs.table.stamps import read_stamps, read_times_of_day
from pvaim.inputs.table.table import table_of

EXAMPLES = int(os.environ.get("PVAIM_FUZZ_EXAMPLES", "150"))
quick = settings(max_examples=EXAMPLES, derandomize=True, deadline=None, database=None)
PIECES = [
    *',;\t|"\n\n\n\r :.-/#T', "0", "1", "24", "1,5", "1.234", "1e999", "nan", "inf", "−", "٣", "²",
    "2024-06-13", "31.02.2024", "13:00", "+02:00", "Z", "Jun", "PM", "1718292600", "45456.5",
    "sep=", "time", "Total", "\ufeff", "\xa0", "9" * 25,
]  # fmt: skip


def read_all(data):
    with contextlib.suppress(InputError):
        table = table_of(read_grid(source_of("file", data)))
        for column in range(len(table.header)):
            with contextlib.suppress(InputError):
                values = table.numbers(column)
                assert len(values) == len(table)
                assert not np.isinf(values).any()
            with contextlib.suppress(InputError):
                assert not np.isnat(read_stamps(table, column, notes=Notes()).clock).any()
            with contextlib.suppress(InputError):
                assert (read_times_of_day(table, column)[0] >= 0).all()


@quick
@given(
    st.binary(max_size=200), st.sampled_from([b"", b"\xff\xfe", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"])
)
def test_any_bytes(data, mark):
    read_all(mark + data)


@quick
@given(st.lists(st.sampled_from(PIECES), max_size=40))
def test_any_text(pieces):
    read_all("".join(pieces).encode())


def workbook_parts():
    book = openpyxl.Workbook()
    for row in (["time", "kWh"], ["2024-06-13 00:00", 1], ["2024-06-13 01:00", 2.5]):
        book.active.append(row)
    book.save(stream := io.BytesIO())
    with zipfile.ZipFile(stream) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


PARTS = workbook_parts()


@quick
@given(
    st.sampled_from(["xl/worksheets/sheet1.xml", "xl/workbook.xml"]),
    st.floats(0, 1),
    st.integers(0, 9),
    st.sampled_from(PIECES),
)
def test_damaged_workbook(part, where, cut, piece):
    place = int(where * len(PARTS[part]))
    damaged = PARTS[part][:place] + piece.encode() + PARTS[part][place + cut :]
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in (PARTS | {part: damaged}).items():
            archive.writestr(name, content)
    read_all(stream.getvalue())
