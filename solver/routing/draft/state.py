"""All that one searching thread owns, and the trial changes that it makes to its plan."""

from __future__ import annotations

import math

import numpy as np

from solver.common.arrays import Record
from solver.compiled.jit import kernel, record_type
from solver.packing.records import PACKER
from solver.routing.draft.day import MAX_ORDERS, Day
from solver.routing.draft.routes import ABSENT, DRAFT, copy_plan, copy_route, remove
from solver.routing.draft.shifts import NO_ROUTE, first_of

MAX_HOPES = 1 << 15

NUMBERS = record_type(count=np.int64, values=(np.int64, MAX_ORDERS))

SEARCH = record_type(
    packer=PACKER,
    current=DRAFT,
    trial=DRAFT,  # equal to `current` but for the touched routes
    best=DRAFT,
    best_shortfall=np.float64,
    best_cost=np.float64,
    touched=NUMBERS,
    is_touched=(np.uint8, MAX_ORDERS),
    ruined_at=(np.int64, MAX_ORDERS),  # by slot: the iteration that last took a string out
    waiting=NUMBERS,  # orders on no route of the trial, and to be offered a place
    absent=NUMBERS,  # orders on no route of the current plan
    scope=NUMBERS,  # the orders that it plans: all, or those of one district
    elsewhere=(np.int64, MAX_ORDERS),  # trucks of each type that it may not use
    hasty=np.bool_,  # many routes want loads, so only a small or a persistent one is repaired
    pack_address=np.int64,
    used=(np.int64, MAX_ORDERS),  # trucks of each type in the trial
    sort_keys=(np.float64, MAX_ORDERS),
    prizes=(np.float64, MAX_ORDERS),  # by order: what it is worth to the route that is being grown
    hope_ranks=(np.float64, MAX_HOPES),
    least_log_odds=np.float64,  # a route less likely to load is not made, unless it is known to load
    patience=np.float64,  # a route that failed with less effort than this may be tried again
    penalty=np.float64,  # for leaving a whole order behind
    daring=np.float64,  # how far below even odds a trial may go
    is_daring_set=np.bool_,  # from outside, rather than by the balance of work
    surplus=np.float64,  # work that the packer could still have had
    leg_cost=np.float64,  # the mean, in the current plan: the yardstick for every difference in cost
    iterations=np.int64,
    routing_work=np.float64,
    retry_work=np.float64,
)


@kernel
def append(numbers: Record, value: int) -> None:
    numbers.values[numbers.count] = value
    numbers.count += 1


@kernel
def work_done(search: Record) -> float:
    return float(search.routing_work + search.packer.work)


@kernel
def touch(search: Record, slot: int) -> None:
    """A change to a route is one to its truck's whole day."""
    slot = first_of(search.trial, search.trial.routes[slot]).slot
    while slot != NO_ROUTE:
        if not search.is_touched[slot]:
            search.is_touched[slot] = True
            append(search.touched, slot)
        slot = search.trial.routes[slot].later


@kernel
def take_out(search: Record, order: int) -> None:
    touch(search, search.trial.visits[order].route)
    remove(search.trial, order)
    append(search.waiting, order)


@kernel
def count_trucks(day: Day, search: Record) -> None:
    for vehicle in range(len(day.vehicles)):
        search.used[vehicle] = search.elsewhere[vehicle]
    for slot in range(search.trial.count):
        route = search.trial.routes[slot]
        search.used[route.vehicle] += route.size > 0 and route.earlier == NO_ROUTE


@kernel
def is_free(day: Day, search: Record, vehicle: int) -> bool:
    return bool(search.used[vehicle] < day.vehicles[vehicle].count)


@kernel
def commit(day: Day, search: Record) -> None:
    """Make the trial the current plan."""
    _copy_touched(search, search.trial, search.current)
    if search.waiting.count or search.absent.count:
        search.absent.count = 0
        for order in search.scope.values[: search.scope.count]:
            if search.trial.visits[order].route == ABSENT:
                search.current.visits[order].route = ABSENT
                append(search.absent, order)
    search.waiting.count = 0


@kernel
def roll_back(search: Record) -> None:
    _copy_touched(search, search.current, search.trial)
    for index in range(search.absent.count):
        search.trial.visits[search.absent.values[index]].route = ABSENT
    search.waiting.count = 0


@kernel
def _copy_touched(search: Record, source: Record, target: Record) -> None:
    for index in range(search.touched.count):
        copy_route(source, target, search.touched.values[index])
        search.is_touched[search.touched.values[index]] = False
    search.touched.count = 0
    target.count = source.count


@kernel
def keep_if_best(day: Day, search: Record) -> None:
    """For a current plan whose routes are all loaded."""
    shortfall, cost = 0.0, 0.0
    for index in range(search.absent.count):
        shortfall += day.orders[search.absent.values[index]].importance
    for slot in range(search.current.count):
        cost += search.current.routes[slot].cost + search.current.routes[slot].surcharge
    serves_more = shortfall < search.best_shortfall - 1e-9 and cost < math.inf
    if serves_more or (shortfall < search.best_shortfall + 1e-9 and cost < search.best_cost * (1 - 1e-9)):
        search.best_shortfall, search.best_cost = shortfall, cost
        copy_plan(search.current, search.best, len(day.orders))
