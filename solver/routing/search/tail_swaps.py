"""In traffic, two trucks swap what they do after some time of day, or another truck takes that over.

A truck's hours may lie badly as a whole, with a long wait or a rush in them. A few stops cannot mend that.
"""

from __future__ import annotations

import math

from solver.compiled.jit import kernel
from solver.compiled.random_draws import below
from solver.routing.draft.day import Day
from solver.routing.draft.evaluator import refresh
from solver.routing.draft.routes import (
    ABSENT,
    Draft,
    DraftRoute,
    all_allowed,
    empty_slot,
    insert,
    remove,
)
from solver.routing.draft.shifts import is_only_trip
from solver.routing.draft.state import SearchState, count_trucks, is_free, touch


@kernel
def swap_tails(day: Day, search: SearchState, centre: int) -> None:
    """Of routes that have just lost stops, from when `centre` was served, if both then hold."""
    trial, touched = search.trial, search.touched
    one, other = trial.routes[touched.values[0]], trial.routes[touched.values[below(touched.count)]]
    if (
        not one.size
        or search.current.visits[centre].route == ABSENT
        or not is_only_trip(one)
        or not is_only_trip(other)
    ):
        return
    if other.slot == one.slot or not other.size:
        count_trucks(day, search)
        if not is_free(day, search, one.vehicle):
            return
        other = trial.routes[empty_slot(trial)]
        touch(search, other.slot)
        other.vehicle = one.vehicle
    time = search.current.visit_times[centre].leaves
    ends = _last_before(trial, one, time), _last_before(trial, other, time)
    _swap(trial, one, other, ends)
    if not (_holds(day, trial, one) and _holds(day, trial, other)):
        _swap(trial, one, other, ends)


@kernel
def _last_before(plan: Draft, route: DraftRoute, time: float) -> int:
    order = route.last
    while order and plan.visit_times[order].leaves > time:
        order = plan.visits[order].previous
    return int(order)


@kernel
def _swap(plan: Draft, one: DraftRoute, other: DraftRoute, ends: tuple[int, int]) -> None:
    """What follows those two stops."""
    arriving = plan.visits[ends[1]].next if ends[1] else other.first
    while one.last != ends[0]:
        order = one.last
        remove(plan, order)
        insert(plan, other.slot, ends[1], order)
    while arriving:
        order, arriving = arriving, plan.visits[arriving].next
        remove(plan, order)
        insert(plan, one.slot, one.last, order)


@kernel
def _holds(day: Day, plan: Draft, route: DraftRoute) -> bool:
    refresh(day, plan, route)
    order = route.first
    while order:
        if day.orders[order].split:  # its other part may be here
            return False
        order = plan.visits[order].next
    return route.cost < math.inf and all_allowed(day, plan, route, route.vehicle)
