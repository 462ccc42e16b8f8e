"""The ways in which programs spell the same cells."""

import io
import re
import zipfile

import pytest

from benchmarks.inputs.file_forms import as_xlsx
from stowroute.reading.choices import Upload
from stowroute.reading.files.workbooks import read_workbook

TEXT = '<r><t xml:space="preserve">Oak </t></r>\n<r><t>&amp; ash</t></r><rPh><t>guide</t></rPh>'
SHEET = f"""<worksheet><sheetData><row r="1">
  <c r="A1" t="s"> <v>0</v> </c>
  <c t="inlineStr"> <is>{TEXT}</is> </c>
  <c r="D1"> <f>1+1</f> <v> 2.50 </v> </c>
  <c t="str"><f>A2</f><v>one_x000A_two</v></c>
  <c/><c t="b"><v>1</v></c>
</row></sheetData></worksheet>"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("prefix", ["", "x:"])
def test_rich_inline_and_calculated_cells_read_alike_with_any_prefix(prefix, encoding):
    parts = {"xl/worksheets/sheet1.xml": SHEET, "xl/sharedStrings.xml": f"<sst><si>{TEXT}</si></sst>"}
    data = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(as_xlsx({"Day": [["a"]]}))) as plain, zipfile.ZipFile(data, "w") as book:
        for name in plain.namelist():
            spelled = re.sub("(</?)", rf"\1{prefix}", parts.get(name, ""))
            book.writestr(name, spelled.encode(encoding) if spelled else plain.read(name))
    (sheet,) = read_workbook(Upload("day.xlsx", data.getvalue()))
    assert [row.cells for row in sheet.rows] == [["Oak & ash", "Oak & ash", "", "2.5", "one two", "", "TRUE"]]


@pytest.mark.parametrize(
    "cell",
    [
        '<c t="inlineStr"><v>2</v><is><t>2</t></is></c>',
        "<c><is><t>2</t></is><v>2</v></c>",
        '<c s="" t=""><v>2</v></c>',
    ],
)
def test_cells_that_spreadsheets_forgive(cell):
    data = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(as_xlsx({"Day": [["a"]]}))) as plain, zipfile.ZipFile(data, "w") as book:
        for name in plain.namelist():
            is_sheet = name.endswith("sheet1.xml")
            book.writestr(name, f"<worksheet><row>{cell}</row></worksheet>" if is_sheet else plain.read(name))
    assert read_workbook(Upload("day.xlsx", data.getvalue()))[0].rows[0].cells == ["2"]
