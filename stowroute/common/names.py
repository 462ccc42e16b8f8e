"""What customers, trucks and scenarios are called in lists."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from itertools import count

from solver import Plan, Problem
from stowroute.common.units import counted, with_and

WHAT_IF_MARK = " – "  # in a scenario's name, between the day and the change


def stem_of(scenario_name: str) -> str:
    """With which the suggested names of its what-ifs begin."""
    return scenario_name.partition(WHAT_IF_MARK)[0][:36].rstrip()


def distinct_labels(problem: Problem) -> dict[str, str]:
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


def truck_names(plan: Plan) -> dict[int, str]:
    """By number, in the order of the shifts. One that makes several trips is called as they are."""
    shifts = zip(dict.fromkeys(plan.numbers), plan.shifts, strict=True)
    return {
        number: shift[0].label or f"{shift[0].vehicle if shift[1:] else shift[0].noun.capitalize()} {number}"
        for number, shift in shifts
    }


def trucks_in_words(plan: Plan) -> str:
    """As in "3 trucks" or "1 truck and 2 containers"."""
    counts = Counter(shift[0].noun for shift in plan.shifts) or {"truck": 0}
    return with_and([counted(counts[noun], noun) for noun in sorted(counts, reverse=True)])


def unused_name(wanted: str, taken: Collection[str]) -> str:
    numbered = (f"{wanted} ({number})" for number in count(2))
    return wanted if wanted not in taken else next(other for other in numbered if other not in taken)
