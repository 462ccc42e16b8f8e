"""A first plan for many trucks of few stops: fill one truck after the other, from the farthest order inwards.

An order is worth its share of a full truck's drive to it. Only a route that is worth more than the best so
far is packed, so all the packer's effort goes into fuller trucks. Meanwhile `search.absent` holds the
candidates for the truck, and `search.waiting` the stops of its best route.
"""

from __future__ import annotations

import math

from solver.common.arrays import Ints
from solver.compiled.atomics import is_raised
from solver.compiled.jit import entry, kernel
from solver.compiled.random_draws import below, uniform, within
from solver.routing.draft.day import DEPOT, Day
from solver.routing.draft.evaluator import lone_cost, refresh
from solver.routing.draft.routes import ABSENT, DraftRoute, clashes_with, insert, nth_stop, remove
from solver.routing.draft.state import SearchState, append, count_trucks, is_free, touch, work_done
from solver.routing.pool.memory import RouteMemory, route_number
from solver.routing.search import parameters as params
from solver.routing.search.insertion import NOWHERE, open_route
from solver.routing.search.new_routes import add_trip
from solver.routing.search.packing import FIRST_EFFORT, load_route
from solver.routing.search.pricing import add_best_paying

_WORK_PER_CHOICE = 0.4


@entry
def grow_routes(day: Day, memory: RouteMemory, search: SearchState, seeds: Ints, work: float) -> None:
    """Open a truck in the trial for each of the `seeds` that is still absent, and spend `work` on it."""
    trial = search.trial
    count_trucks(day, search)
    for seed in seeds:
        if trial.visits[seed].route == ABSENT and not is_raised(memory.halt):
            _open_for(day, memory, search, seed)
            if trial.visits[seed].route != ABSENT:
                route = trial.routes[trial.visits[seed].route]
                _gather_candidates(day, search, seed, route.vehicle)
                _grow(day, memory, search, route, work)
    search.waiting.count = search.absent.count = 0


@kernel
def _open_for(day: Day, memory: RouteMemory, search: SearchState, seed: int) -> None:
    """A further trip of a truck that is out, if that costs less than another truck."""
    trial, vehicle = search.trial, _best_value(day, search, seed)
    limit = math.inf if vehicle == NOWHERE else lone_cost(day, trial, seed, vehicle)
    if not (day.has_trips and add_trip(day, memory, search, seed, limit)) and vehicle != NOWHERE:
        route = trial.routes[open_route(search, vehicle)]
        touch(search, route.slot)
        insert(trial, route.slot, DEPOT, seed)
        refresh(day, trial, route)


@kernel
def _best_value(day: Day, search: SearchState, order: int) -> int:
    """The free type of truck that takes its room to `order` most cheaply."""
    best, least = NOWHERE, math.inf
    for vehicle in range(len(day.vehicles)):
        if day.allowed[order, vehicle] and is_free(day, search, vehicle):
            price = lone_cost(day, search.trial, order, vehicle) * _share(day, order, vehicle)
            if price < least:
                best, least = vehicle, price
    return best


@kernel
def _share(day: Day, order: int, vehicle: int) -> float:
    facts, truck = day.orders[order], day.vehicles[vehicle]
    bulk = facts.bulk * max(facts.collected_share, 1 - facts.collected_share)
    return max(bulk / truck.room, max(facts.weight, facts.collected_weight) / truck.space.payload)


@kernel
def _gather_candidates(day: Day, search: SearchState, seed: int, vehicle: int) -> None:
    nearest = search.absent
    nearest.count, route = 0, search.trial.routes[search.trial.visits[seed].route]
    for order in search.scope.values[: search.scope.count]:
        is_open = search.trial.visits[order].route == ABSENT and day.allowed[order, vehicle]
        if is_open and not clashes_with(day, search.trial, route, vehicle, order):
            position, away = nearest.count, day.distances[seed, order]
            while position and day.distances[seed, nearest.values[position - 1]] > away:
                nearest.values[position] = nearest.values[position - 1]
                position -= 1
            nearest.values[position], nearest.count = order, min(nearest.count + 1, params.GROWING_CANDIDATES)
    search.prizes[seed] = 0.0
    for order in nearest.values[: nearest.count]:
        drive = lone_cost(day, search.trial, order, vehicle)
        share = _share(day, order, vehicle) ** params.FAVOUR_FOR_SMALL
        search.prizes[order] = params.WORTH_OF_A_TRUCKLOAD * drive * share if drive < math.inf else 0.0


@kernel
def _grow(day: Day, memory: RouteMemory, search: SearchState, route: DraftRoute, work: float) -> None:
    trial, seed, enough = search.trial, route.first, work_done(search) + work
    best, number = -route.cost, route_number(memory, route.key)
    candidates, prizes = search.absent.values[: search.absent.count], search.prizes
    _note_stops(search, route)
    while work_done(search) < enough and not is_raised(memory.halt):
        low, high = params.RISKY_LOG_ODDS if search.waiting.count > 1 else params.SAFE_LOG_ODDS
        search.least_log_odds, search.patience = uniform(low, high), FIRST_EFFORT / within(params.IMPATIENCE)
        for _ in range(below(params.MOST_REMOVED_IN_GROWING + 1)):
            order = nth_stop(trial, route, below(route.size))
            if order != seed:
                remove(trial, order)
        refresh(day, trial, route)
        while route.cost < math.inf and add_best_paying(day, memory, search, route, candidates, prizes):
            search.routing_work += _WORK_PER_CHOICE
        worth = _worth(search, route)
        if worth > best + 1e-9 * abs(best) and load_route(day, memory, search, route, memory.routes[number]):
            best, number = worth, route_number(memory, route.key)
            _note_stops(search, route)
        else:
            _restore_stops(day, search, route)
        search.routing_work += _WORK_PER_CHOICE


@kernel
def _worth(search: SearchState, route: DraftRoute) -> float:
    worth, order = -route.cost, route.first
    while order:
        worth += search.prizes[order]
        order = search.trial.visits[order].next
    return float(worth)


@kernel
def _note_stops(search: SearchState, route: DraftRoute) -> None:
    search.waiting.count, order = 0, route.first
    while order:
        append(search.waiting, order)
        order = search.trial.visits[order].next


@kernel
def _restore_stops(day: Day, search: SearchState, route: DraftRoute) -> None:
    while route.size:
        remove(search.trial, route.first)
    for order in search.waiting.values[: search.waiting.count]:
        insert(search.trial, route.slot, route.last, order)
    refresh(day, search.trial, route)
