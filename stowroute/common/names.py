"""Customers' names for lists that give no address."""

from __future__ import annotations

from collections import Counter

from solver import Problem


def told_apart(problem: Problem) -> dict[str, str]:
    """By id. Those who share a name have their order number beside it, or else their id."""
    labels = Counter(customer.label for customer in problem.customers)
    orders = Counter((customer.label, customer.order_id) for customer in problem.customers)
    names = {}
    for customer in problem.customers:
        label, order = customer.label, customer.order_id
        mark = order if order and orders[label, order] == 1 else customer.id
        names[customer.id] = (
            label if labels[label] == 1 else mark if mark.startswith(f"{label} (") else f"{label} ({mark})"
        )
    return names
