"""The loading check of 4.6.1: extreme points under three sorting rules, then the default packer."""

from __future__ import annotations

import math

from solver.compiled.jit import kernel
from solver.compiled.random_draws import below, uniform
from solver.packing.extreme_points.placing import ROUTE_CRITERIA, ROUTE_RULES, pack_on_points
from solver.packing.extreme_points.points import ExtremePoints
from solver.routing.draft.capacity_estimate import ceiling, learn
from solver.routing.draft.day import Day
from solver.routing.draft.routes import Draft, DraftRoute, all_allowed
from solver.routing.draft.state import SearchState
from solver.routing.methods import parameters as params
from solver.routing.pool.memory import RouteMemory, is_promising, recall, route_number
from solver.routing.search.packing import draw_patience, follow_memory, hand_over_cargo, load_route

ANY_CRITERION = -1


@kernel
def draw_limits(search: SearchState) -> None:
    """Set how full the next routes may be, and how often they may have failed."""
    search.least_log_odds = uniform(params.LEAST_LOG_ODDS, params.MOST_LOG_ODDS)
    draw_patience(search)


@kernel
def may_load(day: Day, memory: RouteMemory, search: SearchState, route: DraftRoute) -> bool:
    """Without packing: is this route of the trial legal, and either known to load or worth a try?"""
    roomy = route.size == 1 or route.bulk <= ceiling(day.vehicles[route.vehicle], search.least_log_odds)
    return bool(
        route.cost < math.inf
        and is_promising(memory, search, route.key, roomy)
        and all_allowed(day, search.trial, route, route.vehicle)
        and not _calls_twice(day, search.trial, route)
    )


@kernel
def _calls_twice(day: Day, plan: Draft, route: DraftRoute) -> bool:
    """With two parts of one split order."""
    order = route.first
    while order:
        other = plan.visits[order].next if day.orders[order].split else 0
        while other:
            if day.orders[other].customer == day.orders[order].customer:
                return True
            other = plan.visits[other].next
        order = plan.visits[order].next
    return False


@kernel
def check_load(
    day: Day,
    memory: RouteMemory,
    search: SearchState,
    extremes: ExtremePoints,
    route: DraftRoute,
    criterion: int,
) -> bool:
    """Like `load_route`, which may turn the route round, but with the extreme points first."""
    if not may_load(day, memory, search, route):
        return False
    is_new = not route_number(memory, route.key) and not recall(memory, route.key).effort
    if is_new and hand_over_cargo(day, search, route) and search.packer.cargo.box_count <= params.MOST_BOXES:
        first = below(ROUTE_CRITERIA) if criterion == ANY_CRITERION else criterion
        for step in range(ROUTE_CRITERIA if criterion == ANY_CRITERION else 1):
            for rule in range(ROUTE_RULES):
                if pack_on_points(search.packer, extremes, rule, (first + step) % ROUTE_CRITERIA):
                    learn(day, search.trial, route, 0.0)
                    return follow_memory(day, memory, search, route)
    return load_route(day, memory, search, route, memory.routes[0])
