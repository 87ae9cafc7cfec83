"""Whatever a tariff holds, it gives a finite bill or an InputError."""

import copy
import math
import tomllib
from pathlib import Path

import numpy as np
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.goals import Battery, Connection, goal_for, totals
from pvaim.inputs.tariff import read_tariff
from pvaim.inputs.timeline import Timeline

TEXTS = [p.read_text() for p in sorted((Path(__file__).parents[2] / "examples/tariffs").iterdir())]
URDB = {
    "energyratestructure": [[{"rate": 0.1, "max": 5, "unit": "kWh"}, {"rate": 0.2, "sell": 0.1}]],
    "energyweekdayschedule": [[0] * 24 for _ in range(12)],
    "energyweekendschedule": [[0] * 24 for _ in range(12)],
    "flatdemandstructure": [[{"rate": 3, "max": 1}, {"rate": 2, "adj": 0.1}]],
    "flatdemandmonths": [0] * 12,
    "fueladjustmentsmonthly": [0.01] * 12,
    "dgrules": "Net Metering",
    "mincharge": 5,
    "minchargeunits": "$/month",
}
TWO_DAYS = Timeline(np.datetime64("2024-06-30", "s"), 3600, 48, "Europe/Berlin")
WORDS = ["", "US", "mon", "16-21", "12-25", "jun", "net-metering", "kWh daily", "$/day", "٣", "²"]
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8)
    | st.sampled_from([*WORDS, 0, -1, 1e12, -1e12, 1e-300, 10**400]),
    lambda inner: st.lists(inner, max_size=3)
    | st.dictionaries(st.sampled_from(["rate", "price", "max", "buy", "up_to_kwh", 1]), inner),
    max_leaves=4,
)  # fmt: skip
quick = settings(
    max_examples=150,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)


def bills_or_refuses(spec, battery=None):
    try:
        tariff = read_tariff(spec, Notes()).on(TWO_DAYS, Notes())
        connection = Connection(TWO_DAYS, np.ones(48), tariff, battery)
        goal, power = goal_for("bill", connection, Notes()), np.tile(np.hanning(24) * 3, 2)
        plane, sums = goal.tangent(power), totals(connection, goal.flows(power))
    except InputError as error:
        assert error.remedy
    else:
        assert math.isfinite(sums.bill + plane.value + plane.intercept + plane.slope.sum())


@quick
@given(st.data(), st.sampled_from([None, Battery(5, 2)]))
def test_a_tariff_with_any_one_value_changed(data, battery):
    content = copy.deepcopy(data.draw(st.sampled_from([URDB, *map(tomllib.loads, TEXTS)])))
    holder = content
    while True:
        key = data.draw(
            st.sampled_from(list(holder) if type(holder) is dict else range(len(holder)))
        )
        if not isinstance(holder[key], dict | list) or data.draw(st.booleans()):
            break
        holder = holder[key]
    holder[key] = data.draw(VALUES)
    bills_or_refuses(content, battery)


@quick
@given(st.sampled_from(TEXTS), st.integers(0, 400), st.integers(0, 30), st.binary(max_size=4))
def test_a_tariff_file_with_any_bytes_changed(write, text, start, length, patch):
    content = text.encode()
    start %= len(content)
    bills_or_refuses(write(content[:start] + patch + content[start + length :], "tariff.toml"))
