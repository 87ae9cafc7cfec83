import csv
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import samples
from pvlib_chain import PLACE, Chain, greensboro
from replay import weather_services
from shell import pvaim_command

import pvaim
from pvaim.studies.fleet.results import Tally


@pytest.fixture
def run(cluster, tmp_path, monkeypatch):
    """Run a table of sites in a folder that the worker cannot find by these relative names."""
    monkeypatch.chdir(tmp_path)
    Path("sites").mkdir()
    Path("sites/may.epw").write_text(samples.epw(samples.weeks()))

    def run(table, out="out.csv", **defaults):
        Path("sites/sites.csv").write_bytes(table if isinstance(table, bytes) else table.encode())
        summary = pvaim.fleet("sites/sites.csv", out=out, scheduler=cluster.address, **defaults)
        return summary, pd.read_csv(out, dtype={"id": str}) if out.endswith(
            "csv"
        ) else pd.read_parquet(out)

    return run


def test_each_site_equals_its_single_run(run):
    Path("sites/wall.csv").write_text("azimuth,elevation\n45,30\n135,30\n")
    Path("sites/load.csv").write_text("kW\n" + "0.1\n" * 16 + "2\n" * 8)
    _, rows = run(
        "id,weather,load,kwp,groups,roof\n"
        "a,may.epw,load.csv,3,2,\n"
        "b,example,,,,\n"
        "c,may.epw,constant:1,2,,35/E/4/wall.csv; 35/W/1\n",
        load="household",
        kwp=5,
    )
    singles = [
        pvaim.optimize(weather="sites/may.epw", load="sites/load.csv", kwp=3, groups=2),
        pvaim.optimize(weather="example", load="household", kwp=5),
        pvaim.optimize(
            weather="sites/may.epw",
            load="constant:1",
            kwp=2,
            roof=["35/E/4/sites/wall.csv", "35/W/1"],
        ),
    ]
    assert list(rows.id) == ["a", "b", "c"]
    for (_, row), single in zip(rows.iterrows(), singles, strict=True):
        assert (row.status, row.value) == ("ok", pytest.approx(single.value))
        assert row.import_kwh == pytest.approx(single.totals.import_kwh)
        for n, array in enumerate(single.arrays, 1):
            assert tuple(row[[f"tilt_{n}", f"azimuth_{n}", f"kwp_{n}"]]) == pytest.approx(
                (array.tilt, array.azimuth, array.kwp)
            )


def test_bad_rows_are_error_rows_and_the_rest_goes_on(run, cluster):
    Path("sites/junk.csv").write_text("a,b\n1,2\n")
    table = (
        "id,weather,kwp\nok,may.epw,1\nsize,may.epw,lots\nfile,gone.epw,1\n"
        "junk,junk.csv,1\nok,may.epw,2\n,may.epw,3\nwide,may.epw,1,5\n"
    )
    summary, rows = run(table)
    assert (summary.ok, summary.errors, list(rows.status)) == (1, 6, ["ok"] + ["error"] * 6)
    causes = ["--kwp", "no such file", "no irradiance", "id of row 2", "no id", "more cells"]
    assert all(cause in error for cause, error in zip(causes, rows.error[1:], strict=True))
    done = pvaim_command(f"fleet sites/sites.csv --out out.csv --scheduler {cluster.address}")
    assert done.status == 2
    assert "7 sites: 1 ok, 6 errors" in done.out


def test_second_run_redoes_only_what_changed(run):
    Path("sites/june.epw").write_text(samples.epw(samples.weeks(start="2021-06-01")))
    table = "id,weather,kwp\na,may.epw,1\nb,may.epw,2\nc,june.epw,1\n"
    first, before = run(table)
    assert (first.computed, run(table)[0].computed) == (3, 0)
    Path("sites/june.epw").write_text(samples.epw(samples.weeks(start="2021-12-01")))
    summary, after = run(table.replace("b,may.epw,2", "b,may.epw,4"))
    assert summary.computed == 2
    assert list(after.value[:2]) == pytest.approx([before.value[0], 2 * before.value[1]])
    assert after.tilt_1[2] > before.tilt_1[2] + 30
    assert run(table, albedo=0.5)[0].computed == 3


def test_progress_of_format_1_is_used(run):
    stored = json.loads(Path(__file__).with_name("progress-v1.json").read_text())
    with closing(sqlite3.connect("out.csv.progress")) as db:
        db.executescript(
            "PRAGMA application_id = 1886806377; PRAGMA user_version = 1;"
            "CREATE TABLE results (fingerprint TEXT PRIMARY KEY, result TEXT)"
        )
        db.executemany(
            "INSERT INTO results VALUES (?, ?)", [(k, json.dumps(v)) for k, v in stored.items()]
        )
        db.commit()
    summary, rows = run("id,weather,kwp,tilt\na,example,2,20:30\n")
    assert (summary.computed, rows.tilt_1[0]) == (0, 30)


def test_table_as_a_german_spreadsheet_saves_it(run):
    text = "Unsere Dächer\r\n\r\nID;Weather;kWp;Annual kWh;Ort\r\n007;may.epw;2,5;4.000;Köln\r\n"
    summary, rows = run(text.encode("cp1252"), load="household")
    single = pvaim.optimize(weather="sites/may.epw", kwp=2.5, load="household", annual_kwh=4000)
    assert (rows.id[0], rows.value[0]) == ("007", pytest.approx(single.value))
    assert "'Ort'" in samples.message(summary, "fleet-column")


def test_misspelt_column_stops_the_run(run):
    with pytest.raises(pvaim.InputError, match="Did you mean annual_kwh"):
        run("id,weather,anual_kwh\na,may.epw,3000\n")


def test_formulas_stay_text_in_csv_and_unchanged_in_parquet(run):
    names = ["=1+1", "+SUM(A1)", "-x", "@home", "-12"]
    table = "id,weather\n" + "".join(f"{name},may.epw\n" for name in names)
    run(table)
    with Path("out.csv").open() as file:
        assert [row["id"] for row in csv.DictReader(file)] == [*("'" + n for n in names[:4]), "-12"]
    assert list(run(table, out="out.parquet")[1].id) == names


def test_weather_is_downloaded_once_per_place_and_slowly(run, monkeypatch):
    with weather_services(monkeypatch) as services:
        services.replies["/pvgis"] = [(200, samples.pvgis_json(samples.year()))]
        summary, _ = run(
            "id,lat,lon,albedo\na,36.1,-79.95,0.1\nb,36.2,-79.95,0.1\nc,36.1,-79.95,0.3\n"
        )
    (_, _, first), (_, _, second) = services.calls
    assert summary.ok == 3
    assert second - first > 1 / 30


def test_one_standard_orientation_loses_what_pvlib_says(run):
    summary, rows = run("id,kwp\na,1\nb,2\n", weather="example")
    (standard,) = summary.standard_sets[0].orientations
    assert (standard.tilt, standard.west_of_equator, standard.share_percent) == (30, 0, 100)
    loss = 100 * (1 - np.sum(Chain(greensboro(), **PLACE).power(30, 180)) / rows.value[0])
    assert summary.standard_sets[0].mean_loss_percent == pytest.approx(loss, abs=0.02)


def test_workbook_on_a_local_cluster(tmp_path):
    pd.DataFrame({"id": [1, 2], "kwp": [1.125, 2.25]}).to_excel(
        tmp_path / "sites.xlsx", index=False
    )
    pvaim.fleet(tmp_path / "sites.xlsx", out=tmp_path / "out.parquet", weather="example", workers=1)
    rows = pd.read_parquet(tmp_path / "out.parquet")
    assert list(rows.value / [1.125, 2.25]) == pytest.approx(
        [pvaim.optimize(weather="example").value] * 2
    )


def test_rows_of_units_and_totals_are_no_sites(run):
    table = "id,weather,kwp\n,,[kWp]\nTotal,may.epw,1\nb,may.epw,2\nTotal,,3\n"
    summary, rows = run(table)
    assert (list(rows.id), summary.errors) == (["Total", "b"], 0)
    assert "Row 5" in " ".join(summary.assumptions)


def test_guesses_stand_in_each_row_and_the_shared_ones_in_the_summary(run):
    summary, rows = run("id,weather,albedo\na,may.epw,0.1\nb,example,0.3\n")
    assert ["albedo 0.1" in text for text in rows.assumptions] == [True, False]
    shared = " ".join(summary.assumptions)
    assert ("America/New_York" in shared, "albedo" in shared) == (True, False)
    assert samples.message(summary, "fleet-warnings").endswith(": 1.")


def test_table_that_cannot_be_read_leaves_no_file_behind(tmp_path):
    with pytest.raises(pvaim.InputError, match="no such file"):
        pvaim.fleet(tmp_path / "mistyped.csv", out=tmp_path / "out.csv")
    assert list(tmp_path.iterdir()) == []


def test_standard_orientation_that_gains_nothing_visible_is_not_listed():
    losses = np.full((2, 56), 9.0)
    losses[:, :2] = [[0.50, 0.52], [0.52, 0.50]]
    assert len(Tally(losses=list(losses)).standard_sets()) == 1
    losses[:, :2] = [[0.5, 3.0], [3.0, 0.5]]
    assert len(Tally(losses=list(losses)).standard_sets()) == 2
