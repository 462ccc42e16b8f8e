"""The checker on loads made by hand."""

from dataclasses import replace

import pytest

import solver
from solver import Axles, Box, Plan, Rotation, Rules, build_truck, check
from tests.solver.days import customer, day, item, truck

RIGID = Axles(
    wheelbase=4000,
    front_axle_to_body=1000,
    front_axle_limit=3000,
    front_axle_empty=2000,
    rear_axle_limit=5000,
    rear_axle_empty=2000,
)
SEMI = Axles(
    wheelbase=4000,
    fifth_wheel_lead=1000,
    kingpin_setback=1000,
    trailer_wheelbase=8000,
    front_axle_limit=7000,
    front_axle_empty=5000,
    rear_axle_limit=11500,
    rear_axle_empty=3000,
    trailer_axle_limit=24000,
    trailer_axle_empty=4000,
)


def made(rules, *placed, vehicle=None):
    """Each entry is (stop, item, x, y, z); the stops are visited in the order of the alphabet."""
    stops = sorted({entry[0] for entry in placed})
    orders = {stop: [entry[1] for entry in placed if entry[0] == stop] for stop in stops}
    customers = [
        customer(stop, items=[replace(each, quantity=order.count(each)) for each in dict.fromkeys(order)])
        for stop, order in orders.items()
    ]
    problem = day(customers, vehicle or truck(6000, 2000, 4000), rules=rules)
    boxes = [
        Box(customer=stop, item=i.id, x=x, y=y, z=z, length=i.length, width=i.width, height=i.height)
        for stop, i, x, y, z in placed
    ]
    return problem, build_truck(problem, "van", stops, boxes)


def faults(rules, *placed, vehicle=None):
    problem, trip = made(rules, *placed, vehicle=vehicle)
    return [(found.rule, found.message) for found in check(problem, Plan(trucks=(trip,)))]


def cube(name, weight, **rest):
    return item(1000, 1000, 1000, name, weight=weight, **rest)


BEARING, STABILITY = Rules(bearing=True), Rules(stability=True, min_support=0.1)


@pytest.mark.parametrize(("upper", "holds"), [(300, True), (301, False)])
def test_a_box_takes_the_pressure_of_three_metres_of_its_kind(upper, holds):
    found = faults(BEARING, ("A", cube("lower", 100), 0, 0, 0), ("A", cube("upper", upper), 0, 0, 1000))
    assert (found == []) is holds


def test_a_small_box_presses_harder():
    anvil = item(500, 500, 500, "anvil", weight=80)
    ((rule, message),) = faults(BEARING, ("A", cube("crate", 100), 0, 0, 0), ("A", anvil, 0, 0, 1000))
    assert rule == "bearing"
    assert all(part in message for part in ("anvil", "crate", "80 kg", "75 kg"))


def test_a_stated_limit_replaces_the_pressure_and_counts_all_above():
    crate, anvil = cube("crate", 1, max_load=150), item(500, 500, 500, "anvil", weight=80)
    assert faults(BEARING, ("A", crate, 0, 0, 0), ("A", anvil, 0, 0, 1000)) == []
    ((_, message),) = faults(
        BEARING, ("A", crate, 0, 0, 0), ("A", anvil, 0, 0, 1000), ("A", anvil, 0, 0, 1500)
    )
    assert "carries 160 kg; it may carry 150 kg" in message


def test_identical_boxes_carry_each_other():
    box = cube("box", 10, max_load=15)
    found = faults(BEARING, *(("A", box, 0, 0, z) for z in (0, 1000, 2000)))
    assert [message for _, message in found] == ["box for A at (0, 0, 0) carries 20 kg; it may carry 15 kg."]


def test_weight_is_shared_by_area_and_a_box_of_unknown_weight_has_no_limit():
    placed = [
        ("A", cube("left", 1, max_load=50), 0, 0, 0),
        ("A", cube("right", 0), 1000, 0, 0),
        ("A", cube("top", 100), 750, 0, 1000),
    ]
    problem, trip = made(BEARING, *placed)
    assert solver.strength_used(problem, trip.boxes) == [0.5, None, 0]
    assert faults(BEARING, *placed) == []


def test_a_box_whose_middle_is_past_the_edge_topples():
    base, top = ("A", cube("base", 10), 0, 0, 0), cube("top", 10)
    assert faults(STABILITY, base, ("A", top, 499, 0, 1000)) == []
    assert faults(STABILITY, base, ("A", top, 501, 0, 1000)) == [
        ("stability", "top for A at (501, 0, 1000) (10 kg) would topple.")
    ]


@pytest.mark.parametrize(("weight", "stands"), [(10, True), (100, False)])
def test_a_weight_on_an_overhang_tips_it_if_heavy_enough(weight, stands):
    tip = ("A", item(100, 100, 100, "tip", weight=weight), 1150, 0, 2000)
    found = faults(STABILITY, ("A", cube("base", 10), 0, 0, 0), ("A", cube("plank", 10), 250, 0, 1000), tip)
    assert (found == []) is stands


@pytest.mark.parametrize(("owner", "expected"), [("B", []), ("A", ["stability"])])
def test_a_counterweight_must_not_leave_first(owner, expected):
    ballast = (owner, item(200, 1000, 200, "ballast", weight=500), 600, 0, 2000)
    found = faults(
        STABILITY, ("B", cube("base", 10), 0, 0, 0), ("B", cube("plank", 10), 600, 0, 1000), ballast
    )
    assert [rule for rule, _ in found] == expected
    assert all(message.endswith("after stop 1.") for _, message in found)


def test_without_the_unloading_order_no_box_may_be_left_hanging():
    placed = ("A", cube("first", 10), 0, 0, 0), ("B", cube("second", 10), 0, 0, 1000)
    assert faults(Rules(lifo=False), *placed) == []
    assert [rule for rule, _ in faults(Rules(lifo=False, stability=True), *placed)] == ["stability"]


def test_axle_loads_follow_the_lever_rule():
    problem, trip = made(
        Rules(), ("A", cube("a", 1000), 1500, 0, 0), vehicle=truck(6000, 2000, 2000, axles=RIGID)
    )
    assert solver.axle_loads(problem, "van", trip.boxes) == (
        ("front axle", 2250, 3000),
        ("rear axle", 2750, 5000),
    )
    problem, trip = made(
        Rules(), ("A", cube("a", 8000), 2500, 0, 0), vehicle=truck(13600, 2000, 2000, axles=SEMI)
    )
    assert [axle.load for axle in solver.axle_loads(problem, "van", trip.boxes)] == [6500, 7500, 6000]
    assert solver.axle_loads(replace(problem, fleet=[truck()]), "van", trip.boxes) == ()


def test_taking_weight_off_the_tail_loads_the_front():
    placed = ("B", cube("nose", 2000), 0, 0, 0), ("A", cube("tail", 1000), 5000, 0, 0)
    van = truck(6000, 2000, 2000, axles=RIGID)
    assert faults(Rules(axles=True), *placed, vehicle=van) == [
        ("axles", "The load on the front axle is 3,250 kg after stop 1; the limit is 3,000 kg.")
    ]
    assert faults(Rules(), *placed, vehicle=van) == []


@pytest.mark.parametrize(("y", "side"), [(0, "left"), (299, "left"), (300, ""), (700, ""), (701, "right")])
def test_a_box_across_the_middle_counts_in_proportion(y, side):
    found = faults(
        Rules(balance=True), ("A", cube("a", 1000), 0, y, 0), vehicle=truck(6000, 2000, 2000, payload=1000)
    )
    assert [message.split()[1] for _, message in found] == [side] * bool(side)


@pytest.mark.parametrize(("weight", "height", "holds"), [(25, 999, True), (26, 1000, True), (26, 999, False)])
def test_lifting(weight, height, holds):
    rules = Rules(lift_weight=25, lift_height=height)
    found = faults(rules, ("A", cube("base", 500), 0, 0, 0), ("A", cube("top", weight), 0, 0, 1000))
    assert [rule for rule, _ in found] == ["lifting"] * (not holds)


def test_floor_only_holds_under_any_rules():
    safe = cube("safe", 1, floor_only=True)
    found = faults(Rules(support=False, fragility=False), ("A", safe, 0, 0, 0), ("A", safe, 0, 0, 1000))
    assert found == [("floor", "safe for A at (0, 0, 1000) must stand on the floor.")]


@pytest.mark.parametrize(
    ("placed", "holds"),
    [
        ((30, 20, 10), True),
        ((20, 30, 10), True),
        ((30, 10, 20), True),
        ((10, 30, 20), True),
        ((10, 20, 30), False),
    ],
)
def test_a_box_on_its_side_keeps_its_length_level(placed, holds):
    problem, trip = made(Rules(), ("A", item(30, 20, 10, rotation=Rotation.SIDE), 0, 0, 0))
    turned = replace(trip.boxes[0], **dict(zip(("length", "width", "height"), placed, strict=True)))
    assert (check(problem, Plan(trucks=(replace(trip, boxes=(turned,)),))) == []) is holds


@pytest.mark.parametrize(
    "change",
    [{"wheelbase": 0}, {"front_axle_limit": 2000}, {"rear_axle_empty": -1}, {"trailer_wheelbase": 0}],
)
def test_impossible_axles_are_refused(change):
    with pytest.raises(ValueError, match=next(iter(change))):
        replace(RIGID, **change)
