"""When the trucks that keep all of an order's temperatures are full, some of its goods go on other trucks.

The search takes each order whole if any type of truck can. Here it runs again with some orders divided by
temperature: first those that were left behind, then also served ones, to make room for what is still left.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.common.priorities import priority_weights
from solver.common.wording import Reason
from solver.editing.insertion import boxes_left, without_stops
from solver.evaluation.apart import may_take
from solver.evaluation.capacity import shares_of
from solver.evaluation.costs import Overtime
from solver.model import Customer, Item, Problem, Vehicle
from solver.packing.one_truck import items_of
from solver.plan import Plan, Unserved
from solver.routing import plan_routes
from solver.runtime.budget import Budget
from solver.runtime.threads import Watcher
from solver.trips import trips_of

_ROUNDS, _UNTIMED_ITERATIONS = 4, 20_000
_SHARE, _LEAST_SECONDS, _MOST_SECONDS = 0.08, 0.25, 5.0  # of the first search's time, for each round


def with_orders_divided(
    problem: Problem,
    plan: Plan,
    budget: Budget,
    seeds: Sequence[np.random.SeedSequence],
    watcher: Watcher,
    overtime: Overtime,
) -> Plan:
    """Only if that serves more. No order that is divided here is delivered in part."""
    if not problem.separates_goods or not _crowded_out(problem, plan):
        return plan
    seconds, iterations = min(max(_SHARE * budget.elapsed, _LEAST_SECONDS), _MOST_SECONDS), None
    if not budget.is_timed:
        seconds, iterations = budget.seconds, budget.iterations or _UNTIMED_ITERATIONS
    movable = {c.id: items for c in problem.customers if (items := _for_other_trucks(problem, c))}
    best, divided = plan, set[str]()
    for _ in range(_ROUNDS):
        left = _crowded_out(problem, plan)
        more = ({c.id for c in left} & movable.keys()) - divided
        more = more or _making_room(problem, plan, left, {c: movable[c] for c in movable if c not in divided})
        if not more or watcher.should_stop():
            break
        divided |= more
        again = Budget(seconds, iterations, seeks_bound=False)
        plan = plan_routes.search(
            problem, "default", again, seeds, plan.trucks, (), watcher, overtime, divided=divided
        )
        whole = _without_parts(problem, plan, divided)
        if whole and _shortfall(problem, whole) < _shortfall(problem, best):
            best = replace(whole, history=(), lower_bound=None)
    return best


def _crowded_out(problem: Problem, plan: Plan) -> list[Customer]:
    left = (problem.customers_by_id[e.customer] for e in plan.unserved if e.reason == Reason.NO_TRUCK_LEFT())
    return [customer for customer in left if customer.carrier_cost is None]


def _fleet_for(problem: Problem, customer: Customer) -> list[Vehicle]:
    return [truck for truck in problem.fleet if truck.count != 0 and truck.is_equipped_for(customer)]


def _for_other_trucks(problem: Problem, customer: Customer) -> list[Item]:
    """Of an order that some trucks may take whole, the lines that may also go on one that may not."""
    if len({item.temperature for item in customer.items}) == 1 or customer.carrier_cost is not None:
        return []
    fleet = _fleet_for(problem, customer)
    others = [truck for truck in fleet if not may_take(problem, truck, customer, customer.items)]
    if len(others) == len(fleet):
        return []
    return [item for item in customer.items if any(may_take(problem, v, customer, [item]) for v in others)]


def _making_room(
    problem: Problem, plan: Plan, left: Sequence[Customer], movable: dict[str, list[Item]]
) -> set[str]:
    """As few served orders as would free the share of a truck that the goods left behind need."""
    waiting = items_of(problem, {customer.id: boxes_left(plan, customer) for customer in left})
    wanted = {
        truck.name: truck
        for customer in left
        for truck in _fleet_for(problem, customer)
        if may_take(problem, truck, customer, waiting[customer.id])
    }
    freed = {
        stop: _share(problem, wanted[trip.vehicle], movable[stop])
        for trip in plan.trucks
        for stop in trip.customers
        if trip.vehicle in wanted and stop in movable
    }
    if not freed:
        return set()
    goods, chosen = [item for items in waiting.values() for item in items], set()
    needed = min(_share(problem, truck, goods) for truck in wanted.values())
    for stop in sorted(freed, key=lambda stop: -freed[stop]):
        chosen.add(stop)
        if (needed := needed - freed[stop]) <= 1e-9:
            break
    return chosen


def _share(problem: Problem, truck: Vehicle, items: Sequence[Item]) -> float:
    """Of the capacity that they fill most."""
    each = ((i.weight * i.quantity / truck.payload, *shares_of(i, truck, problem.rules)) for i in items)
    return float(max(map(sum, zip(*each, strict=True))))


def _without_parts(problem: Problem, plan: Plan, divided: set[str]) -> Plan | None:
    begun = {entry.customer for entry in plan.unserved if entry.partly} & divided
    if (shifts := without_stops(problem, plan.shifts, begun)) is None:
        return None
    return replace(
        plan,
        trucks=trips_of(shifts),
        unserved=tuple(
            Unserved(customer=entry.customer, reason=Reason.NO_TRUCK_LEFT())
            if entry.customer in divided
            else entry
            for entry in plan.unserved
        ),
        split=tuple(customer for customer in plan.split if customer not in begun),
    )


def _shortfall(problem: Problem, plan: Plan) -> float:
    weights = priority_weights(problem, ((customer, 1) for customer in problem.customers))
    left = (problem.customers_by_id[entry.customer] for entry in plan.unserved)
    return sum(
        weights[c.priority] * boxes_left(plan, c).total() / c.box_count
        for c in left
        if c.carrier_cost is None
    )
