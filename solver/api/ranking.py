"""Which of two plans is the better."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from solver.checking.plans import check
from solver.common.priorities import priority_weights
from solver.editing.carriers import with_carriers
from solver.editing.locks import Locks
from solver.editing.timing import with_times_kept
from solver.model import Problem
from solver.picked import with_units
from solver.plan import Plan, pieces_of
from solver.trips import trips_of

EVEN_ENOUGH = 1.2  # the longest shift over the shortest
_PRICE_OF_UNEVENNESS = 0.7  # of the cost, for each time that the longest holds the shortest beyond that


def rank(problem: Problem, plan: Plan) -> tuple[float, float]:
    """Smaller is better: orders left behind, a split one by its share of boxes; then cost.

    Any box of a higher priority counts for more than all the orders below it together. A broken slot counts
    for a little of an order. With `Problem.even`, uneven hours raise the cost.
    """
    problem = with_units(problem, plan.units)
    partly = {entry.customer for entry in plan.unserved if entry.partly}
    loaded: Counter[str] = Counter()
    for (name, _), count in pieces_of(plan.trucks if partly else ()).items():
        loaded[name] += count * (name in partly)
    weights = priority_weights(problem, ((customer, 1) for customer in problem.customers))
    left = len({entry.customer for entry in plan.broken_slots}) / (1 + len(problem.customers))
    for entry in plan.unserved:
        customer = problem.customers_by_id.get(entry.customer)  # the plan may be of a day with more orders
        left += weights[customer.priority] * (1 - loaded[customer.id] / customer.box_count) if customer else 1
    excess = max(0.0, unevenness(plan) - EVEN_ENOUGH) if problem.even else 0.0
    return round(left, 9), plan.cost * (1 + _PRICE_OF_UNEVENNESS * excess)


def unevenness(plan: Plan) -> float:
    """The longest shift over the shortest."""
    minutes = plan.shift_minutes or [1.0]
    return max(minutes) / max(min(minutes), 1.0)


def if_it_holds(problem: Problem, plan: Plan | None, locks: Locks) -> Plan | None:
    """With none of what was worked out for it: that may be another problem's."""
    if plan is None:
        return None
    trucks = locks.trucks + trips_of(with_times_kept(problem, shift) for shift in locks.free_shifts)
    bare = with_carriers(problem, Plan(trucks=trucks, unserved=plan.unserved, history=plan.history))
    bare = replace(bare, split=plan.split)
    return None if check(problem, bare) else bare


def better_of(problem: Problem, plan: Plan, fallback: Plan | None) -> Plan:
    if fallback is not None and rank(problem, fallback) < rank(problem, plan):
        reasons = {entry.customer: entry.reason for entry in plan.unserved}  # these are up to date
        unserved = tuple(
            replace(old, reason=reasons.get(old.customer, old.reason)) for old in fallback.unserved
        )
        bound = None if fallback.split else plan.lower_bound  # it holds for orders delivered whole
        return replace(fallback, unserved=unserved, history=plan.history, lower_bound=bound)
    return plan
