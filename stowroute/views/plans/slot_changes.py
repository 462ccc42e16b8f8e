"""What a customer was last told and what holds now, in the same words for notices and the order list."""

from __future__ import annotations

from collections.abc import Sequence

from solver.for_app import broken_by_customer, slots_of
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.views.running.progress import late_customers


def to_be_told(result: Result, units: Units) -> dict[str, str]:
    """By customer, as in "they were last told …", also for one with no slot whose window is missed."""
    said = {name: f"they were {change}" for name, change in slot_changes(result, units).items()}
    for name, late in late_customers(result, units).items():
        said[name] = f"{said[name]} They are {late}." if name in said else f"they are now {late}."
    return said


def slot_changes(result: Result, units: Units) -> dict[str, str]:
    """For each customer who must be told again, as in "last told 08:00–09:00. The slot is now …"."""
    plan, now = result.plan, slots_of(result.plan)
    carried, left = ({entry.customer for entry in entries} for entries in (plan.by_carrier, plan.unserved))

    def times(slots: Sequence[tuple[float, float]]) -> str:
        return " and ".join(units.window(*slot) for slot in slots)

    def what_holds(customer: str) -> str:
        if customer in carried:
            return "A carrier now takes the order, with no slot."
        if customer not in now:
            return "The order is now left out of this day’s plan."
        slots = f"The {'slots are' if now[customer][1:] else 'slot is'} now {times(now[customer])}."
        return f"{slots} Part of the order is left out." if customer in left else slots

    return {
        customer: f"last told {times(told)}. {what_holds(customer)}"
        for customer, told in broken_by_customer(plan).items()
        if customer in result.problem.customers_by_id
    }
