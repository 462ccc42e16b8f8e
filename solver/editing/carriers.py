"""Give carriers the orders that no truck takes, and split orders that they take for less."""

from __future__ import annotations

from dataclasses import replace

from solver.model import Problem
from solver.plan import ByCarrier, Plan
from solver.trips import trips_of


def with_carriers(problem: Problem, plan: Plan) -> Plan:
    prices = {c.id: c.carrier_cost for c in problem.customers if c.carrier_cost is not None}
    if not prices:
        return replace(plan, by_carrier=())
    from solver.editing.insertion import without_stops  # loads Numba

    left = {entry.customer for entry in plan.unserved}
    for customer in (customer for customer in plan.split if customer in prices):
        if (shifts := without_stops(problem, plan.shifts, {customer})) is not None:
            fewer = replace(
                plan, trucks=trips_of(shifts), split=tuple(c for c in plan.split if c != customer)
            )
            plan = fewer if customer in left or fewer.cost + prices[customer] < plan.cost else plan
    aboard = {customer for trip in plan.trucks for customer in trip.customers}
    return replace(
        plan,
        by_carrier=tuple(ByCarrier(customer=c, cost=cost) for c, cost in prices.items() if c not in aboard),
        unserved=tuple(e for e in plan.unserved if e.customer in aboard or e.customer not in prices),
        lower_bound=None,
    )
