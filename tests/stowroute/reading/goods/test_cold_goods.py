"""Temperatures of lines, and the compartments of trucks."""

import pytest

from stowroute.common import planfile
from stowroute.reading.contents.goods.products import Product
from stowroute.reading.presets import PRESETS
from stowroute.reading.setup import Setup
from tests.stowroute.reading import sheets
from tests.stowroute.reading.goods.lines import CARTONS, PRODUCTS, error, items, problem, warnings
from tests.stowroute.reading.tables.inline_tables import read, with_column

TRUCK = "Vehicle,Length,Width,Height,Payload|Reefer,800,245,230,9000"
ALL_THREE = with_column(TRUCK, "Compartments: frozen; chilled; ambient")


def temperatures(*tables, **more):
    return [item.temperature for item in items(*tables, ALL_THREE, **more)]


@pytest.mark.parametrize(
    ("column", "expected"),
    [
        ("Temperature: frozen/", ["frozen", "ambient"]),
        ("Temp zone: 2-8 °C/Dry", ["chilled", "ambient"]),
        ("Frozen: no/yes", ["ambient", "frozen"]),
        ("Product group: Chilled/Ambient", ["chilled", "ambient"]),
        ("Needs: refrigerated/", ["chilled", "ambient"]),
    ],
)
def test_each_line_keeps_its_temperature(column, expected):
    assert temperatures(with_column(CARTONS, column)) == expected


def test_the_line_comes_first_then_the_product_and_the_customer():
    stops = "Customer,X,Y,Temperature|Ash,1,1,frozen|Elm,2,2,"
    lines = "Customer,SKU,Qty,Temperature|Ash,MILK,1,-|Ash,COLA,1,|Elm,COLA,1,|Elm,MILK,1,ambient"
    assert temperatures(stops, lines, PRODUCTS) == ["chilled", "frozen", "ambient", "ambient"]
    assert "row 5 this is warmer" in warnings(stops, lines, PRODUCTS, ALL_THREE)


def test_a_temperature_on_the_first_line_alone_is_the_orders():
    table = "Order no,Customer,X,Y,Item,L,W,H,Temperature|1,Ash,1,1,Ham,40,30,20,chilled|1,,,,Brie,40,30,20,"
    assert temperatures(table) == ["chilled", "chilled"]
    assert temperatures(f"{table}|1,,,,Peas,40,30,20,frozen") == ["chilled", "ambient", "frozen"]


def test_a_product_from_an_earlier_release_gets_its_temperature_from_its_need():
    old = {"length": 400, "width": 300, "height": 200, "weight": 9, "implied_needs": ["refrigerated"]}
    usual = Setup(products={"MILK": planfile.decode(Product, old)})
    assert temperatures("Customer,X,Y,SKU,Qty|Ash,1,1,MILK,1", setup=usual) == ["chilled"]


def test_an_edit_to_a_product_holds_when_its_list_gains_a_load_unit():
    before = Product(length=400, width=300, height=200, weight=9.0)
    usual = Setup(
        products={"COLA": Product(length=400, width=300, height=200, weight=7.0)}, corrected={"COLA": before}
    )
    listed = "SKU,L,W,H,Weight,Load unit|COLA,40,30,20,9,cage"
    (item,) = items("Customer,X,Y,SKU,Qty|Ash,1,1,COLA,1", listed, setup=usual)
    assert (item.weight, item.load_unit) == (7, "roll cage")


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        (
            "Compartments",
            "frozen 300; chilled; ambient",
            [("frozen", 3000), ("chilled", None), ("ambient", None)],
        ),
        ("Compartments", "Frozen (250), Dry", [("frozen", 2500), ("ambient", None)]),
        ("Compartments (ft)", "10 chilled + ambient", [("chilled", 3048), ("ambient", None)]),
        ("Kammern", "TK: 2,5 m / gekühlt", [("frozen", 2500), ("chilled", None)]),
        ("Temperature zones", "-18 °C; +4 °C", [("frozen", None), ("chilled", None)]),
        ("Temperature zones", "chilled", []),
        ("Compartments", "none", []),
    ],
)
def test_compartments_as_people_write_them(header, cell, expected):
    trucks = TRUCK.replace("|", f",{header}|") + f',"{cell}"'
    (truck,) = problem(CARTONS, trucks).fleet
    assert [(part.temperature, part.length) for part in truck.compartments] == expected


@pytest.mark.parametrize(
    ("cell", "said"),
    [
        ("frozn; ambient", "Write frozen, chilled or ambient"),
        ("frozen 3; ambient", "Write its unit"),
        ("frozen 500; chilled 400", "longer than the cargo space"),
        ("frozen 800; chilled", "no room for the others"),
    ],
)
def test_faulty_compartments_are_pointed_out(cell, said):
    assert said in error(CARTONS, with_column(TRUCK, f"Compartments: {cell}")).message


def test_a_chilled_compartment_counts_as_cooling():
    goods = "Customer,X,Y,SKU,Qty|Ash,1,1,MILK,1"
    trucks = TRUCK.replace("Reefer", "Rigid")
    assert "which trucks have it" in read(goods, PRODUCTS, trucks).findings.questions[0].about.message
    day = problem(goods, PRODUCTS, with_column(trucks, "Compartments: chilled; ambient"))
    assert day.customers[0].needs == ("refrigerated",)


def test_containers_are_marked():
    assert problem(CARTONS, with_column(TRUCK, "Container: yes")).fleet[0].container
    assert [name for name, truck in PRESETS.items() if truck.container] == list(PRESETS)[-3:]


@pytest.mark.parametrize("header", ["Storage temp", "Transport temperature", "Temp range", "Lagertemperatur"])
def test_a_temperature_is_never_passed_over_for_its_header(header):
    fleet = "vehicle,length,width,height,has\nCold,400,200,200,freezer"
    day = sheets.read(sheets.sheet(header, "-18 °C", "2-8 °C", "Ambient"), fleet=fleet).problem
    assert [c.items[0].temperature for c in day.customers] == ["frozen", "chilled", "ambient"]
    assert sheets.read(sheets.sheet(header, "-18", "2-8", "Ambient"), fleet=fleet).findings.blocked
