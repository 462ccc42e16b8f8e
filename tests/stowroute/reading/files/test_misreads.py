"""Workbooks that spreadsheets show in one way, and that are easily read in another."""

import struct

import pytest

from benchmarks.inputs.file_forms import as_xls
from stowroute.reading.choices import Upload
from stowroute.reading.files.formats import shown
from stowroute.reading.files.workbooks import read_workbook
from tests.stowroute.reading.days import items
from tests.stowroute.reading.files.test_workbooks import BOX, Cell, number, ods, xls, xlsx


@pytest.mark.parametrize("error", [-3, 5])
def test_an_xls_that_miscounts_its_texts(error):
    rows = [[f"{'Ω' * (n % 2)}text {n} " * 30] for n in range(200)]  # these run over several records
    data = bytearray(as_xls({"Day": rows}))
    at = data.index(struct.pack("<II", 200, 200))
    data[at + 4 : at + 8] = struct.pack("<I", 200 + error)
    (sheet,) = read_workbook(Upload("day.xls", bytes(data)))
    assert [row.cells for row in sheet.rows] == [[cell.strip()] for (cell,) in rows]


@pytest.mark.parametrize("gap", ["</text:p><text:p>", "<text:line-break/>"])
def test_an_ods_keeps_its_line_breaks(gap):
    note = Cell("", ods=('office:value-type="string"', f"Fragile: no{gap}Stackable: no{gap}Ring first"))
    (item,) = items(ods([[*BOX, "Handling"], ["A", 50, 50, 50, 9, note]]))
    assert (item.fragile, item.stackable) == (False, False)


@pytest.mark.parametrize("save", [xlsx, xls, ods])
@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        (199001234, '0#" "##" "##" "##" "##', "01 99 00 12 34"),
        (21134567, r"00000\-0000", "02113-4567"),
        (21134567, r"[<=99999]00000;00000\-0000", "02113-4567"),
        (2113, r"[<=99999]00000;00000\-0000", "02113"),
        (2025550101, r"[<=9999999]###\-####;\(###\)\ ###\-####", "(202) 555-0101"),
        (120, "0 cm", "120 cm"),
        (120, r"0\ mm", "120 mm"),
    ],
)
def test_a_number_is_read_as_its_format_shows_it(save, value, code, text):
    *_, sheet = read_workbook(Upload("day", save([[number(value, code, text)]])))
    assert sheet.rows[0].cells == [text]


@pytest.mark.parametrize("code", [r"#\ ###\ ##0", "#,##0", r"#\ ##0"])
def test_groups_of_thousands_stay_a_number(code):
    assert [shown(value, code) for value in (12, 1250, 1250000)] == ["12", "1250", "1250000"]
