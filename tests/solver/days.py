"""Small problems for the solver's tests."""

import random

import solver
from solver import Customer, Item, Problem, Rotation, Rules, Site, Vehicle

ALL_RULE_SETS = [
    Rules(support=support, fragility=fragility, lifo=lifo, manual_lifo=manual)
    for support in (True, False)
    for fragility in (True, False)
    for lifo, manual in ((True, False), (True, True), (False, False))
]
WEIGHT_RULES = ("bearing", "stability", "axles", "balance")
SAFE = Rules(**dict.fromkeys(WEIGHT_RULES, True))


def item(length=10, width=10, height=10, id="box", **rest):
    return Item(id=id, length=length, width=width, height=height, **rest)


def customer(id, x=10, y=0, items=None, **rest):
    return Customer(id=id, x=x, y=y, items=items or [item()], **rest)


def truck(length=100, width=100, height=100, name="van", **rest):
    return Vehicle(name=name, length=length, width=width, height=height, **rest)


def day(customers, *fleet, **rest):
    return Problem(depot=Site(id="depot", x=0, y=0), customers=customers, fleet=fleet or [truck()], **rest)


def solved(problem, iterations=2000, **options):
    plan = solver.solve(problem, **{"time_limit": 60, "threads": 1, "max_iterations": iterations, **options})
    assert solver.check(problem, plan) == []
    return plan


def routes(plan):
    return sorted(truck.customers for truck in plan.trucks)


def random_items(draw, scale=1):
    return [
        item(
            draw.randint(10 * scale, 36 * scale),
            draw.randint(5 * scale, 15 * scale),
            draw.randint(6 * scale, 18 * scale),
            id=f"item {number}",
            weight=draw.randint(1, 20),
            quantity=draw.choice([1, 1, 1, 2]),
            fragile=draw.random() < 0.25,
            stackable=draw.random() < 0.9,
            rotation=draw.choice(list(Rotation)),
        )
        for number in range(draw.randint(1, 2))
    ]


def random_day(seed, size=14, **rest):
    draw = random.Random(seed)
    customers = [
        customer(f"C{n}", draw.uniform(-30, 30), draw.uniform(-30, 30), random_items(draw))
        for n in range(size)
    ]
    return day(customers, truck(60, 25, 30, payload=120), **rest)


NO_RULES = Rules(support=False, fragility=False, lifo=False)


def cargo(items, *fleet, **rest):
    """A problem for `load`, from a list of items or from such lists by customer."""
    return Problem.for_loading(items if isinstance(items, dict) else {"": items}, fleet or [truck()], **rest)


def loaded(problem, iterations=2000, **options):
    plan = solver.load(problem, **{"time_limit": 60, "threads": 1, "max_iterations": iterations, **options})
    assert solver.check(problem, plan) == []
    for each in plan.trucks:
        assert_loading_order(each.boxes)
    return plan


def assert_loading_order(boxes):
    """No box comes after one that rests on it, or that stands between it and the door."""
    for position, first in enumerate(boxes):
        for later in boxes[position + 1 :]:
            if first.y < later.y + later.width and later.y < first.y + first.width:
                is_level = first.z < later.z + later.height and later.z < first.z + first.height
                is_beneath = first.x < later.x + later.length and later.x < first.x + first.length
                assert not (is_level and later.x < first.x)
                assert not (is_beneath and later.z + later.height == first.z)
