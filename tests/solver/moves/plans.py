"""Plans that are written out, so that no search decides what a test starts from."""

import solver
from solver import Box, Counted, Item, Plan, Unserved, Vehicle
from tests.solver.days import customer


def order(id, x, y=0, weight=1, collect=False, **rest):
    return customer(id, x, y, [Item(id="goods", weight=weight, collect=collect)], **rest)


def van(name="van", payload=10, **rest):
    return Vehicle(name=name, payload=payload, **rest)


def planned(problem, *shifts):
    """Each shift is like "AB C": two trips of the first vehicle, with boxes in a row. Others are unserved."""

    def load(stops):
        x = 0
        for name in reversed(stops):
            (goods,) = problem.customers_by_id[name].items
            if goods.is_measured:
                sizes = {side: getattr(goods, side) for side in ("length", "width", "height")}
                yield Box(customer=name, item=goods.id, x=x, y=0, z=0, **sizes)
                x += goods.length
            else:
                yield Counted(customer=name, item=goods.id, quantity=goods.quantity)

    vehicle = problem.fleet[0].name
    built = (solver.build_shift(problem, vehicle, [(t, load(t)) for t in each.split()]) for each in shifts)
    left = (Unserved(customer=c.id, reason="Late.") for c in problem.customers if c.id not in "".join(shifts))
    plan = Plan(trucks=tuple(trip for shift in built for trip in shift), unserved=tuple(left))
    assert solver.check(problem, plan) == []
    return plan


def written(plan):
    return [" ".join("".join(trip.customers) for trip in shift) for shift in plan.shifts]
