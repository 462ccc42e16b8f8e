"""What is remembered overnight, and what must not be."""

from dataclasses import replace

import pytest

from stowroute.actions.answers import edit_table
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
    setup = packing.plan_this_day().workspace.setup()
    assert (setup.products["SOF"].weight, setup.habits.currency) == (58, "£")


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
