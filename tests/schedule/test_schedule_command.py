import json
import re
from datetime import datetime, timedelta

import pandas as pd
import pytest
import samples
from dateutil.rrule import rrulestr
from shell import pvaim_command

import pvaim


def events(path):
    """Each event's properties, from a file that keeps RFC 5545's rules for lines."""
    raw = path.read_bytes()
    *lines, last = raw.split(b"\r\n")
    assert last == b""
    assert all(len(line) <= 75 and line.decode().isprintable() for line in lines)
    text = raw.replace(b"\r\n ", b"").decode()
    head = r"BEGIN:VCALENDAR\r\nVERSION:2\.0\r\nPRODID:.+\r\n"
    event = r"BEGIN:VEVENT\r\n((?:(?!END:)[A-Z;=]+:.+\r\n)+)END:VEVENT\r\n"
    assert re.fullmatch(f"{head}(?:{event})+END:VCALENDAR\r\n", text)
    return [
        dict(line.split(":", 1) for line in body.splitlines()) for body in re.findall(event, text)
    ]


@pytest.mark.parametrize("periods", [1, 4, 365])
def test_calendar_has_a_valid_yearly_event_for_each_move(tmp_path, periods):
    result = pvaim.schedule(lat=-12, method="noon", periods=periods, ics=tmp_path / "moves.ics")
    found = events(tmp_path / "moves.ics")
    assert len({event["UID"] for event in found}) == periods
    for event, period in zip(found, result.periods, strict=True):
        start, end = (datetime.fromisoformat(event[f"DT{k};VALUE=DATE"]) for k in ("START", "END"))
        assert end - start == timedelta(days=1)
        assert re.fullmatch(r"\d{8}T\d{6}Z", event["DTSTAMP"])
        returns = rrulestr(event["RRULE"], dtstart=start)[:5]
        assert [f"{day:%Y-%m-%d}" for day in returns] == [
            f"{start.year + later}-{period.start}" for later in range(5)
        ]
        assert (f"tilt {period.tilt:.0f}°" if period.tilt >= 0.5 else "flat") in event["SUMMARY"]
        assert not re.search(r"(?<!\\)[,;]", event["SUMMARY"] + event["DESCRIPTION"])


def test_calendar_imported_twice_names_the_same_events(tmp_path):
    for name in "ab":
        assert (
            pvaim_command(f"schedule --lat 40 --method noon --ics '{tmp_path}/{name}'").status == 0
        )
    first, second = ([event["UID"] for event in events(tmp_path / name)] for name in "ab")
    assert first == second


def test_json_is_the_python_result_and_the_series_adds_up_to_it(tmp_path):
    flags = f"--kwp 5 --ac-limit-kw 3 --gcr 0.4 --json --series '{tmp_path}/s.csv'"
    printed = json.loads(pvaim_command(f"schedule --weather example {flags}").out)
    assert printed == pvaim.schedule(weather="example", kwp=5, ac_limit_kw=3, gcr=0.4).to_dict()
    series = pd.read_csv(tmp_path / "s.csv")
    assert series.pv_kw.sum() == pytest.approx(printed["totals"]["pv_kwh"], rel=1e-6)
    assert series.pv_kw.max() == 3
    for period in printed["periods"]:
        noon = series[series.time.str.startswith(f"2023-{period['start']}T12")]
        assert noon.tilt.tolist() == [period["tilt"]]


def test_terminal_shows_the_moves_and_the_ladder():
    out = pvaim_command("schedule --weather example --method linear").out
    for part in ("1 Apr", "180° (S)", "Loses", "2 moves", "daily moves", "two-axis tracker"):
        assert part in out


def test_rule_without_weather_claims_no_energy():
    assert "kWh" not in pvaim_command("schedule --lat 32.7 --method linear").out
    assert "kwh" not in pvaim_command("schedule --lat 32.7 --method linear --json").out


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("", "--weather example"),
        ("--lat 40", "--method noon"),
        ("--method noon", "--lat is missing"),
        ("--method noon --lat 40 --gcr 0.4", "--gcr has no meaning without weather"),
        ("--method noon --lat 40 --series s.csv", "--series has no meaning without weather"),
        ("--weather example --periods 0", "--periods"),
        ("--weather example --periods 366", "365"),
        ("--weather example --periods 2.5", "--periods"),
        ("--weather example --method cve", "'linear'"),
        ("--weather example --ics no/such/moves.ics", "folder that exists"),
        ("--clear-sky textbook --lat 60 --tilt 90 --azimuth N --horizon {wall}", "No light"),
        ("--weather {short} --ics {wall}.ics", "covers 3 days"),
        ("--weather {short} --method noon", "needs a whole year"),
    ],
)
def test_bad_input_is_one_message_and_status_2(write, tmp_path, flags, said):
    short = write(samples.epw(samples.weeks().iloc[:72]), "short.epw")
    wall = write("azimuth,elevation\n0,80\n90,80\n180,80\n270,80\n")
    done = pvaim_command("schedule " + flags.format(short=short, wall=wall))
    assert (done.status, done.out, len(done.err.splitlines())) == (2, "", 1)
    assert said in done.err
    assert not list(tmp_path.glob("*.ics"))
