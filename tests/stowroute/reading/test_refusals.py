"""Bad input is named, all at once, and never crashes the reader."""

import io
import zipfile

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.inputs.file_forms import as_ods, as_text, as_xls, as_xlsx, clean_day
from stowroute.reading.limits import MAX_BYTES
from tests.stowroute.reading.days import CUSTOMERS, ITEMS, errors, problem, read


def test_every_error_comes_with_its_file_row_column_and_value():
    reading = read(
        "Monday\n\nid,Lat,Lon,type\nD,52,13,depot\nA,120,45,\nB,north,13,\nC,,,\n",
        "customer,L,W,H,kg,qty,fragile\nA,NaN,-3,0,5,1,no\nB,1,1,,-1,2.5,maybe\n"
        "Z,9,9,9,3 cm,1,\nC,9,9,9,1,1000000000,",
        fleet="vehicle,l,w,h,payload\nT,600,240,230,0\nT,600,240,230,900\n",
    )
    assert [
        (error.source[:-4], error.row, error.column, error.value) for error in reading.findings.errors
    ] == [
        ("customers", 5, "Lat", "120"),
        ("customers", 6, "Lat", "north"),
        ("customers", 7, "Lat", ""),
        ("items", 2, "L", "NaN"),
        ("items", 2, "W", "-3"),
        ("items", 2, "H", "0"),
        ("items", 3, "qty", "2.5"),
        ("items", 3, "H", ""),
        ("items", 3, "kg", "-1"),
        ("items", 3, "fragile", "maybe"),
        ("items", 4, "kg", "3 cm"),
        ("items", 4, "customer", "Z"),
        ("items", 5, "qty", "1000000000"),
        ("fleet", 2, "payload", "0"),
        ("fleet", 3, "vehicle", "T"),
    ]
    assert "swapped" in reading.findings.errors[0].message


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"items": ""}, "is empty"),
        ({"customers": None}, "No table of customers"),
        ({"items": "customer,l,w,h\n"}, "no rows"),
        ({"items": "customer,l,w\nA,5,5"}, "No column holds the height"),
        (
            {"items": "customer,l,w,h\nA,120,5,80,100\nA,1,1,1"},
            'row 2, value "A,120,5,80,100": The row has 5',
        ),
        ({"items": 'customer,l,w,h,item\nA,9,9,9,"Sofa\nA,9,9,9,Bed\n'}, "Row 2 opens a quotation mark"),
        ({"items": "customer,l,w,h\nA,1e999,0.01,9"}, "far too large"),
        ({"items": b"%PDF-1.7 ..."}, "not a table"),
        ({"items": '{"format_version": 1}'}, "JSON"),
        ({"items": b"PK\x03\x04 cut short"}, "damaged"),
        ({"customers": CUSTOMERS + "A,5,5,"}, "A has another location in row 3"),
        ({"customers": "id,x,y,from,to\ndepot,0,0\nA,1,1,14:00,\nA,1,1,,9:00"}, "another window end"),
        ({"items": ITEMS + "D,9,9,9,1"}, "depot has items"),
        ({"items": "customer,l,w,h,qty\nA,9,9,9,60000\nA,8,9,9,60000"}, "120,000 boxes"),
        ({"customers": CUSTOMERS + "".join(f"C{n},1,1,\n" for n in range(5000))}, "5,001 customers"),
    ],
)
def test_a_refusal_names_its_cause(files, message):
    assert message in errors(**files)


def test_the_limits_themselves_are_allowed():
    customers = CUSTOMERS + "".join(f"C{n},1,1,\n" for n in range(4999))
    assert problem(customers, "customer,l,w,h,qty\nA,9,9,9,100000").customers[0].box_count == 100_000


def repacked(workbook, part, change):
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as old,
        zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return data.getvalue()


def test_files_that_would_fill_the_memory():
    sheet = {"S": [["customer", "l", "w", "h"], ["A", "9", "9", "9"]]}
    padded = repacked(as_xlsx(sheet), "xl/worksheets/sheet1.xml", lambda xml: xml + b" " * MAX_BYTES)
    echoing = as_xlsx({"S": [["long" * 8000]] * 1000})
    assert len(padded) + len(echoing) < 100_000
    for data in (b"x" * (MAX_BYTES + 1), padded, echoing):
        assert "more than 20 MB" in errors(items=data)

    with xlsxwriter.Workbook(far := io.BytesIO()) as book:
        cells = book.add_worksheet()
        cells.write("A1", 1)
        cells.write("ZZ10000", 1)
    many = b'<table:table-row table:number-rows-repeated="2000000">'
    repeated = repacked(as_ods(sheet), "content.xml", lambda xml: xml.replace(b"<table:table-row>", many))
    for data in (far.getvalue(), repeated, "," * 9999 + "x\n" + "1\n" * 1000):
        assert "reaches beyond" in errors(items=data)


ODD_CELLS = st.sampled_from(
    [
        *("", "-", "0", "-1", "1.250", "1,250", "1e400", "1.e5", "NaN", "inf", ".", ",5", "1/2", "²", "٣"),
        *("8:00", "25:61", "600", "0.5", "8.30", "x", "Total", "depot", "mm", "5x5", "5 kg", '"', "9'"),
        *("{rows}", "length", "from", "to", "dimensions", "window", "address", "lat", "unit"),
    ]
)
MATRIX = [["km", *"D12345678"], *([name, *["5"] * 9] for name in "D12345678")]


@settings(max_examples=300)
@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3), st.integers(0, 10), ODD_CELLS), max_size=6))
def test_any_cells_give_a_problem_or_a_reason(changes):
    day = {**clean_day("small"), "matrix": [list(row) for row in MATRIX]}
    for table, row, column, cell in changes:
        rows = list(day.values())[table]
        cells = rows[row % len(rows)]
        cells[column % len(cells)] = cell
    reading = read(**{name: as_text(rows) for name, rows in day.items()})
    assert (reading.problem is None) == reading.findings.blocked


@pytest.mark.parametrize("save", [as_xlsx, as_xls, as_ods])
def test_a_workbook_cut_short_is_refused(save):
    whole = save(clean_day("small"))
    for length in (8, 600, len(whole) // 2):
        assert "damaged" in errors(None, whole[:length])
