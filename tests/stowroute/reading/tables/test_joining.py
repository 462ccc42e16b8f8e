"""Tables join on a column that they share, whatever its title."""

from dataclasses import replace

import pytest

from stowroute.reading.choices import Choices, Kind, Upload
from stowroute.reading.contents.goods.products import Product
from stowroute.reading.day import read_day
from stowroute.reading.setup import Setup
from tests.stowroute.reading.tables.inline_tables import question, read, totals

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


@pytest.mark.parametrize("key", ["Matnr", "SKU"])
@pytest.mark.parametrize("plants", [("1000", "1000"), ("1000", "2000")])
def test_a_product_that_is_listed_twice_keeps_its_quantity(key, plants):
    orders = f"Customer,X,Y,Plant,{key},Qty|A,1,1,1000,M-11,3|B,2,2,1000,M-12,2"
    twice = "|".join(f"{plant},M-11,65,65,90,50" for plant in plants)
    products = f"Plant,{key},L,W,H,Weight|{twice}|1000,M-12,65,65,90,65"
    assert totals(orders, products) == totals(products, orders) == (5, 280)


@pytest.mark.parametrize("second", ["1,120,65,30,20", "2,65,65,90,50"])
def test_a_product_in_two_boxes_is_pointed_out(second):
    products = f"Matnr,Carton,L,W,H,Weight|M-11,1,65,65,90,50|M-11,{second}|M-12,1,65,65,90,65"
    (error,) = read(ORDERS, products).findings.errors
    assert error.row == 3
    assert "several boxes" in error.message


def test_a_quantity_beside_the_stops_is_asked_about_unless_it_sums_up_their_goods():
    stops = "Beleg,Customer,X,Y,Qty|B71,Ash,1,1,{}|B72,Elm,2,2,1"
    lines = "Beleg,SKU,L,W,H,Weight|B71,C,65,65,90,50|B71,W,65,65,80,65|B72,C,65,65,90,50"
    assert totals(stops.format(2), lines) == (3, 165)
    assert question(stops.format(7), lines).about.column == "Qty"


@pytest.mark.parametrize("key", ["Model", "Type"])
def test_a_list_by_model_is_no_fleet(key):
    products = Upload("products.csv", f"{key}{LIST}".replace("|", "\n").encode())
    assert totals(ORDERS.replace("Matnr", key), products) == (5, 280)


def test_the_sheet_named_for_a_load_is_its_goods_whatever_its_name():
    toys = Upload("Vehicles.csv", b"Item,Qty,L,W,H,Weight\nToy car,2,60,40,40,5")
    others = "Item,Qty,L,W,H,Weight|Doll,7,60,40,40,3"
    assert totals(toys, others, sheet={"Vehicles.csv": ""}) == (2, 10)


def test_a_listed_weight_is_a_box_s_unless_something_speaks_against_it():
    cases = "Customer,X,Y,SKU,Qty,Unit|A,1,1,M-11,3,Case"
    assert totals(cases, "SKU,L,W,H,Weight,Units per case|M-11,60,40,40,12,6") == (3, 36)
    assert totals(cases, "SKU,L,W,H,Unit weight,Units per case|M-11,60,40,40,2,6") == (3, 36)
    assert totals(cases, "SKU,Case weight,Units per case|M-11,12,6") == (3, 36)
    for products in (
        "SKU,Weight,Units per case|M-11,1,6",
        "SKU,L,W,H,Weight,Units per case|M-11,60,40,40,1,6",
    ):
        assert question(cases, products).about.column == "Weight"
        assert totals(cases, products, noted={"box-weights": "yes"}) == (3, 3)
        assert totals(cases, products, noted={"piece-weights": "yes"}) == (3, 18)


def test_a_repeated_product_is_not_loaded_twice_where_the_orders_give_no_quantity():
    orders, products = "Customer,X,Y,{}|A,1,1,M-11", "{},L,W,H,Weight|M-11,65,65,90,50|M-11,65,65,90,50"
    assert totals(orders.format("SKU"), products.format("SKU")) == (1, 50)
    assert "matched" in question(orders.format("Matnr"), products.format("Matnr")).about.message


def test_orders_that_name_each_listed_article_once_still_have_their_quantity_asked_about():
    files = {
        "export.csv": "Order No,Customer,Lat,Lng,SKU,Amount\n"
        "S1,Lee,53.82,-1.57,SOF,2\nS2,Kim,53.83,-1.54,BED,1\n",
        "list.csv": "SKU,Length,Width,Height,Weight\nSOF,210,90,80,58\nBED,190,135,25,28\n",
    }
    reading = read_day(
        [Upload(name, text.encode()) for name, text in files.items()],
        Choices(depot="53.8,-1.55"),
        strict=True,
    )
    assert {table.kind for table in reading.tables} == {Kind.ORDERS, Kind.PRODUCTS}
    assert "Amount" in [question.about.column for question in reading.findings.questions]
