"""Tables join on a column that they share, whatever its title."""

from dataclasses import replace

import pytest

from stowroute.reading.contents.products import Product
from stowroute.reading.setup import Setup
from tests.stowroute.reading.tables.briefly import question, read, totals

LIST = ",L,W,H,Weight|M-11,65,65,90,50|M-12,65,65,90,65|M-13,65,65,90,1"
ORDERS = "Customer,X,Y,Matnr,Qty|A,1,1,M-11,3|B,2,2,M-12,2"
STOPS = "Debitor,Name,X,Y|D1,Ash,1,1|D2,Elm,2,2"


@pytest.mark.parametrize(
    "tables",
    [
        (ORDERS, f"Matnr{LIST}"),
        (ORDERS, f"Part{LIST}"),
        (ORDERS, "Matnr,Unit weight|M-11,50|M-12,65"),
        ("Qty,Indeks,Description|3,M-11,Cooker|2,M-12,Washer", f"Model{LIST}"),
        (STOPS, "Debitor,Item,Qty,L,W,H,Weight|D1,C,3,65,65,90,50|D2,W,2,65,65,90,65"),
        (STOPS, "Debitor,Matnr,Qty|D1,M-11,3|D2,M-12,2", f"Matnr{LIST}"),
    ],
)
def test_in_either_order(tables):
    assert totals(*tables) == totals(*reversed(tables)) == (5, 280)


def test_two_orders_of_one_customer_stay_one_stop():
    heads = "Beleg,Customer,X,Y|71,Ash,1,1|72,Ash,1,1"
    (stop,) = read(heads, "Beleg,Item,L,W,H|71,C,65,65,90|72,W,65,65,90").problem.customers
    assert stop.box_count == 2


@pytest.mark.parametrize("first", ["M-11", "M-98"])
def test_an_unknown_article_is_not_found_by_its_colour_or_its_row(first):
    orders = f"No,Customer,X,Y,SKU,Colour,Qty|1,A,1,1,{first},red,3|2,B,2,2,M-99,blue,2"
    products = "No,SKU,Colour,L,W,H|1,M-11,red,65,65,90|2,M-12,blue,65,65,90"
    reading = read(orders, products)
    assert "M-99" in reading.unknown_articles
    assert reading.problem is None


def test_a_join_that_overrules_the_article_numbers_is_a_doubt():
    tables = "Customer,X,Y,SKU,EAN,Qty|A,1,1,web-1,4001,3", "SKU,EAN,L,W,H,Weight|M-11,4001,65,65,90,50"
    assert '"EAN"' in question(*tables).about.message
    assert totals(*tables, noted={"matched": "yes"}) == (3, 150)


def test_the_column_is_remembered_for_days_without_the_list():
    monday = read(ORDERS, f"Matnr{LIST}")
    products = {name: Product(length=650, width=650, height=900, weight=50) for name in ("M-11", "M-12")}
    usual = replace(Setup().learning(monday.choices, monday.files), products=products)
    assert totals(ORDERS, setup=usual) == (5, 250)
