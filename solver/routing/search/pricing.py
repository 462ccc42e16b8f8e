"""Pricing: spend the packer's effort on the routes that the LP's duals make attractive.

Both ways of finding them work on the first route of an empty trial.
"""

from __future__ import annotations

import math

from solver.common.arrays import Floats, Ints
from solver.compiled.atomics import acquire, is_raised, release
from solver.compiled.jit import entry, kernel
from solver.compiled.random_draws import below, happens, within
from solver.routing.draft.day import DEPOT, Day
from solver.routing.draft.evaluator import refresh
from solver.routing.draft.routes import ABSENT, Draft, DraftRoute, insert, mean_leg_cost, nth_stop, remove
from solver.routing.draft.state import MAX_FAILED_ROUTES, SearchState, work_done
from solver.routing.pool.memory import Duals, FailedRoute, LoadedRoute, RouteMemory, recall
from solver.routing.search import parameters as params
from solver.routing.search.insertion import NOWHERE, best_place, has_room
from solver.routing.search.packing import FIRST_EFFORT, draw_risk, load_route
from solver.routing.search.ruin import shed_one, shed_until_possible


@entry
def price_variants(
    day: Day, memory: RouteMemory, search: SearchState, duals: Duals, seeds: Ints, work: float
) -> None:
    """Vary the routes numbered in `seeds`, and pack the new variants of low reduced cost."""
    trial, route = search.trial, search.trial.routes[0]
    enough = work_done(search) + work
    while len(seeds) and work_done(search) < enough and not is_raised(memory.halt):
        draw_risk(search)
        search.patience = FIRST_EFFORT
        seed = memory.routes[seeds[below(len(seeds))]]
        route.vehicle = seed.vehicle
        for index in range(seed.first_stop, seed.first_stop + seed.stop_count):
            insert(trial, 0, route.last, memory.stops[index])
        if search.packer.rules.ordered and route.size > 2 and happens(params.REORDERING_SHARE):
            _try_shorter_order(day, memory, search, seed)
        else:
            _try_other_stops(day, memory, search, duals, seed)
        search.routing_work += 1 + 0.2 * route.size
        clear_route(search)


@kernel
def _try_other_stops(
    day: Day, memory: RouteMemory, search: SearchState, duals: Duals, seed: LoadedRoute
) -> None:
    trial, route = search.trial, search.trial.routes[0]
    for _ in range(min(below(params.MOST_REMOVED_IN_PRICING + 1), route.size - 1)):
        shed_one(day, search, route)
    shed_until_possible(day, search, 0)
    while route.size:
        nearby = day.neighbours[nth_stop(trial, route, below(route.size))][: params.PRICING_CANDIDATES]
        if not add_best_paying(day, memory, search, route, nearby, duals[0]):
            break
    attractive = reduced_cost(trial, route, duals) < params.PRICING_TOLERANCE * search.leg_cost
    if route.size and attractive and not recall(memory, route.key).effort:
        load_route(day, memory, search, route, seed)


@kernel
def _try_shorter_order(day: Day, memory: RouteMemory, search: SearchState, seed: LoadedRoute) -> None:
    """Boxes that load in one order are worth more effort in another, however badly that has failed."""
    trial, route = search.trial, search.trial.routes[0]
    for _ in range(1 + below(2)):
        order = nth_stop(trial, route, below(route.size))
        remove(trial, order)
        insert(trial, 0, nth_stop(trial, route, below(route.size + 1)), order)
    refresh(day, trial, route)
    if route.cost < seed.cost * (1 - 1e-9) and recall(memory, route.key).effort < params.REORDERING_EFFORT:
        load_route(day, memory, search, route, seed)


@entry
def retry_failed_routes(
    day: Day, memory: RouteMemory, search: SearchState, duals: Duals, work: float
) -> None:
    """Try failed routes again, always the one with most to gain for the effort it has cost."""
    trial, route = search.trial, search.trial.routes[0]
    search.leg_cost = mean_leg_cost(day, search.current)
    count, ranks = min(memory.failed_count, MAX_FAILED_ROUTES), search.retry_ranks
    for index in range(count):
        ranks[index] = _rank(memory, search, memory.failed_routes[index], duals)
    enough = work_done(search) + work
    while work_done(search) < enough and not is_raised(memory.halt):
        best = 0
        for index in range(count):
            if ranks[index] < ranks[best]:
                best = index
        if not count or ranks[best] == math.inf:
            return
        failed = memory.failed_routes[best]
        acquire(memory.lock)
        route.vehicle = failed.vehicle
        for index in range(failed.stop_count):
            insert(trial, 0, route.last, failed.stops[index])
        release(memory.lock)
        refresh(day, trial, route)
        load_route(day, memory, search, route, memory.routes[0])
        ranks[best] = _rank(memory, search, failed, duals)
        search.routing_work += 1 + 0.001 * count
        clear_route(search)


@kernel
def _rank(memory: RouteMemory, search: SearchState, failed: FailedRoute, duals: Duals) -> float:
    slot = recall(memory, failed.key)
    if slot.route or slot.effort > params.GIVE_UP_EFFORT:
        return math.inf
    cost = failed.cost - duals[1][failed.vehicle]
    for index in range(failed.stop_count):
        cost -= duals[0][failed.stops[index]]
    cost /= params.RETRY_TOLERANCE * search.leg_cost
    reluctance = cost if cost > 0 else -2 * math.log(1 - cost)
    return float(math.log(max(slot.failure_score, FIRST_EFFORT)) + reluctance)


@kernel
def clear_route(search: SearchState) -> None:
    search.waiting.count = 0
    while search.trial.routes[0].size:
        remove(search.trial, search.trial.routes[0].first)


@kernel
def add_best_paying(
    day: Day, memory: RouteMemory, search: SearchState, route: DraftRoute, candidates: Ints, prizes: Floats
) -> bool:
    """Insert the candidate whose prize, with some noise, most exceeds its cost."""
    trial = search.trial
    best_order, best_previous, best_gain = DEPOT, DEPOT, 0.0
    for order in candidates:
        prize = prizes[order] * within(params.PRIZE_NOISE)
        if prize > best_gain and trial.visits[order].route == ABSENT and has_room(day, search, route, order):
            previous, cost = best_place(day, memory, search, route, order, prize - best_gain)
            if previous != NOWHERE:
                best_order, best_previous, best_gain = order, previous, prize - cost
    if best_order:
        insert(trial, route.slot, best_previous, best_order)
        refresh(day, trial, route)
    return best_order != DEPOT and route.cost < math.inf


@kernel
def reduced_cost(plan: Draft, route: DraftRoute, duals: Duals) -> float:
    cost, order = route.cost - duals[1][route.vehicle], route.first
    while order:
        cost -= duals[0][order]
        order = plan.visits[order].next
    return float(cost)
