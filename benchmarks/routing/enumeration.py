"""Small days that mix trips, depots, breaks, needs, priorities, windows and goods, against enumeration."""

from __future__ import annotations

import argparse
import math
import random
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

import solver
from benchmarks.measuring import Targets, side_by_side
from solver import (
    Compartment,
    Counted,
    Customer,
    Item,
    Matrix,
    Priority,
    Problem,
    Site,
    Temperature,
    Travel,
    Vehicle,
)
from solver.checking.apart import goods_violations
from solver.checking.driving import driving_violations
from solver.common.messages import contains
from solver.common.priorities import priority_weights
from solver.common.travel import travel_tables
from solver.common.wording import Reason

# Reasons that call an order impossible.
_CLAIMS = (
    Reason.NO_ROAD,
    Reason.WINDOW_CLOSES,
    Reason.DAY_TOO_LONG,
    Reason.ENDS_TOO_LATE,
    Reason.UNLOADS_LATE,
    Reason.STOP_OUTLASTS_WINDOW,
    Reason.TOO_MUCH_DRIVING,
    Reason.STOP_NEEDS_BREAK,
    Reason.DAY_OVER_LAW,
    Reason.DRIVES_TOO_LATE,
    Reason.LEAVES_TOO_LATE,
    Reason.NO_ROAD_TO_END,
    Reason.NEEDS,
    Reason.NO_SPACE_AT,
    Reason.DOOR,
    Reason.NO_TRUCK_RETURNS,
)
_FEATURES = ("trips", "depots", "open", "hours", "break", "needs", "priority", "windows", "roads")
_CELL = 50
_Trips = tuple[tuple[int, ...], ...]
Costs = dict[frozenset[int], float]  # by the positions of the customers who are served


def mixed_day(seed: int, most_stops: int = 7) -> Problem:
    draw = random.Random(seed)
    on = {name for name in _FEATURES if draw.random() < 0.4}
    depots = [
        Site(
            id=f"D{n}",
            x=draw.randint(-20, 20),
            y=draw.randint(-20, 20),
            window_end=draw.choice((math.inf, 300)),
        )
        for n in range(1 + ("depots" in on))
    ]
    customers = [_customer(draw, f"C{n}", on) for n in range(draw.randint(2, most_stops))]
    fleet = [
        _vehicle(draw, f"T{n}", on, depots[n % len(depots)].id) for n in range(draw.randint(len(depots), 2))
    ]
    matrix = None
    if "roads" in on:
        ids = tuple(site.id for site in (*depots, *customers))
        legs = [
            [draw.choice((math.inf, draw.randint(5, 30), draw.randint(5, 120))) for _ in ids] for _ in ids
        ]
        matrix = Matrix(ids=ids, distances=np.array(legs))
    return Problem(
        depot=depots[0],
        other_depots=tuple(depots[1:]),
        customers=tuple(customers),
        fleet=tuple(fleet),
        travel=Travel(matrix=matrix),
    )


def with_collections(problem: Problem, seed: int) -> Problem:
    """Boxes that each take one place on the floor, in trucks of few lanes, some with a low door."""
    draw = random.Random(seed)

    def items(customer: Customer) -> Iterator[Item]:
        box = replace(customer.items[0], length=_CELL, width=_CELL, height=draw.choice((60, 60, 60, 90)))
        for collect in draw.choice(((False,), (True,), (False, True))):
            yield replace(box, id=f"box {collect}", weight=draw.randint(1, 5), collect=collect)

    fleet = (
        replace(v, length=_CELL * draw.randint(1, 4), width=_CELL * draw.randint(1, 3), door_height=door)
        for v in problem.fleet
        for door in [draw.choice((None, None, 80))]
    )
    customers = (replace(customer, items=tuple(items(customer))) for customer in problem.customers)
    return replace(problem, customers=tuple(customers), fleet=tuple(fleet))


def with_pins_and_carriers(problem: Problem, seed: int) -> Problem:
    """Pins, carriers, and limits on stops and kilometres."""
    draw, names = random.Random(seed), [vehicle.name for vehicle in problem.fleet]

    def pin() -> str:
        name = draw.choice(names)
        return name if draw.random() < 0.2 else ""

    customers = (
        replace(
            customer,
            truck=pin(),
            carrier_cost=draw.choice((None, draw.randint(5, 40), draw.randint(20, 120))),
        )
        for customer in problem.customers
    )
    fleet = (
        replace(v, max_stops=draw.choice((None, 2, 3)), max_km=draw.choice((math.inf, 90, 150)))
        for v in problem.fleet
    )
    return replace(problem, customers=tuple(customers), fleet=tuple(fleet))


def with_goods(problem: Problem, seed: int) -> Problem:
    """Each order has one temperature and perhaps a group; trucks are dry, cold or have compartments."""
    draw, groups = random.Random(seed), ("acid", "base", "food")

    def marked(customer: Customer) -> Customer:
        group, other = draw.sample(groups, 2)
        cold = draw.choice((Temperature.AMBIENT, *Temperature))
        apart_from = (other,) if draw.random() < 0.25 else ()
        items = (replace(i, temperature=cold, group=group, apart_from=apart_from) for i in customer.items)
        return replace(customer, items=tuple(items))

    def fitted(vehicle: Vehicle) -> Vehicle:
        kept = draw.sample(list(Temperature), draw.choice((0, 0, 2, 3)))
        has = () if kept else draw.choice(((), ("refrigerated",), ("freezer",), ("freezer",)))
        parts = tuple(Compartment(temperature=temperature) for temperature in kept)
        return replace(vehicle, has=vehicle.has + has, compartments=parts)

    customers, fleet = tuple(map(marked, problem.customers)), tuple(map(fitted, problem.fleet))
    return replace(problem, customers=customers, fleet=fleet)


def _may_carry(problem: Problem, trip: solver.Truck) -> bool:
    lines = [(stop, item) for stop in trip.customers for item in problem.customers_by_id[stop].items]
    kept = {part.temperature for part in problem.vehicles_by_name[trip.vehicle].compartments}
    if kept and not all(item.collect or item.temperature in kept for _, item in lines):
        return False
    aboard = tuple(Counted(customer=stop, item=item.id, quantity=1) for stop, item in lines)
    return not any(goods_violations(problem, replace(trip, counted=aboard)))


def _can_be_loaded(vehicle: Vehicle, stops: list[Customer]) -> bool:
    """For such boxes. A lane holds deliveries or collections, but never both at once."""
    items = [(position, item) for position, stop in enumerate(stops) for item in stop.items]
    for leg in range(len(stops) + 1):
        aboard = [item for position, item in items if (position < leg) == item.collect]
        counts = Counter(item.collect for item in aboard).values()
        lanes = sum(math.ceil(count / (vehicle.length // _CELL)) for count in counts)
        if lanes > vehicle.width // _CELL or sum(item.weight for item in aboard) > vehicle.payload:
            return False
    return all(
        i.height <= (vehicle.door_height or i.height) and (vehicle.returns or not i.collect) for _, i in items
    )


def _customer(draw: random.Random, name: str, on: set[str]) -> Customer:
    opens, is_timed = draw.randint(0, 150), draw.random() < 0.5
    is_twice = is_timed and "windows" in on
    return Customer(
        id=name,
        x=draw.randint(-30, 30),
        y=draw.randint(-30, 30),
        items=(Item(id="box", length=1, width=1, height=1, weight=draw.randint(1, 5)),),
        service_minutes=draw.randint(0, 25),
        window_start=opens if is_timed else 0,
        window_end=opens + (150 if is_twice else 70) if is_timed else math.inf,
        closed=((opens + 20, opens + 120),) if is_twice else (),
        needs=("lift",) if "needs" in on and draw.random() < 0.3 else (),
        priority=draw.choice(list(Priority)) if "priority" in on else Priority.NORMAL,
    )


def _vehicle(draw: random.Random, name: str, on: set[str], depot: str) -> Vehicle:
    return Vehicle(
        name=name,
        length=100,
        width=100,
        height=100,
        count=draw.randint(1, 2),
        payload=draw.randint(5, 12),
        fixed_cost=draw.choice((0, 40)),
        cost_per_hour=draw.choice((0, 30)),
        shift_end=draw.choice((math.inf, 260, 400)),
        depot=depot,
        has=("Lift",) if draw.random() < 0.6 else (),
        returns=not ("open" in on and draw.random() < 0.6),
        max_trips=draw.randint(2, 3) if "trips" in on else 1,
        reload_minutes=draw.randint(0, 20),
        max_hours=draw.uniform(2, 4) if "hours" in on else math.inf,
        break_minutes=30 if "break" in on else 0,
        break_start=(opens := draw.randint(40, 120)),
        break_end=opens + draw.randint(0, 40),
    )


def _shifts(problem: Problem, vehicle: Vehicle) -> Iterator[tuple[_Trips, float]]:
    """Every day of this truck that is not plainly late or overweight, with its kilometres up to the last
    stop.
    """
    stops, home = problem.customers, len(problem.customers)
    distances, minutes = (t.tolist() for t in travel_tables(problem, [*stops, problem.depot_of(vehicle)]))

    def extend(trips: _Trips, weight: float, clock: float, driven: float) -> Iterator[tuple[_Trips, float]]:
        here = trips[-1][-1] if trips else home
        for stop in set(range(home)).difference(*trips):
            ways = (
                [((*trips[:-1], (*trips[-1], stop)), weight, minutes[here][stop], distances[here][stop])]
                if trips
                else []
            )
            if len(trips) < vehicle.max_trips:
                by_the_depot = (table[here][home] + table[home][stop] for table in (minutes, distances))
                ways.append(((*trips, (stop,)), 0, next(by_the_depot), next(by_the_depot)))
            for longer, aboard, drive, length in ways:
                start = max(clock + drive, stops[stop].window_start)
                load = aboard + sum(item.weight for item in stops[stop].items if not item.collect)
                if stops[stop].items[0].length == _CELL and not _can_be_loaded(
                    vehicle, [stops[n] for n in longer[-1]]
                ):
                    continue
                if load <= vehicle.payload and start <= min(stops[stop].window_end, vehicle.shift_end, 1e6):
                    yield longer, driven + length
                    yield from extend(longer, load, start + stops[stop].service_minutes, driven + length)

    return extend((), 0, 0, 0)


def _cheapest_shifts(problem: Problem, vehicle: Vehicle) -> Costs:
    ids = [customer.id for customer in problem.customers]
    cheapest: Costs = {}
    for trips, driven in sorted(_shifts(problem, vehicle), key=lambda shift: shift[1]):
        served = frozenset[int]().union(*trips)
        if vehicle.fixed_cost + vehicle.cost_per_km * driven < cheapest.get(served, math.inf):
            shift = solver.build_shift(
                problem, vehicle.name, [([ids[n] for n in trip], ()) for trip in trips]
            )
            if not any(driving_violations(problem, shift)) and all(_may_carry(problem, t) for t in shift):
                cheapest[served] = min(sum(trip.cost for trip in shift), cheapest.get(served, math.inf))
    return cheapest


def optimum(
    problem: Problem, cheapest_shifts: Callable[[Problem, Vehicle], Costs] = _cheapest_shifts
) -> tuple[tuple[float, float], set[str]]:
    """The best rank of any plan, and the customers whom some plan serves."""
    ids = [customer.id for customer in problem.customers]
    plans: Costs = {frozenset(): 0.0}
    for vehicle in problem.fleet:
        cheapest = cheapest_shifts(problem, vehicle)
        for _ in range(vehicle.count or 0):
            for done, cost in list(plans.items()):
                for served in filter(done.isdisjoint, cheapest):
                    plans[done | served] = min(cost + cheapest[served], plans.get(done | served, math.inf))
    by_priority = priority_weights(problem, ((customer, 1) for customer in problem.customers))

    def rank(served: frozenset[int]) -> tuple[float, float]:
        left = [customer for n, customer in enumerate(problem.customers) if n not in served]
        shortfall = sum(by_priority[customer.priority] for customer in left if customer.carrier_cost is None)
        return shortfall, plans[served] + sum(customer.carrier_cost or 0 for customer in left)

    best = min(map(rank, plans))
    return best, {ids[n] for served in plans for n in served}


def verdict(
    seed: int,
    iterations: int,
    most_stops: int = 7,
    collections: bool = False,
    pins_and_carriers: bool = False,
    goods: bool = False,
) -> str:
    problem = mixed_day(seed, most_stops)
    problem = with_collections(problem, seed) if collections else problem
    problem = with_pins_and_carriers(problem, seed) if pins_and_carriers else problem
    problem = with_goods(problem, seed) if goods else problem
    (left, cost), servable = optimum(problem)
    plan = solver.solve(
        problem, time_limit=60, threads=1, max_iterations=iterations
    )  # raises if it is illegal
    proven = (entry for entry in plan.unserved if not contains(entry.reason, [Reason.NOT_EVEN_ALONE]))
    if any(entry.customer in servable and contains(entry.reason, _CLAIMS) for entry in proven):
        return "falsely impossible"
    found = solver.rank(problem, plan)
    if found < (left, cost - 1e-6):
        return "below the optimum"
    return "optimal" if found <= (left, cost + 1e-6) else "not optimal"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=400)
    parser.add_argument("--first", type=int, default=1000, help="seed")
    parser.add_argument(
        "--collections", action="store_true", help="also collections, narrow trucks and doors"
    )
    parser.add_argument("--pins-and-carriers", action="store_true", help="also pins, carriers and limits")
    parser.add_argument("--goods", action="store_true", help="also temperatures and goods kept apart")
    args, targets = parser.parse_args(), Targets()
    seeds = range(args.first, args.first + args.days)
    verdicts = list(
        side_by_side(
            partial(
                verdict,
                iterations=20_000,
                collections=args.collections,
                pins_and_carriers=args.pins_and_carriers,
                goods=args.goods,
            ),
            seeds,
            solver.core_count(),
        )
    )
    print(
        "Seeds with another outcome:", {s: v for s, v in zip(seeds, verdicts, strict=True) if v != "optimal"}
    )
    counts = Counter(verdicts)
    targets.at_least("Optimal, %", 100 * counts["optimal"] / args.days, 99)
    targets.at_most(
        "Illegal or falsely impossible", counts["falsely impossible"] + counts["below the optimum"], 0
    )
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
