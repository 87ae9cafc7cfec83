"""A damaged building file gives an InputError; any valid one a checked design or its reason."""

import contextlib
import json
import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pvaim.building.checker import faults
from pvaim.building.designer import Aim, Designer
from pvaim.building.infeasible import why_infeasible
from pvaim.building.pareto import scenarios
from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.building.read import EXAMPLE, read_buildings
from pvaim.requests.design import DesignRequest
from pvaim.studies.design.setting import read_setting
from pvaim.studies.design.study import design

EXAMPLES = int(os.environ.get("PVAIM_FUZZ_EXAMPLES", "150"))
LINES = EXAMPLE.read_text().splitlines()
ODD_VALUES = ["0", "-1", "1e308", "nan", "inf", '""', '"\\u0000"', "[]", "{}", "true", "1979-05-27"]
ODD_VALUES += ["9" * 400, '[[1], "a"]', '"0in0"', "{ a = 1 }"]


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, database=None, deadline=None)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz") / "house.toml"


@seeded(EXAMPLES)
@given(
    st.lists(
        st.tuples(
            st.integers(0, len(LINES) - 1), st.sampled_from(ODD_VALUES) | st.text(max_size=8)
        ),
        min_size=1,
        max_size=2,
    ),
    st.booleans(),
)
def test_a_damaged_file_is_read_or_refused(path, damages, keep_keys):
    lines = list(LINES)
    for number, text in damages:
        lines[number] = f"{lines[number].partition('=')[0]}= {text}" if keep_keys else text
    path.write_text("\n".join(lines), encoding="utf-8")
    try:
        (building,) = read_buildings([str(path)])
    except InputError as error:
        assert error.file == str(path)
    else:
        json.dumps(building.file.model_dump(), allow_nan=False)


def table(**choices):
    """Some of these keys, each with one of its values."""
    optional = {key: st.sampled_from(values) for key, values in choices.items()}
    return st.fixed_dictionaries({}, optional=optional)


def equipment(unit, **more):
    terms = {f"cost_per_{unit}": [0, 50, 3000], f"max_{unit}": [0.5, 8, 1e4]}
    return table(allowed=[True, True, False], fixed_cost=[0, 1e5], **terms, **more)


TABLES = st.fixed_dictionaries(
    {
        "building": table(
            heated_area_m2=[5, 150, 150, 7000],
            annual_kwh=[1, 5000, 1e6],
            heat_loss_w_m2k=[0.1, 15],
            heat_capacity_wh_m2k=[15, 1000],
            persons=[0, 1, 200],
            room_c=[5, 28],
            supply_c=[51, 55, 80],
            hot_water_c=[40, 80],
            hot_water_profile=[[1] * 24, [1] + [0] * 23],
            solar_aperture=[0, 0.5],
        ),
        "prices": table(buy=[0.1, 2.5, [0.09] * 6 + [0.4] * 18], sell=[-0.1, 0], gas=[0, 1]),
        "finance": table(interest_percent=[0, 50], years=[1, 100]),
        "model": table(
            sky=["patches", "beam"],
            module=["heat-balance", "noct-wind"],
            heating=["cascade"],
            grid_multiple_on=["both", "net"],
        ),
        "pv": equipment("kwp", limiting_angle=[5, 60, "winter-noon"], usable_share=[0, 1]),
        "battery": equipment("kwh", round_trip=[0.1, 1], min_charge=[0], lifetime_years=[1]),
        "boiler": equipment("kw"),
        "heat_pump": equipment("kw"),
        "space_heater": equipment("kw"),
        "heating_tank": equipment("m3"),
    }
)
ROOFS = st.lists(
    st.tuples(*map(st.sampled_from, ([0.1, 40, 3000], [0, 0, 30, 90], [0, 135, 360]))), max_size=3
)
FLAGS = table(
    minimize=["capex", "opex", "gwp"], max_capex=[0, 3000], peak_kw=[4], grid_multiple=[2]
)


def write_building(path, tables, roofs):
    lines = ['weather = "example"']
    for name, keys in tables.items():
        lines += [f"[{name}]", *(f"{key} = {json.dumps(value)}" for key, value in keys.items())]
        lines += ['load = "household"'] * (name == "building")
    for area, tilt, azimuth in roofs:
        lines.append(f"[[roof]]\narea_m2 = {area}\ntilt = {tilt}\nazimuth = {azimuth}")
    path.write_text("\n".join(lines))


@seeded(EXAMPLES // 5)
@given(TABLES, ROOFS, FLAGS)
def test_any_building_gets_a_checked_design_or_the_reason_for_none(path, tables, roofs, flags):
    write_building(path, tables, roofs)
    request = DesignRequest.of(files=path, typical_days=2, **flags)
    (plot,) = read_setting(request, Notes()).plots
    aim = Aim(request.minimize, request.max_capex)
    if plan := Designer(plot.case, 5).best(aim):
        assert faults(plot.case, plan) == []
        assert plan.capex <= (request.max_capex or plan.capex) + 1e-3
    else:
        assert why_infeasible(plot.case, aim, plot.building.origin, 5).remedy


@seeded(EXAMPLES // 30)
@given(TABLES, ROOFS)
def test_no_point_of_any_front_beats_its_ends(path, tables, roofs):
    write_building(path, tables, roofs)
    (plot,) = read_setting(DesignRequest.of(files=path, typical_days=2), Notes()).plots
    plans = scenarios(plot.case, 6)
    for plan in plans:
        cheapest, dearest = plans[:2]
        slack = 0.01 * (dearest.capex + abs(cheapest.opex) + 1)  # gap, tie weight and penalties
        assert plan.capex >= cheapest.capex - slack
        assert plan.opex >= dearest.opex - slack


@seeded(EXAMPLES // 30)
@given(TABLES, ROOFS, FLAGS)
def test_any_design_runs_through_the_year_to_finite_figures(path, tables, roofs, flags):
    write_building(path, tables, roofs)
    with contextlib.suppress(InputError):
        result = design(DesignRequest.of(files=path, typical_days=2, time_limit=5, **flags))
        assert json.dumps(result.to_dict(), allow_nan=False)
        assert result.replay.costs.capex == result.costs.capex
