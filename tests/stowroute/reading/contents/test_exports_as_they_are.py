"""Order numbers, dates, nights, stop times, handling columns and lists of products."""

import pytest

from solver import Rotation
from stowroute.reading.choices import Choices
from tests.stowroute.reading.days import answers, errors, items, problem, read, warnings

EXPORT = """Order No,Customer,Phone,x,y,Delivery Date,Delivery Notes,SKU,Description,Qty,L,W,H,kg
,Depot,,0,0,,,,,,,,,
S1,Lee,0161 1,1,1,{0},Ring twice,T1,Table,1,90,90,90,20
S2,Kim,0161 2,2,2,{0},,T1,Table,2,90,90,90,20
S3,Lee,0161 1,1,1,{1},,C1,Chair,1,50,50,90,5
S4,Kim,0161 4,3,3,{0},,C1,Chair,1,50,50,90,5
S5,Lee,0161 1,1,1,{0},Dog,C1,Chair,4,50,50,90,5
"""
VAN = "vehicle,l,w,h,shift\nVan,400,200,200,{}"


def test_a_file_of_two_days_asks_which():
    monday, tuesday, both = answers(customers=None, items=EXPORT.format("21/12/2026", "22/12/2026"))
    assert [(c.label, c.order_id, c.phone, c.notes, c.box_count) for c in monday.customers] == [
        ("Lee", "S1, S5", "0161 1", "Ring twice; Dog", 5),
        ("Kim", "S2", "0161 2", "", 2),
        ("Kim", "S4", "0161 4", "", 1),
    ]
    assert [(item.description, item.order_id) for item in monday.customers[0].items] == [
        ("Table", "S1"),
        ("Chair", "S5"),
    ]
    assert (monday.name, tuesday.date, len(tuesday.customers)) == ("Monday 21 December 2026", "2026-12-22", 1)
    assert sum(customer.box_count for customer in both.customers) == 9


@pytest.mark.parametrize(
    "date", ["2026-12-21", "12/21/26", "21.12.2026", "Mon 21 Dec 2026", "Dec 21st 2026", "20261221"]
)
def test_dates_as_people_write_them(date):
    assert problem(None, EXPORT.format(date, date)).date == "2026-12-21"


def test_an_ambiguous_date_is_asked_about():
    one_day = read(None, EXPORT.format("03/04/2027", "03/04/2027"))
    assert (one_day.problem.date, one_day.findings.doubts[0].option) == ("", "date_order")
    two_days = EXPORT.format("03/04/2027", "04/03/2027")
    assert [question.option for question in read(None, two_days).findings.questions] == ["date_order"]
    assert len(problem(None, two_days, choices=Choices(date="2027-04-03", date_order="mdy")).customers) == 1
    assert "no orders for 2027-01-01" in str(
        read(None, two_days, Choices(date="2027-01-01", date_order="dmy")).findings
    )


def test_items_join_their_customers_by_order_number_and_leave_with_their_day():
    places = (
        "order no,customer,x,y,date\n,Depot,0,0,\n1,Kim,1,1,2026-12-21\n2,Kim,2,2,2026-12-21\n3,Lee,"
        "3,3,2026-12-22"
    )
    day = problem(
        places, "order no,l,w,h,qty\n1,9,9,9,1\n2,9,9,9,2\n3,9,9,9,3", choices=Choices(date="2026-12-21")
    )
    assert [(customer.x, customer.box_count) for customer in day.customers] == [(1, 1), (2, 2)]


@pytest.mark.parametrize(
    ("early", "late", "shift"),
    [
        ("01:08,03:00", "23:00,01:00", "22:30-08:00"),
        ("01:08,03:00", "23:00,01:00", ""),
        ("2026-12-22 01:08,2026-12-22 03:00", "2026-12-21 23:00,2026-12-22 01:00", "22:30-08:00"),
        ("22/12/2026 01:08,22/12/2026 03:00", "21/12/2026 23:00,22/12/2026 01:00", ""),
    ],
)
def test_a_night_runs_into_the_next_morning(early, late, shift):
    places = f"id,x,y,window_start,window_end\ndepot,0,0,,\nA,1,1,{early}\nB,2,2,{late}"
    day = problem(places, "customer,l,w,h\nA,9,9,9\nB,9,9,9", fleet=VAN.format(shift))
    assert [(c.window_start, c.window_end) for c in day.customers] == [(1508, 1620), (1380, 1500)]


@pytest.mark.parametrize("shift", ["9:00-5:00", "17:00-9:00", "12:00-2:00"])
def test_a_likely_slip_is_no_night(shift):
    assert "ends before it starts" in errors(fleet=VAN.format(shift))


def test_stop_times_are_for_rows_that_give_none():
    places, boxes = "id,x,y,service\ndepot,0,0,\nA,1,1,7\nB,2,2,", "customer,l,w,h,qty\nA,9,9,9,3\nB,9,9,9,3"
    assert "1 of the 2 stops take no time" in warnings(places, boxes)
    assert warnings(places, boxes).count("Nothing is marked fragile") == 1
    day = problem(places, boxes, choices=Choices(stop_minutes=10, box_minutes=2))
    assert [customer.service_minutes for customer in day.customers] == [7, 16]


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("This_Way_Up", "FALSE", "rotation", Rotation.ANY),
        ("Do not tip", "yes", "rotation", Rotation.UPRIGHT),
        ("Tiltable", "Y", "rotation", Rotation.ANY),
        ("No rotation", "x", "rotation", Rotation.FIXED),
        ("stackability", "non_stackable", "stackable", False),
        ("stackable", "Unstackable", "stackable", False),
        ("Top load only", "1", "stackable", False),
        ("Robust", "no", "fragile", True),
        ("Handling", "Glass; do not stack", "stackable", False),
        ("Qty_Cartons", "35", "quantity", 35),
    ],
)
def test_handling_in_its_usual_words(header, cell, field, value):
    assert getattr(items(f"customer,l,w,h,{header}\nA,9,9,9,{cell}")[0], field) == value


def test_a_column_of_opposite_sense_keeps_it_when_mapped():
    mapped = Choices(column={"This way up": "rotation"})
    assert items("customer,l,w,h,This way up\nA,9,9,9,FALSE", choices=mapped)[0].rotation is Rotation.ANY


@pytest.mark.parametrize(
    ("header", "cell", "like"),
    [("Amount", "3", "a quantity"), ("ETA", "21/12/2026", "dates"), ("Stack class", "B", "a handling")],
)
def test_an_ignored_column_that_may_matter_has_its_own_warning(header, cell, like):
    assert f'"{header}": This column is not read, but looks like {like}' in warnings(
        items=f"customer,l,w,h,{header}\nA,9,9,9,{cell}"
    )


PRODUCTS = "Code,Length,Width,Height,Weight,Fragile\n007,120,80,50,60,yes\nB,70,50,40,30,no\nC,broken,,,,"


def test_a_list_of_products_gives_what_the_order_line_lacks():
    first, second = items("customer,SKU,Qty,Weight,Height\nA,7,3,,\nA,B,1,35,45", products=PRODUCTS)
    assert (first.quantity, first.length, first.weight, first.fragile) == (3, 1200, 60, True)
    assert (second.length, second.height, second.weight) == (700, 450, 35)


def test_only_unknown_articles_are_asked_about():
    reading = read(
        items="customer,SKU,Qty,Description\nA,B,1,Bed\nA,Z,1,Zither\nA,Z,2,Zither", products=PRODUCTS
    )
    assert reading.unknown_articles == {"Z": "Zither"}
    assert [(error.row, error.value) for error in reading.findings.errors] == [(3, "Z")]
    (doubt,) = read(items="customer,SKU,Qty\nA,B,1").findings.serious
    assert "a list of products" in doubt.about.message


@pytest.mark.parametrize(
    ("note", "stackable", "tips", "fragile"),
    [
        ("Do not stack or tip", False, False, False),
        ("Do not drop, tilt or stack", False, False, False),
        ("Do not drop/tilt", True, False, False),
        ("Do not double stack", False, False, False),
        ("Must not be stacked", False, False, False),
        ("No double stacking", False, False, False),
        ("Stacking not allowed. Tipping prohibited", False, False, False),
        ("Avoid tipping", True, False, False),
        ("Tilt sensor fitted", True, False, False),
        ("Do not stack fragile", False, False, True),
        ("Do not tip, stackable", True, False, False),
        ("Not fragile, may be tipped", True, True, False),
        ("Do not stack; lay flat", False, True, False),
        ("Unstackable, glass", False, False, True),
        ("Unload first, tipping ok", True, True, False),
        ("Do not stack\nLay flat", False, True, False),
        ("Do not\ntip", True, False, False),
        ("Do not stack or\ntip", False, False, False),
        ("DO NOT\nSTACK\nTIP", False, False, False),
        ("Do not: stack\ntip", False, False, False),
        ("Handle with\ncare", True, False, True),
    ],
)
def test_a_prohibition_never_loosens_a_rule(note, stackable, tips, fragile):
    (box,) = items(f'customer,l,w,h,Handling\nA,9,9,9,"{note}"')
    assert (box.stackable, box.rotation is Rotation.ANY, box.fragile) == (stackable, tips, fragile)
