import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
import samples
from shell import pvaim_command

import pvaim
from pvaim.catalog import STUDIES


def test_example_fits_one_screen_and_has_every_part():
    done = pvaim_command("optimize --weather example")
    assert done.status == 0
    assert len(done.out.splitlines()) <= 32
    for part in (
        "tilt 33°",
        "180° (south)",
        "kWh a year",
        "Rule of thumb",
        "Within 1 %",
        "██",
        "Perez",
    ):
        assert part in done.out


def test_flat_panel_gets_no_azimuth_advice():
    out = pvaim_command("optimize --weather example --tilt 0").out
    assert "does not matter" in out.splitlines()[0]
    assert "azimuth" not in out.split("Rule of thumb")[0]


@pytest.mark.parametrize(
    ("line", "call"),
    [
        ("optimize --tilt 10:20", lambda: pvaim.optimize(weather="example", tilt=(10, 20))),
        (
            "evaluate --array 30/SW/4.2",
            lambda: pvaim.evaluate(weather="example", array=(30, 225, 4.2)),
        ),
        ("inspect", lambda: pvaim.inspect(weather="example")),
    ],
)
def test_json_is_the_python_result(line, call):
    assert json.loads(pvaim_command(f"{line} --weather example --json").out) == call().to_dict()


def test_series_has_every_step_and_adds_up(tmp_path):
    done = pvaim_command(
        f"evaluate --weather example --array 30/225/4.2 --json --series '{tmp_path}/s.csv'"
    )
    series = pd.read_csv(tmp_path / "s.csv")
    assert (len(series), series.time[0], series.time[4000]) == (
        8760,
        "2023-01-01T00:00:00-05:00",
        "2023-06-16T17:00:00-04:00",
    )
    assert series.pv_kw.sum() == pytest.approx(json.loads(done.out)["value"], rel=1e-6)


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("", "--weather example"),
        ("--weather nowhere.epw", "nowhere.epw: no such file"),
        ("--weather example --azimuth -45", "give 135 (SE)"),
        ("--weather example --tilt 95", "0 (flat) to 90"),
        ("--weather example --tilt 50:20", "Give 20:50"),
        ("--weather example --kwp nan", "--kwp"),
        ("--weather example --kwp -1", "greater than 0"),
        ("--weather example --sky klucher", "'perez'"),
        ("--weather example --tz Berlin", "Europe/Berlin"),
        ("--weather example --groups 13", "limit of 12"),
        ("--weather example --clear-sky textbook", "Leave one out"),
        ("--weather example --wether x", "--weather"),
        ("--weather example --series no/such/s.csv", "folder that exists"),
        ("--lat 91 --lon 0", "--lat"),
        ("--lat 40", "--lon is missing"),
    ],
)
def test_bad_input_is_one_message_and_status_2(flags, said):
    done = pvaim_command(f"optimize --json {flags}")
    assert (done.status, done.out, len(done.err.splitlines())) == (2, "", 1)
    assert said in done.err


def test_output_never_replaces_an_input_or_follows_a_failure(write):
    weather, series = write(samples.epw(samples.weeks())), write("kept", "series.csv")
    before = weather.read_bytes()
    assert pvaim_command(f"optimize --weather '{weather}' --series '{weather}'").status == 2
    assert pvaim_command(f"optimize --weather nowhere --series '{series}'").status == 2
    assert (weather.read_bytes(), series.read_text()) == (before, "kept")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such modes")
def test_private_file_stays_private_when_it_is_written_again(write):
    weather, series = write(samples.epw(samples.weeks())), write("old", "series.csv")
    series.chmod(0o600)
    pvaim.optimize(weather=weather, series=series)
    assert series.read_text().startswith("time")
    assert series.stat().st_mode & 0o777 == 0o600


def test_file_names_are_shown_as_they_are(write):
    frame = samples.weeks().assign(temp_air=-999)
    file = write(samples.epw(frame), "[bold]x[red].epw")
    assert "[bold]x[red]" in pvaim_command(f"inspect --weather '{file}'").out.replace("\n  ", "")


def test_help_imports_no_heavy_library():
    heavy = (
        "{'numpy', 'pandas', 'pvlib', 'numba', 'scipy', 'pyarrow', 'httpx', 'plotly', 'fastapi'}"
    )
    script = (
        "import sys, atexit; from pvaim.cli.main import main\n"
        f"atexit.register(lambda: print('loaded:', {heavy} & set(sys.modules)))\n"
        "main(['optimize', '--help'])"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert "--weather" in done.stdout
    assert "loaded: set()" in done.stdout


def test_read_only_install_compiles_once_and_says_so(tmp_path):
    package = tmp_path / "site" / "pvaim"
    shutil.copytree(
        Path(pvaim.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__")
    )
    for folder in [package, *(path for path in package.rglob("*") if path.is_dir())]:
        (folder / "__pycache__").touch()  # a file in the folder's place stops even root
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    environment |= {"PYTHONPATH": str(package.parent), "PYTHONIOENCODING": "ascii"}
    environment |= {"HOME": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path / "cache")}
    command = [sys.executable, "-m", "pvaim", "optimize", "--weather", "example"]
    first, second = (
        subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
        for _ in range(2)
    )
    assert first.stderr.count("Compiling") == 1
    assert "Compiling" not in second.stderr
    assert first.stdout == second.stdout
    assert "###" in first.stdout


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("sch", ["schedule"]),
        ("optimize --export", ["--export-limit-kw"]),
        ("offgrid --sky ", ["perez", "haydavies", "reindl", "isotropic", "beam"]),
    ],
)
def test_shell_completes_commands_flags_and_words(monkeypatch, typed, offered):
    monkeypatch.setenv("_PVAIM_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", f"pvaim {typed}")
    monkeypatch.setenv("COMP_CWORD", str(typed.count(" ") + 1))
    assert pvaim_command("").out.split() == offered


@pytest.mark.parametrize("command", [*STUDIES, "serve"])
def test_help_ends_with_an_example_and_shows_switches_without_a_value(command):
    text = pvaim_command(f"{command} --help").out
    assert f"Example: pvaim {command}" in text
    assert "<bool>" not in text
