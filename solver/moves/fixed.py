"""What cannot be changed by hand: locked trucks, and the past of a day under way. This loads no Numba.

Each answer is a few words and a sentence, or None if nothing is in the way.
"""

from __future__ import annotations

from solver.common.messages import contains
from solver.common.wording import Reason
from solver.model import Problem
from solver.moves.terms import NextTrip, Visit
from solver.plan import Plan
from solver.under_way import has_left, stops_done

Why = tuple[str, str] | None

CLOSED = Reason.FAILED, Reason.CANCELLED  # no truck goes to such an unserved order again today


def why_closed(plan: Plan, to: int | NextTrip, locked: int) -> Why:
    """Why that trip can take no stop, or no new trip can follow it."""
    position = to.after if isinstance(to, NextTrip) else to
    if not 0 <= position < len(plan.trucks):
        return "No such truck", f"The plan has no truck {position + 1}."
    if position < locked:
        return "Locked", f"{plan.name_of(position)} is locked. Unlock it first."
    if plan.now is None or not has_left(plan, position):
        return None
    trip, following = plan.trucks[position], plan.trucks[position + 1 : position + 2]
    if trip.so_far and trip.so_far.is_broken:
        return "Broken down", f"{plan.name_of(position)} has broken down."
    is_out_again = any(other.turn > 1 for other in following) and has_left(plan, position + 1)
    is_back = (trip.so_far and trip.so_far.is_back) or (
        trip.returns <= plan.now and stops_done(plan, position) == len(trip.stops)
    )
    if is_out_again or (is_back and not isinstance(to, NextTrip)):
        return "Trip is over", f"{plan.name_of(position)} is back already."
    return None


def why_fixed(problem: Problem, plan: Plan, visit: Visit, locked: int) -> Why:
    """Why that stop cannot be picked up."""
    name, trip = visit
    if trip is not None and not (0 <= trip < len(plan.trucks) and name in plan.trucks[trip].customers):
        return "No such stop", f"Truck {trip + 1} does not stop at {name}."
    if name not in problem.customers_by_id:
        return "No such stop", f"There is no customer {name}."
    label = problem.customers_by_id[name].label
    if trip is not None:
        is_past = plan.trucks[trip].customers.index(name) < stops_done(plan, trip)
        return ("Past", Reason.IS_PAST(customer=label)) if is_past else why_closed(plan, trip, locked)
    reason = next((entry.reason for entry in plan.unserved if entry.customer == name), "")
    if contains(reason, CLOSED):
        return (
            "Not today",
            f"The order of {label} has failed or was cancelled. No truck goes there again today.",
        )
    if contains(reason, [Reason.RIDES_HOME]):
        return "Goods are aboard", Reason.IS_ABOARD(customer=label)
    return None
