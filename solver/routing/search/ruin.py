"""Take strings of nearby stops out of the trial, after Christiaens and Vanden Berghe's string removal."""

from __future__ import annotations

import math

from solver.compiled.jit import kernel
from solver.compiled.random_draws import below, happens, uniform
from solver.routing.draft.capacity_estimate import ceiling
from solver.routing.draft.day import Day
from solver.routing.draft.evaluator import refresh
from solver.routing.draft.routes import ABSENT, NO_ROUTE, Draft, DraftRoute, all_allowed, nth_stop, reverse
from solver.routing.draft.shifts import chain, first_of, trip_count, unchain
from solver.routing.draft.state import SearchState, append, count_trucks, is_free, take_out, touch
from solver.routing.search import parameters as params
from solver.routing.search.carriers import call_neighbours
from solver.routing.search.tail_swaps import swap_tails


@kernel
def ruin(day: Day, search: SearchState) -> None:
    trial = search.trial
    _call_absent(day, search)
    near_absent = search.waiting.count and happens(params.NEAR_ABSENT_SHARE)
    centre = search.waiting.values[0] if near_absent else search.scope.values[below(search.scope.count)]
    if day.has_carriers:
        call_neighbours(day, search, centre)
    longest = min(params.LONGEST_STRING, (search.scope.count + 1) / max(1, trial.count))
    strings = int(uniform(1.0, max(3.0, 4 * params.MEAN_REMOVED / (1 + longest))))
    for order in day.neighbours[centre]:
        slot = trial.visits[order].route
        if slot != ABSENT and search.ruined_at[slot] != search.iterations:
            search.ruined_at[slot], strings = search.iterations, strings - 1
            size = trial.routes[slot].size
            whole = (
                search.touched.count == 0
                and size < 4 * params.LONGEST_STRING
                and happens(params.WHOLE_ROUTE_SHARE)
            )
            _remove_string(search, order, size if whole else int(uniform(1.0, min(size, longest) + 1)))
            if strings <= 0:
                break
    if day.has_clashes:
        _make_way(day, search, centre)
    for index in range(search.touched.count if day.has_trips else 0):  # no empty route stays in a shift
        refresh(day, trial, trial.routes[search.touched.values[index]])
    if search.touched.count:
        _vary_route(day, search, search.touched.values[below(search.touched.count)])
    if day.has_traffic and search.touched.count and happens(params.TAIL_SWAP_SHARE):
        swap_tails(day, search, centre)
    for index in range(search.touched.count):
        shed_until_possible(day, search, search.touched.values[index])


@kernel
def _make_way(day: Day, search: SearchState, order: int) -> None:
    """Now and then, take out of one route all that clashes with `order`, which strings seldom do."""
    trial, is_absent = search.trial, search.current.visits[order].route == ABSENT
    if not trial.count or not happens(
        params.MAKING_WAY_FOR_ABSENT_SHARE if is_absent else params.MAKING_WAY_SHARE
    ):
        return
    near = day.neighbours[order][: params.MAKING_WAY_NEIGHBOURS]
    slot = below(trial.count) if is_absent else trial.visits[near[below(len(near))]].route
    if slot == ABSENT or not day.allowed[order, trial.routes[slot].vehicle]:
        return
    clashes, scopes = day.clashes[day.orders[order].kind], day.vehicles[trial.routes[slot].vehicle].scopes
    other, most = trial.routes[slot].first, trial.routes[slot].size if is_absent else params.MOST_MAKING_WAY
    while other and most:
        following = trial.visits[other].next
        if clashes[day.orders[other].kind] & scopes:
            take_out(search, other)
            search.favoured, most = order, most - 1
        other = following


@kernel
def _call_absent(day: Day, search: SearchState) -> None:
    """Some of those that no carrier takes."""
    absent, count = search.absent, 0
    for index in range(absent.count):
        if day.orders[absent.values[index]].importance:
            absent.values[index], absent.values[count] = absent.values[count], absent.values[index]
            count += 1
    for index in range(min(count, params.ABSENT_PER_TRIAL)):
        other = index + below(count - index)
        absent.values[index], absent.values[other] = absent.values[other], absent.values[index]
        append(search.waiting, absent.values[index])


@kernel
def _remove_string(search: SearchState, member: int, length: int) -> None:
    """Remove `length` stops around `member`; half of the time, some in the middle stay."""
    visits = search.trial.visits
    route = search.trial.routes[visits[member].route]
    staying = (
        1 + below(route.size - length)
        if 1 < length < route.size and happens(params.SPLIT_STRING_SHARE)
        else 0
    )
    start = end = member
    for _ in range(length + staying - 1):
        if visits[start].previous and (not visits[end].next or happens(0.5)):
            start = visits[start].previous
        else:
            end = visits[end].next
    stay_from = 1 + below(length - 1)
    for position in range(length + staying):
        order, start = start, visits[start].next
        if not stay_from <= position < stay_from + staying:
            take_out(search, order)


@kernel
def _vary_route(day: Day, search: SearchState, slot: int) -> None:
    """Now and then turn a route round, change its type of truck, or move it to another truck's day."""
    trial = search.trial
    route = trial.routes[slot]
    if not day.reversible and happens(params.REVERSAL_SHARE):
        reverse(trial, route)
    if day.has_trips and route.size and happens(params.OTHER_SHIFT_SHARE):
        _move_route(day, search, route, trial.routes[below(trial.count)])
    elif len(day.vehicles) > 1 and happens(params.OTHER_TYPE_SHARE):
        count_trucks(day, search)
        vehicle, other = below(len(day.vehicles)), trial.routes[below(trial.count)]
        if is_free(day, search, vehicle):
            if _could_drive(day, trial, vehicle, route):
                _change_vehicle(day, search, route, vehicle)
        elif other.size and route.size:
            own, vehicle = route.vehicle, other.vehicle
            if _could_drive(day, trial, vehicle, route) and _could_drive(day, trial, own, other):
                _change_vehicle(day, search, other, own)
                _change_vehicle(day, search, route, vehicle)


@kernel
def _could_drive(day: Day, plan: Draft, vehicle: int, route: DraftRoute) -> bool:
    return bool(trip_count(plan, route) <= day.vehicles[vehicle].max_trips)


@kernel
def _move_route(day: Day, search: SearchState, route: DraftRoute, beside: DraftRoute) -> None:
    trial = search.trial
    is_same_truck = first_of(trial, route).slot == first_of(trial, beside).slot
    has_room = is_same_truck or trip_count(trial, beside) < day.vehicles[beside.vehicle].max_trips
    if beside.size and beside.slot != route.slot and has_room:
        touch(search, beside.slot)
        unchain(trial, route)
        route.vehicle = beside.vehicle
        if happens(0.5):
            chain(trial, beside.slot, route, beside.later)
        else:
            chain(trial, beside.earlier, route, beside.slot)
        refresh(day, trial, route)


@kernel
def _change_vehicle(day: Day, search: SearchState, route: DraftRoute, vehicle: int) -> None:
    """Of all the routes of its truck."""
    slot = first_of(search.trial, route).slot if route.vehicle != vehicle else NO_ROUTE
    while slot != NO_ROUTE:
        touch(search, slot)
        route = search.trial.routes[slot]
        route.vehicle, slot = vehicle, route.later
        refresh(day, search.trial, route)
        while route.size > 1 and route.bulk > ceiling(day.vehicles[vehicle], search.least_log_odds):
            shed_one(day, search, route)


@kernel
def shed_one(day: Day, search: SearchState, route: DraftRoute) -> None:
    take_out(search, nth_stop(search.trial, route, below(route.size)))
    refresh(day, search.trial, route)


@kernel
def shed_until_possible(day: Day, search: SearchState, slot: int) -> None:
    """Even a shorter route can be impossible: a matrix need not make the direct road the quickest."""
    route = search.trial.routes[slot]
    refresh(day, search.trial, route)
    while route.size and (
        route.cost + first_of(search.trial, route).surcharge == math.inf
        or not all_allowed(day, search.trial, route, route.vehicle)
    ):
        shed_one(day, search, route)
