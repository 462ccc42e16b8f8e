"""Swaps, collections without sizes, doors and wheel arches."""

import pytest

from tests.stowroute.reading.sheets import BOX, day, question, read, sheet

LINES = "Order,Customer,X,Y,SKU,Job type,L,W,H,Weight\n"
FLEET = "vehicle,length_cm,width_cm,height_cm,"
ARCHES = FLEET + "arch_start_cm,arch_length_cm,arch_height_cm,width_between_arches_cm\nVan,340,175,190,"


def lines(problem):
    return [(item.id, item.collect) for customer in problem.customers for item in customer.items]


def test_a_swap_brings_back_the_like_of_what_it_delivers():
    reading = read(LINES + f"1,Shop,3,4,WM,Swap,{BOX}")
    assert lines(reading.problem) == [("WM", False), ("WM (return)", True)]
    assert any("swap" in warning.message for warning in reading.findings.warnings)


def test_a_swap_that_lists_what_comes_back_collects_only_that():
    orders = LINES + f"1,Shop,3,4,WM,Swap,{BOX}\n1,Shop,3,4,OLD,Collection,{BOX}"
    assert lines(day(orders)) == [("WM", False), ("OLD", True)]


def test_a_customers_direction_holds_for_all_its_lines():
    customers = "customer_id,x,y,direction\nA,1,1,collect\nB,2,2,"
    items = f"customer_id,item_id,length,width,height,weight\nA,a,{BOX}\nA,b,{BOX}\nB,c,{BOX}"
    assert lines(day(items, customers=customers)) == [("a", True), ("b", True), ("c", False)]


def test_a_collection_with_no_sizes_is_a_doubt():
    asked = question(LINES + f"1,Shop,3,4,WM,Delivery,{BOX}\n1,Shop,3,4,OLD,Collection,,,,")
    assert asked.is_serious
    assert "no room is kept" in asked.about.message


@pytest.mark.parametrize(
    ("cell", "doors"), [("", ("rear",)), ("Right; rear", ("rear", "right")), ("left", ("left",))]
)
def test_doors(cell, doors):
    fleet = FLEET + f"doors,door_height_mm\nVan,340,175,190,{cell},1840"
    (van,) = day(sheet("Notes", ""), fleet=fleet).fleet
    assert (van.doors, van.door_height, van.door_width) == (doors, 1840, None)


def test_arches():
    (van,) = day(sheet("Notes", ""), fleet=ARCHES + "180,90,38,135").fleet
    assert van.arches == ((1800, 0, 900, 200, 380), (1800, 1550, 900, 200, 380))
    assert "arch_height" in question(sheet("Notes", ""), fleet=ARCHES + "180,90,,135").about.message


@pytest.mark.parametrize("cells", ["300,90,38,135", "180,90,380,135", "180,90,38,1350", "180,90,38,1.35"])
def test_impossible_arches_are_an_error(cells):
    assert len(read(sheet("Notes", ""), fleet=ARCHES + cells).findings.errors) == 1


@pytest.mark.parametrize("letter", "CP")
def test_letters_under_a_vague_header_are_asked_about(letter):
    orders = sheet("Type", "D", letter, "D")
    assert question(orders).is_serious
    assert [collects for _, collects in lines(day(orders, column={"Type": "direction"}))] == [
        False,
        True,
        False,
    ]


def test_a_door_in_one_cell_is_not_passed_over():
    asked = question(sheet("Note", ""), fleet=FLEET + "Door opening\nVan,340,175,190,150x180")
    assert asked.is_serious
    assert "door_width" in asked.about.message


def test_a_failed_credit_check_is_asked_about():
    assert question(sheet("Credit Check", "Passed", "Failed")).is_serious
