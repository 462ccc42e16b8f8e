"""Whether a day that is planned anew already has promises to keep."""

from __future__ import annotations

from functools import lru_cache

from solver import Problem
from stowroute.common.errors import InputError
from stowroute.store import Scenario, Store
from stowroute.store.scenarios import LATEST_FOR_SLOTS

_Orders = frozenset[tuple[str, float, float, str]]


def promised_for(store: Store, problem: Problem) -> Scenario | None:
    """The last changed scenario with slots, of the same date, most of whose orders are still there.

    It need not be the newest with slots: tomorrow's are often promised before today is over.
    """
    if store.newest_with_slots() is None:
        return None
    orders, planned = (
        _orders(problem),
        (each for each in store.all()[:LATEST_FOR_SLOTS] if each.revision is not None),
    )
    for scenario in sorted(planned, key=lambda each: -(each.revision or 0)):
        try:
            date, earlier = _day_of(store, scenario.id)
            is_same_day = date == problem.date and 2 * len(earlier & orders) > len(earlier)
            if is_same_day and store.result(scenario).plan.slot_minutes:
                return scenario
        except InputError:
            continue
    return None


@lru_cache(maxsize=2 * LATEST_FOR_SLOTS)  # the page asks after every click
def _day_of(store: Store, scenario_id: str) -> tuple[str, _Orders]:
    problem, _ = store.inputs(scenario_id)
    return problem.date, _orders(problem)


def _orders(problem: Problem) -> _Orders:
    return frozenset((c.id, c.x, c.y, c.order_id) for c in problem.customers)
