"""A district's buildings on a real scheduler and workers."""

import json
import sys

import pytest
from shell import pvaim_command

BUILDING = """weather = "example"
[building]
load = "load.csv"
annual_kwh = {kwh}
[pv]
fixed_cost = 0
[battery]
allowed = false
[[roof]]
area_m2 = 40
tilt = {tilt}
azimuth = 200
"""


@pytest.fixture(autouse=True)
def street(tmp_path, monkeypatch):
    """Named by relative paths, which lead nowhere from a worker's folder."""
    monkeypatch.chdir(tmp_path)
    (folder := tmp_path / "street").mkdir()
    (folder / "load.csv").write_text("\n".join(["kW", *["0.5"] * 24]))
    for number, (kwh, tilt) in enumerate([(87600, 0), (4380, 30), (8760, 45)]):
        (folder / f"{number}.toml").write_text(BUILDING.format(kwh=kwh, tilt=tilt))


def test_a_district_on_a_cluster_equals_the_one_on_threads(cluster):
    line = "design street --typical-days 2 --pareto 3 --json"
    here, there = pvaim_command(line), pvaim_command(f"{line} --scheduler {cluster.address}")
    assert json.loads(there.out) == json.loads(here.out)
    loads = [one["totals"]["load_kwh"] for one in json.loads(there.out)["district"]["buildings"]]
    assert loads == pytest.approx([87600, 4380, 8760])


def test_a_worker_tells_which_building_is_infeasible(cluster):
    done = pvaim_command(f"design street --peak-kw 2 --scheduler {cluster.address}")
    assert done.status == 2
    assert "0.toml" in done.err
    assert "--peak-kw to 10" in " ".join(done.err.split())


def test_without_dask_a_district_is_solved_and_only_workers_are_refused(monkeypatch):
    for name in ("dask", "distributed"):
        monkeypatch.setitem(sys.modules, name, None)
    assert pvaim_command("design street --typical-days 2").status == 0
    refused = pvaim_command("design street --typical-days 2 --workers 2")
    assert refused.status == 2
    assert "[fleet]" in refused.err
