"""Every trip tried, with its load or the effort spent in vain. Threads share it; only writers lock.

Its size is fixed. The loaded trips are the pool of columns for the master problem.
"""

from __future__ import annotations

import numpy as np

from solver.compiled.atomics import acquire, publish, release
from solver.compiled.jit import Floats, Record, Records, entry, kernel, record_type
from solver.packing.records import BLOCK

_SLOT_BITS = 20
SLOTS = 1 << _SLOT_BITS
MAX_ROUTES = 200_000
MAX_STOPS = 3_000_000
MAX_STORED_BLOCKS = 3_000_000

# `route` is 0 until the trip is loaded.
SLOT = record_type(key=np.uint64, route=np.int32, effort=np.float32)

ROUTE = record_type(
    key=np.uint64,
    cost=np.float64,
    vehicle=np.int64,
    first_stop=np.int64,
    stop_count=np.int64,
    first_block=np.int64,
    block_count=np.int64,  # 0 for a load that came from outside and is kept as boxes
)

MEMORY = record_type(
    lock=(np.int64, 1),
    halt=(np.int64, 1),  # raised to end every kernel at once
    slot_count=np.int64,
    route_count=np.int64,  # route 0 is never used
    stop_count=np.int64,
    block_count=np.int64,
    slots=(SLOT, SLOTS),
    routes=(ROUTE, MAX_ROUTES),
    stops=(np.int32, MAX_STOPS),
    blocks=(BLOCK, MAX_STORED_BLOCKS),
)


@kernel
def recall(memory: Record, key: np.uint64) -> Record:
    """The slot of a trip; an empty one, with no route and no effort, if it was never tried."""
    index = np.int64(key >> np.uint64(64 - _SLOT_BITS))
    while memory.slots[index].key != key and memory.slots[index].key:
        index = (index + 1) & (SLOTS - 1)
    return memory.slots[index]


@entry
def route_number(memory: Record, key: np.uint64) -> int:
    return int(recall(memory, key).route)


@entry
def is_nearly_full(memory: Record) -> bool:
    """The margins hold what the threads add before they next ask."""
    return bool(
        memory.slot_count > 0.6 * SLOTS
        or memory.route_count > 0.9 * MAX_ROUTES
        or memory.stop_count > 0.9 * MAX_STOPS
        or memory.block_count > 0.9 * MAX_STORED_BLOCKS
    )


@kernel
def _claim(memory: Record, key: np.uint64) -> Record:
    slot = recall(memory, key)
    memory.slot_count += slot.key != key
    slot.key = key
    return slot


@kernel
def remember_failure(memory: Record, key: np.uint64, effort: float) -> None:
    acquire(memory.lock)
    if memory.slot_count < 0.7 * SLOTS:
        _claim(memory, key).effort += effort
    release(memory.lock)


@kernel
def remember_load(memory: Record, plan: Record, tour: Record, blocks: Records) -> None:
    """The first load of a trip stays for good; a cheaper order of stops for the same load replaces the old."""
    acquire(memory.lock)
    if memory.stop_count + tour.size <= MAX_STOPS:
        number = recall(memory, tour.key).route
        if number and tour.cost < memory.routes[number].cost * (1 - 1e-9):
            _store_stops(memory, memory.routes[number], plan, tour)
        has_room = (
            memory.route_count + 1 < MAX_ROUTES and memory.block_count + len(blocks) <= MAX_STORED_BLOCKS
        )
        if not number and has_room:
            route = memory.routes[memory.route_count + 1]
            route.key, route.vehicle = tour.key, tour.vehicle
            _store_stops(memory, route, plan, tour)
            route.first_block, route.block_count = memory.block_count, len(blocks)
            for index in range(len(blocks)):
                memory.blocks[memory.block_count + index] = blocks[index]
            memory.block_count += len(blocks)
            publish()
            memory.route_count += 1
            _claim(memory, tour.key).route = memory.route_count
    release(memory.lock)


@kernel
def _store_stops(memory: Record, route: Record, plan: Record, tour: Record) -> None:
    order = tour.first
    for index in range(tour.size):
        memory.stops[memory.stop_count + index] = order
        order = plan.visits[order].next
    publish()
    route.first_stop, route.stop_count, route.cost = memory.stop_count, tour.size, tour.cost
    memory.stop_count += tour.size


@entry
def price_routes(memory: Record, order_duals: Floats, vehicle_duals: Floats, reduced_costs: Floats) -> None:
    for number in range(1, len(reduced_costs)):
        route = memory.routes[number]
        reduced_cost = route.cost - vehicle_duals[route.vehicle]
        for index in range(route.first_stop, route.first_stop + route.stop_count):
            reduced_cost -= order_duals[memory.stops[index]]
        reduced_costs[number] = reduced_cost


@entry
def refill_slots(memory: Record, failures: Records) -> None:
    """Index the routes and `failures` in slots that have been emptied."""
    memory.slot_count = 0
    for number in range(1, memory.route_count + 1):
        _claim(memory, memory.routes[number].key).route = number
    for failure in failures:
        _claim(memory, failure.key).effort = failure.effort
