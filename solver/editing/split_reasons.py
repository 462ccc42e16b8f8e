"""Why a plan divides an order between trips."""

from __future__ import annotations

import math

from solver.common.wording import Split
from solver.evaluation.apart import SPACE, TRIP, first_clash, may_take
from solver.model import Customer, Problem, Vehicle
from solver.picked import with_units
from solver.plan import Plan, pieces_of


def why_split(problem: Problem, plan: Plan, customer: str) -> str:
    """Words that follow "The order of …". Empty if no rule is the reason, as when a part of it is locked."""
    problem = with_units(problem, plan.units)
    order = problem.customers_by_id[customer]
    if clash := first_clash(order.items, TRIP):
        return Split.KEPT_APART(item=clash[1].id, other=clash[2].id)
    trips = (trip for trip in plan.trucks if any(owner == customer for owner, _ in pieces_of([trip])))
    used = [problem.vehicles_by_name[trip.vehicle] for trip in trips]
    if all(may_take(problem, truck, order, order.items) for truck in used):
        return "" if any(_is_far_larger(truck, order) for truck in used) else Split.TOO_LARGE()
    if any(
        truck.count_today != 0
        and truck.is_equipped_for(order)
        and may_take(problem, truck, order, order.items)
        for truck in problem.fleet
    ):
        return Split.NO_COLD_ROOM()
    return Split.FROZEN() if first_clash(order.items, SPACE) else Split.TEMPERATURES()


def _is_far_larger(truck: Vehicle, order: Customer) -> bool:
    is_measured = all(item.is_measured for item in order.items)
    return is_measured and order.weight <= truck.payload and 2 * order.volume <= truck.volume < math.inf
