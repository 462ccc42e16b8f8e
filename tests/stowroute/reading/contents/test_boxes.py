"""Boxes that are only loaded."""

import pytest

from stowroute.reading import demos
from stowroute.reading.choices import Choices, Upload
from stowroute.reading.day import read_day
from stowroute.reading.purposes import FOR_LOADING

FLEET = Upload("fleet.csv", b"vehicle,length,width,height\nVan,300,100,200\n")


def read(text, name="list.csv"):
    return read_day([Upload(name, text.encode()), FLEET], purpose=FOR_LOADING)


def contents(reading):
    assert reading.problem, reading.findings
    return {c.id: [(item.id, item.quantity) for item in c.items] for c in reading.problem.customers}


@pytest.mark.parametrize("header", ["item_id", "ID", "Name", "Code", "Description", "SKU"])
def test_a_label_of_a_box_is_no_customer(header):
    reading = read(f"{header},length,width,height,qty\nsofa,200,90,80,2\nlamp,30,30,90,1\n")
    assert contents(reading) == {"": [("sofa", 2), ("lamp", 1)]}
    assert [truck.name for truck in reading.problem.fleet] == ["Van"]


def test_an_id_beside_a_name_is_no_customer_either():
    assert list(contents(read("id,name,length,width,height\n1,sofa,200,90,80\n"))) == [""]


def test_boxes_with_a_type_are_not_taken_for_trucks():
    assert contents(read("type,length,width,height,count\nsofa,200,90,80,2\n"))[""][0][1] == 2


def test_sizes_alone_will_do_in_any_unit():
    (item,) = read("L (in);W (in);H (in)\n10;20;30,5\n").problem.customers[0].items
    assert (item.length, item.width, item.height) == (254, 508, 774)


def test_boxes_without_a_customer_are_nobodys_and_that_is_said():
    reading = read("customer,item,length,width,height\nA,sofa,200,90,80\n,lamp,30,30,90\n")
    assert contents(reading) == {"A": [("sofa", 1)], "": [("lamp", 1)]}
    assert any("may go on any truck" in str(warning) for warning in reading.findings.warnings)


@pytest.mark.parametrize(
    ("text", "error"),
    [("length,width,height\n", "nothing to load"), ("length,width,height\n1,x,3\n4,5,6\n", "row 2")],
)
def test_mistakes_are_named(text, error):
    reading = read(text)
    assert reading.problem is None
    assert error in str(reading.findings.errors[0])


def test_a_fleet_alone_is_not_taken_for_boxes():
    assert "No table of items" in str(read_day([FLEET], purpose=FOR_LOADING).findings.errors[0])


@pytest.mark.parametrize("name", ["list.csv", "LIST.csv"])
def test_a_table_that_is_to_be_ignored_is_not_taken_for_boxes(name):
    boxes = Upload("list.csv", b"length,width,height\n50,50,50\n")
    assert read_day([boxes], Choices(sheet={name: "ignore"}), purpose=FOR_LOADING).problem is None


@pytest.mark.parametrize("demo", demos.DEMOS)
def test_a_whole_day_keeps_its_boxes_and_names(demo):
    day, boxes = demos.load(demo), read_day(demos.files(demo), purpose=FOR_LOADING).problem
    assert {(c.id, c.name, c.items) for c in boxes.customers} == {
        (c.id, c.name, c.items) for c in day.customers
    }
