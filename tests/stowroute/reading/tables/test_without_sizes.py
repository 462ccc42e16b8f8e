"""What a table holds, and what its figures measure, when it has no sizes."""

import pytest

from stowroute.reading.choices import Choices, Kind, Upload
from stowroute.reading.opening import kinds_held, superseded
from stowroute.reading.setup import Setup
from tests.stowroute.reading.tables.inline_tables import question, read, totals

STOPS = "Customer,X,Y|A,1,1|B,2,2"


def two_tables(demand, capacity):
    return f"Customer,X,Y,{demand}|A,1,1,6|B,2,2,4", f"Vehicle,Count,{capacity}|Van,3,10"


@pytest.mark.parametrize(
    ("tables", "kinds"),
    [
        ((STOPS, "Plate,Payload|AB1,900"), "orders fleet"),
        ((STOPS, "Name,Max stops|Van,9"), "orders fleet"),
        ((STOPS, "Customer,Volume m3|A,2|B,3"), "customers items"),
        (("Customer,X,Y,SKU,Qty|A,1,1,S1,2", "SKU,Unit weight|S1,9"), "orders products"),
        ((STOPS, "Customer,L,W,H|A,9,9,9", "Customer,Weight|A,3"), "customers items ignore"),
    ],
)
def test_tables_are_told_apart(tables, kinds):
    assert [table.kind for table in read(*tables).tables] == kinds.split()


@pytest.mark.parametrize(
    ("demand", "capacity", "field", "limit"),
    [
        ("Demand (kg)", "Max load (t)", "payload", 10_000),
        ("Demand", "Capacity", "payload", 10),
        ("Load", "Capacity", "payload", 10),
        ("Load (m3)", "Capacity m3", "max_volume", 10),
        ("Litres", "Capacity (l)", "max_volume", 0.01),
        ("Load (pallets)", "Capacity (pallets)", "max_pallets", 10),
    ],
)
def test_a_vague_header_is_told_by_its_unit(demand, capacity, field, limit):
    assert getattr(read(*two_tables(demand, capacity)).problem.fleet[0], field) == limit


@pytest.mark.parametrize(
    ("demand", "capacity", "asked", "field"),
    [("Size", "Capacity m3", "Size", "max_volume"), ("Pallets", "Capacity", "Capacity", "max_pallets")],
)
def test_without_one_it_takes_the_other_tables_measure_with_a_doubt(demand, capacity, asked, field):
    tables = two_tables(demand, capacity)
    assert question(*tables).about.column == asked
    assert getattr(read(*tables, strict=False).problem.fleet[0], field) == 10


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Długość,Szerokość,Wysokość", "60,60,85"),
        ("Dim 1,Dim 2,Dim 3", "60,60,85"),
        ("Wymiary", "60x60x85"),
        ("Wymiary", "60/60/85"),
        ("Format", "L60 W60 H85"),
    ],
)
def test_sizes_that_are_not_recognised_are_a_doubt(headers, cells):
    asked = question(f"Customer,X,Y,Weight,{headers}|A,1,1,70,{cells}")
    assert {answer.value for answer in asked.answers} & {"length", "dimensions"}


def test_so_is_a_table_of_goods_that_is_not_recognised():
    assert question(STOPS, "Klient,Długość,Szerokość,Wysokość|Z,60,60,85").option == "sheet"


def test_a_weight_for_a_customer_with_no_order_lines_is_a_doubt():
    customers, lines = "Customer,X,Y,Weight|A,1,1,70|B,2,2,{}", "Customer,L,W,H,Weight|A,60,60,85,70"
    assert question(customers.format(90), lines).about.column == "Weight"
    assert totals(customers.format(""), lines) == (1, 70)


def test_a_day_without_sizes_takes_the_place_of_one_with_them():
    monday = [Upload("monday.csv", b"Customer,X,Y,L,W,H\nA,1,1,60,60,85")]
    tuesday = [Upload("tuesday.csv", b"Customer,X,Y,Weight\nA,1,1,70")]
    held = kinds_held([*monday, *tuesday], Choices(), Setup())
    assert held["tuesday.csv"] == {Kind.ITEMS}
    assert superseded(monday, tuesday, held) == ["monday.csv"]
