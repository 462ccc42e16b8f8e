"""Sums, shared cartons, headings and headers in two languages."""

import pytest

from benchmarks.inputs.file_forms import as_xlsx
from stowroute.reading.choices import Upload
from tests.stowroute.reading.tables.inline_tables import question, read, totals, workbook

PIECES = "Article,Quantity,Cartons,L,W,H,{}|A,100,10,60,40,40,{}|B,50,5,50,40,40,{}"
HEADER, FIRST, SECOND = "Item,Cartons,Length,Width,Height,Weight", "A-1,20,60,40,40,12", "A-2,10,50,40,30,9"


@pytest.mark.parametrize(
    "columns",
    [
        ("Unit weight,Total weight", "12,120", "8,40"),
        ("Weight,Summe", "1.2,120", "0.8,40"),
        ("Gross weight per unit,Total net weight", "12,110", "8,35"),
        ("Unit weight kg,Total weight t", "12,0.12", "8,0.04"),
        ("Gross weight,Weight per carton", "120,12", "40,8"),
        ("Weight,Total weight", "120,120", "40,40"),
        ("Total N.W. (kg),Total G.W. (kg)", "110,120", "35,40"),
        ("Unit weight,Total weight", "12,160", "8,160"),
        ("Weight per piece", "12", "8|Total,150,15,,,,160"),
        ("Weight", "1.2", "0.8|Total,150,15,,,,160"),
    ],
)
def test_the_sums_show_whose_weight_it_is(columns):
    assert totals(PIECES.format(*columns)) == (15, 160)


def test_sums_that_do_not_agree_are_a_doubt():
    table = PIECES.format("Weight,Total weight", "12,500", "8,13")
    assert [totals(table, column={key: value})[1] for _, key, value in question(table).answers] == [160, 513]


@pytest.mark.parametrize(("total", "of_one"), [(5, 0.5), (30, 3)])
def test_the_sums_show_whose_volume_it_is(total, of_one):
    orders = f"Customer,X,Y,Parcels,Volume|A,1,1,6,3|B,2,2,6,2|Total,,,12,{total}"
    assert read(orders).problem.customers[0].items[0].piece_volume == pytest.approx(of_one)


@pytest.mark.parametrize(
    ("table", "merged", "right"),
    [
        (
            "Box,Item,Qty,Size,Weight|1,Hinges,40,120x100x110,300|,Handles,25|2,Legs,16,120x80x90,180",
            "ADE",
            (2, 480),
        ),
        (
            "Item,Qty,Carton size,Gross weight|Hinges,40,120x100x110,300|Handles,25|Legs,16,120x80x90,180",
            "CD",
            (2, 480),
        ),
        (
            "Item,Cartons,Size,Weight|Hinges,1,120x100x110,200|Handles,,,100|Legs,1,120x80x90,180",
            "BC",
            (2, 480),
        ),
        ("Item,Pieces,Cartons,Size,Total weight|Hinges,30,3,120x100x110,300|Handles,60", "CDE", (3, 300)),
        ("Item,Cartons,Size,Total weight|Red,2,60x40x40,60|Blue,3,50x40x40", "D", (5, 60)),
        # These only save writing the same twice.
        ("Item,Cartons,Size,Weight|Red,2,60x40x40,12|Blue,3", "CD", (5, 60)),
        ("Customer,Item,Qty,Size,Weight|A,Red,2,60x40x40,10|,Blue,3,,12", "AD", (5, 56)),
    ],
)
def test_a_merged_cell_is_one_carton(table, merged, right):
    assert totals(workbook(table, *(f"{letter}2:{letter}3" for letter in merged))) == right


def test_a_shared_carton_names_its_articles_and_is_fragile_if_one_is():
    table = "Item,Cartons,Size,Weight,Fragile|Hinges,1,60x40x40,30,no|Glasses,,,,yes"
    problem = read(workbook(table, "B2:B3", "C2:C3", "D2:D3")).problem
    (carton,) = problem.customers[0].items
    assert (carton.id, carton.fragile) == ("Hinges, Glasses", True)
    assert [entry.reason for entry in problem.provenance.left_out("layout")] == [
        "Loaded in the carton of row 2"
    ]


def test_merged_cells_with_no_sign_of_a_carton_are_a_doubt():
    book = workbook("Item,Qty,Size,Weight|Red,2,60x40x40,12|Blue,3", "C2:C3", "D2:D3")
    assert question(book).is_serious
    assert totals(book, noted={"shared-boxes": "yes"}) == (1, 12)
    assert totals(book, noted={"merged-apart": "yes"}) == (5, 60)


@pytest.mark.parametrize(("label", "right"), [("Carton no", (1, 30)), ("Pallet no", (2, 60))])
def test_rows_that_repeat_a_cartons_number_are_in_that_carton(label, right):
    table = (
        f"{label},Article,Pieces,Cartons,Size,Weight|K1,Hinges,40,1,60x40x40,30|K1,Handles,25,1,60x40x40,30"
    )
    assert totals(table) == right


@pytest.mark.parametrize(
    "header",
    [
        f"{HEADER}|品名,箱数,长,宽,高,毛重",
        f"货号,箱数,长,宽,高,毛重|{HEADER}",
        f"{HEADER}|Towar,Kartony,Długość,Szerokość,Wysokość,Waga|,,cm,cm,cm,kg",
        "Item 货号,Cartons 箱数,Length 长 (cm),Width 宽 (cm),Height 高 (cm),Weight 毛重 (kg)",
        "Towar / Item,Kartony / Cartons,Długość / Length,Szerokość / Width,Wysokość / Height,Waga / Weight",
    ],
)
def test_a_header_in_two_languages(header):
    assert totals(f"{header}|{FIRST}|{SECOND}") == (30, 330)


@pytest.mark.parametrize(
    "header",
    [
        "Item,Length,Width,Height|货号,长(mm),宽(mm),高(mm)",
        "Item,Länge (mm) / Length (mm),Breite (mm) / Width (mm),Höhe (mm) / Height (mm)",
    ],
)
def test_its_unit_may_be_in_either(header):
    assert read(f"{header}|A,600,400,400").problem.customers[0].items[0].length == 600


def test_a_first_row_without_figures_is_no_header():
    assert read(f"{HEADER}|Sofa,TBC,TBC,TBC,TBC,TBC|{FIRST}").findings.errors


@pytest.mark.parametrize("header", ["Box size (L×W×H in mm)", "Carton dims L*W*H (mm)", "Size [mm; outer]"])
def test_a_unit_within_a_remark(header):
    assert read(f"Item,{header}|A,600*400*400").problem.customers[0].items[0].length == 600


@pytest.mark.parametrize(
    "table",
    [
        f"{HEADER}|Kitchen|{FIRST}|Bedroom|{SECOND}",
        f"{HEADER}|{FIRST}||Second lot|{SECOND}",
        f"Shipment 1|{HEADER}|{FIRST}|Shipment 2|{SECOND}",
        f"Container 1,,PO 77|{HEADER}|{FIRST}||Container 2,,PO 78|{HEADER}|{SECOND}",
    ],
)
def test_headings_are_layout(table):
    assert totals(table) == (30, 330)
    assert {entry.reason for entry in read(table).problem.provenance.left_out("layout")} == {"A heading"}


def test_a_lone_word_that_may_be_goods_is_a_doubt():
    table = f"{HEADER}|{FIRST}|Sofa|{SECOND}"
    assert '"Sofa"' in question(table).about.message
    assert read(table, noted={"no-headings": "yes"}).findings.errors[0].row == 3


@pytest.mark.parametrize(("title", "heading"), [("Monday", "Tuesday"), ("Open", "Cancelled orders")])
def test_a_heading_that_says_when_or_whether_is_a_doubt(title, heading):
    orders = f"{title}|Customer,X,Y,Weight|A,1,1,12|B,1,2,12||{heading}|C,2,2,9"
    assert heading in question(orders).about.message


def test_a_named_sheet_is_read_whatever_the_others_look_like():
    header = ["Name", "Description", "Length", "Width", "Height", "Weight"]
    sheets = {
        name: [header, [name[0], name, "60", "40", "40", str(len(name))]]
        for name in ("Cases", "Corners", "Pallets", "Cards")
    }
    assert totals(Upload("book.xlsx", as_xlsx(sheets)), sheet={"Cases": ""}) == (1, 5)
