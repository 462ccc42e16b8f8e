"""All that one searching thread owns, and the trial changes that it makes to its plan."""

from __future__ import annotations

import math

import numpy as np

from solver.compiled.jit import kernel
from solver.compiled.portable import portable
from solver.compiled.records import Array, Record, array
from solver.packing.records import PackerState
from solver.routing.draft.day import MAX_ORDERS, Day
from solver.routing.draft.routes import ABSENT, NO_ROUTE, Draft, copy_plan, copy_route, remove
from solver.routing.draft.shifts import first_of

MAX_FAILED_ROUTES = 1 << 15
_WORK_PER_WALK_STEP = 0.02


class IntList(Record):
    count: int
    values: Array[int] = array(MAX_ORDERS)


class SearchState(Record):
    packer: PackerState
    current: Draft
    trial: Draft  # equal to `current` but for the touched routes
    best: Draft
    best_shortfall: float
    best_cost: float
    touched: IntList
    is_touched: Array[np.uint8] = array(MAX_ORDERS)
    ruined_at: Array[int] = array(MAX_ORDERS)  # by slot: the iteration that last took a string out
    waiting: IntList  # orders on no route of the trial, and to be offered a place
    absent: IntList  # orders on no route of the current plan
    scope: IntList  # the orders that it plans: all, or those of one district
    in_scope: Array[np.uint8] = array(MAX_ORDERS)
    elsewhere: Array[int] = array(MAX_ORDERS)  # trucks of each type that it may not use
    limits_repair: bool  # many routes want loads, so only a small or a persistent one is repaired
    skips_repair: bool
    pack_address: int
    used: Array[int] = array(MAX_ORDERS)  # trucks of each type in the trial
    sort_keys: Array[float] = array(MAX_ORDERS)
    prizes: Array[float] = array(MAX_ORDERS)  # by order: what it is worth to the route that is being grown
    retry_ranks: Array[float] = array(MAX_FAILED_ROUTES)
    least_log_odds: float  # a route less likely to load is not made, unless it is known to load
    patience: float  # a route that failed with less effort than this may be tried again
    penalty: float  # for leaving a whole order behind
    carrier_factor: float  # carriers seem so many times as dear while a large day's routes take shape
    carrier_markup: float  # an order is inserted for up to so many times what its carrier charges
    forced_insertions: int  # so many more are inserted whatever their carriers charge
    favoured: int  # this order, if any, is inserted first: others have made way for it
    risk: float  # how far below even odds a trial may go
    is_large_day: bool  # the risk is then set from outside, and no one route may take long
    surplus: float  # work that the packer could still have had
    leg_cost: float  # the mean, in the current plan: the yardstick for every difference in cost
    iterations: int
    routing_work: float
    retry_work: float


@kernel
def append(numbers: IntList, value: int) -> None:
    numbers.values[numbers.count] = value
    numbers.count += 1


@kernel
def work_done(search: SearchState) -> float:
    return work_besides_packing(search) + float(search.packer.work)


@portable
def work_besides_packing(search: SearchState) -> float:
    return float(search.routing_work + _WORK_PER_WALK_STEP * search.trial.walk.steps)


@kernel
def touch(search: SearchState, slot: int) -> None:
    """A change to a route is one to its truck's whole day."""
    slot = first_of(search.trial, search.trial.routes[slot]).slot
    while slot != NO_ROUTE:
        if not search.is_touched[slot]:
            search.is_touched[slot] = True
            append(search.touched, slot)
        slot = search.trial.routes[slot].later


@kernel
def take_out(search: SearchState, order: int) -> None:
    touch(search, search.trial.visits[order].route)
    remove(search.trial, order)
    append(search.waiting, order)


@kernel
def count_trucks(day: Day, search: SearchState) -> None:
    for vehicle in range(len(day.vehicles)):
        search.used[vehicle] = search.elsewhere[vehicle]
    for slot in range(search.trial.count):
        route = search.trial.routes[slot]
        search.used[route.vehicle] += route.size > 0 and route.earlier == NO_ROUTE


@kernel
def is_free(day: Day, search: SearchState, vehicle: int) -> bool:
    return bool(search.used[vehicle] < day.vehicles[vehicle].count)


@kernel
def commit(day: Day, search: SearchState) -> None:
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
def roll_back(search: SearchState) -> None:
    _copy_touched(search, search.current, search.trial)
    for index in range(search.absent.count):
        search.trial.visits[search.absent.values[index]].route = ABSENT
    search.waiting.count = 0


@kernel
def _copy_touched(search: SearchState, source: Draft, target: Draft) -> None:
    for index in range(search.touched.count):
        copy_route(source, target, search.touched.values[index])
        search.is_touched[search.touched.values[index]] = False
    search.touched.count = 0
    target.count = source.count


@kernel
def lacks_orders(day: Day, search: SearchState) -> bool:
    """Does the current plan leave out any that no carrier takes?"""
    index = 0
    while index < search.absent.count and not day.orders[search.absent.values[index]].importance:
        index += 1
    return index < search.absent.count


@kernel
def keep_if_best(day: Day, search: SearchState) -> None:
    """For a current plan whose routes are all loaded."""
    shortfall, cost = 0.0, 0.0
    for index in range(search.absent.count):
        shortfall += day.orders[search.absent.values[index]].importance
        cost += day.orders[search.absent.values[index]].carrier_cost
    for slot in range(search.current.count):
        cost += search.current.routes[slot].cost + search.current.routes[slot].surcharge
    serves_more = shortfall < search.best_shortfall - 1e-9 and cost < math.inf
    if serves_more or (shortfall < search.best_shortfall + 1e-9 and cost < search.best_cost * (1 - 1e-9)):
        search.best_shortfall, search.best_cost = shortfall, cost
        copy_plan(search.current, search.best, len(day.orders))
