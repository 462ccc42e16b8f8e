"""Pricing: spend the packer's effort on the routes that the LP's duals make attractive.

Both ways of finding them work on the first route of an empty trial.
"""

from __future__ import annotations

import math

from solver.common.arrays import Floats, Ints, Record
from solver.compiled.atomics import acquire, is_raised, release
from solver.compiled.chance import below, happens, uniform
from solver.compiled.jit import entry, kernel
from solver.routing.draft.day import DEPOT, Day
from solver.routing.draft.routes import ABSENT, insert, mean_leg_cost, nth_stop, refresh, remove
from solver.routing.draft.state import MAX_HOPES, work_done
from solver.routing.pool.memory import Duals, recall
from solver.routing.search.packing import FIRST_EFFORT, draw_boldness, load_route
from solver.routing.search.recreate import NOWHERE, best_place, has_room
from solver.routing.search.ruin import shed_one, shed_until_possible

_CANDIDATES = 16  # neighbours of one stop that are offered a place
_MOST_REMOVED = 3
_REORDERING_SHARE, _REORDERING_EFFORT = 0.2, 16.0
_GIVE_UP_EFFORT = 1000.0
_TOLERANCE = 0.3  # in legs: the best plan also has routes whose reduced cost is a little above zero
_RETRY_TOLERANCE = 0.2  # in legs: so much reduced cost weighs as much as e times the despair


@entry
def price_variants(day: Day, memory: Record, search: Record, duals: Duals, seeds: Ints, work: float) -> None:
    """Vary the routes numbered in `seeds`, and pack the new variants of low reduced cost."""
    trial, route = search.trial, search.trial.routes[0]
    enough = work_done(search) + work
    while len(seeds) and work_done(search) < enough and not is_raised(memory.halt):
        draw_boldness(search)
        search.patience = FIRST_EFFORT
        seed = memory.routes[seeds[below(len(seeds))]]
        route.vehicle = seed.vehicle
        for index in range(seed.first_stop, seed.first_stop + seed.stop_count):
            insert(trial, 0, route.last, memory.stops[index])
        if search.packer.ordered and route.size > 2 and happens(_REORDERING_SHARE):
            _try_shorter_order(day, memory, search, seed)
        else:
            _try_other_stops(day, memory, search, duals, seed)
        search.routing_work += 1 + 0.2 * route.size
        clear_route(search)


@kernel
def _try_other_stops(day: Day, memory: Record, search: Record, duals: Duals, seed: Record) -> None:
    trial, route = search.trial, search.trial.routes[0]
    for _ in range(min(below(_MOST_REMOVED + 1), route.size - 1)):
        shed_one(day, search, route)
    shed_until_possible(day, search, 0)
    while route.size:
        nearby = day.neighbours[nth_stop(trial, route, below(route.size))][:_CANDIDATES]
        if not add_best_paying(day, memory, search, route, nearby, duals[0]):
            break
    attractive = reduced_cost(trial, route, duals) < _TOLERANCE * search.leg_cost
    if route.size and attractive and not recall(memory, route.key).effort:
        load_route(day, memory, search, route, seed)


@kernel
def _try_shorter_order(day: Day, memory: Record, search: Record, seed: Record) -> None:
    """Boxes that load in one order are worth more effort in another, however badly that has failed."""
    trial, route = search.trial, search.trial.routes[0]
    for _ in range(1 + below(2)):
        order = nth_stop(trial, route, below(route.size))
        remove(trial, order)
        insert(trial, 0, nth_stop(trial, route, below(route.size + 1)), order)
    refresh(day, trial, route)
    if route.cost < seed.cost * (1 - 1e-9) and recall(memory, route.key).effort < _REORDERING_EFFORT:
        load_route(day, memory, search, route, seed)


@entry
def price_hopes(day: Day, memory: Record, search: Record, duals: Duals, work: float) -> None:
    """Try failed routes again, always the one with most to gain for the effort it has cost."""
    trial, route = search.trial, search.trial.routes[0]
    search.leg_cost = mean_leg_cost(day, search.current)
    count, ranks = min(memory.hope_count, MAX_HOPES), search.hope_ranks
    for index in range(count):
        ranks[index] = _rank(memory, search, memory.hopes[index], duals)
    enough = work_done(search) + work
    while work_done(search) < enough and not is_raised(memory.halt):
        best = 0
        for index in range(count):
            if ranks[index] < ranks[best]:
                best = index
        if not count or ranks[best] == math.inf:
            return
        hope = memory.hopes[best]
        acquire(memory.lock)
        route.vehicle = hope.vehicle
        for index in range(hope.stop_count):
            insert(trial, 0, route.last, hope.stops[index])
        release(memory.lock)
        refresh(day, trial, route)
        load_route(day, memory, search, route, memory.routes[0])
        ranks[best] = _rank(memory, search, hope, duals)
        search.routing_work += 1 + 0.001 * count
        clear_route(search)


@kernel
def _rank(memory: Record, search: Record, hope: Record, duals: Duals) -> float:
    slot = recall(memory, hope.key)
    if slot.route or slot.effort > _GIVE_UP_EFFORT:
        return math.inf
    cost = hope.cost - duals[1][hope.vehicle]
    for index in range(hope.stop_count):
        cost -= duals[0][hope.stops[index]]
    cost /= _RETRY_TOLERANCE * search.leg_cost
    reluctance = cost if cost > 0 else -2 * math.log(1 - cost)
    return float(math.log(max(slot.despair, FIRST_EFFORT)) + reluctance)


@kernel
def clear_route(search: Record) -> None:
    search.waiting.count = 0
    while search.trial.routes[0].size:
        remove(search.trial, search.trial.routes[0].first)


@kernel
def add_best_paying(
    day: Day, memory: Record, search: Record, route: Record, candidates: Ints, prizes: Floats
) -> bool:
    """Insert the candidate whose prize, with some noise, most exceeds its cost."""
    trial = search.trial
    best_order, best_previous, best_gain = DEPOT, DEPOT, 0.0
    for order in candidates:
        prize = prizes[order] * uniform(0.7, 1.3)
        if prize > best_gain and trial.visits[order].route == ABSENT and has_room(day, search, route, order):
            previous, cost = best_place(day, memory, search, route, order, prize - best_gain)
            if previous != NOWHERE:
                best_order, best_previous, best_gain = order, previous, prize - cost
    if best_order:
        insert(trial, route.slot, best_previous, best_order)
        refresh(day, trial, route)
    return best_order != DEPOT and route.cost < math.inf


@kernel
def reduced_cost(plan: Record, route: Record, duals: Duals) -> float:
    cost, order = route.cost - duals[1][route.vehicle], route.first
    while order:
        cost -= duals[0][order]
        order = plan.visits[order].next
    return float(cost)
