"""Which of a customer's windows a visit uses, and what that asks of the driver."""

from __future__ import annotations

import math

from solver import Customer, Problem, Stop
from stowroute.common.units import Units
from stowroute.views.times.hours import ROUNDING


def latest_start(problem: Problem, customer: Customer, start: float) -> float:
    """In the window that a visit at `start` uses, or else in the last one."""
    ends = [end for _, end in problem.windows_of(customer)] or [customer.window_end]
    return next((end for end in ends if start <= end + ROUNDING), ends[-1])


def finish_by(problem: Problem, stop: Stop, units: Units) -> str:
    """As in "finish unloading by 12:00". Empty if the window only limits when unloading begins."""
    if not problem.rules.done_by:
        return ""
    customer = problem.customers_by_id[stop.customer]
    closes = latest_start(problem, customer, stop.start) + customer.service_minutes
    work = "loading" if all(item.collect for item in customer.items) else "unloading"
    return f"finish {work} by {units.clock(closes)}" if closes < math.inf else ""
