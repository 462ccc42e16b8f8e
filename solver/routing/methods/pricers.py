"""The kernels of the thesis's two pricings. They work on the first route of an empty trial.

Every route that they load lands in the pool, where the master finds it.
"""

from __future__ import annotations

import math

from solver.common.arrays import Floats, Ints
from solver.compiled.atomics import is_raised
from solver.compiled.jit import entry, kernel
from solver.compiled.random_draws import below, uniform
from solver.packing.extreme_points.placing import ROUTE_CRITERIA
from solver.packing.extreme_points.points import ExtremePoints
from solver.routing.draft.day import DEPOT, Day
from solver.routing.draft.evaluator import detour_cost, refresh
from solver.routing.draft.routes import ABSENT, Draft, DraftRoute, insert, remove, reverse
from solver.routing.draft.state import SearchState, work_done
from solver.routing.methods import parameters as params
from solver.routing.methods.checking import ANY_CRITERION, check_load, draw_limits
from solver.routing.pool.memory import Duals, RouteMemory
from solver.routing.search.insertion import has_room
from solver.routing.search.pricing import clear_route, reduced_cost


@entry
def grow_routes(
    day: Day,
    memory: RouteMemory,
    search: SearchState,
    extremes: ExtremePoints,
    duals: Duals,
    starts: Ints,
    work: float,
) -> None:
    """Algorithm 4-10. From each last stop, go on backwards by the arc of least reduced cost that still loads.

    Orders that may not be used have a dual of minus infinity.
    """
    trial, route, enough = search.trial, search.trial.routes[0], work_done(search) + work
    for start in starts:
        if work_done(search) > enough or is_raised(memory.halt):
            return
        draw_limits(search)
        route.vehicle, criterion = below(len(day.vehicles)), below(ROUTE_CRITERIA)
        is_cut_off = day.distances[DEPOT, start] == math.inf  # it can only be reached by way of others
        if is_cut_off:
            insert(trial, 0, DEPOT, start)
            refresh(day, trial, route)
        if is_cut_off or _prepend(day, memory, search, extremes, start, criterion):
            while _prepend_best(day, memory, search, extremes, duals, criterion):
                pass
            while route.size > 1 and reduced_cost(trial, route, duals) >= 0:
                _drop(day, trial, route, _least_prized(trial, route, duals[0]))
                if reduced_cost(trial, route, duals) < 0:
                    check_load(day, memory, search, extremes, route, criterion)
        clear_route(search)


@kernel
def _prepend_best(
    day: Day, memory: RouteMemory, search: SearchState, extremes: ExtremePoints, duals: Duals, criterion: int
) -> bool:
    """False if the arc from the depot is the best that is left."""
    route, arcs = search.trial.routes[0], search.sort_keys
    per_km, nearby = day.vehicles[route.vehicle].rates.per_km, day.neighbours[route.first]
    noise = uniform(0.0, params.DUAL_NOISE)
    for index in range(len(nearby)):
        order, arcs[index] = nearby[index], math.inf
        if search.trial.visits[order].route == ABSENT and has_room(day, search, route, order):
            prize = duals[0][order] * uniform(1 - noise, 1 + noise)
            arcs[index] = per_km * day.distances[order, route.first] - prize
    from_depot, refusals = per_km * day.distances[DEPOT, route.first] - duals[1][route.vehicle], 0
    search.routing_work += 0.02 * len(nearby)
    while refusals < params.MOST_REFUSALS:
        best = 0
        for index in range(len(nearby)):
            if arcs[index] < arcs[best]:
                best = index
        if arcs[best] >= from_depot:
            return False
        work, arcs[best] = search.packer.work, math.inf
        if _prepend(day, memory, search, extremes, nearby[best], criterion):
            return True
        refusals += search.packer.work > work
    return False


@kernel
def _prepend(
    day: Day, memory: RouteMemory, search: SearchState, extremes: ExtremePoints, order: int, criterion: int
) -> bool:
    trial, route = search.trial, search.trial.routes[0]
    insert(trial, 0, DEPOT, order)
    refresh(day, trial, route)
    loaded = check_load(day, memory, search, extremes, route, criterion)
    if route.first != order:
        reverse(trial, route)
    if not loaded:
        remove(trial, order)
    refresh(day, trial, route)
    return loaded


@kernel
def _least_prized(plan: Draft, route: DraftRoute, prizes: Floats) -> int:
    least = order = route.first
    while order:
        least = order if prizes[order] < prizes[least] else least
        order = plan.visits[order].next
    return int(least)


@kernel
def _drop(day: Day, plan: Draft, route: DraftRoute, order: int) -> None:
    remove(plan, order)
    refresh(day, plan, route)


@entry
def load_or_trim(
    day: Day,
    memory: RouteMemory,
    search: SearchState,
    extremes: ExtremePoints,
    duals: Duals,
    vehicle: int,
    stops: Ints,
) -> None:
    """Algorithm 4-9: drop the least profitable stop of a path until it loads or no longer pays."""
    trial, route = search.trial, search.trial.routes[0]
    draw_limits(search)
    route.vehicle = vehicle
    for order in stops:
        insert(trial, 0, route.last, order)
    refresh(day, trial, route)
    while route.size and not 0 <= reduced_cost(trial, route, duals) < math.inf and not is_raised(memory.halt):
        if check_load(day, memory, search, extremes, route, ANY_CRITERION):
            break
        _drop(day, trial, route, _least_profitable(day, trial, route, duals[0]))
    search.routing_work += 5
    clear_route(search)


@kernel
def _least_profitable(day: Day, plan: Draft, route: DraftRoute, prizes: Floats) -> int:
    least, least_saving, order = route.first, math.inf, route.first
    while order:
        before, after = plan.visits[order].previous, plan.visits[order].next
        saving = prizes[order] - detour_cost(day, day.vehicles[route.vehicle], before, order, after)
        if saving < least_saving:
            least, least_saving = order, saving
        order = after
    return int(least)
