"""Later headers, totals, remarks and stray commas neither lose goods nor invent any."""

import pytest

from tests.stowroute.reading.tables.inline_tables import question, read, totals, workbook

SIZES = "Item,Qty,Length cm,Width cm,Height cm,Weight kg"
BOXES = f"{SIZES}|A,2,60,40,40,10|B,3,60,40,40,20"
STOPS = "Customer,X,Y,Weight kg|A,1,1,300|B,2,1,200"
LINES = "Customer,X,Y,Item,Weight kg|A,1,1,Flour,600|B,2,2,Oil,300"


@pytest.mark.parametrize("as_file", [str, workbook])
@pytest.mark.parametrize(
    ("block", "expected"),
    [
        (f"{SIZES},Notes|C,1,60,40,40,5,ring", (6, 85)),
        ("Item,Weight kg,Length cm,Width cm,Height cm,Quantity|C,5,60,40,40,2", (7, 90)),
        ("Item,Qty,Length in,Width in,Height in,Weight lb|C,1,24,16,16,100", (6, 125)),
        ("Item,Length cm,Width cm,Height cm,Weight kg|C,60,40,40,5", (6, 85)),
        (f"{SIZES},Notes|C,1,60,40,40,5,ring|{SIZES}|D,1,60,40,40,7", (7, 92)),
        (f"{SIZES}|C,1,60,40,40,5", (6, 85)),
        ("ITEM,Quantity,Length mm,Width mm,Height mm,Weight g|C,1,600,400,400,5000", (6, 85)),
    ],
)
def test_each_block_is_read_by_its_own_header(block, expected, as_file):
    assert totals(as_file(f"Shipment 1|{BOXES}||Shipment 2|{block}")) == expected


def test_a_later_header_with_another_column_in_place_of_one_is_refused():
    (error,) = read(
        f"{BOXES}|Item,Lots,Length cm,Width cm,Height cm,Weight kg|C,4,60,40,40,5"
    ).findings.errors
    assert error.row == 4
    assert "another header" in error.message


@pytest.mark.parametrize(
    ("above", "rows"), [("C,4,60,40,40,5", (1,)), ("Vehicle,Count,Payload|Van,2,900|Lorry,1,5000", (2, 3))]
)
def test_data_above_the_header_is_a_doubt_and_in_the_account(above, rows):
    assert "above the header" in question(f"{above}|{BOXES}").about.message
    (account,) = read(f"{above}|{BOXES}", noted={"above-header": "yes"}).problem.provenance.tables
    assert account.rows == 2 + len(rows)
    assert [left.rows for left in account.left_out] == [rows]


def test_data_above_the_header_of_which_nothing_was_said_stops_the_plan(monkeypatch):
    monkeypatch.setattr("stowroute.reading.values.rows._doubt_rows_above", lambda *_: None)
    (error,) = read(f"C,4,60,40,40,5|{BOXES}").findings.errors
    assert "cannot account for row 1" in error.message


@pytest.mark.parametrize(
    "title", ["Order,Customer,Date|4711,Acme,2026-12-28", "Order:,4711,Page:,1", "1,2,3,4,5,6"]
)
def test_a_title_is_no_data(title):
    assert totals(f"{title}|{BOXES}") == (5, 80)


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (f"{STOPS}|Total Fitness,3,2,500", (3, 1000)),
        (f"{STOPS}|Total,3,2,45", (3, 545)),
        (f"{STOPS}|Total,3,2,500", (2, 500)),
        (f"{BOXES}|Total Care,1,120,50,50,7", (6, 87)),
        ("Order,Item,Weight kg|1,Soap,30|2,Gel,20|3,Total Care,7", (3, 57)),
        (f"{BOXES}|Total for all items,5,,,,80", (5, 80)),
        (f"{BOXES}|Subtotal,5,,,,80|C,1,60,40,40,5|Subtotal,1,,,,5|Total,6,,,,85", (6, 85)),
        (f"{BOXES}|Total cartons,5", (5, 80)),
        ("Customer,X,Y,Item,Weight kg|A,1,1,Soap,1|B,2,2,Gel,1|,,,Shampoo,2", (3, 4)),
        (f"{LINES}|,,,Salt,300", (3, 1200)),
    ],
)
def test_figures_tell_a_total_from_goods(table, expected):
    assert totals(table) == expected


@pytest.mark.parametrize(
    ("table", "as_goods"),
    [
        (f"{LINES}|,,,Yhteensä,900", 1800),
        (f"{LINES}|,,,Keskiarvo,450", 1350),
        (f"{LINES}|,,,Total,900|,,,Average,450", 1350),
        (f"{LINES}|,,,Yhteensä,900|,,,Keskiarvo,450", 2250),
        ("Customer,X,Y,Item,Weight kg|A,1,1,Flour,600|,,,Summa A,600|B,2,2,Oil,300|,,,Summa B,300", 1800),
        ("Item,Weight kg|Flour,500|Oil,300|Salt,100|Toplam,900", 1800),
    ],
)
def test_a_summary_under_an_unknown_label_is_a_doubt(table, as_goods):
    assert "Skipped as totals" in question(table).about.message
    assert totals(table, noted={"totals": "yes"})[1] == 900
    assert totals(table, noted={"no-totals": "yes"})[1] == as_goods


@pytest.mark.parametrize(
    "rows", ["A,1,1,Soap,2|,,,Ring twice,|B,2,2,Gel,3", "A,1,1,Soap,2|B,2,2,Gel,3|,,,Ring twice,"]
)
def test_a_remark_is_not_loaded(rows):
    table = f"Customer,X,Y,Item,Weight kg|{rows}"
    assert "Ring twice" in question(table).about.message
    assert totals(table, strict=False) == (2, 5)


@pytest.mark.parametrize("total", ["Total,9,,,,80", "Total,5,,,,140"])
def test_a_total_that_fits_no_reading_is_a_doubt(total):
    assert "not the sum" in question(f"{BOXES}|{total}").about.message


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("Weight kg,Notes", "A,1,1,600,|B,2,1,1,200,"),
        ("Weight kg,Pallets,Notes", "A,1,1,600,,|B,2,1,1,200,,"),
        ("Weight kg,Phone,Notes", "A,1,1,600,0171 2345,ring|B,2,1,1,200,0171 9999"),
        ("Weight kg,Colour", "A,1,1,600,red|B,2,1,1,200"),
        ("Weight kg,Notes", "A,1,1,7,5,|B,2,1,4,5,"),
        ("Item,Weight kg", 'A,1,1,"TV 55,10|B,2,1,TV 65",10|C,3,1,Box,10'),
    ],
)
def test_a_stray_comma_or_quote_does_not_pass(header, rows):
    findings = read(f"Customer,X,Y,{header}|{rows}").findings
    said = [*findings.errors, *(each.about for each in findings.questions)]
    assert any("quot" in each.message for each in said)


def test_a_trailing_comma_and_an_address_on_two_lines_do():
    assert totals(f"{STOPS}|C,3,3,100,") == (3, 600)
    assert totals('Customer,X,Y,Notes,Weight kg|A,1,1,"Gate 2, left|ring, wait, knock, go",300') == (1, 300)


@pytest.mark.parametrize(
    "header",
    [
        "Item,Qty,Length cm,Width cm,Height cm,{}|Tuote,Määrä,Pituus,Leveys,Korkeus,{}",
        "Tuote,Määrä,Pituus,Leveys,Korkeus,{1}|Item,Qty,Length cm,Width cm,Height cm,{0}",
        "Item / Tuote,Qty / Määrä,Length cm / Pituus,Width cm / Leveys,Height cm / Korkeus,{} / {}",
    ],
)
def test_a_unit_in_the_other_language_holds_or_is_asked_about(header):
    def table(*weights):
        return f"{header.format(*weights)}|A,1,120,80,90,1.2|B,1,120,80,90,1.8"

    assert totals(table("Weight", "Вес (т)")) == (2, 3000)  # noqa: RUF001
    assert totals(table("Weight kg", "Paino (kg)")) == (2, 3)
    for weights in (("Weight", "Paino (tonnia)"), ("Weight (kg)", "Paino (t)")):
        assert "Which unit" in question(table(*weights)).about.message
