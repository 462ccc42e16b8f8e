"""Small days on a line, at a kilometre a minute, with routes that the test chooses."""

import solver
from solver import Box, Plan, Travel
from tests.solver.days import customer, day, item, truck

EIGHT = 480


def stop(name, x, y=0, **rest):
    """Its box fills the truck's width and height, so the boxes stand in one row."""
    return customer(name, x, y, **{"items": [item(20, 100, 100, weight=10)], "service_minutes": 10, **rest})


def pickup(name, x, y=0, weight=10, **rest):
    return stop(name, x, y, items=[item(20, 100, 100, id="return", weight=weight, collect=True)], **rest)


def van(**rest):
    return truck(**{"count": 1, "shift_start": EIGHT, **rest})


def line(stops, *fleet):
    return day(stops, *(fleet or [van()]), travel=Travel(speed=60, detour=1))


def in_a_row(problem, names):
    boxes = []
    for name in reversed(names):
        (goods,) = problem.customers_by_id[name].items
        sizes = {"length": goods.length, "width": goods.width, "height": goods.height}
        x = sum(box.length for box in boxes)
        boxes += [] if goods.collect else [Box(customer=name, item=goods.id, x=x, y=0, z=0, **sizes)]
    return boxes


def planned(problem, *shifts, slots=None):
    """Each shift is its trips, as in "AB C": a letter is a stop. Trucks go in the fleet's order."""
    names = [vehicle.name for vehicle in problem.fleet for _ in range(vehicle.count)]
    trips = [
        trip
        for name, shift in zip(names, shifts, strict=False)
        for trip in solver.build_shift(problem, name, [(t, in_a_row(problem, t)) for t in shift.split()])
    ]
    plan = Plan(trucks=tuple(trips))
    assert solver.check(problem, plan) == []
    return solver.promise_slots(problem, plan, slots) if slots else plan


def starts(plan):
    return {each.customer: round(each.start, 3) for trip in plan.trucks for each in trip.stops}


def routes(plan):
    return [" ".join("".join(trip.customers) for trip in shift) for shift in plan.shifts]


def reasons(plan):
    return {entry.customer: str(entry.reason) for entry in plan.unserved}
