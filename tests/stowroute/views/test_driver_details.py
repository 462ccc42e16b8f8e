from dataclasses import replace

import pytest
from markupsafe import escape

from solver import Box, Unserved
from stowroute.common.result import Result
from stowroute.common.units import METRIC
from stowroute.reading.presets import PRESETS
from stowroute.views.drivers import stop_details
from stowroute.views.drivers.driver_page import driver_page
from stowroute.views.drivers.phones import phones_in
from stowroute.views.loads.positions import positions_in_words, zone
from stowroute.views.loads.steps import Block, blocks
from stowroute.views.plans import search, tables
from stowroute.views.static_images import far_to_near
from tests.stowroute.samples import AWKWARD_NAMES, day, swap_day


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
    assert next((each.link for each in phones_in(phone)), "") == link


@pytest.mark.parametrize(
    ("cell", "numbers"),
    [
        ("07700 900124 2nd no 0113 4960924", ["7700900124", "1134960924"]),
        ("After 10.30 ring 07700 900106", ["7700900106"]),
        ("0113 496 0924 07700 900124", ["1134960924", "7700900124"]),
        ("07700 900124 2 dogs", ["7700900124"]),
        ("0113 496 0924/5", ["1134960924"]),
        ("0113 496 0924 ext 12", ["1134960924"]),
        ("22.12.2026 08:00-12:00 0113 4960924", ["1134960924"]),
        ("8.30-12.00 or 0800-1200, gate code 4417723", []),
        ("07700 900124 or 07700900124", ["7700900124"]),
        ("07700 9001245678", []),
    ],
)
def test_each_whole_number_is_offered_and_no_other(cell, numbers):
    assert [each.link for each in phones_in(cell, "GB")] == [f"tel:+44{number}" for number in numbers]
    assert [each.link for each in phones_in(cell)] == [f"tel:0{number}" for number in numbers]


@pytest.mark.parametrize(
    ("cell", "country", "numbers"),
    [
        ("0171/1234567 / 030/123456", "DE", ["+491711234567", "+4930123456"]),
        ("0171 1234567 2. OG, ab 10.30", "DE", ["+491711234567"]),
        ("1234567", "DE", []),
        ("06.12.34.56.78. Merci", "FR", ["+33612345678"]),
        ("(202) 555-0100 x12, after 5pm 1-202-555-0101", "US", ["+12025550100", "+12025550101"]),
        ("0113 4960924 / 4960925", "GB", ["+441134960924"]),
        ("0113 496", "GB", []),
        ("+31 20 555 0100", "GB", ["+31205550100"]),
        ("0113 4960924", "ZZ", ["01134960924"]),
    ],
)
def test_the_country_tells_what_a_whole_number_is(cell, country, numbers):
    assert [each.link for each in phones_in(cell, country)] == [f"tel:{number}" for number in numbers]


def with_first(result, **changes):
    first, *others = result.problem.customers
    return replace(result, problem=replace(result.problem, customers=(replace(first, **changes), *others)))


def test_a_driver_gets_a_button_for_each_number_in_the_country_of_the_address():
    result = with_first(day(), address="1 High St, Leeds, LS1 4AP", phone="07700 900124 or 0113 4960924")
    page = driver_page(result, 1, METRIC)
    assert '"tel:+447700900124">Call 07700 900124<' in page
    assert '"tel:+441134960924">Call 0113 4960924<' in page


@pytest.mark.parametrize(
    "query", ["SO7005", "so 7005", "SO-7005", "07700900124", "+44 7700 900124", "900124"]
)
@pytest.mark.parametrize(("order", "phone"), [("SO-7005", "07700 900124"), ("SO7005", "+44 (0)7700-900124")])
def test_a_search_finds_orders_and_phones_however_they_are_written(query, order, phone):
    result = with_first(day(), order_id=order, phone=phone)
    assert [match.customer.id for match in search.matches(result, query)] == ["A"]
    assert (
        not search.matches(result, "SO7006") + search.matches(result, "900125") + search.matches(result, "#")
    )


def test_a_truck_that_waits_arrives_at_one_time_everywhere():
    result = day()
    stop, arrives = (
        stop_details.deliveries(result, 0, METRIC)[1],
        tables.stops_table(result, METRIC, 0)["Arrives"][1],
    )
    assert arrives == stop.time < stop.start
    assert f"at {arrives}, waits until 10:00" in search.in_words(
        result, search.matches(result, "B")[0], METRIC
    )


def test_a_morning_has_only_an_end():
    result = with_first(day(), window_start=0, window_end=720)
    assert stop_details.deliveries(result, 0, METRIC)[0].window == "until 12:00"


def test_a_collection_is_named_by_its_description_also_under_another():
    result = swap_day()
    customers = [
        replace(c, items=tuple(replace(item, description="to recycle") for item in c.items))
        for c in result.problem.customers
    ]
    (trip,) = result.plan.trucks
    trip = replace(trip, collected=(trip.collected[0], replace(trip.collected[1], x=0, z=850)))
    result = Result(replace(result.problem, customers=tuple(customers)), replace(result.plan, trucks=(trip,)))
    ((what, where),) = stop_details.deliveries(result, 0, METRIC)[1].collected
    assert what == "1 × old washer to recycle"
    assert where.startswith("On the old washer to recycle from stop 1")
    _, to_secure = tables.securing_rows(result, METRIC, 0)
    assert to_secure
    assert all(row[1].count("washer") == row[1].count("washer to recycle") > 0 for row in to_secure)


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
        "Truck 1, stop 2 at 09:41, waits until 10:00. 8 × crate"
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


@pytest.mark.parametrize(
    ("cell", "country", "links"),
    [
        ("030/1234567 8-12 Uhr", "DE", ["tel:+49301234567"]),
        ("030 1234567 10 Min vorher", "DE", ["tel:+49301234567"]),
        ("0113 496 0924 24/7", "", ["tel:01134960924"]),
        ("4.477009E+11", "", []),
        ("acct 1234567890, 07700 900124", "GB", ["tel:+447700900124"]),
        ("SO-7005123456", "GB", []),
        ("Flat 12 07700 900124", "GB", ["tel:+447700900124"]),
    ],
)
def test_hours_and_references_are_no_part_of_a_number(cell, country, links):
    assert [each.link for each in phones_in(cell, country)] == links
