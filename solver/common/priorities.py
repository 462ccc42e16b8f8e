"""What it counts to leave an order behind."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from solver.model import Customer, Priority, Problem


def priority_weights(problem: Problem, parts: Iterable[tuple[Customer, int]] = ()) -> dict[Priority, int]:
    """Each outweighs all orders below it together. Where all orders are alike, each counts 1.

    So does each of the `parts`, of so many boxes, though it counts only for its share of an order.
    """
    counts, weights, below = Counter(customer.priority for customer in problem.customers), {}, 0
    finest = dict.fromkeys(Priority, 1)
    for customer, boxes in parts:
        finest[customer.priority] = max(finest[customer.priority], -(-customer.box_count // boxes))
    for priority in Priority:
        weights[priority] = below * finest[priority] + 1
        below += counts[priority] * weights[priority]
    return weights
