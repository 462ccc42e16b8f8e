"""The kernels of the thesis's two pricings. They work on the first route of an empty trial.

Every route that they load lands in the pool, where the master finds it.
"""

from __future__ import annotations

import math

from solver.common.arrays import Floats, Ints, Record
from solver.compiled.atomics import is_raised
from solver.compiled.chance import below, uniform
from solver.compiled.jit import entry, kernel
from solver.packing.point_packer import ROUTE_CRITERIA
from solver.routing.draft.day import DEPOT, Day
from solver.routing.draft.routes import ABSENT, insert, refresh, remove, reverse
from solver.routing.draft.state import work_done
from solver.routing.methods.checking import ANY_CRITERION, check_load, draw_limits
from solver.routing.pool.memory import Duals
from solver.routing.search.pricing import clear_route, reduced_cost
from solver.routing.search.recreate import has_room

_NOISE = 0.3  # on the duals, so that the same start does not always grow into the same route
_MOST_REFUSALS = 4  # of the packer, in one route


@entry
def grow_routes(
    day: Day, memory: Record, search: Record, space: Record, duals: Duals, starts: Ints, work: float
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
        if _prepend(day, memory, search, space, start, criterion):
            while _prepend_best(day, memory, search, space, duals, criterion):
                pass
            while route.size > 1 and reduced_cost(trial, route, duals) >= 0:
                _drop(day, trial, route, _least_prized(trial, route, duals[0]))
                if reduced_cost(trial, route, duals) < 0:
                    check_load(day, memory, search, space, route, criterion)
        clear_route(search)


@kernel
def _prepend_best(
    day: Day, memory: Record, search: Record, space: Record, duals: Duals, criterion: int
) -> bool:
    """False if the arc from the depot is the best that is left."""
    route, arcs = search.trial.routes[0], search.sort_keys
    per_km, nearby, noise = (
        day.vehicles[route.vehicle].per_km,
        day.neighbours[route.first],
        uniform(0.0, _NOISE),
    )
    for index in range(len(nearby)):
        order, arcs[index] = nearby[index], math.inf
        if search.trial.visits[order].route == ABSENT and has_room(day, search, route, order):
            prize = duals[0][order] * uniform(1 - noise, 1 + noise)
            arcs[index] = per_km * day.distances[order, route.first] - prize
    from_depot, refusals = per_km * day.distances[DEPOT, route.first] - duals[1][route.vehicle], 0
    search.routing_work += 0.02 * len(nearby)
    while refusals < _MOST_REFUSALS:
        best = 0
        for index in range(len(nearby)):
            if arcs[index] < arcs[best]:
                best = index
        if arcs[best] >= from_depot:
            return False
        work, arcs[best] = search.packer.work, math.inf
        if _prepend(day, memory, search, space, nearby[best], criterion):
            return True
        refusals += search.packer.work > work
    return False


@kernel
def _prepend(day: Day, memory: Record, search: Record, space: Record, order: int, criterion: int) -> bool:
    trial, route = search.trial, search.trial.routes[0]
    insert(trial, 0, DEPOT, order)
    refresh(day, trial, route)
    loaded = check_load(day, memory, search, space, route, criterion)
    if route.first != order:
        reverse(trial, route)
    if not loaded:
        remove(trial, order)
    refresh(day, trial, route)
    return loaded


@kernel
def _least_prized(plan: Record, route: Record, prizes: Floats) -> int:
    least = order = route.first
    while order:
        least = order if prizes[order] < prizes[least] else least
        order = plan.visits[order].next
    return int(least)


@kernel
def _drop(day: Day, plan: Record, route: Record, order: int) -> None:
    remove(plan, order)
    refresh(day, plan, route)


@entry
def load_or_trim(
    day: Day, memory: Record, search: Record, space: Record, duals: Duals, vehicle: int, stops: Ints
) -> None:
    """Algorithm 4-9: drop the least profitable stop of a path until it loads or no longer pays."""
    trial, route = search.trial, search.trial.routes[0]
    draw_limits(search)
    route.vehicle = vehicle
    for order in stops:
        insert(trial, 0, route.last, order)
    refresh(day, trial, route)
    while route.size and not 0 <= reduced_cost(trial, route, duals) < math.inf and not is_raised(memory.halt):
        if check_load(day, memory, search, space, route, ANY_CRITERION):
            break
        _drop(day, trial, route, _least_profitable(day, trial, route, duals[0]))
    search.routing_work += 5
    clear_route(search)


@kernel
def _least_profitable(day: Day, plan: Record, route: Record, prizes: Floats) -> int:
    least, least_saving, order = route.first, math.inf, route.first
    while order:
        before, after = plan.visits[order].previous, plan.visits[order].next
        detour = day.distances[before, order] + day.distances[order, after] - day.distances[before, after]
        saving = prizes[order] - day.vehicles[route.vehicle].per_km * detour
        if saving < least_saving:
            least, least_saving = order, saving
        order = after
    return int(least)
