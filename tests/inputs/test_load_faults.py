"""Files that are unclear or damaged: the right load, or a message that names the way out."""

import numpy as np
import pandas as pd
import pytest

from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.load import LoadOptions, read_meter

HOURS = pd.date_range("2024-06-13", periods=72, freq="h")
QUARTERS = pd.date_range("2024-06-13", periods=72, freq="15min")


def table(header, *columns, times=HOURS):
    rows = zip(times.strftime("%F %R"), *columns, strict=False)
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def meter(spec, zone="Europe/Berlin", **options):
    return read_meter(spec, LoadOptions(**options), zone, Notes())


ONES, TWOS = [1] * 72, [2] * 72
NOON = np.isin(HOURS.hour, range(10, 15)).astype(int)
REFUSED = {
    "two loads": (table("time,Flat (kWh),Shop (kWh)", ONES, TWOS), "--load-column"),
    "import and export in an unknown language": (
        table("time,Sanemts (kWh),Nodots (kWh)", 1 - NOON, NOON),
        "--load-column",
    ),
    "power beside another column's energy": (
        table("time,Power,Energy price", [0.5] * 72, TWOS, times=QUARTERS),
        "--load-unit",
    ),
    "a contract's kW in the title": (
        "Contract,4.6 kW\n" + table("time,value", ONES, times=QUARTERS),
        "--load-unit",
    ),
    "a total's kWh above power": (
        "Total,72 kWh\n" + table("time,Power", ONES, times=QUARTERS),
        "--load-unit",
    ),
    "only export": (table("time,Einspeisung (kWh)", ONES), "Einspeisung"),
    "only production, by its title": ("Type,Production\n" + table("time,W", ONES), "--load-column"),
    "gas": (table("time,usage,units", ONES, ["therms"] * 72), "electricity"),
    "only negative": (table("time,kWh", [-1] * 72), "negative"),
    "W or kW": (table("time,value", [400] * 72), "--load-unit"),
    "Wh or kWh by the minute": (
        table("time,energy", [5.5] * 72, times=pd.date_range("2024-06-13", periods=72, freq="min")),
        "--load-unit",
    ),
    "a word for a value": (table("time,kWh", [1, 1, "oops", *ONES]), "row 4.*oops"),
    "a word at the first midnight": (
        table("time,kWh", ["oops", *ONES]).replace("13 00:00", "13"),
        "row 2.*oops",
    ),
    "a bad date": (table("time,kWh", ONES).replace("06-14 05", "06-31 05"), "row 31"),
    "day or month": ("time,kWh\n01/02/2024 00:00,1\n01/02/2024 01:00,1", "--date-order"),
    "one time, two values": (table("time,kWh", ONES) + "\n2024-06-13 00:00,5", "row 74.*row 2"),
    "twelve values": ("kWh" + "\n300" * 12, "--load-unit|12 values"),
    "no values": (table("time,kWh", [""] * 72), "no column of numbers"),
    "a list from July": ("month,day,kW" + "\n7,1,1.5" * 8760, "1 January"),
    "a web page": ("<html><body>Please log in</body></html>", "web page"),
}


@pytest.mark.parametrize(("text", "message"), REFUSED.values(), ids=REFUSED)
def test_unclear_file_is_refused_with_its_cause(write, text, message):
    with pytest.raises(InputError, match=message):
        meter(write(text))


@pytest.mark.parametrize("spec", ["constant:-1", "constant:", float("nan"), [], [[1, 2], [3]], {}])
def test_bad_value_is_refused(spec):
    with pytest.raises(InputError):
        meter(spec)


@pytest.mark.parametrize(
    ("column", "kwh"), [("Shop (kWh)", 144), ("shop", 144), ("2", 72), ("flat + shop", 216)]
)
def test_column_is_named_by_heading_number_or_sum(write, column, kwh):
    assert meter(write(REFUSED["two loads"][0]), column=column).import_kwh == kwh


def test_repeated_hour_on_a_day_without_a_change_names_the_zone(write):
    times = pd.date_range("2024-10-27", periods=9, freq="h", tz="Europe/Berlin")
    file = write(table("time,kWh", [1, 3, 2, 5, 1, 1, 1, 1, 1], times=times))
    with pytest.raises(InputError, match="--load-tz"):
        meter(file, "America/Chicago")
    assert meter(file, "America/Chicago", tz="Europe/Berlin").import_kwh == 16


@pytest.mark.parametrize(("kwh", "codes"), [(NOON, ["load-by-day"]), (NOON + 0.1, [])])
def test_load_without_nights_may_be_an_export(write, kwh, codes):
    read_meter(write(table("time,kWh", kwh)), LoadOptions(), "Europe/Berlin", notes := Notes())
    assert [warning.code for warning in notes.warnings] == codes


def test_series_of_unknown_meaning_is_named_when_left_out(write):
    file = write(table("time,Usage (kWh),Annex (kWh)", ONES, TWOS))
    read_meter(file, LoadOptions(), "Europe/Berlin", notes := Notes())
    assert "without 'Annex (kWh)'" in notes.assumptions[-1]


def test_overlapping_downloads_count_once(write):
    text = table("time,kWh", ONES)
    assert meter(write(f"{text}\n{text}")).import_kwh == 72


def test_blanks_and_missing_codes_are_gaps(write):
    assert meter(write(table("time,kWh", [1, "-", -9999, "n/a", *ONES]))).import_kwh == 69


@pytest.mark.parametrize(("fault", "kwh"), [(0, 71), (99999, 71), ("unavailable", 71)])
def test_counter_survives_one_bad_reading(write, fault, kwh):
    readings = list(range(5000, 5072))
    readings[30] = fault
    assert meter(write(table("time,kWh", readings))).import_kwh == pytest.approx(kwh)


def test_replaced_counter_loses_one_step(write):
    readings = [*range(5000, 5040), *range(32)]
    assert meter(write(table("time,kWh", readings))).import_kwh == pytest.approx(70)


def test_counter_of_the_day_restarts_at_midnight(write):
    readings = (np.arange(72) - 1) % 24 + 1
    assert meter(write(table("time,Energy today (kWh)", readings))).import_kwh == pytest.approx(71)


def test_counter_read_at_odd_times_gives_its_difference():
    seconds = np.cumsum(np.random.default_rng(3).integers(20, 2000, 500))
    readings = pd.Series(900 + seconds / 3600, pd.to_datetime(1.7e9 + seconds, unit="s", utc=True))
    assert meter(readings).import_kwh == pytest.approx((seconds[-1] - seconds[0]) / 3600)


def test_rising_day_is_no_counter(write):
    assert meter(write(table("time,kWh", range(24)))).import_kwh == 276


def test_totals_between_the_rows_are_not_added(write):
    text = table("time,kWh", ONES).replace("\n2024-06-14 00", "\nTotal,24\n2024-06-14 00")
    assert meter(write(text + "\nTotal,72")).import_kwh == 72


def nem12(*channels):
    rows = ["100,NEM12,202401010000,A,B"]
    for nmi, suffix, unit, value in channels:
        rows.append(f"200,{nmi},E1B1,1,{suffix},N1,1,{unit},30,")
        rows += [f"300,2024010{day}," + f"{value}," * 48 + "V,,,20240103000000," for day in (1, 2)]
        rows += ["400,1,8,N,,", "400,9,48,A,,"]
    return "\n".join([*rows, "900"])


def test_nem12_adds_its_import_channels_in_market_time(write):
    channels = [("B1", "kWh", 2), ("E1", "Wh", 1000), ("E2", "kWh", 0.5), ("Q1", "kVArh", 9)]
    found = meter(write(nem12(*(("NMI1", *c) for c in channels))), "Australia/Sydney")
    assert (found.import_kwh, found.export_kwh) == (1.5 * 88, 2 * 88)
    assert found.start == "2024-01-01T01:00:00+11:00"


def test_nem12_of_two_sites_needs_one_named(write):
    file = write(nem12(("NMI1", "E1", "kWh", 1), ("NMI2", "E1", "kWh", 2)))
    with pytest.raises(InputError, match="--load-column"):
        meter(file)
    assert meter(file, column="NMI2").import_kwh == 176


def test_nem12_day_that_is_cut_short_names_its_row(write):
    with pytest.raises(InputError, match="row 3"):
        meter(write(nem12(("NMI1", "E1", "kWh", 1)).replace("1,1,V", "V", 1)))


def green_button(*series):
    def entry(links, content):
        hrefs = "".join(f'<link rel="{rel}" href="{href}"/>' for rel, href in links)
        return f"<entry>{hrefs}<content>{content}</content></entry>"

    types, blocks = [], []
    for n, (uom, flow, power, seconds, value) in enumerate(series):
        own = f"/UsagePoint/1/MeterReading/{n}"
        readings = "".join(
            f"<e:IntervalReading><e:timePeriod><e:duration>{seconds}</e:duration><e:start>{start}"
            f"</e:start></e:timePeriod><e:value>{value}</e:value></e:IntervalReading>"
            for start in range(1_704_067_200, 1_704_067_200 + 2 * 86_400, seconds)
        )
        kind = f"<e:uom>{uom}</e:uom><e:flowDirection>{flow}</e:flowDirection>"
        kind += f"<e:powerOfTenMultiplier>{power}</e:powerOfTenMultiplier>"
        types.append(entry([("self", f"/Type/{n}")], f"<e:ReadingType>{kind}</e:ReadingType>"))
        blocks.append(entry([("self", own), ("related", f"/Type/{n}")], "<e:MeterReading/>"))
        blocks.append(entry([("self", f"{own}/IntervalBlock/1")], readings))
    spaces = 'xmlns="http://www.w3.org/2005/Atom" xmlns:e="http://naesb.org/espi"'
    return f'<?xml version="1.0"?><feed {spaces}>{"".join(types + blocks)}</feed>'


def test_green_button_takes_each_hour_once_and_leaves_gas_and_demand_out(write):
    hourly, daily = (72, 1, -3, 3600, 500_000), (72, 1, 0, 86_400, 12_000)
    export, gas, demand = (72, 19, 0, 3600, 250), (169, 1, 0, 3600, 7), (38, 1, 0, 3600, 900)
    found = meter(write(green_button(demand, daily, export, gas, hourly)), "UTC")
    assert (found.import_kwh, found.export_kwh) == pytest.approx((24, 12))
    assert (found.start, found.step_minutes) == ("2024-01-01T00:00:00+00:00", 60)


def test_green_button_with_its_unit_in_the_block(write):
    readings = "".join(
        f"<IntervalReading><timePeriod><start>{1_704_067_200 + 1800 * n}</start></timePeriod>"
        "<value>0.25</value></IntervalReading>"
        for n in range(8)
    )
    block = "<interval><unitOfMeasure>kWH</unitOfMeasure></interval>" + readings
    assert meter(write(f"<entry><content>{block}</content></entry>")).import_kwh == 2


def test_xml_entities_are_not_expanded(write):
    text = '<!DOCTYPE a [<!ENTITY b "c">]><feed><IntervalReading>&b;</IntervalReading></feed>'
    with pytest.raises(InputError, match="entities"):
        meter(write(text))


def test_nem12_day_with_a_damaged_indicator_is_not_passed_over(write):
    with pytest.raises(InputError, match="row 3"):
        meter(write(nem12(("NMI1", "E1", "kWh", 1)).replace("300,", "30O,", 1)))


@pytest.mark.parametrize("blank", ["", "n/a", "#DIV/0!"])
def test_first_row_without_a_value_is_a_gap_and_no_header(write, blank):
    rows = [f"{blank if n == 0 else 1.5},{time:%F %R}" for n, time in enumerate(HOURS)]
    assert meter(write("\n".join(["kWh,start", *rows]))).import_kwh == 71 * 1.5


def test_first_row_counts_though_a_word_processor_has_changed_its_dash(write):
    rows = [f"{t:%d.%m.%Y %R} - {t + pd.Timedelta(hours=1):%d.%m.%Y %R},1.5" for t in HOURS]
    text = "\n".join(["time,kWh", *rows]).replace(" - ", " – ", 1)
    assert meter(write(text)).import_kwh == 72 * 1.5


@pytest.mark.parametrize(
    ("first", "days", "zone", "flag", "doubted"),
    [
        ("2024-10-25", 4, None, None, True),
        ("2024-10-25", 4, None, "UTC+1", False),
        ("2024-10-25", 4, "Europe/Berlin", None, False),
        ("2024-06-13", 4, None, None, False),
        ("2024-03-25", 220, None, None, False),  # the spring shows standard time
    ],
)
def test_autumn_without_its_repeated_hour_casts_doubt_on_the_clock(
    write, first, days, zone, flag, doubted
):
    times = pd.date_range(first, periods=24 * days, freq="h", tz=zone)
    file = write(table("time,kWh", [1] * len(times), times=times))
    read_meter(file, LoadOptions(tz=flag), "Europe/Berlin", notes := Notes())
    said = [warning.message for warning in notes.warnings if warning.code == "clock-doubt"]
    assert ["--load-tz UTC+01:00" in message for message in said] == [True] * doubted
