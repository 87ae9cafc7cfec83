"""One known load, written in each kind of layout, must come back step for step."""

import datetime as dt
import io
import json
import zipfile
from itertools import zip_longest

import numpy as np
import openpyxl
import pandas as pd
import pytest

from pvaim.core.notes import Notes
from pvaim.inputs.load import LoadOptions, read_load, read_meter
from pvaim.inputs.timeline import Timeline

ZONE = "Europe/Berlin"
YEAR = Timeline(np.datetime64("2023-01-01T00", "s"), 3600, 8760, ZONE)
SPRING, AUTUMN = "2024-03-29", "2024-10-25"  # four days round a change of the clocks


def truth(first, minutes):
    """Rows of start, end, kWh taken and kWh given."""
    last = pd.Timestamp(first) + pd.Timedelta(days=4)
    edges = pd.date_range(first, last, freq=f"{minutes}min", tz=ZONE)
    random = np.random.default_rng(1)
    taken, given = random.integers(1, 900, (2, len(edges) - 1)) / 1000
    return list(zip(edges[:-1], edges[1:], taken, given, strict=True))


def lines(header, row, order=1):
    return lambda rows: "\n".join([header, *(row(*values) for values in rows[::order])])


def comma(value):
    return f"{value:.3f}".replace(".", ",")


def by_day(rows):
    days = {}
    for row in rows:
        days.setdefault(row[0].date(), []).append(row)
    return days.items()


def numbered(header, row):
    def write(rows):
        cells = [row(d, n, r[2]) for d, day in by_day(rows) for n, r in enumerate(day, 1)]
        return "\n".join([header, *cells])

    return write


def old_clock(start, end):
    """The end as the clock at the start would show it."""
    return start.tz_localize(None) + (end - start)


def counters(header, row):
    def write(rows):
        day, night, given = 8000.0, 5000.0, 700.0
        text = [header, row(rows[0][0], day, night, given)]
        for start, end, kwh, fed in rows:
            day += kwh * (7 <= start.hour < 22)
            night += kwh * (not 7 <= start.hour < 22)
            given += fed
            text.append(row(end, day, night, given))
        return "\n".join(text)

    return write


def day_rows(rows):
    header = "Date," + ",".join(f"Hour {n} (kWh)" for n in range(1, 26)) + ",Total"
    days = [
        ",".join([f"{date}", *(f"{r[2]}" for r in day), *[""] * (25 - len(day)), "9.9"])
        for date, day in by_day(rows)
    ]
    return "\n".join([header, *days])


def sections(rows):
    text = ["Energy Usage Information", '"For location: 1 Main St"']
    for date, day in by_day(rows):
        text += ["", f'"Data for period starting: {date} 00:00:00  for 24 hours"']
        text += ["Energy consumption time period,Usage(Real energy in kilowatt-hours),Quality"]
        text += [f'"{s:%F %T} to {e:%F %T}","{k}",""' for s, e, k, _ in day]
    return "\n".join(text)


def dates_above(rows):
    text = ["Récapitulatif en W", "", "Date et heure de relève;Puissance atteinte (W);Nature"]
    for date, day in reversed(by_day(rows)):
        text += [
            f"{date:%d/%m/%Y};;",
            *(f"{e:%T};{4000 * k:.0f};Réelle" for _, e, k, _ in day[::-1]),
        ]
    return "\n".join(text)


def band(start):
    return "Dag" if 7 <= start.hour < 22 else "Nacht"


def records(rows):
    nodes = [
        {"from": s.isoformat(), "to": e.isoformat(), "cost": 0.1, "consumption": k, "unit": "kWh"}
        for s, e, k, _ in rows
    ]
    return json.dumps({"data": {"homes": [{"consumption": {"nodes": nodes}}]}})


def workbook(rows):
    book = openpyxl.Workbook()
    book.active.append(["About this export"])
    for date, day in by_day(rows):
        sheet = book.create_sheet(str(date))
        sheet.append([f"Zähler 1234 am {date}"])
        sheet.append(["Datum", "Uhrzeit", "Bezug kWh"])
        for start, _, kwh, _ in day:
            sheet.append([start.date(), start.time(), kwh])
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def zipped(rows):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("a.csv", lines("time,kWh", lambda s, e, k, g: f"{s:%F %R},{k}")(rows))
    return stream.getvalue()


def blocks(*parts):
    """Series below one another, each under a title and a header."""

    def write(rows):
        text = []
        for title, value in parts:
            text += [title, "Time,kWh", *(f"{s:%F %R},{value(k, g):.4f}" for s, _, k, g in rows)]
        return "\n".join(text)

    return write


def sheets(**tables):
    """Each is a header, and what makes a row of cells. Stamps lose their zone."""

    def write(rows):
        book = openpyxl.Workbook()
        for name, (header, row) in tables.items():
            sheet = book.create_sheet(name)
            cells = (row(start.tz_localize(None), k, g) for start, _, k, g in rows)
            for line in [header, *filter(None, cells)]:
                sheet.append(line)
        book.save(stream := io.BytesIO())
        return stream.getvalue()

    return write


def running_sums(header, row):
    """Each row starts a step and has the counter at that step's end."""

    def write(rows):
        sums = np.cumsum([0, *(values[2] for values in rows)])
        starts = [rows[0][0] - (rows[0][1] - rows[0][0])]
        starts += [values[0] for values in rows]
        return "\n".join([header, *map(row, starts, sums)])

    return write


def days_beside_quarters(rows):
    days = [f"{date};9,9" for date, _ in by_day(rows)]
    both = zip_longest(days, (f"{s:%F %R};{comma(k)}" for s, _, k, _ in rows), fillvalue=";")
    return "\n".join(["From;kWh;From;kWh", *map(";".join, both)])


def rises_beside_counter(rows):
    readings = 5000 + np.cumsum([row[2] for row in rows])
    text = [f"{e:%F %R},{n:.3f},{k}" for (_, e, k, _), n in zip(rows, readings, strict=True)]
    return "\n".join(["Zeit,Zählerstand,Verbrauch", *text])


def second_hour(time):
    mark = "AB"[time.fold] if (time.day, time.hour) == (27, 2) else ""
    return f"{time:%d.%m.%Y %H}{mark}:{time:%M}"


def utc(time):
    return time.tz_convert("UTC")


def serial(time):
    return (time.tz_localize(None) - dt.datetime(1899, 12, 30)) / dt.timedelta(days=1)


QUARTERS = {
    "from and to": lines(
        "Datum von;Datum bis;Energiemenge in kWh;Ersatzwert",
        lambda s, e, k, g: f"{s:%d.%m.%Y %R};{e:%d.%m.%Y %R};{comma(k)};",
    ),
    "ends that no word names": lines(
        "Messzeitpunkt;Gemessener Verbrauch (kWh);Ersatzwert;",
        lambda s, e, k, g: f"{e:%d.%m.%Y %R};{comma(k)};;",
    ),
    "ends on the old clock, in kW": lines(
        "CPE;PT1\nIntervalo:;15 min\n\nData;Hora;Consumo registado (kW);Estado",
        lambda s, e, k, g: f"{old_clock(s, e):%Y/%m/%d;%R};{comma(4 * k)};Real",
    ),
    "midnight under the old date": lines(
        "Date,Time,W", lambda s, e, k, g: f"{s:%F},{e:%R},{4000 * k:.0f}"
    ),
    "24:00": lines(
        "Zeit;Wh",
        lambda s, e, k, g: f"{s:%d.%m.%Y} {e:%R};{1000 * k:.0f}".replace(" 00:00", " 24:00"),
    ),
    "energy beside power": lines(
        "Datum;kWh;kW;Status", lambda s, e, k, g: f"{s:%d.%m.%Y %R};{comma(k)};{comma(4 * k)};VALID"
    ),
    "a range in one cell": lines(
        "Período;Consumo (kWh)", lambda s, e, k, g: f"{s:%d/%m/%Y %R} - {e:%R};{comma(k)}"
    ),
    "a range without spaces": lines(
        "Período;Consumo (kWh)", lambda s, e, k, g: f"{s:%d/%m/%Y %R}-{e:%R};{comma(k)}"
    ),
    "a range of times": lines(
        "Datum;Tijdvak;Verbruik (kWh)", lambda s, e, k, g: f"{s:%d-%m-%Y;%R}-{e:%R};{comma(k)}"
    ),
    "quarter hours 1 to 96": numbered("Data;Periodo;kWh", lambda d, n, k: f"{d};{n};{comma(k)}"),
    "hours 1 to 24 with their quarters": lines(
        "Date,Hour,Interval,kWh", lambda s, e, k, g: f"{s:%F},{s.hour + 1},{s.minute // 15 + 1},{k}"
    ),
    "times with a dot": lines(
        "Dato;Kl.;Forbrug kWh", lambda s, e, k, g: f"{s:%F;%H.%M};{comma(k)}"
    ),
    "a zone in the heading": lines(
        "Time (Asia/Tokyo),current_power_w",
        lambda s, e, k, g: f"{s.tz_convert('Asia/Tokyo'):%F %R},{4000 * k}",
    ),
    "numbered fields": lines(
        "Year,Month,Day,Hour,Minute,Load (kW)",
        lambda s, e, k, g: f"{s.year},{s.month},{s.day},{s.hour},{s.minute},{4 * k}",
    ),
    "Unix seconds": lines("timestamp,kwh", lambda s, e, k, g: f"{s.timestamp():.0f},{k}"),
    "spreadsheet days": lines("Date,kWh", lambda s, e, k, g: f"{serial(s):.6f},{k}"),
    "digits only": lines("Zeitstempel;kWh", lambda s, e, k, g: f"{s:%Y%m%d%H%M};{k}"),
    "UTC beside local time": lines(
        "local time,timestamp (UTC),energyConsumption (kWh)",
        lambda s, e, k, g: f"{s:%F %R},{utc(s):%F %R},{k}",
    ),
    "a few seconds late": lines(
        "time,Energy (kWh)", lambda s, e, k, g: f"{s:%F %R}:0{int(k * 1000) % 7},{k}"
    ),
    "units in the cells": lines(
        "Time,Mains",
        lambda s, e, k, g: f"{s:%F %R}," + (f"{4 * k:.3f} kW" if k > 0.25 else f"{4000 * k:.0f} W"),
    ),
    "three phases": lines(
        "time,L1 (kWh),L2 (kWh),L3 (kWh),Voltage L1",
        lambda s, e, k, g: f"{s:%F %R},{k / 2},{k / 4},{k / 4},230",
    ),
    "phases and their total": lines(
        "time,L1 (kWh),L2 (kWh),Total (kWh)", lambda s, e, k, g: f"{s:%F %R},{k / 2},{k / 2},{k}"
    ),
    "day and night in columns": lines(
        "Zeit;Verbrauch HT (kWh);Verbrauch NT (kWh);Blindenergie (kvarh)",
        lambda s, e, k, g: f"{s:%F %R};" + (f"{k};;1" if band(s) == "Dag" else f";{k};1"),
    ),
    "a meter and its successor": lines(
        "Meter;Start;kWh", lambda s, e, k, g: f"{1000001 + s.day % 2}9;{s:%F %R};{k}"
    ),
    "a date only in the day's first row": lines(
        "Date,Time,kWh", lambda s, e, k, g: f"{'' if s.hour or s.minute else s.date()},{s:%R},{k}"
    ),
    "twelve hours, newest first": lines(
        "Usage Date,Usage (kWh),Cost", lambda s, e, k, g: f'"{s:%b %d, %Y %I:%M %p}",{k},$0.10', -1
    ),
    "a section for each day": sections,
    "a date above its times, newest first": dates_above,
    "time before date, end before start": lines(
        "k Wh;End time;End date;Start time;Start date",
        lambda s, e, k, g: f"{k};{e:%R;%F};{s:%R;%F}",
    ),
    "beside the panels' yield": lines(
        "time,load (kW·h),PV (kW·h)", lambda s, e, k, g: f"{s:%F %R},{k},{g}"
    ),
    "a sheet for each day": workbook,
    "a zip file": zipped,
    "a serial number that looks like a date": lines(
        "Start,Meter,kWh", lambda s, e, k, g: f"{s:%F %R},1ABC1234567890,{k}"
    ),
    "a number of the site in each row": lines(
        "Anlage;Zeit;Wert;Einheit", lambda s, e, k, g: f"5001;{s:%F %R};{k};kWh"
    ),
    "2A and 2B": lines("Zeit;kWh", lambda s, e, k, g: f"{second_hour(s)};{k}"),
    "DST after the stamp": lines(
        "Time,kWh", lambda s, e, k, g: f"{s:%F %T}{' DST' * bool(s.dst())},{k}"
    ),
    "the time before the date": lines("Time,kWh", lambda s, e, k, g: f"{s:%I:%M%p %d %B %Y},{k}"),
    "Java's stamps": lines("Time,kWh", lambda s, e, k, g: f"{s:%a %b %d %T %Z %Y},{k}"),
    "UTC in the title": lines(
        "All times are in UTC\nTime,kWh", lambda s, e, k, g: f"{utc(s):%F %R},{k}"
    ),
    "UTC in a column": lines("Time,Time zone,kWh", lambda s, e, k, g: f"{utc(s):%F %R},UTC,{k}"),
    "ends in UTC of local days": lines("Time,kWh", lambda s, e, k, g: f"{utc(e):%FT%TZ},{k}"),
    "a blank row between the steps": lines(
        "Time,kWh",
        lambda s, e, k, g: f"{s:%F %R},{k}" + f"\n{s:%F} 09:07,Null" * (f"{s:%R}" == "09:00"),
    ),
    "kWh per hour": lines("Tid;Effekt (kWh/h)", lambda s, e, k, g: f"{s:%F %R};{4 * k}"),
    "an amount used from start to end": lines(
        "From,To,Amount used", lambda s, e, k, g: f"{s:%F %R},{e:%F %R},{k}"
    ),
    "rises beside their counter": rises_beside_counter,
    "days beside quarter hours": days_beside_quarters,
    "a heat pump beside the import": lines(
        "Time,Import (kWh),Heat pump consumption (kWh)", lambda s, e, k, g: f"{s:%F %R},{k},{g}"
    ),
    "circuits beside the mains": lines(
        "Time,Home-Mains_A (kWatts),Home-Mains_B (kWatts),Home-Fridge (kWatts),Home-Oven (kWatts)",
        lambda s, e, k, g: f"{s:%F %R},{3 * k},{k},{k / 2},{g}",
    ),
    "parts beside their total": lines(
        "Time,Cooling use (kWh),Total use (kWh),Other use (kWh)",
        lambda s, e, k, g: f"{s:%F %R},{k / 4},{k},{k / 2}",
    ),
    "a mean beside peak and forecast": lines(
        "Time,Average (kW),Peak load (kW),Forecast consumption (kWh)",
        lambda s, e, k, g: f"{s:%F %R},{4 * k},{9 * k},{g}",
    ),
    "the customer's name in the heading": lines(
        "Zeit;Max Muster - Solarweg 5 - Verbrauch [kWh]", lambda s, e, k, g: f"{s:%F %R};{k}"
    ),
    "a JSON list for each day": lambda rows: json.dumps(
        [
            {"day": str(date), "steps": [{"start": r[0].isoformat(), "kwh": r[2]} for r in day]}
            for date, day in by_day(rows)
        ]
    ),
    "JSON stamps as keys": lambda rows: json.dumps(
        {"unit": "kWh", "values": {s.isoformat(): k for s, _, k, _ in rows}}
    ),
    "JSON pairs, the unit beside them": lambda rows: json.dumps(
        {"about": {"unit": "W"}, "data": [[s.timestamp(), 4000 * k] for s, _, k, _ in rows]}
    ),
}
HOURS = {
    "a counter's statistics, stamped with the start of their hour": running_sums(
        "statistic_id,unit,start,state,sum",
        lambda s, total: f"sensor.energy,kWh,{s:%d.%m.%Y %R},{12000 + total:.3f},{total:.3f}",
    ),
    "a counter as it stood at each start": counters(
        "Start,Start reading (kWh)", lambda t, day, night, g: f"{t:%F %R},{day + night:.3f}"
    ),
    "estimates in a column of their own": lines(
        "Time,Consumption (kWh),Estimated (kWh)",
        lambda s, e, k, g: f"{s:%F %R}," + (f",{k}" if s.day % 3 == 0 else f"{k},"),
    ),
    "substitute values beside zeros": lines(
        "Zeit;Bezug kWh;Ersatzwert kWh",
        lambda s, e, k, g: f"{s:%F %R};" + (f"0;{k}" if s.day % 3 == 0 else f"{k};0"),
    ),
    "an estimate beside every measured value": lines(
        "Time,Consumption (kWh),Estimated (kWh)", lambda s, e, k, g: f"{s:%F %R},{k},{g}"
    ),
    "hours 1 to 25": numbered(
        "CUPS;Fecha;Hora;AE_kWh", lambda d, n, k: f"ES01;{d:%d/%m/%Y};{n};{comma(k)}"
    ),
    "hours 01:00 to 25:00": numbered(
        "cups;fecha;hora;consumo_kWh;energiaVertida_kWh",
        lambda d, n, k: f'"ES01";"{d:%Y/%m/%d}";"{n:02}:00";"{comma(k)}";',
    ),
    "hour ending on the wall clock": lines(
        "Date,Hour Ending,kWh", lambda s, e, k, g: f"{s:%m/%d/%Y},{s.hour + 1},{k}"
    ),
    "hours 0 to 23": lines("Datum;Timme;Förbrukning", lambda s, e, k, g: f"{s:%F};{s.hour};{k}"),
    "hours as 00 - 01": lines(
        "Dato;Time;Forbruk (kWh)", lambda s, e, k, g: f"{s:%d.%m.%Y;%H} - {e:%H};{comma(k)}"
    ),
    "ends at minute 59": lines(
        "Data;Energia pobrana kWh", lambda s, e, k, g: f"{s:%F %H}:59;{comma(k)}"
    ),
    "a row per day": day_rows,
    "a temperature beside it, newest first": lines(
        "Contrat;Date et heure;kWh;Code de consommation;Température moyenne (°C)",
        lambda s, e, k, g: f"0312345678;{s:%F %T};{comma(k)};R;-3",
        -1,
    ),
    "offsets": lines(
        "Fra;Til;KWH 60 Forbruk;Kvalitet",
        lambda s, e, k, g: f"{s.isoformat()};{e.isoformat()};{comma(k)};Målt",
    ),
    "tariffs and gas, without units": lines(
        "Hour Start,Electricity 1 (Low Tariff),Electricity 2 (Normal Tariff),Gas",
        lambda s, e, k, g: f"{s.isoformat()},{k / 4},{3 * k / 4},{g}",
    ),
    "a flag for summer time": lines(
        "CUPS;FECHA-HORA;INV / VER;PERIODO TARIFARIO;CONSUMO Wh;GENERACION Wh;",
        lambda s, e, k, g: f"ES01;{e:%Y/%m/%d %R};{int(bool(e.dst()))};Valle;{1000 * k:.0f};0;",
    ),
    "no header": lambda rows: "\n".join(f"{s:%F %R},{k}" for s, _, k, _ in rows),
    "JSON records": records,
    "hours HE01 to HE24": lines(
        "Date,Hour,kWh", lambda s, e, k, g: f"{s:%F},HE{s.hour + 1:02},{k}"
    ),
    "gas under another meter's number": lines(
        "Datum,EAN,Verbruik,Type",
        lambda s, e, k, g: f"{s:%F %R},87168701,{k},Elektriciteit\n{s:%F %R},87168702,{g},Gas",
    ),
    "a row per day, the unit over its sum": lambda rows: "\n".join(
        ["Date,Total Wh," + ",".join(f"H{n}" for n in range(1, 26))]
        + [
            f"{date},{1000 * sum(r[2] for r in day)}," + ",".join(f"{1000 * r[2]}" for r in day)
            for date, day in by_day(rows)
        ]
    ),
}
WITH_EXPORT = {
    "day, night and direction in rows": lines(
        "Van (datum);Van (tijdstip);Tot (datum);Tot (tijdstip);EAN-code;Register;Volume;Eenheid;"
        "Validatiestatus",
        lambda s, e, k, g: "\n".join(
            f'{s:%d-%m-%Y;%T};{e:%d-%m-%Y;%T};="5414488200";{way} {band(s)};{comma(kwh)};kWh;'
            + ("Uitgelezen" if kwh > 0.1 else "Geen verbruik")
            for way, kwh in (("Afname", k), ("Injectie", g))
        ),
    ),
    "direction and unit in one cell, newest first": lines(
        "MPRN,Meter Serial Number,Read Value,Read Type,Read Date and End Time",
        lambda s, e, k, g: "\n".join(
            f"10000000001,31774820,{4 * kwh},Active {way} Interval (kW),{e:%d-%m-%Y %R}"
            for way, kwh in (("Export", g), ("Import", k))
        ),
        -1,
    ),
    "a zone column that sets nothing apart": lines(
        "Data; Strefa; Wartość kWh;Rodzaj;",
        lambda s, e, k, g: "\n".join(
            f"{e:%F %R};T{1 + s.hour % 2};{comma(kwh)};{way};"
            for way, kwh in (("pobór", k), ("oddanie", g))
        ),
    ),
    "bands in rows, with ends that no word names": lines(
        "Tijd,Register,kWh",
        lambda s, e, k, g: f"{e:%F %R},Afname {band(s)},{k}\n{e:%F %R},Injectie {band(s)},{g}",
    ),
    "a band with an unknown name": lines(
        "Start,Register,kWh",
        lambda s, e, k, g: (
            f"{s:%F %R},{'Import' if s.hour > 6 else 'Owl'},{k}\n{s:%F %R},Export,{g}"
        ),
    ),
    "a controlled load in rows": lines(
        "NMI,RegisterCode,RateType,StartDate,EndDate,ProfileReadValue kWh,RegisterReadValue",
        lambda s, e, k, g: "\n".join(
            f"3120132,10309#{name},{s:%d/%m/%Y %I:%M:%S %p},{s:%d/%m/%Y %I}:{s.minute + 14}"
            f":59 {s:%p},{kwh},0"
            for name, kwh in (
                ("E1,Generalusage", k / 2),
                ("E2,Controlledload", k / 2),
                ("B1,Solar", g),
            )
        ),
    ),
    "a header of two rows": lines(
        ";Bezug;Rückspeisung\nZeit;Wert [kWh];Wert [kWh]", lambda s, e, k, g: f"{s:%F %R};{k};{g}"
    ),
    "forward, net and reverse": lines(
        "interval_start,fwd_kWh,net_kWh,rev_kWh", lambda s, e, k, g: f"{s:%F %R},{k},{k - g},{g}"
    ),
    "OBIS codes in rows": lines(
        "Zeitstempel;Obiscode;Wert (kWh)",
        lambda s, e, k, g: "\n".join(
            f"{e:%d.%m.%Y %R};1-1:{code}.29.0;{kwh}" for code, kwh in ((2, g), (1, k), (3, 0.5))
        ),
    ),
    "import and export in columns": lines(
        "Name,A B\n\nTYPE,DATE,START TIME,END TIME,IMPORT (kWh),EXPORT (kWh),COST,NOTES",
        lambda s, e, k, g: f"Electric usage,{s:%F,%R},{s:%H}:{s.minute + 14},{k},{g},$0.02,",
    ),
    "delivered and received": lines(
        "Date,Energy Consumption time Period Start,Energy Consumption time Period End,Delivered,"
        "Received",
        lambda s, e, k, g: (
            f'"{s:%m/%d/%Y}\xa0","{s:%m/%d/%Y %I:%M%p}\xa0","{e:%m/%d/%Y %I:%M%p} ","{k}","{g}"'
        ),
    ),
    "UTC in the heading": lines(
        "Date/time UTC,Active energy Wh (1),Returned energy Wh (1),Min V,Max V",
        lambda s, e, k, g: f"{utc(s):%F %R},{1000 * k:.2f},{1000 * g:.2f},232.0,233.5",
    ),
    "an inverter's balance, units in a second row": lines(
        "Datum und Uhrzeit,Direkt verbraucht,Energie ins Netz eingespeist,Energie vom Netz bezogen,"
        "PV Produktion,Verbrauch\n[dd.MM.yyyy HH:mm],[Wh],[Wh],[Wh],[Wh],[Wh]",
        lambda s, e, k, g: f"{s:%d.%m.%Y %R},1,{1000 * g:.1f},{500 * k:.1f},7,{1000 * k:.1f}",
    ),
    "a block for each series": blocks(
        ("Phase A", lambda k, g: k / 2), ("Total", lambda k, g: k), ("Returned", lambda k, g: g)
    ),
    "blocks that only their signs tell apart": blocks(
        ("Usage", lambda k, g: -g), ("Usage", lambda k, g: k), ("Usage", lambda k, g: k - g)
    ),
    "a sheet for each direction": sheets(
        Einspeisung=(("Zeit", "kWh"), lambda s, k, g: (s, g)),
        Bezug=(("Zeit", "kWh"), lambda s, k, g: (s, k)),
    ),
    "a sheet for each direction, with date and time apart": sheets(
        Bezug=(("Datum", "Zeit", "kWh"), lambda s, k, g: (s.date(), s.time(), k)),
        Einspeisung=(("Datum", "Zeit", "kWh"), lambda s, k, g: (s.date(), s.time(), g)),
    ),
    "export on a sheet with other headings": sheets(
        Tabelle1=(("Zeit", "Bezug kWh"), lambda s, k, g: (s, k)),
        Tabelle2=(("Zeitpunkt", "Status", "Einspeisung kWh"), lambda s, k, g: (s, "ok", g)),
    ),
    "export on the first sheet, and days on the last": sheets(
        Out=(("Time", "Export kWh"), lambda s, k, g: (s, g)),
        In=(("Time", "Import kWh"), lambda s, k, g: (s, k)),
        Days=(("Day", "Consumption kWh"), lambda s, k, g: s == s.normalize() and (s.date(), 40)),
    ),
    "names some rows above the units": lines(
        ";Netzbezug;Einspeisung\n;Analog;Analog\nZeit;kW;kW",
        lambda s, e, k, g: f"{s:%F %R};{4 * k};{4 * g}",
    ),
    "received from the grid": lines(
        "Time,Received from grid (kWh),Received from customer (kWh)",
        lambda s, e, k, g: f"{s:%F %R},{k},{g}",
    ),
    "a JSON list for each direction": lambda rows: json.dumps(
        {
            "unit": "kWh",
            "meters": [
                {"type": name, "values": [{"date": f"{r[0]:%F %T}", "value": r[i]} for r in rows]}
                for name, i in (("FeedIn", 3), ("Purchased", 2))
            ],
        }
    ),
    "codes that are opposites": lines(
        "Time,Channel,kWh",
        lambda s, e, k, g: f"{s:%F %R},AE,{g}\n{s:%F %R},AI,{k}\n{s:%F %R},RI,0.1",
    ),
    "before and after netting": lines(
        "Data;Rodzaj;Wartość [kWh/kvar]",
        lambda s, e, k, g: "\n".join(
            f"{s:%F %R};{way};{kwh:.3f}"
            for way, kwh in (("pobór", k), ("oddanie", g), ("pobrana po zbilansowaniu", k / 2))
        ),
    ),
    "EIEP13A": lines(
        "HDR,ICPCONS,1.1,A,A,B,01/12/2024,,9,01/01/2024,30/11/2024",
        lambda s, e, k, g: "\n".join(
            f"DET,,0000012345AB,000,,1234,{kind},{s:%d/%m/%Y %R}:01,{e:%d/%m/%Y %T},RD,{kwh},"
            for kind, kwh in (("X,UN,24", k / 4), ("X,CN,17", 3 * k / 4), ("I,EG,24", g))
        ),
    ),
    "counters in columns": counters(
        "time,Import T1 kWh,Import T2 kWh,Export T1 kWh,Export T2 kWh,L1 max W",
        lambda t, day, night, given: f"{t:%F %R},{day:.3f},{night:.3f},{given:.3f},310.5,800",
    ),
    "counters in rows, without a unit": counters(
        "entity_id,state,last_changed",
        lambda t, day, night, given: "\n".join(
            f"sensor.{name},{kwh:.3f},{utc(t):%FT%T}.000Z"
            for name, kwh in (
                ("energy_consumed_tariff_1", day),
                ("energy_consumed_tariff_2", night),
                ("energy_returned", given),
            )
        ),
    ),
}
CASES = [
    *(pytest.param(layout, 15, False, id=name) for name, layout in QUARTERS.items()),
    *(pytest.param(layout, 60, False, id=name) for name, layout in HOURS.items()),
    *(pytest.param(layout, 15, True, id=name) for name, layout in WITH_EXPORT.items()),
]


def read(spec, notes=None):
    notes = Notes() if notes is None else notes
    return read_load(spec, LoadOptions(), timezone=ZONE, latitude=52, weather=YEAR, notes=notes)


@pytest.mark.parametrize("first", [SPRING, AUTUMN])
@pytest.mark.parametrize(("layout", "minutes", "exports"), CASES)
def test_layout_gives_every_step_at_its_time(write, layout, minutes, exports, first):
    rows = truth(first, minutes)
    file = write(layout(rows))
    load = read(file, notes := Notes())
    assert load.timeline.local[0] == rows[0][0]
    assert load.kw * minutes / 60 == pytest.approx([row[2] for row in rows])
    assert {warning.code for warning in notes.warnings} <= {"meter-exports"}
    for zone in (ZONE, None):
        meter = read_meter(file, LoadOptions(), zone, Notes())
        assert meter.import_kwh == pytest.approx(sum(row[2] for row in rows))
        assert meter.export_kwh == pytest.approx(exports * sum(row[3] for row in rows))


def test_export_that_begins_later_on_its_own_sheet_is_counted(write):
    layout = sheets(
        A=(("Time", "Import kWh"), lambda s, k, g: (s, k)),
        B=(("Time", "Export kWh"), lambda s, k, g: s.day > 26 and (s, g)),
    )
    rows = truth(AUTUMN, 60)
    meter = read_meter(write(layout(rows)), LoadOptions(), ZONE, Notes())
    assert meter.import_kwh == pytest.approx(sum(row[2] for row in rows))
    assert meter.export_kwh == pytest.approx(sum(row[3] for row in rows if row[0].day > 26))


@pytest.mark.parametrize(
    ("heading", "stamps", "hour"), [("start", "end", 0), ("time", "start", 1), ("time", None, 0)]
)
def test_flag_says_when_a_counter_was_read(write, heading, stamps, hour):
    text = "".join(f"2024-06-01 {h:02}:00,{500 + h}\n" for h in range(24))
    file = write(f"{heading},Meter reading (kWh)\n{text}")
    meter = read_meter(file, LoadOptions(stamps=stamps), ZONE, Notes())
    assert meter.start == f"2024-06-01T{hour:02}:00:00+02:00"


def half_hours(form, first):
    return [f"{time:{form}}" for time in pd.date_range(first, periods=48, freq="30min")]


@pytest.mark.parametrize(
    "headings",
    [
        half_hours("%R", "2024-01-01 00:00"),
        half_hours("%R", "2024-01-01 00:30"),
        half_hours("%I:%M %p", "2024-01-01 00:00"),
        half_hours("kWh_%H%M", "2024-01-01 00:00"),
        [
            f"{n // 2:02}:{n % 2 * 30:02}-{(n + 1) // 2 % 24:02}:{30 - n % 2 * 30:02}"
            for n in range(48)
        ],
        [str(n) for n in range(1, 49)],
    ],
)
def test_row_per_day_with_channels_in_rows(write, headings):
    kwh = np.random.default_rng(2).integers(1, 900, (3, 3, 48)) / 1000
    text = ["Customer,Generator Capacity,Category,date," + ",".join(headings) + ",Row Quality"]
    for day, channels in enumerate(kwh, 13):
        for name, values in zip(("GC", "CL", "GG"), channels, strict=True):
            text.append(f"1,3.78,{name},{day}/07/2024," + ",".join(map(str, values)) + ",")
    options = LoadOptions(unit="kwh")
    file = write("\n".join(text))
    load = read_load(file, options, timezone=ZONE, latitude=52, weather=YEAR, notes=Notes())
    assert load.timeline.local[0] == pd.Timestamp("2024-07-13", tz=ZONE)
    assert load.kw / 2 == pytest.approx(kwh[:, :2].sum(axis=1).ravel())


def test_row_per_day_with_import_and_export_side_by_side(write):
    header = ",".join(f"{way} {hour}:00 kWh" for way in ("Export", "Import") for hour in range(24))
    row = ",".join(str(hour % n) for n in (3, 5) for hour in range(24))
    load = read(write(f"Date,{header}\n2024-06-01,{row}\n2024-06-02,{row}"))
    assert load.kw.tolist() == [hour % 5 for hour in range(24)] * 2


def test_column_per_day(write):
    rows = [f"{hour:02}:00,{hour % 5},{hour % 7},{hour % 3}" for hour in range(24)]
    load = read(write("\n".join(["Time,2024-06-01,2024-06-02,2024-06-03", *rows])))
    assert load.timeline.local[0] == pd.Timestamp("2024-06-01", tz=ZONE)
    assert load.kw.tolist() == [hour % n for n in (5, 7, 3) for hour in range(24)]


def test_column_per_hour(write):
    rows = truth(AUTUMN, 60)
    text = [
        "entity_id,type,unit," + ",".join(f"{utc(row[0]):%FT%T}.000Z" for row in rows),
        "sensor.a,grid_consumption,kWh," + ",".join(str(row[2]) for row in rows),
        "sensor.b,grid_return,kWh," + ",".join(str(row[3]) for row in rows),
    ]
    assert read(write("\n".join(text))).kw == pytest.approx([row[2] for row in rows])


@pytest.mark.parametrize("zone", [ZONE, "UTC", "Asia/Kolkata", None])
def test_pandas_series_keeps_its_instants(zone):
    rows = truth(AUTUMN, 15)
    index = pd.DatetimeIndex([row[0] for row in rows])
    index = index.tz_convert(zone) if zone else index.tz_localize(None)
    load = read(pd.Series([row[2] for row in rows], index, name="load_kw"))
    assert load.timeline.local[0] == rows[0][0]
    assert load.kw == pytest.approx([row[2] for row in rows])


@pytest.mark.parametrize("estimated", [[5], [5, 40], [5, 29, 53, 77], [0, 1, 30, 95]])
@pytest.mark.parametrize("heading", ["Estimated (kWh)", "Estimated consumption (kWh)"])
def test_scattered_estimates_stay_in_their_own_hours(write, heading, estimated):
    rows = truth("2024-06-13", 60)
    text = [
        f"{start:%F %R}," + (f",{kwh}" if n in estimated else f"{kwh},")
        for n, (start, _, kwh, _) in enumerate(rows)
    ]
    load = read(write("\n".join([f"Time,Consumption (kWh),{heading}", *text])))
    assert load.kw == pytest.approx([row[2] for row in rows])
