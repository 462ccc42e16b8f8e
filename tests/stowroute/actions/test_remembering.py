"""What is remembered overnight, and what must not be."""

from dataclasses import replace

import pytest

from stowroute.actions.answers import edit_table
from stowroute.actions.products import edit_products
from stowroute.reading import setup
from stowroute.reading.contents.goods.products import Product
from stowroute.reading.files.sheets import Row
from stowroute.store.drafts import LOADING
from tests.stowroute.actions.planner import Tab
from tests.stowroute.reading.sheets import read, sheet

PRODUCTS = "SKU,Length,Width,Height,Weight\nSOF,210,90,80,{}\nBED,190,135,25,heavy\n"
ORDERS = "Order,Customer,X,Y,SKU,Qty,Date\n{0},Lee,3,4,SOF,1,{1}\n"


@pytest.fixture
def monday():
    return (
        Tab()
        .upload(orders=ORDERS.format(1, "30/11/2026"), products=PRODUCTS.format(58))
        .answer("currency", "£")
    )


def test_a_faulty_product_is_not_remembered(monday):
    assert list(monday.plan_this_day().workspace.setup().products) == ["SOF"]


def test_a_packing_list_leaves_the_firms_products_and_currency(monday):
    monday.plan_this_day()
    packing = (
        Tab(kind=LOADING).upload(list="SKU,Qty\nSOF,2", products=PRODUCTS.format(99)).answer("currency", "$")
    )
    assert packing.problem
    kept = packing.plan_this_day().workspace.setup()
    assert (kept.products["SOF"].weight, kept.habits.currency) == (58, "£")


def test_needs_and_the_order_of_day_and_month_last(monday):
    grid = monday.grid()
    rows = [Row(row.number, [*row.cells, "tail lift"]) for row in grid.rows]
    monday.do(edit_table, grid, replace(grid, headers=(*grid.headers, "needs"), rows=rows)).plan_this_day()
    (lee,) = Tab(name="draft/other.own").upload(orders=ORDERS.format(2, "01/12/2026")).problem.customers
    assert (lee.needs, lee.date) == (("tail lift",), "2026-12-01")


def test_a_stray_date_is_named_by_its_row():
    orders = sheet("Date", *["2026-12-22"] * 4, "2026-12-23")
    assert "2026-12-23 (only row 6)" in read(orders).findings.questions[0].about.message
    assert any("row 6 is 2026-12-23" in w.message for w in read(orders, date="2026-12-22").findings.warnings)


EQUIPPED = (
    "Vehicle,Length,Width,Height,Tail lift,Stair climber\nLuton,400,200,200,yes,yes\nVan,400,200,200,no,no"
)
LISTED = """SKU,Type,Length,Width,Height,Weight,Service minutes,Tail lift,Stair climber
WM,Goods,60,60,85,70,,yes,yes
FIT,Service,,,,,25,no,no
TEST,Service,1,1,1,,10,no,no
WRAP,Service,0,0,1,,5,no,no
"""
WITH_SERVICES = "Order,Customer,X,Y,SKU,Qty,Line type\n1,Lee,3,4,WM,1,\n1,Lee,3,4,FIT,1,\n" + "".join(
    f"1,Lee,3,4,{article},1,service\n" for article in ("TEST", "WRAP")
)


@pytest.mark.parametrize("is_edited", [False, True])
def test_products_keep_their_equipment_and_minutes_overnight_and_in_a_set_up_file(is_edited):
    tab = Tab().upload(orders=WITH_SERVICES, products=LISTED, trucks=EQUIPPED)
    if is_edited:
        tab.do(edit_products, tab.reading, {"WM": Product(length=600, width=600, height=850, weight=75)})
    today = tab.problem
    kept = setup.loads(setup.dumps(tab.plan_this_day().workspace.setup()), "set-up.json")
    tomorrow = Tab(name="draft/other.own").upload(orders=WITH_SERVICES.replace("1,Lee", "2,Lee")).problem
    for day in (today, tomorrow, read(WITH_SERVICES, setup=kept, fleet=EQUIPPED, strict=False).problem):
        (lee,) = day.customers
        assert (lee.needs, lee.service_minutes) == (("tail lift", "stair climber"), 40)
        assert lee.weight == (75 if is_edited else 70)
