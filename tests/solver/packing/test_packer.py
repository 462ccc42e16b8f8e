import random
from dataclasses import replace
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from solver import Plan, Rotation, build_truck, check
from solver.compiled.random_draws import seed_thread
from solver.packing.packer import Packer
from tests.solver.days import ALL_RULE_SETS, customer, day, item, random_items, solved, truck


@pytest.fixture(scope="module", autouse=True)
def compiled():
    solver.prepare()


def overlap(a, b, start, size):
    return max(getattr(a, start), getattr(b, start)) < min(
        getattr(x, start) + getattr(x, size) for x in (a, b)
    )


def loads(problem, effort):
    """Does the packer find a load for all customers? Any load must be legal, and loadable as listed."""
    seed_thread(0)
    cargo = {c.id: c.items for c in problem.customers}
    boxes = Packer(problem.rules).load_boxes(problem.fleet[0], cargo, effort)
    if boxes is None:
        return False
    assert check(problem, Plan(trucks=(build_truck(problem, "van", list(cargo), boxes),))) == []
    for earlier, later in combinations(boxes, 2):
        if overlap(earlier, later, "y", "width"):
            assert not (overlap(earlier, later, "x", "length") and later.z + later.height == earlier.z)
            assert not (overlap(earlier, later, "z", "height") and later.x < earlier.x)
    return True


side = st.integers(1, 12)
lines = st.tuples(
    side, side, side, st.integers(1, 9), st.booleans(), st.booleans(), st.sampled_from(Rotation)
)


@pytest.mark.parametrize("rules", ALL_RULE_SETS, ids=repr)
@settings(max_examples=40)
@given(
    stops=st.lists(st.lists(lines, min_size=1, max_size=3), min_size=1, max_size=5),
    space=st.tuples(st.integers(12, 70), st.integers(12, 30), st.integers(12, 30)),
    scale=st.sampled_from([1, 7, 499]),
    share=st.sampled_from([0.3, 0.5, 0.7, 0.75, 1.0]),
)
def test_any_load_passes_the_checker(rules, stops, space, scale, share):
    customers = [
        customer(
            f"C{stop}",
            items=[
                item(a * scale, b * scale, c * scale, str(n), quantity=q, fragile=f, stackable=s, rotation=r)
                for n, (a, b, c, q, f, s, r) in enumerate(order)
            ],
        )
        for stop, order in enumerate(stops)
    ]
    length, width, height = (size * scale for size in space)
    problem = day(customers, truck(length, width, height), rules=replace(rules, min_support=share))
    if not loads(problem, 1):  # it may be too much for this truck, but not for one that takes it in a row
        row = sum(max(i.length, i.width, i.height) * i.quantity for c in customers for i in c.items)
        assert row > length
        assert loads(replace(problem, fleet=(truck(row, width, height),)), 1)


@pytest.mark.parametrize("rules", ALL_RULE_SETS, ids=repr)
@pytest.mark.parametrize("scale", [1, 100])
def test_tight_loads_are_found_and_legal(rules, scale):
    draw, van, found = random.Random(5), truck(60 * scale, 25 * scale, 30 * scale), []
    while len(found) < 25:
        customers = [
            customer(f"C{stop}", items=random_items(draw, scale)) for stop in range(draw.randint(3, 6))
        ]
        if 0.45 < sum(c.volume for c in customers) / van.volume < 0.65:
            found.append(loads(day(customers, van, rules=rules), 8))
    assert sum(found) >= 8


PALLET = {"height": 1500, "stackable": False}
FULL_TRUCKS = {
    "27 upright boxes": (27, item(650, 660, 830), truck(2000, 2000, 3000)),
    "three boxes turned": (3, item(400, 300, 300), truck(900, 400, 300)),
    "34 pallets in a trailer": (34, item(1200, 800, **PALLET), truck(13600, 2400, 2700)),
    "11 pallets in a container": (11, item(1200, 800, **PALLET), truck(5890, 2350, 2390)),
    "30 pallets in inches": (30, item(1219, 1016, **PALLET), truck(16002, 2438, 2743)),
    "600 cartons": (600, item(600, 400, 400), truck(10000, 2400, 2400)),
}


@pytest.mark.parametrize("case", FULL_TRUCKS)
@pytest.mark.parametrize("seed", range(3))
def test_a_full_truck_for_one_customer(case, seed):
    quantity, box, vehicle = FULL_TRUCKS[case]
    plan = solved(day([customer("A", items=[replace(box, quantity=quantity)])], vehicle), 50, seed=seed)
    assert [len(truck.boxes) for truck in plan.trucks] == [quantity]


@pytest.mark.parametrize("case", list(FULL_TRUCKS)[:5])
def test_a_full_truck_with_a_box_for_each_customer(case):
    quantity, box, vehicle = FULL_TRUCKS[case]
    plan = solved(day([customer(f"C{n}", 100, n, [box]) for n in range(quantity)], vehicle), 3000)
    assert [len(truck.boxes) for truck in plan.trucks] == [quantity]


def test_identical_boxes_stand_in_walls_from_the_cab():
    problem = day([customer("A", items=[item(500, 500, 500, quantity=48)])], truck(6000, 2000, 2000))
    places = {(box.x, box.y, box.z) for box in solved(problem, 10).trucks[0].boxes}
    assert places == {
        (x, y, z) for x in (0, 500, 1000) for y in range(0, 2000, 500) for z in range(0, 2000, 500)
    }
