"""Put waiting orders where they cost least, judging loads by weight, bulk and memory alone."""

from __future__ import annotations

import math

from solver.compiled.jit import kernel
from solver.compiled.random_draws import below, happens, uniform, within
from solver.evaluation.shift_limits import is_within_limits
from solver.routing.draft.capacity_estimate import ceiling
from solver.routing.draft.day import DEPOT, Day, VehicleData
from solver.routing.draft.evaluator import (
    bulk_with,
    can_carry,
    cost_in,
    could_take,
    holds_shares,
    key_with,
    leg_to,
    lone_cost,
    refresh,
    refresh_after_inserting,
)
from solver.routing.draft.routes import (
    ABSENT,
    NO_ROUTE,
    DraftRoute,
    all_allowed,
    clashes_with,
    empty_slot,
    insert,
)
from solver.routing.draft.state import SearchState, append, count_trucks, is_free, touch
from solver.routing.draft.timed_insertion import timed_insertion_cost
from solver.routing.pool.memory import RouteMemory, is_promising
from solver.routing.search import parameters as params
from solver.routing.search.carriers import hand_to_carriers, most_worth_paying
from solver.routing.search.new_routes import add_trip, open_via_stops
from solver.routing.search.ruin import shed_until_possible

NOWHERE = -1


@kernel
def recreate(day: Day, memory: RouteMemory, search: SearchState, prefers_cheap: bool) -> None:
    """Orders without a place stay waiting. A new route gets a large truck, unless it `prefers_cheap`."""
    trial, waiting = search.trial, search.waiting
    count_trucks(day, search)
    _sort_waiting(day, search)
    left, may_change_trucks = 0, len(day.vehicles) > 1 and not day.has_trips and day.has_one_depot
    may_change_trucks = may_change_trucks and happens(params.LARGER_TRUCK_SHARE)
    for index in range(waiting.count):
        order = waiting.values[index]
        if trial.visits[order].route != ABSENT:  # it went along with another
            continue
        vehicle, cost = _best_new_truck(day, memory, search, order, prefers_cheap)
        most = most_worth_paying(day, search, order)
        if cost > most:
            vehicle, cost = NOWHERE, most
        best_slot, best_previous, cost = _best_route(day, memory, search, order, cost)
        if may_change_trucks:
            slot, previous = _take_larger_truck(day, memory, search, order, cost)
            best_slot, best_previous = (best_slot, best_previous) if slot == NOWHERE else (slot, previous)
        if day.has_trips and add_trip(day, memory, search, order, cost):
            continue
        if best_slot == NOWHERE and vehicle != NOWHERE:
            best_slot = open_route(search, vehicle)
        if best_slot == NOWHERE and day.orders[order].via_stops[0] and open_via_stops(day, search, order):
            continue
        if best_slot == NOWHERE:
            waiting.values[left] = order
            left += 1
        else:
            touch(search, best_slot)
            insert(trial, best_slot, best_previous, order)
            refresh_after_inserting(day, trial, trial.routes[best_slot], order)
    search.routing_work += 1 + waiting.count * (0.15 + search.scope.count * (0.006 if day.timed else 0.003))
    waiting.count = 0
    for order in waiting.values[:left]:
        if trial.visits[order].route == ABSENT:
            append(waiting, order)
    for index in range(search.touched.count if day.has_carriers else 0):
        hand_to_carriers(day, search, trial.routes[search.touched.values[index]])
        shed_until_possible(day, search, search.touched.values[index])
    if len(day.vehicles) > 1:
        for index in range(search.touched.count):
            route = trial.routes[search.touched.values[index]]
            if route.earlier == NO_ROUTE and route.later == NO_ROUTE:
                _take_cheapest_truck(day, memory, search, route)


@kernel
def _best_route(
    day: Day, memory: RouteMemory, search: SearchState, order: int, limit: float
) -> tuple[int, int, float]:
    """Its slot or `NOWHERE`, the stop to follow, and the cost. The likeliest route is walked first."""
    trial = search.trial
    trial.skips_walks = day.is_walked and not day.is_small
    while True:
        best_slot, best_previous, cost = NOWHERE, DEPOT, limit
        for slot in range(trial.count):
            if has_room(day, search, trial.routes[slot], order):
                previous, cost = best_place(day, memory, search, trial.routes[slot], order, cost)
                if previous != NOWHERE:
                    best_slot, best_previous = slot, previous
        is_estimate, trial.skips_walks = trial.skips_walks and best_slot != NOWHERE, False
        if not is_estimate:
            return best_slot, best_previous, cost
        hoped = min(limit, cost + params.ESTIMATE_ERROR * abs(cost) + 1e-6)
        best_previous, cost = best_place(day, memory, search, trial.routes[best_slot], order, hoped)
        if best_previous != NOWHERE:
            return best_slot, best_previous, cost


@kernel
def _sort_waiting(day: Day, search: SearchState) -> None:
    """At random, or the bulkiest, heaviest, farthest, nearest or most urgent first."""
    waiting, keys, rule = search.waiting, search.sort_keys, below(12 if day.timed else 11)
    by_priority = day.ranked and happens(params.BY_PRIORITY_SHARE)
    picky_first = day.has_clashes and (not search.trial.count or happens(params.PICKY_FIRST_SHARE))
    outweighing, favoured, search.favoured = 1e15 if rule in (4, 5) else 1e6, search.favoured, DEPOT
    for index in range(waiting.count):
        order = waiting.values[index]
        facts, away = day.orders[order], day.distances[DEPOT, order]
        if rule < 4:
            key = uniform(0.0, 1.0)
        elif rule < 8:
            key = -facts.bulk - facts.share if rule < 6 else -max(facts.weight, facts.collected_weight)
        else:
            key = -away if rule < 10 else away if rule == 10 else facts.closes - facts.opens
        if by_priority:
            key -= outweighing * facts.priority
        if picky_first:  # or others take their trucks, and may then not be joined
            key += outweighing * facts.fleet_share / 2
        if order == favoured:
            key = -math.inf
        position = index
        while position and keys[position - 1] > key:
            keys[position], waiting.values[position] = keys[position - 1], waiting.values[position - 1]
            position -= 1
        keys[position], waiting.values[position] = key, order


@kernel
def has_room(day: Day, search: SearchState, route: DraftRoute, order: int) -> bool:
    vehicle, facts = day.vehicles[route.vehicle], day.orders[order]
    if not route.size or not day.allowed[order, route.vehicle]:
        return False
    if day.collects:
        if not could_take(vehicle, route, facts):
            return False
    elif (
        not can_carry(vehicle, route.weight + facts.weight, route.volume + facts.volume)
        or (
            route.bulk + facts.bulk > _highest_ceiling(search, vehicle) and (route.bulk or not day.has_shares)
        )
        or (day.has_shares and not holds_shares(day, search.trial, route, route.vehicle, DEPOT, order))
    ):
        return False
    if day.has_clashes and clashes_with(day, search.trial, route, route.vehicle, order):
        return False
    other = route.first if facts.split else DEPOT
    while other and day.orders[other].customer != facts.customer:
        other = search.trial.visits[other].next
    return bool(other == DEPOT)


@kernel
def _highest_ceiling(search: SearchState, vehicle: VehicleData) -> float:
    """Above it, a route is not even looked up."""
    return ceiling(vehicle, min(search.least_log_odds, params.LEAST_KNOWN_LOG_ODDS))


@kernel
def best_place(
    day: Day, memory: RouteMemory, search: SearchState, route: DraftRoute, order: int, limit: float
) -> tuple[int, float]:
    """The stop after which `order` adds least, and that cost; `NOWHERE` if none is under `limit`."""
    trial, vehicle, facts = search.trial, day.vehicles[route.vehicle], day.orders[order]
    under_ceiling = route.bulk + facts.bulk <= ceiling(vehicle, search.least_log_odds)
    best, previous, following = NOWHERE, DEPOT, route.first
    there, onwards, rate = day.distances_to[order], day.distances[order], vehicle.rates.per_km
    for _ in range(route.size + 1):
        detour = there[previous or vehicle.home] + onwards[following or vehicle.end]
        detour -= leg_to(trial, route, following)
        cost = rate * detour
        if cost < limit and not is_within_limits(vehicle.limits, route.size + 1, route.distance + detour):
            cost = math.inf
        if cost < limit and day.timed:
            cost = timed_insertion_cost(day, trial, route, previous, order, cost, limit)
        if cost < limit and day.walks_legs:
            bulk = bulk_with(day, trial, route, previous, order)
            under_ceiling = bulk <= ceiling(vehicle, search.least_log_odds)
            cost = cost if bulk < math.inf and bulk <= _highest_ceiling(search, vehicle) else math.inf
        if cost < limit:
            key = key_with(day, route, previous, order, following)
            if is_promising(memory, search, key, under_ceiling) and not happens(params.BLINK):
                best, limit = previous, cost
        previous, following = following, trial.visits[following].next
    return best, limit


@kernel
def _best_new_truck(
    day: Day, memory: RouteMemory, search: SearchState, order: int, prefers_cheap: bool
) -> tuple[int, float]:
    """A free type of truck for `order` alone, and what that route costs."""
    depot, facts = day.orders[DEPOT], day.orders[order]
    legs_key = depot.leaving_tag * facts.arriving_tag + facts.leaving_tag * depot.arriving_tag
    best, best_cost, best_rank = NOWHERE, math.inf, math.inf
    for vehicle in range(len(day.vehicles)):
        truck = day.vehicles[vehicle]
        if day.allowed[order, vehicle] and is_free(day, search, vehicle):
            cost = lone_cost(day, search.trial, order, vehicle)
            rank = cost if prefers_cheap else cost / truck.room * within(params.TRUCK_NOISE)
            if rank < best_rank and is_promising(memory, search, legs_key + truck.tag, True):
                best, best_cost, best_rank = vehicle, cost, rank
    return best, best_cost


@kernel
def _take_larger_truck(
    day: Day, memory: RouteMemory, search: SearchState, order: int, limit: float
) -> tuple[int, int]:
    """Give a full route nearby a truck with room for `order`, if the two changes cost less than `limit`.

    Returns the route's slot and the stop to follow, or `NOWHERE`.
    """
    trial, best_slot, best_previous, best_vehicle = search.trial, NOWHERE, DEPOT, NOWHERE
    for neighbour in day.neighbours[order][1 : 1 + params.LARGER_TRUCK_NEIGHBOURS]:
        slot = trial.visits[neighbour].route
        if slot in (ABSENT, best_slot) or has_room(day, search, trial.routes[slot], order):
            continue
        route = trial.routes[slot]
        own, key, own_cost, vehicle, least = route.vehicle, route.key, route.cost, NOWHERE, limit
        for other in range(len(day.vehicles)):
            route.vehicle = other
            if is_free(day, search, route.vehicle) and has_room(day, search, route, order):
                extra = cost_in(day, trial, route, route.vehicle) - route.cost
                if extra < least and all_allowed(day, trial, route, route.vehicle):
                    vehicle, least = route.vehicle, extra
        if vehicle != NOWHERE:
            route.vehicle, route.key = vehicle, key - day.vehicles[own].tag + day.vehicles[vehicle].tag
            route.cost += least
            previous, cost = best_place(day, memory, search, route, order, limit - least)
            if previous != NOWHERE:
                best_slot, best_previous, best_vehicle, limit = slot, previous, vehicle, least + cost
        route.vehicle, route.key, route.cost = own, key, own_cost
    if best_slot != NOWHERE:
        touch(search, best_slot)
        _change_truck(day, search, trial.routes[best_slot], best_vehicle)
    return best_slot, best_previous


@kernel
def _change_truck(day: Day, search: SearchState, route: DraftRoute, vehicle: int) -> None:
    search.used[route.vehicle] -= 1
    search.used[vehicle] += 1
    route.vehicle = vehicle
    refresh(day, search.trial, route)


@kernel
def open_route(search: SearchState, vehicle: int) -> int:
    slot = empty_slot(search.trial)
    search.trial.routes[slot].vehicle = vehicle
    search.used[vehicle] += 1
    return slot


@kernel
def _take_cheapest_truck(day: Day, memory: RouteMemory, search: SearchState, route: DraftRoute) -> None:
    for vehicle in range(len(day.vehicles)):
        if (
            route.size
            and is_free(day, search, vehicle)
            and cost_in(day, search.trial, route, vehicle) < route.cost
        ):
            truck = day.vehicles[vehicle]
            key = route.key - day.vehicles[route.vehicle].tag + truck.tag
            under_ceiling = route.bulk <= ceiling(truck, search.least_log_odds)
            if all_allowed(day, search.trial, route, vehicle) and is_promising(
                memory, search, key, under_ceiling
            ):
                _change_truck(day, search, route, vehicle)
