"""Plans that only load trucks."""

from __future__ import annotations

from dataclasses import replace

from solver import Filled, Problem, Travel
from stowroute.common.errors import InputError
from stowroute.common.reasons import in_units
from stowroute.common.units import METRIC, Units


def has_customers(problem: Problem) -> bool:
    return any(customer.id for customer in problem.customers)


def filled_in_words(filled: Filled, units: Units = METRIC) -> str:
    """How many fit, against how many were ordered."""
    more_time = " The search ended early, so more time may find room for more." if filled.cut_short else ""
    reason = f" {in_units(filled.reason, units)}" if filled.reason else ""
    return _how_many_fit(filled) + reason + more_time


def _how_many_fit(filled: Filled) -> str:
    name, ordered = filled.item.id, filled.item.quantity
    if not filled.quantity:
        return f"No {name} fits beside the other goods, so the plan leaves out the {ordered:,} ordered."
    more = filled.quantity - ordered
    against = f"{abs(more):,} {'more' if more > 0 else 'fewer'} than" if more else "just"
    verb = "fits" if filled.quantity == 1 else "fit"
    return f"{filled.quantity:,} × {name} {verb}: {against} the {ordered:,} ordered."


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
