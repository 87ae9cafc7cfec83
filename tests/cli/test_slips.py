"""The ordinary mistakes of a new user."""

import json
from pathlib import Path

import pytest
from shell import pvaim_command

import pvaim
from pvaim.catalog import STUDIES

HOME = "optimize --weather example --load household"
METER = Path(__file__).parents[2] / "examples" / "meter.csv"


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("optimise", "'optimize'? See pvaim --help."),
        ("--weather example", "Name a command first"),
        ("inspect meter.csv", "'meter.csv' follows no flag"),
        ("optimize --weather exmaple", "no such file. --weather takes a weather file"),
        ("optimize --weather gone.epw", "no such file. Check its name"),
        ("inspect --load houshold", "--load takes a meter export, household"),
        ("inspect --buy 0.30EUR", "--buy takes a price per kWh"),
        (f"{HOME} --buy mine.toml", "--tariff"),
        (f"{HOME} --kwp 6kW", "'6kW' is not a number. Write it like"),
        (f"{HOME} --albedo 20", "85 % as 0.85"),
        (f"{HOME} --series steps.xlsx", "End it in .csv"),
        ("schedule --weather example --periods monthly", "not a whole number"),
        ("evaluate --weather example", "--array TILT/AZIMUTH/KWP is missing. Give the panels"),
        ("design", "FILE.toml is missing. Give a building file"),
    ],
)
def test_refusal_says_what_to_give(line, said):
    done = pvaim_command(line)
    assert (done.status, len(done.err.splitlines())) == (2, 1)
    assert said in done.err


@pytest.mark.parametrize(
    ("line", "code"),
    [
        (f"{HOME} --kwp 6000", "unit-doubt"),
        (f"{HOME} --kwp 4 --annual-kwh 4", "unit-doubt"),
        (f"{HOME} --kwp 1.7 --ac-limit-kw 800", "unit-doubt"),
        ("optimize --weather example --kwp 4 --panel-w 0.42", "unit-doubt"),
        ("inspect --load 4000", "unit-doubt"),
        ("optimize --weather example --azimuth 0", "azimuth-doubt"),
        (f"inspect --buy '{METER}'", "prices-doubt"),
        (f"{HOME} --kwp 30 --ac-limit-kw 25 --panel-w 420", None),
        ("inspect --load constant:4000", None),
        ("optimize --clear-sky textbook --lat -30 --azimuth 0", None),
    ],
)
def test_likely_slip_is_warned_of_and_a_sound_value_is_not(line, code):
    warnings = json.loads(pvaim_command(f"{line} --json").out)["warnings"]
    assert [one["code"] for one in warnings if "doubt" in one["code"]] == [code] * bool(code)


def test_unknown_keyword_is_named_before_what_it_leaves_missing():
    with pytest.raises(pvaim.InputError, match=r"'latitude'\. Did you mean lat\?"):
        pvaim.evaluate(weather="example", latitude=36)


@pytest.mark.parametrize("command", STUDIES)
def test_help_has_one_way_to_give_a_default_and_no_python_types(command):
    text = pvaim_command(f"{command} --help").out
    assert "by default" not in text.lower()
    assert "<" not in text
