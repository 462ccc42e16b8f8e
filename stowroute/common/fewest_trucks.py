"""Plans that only load trucks."""

from __future__ import annotations

from dataclasses import replace

from solver import Problem, Travel
from stowroute.common.errors import InputError


def has_customers(problem: Problem) -> bool:
    return any(customer.id for customer in problem.customers)


def for_loading(problem: Problem, *, keep_together: bool = False, cheapest: bool = False) -> Problem:
    """The boxes and trucks of any problem, without its roads."""
    if keep_together and not has_customers(problem):
        raise InputError(
            "The boxes name no customers, so there is nothing to keep together. "
            "Add a customer_id column, or say which column holds the customer."
        )
    return replace(
        problem,
        routed=False,
        keep_together=keep_together,
        cheapest=cheapest,
        travel=Travel(),
        ignores_needs=False,
    )
