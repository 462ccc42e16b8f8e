"""Which rows are planned: statuses, services, collections, days and errors."""

import math

import pytest

from stowroute.reading.setup import Setup, dumps, loads
from tests.stowroute.reading.sheets import BOX, day, names, question, read, sheet

LINES = "Order,Customer,X,Y,SKU,Description,Qty,L,W,H,Weight,Service Minutes\n"
WASHER = f"1,Shop,3,4,WM,Washer,1,{BOX},10\n"


def left_out(problem):
    return [(e.order or e.name, e.cause) for table in problem.provenance.tables for e in table.left_out]


@pytest.mark.parametrize("header", ["Status", "Order Status", "State", "Stage", "Spalte 9"])
@pytest.mark.parametrize(
    "word", ["Cancelled", "VOID", "On-Hold", "90 - Credit hold", "Delivered", "storniert"]
)
def test_a_status_is_known_by_its_cells(header, word):
    problem = day(sheet(header, "Released", word, ""))
    assert [c.label for c in problem.customers] == ["Shop 1", "Shop 3"]
    assert word in problem.provenance.left_out("status")[0].reason


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Cancelled", ("no", "yes")), ("On hold?", ("", "x")), ("Cancelled at", ("", "2026-12-01"))],
)
def test_a_status_may_be_a_mark(header, cells):
    assert names(sheet(header, *cells)) == ["Shop 1"]


@pytest.mark.parametrize("word", ["QC", "Hold released", "Partially cancelled", "Shipped", "40"])
def test_an_unknown_status_is_asked_once(word):
    orders = sheet("Status", "Open", word, word.upper())
    assert [(each.text, each.rows) for each in question(orders).words] == [(word, 2)]
    lenient = day(orders, strict=False)
    assert len(lenient.customers) == 3
    assert word in lenient.provenance.doubts[0]
    for key in (word, f"status:{word}", f"Status:{word.lower()}"):
        assert names(orders, word={key: "skip"}) == ["Shop 1"]
    answered = read(orders, word={question(orders).words[0].key: "skip"})
    setup = loads(dumps(Setup().learning(answered.choices, answered.files)), "set-up")
    assert names(sheet("Status", word, "Open"), setup=setup) == ["Shop 2"]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Status", ("R", "R")),
        ("Status", ("Gold", "Silver")),
        ("Order Type", ("Trade", "Retail")),
        ("Order Type", ("Standard", "Express")),
        ("Direction", ("North", "South")),
        ("Order Date", ("2026-12-01", "2026-12-02")),
        ("Payment Status", ("Unpaid", "Part paid")),
        ("Colour", ("Frozen", "Cold")),
        ("Checked", ("Done", "Done")),
        ("Rep", ("AM", "JB")),
        ("Priority", ("1", "2")),
    ],
)
def test_a_file_that_plans_rightly_gets_no_question(header, cells):
    assert day(sheet(header, *cells)).customers[1].windows == ((0, math.inf),)


def test_a_day_that_is_all_delivered_is_planned_with_a_doubt():
    orders = sheet("Status", "Delivered", "Cancelled")
    assert "Is this the right file?" in question(orders).about.message
    assert names(orders, noted={"past-day": "yes"}) == ["Shop 1"]
    assert "Status: Void" in str(read(sheet("Status", "Void")).findings.errors[0])


def test_a_status_on_the_first_line_is_the_orders_but_not_where_lines_have_their_own():
    head = (
        f"Order,Customer,X,Y,Status,L,W,H,Weight\n1,A,1,1,Cancelled,{BOX}\n,,,,,{BOX}\n2,B,2,2,Open,{BOX}\n"
    )
    assert [(c.id, c.box_count) for c in day(f"{head},,,,,{BOX}").customers] == [("B", 2)]
    assert [(c.id, c.x, c.box_count) for c in day(f"{head},,,,Cancelled,{BOX}").customers] == [
        ("A", 1, 1),
        ("B", 2, 1),
    ]


def test_a_cancelled_customer_takes_its_items_along():
    problem = day(
        "Customer,L,W,H\nA,50,50,50\nB,50,50,50", customers="Customer,X,Y,Status\nA,1,1,Open\nB,2,2,Void"
    )
    assert ([c.id for c in problem.customers], left_out(problem)) == (["A"], [("B", "status")] * 2)


@pytest.mark.parametrize(
    ("lines", "minutes"),
    [
        ("1,Shop,3,4,INSTALL,Connect,1,,,,,25\n1,Shop,3,4,DEL,Delivery charge,1,0,0,0,0,", 35),
        ("1,Shop,3,4,S1,Assembly,1,,,,,10", 20),
        ("1,Shop,3,4,S1,Assembly,1,,,,,10\n1,Shop,3,4,S2,Delivery fee,1,,,,,10", 10),  # the order's, repeated
        (",,,,INSTALL,,1,,,,,25", 35),
        ("2,Shop,3,4,INSTALL,,1,,,,,25", 35),
        ("1,Shop,3,4,X,Discount,-1,,,,,", 10),
    ],
)
def test_a_service_is_no_box_and_adds_its_minutes(lines, minutes):
    (customer,) = day(LINES + WASHER + lines).customers
    assert (customer.box_count, customer.service_minutes) == (1, minutes)


def test_a_service_on_the_first_line_still_gives_the_order_its_place():
    (customer,) = day(
        LINES + f"1,Shop,3,4,INSTALL,,1,,,,,25\n1,,,,WM,Washer,1,{BOX},", stop_minutes=5
    ).customers
    assert (customer.x, customer.service_minutes) == (3, 30)


@pytest.mark.parametrize("article", ["Fridge", "Installation kit", "Sofa cover"])
def test_goods_without_sizes_are_an_error_until_called_a_service(article):
    orders = LINES + WASHER + f"1,Shop,3,4,{article},,1,,,,,"
    assert read(orders).findings.errors
    assert day(orders, word={article: "service"}).customers[0].box_count == 1


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("direction", ("deliver", "collect")),
        ("Type", ("Delivery", "Pickup")),
        ("Line Type", ("Item", "Collection")),
        ("Job", ("DEL", "RTN")),
        ("Job type", ("D", "C")),
        ("Pickup", ("FALSE", "TRUE")),
        ("Qty", ("1", "-1")),
    ],
)
def test_a_collection_is_planned_on_a_route_and_else_left_out_by_name(header, cells):
    problem = day(sheet(header, *cells))
    assert [(c.items[0].collect, c.box_count, c.weight) for c in problem.customers] == [
        (0, 1, 70),
        (1, 1, 70),
    ]
    assert left_out(day(sheet(header, *cells), routed=False)) == [("102", "collection")]


def test_a_job_that_is_not_understood_is_a_doubt():
    assert question(sheet("Job type", "Delivery", "J7")).is_serious


@pytest.mark.parametrize("cells", [("46384", "46385"), ("46384.0", "46385.5")])
def test_dates_may_be_serial_numbers(cells):
    assert names(sheet("Delivery Date", *cells), date="2026-12-29") == ["Shop 2"]
    assert "looks like dates" in question(sheet("Run date", *cells)).about.message


def test_a_window_of_several_days_is_cut_to_the_day():
    orders = sheet("From,Until", "2026-12-27 14:00,2026-12-28 10:00", "2026-12-28 09:00,2026-12-28 11:00")
    problem = day(orders)
    assert (problem.date, [c.windows for c in problem.customers]) == (
        "2026-12-28",
        [((0, 600),), ((540, 660),)],
    )
    assert "orders of 2 days" in str(read(orders, date="all").findings.warnings)


def test_a_time_in_utc_is_a_doubt():
    assert "UTC" in question(sheet("From", "2026-12-28T09:00:00Z")).about.message
    assert day(sheet("From", "2026-12-28T09:00:00+01:00")).customers[0].window_start == 540


def test_a_dated_shift_holds_on_its_day():
    fleet = (
        "Vehicle,Reg,L,W,H,Start,Finish\nVan,A1,300,170,190,2026-12-28 08:00,2026-12-28 12:00\n"
        "Van,A1,300,170,190,2026-12-29 13:00,2026-12-29 18:00\n"
    )
    (van,) = day(sheet("Date", "2026-12-29"), fleet=fleet).fleet
    assert (van.shift_start, van.shift_end) == (780, 1080)
    assert question(sheet("Note", ""), fleet=fleet.replace("A1", "A2", 1)).option == "date"
    assert (
        "dated 2026-12-28"
        in question(sheet("Date", "2026-12-30"), fleet=fleet.replace("A1", "A2", 1)).about.message
    )


GOOD = "Order,Customer,X,Y,Window,SKU,Qty\n1,A,1,1,,WM,1\n2,B,2,2,,WM,1\n"
PRODUCTS = "SKU,L,W,H\nWM,60,60,85\nBAD,TBC,60,85"


@pytest.mark.parametrize(
    "row",
    [
        "2,B,2,2,,WM,TBC",
        ",,,,,WM,TBC",
        "2,B,2,2,,NEW,1",
        "2,B,2,2,,BAD,1",
        "2,B,9,9,,WM,1",
        "2,B,2,2,TBC,WM,1",
        "2,B, Ltd,2,2,,WM,1",
    ],
)
def test_an_order_with_a_bad_row_is_left_out_whole(row):
    assert read(GOOD + row, products=PRODUCTS).problem is None
    problem = day(GOOD + row, products=PRODUCTS, skip_bad_rows=True)
    assert [c.id for c in problem.customers] == ["A"]
    assert sorted(n for entry in problem.provenance.left_out("error") for n in entry.rows) == [3, 4]


def test_a_bad_customer_takes_its_items_along_but_a_bad_truck_stops_the_day():
    items, customers = "Customer,L,W,H\nA,50,50,50\nB,50,50,50", "Customer,X,Y\nA,1,1\nB,TBC,2"
    assert names(items, customers=customers, skip_bad_rows=True) == ["A"]
    assert not read(
        items, customers=customers, fleet="Vehicle,L,W,H\nVan,TBC,1,1", skip_bad_rows=True
    ).problem
