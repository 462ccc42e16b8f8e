"""Give a search its plan: from given routes, from nothing, or from a search that packed nothing."""

from __future__ import annotations

import math

import numpy as np

from solver.common.arrays import Ints
from solver.compiled.atomics import is_raised
from solver.compiled.jit import entry, kernel
from solver.compiled.records import Array
from solver.packing.records import Block
from solver.routing.draft.day import DEPOT, Day
from solver.routing.draft.evaluator import refresh
from solver.routing.draft.routes import ABSENT, NO_ROUTE, insert
from solver.routing.draft.shifts import chain
from solver.routing.draft.state import SearchState, append, commit, keep_if_best, touch
from solver.routing.pool.memory import RouteMemory, remember_for_retry, remember_load
from solver.routing.search import parameters as params
from solver.routing.search.insertion import recreate
from solver.routing.search.packing import FIRST_EFFORT, load_route
from solver.routing.search.ruin import shed_one, shed_until_possible


@entry
def clear_trial(day: Day, search: SearchState) -> None:
    """Empty every route, ready for `add_route`."""
    trial = search.trial
    for slot in range(trial.count):
        touch(search, slot)
    for slot in range(trial.count):
        trial.routes[slot].first = trial.routes[slot].last = trial.routes[slot].size = 0
        trial.routes[slot].earlier = trial.routes[slot].later = NO_ROUTE
        refresh(day, trial, trial.routes[slot])
    trial.count = 0
    for order in range(len(day.orders)):
        trial.visits[order].route = ABSENT


@entry
def add_route(day: Day, search: SearchState, vehicle: int, stops: Ints, follows: bool) -> None:
    """If it `follows`, it is the next trip of the truck that drives the route added last."""
    trial, slot = search.trial, search.trial.count
    trial.count += 1
    touch(search, slot)
    trial.routes[slot].vehicle = vehicle
    if follows:
        chain(trial, slot - 1, trial.routes[slot], NO_ROUTE)
    for index in range(len(stops)):
        insert(trial, slot, stops[index - 1] if index else DEPOT, stops[index])
    refresh(day, trial, trial.routes[slot])


@entry
def remember_route(
    day: Day,
    memory: RouteMemory,
    search: SearchState,
    vehicle: int,
    stops: Ints,
    blocks: Array[Block],
    loaded: bool,
) -> np.uint64:
    """Put a route in memory, as loaded or as worth a try, by way of the first route of an empty trial."""
    trial, route = search.trial, search.trial.routes[0]
    add_route(day, search, vehicle, stops, False)
    if route.cost < math.inf and loaded:
        remember_load(memory, trial, route, blocks)
    elif route.cost < math.inf:
        remember_for_retry(memory, trial, route)
    trial.count = route.first = route.last = route.size = 0
    return route.key


@entry
def settle(day: Day, memory: RouteMemory, search: SearchState, skips_packing: bool) -> None:
    """Make the trial a loaded plan and the current one: shed what does not load, and place what is absent.

    If `skips_packing`, it only places.
    """
    search.patience = FIRST_EFFORT
    for attempt in range(params.FILL_ROUNDS + 1):
        for slot in range(0 if skips_packing else search.trial.count):
            _shed_until_loaded(day, memory, search, slot)
        search.waiting.count = 0
        for order in search.scope.values[: search.scope.count]:
            if search.trial.visits[order].route == ABSENT:
                append(search.waiting, order)
        if not search.waiting.count or attempt == params.FILL_ROUNDS or is_raised(memory.halt):
            break
        search.least_log_odds = 1.0 + attempt * attempt / 2  # ever safer
        if attempt == params.FILL_ROUNDS - 1:
            search.least_log_odds = math.inf  # only what is known to load, or a truck of its own
        search.carrier_markup, search.forced_insertions = (
            1.0,
            0 if search.trial.count or attempt else search.scope.count,
        )
        search.trial.may_estimate = day.has_traffic
        recreate(day, memory, search, False)
        search.trial.may_estimate = False
        for index in range(search.touched.count if day.has_traffic else 0):  # no estimate may stay
            shed_until_possible(day, search, search.touched.values[index])
    search.absent.count = 0
    commit(day, search)
    if not skips_packing:
        keep_if_best(day, search)


@kernel
def _shed_until_loaded(day: Day, memory: RouteMemory, search: SearchState, slot: int) -> None:
    route, failures = search.trial.routes[slot], 0
    touch(search, slot)
    shed_until_possible(day, search, slot)
    while route.size and not load_route(day, memory, search, route, memory.routes[0]):
        failures += 1
        if failures % params.TRIES_BEFORE_SHEDDING == 0:
            search.waiting.count = 0
            shed_one(day, search, route)
            shed_until_possible(day, search, slot)
    search.waiting.count = 0
