"""A damaged meter or price file gives finite values or an InputError."""

import contextlib
import os
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.load import LoadOptions, read_load, read_meter
from pvaim.inputs.prices import read_prices
from pvaim.inputs.timeline import Timeline
from pvaim.requests.demand import PriceFlags

EXAMPLES = int(os.environ.get("PVAIM_FUZZ_EXAMPLES", "150"))
ZONE = "Europe/Berlin"
WEATHERS = [
    Timeline(np.datetime64("2023-01-01T00", "s"), 3600, 8760, ZONE),
    Timeline(np.datetime64("2023-10-27T00", "s"), 600, 144, ZONE),
]


def rows(header, row, count=6):
    return "\n".join([header, *(row.format(n=n, m=n + 1) for n in range(count))])


SEEDS = [
    rows("time,kWh", "2024-10-27 0{n}:00,{m}.5"),
    rows("time,kW", "2024-03-31T0{n}:00:00+01:00,{n}", 2),
    rows("Datum;von;bis;Bezug kWh;Export kWh", "31.03.2024;0{n}:00;0{m}:00;0,{m};{n}"),
    rows("Fecha;Hora;Wh", "27/10/2024;{m};{n}00", 25),
    rows("time,Reading T1,Reading T2", "2024-10-27 0{n}:00,80{n}.5,70{n}"),
    rows("end,type,value,unit", "2024-10-27 0{n}:00,import,1,kWh\n2024-10-27 0{n}:00,export,2,Wh"),
    rows("MTU,EUR/MWh", "27.10.2024 0{n}:00 - 27.10.2024 0{m}:00,{n}"),
    rows("Year,Month,Day,Hour,Minute,Duration,kW", "2024,10,27,1,{n}0,10,1"),
    rows("hour,kW", "{n},0.5", 24),
    rows("Date," + ",".join(f"{h}:00" for h in range(24)), "2024-10-2{n}" + ",1" * 24, 2),
    rows("100,NEM12\n200,N,E1,1,E1,N1,1,kWh,60,", "300,2024102{n}" + ",1" * 24 + ",A", 2),
    '[{"time": 1730000000, "kwh": 1}, {"time": 1730003600, "kwh": 2}]',
    rows(
        "<feed><entry><ReadingType><uom>72</uom></ReadingType>",
        "<IntervalReading><duration>1000</duration><start>173000{n}000</start><value>5</value>"
        "</IntervalReading>",
        3,
    )
    + "</entry></feed>",
]
PIECES = [
    *',;"\n :-', "", "", "0", "00", "1", "-1", "24", "25", "59", "1970", "2249", "1e308", "1e-320",
    "nan", "9" * 20, "kW", "kWh", "Total", "UTC", "end", "export", "٣", "null", "[]", "{}",
]  # fmt: skip
EDITS = st.lists(st.tuples(st.integers(0, 9999), st.sampled_from(PIECES)), max_size=4)
OPTIONS = st.builds(
    LoadOptions,
    tz=st.sampled_from([None, None, "America/Santiago", "UTC+5:45"]),
    stamps=st.sampled_from([None, None, "middle", "end"]),
    column=st.sampled_from([None, None, None, "2", "kwh"]),
    unit=st.sampled_from([None, "kwh", "w"]),
    annual_kwh=st.sampled_from([None, 3000]),
)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz") / "meter"


@settings(max_examples=EXAMPLES, derandomize=True, deadline=None, database=None)
@given(st.sampled_from(SEEDS), EDITS, st.integers(1, 40), OPTIONS, st.sampled_from(WEATHERS))
def test_damaged_file(file, seed, edits, kept_lines, options, weather):
    tokens = re.findall(r"\w+|\W", seed)
    for place, piece in edits:
        tokens[place % len(tokens)] = piece
    file.write_bytes("\n".join("".join(tokens).split("\n")[:kept_lines]).encode())
    with contextlib.suppress(InputError):
        meter = read_meter(file, options, None, Notes())
        assert 0 <= meter.import_kwh + meter.export_kwh < np.inf
    with contextlib.suppress(InputError):
        load = read_load(file, options, timezone=ZONE, latitude=50, weather=weather, notes=Notes())
        assert len(load.kw) == load.timeline.count > 0
        assert 0 <= load.kw.min() <= load.kw.max() < np.inf
    with contextlib.suppress(InputError):
        prices = read_prices(
            file,
            "buy",
            PriceFlags.of(price_unit="kwh"),
            date_order=None,
            timezone=ZONE,
            notes=Notes(),
        )
        assert np.isfinite([prices.mean, *prices.on(weather, Notes())]).all()
