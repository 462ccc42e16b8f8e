"""The order of a box's sides, and rows that stand for several boxes with no column of quantities."""

import pytest

from tests.stowroute.reading.tables.inline_tables import question, read, totals


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Size (HxWxL cm)", "180x40x60"),
        ("Size (HxWxL) cm", "180x40x60"),
        ("Dimensions (W x H x D) mm", "600 x 1800 x 400"),
        ("Height x Width x Depth (cm)", "180x60x40"),
        ("BxHxT cm", "60x180x40"),
        ("HWD cm", "180x60x40"),
        ("Dimensions L x l x H (cm)", "60x40x180"),
        ("Dims LxWxD cm", "60x40x180"),
        ("Maße L×B×H in mm", "600 × 400 × 1800"),
        ("MEAS.(CM)", "60*40*180"),
        ("Size (W x D x H in cm)", "60/40/180"),
        ("Carton size", "H180 x W40 x L60 cm"),
        ("Size (LxWxH cm)", "180(H) x 40(W) x 60(L)"),
        ("Size", "H: 180cm W: 60cm D: 40cm"),
        ("Size", "1.8 m H x 0.6 m W x 0.4 m D"),
    ],
)
def test_the_sides_are_read_in_the_order_named(header, cell):
    (box,) = read(f"Item,Qty,{header},Weight kg|A,2,{cell},30").problem.customers[0].items
    assert (box.length, box.width, box.height) == (600, 400, 1800)


def test_sizes_of_clothes_are_no_sides():
    reading = read("Item,Qty,Size,Unit weight kg|Shirts,2,38/40/42,3", strict=False)
    assert not reading.problem.customers[0].items[0].is_measured


def packing_list(header, *cells):
    rows = (f"{cell},P{n},10,60,40,40,12" for n, cell in enumerate(cells))
    return "|".join([f"{header},Item,Pcs per carton,L,W,H,Weight kg", *rows])


@pytest.mark.parametrize(
    "column",
    [
        ("Carton No", "1-20", "21-30"),
        ("C/NO.", "1~29", "30"),
        ("Karton Nr.", "101 - 120", "121 - 130"),
        ("CTN#", "A1-A20", "A21-A30"),
        ("Carton from,Carton to", "1,20", "21,30"),
    ],
)
def test_ranges_of_carton_numbers_are_counted(column):
    assert totals(packing_list(*column)) == (30, 360)


@pytest.mark.parametrize(
    "column", [("Carton No", "1-3", "2-3"), ("Marks", "1-20", "21-30"), ("No.", "20", "10")]
)
def test_what_may_be_a_count_is_a_doubt(column):
    assert question(packing_list(*column)).about.column == column[0]
    assert totals(packing_list(*column), noted={"one-box-a-row": "yes"}) == (2, 24)


def test_a_column_of_numbers_can_be_made_the_quantity():
    table = "Item,No.,L,W,H,Weight|A,20,60,40,40,12|B,10,60,40,40,9"
    ((_, key, field),) = question(table).remedies[0].steps
    assert totals(table, column={key: field}) == (30, 330)


@pytest.mark.parametrize(
    "column",
    [("Carton No", "7", "9"), ("Box no", "2024-17", "2024-18"), ("No.", "1", "2"), ("No.", "10", "20")],
)
def test_mere_numbers_count_nothing(column):
    assert totals(packing_list(*column)) == (2, 24)


def test_a_count_in_a_name_is_a_doubt():
    for name in ("20 x Chair", "Chair (x20)"):
        assert "several" in question(f"Item,L,W,H,Weight|{name},60,40,40,12").about.message
    for name in ("2 x 4 timber", "Table 120 x 80"):
        assert totals(f"Item,L,W,H,Weight|{name},60,40,40,12") == (1, 12)
