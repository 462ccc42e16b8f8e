"""Orders that failed or were cancelled. They stand in `Plan.unserved`, though they lack no truck."""

from __future__ import annotations

from solver import Plan


def closed_among_unserved(plan: Plan) -> dict[str, str]:
    """By customer, "failed" or "cancelled"."""
    last = {(event.customer, event.number): event.kind for event in plan.events if event.customer}
    closed = {name: kind for (name, _), kind in last.items() if kind == "failed"}
    closed |= {name: kind for (name, _), kind in last.items() if kind == "cancelled"}
    return {entry.customer: closed[entry.customer] for entry in plan.unserved if entry.customer in closed}


def count_unserved(plan: Plan) -> int:
    """Without those."""
    return len(plan.unserved) - len(closed_among_unserved(plan))
