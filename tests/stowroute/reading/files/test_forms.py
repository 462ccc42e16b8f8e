"""However a day is saved, it is the same day."""

import io

import pytest
import xlsxwriter

from benchmarks.inputs.file_forms import FORMATS, HABITS, as_xlsx, clean_day
from stowroute.reading import demos
from stowroute.reading.choices import Choices, Upload
from stowroute.reading.day import read_day
from tests.stowroute.reading.days import (
    CUSTOMERS,
    KREBS_INSTANCE,
    answers,
    errors,
    items,
    problem,
    read,
    warnings,
)

PAIRS = [(form, "as it is") for form in FORMATS]
PAIRS += [(form, habit) for form in ("CSV", "semicolons, Windows-1252", "xlsx workbook") for habit in HABITS]
PAIRS += [
    (form, habit) for form in ("xls workbook", "ods workbook") for habit in ("TRUE and FALSE", "a totals row")
]


@pytest.mark.parametrize(("form", "habit"), dict.fromkeys(PAIRS))
def test_the_demo_day_reads_the_same(form, habit):
    expected = demos.load()
    reading = read_day(
        FORMATS[form](HABITS[habit](clean_day(demos.DEFAULT))),
        demos.DEMOS[demos.DEFAULT].choices,
        name=expected.name,
    )
    assert reading.problem == expected, reading.findings


def named(name):
    return f"customer_id,name,x,y,type\nD,,0,0,depot\nA,{name},3,4,\n"


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Müller & Söhne – Café “Süd” 5 €", "cp1252"),
        ("Møbelhuset Århus", "cp1252"),
        ("Łódź Meble Świętokrzyska", "cp1250"),
        ("Nábytek Dvořák Třebíč", "cp1250"),
        ("Мебельный склад Москва", "cp1251"),
        ("Έπιπλα Αθήνας κεντρικό", "cp1253"),
        ("Işık Mobilya Gümüşhane Dağıtım", "cp1254"),  # noqa: RUF001
        ("東京家具センター", "cp932"),
        ("北京市朝阳区家具商场", "gbk"),
        ("서울특별시 강남구 가구점", "cp949"),
        ("Ωμέγα Ltd", "utf-16-le"),
        ("Ωμέγα Ltd", "utf-32"),
    ],
)
def test_names_keep_their_letters(name, encoding):
    assert problem(named(name).encode(encoding)).customers[0].name == name


def test_a_code_page_is_never_taken_in_silence():
    assert '(cp1252), which gives "Café"' in warnings(named("Café").encode("cp1252"))
    spellings = [day.customers[0].name for day in answers(customers=named("家具").encode("gbk"))]
    assert "家具" in spellings
    assert len(set(spellings)) > 1


def test_one_windows_letter_does_not_garble_a_utf8_file():
    mixed = named("Łódź X").encode().replace(b"X", b"caf\xe9")
    assert problem(mixed).customers[0].name == "Łódź café"


@pytest.mark.parametrize(
    ("table", "sizes"),
    [
        ("Customer,W,D,H\nA,60,50,90", (500, 600, 900)),
        ("Customer,Length,Depth,Height\nA,60,50,90", (600, 500, 900)),
        ("Kunde;Länge;Breite;Höhe\nA;60;50,5;90", (600, 505, 900)),
        ("Customer,Length in mm,LENGTH NOTE,WidthMM,Box height [m]\nA,600,,500,0.9", (600, 500, 900)),
        ("Customer,Length (in),Width,Height\nA,48,40,10", (1219, 1016, 254)),
        ("Customer,L,W,H,UOM\nA,600,500,900,MM", (600, 500, 900)),
        ("All sizes in mm\nCustomer,L,W,H\nA,600,500,900", (600, 500, 900)),
        ("Order,Size (mm),,\nCustomer,L,W,H\nA,600,500,900", (600, 500, 900)),
        ("Customer,L x W x H\nA,1.2 × 0.8 × 1 m", (1200, 800, 1000)),
        ("Customer,L,W,H\nA,4' 6\",47 1/2 in,2ft", (1371, 1206, 609)),
        ("Customer,L (m),W (m),H (m)\nA,1.15,0.29,0.57", (1150, 290, 570)),
    ],
)
def test_sizes(table, sizes):
    (item,) = items(table)
    assert (item.length, item.width, item.height) == sizes


@pytest.mark.parametrize(
    ("header", "cell", "kilograms"),
    [
        ("Weight (lbs)", "100", 45.359237),
        ("kg", "7", 7),
        ("weight_g", "2.5 kg", 2.5),
        ("Total weight", "10", 2.5),
    ],
)
def test_the_weight_is_that_of_one_box(header, cell, kilograms):
    assert items(f"customer,l,w,h,qty,{header}\nA,50,50,50,4,{cell}")[0].weight == kilograms


def test_prices_and_dates_are_not_taken_for_what_they_are_not():
    sheet = (
        "Customer,x,y,L,W,H,Amount,Total,Due,Service\nDepot,0,0\nA,3,4,50,50,50,499,499,2026-03-02,Express\n"
    )
    (customer,) = problem(None, sheet).customers
    assert (customer.box_count, customer.weight, customer.service_minutes) == (1, 0, 0)
    assert '"Total", "Service"' in warnings(None, sheet)


def test_ids_stay_as_written_and_still_match():
    customers = "id,x,y,type\n0,0,0,depot\n007,1,1,\nNA,2,2,\n12,3,3,\n1.10,4,4,\n1.1,5,5,\n0042,6,6,\n"
    lines = "".join(f"{name},50,50,50\n" for name in ("007", "NA", "12.0", "1.10", "1.1", "42"))
    day = problem(customers, f"customer_id,l,w,h\n{lines}")
    assert [customer.id for customer in day.customers] == ["007", "NA", "12", "1.10", "1.1", "0042"]


def test_small_whole_numbers_do_not_make_a_table_a_matrix():
    day = problem("id,x,y\ndepot,0,0\n1,3,4\n2,1,1\n3,2,2\n4,5,5\n", "id,l,w,h\n1,50,50,50\n")
    assert (day.customers[0].x, day.customers[0].y) == (3, 4)


def test_a_customer_may_be_called_total():
    day = problem(
        CUSTOMERS + "Total,7,9,\n", "customer,l,w,h,qty\nA,50,50,50,1\nTotal,60,60,60,2\nTotal,,,,3\n"
    )
    assert {customer.id: customer.box_count for customer in day.customers} == {"A": 1, "Total": 2}


def test_a_report_with_subtotals_a_repeated_header_and_a_footer():
    header = "Order no,Customer,x,y,SKU,L,W,H,Qty\n"
    report = (
        f"{header},Depot,0,0\n1,Acme,3,4,Sofa,200,90,80,1\n,,,,Chair,50,50,90,4\n,Acme,,,Subtotal,,,,5\n"
        f"{header}2,Acme,3,4,Sofa,180,90,80,1\n,,,,,,,,6\nPrinted on Monday\n"
    )
    (customer,) = problem(None, report).customers
    assert {item.id: item.quantity for item in customer.items} == {"Sofa": 1, "Chair": 4, "Sofa (2)": 1}


def test_merged_cells_error_cells_and_hidden_sheets():
    def workbook(quantity):
        with xlsxwriter.Workbook(data := io.BytesIO()) as book:
            for name in ("Today", "Yesterday"):
                sheet = book.add_worksheet(name)
                sheet.write_row("B3", ["Customer", "L", "W", "H", "Qty"])
                sheet.merge_range("B4:B5", "A")
                sheet.write_row("C4", [50, 50, 0.1 * 3 * 100, 1])
                sheet.write_row("C5", [60, 60, 60])
                sheet.write_formula("F5", "=A1", None, quantity)
            sheet.hide()
        return data.getvalue()

    assert [(item.height, item.quantity) for item in items(workbook(2))] == [(300, 1), (600, 2)]
    assert '[Today], row 5, column "Qty", value "#N/A"' in errors(items=workbook("#N/A"))


@pytest.mark.parametrize("name", ["Monday", "monday", "ITEMS.csv [MONDAY]"])
def test_a_hidden_sheet_is_read_when_it_is_named_in_any_case(name):
    with xlsxwriter.Workbook(data := io.BytesIO()) as book:
        for day, quantity in (("Sunday", 1), ("Monday", 2)):
            sheet = book.add_worksheet(day)
            sheet.write_row("A1", ["Customer", "L", "W", "H", "Qty"])
            sheet.write_row("A2", ["A", 50, 50, 50, quantity])
        sheet.hide()
    assert items(data.getvalue(), choices=Choices(sheet={name: ""}))[0].quantity == 2


@pytest.mark.parametrize("spelled", [str, str.lower])
def test_named_columns_mark_the_header_row_in_any_case(spelled):
    table = "Firma,Ost,Tour,Eins\nWer,Lang,Breit,Hoch\nA,120,80,100\n"
    said = {"Wer": "customer_id", "Lang": "length", "Breit": "width", "Hoch": "height"}
    choices = Choices(column={spelled(header): field for header, field in said.items()})
    assert items(table, choices=choices)[0].length == 1200


def test_a_sheet_for_each_day_is_asked_about():
    header = ["customer", "l", "w", "h", "qty"]
    week = as_xlsx({day: [header, ["A", "50", "50", "50", n]] for day, n in (("Mon", "1"), ("Tue", "2"))})
    assert [day.customers[0].box_count for day in answers(items=week)] == [1, 2]


def test_the_depot_may_have_a_sheet_of_its_own():
    sheets = {
        "Depot": [["Name", "Lat", "Lon"], ["Yard", "52.5", "13.4"]],
        "Orders": [["Name", "Coordinates", "Dims"], ["Acme", "52°36'N, 13°30'E", "50x50x50"]],
    }
    day = read_day([Upload("day.xlsx", as_xlsx(sheets))]).problem
    assert (day.depot.label, day.customers[0].y, day.customers[0].x) == ("Yard", 52.6, 13.5)


def test_the_user_can_say_what_the_columns_are():
    table = "Wer,Lang,Breit,Hoch\nA,1200,80,100\n"
    assert "No column holds the customer" in errors(items=table)
    said = Choices(
        column={"wer": "customer_id", "Lang": "length_mm", "Breit": "width_cm", "Hoch": "height_cm"}
    )
    assert items(table, choices=said)[0].volume == 1200 * 800 * 1000


def test_a_krebs_instance_comes_in_the_same_way():
    day = problem(KREBS_INSTANCE.encode("utf-16"), None)
    assert (len(day.customers), day.unitless, day.fleet[0].shift_start) == (2, True, 0)
    assert "Give it alone" in str(read(KREBS_INSTANCE).findings.errors[0])
