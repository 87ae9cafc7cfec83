"""The shared reader of tables: a file as people save it gives the clean file's cells."""

import datetime as dt
import gzip
import io
import zipfile

import numpy as np
import openpyxl
import pytest

from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs import source
from pvaim.inputs.source import source_of
from pvaim.inputs.table import workbook_size
from pvaim.inputs.table.grid import read_grid
from pvaim.inputs.table.stamps import read_stamps
from pvaim.inputs.table.table import table_of

CLEAN = "time,Zähler\n2024-06-13 00:00,1.5\n2024-06-13 01:00,1234.25\n2024-06-13 02:00,-3\n"
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


def table(content):
    data = content if isinstance(content, bytes) else content.encode()
    return table_of(read_grid(source_of("file", data)))


def workbook(rows, cell=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    if cell:
        book.active[cell] = 1
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def archive(members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return stream.getvalue()


TYPED = [[dt.datetime(2024, 6, 13, hour), value] for hour, value in enumerate([1.5, 1234.25, -3])]
SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")},
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": SEMICOLONS,
    "declared separator": "sep=;\n" + SEMICOLONS,
    "thousands": SEMICOLONS.replace("1234", "1.234"),
    "quoted thousands": CLEAN.replace("1234.25", '"1,234.25"'),
    "accountant's minus": CLEAN.replace("-3", "(3)"),
    "title and footer": f"Report of 2024-06-14\n\n{CLEAN}\nTotal,1232.75\nPrinted by the portal",
    "repeated header": CLEAN.replace("1.5\n", "1.5\ntime,Zähler\n"),
    "empty rows and columns": CLEAN.replace("\n", ",,\n,,,\n"),
    "each line in one cell": workbook([line] for line in CLEAN.splitlines()),
    "workbook": workbook([["time", "Zähler"], *TYPED]),
    "gzip": gzip.compress(CLEAN.encode()),
    "zip": archive({"a.csv": CLEAN}),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_saved_file_gives_the_clean_cells(content):
    found = table(content)
    assert found.header == ["time", "Zähler"]
    assert found.numbers(1).tolist() == [1.5, 1234.25, -3]
    assert read_stamps(found, 0, notes=Notes()).clock[2] == np.datetime64("2024-06-13T02")


@pytest.mark.parametrize(
    ("cell", "offset_h"),
    [
        ("13.06.2024 15:30", None),
        ("13. 6. 2024 15.30", None),
        ("6/13/2024 3:30:00 PM", None),
        ("13-Jun-24 15:30", None),
        ("13 juin 2024 15h30", None),
        ("Thursday, June 13, 2024 3:30 p.m.", None),
        ("202406131530", None),
        ("45456.645833", None),
        ("2024-06-13T15:30:00.000Z", 0),
        ("1718292600", 0),
        ("2024-06-13 15:30:00+0530", 5.5),
        ("2024-06-13 15:30 CEST", 2),
    ],
)
def test_stamp_in_any_spelling(cell, offset_h):
    stamps = read_stamps(
        table(f"time;x\n{cell};1\n{cell};2"), 0, order=order_of(cell), notes=Notes()
    )
    assert stamps.clock[0] == np.datetime64("2024-06-13T15:30")
    assert (None if stamps.offset_s is None else stamps.offset_s[0] / 3600) == offset_h


def order_of(cell):
    return "dmy" if "Jun-" in cell else None


def test_long_quoted_file_keeps_the_separators_inside_its_cells():
    found = table('"note","value"\n' + '"a, b","1,234.5"\n' * 20_000)
    assert found.header == ["note", "value"]
    assert set(found.cells(0).to_pylist()) == {"a, b"}
    assert found.numbers(1).tolist() == [1234.5] * 20_000


def test_days_in_a_row_settle_the_order_of_dates():
    found = table("date,x\n01/02/2024,1\n01/03/2024,1\n01/04/2024,1")
    assert read_stamps(found, 0, notes=Notes()).clock[1] == np.datetime64("2024-01-03")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('a,b\n1,"1,234"\n2,"2,345"', "row 2.*decimals or thousands"),
        ("a,b\n1,1,5\n2,2,5", "row 2.*more cells"),
        ("a,b\n1,2\n2,x\n3,4", "row 3.*'x'"),
        ('a,b\n1,"2\n' + "3,4\n" * 9 + '5,"6"', "row 2.*quotation"),
        (" \n", "empty"),
        (b"%PDF-1.7", "neither text"),
        (b"PK\x03\x04 cut short", "damaged"),
        (archive({"a.csv": CLEAN, "b.csv": CLEAN}), "2 files"),
        (workbook(TYPED, "XFD1000000"), "million cells"),
        (archive({"xl/workbook.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a/>'}), "damaged"),
    ],
    ids=lambda value: value if len(value) < 30 and isinstance(value, str) else "",
)
def test_unreadable_file_names_its_cause(content, message):
    with pytest.raises(InputError, match=message):
        table(content).numbers(1)


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: archive({"xl/workbook.xml": data})])
def test_archive_is_measured_unpacked(monkeypatch, pack):
    monkeypatch.setattr(source, "MAX_FILE_BYTES", 10_000)
    with pytest.raises(InputError, match="limit"):
        table(pack(b"0" * 20_000))


def test_shared_text_counts_in_every_cell_that_uses_it(monkeypatch):
    monkeypatch.setattr(workbook_size, "MAX_FILE_BYTES", 10_000)
    parts = {
        "xl/workbook.xml": "<workbook/>",
        "xl/sharedStrings.xml": f"<sst><si><t>a</t></si><si><t>{'b' * 1000}</t></si></sst>",
        "xl/worksheets/sheet1.xml": '<c t="s"><v>1</v></c>' * 11,
    }
    with pytest.raises(InputError, match="limit"):
        table(archive(parts))


def open_document(repeats):
    cell = '<table:table-cell office:value-type="float" office:value="1.5" {}/>'
    rows = "".join(
        f'<table:table-row table:number-rows-repeated="{count}">{cells}</table:table-row>'
        for count, cells in (
            (repeats, cell.format(f'table:number-columns-repeated="{repeats}"')),
            (1_000_000, '<table:table-cell table:number-columns-repeated="1024"/>'),
        )
    )
    return archive(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f'<table:table table:name="a">{rows}</table:table>',
        }
    )


def test_open_document_may_repeat_empty_cells_but_not_full_ones_past_the_limit():
    assert table(open_document(3)).numbers(2).tolist() == [1.5] * 3
    with pytest.raises(InputError, match="million cells"):
        table(open_document(6000))


def test_one_stray_byte_leaves_the_rest_of_a_utf8_file_as_it_is():
    text = source_of("a", "Zähler;Süd;Köln;".encode() + b"M\xfchle").data.decode()
    assert text == "Zähler;Süd;Köln;Mühle"


@pytest.mark.parametrize(
    ("page", "text"),
    [
        ("gbk", "编号,用电量\n北京市朝阳区第一中学,1\n上海市浦东新区人民医院,2"),
        ("cp1251", "id,kwp\nГоте Вебу,1"),
        ("cp1253", "Ημερομηνία,Κατανάλωση ενέργειας\nΔευτέρα πρωί,1"),
        ("cp949", "번호,사용량\n서울특별시 강남구 학교,1\n부산광역시 해운대구 병원,2"),
        ("cp932", "番号,使用量\n東京都のソーラーパネル,1\n大阪府のがっこう,2"),
    ],
)
def test_code_pages_are_told_apart(page, text):
    assert source_of("a", text.encode(page)).data.decode() == text
