"""What it counts to leave an order behind."""

from __future__ import annotations

from collections import Counter

from solver.model import Priority, Problem


def priority_weights(problem: Problem) -> dict[Priority, int]:
    """Each outweighs all orders below it together. Where all orders are alike, each counts 1."""
    counts, weights, below = Counter(customer.priority for customer in problem.customers), {}, 0
    for priority in Priority:
        weights[priority] = below + 1
        below += counts[priority] * weights[priority]
    return weights
