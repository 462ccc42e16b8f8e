"""Every route tried, with its load or the effort spent in vain. Threads share it; only writers lock.

Its size is fixed. The loaded routes are the pool of columns for the master problem.
"""

from __future__ import annotations

import numpy as np

from solver.common.arrays import Floats
from solver.compiled.atomics import acquire, publish, release
from solver.compiled.jit import entry, kernel
from solver.compiled.records import Array, Float32, Int16, Int32, Record, array
from solver.packing.records import Block
from solver.routing.draft.routes import Draft, DraftRoute
from solver.routing.draft.state import MAX_FAILED_ROUTES, SearchState

Duals = tuple[Floats, Floats]  # by order, with 0 for the depot, and by vehicle

_SLOT_BITS = 20
SLOTS = 1 << _SLOT_BITS
MAX_ROUTES = 200_000
_MOST_STOPS_RETRIED = 64
MAX_STOPS = 3_000_000
MAX_STORED_BLOCKS = 3_000_000


class Slot(Record):
    key: np.uint64
    route: Int32  # 0 until the route is loaded
    effort: Float32  # spent in vain
    failure_score: Float32  # the effort, times how unlikely a load now seems


class LoadedRoute(Record):
    key: np.uint64
    cost: float
    vehicle: int
    first_stop: int
    stop_count: int
    first_block: int
    block_count: int  # 0 if nothing is placed, or the load came from outside and is kept as boxes


class FailedRoute(Record):
    """A route that failed but may yet load, in a ring where the newest replace the oldest."""

    key: np.uint64
    cost: float
    vehicle: Int32
    stop_count: Int32
    stops: Array[Int16] = array(_MOST_STOPS_RETRIED)


class RouteMemory(Record):
    lock: Array[int] = array(1)
    halt: Array[int] = array(1)  # raised to end every kernel at once
    slot_count: int
    route_count: int  # route 0 is never used
    stop_count: int
    block_count: int
    failed_count: int
    failed_routes: Array[FailedRoute] = array(MAX_FAILED_ROUTES)
    homes: Array[int] = array(SLOTS // 64)  # a bit for each slot at which the search for some key begins
    slots: Array[Slot] = array(SLOTS)
    routes: Array[LoadedRoute] = array(MAX_ROUTES)
    stops: Array[Int32] = array(MAX_STOPS)
    blocks: Array[Block] = array(MAX_STORED_BLOCKS)


@kernel
def _home(key: np.uint64) -> int:
    return int(np.int64(key >> np.uint64(64 - _SLOT_BITS)))


@kernel
def may_know(memory: RouteMemory, key: np.uint64) -> bool:
    """False for most routes that were never tried, without the cache miss of looking at their slot."""
    home = _home(key)
    return bool(memory.homes[home >> 6] >> (home & 63) & 1)


@kernel
def recall(memory: RouteMemory, key: np.uint64) -> Slot:
    """The slot of a route; an empty one, with no route and no effort, if it was never tried."""
    index = _home(key)
    while memory.slots[index].key != key and memory.slots[index].key:
        index = (index + 1) & (SLOTS - 1)
    return memory.slots[index]


@entry
def route_number(memory: RouteMemory, key: np.uint64) -> int:
    """0 unless the route is loaded. An empty slot may at any moment be claimed for another route."""
    slot = recall(memory, key)
    number = int(slot.route)
    return number if slot.key == key else 0


@entry
def is_nearly_full(memory: RouteMemory) -> bool:
    """The margins hold what the threads add before they next ask."""
    return bool(
        memory.slot_count > 0.6 * SLOTS
        or memory.route_count > 0.9 * MAX_ROUTES
        or memory.stop_count > 0.9 * MAX_STOPS
        or memory.block_count > 0.9 * MAX_STORED_BLOCKS
    )


@kernel
def _claim(memory: RouteMemory, key: np.uint64) -> Slot:
    slot = recall(memory, key)
    memory.slot_count += slot.key != key
    slot.key = key
    memory.homes[_home(key) >> 6] |= np.int64(1) << (_home(key) & 63)
    return slot


@kernel
def remember_failure(memory: RouteMemory, key: np.uint64, effort: float, unlikelihood: float) -> None:
    acquire(memory.lock)
    if memory.slot_count < 0.7 * SLOTS:
        slot = _claim(memory, key)
        slot.effort += effort
        slot.failure_score = slot.effort * unlikelihood
    release(memory.lock)


@kernel
def remember_for_retry(memory: RouteMemory, plan: Draft, route: DraftRoute) -> None:
    if route.size <= _MOST_STOPS_RETRIED:
        acquire(memory.lock)
        failed, order = memory.failed_routes[memory.failed_count % MAX_FAILED_ROUTES], route.first
        failed.key, failed.cost, failed.vehicle, failed.stop_count = (
            route.key,
            route.cost,
            route.vehicle,
            route.size,
        )
        for index in range(route.size):
            failed.stops[index], order = order, plan.visits[order].next
        memory.failed_count += 1
        release(memory.lock)


@kernel
def remember_load(memory: RouteMemory, plan: Draft, route: DraftRoute, blocks: Array[Block]) -> None:
    """The first load of a route stays for good; a cheaper order of its stops replaces the old one."""
    acquire(memory.lock)
    if memory.stop_count + route.size <= MAX_STOPS:
        number = recall(memory, route.key).route
        if number and route.cost < memory.routes[number].cost * (1 - 1e-9):
            _store_stops(memory, memory.routes[number], plan, route)
        has_room = (
            memory.route_count + 1 < MAX_ROUTES and memory.block_count + len(blocks) <= MAX_STORED_BLOCKS
        )
        if not number and has_room:
            stored = memory.routes[memory.route_count + 1]
            stored.key, stored.vehicle = route.key, route.vehicle
            _store_stops(memory, stored, plan, route)
            stored.first_block, stored.block_count = memory.block_count, len(blocks)
            for index in range(len(blocks)):
                memory.blocks[memory.block_count + index] = blocks[index]
            memory.block_count += len(blocks)
            publish()
            memory.route_count += 1
            _claim(memory, route.key).route = memory.route_count
    release(memory.lock)


@kernel
def _store_stops(memory: RouteMemory, stored: LoadedRoute, plan: Draft, route: DraftRoute) -> None:
    order = route.first
    for index in range(route.size):
        memory.stops[memory.stop_count + index] = order
        order = plan.visits[order].next
    publish()
    stored.first_stop, stored.stop_count, stored.cost = memory.stop_count, route.size, route.cost
    memory.stop_count += route.size


@entry
def price_routes(
    memory: RouteMemory, order_duals: Floats, vehicle_duals: Floats, reduced_costs: Floats
) -> None:
    for number in range(1, len(reduced_costs)):
        route = memory.routes[number]
        reduced_cost = route.cost - vehicle_duals[route.vehicle]
        for index in range(route.first_stop, route.first_stop + route.stop_count):
            reduced_cost -= order_duals[memory.stops[index]]
        reduced_costs[number] = reduced_cost


@entry
def refill_slots(memory: RouteMemory, failures: Array[Slot]) -> None:
    """Index the routes and `failures` in slots that have been emptied."""
    memory.slot_count = 0
    for number in range(1, memory.route_count + 1):
        _claim(memory, memory.routes[number].key).route = number
    for failure in failures:
        slot = _claim(memory, failure.key)
        slot.effort, slot.failure_score = failure.effort, failure.failure_score


@kernel
def is_promising(memory: RouteMemory, search: SearchState, key: np.uint64, under_ceiling: bool) -> bool:
    if not may_know(memory, key):
        return under_ceiling
    slot = recall(memory, key)
    return bool(slot.route > 0 or (under_ceiling and slot.failure_score < search.patience))
