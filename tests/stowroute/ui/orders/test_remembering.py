"""What is remembered overnight, and what must not be."""

from dataclasses import replace

import pytest

from stowroute.reading.choices import Choices, Upload
from stowroute.reading.files.sheets import Row
from stowroute.store import saved_setup
from stowroute.ui.orders.draft import Draft
from stowroute.ui.orders.setup import remember
from tests.stowroute.reading.sheets import read, sheet

PRODUCTS = "SKU,Length,Width,Height,Weight\nSOF,210,90,80,{}\nBED,190,135,25,heavy\n"
ORDERS = "Order,Customer,X,Y,SKU,Qty,Date\n{0},Lee,3,4,SOF,1,{1}\n"


def draft(routed=True, currency=None, **files):
    made = Draft(routed=routed, kept_as=f"{routed} {files}", is_own=True)
    made.uploads = tuple(Upload(f"{name}.csv", text.encode()) for name, text in files.items())
    made.choices = Choices(depot="0,0" if routed else None, currency=currency)
    return made


@pytest.fixture
def monday():
    return draft(currency="£", orders=ORDERS.format(1, "30/11/2026"), products=PRODUCTS.format(58))


def test_a_faulty_product_is_not_remembered(monday):
    remember(monday)
    assert list(saved_setup.setup().products) == ["SOF"]


def test_a_packing_list_leaves_the_firms_products_and_currency(monday):
    remember(monday)
    packing = draft(routed=False, currency="$", list="SKU,Qty\nSOF,2", products=PRODUCTS.format(99))
    assert packing.read().problem
    remember(packing)
    assert (saved_setup.setup().products["SOF"].weight, saved_setup.setup().habits.currency) == (58, "£")


def test_needs_and_the_order_of_day_and_month_last(monday):
    grid = next(table.grid for table in monday.read().tables if table.source == "orders.csv")
    rows = [Row(row.number, [*row.cells, "tail lift"]) for row in grid.rows]
    monday.edits[grid.source] = replace(grid, headers=(*grid.headers, "needs"), rows=rows)
    remember(monday)
    (lee,) = draft(orders=ORDERS.format(2, "01/12/2026")).read().problem.customers
    assert (lee.needs, lee.date) == (("tail lift",), "2026-12-01")


def test_a_stray_date_is_named_by_its_row():
    orders = sheet("Date", *["2026-12-22"] * 4, "2026-12-23")
    assert "2026-12-23 (only row 6)" in read(orders).findings.questions[0].about.message
    assert any("row 6 is 2026-12-23" in w.message for w in read(orders, date="2026-12-22").findings.warnings)
