"""Which rules keep one more piece of an item off the trucks of a plan without routes."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import replace

from solver.checking.driving import equipment_violations
from solver.common.wording import Reason, joined
from solver.evaluation.apart import obstacle
from solver.evaluation.cold import with_items
from solver.loading import LoadingProblem, stays_together
from solver.model import Problem
from solver.packing.one_truck import items_of, proven_obstacle
from solver.picked import with_units
from solver.plan import Plan, Trip
from solver.trips import boxes_by_stop
from solver.units.building import build_units

_MOST_TRUCKS = 3  # that are named


def why_barred(problem: Problem, plan: Plan, customer: str, item: str) -> str:
    """`problem` has one piece of the item, and `plan` loads the rest. Empty if it only finds no place."""
    order = problem.customers_by_id[customer]
    alone = replace(problem, customers=(with_items(problem, order, [order.items_by_id[item]]),))
    units = build_units(alone, keep=plan.units)
    loaded, piece = LoadingProblem.of(with_units(problem, plan.units + units)), units[0].id if units else item
    trucks = dict(enumerate(plan.trucks))
    if stays_together(loaded, order):
        trucks = {n: truck for n, truck in trucks.items() if customer in boxes_by_stop(truck)} or trucks
    barred = defaultdict(list)
    for position, truck in trucks.items():
        if fault := _fault(loaded, truck, customer, piece):
            barred[fault].append(plan.name_of(position))
    reasons: list[str] = []
    named = 0
    for fault, names in list(barred.items())[:_MOST_TRUCKS]:
        reasons.append(Reason.ON_TRUCK(truck=", ".join(names[:_MOST_TRUCKS]), fault=fault))
        named += len(names[:_MOST_TRUCKS])
    if more := sum(map(len, barred.values())) - named:
        reasons.append(Reason.MORE_TRUCKS(count=more))
    return joined(reasons) if reasons else ""


def _fault(problem: Problem, truck: Trip, customer: str, piece: str) -> str:
    vehicle, cargo = problem.vehicles_by_name[truck.vehicle], boxes_by_stop(truck)
    cargo.setdefault(customer, Counter())[piece] += 1
    for violation in () if problem.ignores_needs else equipment_violations(problem, vehicle, [customer]):
        return violation.message
    return obstacle(problem, vehicle, items_of(problem, cargo)) or proven_obstacle(problem, vehicle, cargo)
