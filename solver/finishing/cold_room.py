"""When the trucks that take several temperatures together are full, some goods go on other trucks.

The search takes an order in as few parts as any type of truck allows. Here it runs again with some orders
divided further: first those that were left behind, then served ones, until the room should suffice.
"""

from __future__ import annotations

import math
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import permutations, product

import numpy as np

from solver.common.priorities import priority_weights
from solver.common.wording import Reason
from solver.editing.insertion import boxes_left, with_load, without_stops
from solver.evaluation.apart import may_take
from solver.evaluation.capacity import shares_of
from solver.evaluation.costs import Overtime
from solver.model import Customer, Item, Problem, Temperature, Vehicle
from solver.packing.one_truck import items_of
from solver.packing.splitting import SentOn
from solver.plan import Plan, Unserved
from solver.routing import plan_routes
from solver.routing.intake.reach import Reach, reaches_of
from solver.runtime.budget import Budget
from solver.runtime.threads import Watcher
from solver.trips import Shift, boxes_by_stop, cargo_of, trips_of

_ROUNDS, _UNTIMED_ITERATIONS = 3, 20_000
_SHARE, _LEAST_SECONDS, _MOST_SECONDS = 0.08, 0.25, 5.0  # of the first search's time, for each round
_WORK = 3_000  # for each load that two parts are to share again
_EASIEST_TO_SEND = Temperature.AMBIENT, Temperature.FROZEN, Temperature.CHILLED

_Lot = tuple[Customer, Sequence[Item]]  # an order, or the part of it that waits or is on one trip


def with_orders_divided(
    problem: Problem,
    plan: Plan,
    budget: Budget,
    seeds: Sequence[np.random.SeedSequence],
    watcher: Watcher,
    overtime: Overtime,
) -> Plan:
    """Only if that serves more. No order that is divided here is delivered in part."""
    if not problem.separates_goods:
        return plan
    seconds, iterations = min(max(_SHARE * budget.elapsed, _LEAST_SECONDS), _MOST_SECONDS), None
    if not budget.is_timed:
        seconds, iterations = budget.seconds, budget.iterations or _UNTIMED_ITERATIONS
    first, best, divided = plan, plan, dict[str, SentOn]()
    for _ in range(_ROUNDS):
        more = {name: {**sent, **divided.get(name, {})} for name, sent in _to_send_on(problem, plan).items()}
        if divided | more == divided or watcher.should_stop():
            break
        divided |= more
        again = Budget(seconds, iterations, seeks_bound=False)
        plan = plan_routes.search(
            problem, "default", again, seeds, plan.trucks, (), watcher, overtime, divided
        )
        whole = _without_halves(problem, plan, divided.keys() - first.split)
        if whole and _shortfall(problem, whole) < _shortfall(problem, best):
            best = replace(whole, history=(), lower_bound=None)
    return first if best is first else _rejoined(problem, best, divided, time.monotonic() + seconds)


def _to_send_on(problem: Problem, plan: Plan) -> dict[str, SentOn]:
    """By customer, goods that other trucks have room for, until they add up to what was left behind."""
    left = (problem.customers_by_id[e.customer] for e in plan.unserved if e.reason == Reason.NO_TRUCK_LEFT())
    boxes = {customer.id: boxes_left(plan, customer) for customer in left if customer.carrier_cost is None}
    waiting: list[_Lot] = [
        (problem.customers_by_id[name], items) for name, items in items_of(problem, boxes).items()
    ]
    wanted = {
        truck.name: truck
        for truck in problem.fleet
        if any(_suits(problem, truck, customer, [item]) for customer, items in waiting for item in items)
    }
    if not wanted:
        return {}
    largest = max(wanted.values(), key=lambda truck: (truck.volume, truck.payload))
    spare = {v.name: (math.inf if v.count is None else v.count) * v.max_trips for v in problem.fleet}
    served: list[_Lot] = []
    for trip in plan.trucks:
        cargo, truck = cargo_of(problem, trip), problem.vehicles_by_name[trip.vehicle]
        spare[truck.name] -= _share(problem, truck, [item for items in cargo.values() for item in items])
        served += [(problem.customers_by_id[name], cargo[name]) for name in cargo if truck.name in wanted]
    served.sort(key=lambda lot: -_share(problem, largest, lot[1]))
    lacking = sum(_share(problem, largest, items) for _, items in waiting)
    sent: defaultdict[str, dict[Temperature, int]] = defaultdict(dict)
    reaches = reaches_of(problem)
    for lots, temperature in product((waiting, served), _EASIEST_TO_SEND):
        for customer, items in lots:
            lines = [item for item in items if item.temperature is temperature]
            if lacking > 1e-9 and (other := _other_truck(problem, (customer, items), lines, spare, reaches)):
                sent[customer.id][temperature] = problem.fleet.index(other)
                spare[other.name] -= _share(problem, other, lines)
                lacking -= _share(problem, largest, lines)
    return dict(sent)


def _other_truck(
    problem: Problem, lot: _Lot, lines: Sequence[Item], spare: dict[str, float], reaches: Sequence[Reach]
) -> Vehicle | None:
    """The least cold type that has room for these lines, and may not take the whole lot."""
    customer, items = lot
    if len(lines) == len(items) or all(item.collect for item in lines) or customer.carrier_cost is not None:
        return None
    able = (
        truck
        for truck, reach in zip(problem.fleet, reaches, strict=True)
        if _suits(problem, truck, customer, lines)
        and not may_take(problem, truck, customer, items)
        and _share(problem, truck, lines) <= spare[truck.name] + 1e-9
        and reach.can_drive(customer)
    )
    return min(able, key=lambda truck: (truck.coldest, -truck.volume), default=None)


def _suits(problem: Problem, truck: Vehicle, customer: Customer, items: Sequence[Item]) -> bool:
    return truck.count != 0 and truck.is_equipped_for(customer) and may_take(problem, truck, customer, items)


def _share(problem: Problem, truck: Vehicle, items: Sequence[Item]) -> float:
    """Of the capacity that they fill most."""
    each = ((i.weight * i.quantity / truck.payload, *shares_of(i, truck, problem.rules)) for i in items)
    return float(max(map(sum, zip(*each, strict=True))))


def _without_halves(problem: Problem, plan: Plan, customers: set[str]) -> Plan | None:
    """Each of these orders is delivered in full, or not at all."""
    begun = {entry.customer for entry in plan.unserved if entry.partly} & customers
    if (shifts := without_stops(problem, plan.shifts, begun)) is None:
        return None
    unserved = (
        Unserved(customer=entry.customer, reason=Reason.NO_TRUCK_LEFT()) if entry.customer in begun else entry
        for entry in plan.unserved
    )
    split = tuple(customer for customer in plan.split if customer not in begun)
    return replace(plan, trucks=trips_of(shifts), unserved=tuple(unserved), split=split)


def _shortfall(problem: Problem, plan: Plan) -> float:
    weights = priority_weights(problem, ((customer, 1) for customer in problem.customers))
    left = (problem.customers_by_id[entry.customer] for entry in plan.unserved)
    return sum(
        weights[c.priority] * boxes_left(plan, c).total() / c.box_count
        for c in left
        if c.carrier_cost is None
    )


def _rejoined(problem: Problem, plan: Plan, customers: Iterable[str], deadline: float) -> Plan:
    """A part joins another where that one's trip has room after all, which saves a visit."""
    shifts = list(plan.shifts)
    for customer in customers:
        while time.monotonic() < deadline and (fewer := _with_one_visit_less(problem, shifts, customer)):
            shifts = fewer
    visits = Counter(stop for trip in trips_of(shifts) for stop in trip.customers)
    partly = {entry.customer for entry in plan.unserved if entry.partly}
    split = tuple(customer for customer in plan.split if visits[customer] > 1 or customer in partly)
    return replace(plan, trucks=trips_of(shifts), split=split)


def _with_one_visit_less(problem: Problem, shifts: Sequence[Shift], customer: str) -> list[Shift] | None:
    visits = [
        (n, t) for n, shift in enumerate(shifts) for t, trip in enumerate(shift) if customer in trip.customers
    ]
    for (source, its_turn), (target, turn) in permutations(visits, 2):
        if sum(number == source for number, _ in visits) > 1:
            continue
        cargo = boxes_by_stop(shifts[target][turn])
        cargo[customer] += boxes_by_stop(shifts[source][its_turn])[customer]
        joined = with_load(problem, shifts[target], turn, cargo, _WORK)
        if joined and (rest := without_stops(problem, [shifts[source]], {customer})) is not None:
            changed = {target: joined, source: rest[0] if rest else ()}
            return list(filter(None, (changed.get(n, shift) for n, shift in enumerate(shifts))))
    return None
