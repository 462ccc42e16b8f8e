"""Whether a day that is planned anew already has promises to keep."""

from __future__ import annotations

from solver import Problem
from stowroute.common.errors import InputError
from stowroute.store import Scenario, Store


def promised_for(store: Store, problem: Problem) -> Scenario | None:
    """The newest scenario with slots, if it is of the same date and most of its orders are still there."""
    if (scenario := store.newest_with_slots()) is None:
        return None
    try:
        earlier, _ = store.inputs(scenario.id)
    except InputError:
        return None
    old, new = ({(c.id, c.x, c.y, c.order_id) for c in day.customers} for day in (earlier, problem))
    return scenario if earlier.date == problem.date and 2 * len(old & new) > len(old) else None
