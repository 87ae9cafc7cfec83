import json

import numpy as np
import pandas as pd
import pytest

import pvaim
from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.prices import read_prices
from pvaim.inputs.timeline import Timeline
from pvaim.requests.demand import PriceFlags

ZONE = "Europe/Berlin"
YEAR = Timeline(np.datetime64("2022-12-31T23", "s"), 3600, 8760, ZONE)
HOURS = pd.date_range("2024-10-26", "2024-10-29", freq="h", tz=ZONE)
STEPS = list(zip(HOURS[:-1], HOURS[1:], range(-5, 68), strict=True))


def read(spec, side="buy", unit=None, column=None):
    flags = PriceFlags.of(price_unit=unit, price_column=column)
    return read_prices(spec, side, flags, date_order=None, timezone=ZONE, notes=Notes())


def table(header, row):
    return "\n".join([header, *(row(*step) for step in STEPS)])


def series(first, last, value, step="h"):
    index = pd.date_range(first, last, freq=step, tz=ZONE, inclusive="left")
    return pd.Series(value(index), index, dtype=float)


@pytest.mark.parametrize("spec", [0.3, "0.30", "0,30", [0.3] * 24, ",".join(["0.3"] * 24)])
def test_flat_price_holds_in_every_step(spec):
    prices = read(spec)
    assert (prices.mean, prices.min, prices.max, prices.timeline) == (0.3, 0.3, 0.3, None)
    assert set(prices.on(YEAR, Notes())) == {0.3}


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(f"0.{hour:02}" for hour in range(24)),
        "Preis\n" + "\n".join(f"0,{hour:02}" for hour in range(24)),
        ",".join(f"0.{hour:02}" for hour in range(24)),
        "hour,price\n" + "\n".join(f"{hour},0.{hour:02}" for hour in range(24)),
        "hour,ct/kWh\n" + "\n".join(f"{hour + 1},{hour}" for hour in range(24)),
        "from,to,p/kWh\n" + "\n".join(f"{h}:00,{h + 1}:00,{h}" for h in range(23, -1, -1)),
    ],
)
def test_day_of_prices_follows_the_wall_clock(write, text):
    assert read(write(text)).on(YEAR, Notes()) == pytest.approx(YEAR.local.hour / 100)


@pytest.mark.parametrize(
    ("heading", "unit", "per_kwh"),
    [
        ("Price [EUR/MWh]", None, 0.001),
        ("price_eur_mwh", None, 0.001),
        ("SpotPriceEURperMWh", None, 0.001),
        ("Rate (p/kWh)", None, 0.01),
        ("Price (p)", None, 0.01),
        ("Preis in ct/kWh", None, 0.01),
        ("Pris (öre/kWh)", None, 0.01),
        ("Prix c€/kWh", None, 0.01),
        ("Rate ¢ per kWh", None, 0.01),
        ("Price inc VAT (£/kWh)", None, 1),
        ("Price per kWh (cents)", None, 0.01),
        ("cents_eur_per_kwh", None, 0.01),
        ("DollarsPerMegawattHour", None, 0.001),
        ("FI Price (EUR)", None, 0.001),
        ("RRP", None, 0.001),
        ("CT price ($/kWh)", None, 1),
        ("gCO2/kWh", None, 1),
        ("price", "mwh", 0.001),
        ("price", "EUR/MWh", 0.001),
        ("price", "cents", 0.01),
        ("price", "p/kWh", 0.01),
        ("EUR/MWh", "kwh", 1),
    ],
)
def test_unit_comes_from_heading_or_flag(write, heading, unit, per_kwh):
    file = write(table(f"time,{heading}", lambda s, e, p: f"{s:%F %R},{p}"))
    assert read(file, unit=unit).max == pytest.approx(67 * per_kwh)


def test_large_prices_without_a_unit_are_refused(write):
    with pytest.raises(InputError, match="--price-unit"):
        read(write(table("time,price", lambda s, e, p: f"{s:%F %R},{p}")))


def test_flat_price_takes_the_flag_only_where_it_fits():
    assert read(30, unit="cents").mean == pytest.approx(0.3)
    assert read(0.3, unit="mwh").mean == 0.3


def epoch_records():
    rows = [
        {
            "start_timestamp": s.value // 10**6,
            "end_timestamp": e.value // 10**6,
            "marketprice": p,
            "unit": "Eur/MWh",
        }
        for s, e, p in STEPS
    ]
    return json.dumps({"object": "list", "data": rows})


@pytest.mark.parametrize(
    "text",
    [
        table(
            "Start date;End date;Germany/Luxembourg [€/MWh] Original resolutions;Poland [€/MWh]",
            lambda s, e, p: f"{s:%b %d, %Y %I:%M %p};{e:%b %d, %Y %I:%M %p};{p}.00;-",
        ),
        table("Datum;Anfang;Ende;Preis [€/MWh]", lambda s, e, p: f"{s:%d.%m.%Y;%R};{e:%R};{p},00"),
        table(
            '"MTU (CET/CEST)","Area","Day-ahead Price (EUR/MWh)","Intraday Price (EUR/MWh)"',
            lambda s, e, p: f'"{s:%d/%m/%Y %T (%Z)} - {e:%d/%m/%Y %T}","BZN|AT","{p}",""',
        ),
        table(
            "Elspot Prices in EUR/MWh\n,Hours,SYS",
            lambda s, e, p: f"{s:%d-%m-%Y,%H}\xa0-\xa0{e:%H},{p}",
        ),
        table(
            "Country,Datetime (UTC),Datetime (Local),Price (EUR/MWhe)",
            lambda s, e, p: f"Germany,{s.tz_convert('UTC'):%F %T},{s:%F %T},{p}",
        ),
        table(
            "REGION,SETTLEMENTDATE end,TOTALDEMAND,RRP ($/MWh)",
            lambda s, e, p: f"A,{e:%Y/%m/%d %T},7000.5,{p}",
        ),
        table(
            "REGION,SETTLEMENTDATE,RRP",
            lambda s, e, p: f"A,{e.tz_convert('Australia/Brisbane'):%Y/%m/%d %T},{p}",
        ),
        table(
            "Time,Congestion price ($/MWh),Energy price ($/MWh),Total LMP ($/MWh)",
            lambda s, e, p: f"{s:%F %R},1.5,{p - 1.5},{p}",
        ),
        table("Time,Price (EUR/MWh),Total price (EUR)", lambda s, e, p: f"{s:%F %R},{p},5.5"),
        table("EUR/MWh;", lambda s, e, p: f"{s:%Y;%m;%d};{s.hour + 1};{p};{p};"),
        epoch_records(),
        json.dumps(
            {
                "unix_seconds": [s.value // 10**9 for s, _, _ in STEPS],
                "price": [p for _, _, p in STEPS],
                "unit": "EUR / MWh",
            }
        ),
    ],
)
def test_market_layouts_give_each_hour_its_price(write, text):
    prices = read(write(text), "sell")
    assert prices.timeline.local[0] == HOURS[0]
    assert prices.on(prices.timeline, Notes()) * 1000 == pytest.approx(range(-5, 68))


def test_side_picks_its_column(write):
    header = "time,Export price (p/kWh),Import price exc VAT (p/kWh),Import price inc VAT (p/kWh)"
    file = write(table(header, lambda s, e, p: f"{s:%F %R},5,20,21"))
    assert (read(file, "buy").mean, read(file, "sell").mean) == pytest.approx((0.21, 0.05))


def test_several_markets_are_refused_by_name(write):
    with pytest.raises(InputError, match=r"SE3.*SE4.*--price-column"):
        read(write(table("time,SE3 EUR/MWh,SE4 EUR/MWh", lambda s, e, p: f"{s:%F %R},{p},1")))


@pytest.mark.parametrize(
    ("column", "unit", "mean"), [("dk2 eur", None, 0.04), ("DK1", "DKK/MWh", 0.15)]
)
def test_market_is_named_by_words_and_currency_by_unit(write, column, unit, mean):
    text = table(
        "time,Area,SpotPriceDKK,SpotPriceEUR",
        lambda s, e, p: f"{s:%F %R},DK1,150,20\n{s:%F %R},DK2,300,40",
    )
    assert read(write(text), unit=unit, column=column).mean == pytest.approx(mean)


def test_prices_of_another_year_keep_weekday_hour_and_season():
    prices = read(
        series("2020", "2021", lambda t: t.day_of_year * 1000 + t.day_of_week * 100 + t.hour)
    )
    laid = prices.on(YEAR, notes := Notes())
    assert laid % 1000 == pytest.approx(YEAR.local.day_of_week * 100 + YEAR.local.hour)
    assert np.abs((laid // 1000 - YEAR.local.day_of_year + 182) % 365 - 182).to_numpy().max() <= 7
    assert not notes.warnings


def test_missing_prices_are_filled_with_a_warning():
    whole = series("2023", "2024", lambda t: t.hour / 100)
    laid = read(whole[whole.index.month != 6]).on(YEAR, notes := Notes())
    assert laid == pytest.approx(whole.to_numpy())
    assert [(w.code, w.message[:5]) for w in notes.warnings] == [("prices-filled", "8.2 %")]


def test_steps_are_averaged_or_repeated():
    quarters = read(series("2023", "2024", lambda t: t.minute / 100, "15min"))
    assert quarters.on(YEAR, Notes()) == pytest.approx(0.225)
    hours = read(series("2023", "2024", lambda t: t.hour / 100))
    assert hours.on(quarters.timeline, Notes()) == pytest.approx(quarters.timeline.local.hour / 100)


def test_monthly_prices_hold_for_their_months():
    laid = read(series("2023", "2024", lambda t: t.month / 100, "MS")).on(YEAR, Notes())
    assert laid == pytest.approx(YEAR.local.month / 100)


@pytest.mark.parametrize("spec", [float("nan"), float("inf"), [0.3] * 23, "no-such-file.csv"])
def test_bad_price_is_refused(spec):
    with pytest.raises(InputError):
        read(spec)


@pytest.mark.parametrize(
    ("stamp", "flags"),
    [
        (lambda start, end: start.tz_convert("UTC"), {"price_tz": "UTC"}),
        (lambda start, end: end.tz_convert("UTC"), {"price_tz": "UTC", "price_stamps": "end"}),
    ],
)
def test_flags_give_the_clock_that_a_file_leaves_unsaid(write, stamp, flags):
    file = write(table("time,EUR/MWh", lambda s, e, price: f"{stamp(s, e):%F %R},{price}"))
    guessed = " ".join(pvaim.inspect(buy=file, tz=ZONE).assumptions)
    assert all(flag in guessed for flag in ("--price-tz", "--price-stamps"))
    load = pd.Series(1.0, HOURS[:-1], name="kW")
    home = {"weather": "example", "array": "30/180/1", "load": load, "tz": ZONE}
    prices = pvaim.evaluate(buy=file, **home, **flags).series().buy
    assert prices.to_dict() == pytest.approx({start: price / 1000 for start, _, price in STEPS})
