from dataclasses import replace

import pytest
from markupsafe import escape

from solver import Box, Unserved
from stowroute.common.units import METRIC
from stowroute.reading.presets import PRESETS
from stowroute.views.drivers import stop_details
from stowroute.views.drivers.driver_page import driver_page
from stowroute.views.drivers.phones import call_link
from stowroute.views.loads.positions import positions_in_words, zone
from stowroute.views.loads.steps import Block, blocks
from stowroute.views.plans import search
from stowroute.views.static_images import far_to_near
from tests.stowroute.samples import AWKWARD_NAMES, day


@pytest.mark.parametrize(
    ("phone", "link"),
    [
        ("+44 (0)113 496 0000", "tel:+441134960000"),
        ("030/123456 (ask for Kim)", "tel:030123456"),
        ("0113 496 0000 / 0113 496 0001", "tel:01134960000"),
        ("07700 900123 (2nd floor)", "tel:07700900123"),
        ("0171/1234567 / 030/123456", "tel:01711234567"),
        ("555-1234 - 555-9876", "tel:5551234"),
        ("555 1234\n555 9876", "tel:5551234"),
        ("+1 (202) 555-0100", "tel:+12025550100"),
        ('javascript:alert(1)"><b>', ""),
        ("+49 6151 / 123456", "tel:+496151123456"),
        ("+44 (0)7700 - 900123", "tel:+447700900123"),
        ("0113–496–0123", "tel:01134960123"),
        ("0113 496 - 0123", "tel:01134960123"),
        ("0049 (0)30 / 1234567 / 0171 1234567", "tel:+49301234567"),
        ("+39 06 698 12345", "tel:+390669812345"),
        ("+44 113", ""),
        ("*21*01234567#", "tel:01234567"),
    ],
)
def test_a_call_link_holds_one_number_and_nothing_else(phone, link):
    assert call_link(phone) == link


def test_navigation_goes_to_the_pin_unless_only_the_street_was_found():
    problem = day("1 A&B St#x").problem
    customer = problem.customers[0]
    assert stop_details.navigation_link(problem, customer).endswith("destination=52.400000%2C4.900000")
    assert stop_details.navigation_link(problem, replace(customer, found_only="street")).endswith(
        "=1+A%26B+St%23x"
    )


def test_a_stop_without_an_address_has_its_coordinates():
    _, second = stop_details.deliveries(day(), 0, METRIC)
    assert (second.place, second.window) == ("52.30000, 5.10000", "10:00–11:00")
    assert second.goods == [("8 × crate", "middle to front, both sides, floor and above")]


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_a_drivers_page_holds_text_and_one_truck(name):
    page = driver_page(day(name), 1, METRIC)
    assert f"<h3>{escape(name)}</h3>" in page
    assert "Stone yard" not in page


def test_a_step_says_what_it_stands_on_and_against():
    result = day()
    crates, mirror = blocks(result.plan.trucks[0])
    above = replace(crates.box, x=1234, y=555, z=1000)
    assert positions_in_words(
        [crates, mirror, Block(9, 1, above, above)], result.problem.fleet[0], METRIC
    ) == [
        "On the floor, at the cab wall, at the left wall",
        "On the floor, behind step 1, at the left wall",
        "On steps 1 and 2, 123 cm from the cab, 56 cm from the left",
    ]


def test_a_search_ignores_case_and_accents_and_finds_every_part_of_an_order():
    result = day("Café Müller")
    assert [(m.customer.id, m.truck) for m in search.matches(result, "muller CAFE")] == [
        ("A", 0),
        ("D", None),
    ]
    assert [m.truck for m in search.matches(result, "stone")] == [1, 2]
    assert search.in_words(result, search.matches(result, "мебель")[0], METRIC).startswith(
        "Truck 1, stop 2 at 10:00. 8 × crate"
    )


def test_a_still_draws_the_nearer_box_later():
    box = day().plan.trucks[0].boxes[0]
    for nearer in (replace(box, x=box.length), replace(box, y=-box.width), replace(box, z=box.height)):
        assert far_to_near([nearer, box]) == [box, nearer]


def test_a_driver_is_not_promised_goods_that_stay_behind():
    result = day()
    (owner,) = result.plan.split
    left = Unserved(customer=owner, reason="No truck left.", partly=True)
    short = replace(result, plan=replace(result.plan, trucks=result.plan.trucks[:2], unserved=(left,)))
    assert stop_details.deliveries(result, 1, METRIC)[0].notes == ["Part of the order comes on another trip"]
    assert stop_details.deliveries(short, 1, METRIC)[0].notes == ["Part of the order is not delivered today"]


def test_a_box_on_a_wheel_arch_is_not_said_to_be_on_boxes():
    box = Box(customer="A", item="rug", x=1900, y=0, z=380, length=600, width=200, height=200)
    assert zone([box], PRESETS["Van"]).endswith("on the wheel arch")
    assert zone([replace(box, x=0)], PRESETS["Van"]).endswith("on other boxes")
