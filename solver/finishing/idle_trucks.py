"""An order that fits whole only into trucks that are taken goes in parts on smaller ones that stand idle."""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.common.wording import Reason
from solver.editing.insertion import idle_vehicles
from solver.evaluation.apart import may_take
from solver.evaluation.capacity import has_capacity, peak_of
from solver.evaluation.cold import with_items
from solver.model import Customer, Priority, Problem, Vehicle
from solver.plan import Plan
from solver.routing import plan_routes
from solver.routing.intake.reach import Reach, reaches_of
from solver.runtime.budget import Budget
from solver.runtime.threads import Watcher

_SECONDS, _UNTIMED_SECONDS = 0.5, 60.0
_MOST_FAILURES, _ITERATIONS = 5, 200


def with_idle_trucks(problem: Problem, plan: Plan, is_timed: bool) -> Plan:
    """The most urgent orders first. None is delivered only in part, or for more than its carrier's price."""
    left = [e for e in plan.unserved if e.reason == Reason.NO_TRUCK_LEFT() and not e.partly]
    customers = [problem.customers_by_id[entry.customer] for entry in left]
    deadline, failures = time.monotonic() + (_SECONDS if is_timed else _UNTIMED_SECONDS), 0
    reaches = reaches_of(problem) if customers else []
    for customer in sorted(customers, key=lambda customer: -list(Priority).index(customer.priority)):
        if (seconds := deadline - time.monotonic()) <= 0 or failures == _MOST_FAILURES:
            break
        if (idle := _idle_fleet(problem, plan, customer, reaches)) and _might_take_in_parts(idle, customer):
            alone = replace(problem, customers=(with_items(problem, customer, customer.items),), fleet=idle)
            seeds = [np.random.SeedSequence(0)]
            more = plan_routes.search(
                alone, "default", Budget(seconds, _ITERATIONS), seeds, (), (), Watcher()
            )
            is_better = not more.unserved and (
                customer.carrier_cost is None or more.cost < customer.carrier_cost
            )
            failures += not is_better
            if is_better:
                plan = replace(
                    plan,
                    trucks=plan.trucks + more.trucks,
                    unserved=tuple(entry for entry in plan.unserved if entry.customer != customer.id),
                    split=tuple(dict.fromkeys(plan.split + more.split)),
                    history=(),
                )
    return plan


def _idle_fleet(
    problem: Problem, plan: Plan, customer: Customer, reaches: Sequence[Reach]
) -> tuple[Vehicle, ...]:
    by_name = dict(zip(problem.vehicles_by_name, reaches, strict=True))
    used = Counter(shift[0].vehicle for shift in plan.shifts)
    return tuple(
        replace(vehicle, count=vehicle.count and vehicle.count - used[vehicle.name])
        for vehicle in idle_vehicles(problem, plan.shifts)
        if vehicle.is_equipped_for(customer)
        and any(may_take(problem, vehicle, customer, [item]) for item in customer.items)
        and by_name[vehicle.name].can_drive(customer)
    )


def _might_take_in_parts(fleet: Sequence[Vehicle], customer: Customer) -> bool:
    trips = [vehicle.max_trips * (vehicle.count or customer.box_count) for vehicle in fleet]
    payload = sum(count * vehicle.payload for count, vehicle in zip(trips, fleet, strict=True))
    space = sum(count * (vehicle.volume or math.inf) for count, vehicle in zip(trips, fleet, strict=True))
    weight, volume = (peak_of([customer.items], figure) for figure in ("weight", "volume"))
    return customer.box_count > 1 and sum(trips) > 1 and has_capacity(weight, payload, volume, space)
