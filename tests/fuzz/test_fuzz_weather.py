"""A damaged weather, horizon or sites file gives a finite answer or an InputError."""

import contextlib
import json
import os
import re

import pytest
import samples
from hypothesis import given, settings
from hypothesis import strategies as st
from pvlib_chain import PLACE

import pvaim
from pvaim.core.notes import Notes
from pvaim.inputs.horizon import read_horizon
from pvaim.studies.fleet.inputs import content_digest, site_inputs
from pvaim.studies.fleet.sites import read_sites

EXAMPLES = int(os.environ.get("PVAIM_FUZZ_EXAMPLES", "100"))
quick = settings(max_examples=EXAMPLES, derandomize=True, deadline=None, database=None)
WRITERS = [
    samples.plain, samples.epw, samples.nsrdb, samples.sam, samples.nasa_power,
    samples.nasa_power_json, samples.open_meteo, samples.open_meteo_json, samples.pvgis,
    samples.pvgis_json, samples.pvgis_epw, samples.pvgis_hourly, samples.midc,
]  # fmt: skip
HORIZONS = [
    "azimuth,elevation\n45,0\n45,30\n135,30\n135,0",
    "Richtung;Höhe\nNE;2,5\nS;10°\nW;4",
    "0\n5\n12.5\n3",
    "A\tH_hor\n-180\t3\n-90\t9\n0\t1\n90\t2\n180\t3",
    '{"outputs": {"horizon_profile": [{"A": -90, "H_hor": 3}, {"A": 90, "H_hor": 9}]}}',
]
SITES = [
    "id,weather,kwp,roof\na,example,2.5,35/E/4; 35/W/1\nb,example,3,",
    "Title\n\nID;lat;lon;groups;buy;load\n1;48,1;11,6;auto;0,3;household",
]
PIECES = [
    *',;"\n :-/', "", "", "0", "1", "-1", "13", "24", "60", "90", "400", "1800", "2300", "-999",
    "1e308", "1e-320", "nan", "inf", "9" * 20, "UTC", "ghi", "id", "٣", "²", "null", "[]", "{}",
]  # fmt: skip
# Half of the edits fall into the header.
PLACES = st.integers(0, 150) | st.integers(0, 99_999)
EDITS = st.lists(st.tuples(PLACES, st.sampled_from(PIECES)), max_size=4)


@pytest.fixture(scope="module")
def damaged(tmp_path_factory):
    file = tmp_path_factory.mktemp("fuzz") / "file"

    def damaged(text, edits, kept_lines=None):
        tokens = re.findall(r"\w+|\W", text)
        for place, piece in edits:
            tokens[place % len(tokens)] = piece
        file.write_bytes("\n".join("".join(tokens).split("\n")[:kept_lines]).encode())
        return str(file)

    return damaged


@quick
@given(st.sampled_from(WRITERS), EDITS, st.none() | st.integers(1, 60), st.booleans())
def test_damaged_weather(damaged, writer, edits, kept_lines, placed):
    file = damaged(writer(samples.weeks().iloc[:48]), edits, kept_lines)
    with contextlib.suppress(pvaim.InputError):
        result = pvaim.optimize(weather=file, tilt="0:40", **PLACE if placed else {})
        json.dumps(result.to_dict(), allow_nan=False)
        assert 0 <= result.value < 1000


@quick
@given(st.sampled_from(HORIZONS), EDITS, st.integers(1, 7))
def test_damaged_horizon(damaged, text, edits, kept_lines):
    with contextlib.suppress(pvaim.InputError):
        skyline = read_horizon(damaged(text, edits, kept_lines), 45, Notes()).at(range(360))
        assert 0 <= skyline.min() <= skyline.max() <= 90


@quick
@given(st.sampled_from(SITES), EDITS, st.integers(1, 5))
def test_damaged_table_of_sites(damaged, text, edits, kept_lines):
    with contextlib.suppress(pvaim.InputError):
        for row in read_sites(damaged(text, edits, kept_lines), Notes()):
            assert row.id or row.fault
            with contextlib.suppress(pvaim.InputError):
                assert site_inputs(row.cells, {}, ".", content_digest).fingerprint
