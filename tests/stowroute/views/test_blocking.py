from dataclasses import replace

from solver import Box, Compartment, Item, build_truck
from stowroute.common.units import METRIC
from stowroute.views.loads import securing
from tests.solver.days import cargo, item, truck

CONTAINER = truck(6000, 1000, 2000, container=True)
CUBE = item(1000, 1000, 1000, id="cube", weight=1500)


def load(vehicle, *placed):
    problem = cargo(list(dict.fromkeys(each for each, _ in placed)), vehicle)
    boxes = [
        Box(customer="", item=i.id, x=x, y=0, z=0, length=i.length, width=i.width, height=i.height)
        for i, x in placed
    ]
    return problem, build_truck(problem, "van", (), boxes)


def test_a_container_has_its_weight_its_centre_and_each_gap():
    assert securing.notes(*load(CONTAINER, (CUBE, 1000), (CUBE, 2100), (CUBE, 4100)), METRIC) == [
        "Cargo: 4,500 kg, with its centre 2.9 m from the front wall, 0.1 m ahead of the middle.",
        "Block from the front wall to 1 m: a gap of 1 m.",
        "Block from 3.1 m to 4.1 m: a gap of 1 m.",
        "Block from 5.1 m to the doors: a gap of 0.9 m.",
    ]


def test_a_container_has_a_front_and_a_truck_has_a_cab_and_no_notes():
    plain = load(replace(CONTAINER, container=False), (CUBE, 1000))
    assert securing.notes(*plain, METRIC) == []
    assert securing.slack_in(*plain)[0].ways == ["cab", "rear"]
    assert securing.slack_in(*load(CONTAINER, (CUBE, 1000)))[0].ways == ["front", "rear"]


def test_the_walls_of_a_compartment_hold_a_box():
    parts = [Compartment(temperature=each, length=1000) for each in ("frozen", "ambient")]
    reefer = truck(6000, 1000, 2000, compartments=(*parts, Compartment(temperature="chilled")))
    assert securing.slack_in(*load(reefer, (CUBE, 1000))) == []


def test_what_lies_is_chocked_and_what_stands_is_not():
    pipe, drum = Item(id="Pipe", diameter=200, length=2000), Item(id="Drum", diameter=580, height=880)
    notes = securing.notes(*load(truck(6000, 1000, 2000), (pipe, 0), (pipe, 2000), (drum, 4000)), METRIC)
    assert notes == ["Chock 2 × Pipe on both sides, against rolling. Put nothing on top."]
