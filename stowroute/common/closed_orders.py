"""Orders that failed or were cancelled. They stand in `Plan.unserved`, though they lack no truck."""

from __future__ import annotations

from solver import Plan
from solver.for_app import closed_orders


def closed_among_unserved(plan: Plan) -> dict[str, str]:
    """By customer, "failed" or "cancelled"."""
    closed = closed_orders(plan)
    return {entry.customer: closed[entry.customer] for entry in plan.unserved if entry.customer in closed}


def count_unserved(plan: Plan) -> int:
    """Without those."""
    return len(plan.unserved) - len(closed_among_unserved(plan))
