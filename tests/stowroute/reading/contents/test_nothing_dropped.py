"""Every row is planned, left out with its reason, or in error. Goods are left off only on evidence."""

from dataclasses import replace

import pytest

from stowroute.reading import purposes
from stowroute.reading.choices import Choices, Upload
from stowroute.reading.contents import orders as orders_module
from stowroute.reading.contents.goods.catalogue import ProductList
from stowroute.reading.day import read_day
from stowroute.reading.findings import Findings
from stowroute.reading.setup import Setup
from stowroute.reading.values.cells import Cells
from stowroute.ui.orders.tables import _with_edits
from tests.stowroute.reading.sheets import day, names, question, read, sheet

PRODUCTS = "SKU,Type,L,W,H,Weight,Service minutes\nWM-8,Goods,64,66,88,72,\nSVC-1,Service,,,,,25"
LINES = "Order,Customer,X,Y,SKU,Description,Qty\n1,Ash,3,4,WM-8,Washer,3\n"


@pytest.mark.parametrize(
    "name",
    [
        "Wardrobe (self assemble)",
        "Washer 9 kg with 5 year warranty",
        "Sofa incl. delivery",
        "Washer + installation",
        "Bed - assembly required",
        "Dinner service",
        "Recycling bin",
        "Desk free shipping",
        "Hair removal",
    ],
)
def test_goods_named_like_a_service_are_asked_for_their_sizes(name):
    assert read(LINES + f"1,Ash,3,4,N-1,{name},1", products=PRODUCTS).unknown_articles == {"N-1": name}


@pytest.mark.parametrize(
    "name", ["Installation", "Washer installation", "Fuel surcharge", "5 year warranty", "Old washer removal"]
)
def test_a_name_that_is_only_a_services_needs_no_question(name):
    assert day(LINES + f"1,Ash,3,4,N-1,{name},1", products=PRODUCTS).customers[0].box_count == 3


def test_a_services_minutes_go_by_its_quantity_also_from_the_remembered_list():
    table = LINES + "1,Ash,3,4,SVC-1,Hook up,3"
    reading = read(table, products=PRODUCTS)
    assert reading.problem.customers[0].service_minutes == 75
    listed = next(each for each in reading.tables if each.kind == "products")
    setup = Setup(products=ProductList(Cells(listed, Choices(), Findings())).sound_ones())
    assert day(table, setup=setup).customers[0].service_minutes == 75


@pytest.mark.parametrize(("header", "minutes"), [("Service minutes", 50), ("Total minutes", 25)])
def test_minutes_on_its_own_line_do_too_unless_they_are_a_total(header, minutes):
    table = f"Order,Customer,X,Y,SKU,Qty,L,W,H,{header}\n1,Ash,3,4,WM-8,2,64,66,88,\n"
    table += "1,Ash,3,4,Installation,2,,,,25"
    assert day(table, column={header: "service_minutes"}).customers[0].service_minutes == minutes


def test_a_service_does_not_become_goods_where_nothing_has_sizes():
    table, fleet = "Customer,X,Y,Item,Qty\nAsh,1,0,Desk,2\nAsh,1,0,{},1", "Vehicle,Max units\nVan,20"
    assert day(table.format("Delivery charge"), fleet=fleet).customers[0].box_count == 2
    assert question(table.format("Shelf fitting"), fleet=fleet).words[0].text == "Shelf fitting"
    weighed = "Customer,X,Y,Item,Weight\nAsh,1,0,Desk,20\nAsh,1,0,Hook up,"
    assert "row 3" in question(weighed, fleet="Vehicle,Payload\nVan,900").about.message


SHOP = (
    "Name,Billing Name,Billing Street,Shipping Name,Shipping Street,Shipping Method,"
    "Latitude,Longitude,L,W,H\n"
    "#1001,Ash,1 Elm St,Ash,1 Elm St,Standard,53.8,-1.5,60,60,85\n"
)


@pytest.mark.parametrize(
    "rest",
    [
        ",,Local pickup,,",
        ",,Click & Collect,,",
        ",,Pick up in store,53.7,-1.4",
        ",Customer collects,,,",
        ",,Abholung,,",
    ],
)
def test_an_order_to_be_fetched_is_left_out_by_name(rest):
    problem = day(SHOP + f"#1002,Birch,2 Oak St,{rest},60,60,85\n#1002,,,,,,,,50,50,50", depot="53.9,-1.5")
    (left,) = problem.provenance.left_out("pickup")
    assert (len(problem.customers), left.name, left.order, left.rows) == (1, "Birch", "#1002", (3, 4))


def test_with_only_a_billing_address_it_is_left_out_and_asked_about():
    table = SHOP + "#1002,Birch,2 Oak St,,,Leeds shop,,,60,60,85"
    assert "no shipping address in row 3" in question(table, depot="53.9,-1.5").about.message
    assert names(table, depot="53.9,-1.5", strict=False) == ["Ash"]


def test_with_no_address_at_all_it_stays_an_error():
    assert read(SHOP + "#1002,,,Birch,,Standard,,,60,60,85", depot="53.9,-1.5").findings.errors


STRAY = Upload(
    "orders.csv",
    b"Order,Customer,Address,X,Y,Length,Width,Height,Weight\n1,Shop 1,1 Mill Lane,3,4,64,66,88,72\n"
    b"3,Shop 3,3 High St,1,2,TBC,70,190,78\n2,Shop 2,Flat 2, 5 Dock Road,6,8,210,92,85,58\n",
)


def edited(reading, **changes):
    """As the app's table, which also shows the rows with too many cells, reports it."""
    grid, overlong = reading.files[0][1][0], reading.apart.overlong["orders.csv"]
    shown = replace(grid, rows=sorted([*grid.rows, *overlong]))
    edit = _with_edits(shown, {"edited_rows": {}, "deleted_rows": [], "added_rows": [], **changes}, overlong)
    return read_day([STRAY], Choices(depot="0,0"), edits={"orders.csv": edit})


def test_a_row_with_a_stray_comma_stays_an_error_until_it_is_mended():
    first = read_day([STRAY], Choices(depot="0,0"))
    added = {"0": "4", "1": "Shop 4", "3": "1", "4": "1", "5": "50", "6": "50", "7": "50"}
    other_mended = edited(first, edited_rows={1: {"5": "60"}}, added_rows=[added])
    assert [error.row for error in other_mended.findings.errors] == [4]
    problem = edited(first, edited_rows={1: {"5": "60"}, 2: {"8": "59"}}).problem
    shop = problem.customers_by_id["Shop 2"]
    assert (shop.address, shop.x, shop.items[0].length) == ("Flat 2, 5 Dock Road", 6, 2100)


def test_deleted_rows_are_in_the_account():
    problem = edited(read_day([STRAY], Choices(depot="0,0")), deleted_rows=[1, 2]).problem
    (account,) = problem.provenance.tables
    assert (account.rows, account.planned) == (3, 1)
    assert [(left.name, left.cause) for left in account.left_out] == [
        ("Shop 3", "deleted"),
        ("Shop 2", "deleted"),
    ]


def test_a_row_that_the_reader_loses_stops_the_plan(monkeypatch):
    def lose_a_row(cells):
        cells.rows = cells.rows[1:]

    monkeypatch.setattr(purposes, "leave_out_by_status", lose_a_row)
    (error,) = read(sheet("Notes", "", "")).findings.errors
    assert "cannot account for row 2" in error.message


def test_so_does_an_item_that_never_reaches_the_problem(monkeypatch):
    whole = orders_module.distinct_items
    monkeypatch.setattr(orders_module, "distinct_items", lambda *given: whole(*given)[:1])
    reading = read("Customer,X,Y,L,W,H\nAsh,1,1,60,60,85\nAsh,1,1,50,50,50")
    assert reading.problem is None and "cannot account for row 3" in reading.findings.errors[0].message
