"""What cannot be changed by hand: locked trucks, and the past of a day under way. This loads no Numba.

Each answer is a few words and a sentence, or None if nothing is in the way.
"""

from __future__ import annotations

from solver.model import Problem
from solver.moves.terms import Visit
from solver.plan import Plan

Why = tuple[str, str] | None


def why_closed(plan: Plan, trip: int, locked: int) -> Why:
    """Why nothing about that trip can change."""
    if trip < locked:
        return "Locked", f"{plan.name_of(trip)} is locked. Unlock it first."
    return None


def why_fixed(problem: Problem, plan: Plan, visit: Visit, locked: int) -> Why:
    """Why that stop cannot be picked up."""
    name, trip = visit
    if trip is not None and not (0 <= trip < len(plan.trucks) and name in plan.trucks[trip].customers):
        return "No such stop", f"Truck {trip + 1} does not stop at {name}."
    if name not in problem.customers_by_id:
        return "No such stop", f"There is no customer {name}."
    return None if trip is None else why_closed(plan, trip, locked)
