"""Each kind of cell, in xlsx, xls and ods alike."""

import io
import zipfile
from typing import NamedTuple

import pytest
import xlsxwriter
import xlwt

from stowroute.reading.choices import Choices
from stowroute.reading.files.formats import shown
from tests.stowroute.reading.days import errors, items, problem, warnings


class Cell(NamedTuple):
    """With how an OpenDocument file says it: attributes, and the text shown."""

    value: object
    format: str = "General"
    ods: tuple[str, str] | None = None


FORMULA = Cell("=2*60", ods=('table:formula="of:=2*60"', ""))
NOT_AVAILABLE = Cell(
    "#N/A", ods=('table:formula="of:=NA()" office:value-type="string" office:string-value=""', "#N/A")
)


def cells_of(rows):
    return (
        (r, c, v if isinstance(v, Cell) else Cell(v)) for r, row in enumerate(rows) for c, v in enumerate(row)
    )


def xlsx(rows, hidden=(), merged=None):
    with xlsxwriter.Workbook(data := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        if merged:
            sheet.merge_range(merged[0], 0, merged[1], 0, "")
        for r, c, cell in cells_of(rows):
            arguments = (
                ("=NA()", None, "#N/A")
                if cell is NOT_AVAILABLE
                else (cell.value, book.add_format({"num_format": cell.format}))
            )
            sheet.write(r, c, *arguments)
        for row in hidden:
            sheet.set_row(row, options={"hidden": True})
    return data.getvalue()


def xls(rows, hidden=(), merged=None):
    sheet = (book := xlwt.Workbook()).add_sheet("S", cell_overwrite_ok=True)
    if merged:
        sheet.merge(*merged, 0, 0)
    for r, c, cell in cells_of(rows):
        if cell is NOT_AVAILABLE:
            sheet.row(r).set_cell_error(c, "#N/A!")
        else:
            value = xlwt.Formula(cell.value[1:]) if cell is FORMULA else cell.value
            sheet.write(r, c, value, xlwt.easyxf(num_format_str=cell.format))
    for row in hidden:
        sheet.row(row).hidden = True
    book.save(data := io.BytesIO())
    return data.getvalue()


def ods(rows, hidden=(), merged=None):
    lines = [""] * len(rows)
    for r, c, cell in cells_of(rows):
        plain = (
            'office:value-type="string"'
            if isinstance(cell.value, str)
            else f'office:value-type="float" office:value="{cell.value}"'
        )
        attributes, text = cell.ods or (plain, cell.value)
        span = (
            f' table:number-rows-spanned="{merged[1] - r + 1}"' if merged and (r, c) == (merged[0], 0) else ""
        )
        lines[r] += (
            f"<table:table-cell {attributes}{span}>{text and f'<text:p>{text}</text:p>'}</table:table-cell>"
        )
    filtered = 'table:visibility="filter"'
    body = "".join(
        f"<table:table-row {filtered * (r in hidden)}>{line}</table:table-row>"
        for r, line in enumerate(lines)
    )
    padding = (
        '<table:table table:name="E"><table:table-row table:number-rows-repeated="1048576"/></table:table>'
    )
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", f'<o>{padding}<table:table table:name="S">{body}</table:table></o>')
    return data.getvalue()


def number(value, code, text):
    return Cell(value, code, (f'office:value-type="float" office:value="{value}"', text))


BOX = ["customer", "l", "w", "h", "weight"]
pytestmark = pytest.mark.parametrize("save", [xlsx, xls, ods])


def test_formulas_that_were_never_calculated_are_named(save):
    assert 'column "weight": The workbook\'s formulas were never calculated' in errors(
        items=save([BOX, ["A", 9, 9, 9, FORMULA]])
    )
    assert items(save([[*BOX, "margin"], ["A", 9, 9, 9, 1, FORMULA]]))[0].weight == 1


@pytest.mark.parametrize("header", ["fragile", "floor_only", "weight"])
def test_an_error_cell_is_not_empty(save, header):
    assert '"#N/A"' in errors(items=save([[*BOX[:4], header], ["A", 9, 9, 9, NOT_AVAILABLE]]))


def test_hidden_rows_are_mentioned_and_can_be_left_out(save):
    table = save([BOX, ["A", 9, 9, 9, 1], ["A", 8, 8, 8, 1]], hidden=[2])
    assert "Hidden or filtered out in the workbook: row 3" in warnings(items=table)
    assert (len(items(table)), len(items(table, choices=Choices(hidden_rows={"": "skip"})))) == (2, 1)


def test_a_merged_cell_fills_its_rows(save):
    assert len(items(save([BOX, ["A", 9, 9, 9, 1], ["", 8, 8, 8, 1]], merged=(1, 2)))) == 2


def test_times_past_midnight_and_a_date_at_midnight(save):
    late = Cell(26 / 24, "h:mm", ('office:value-type="time" office:time-value="PT26H00M00S"', "02:00"))
    midnight = Cell(
        46377,
        "dd/mm/yyyy hh:mm",
        ('office:value-type="date" office:date-value="2026-12-21"', "21/12/26 00:00"),
    )
    places = [["id", "x", "y", "window_start", "window_end"], ["depot", 0, 0], ["A", 1, 1, midnight, late]]
    (customer,) = problem(save(places)).customers
    assert (customer.window_start, customer.window_end, customer.date) == (0, 26 * 60, "2026-12-21")


def test_a_number_keeps_its_zeros_and_its_unit(save):
    places = [["id", "x", "y", "postcode"], ["depot", 0, 0], ["A", 1, 1, number(1067, "00000", "01067")]]
    day = problem(save(places), save([BOX, ["A", 90, 90, 90, number(100, '0 "lb"', "100 lb")]]))
    assert (day.customers[0].address, day.customers[0].weight) == ("01067", 45.359237)
    assert [shown(1500, code) for code in ('0,"t"', "#,##0.00 [$€-407]", '"SO-"00000', "00-000")] == [
        "1500",
        "1500",
        "SO-01500",
        "01-500",
    ]


def test_a_stray_cell_in_the_far_corner_is_refused(save):
    assert "reaches beyond" in errors(items=save([BOX, *[[]] * 65_534, [""] * 255 + [1]]))
