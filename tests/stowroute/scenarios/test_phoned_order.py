"""What is typed during a call becomes an order of its own."""

from dataclasses import replace

import pytest

from solver import Customer, Item, Problem, Site, Vehicle
from stowroute.common.errors import InputError
from stowroute.common.units import IMPERIAL, METRIC
from stowroute.reading.setup import Setup
from stowroute.scenarios.phoned_order import phoned_order

CRATE = Item(id="crate", length=600, width=600, height=800, weight=40)
ASH = Customer(
    id="C1",
    name="Ash",
    x=20,
    y=0,
    items=(CRATE,),
    order_id="A1",
    phone="123",
    window_end=720,
    service_minutes=9,
)
DAY = Problem(
    depot=Site(id="depot", x=0, y=0),
    customers=(ASH,),
    fleet=(Vehicle(name="van", length=4000, width=2000, height=2000),),
)


def order(who, where="", lines=({"item": "crate"},), day=DAY, units=METRIC, **details):
    return phoned_order(day, Setup(), units, who, where, details, lines)


def test_a_known_customer_keeps_place_hours_and_phone_but_not_goods_or_number():
    second = order("ash", lines=[{"item": "crate", "quantity": 3}])
    assert second == replace(ASH, id="Ash (added)", items=(replace(CRATE, quantity=3),), order_id="")
    assert order("Ash", window_start="14:00").windows == ((840, float("inf")),)


def test_a_new_customer_with_two_lines_in_inches():
    lines = [{"length": 10, "width": 10, "height": 10, "weight": 2, "collect": True}, {"item": "crate"}]
    new = order("Birch", "3, 4", lines, units=IMPERIAL, window_end="11:30")
    assert (new.x, new.y, new.window_end, new.service_minutes) == (3, 4, 690, 9)
    assert [(item.length, item.collect) for item in new.items] == [(254, True), (600, False)]


def test_latitude_comes_first():
    new = order("Birch", "52.5, -1.9", day=replace(DAY, geographic=True))
    assert (new.x, new.y) == (-1.9, 52.5)


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({"who": " "}, "whom the order is for"),
        ({"who": "Birch"}, "Birch has no other order on this day. Say where"),
        ({"who": "Birch", "where": "High Street"}, "as x, y"),
        ({"who": "Ash", "lines": [{"item": "sofa"}]}, "its length is empty"),
        ({"who": "Ash", "order_id": "A1"}, "Order A1 is already in the plan"),
        ({"who": "Ash", "window_end": "soon"}, "is not a time"),
    ],
)
def test_a_mistake_is_named(typed, said):
    with pytest.raises(InputError, match=said):
        order(**typed)
