"""Why a plan divides an order between trips."""

from __future__ import annotations

from solver.common.wording import Split
from solver.evaluation.apart import SPACE, TRIP, first_clash, may_take
from solver.evaluation.capacity import peak_shares
from solver.model import Customer, Problem, Vehicle
from solver.picked import UnitItem, with_units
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
        return "" if any(_is_far_larger(problem, truck, order) for truck in used) else Split.TOO_LARGE()
    if any(
        truck.count_today != 0
        and truck.is_equipped_for(order)
        and may_take(problem, truck, order, order.items)
        for truck in problem.fleet
    ):
        return Split.NO_COLD_ROOM()
    return Split.FROZEN() if first_clash(order.items, SPACE) else Split.TEMPERATURES()


def _is_far_larger(problem: Problem, truck: Vehicle, order: Customer) -> bool:
    """Would the boxes leave half of its space free, half of its floor and half of each capacity?"""
    if not all(map(truck.places, order.items)) or order.weight > truck.payload:
        return False
    on_the_floor = (item for item in order.items if item.floor_only or isinstance(item, UnitItem))
    floor = sum(item.length * item.width * item.quantity for item in on_the_floor) / (
        truck.length * truck.width
    )
    return max(floor, *peak_shares([order.items], truck, problem.rules)) <= 0.5
