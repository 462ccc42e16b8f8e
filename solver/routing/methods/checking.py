"""The loading check of 4.6.1: extreme points under three sorting rules, then the default packer."""

from __future__ import annotations

import math

from solver.common.arrays import Record
from solver.compiled.chance import below, uniform
from solver.compiled.jit import kernel
from solver.packing.point_packer import ROUTE_CRITERIA, ROUTE_RULES, pack_on_points
from solver.routing.draft.day import Day
from solver.routing.draft.room import ceiling, learn
from solver.routing.draft.routes import all_allowed
from solver.routing.pool.memory import is_promising, recall, route_number
from solver.routing.search.packing import draw_patience, follow_memory, hand_over_cargo, load_route

ANY_CRITERION = -1

_MOST_BOXES = 128  # beyond that, placing boxes one by one takes too long
_LEAST_LOG_ODDS, _MOST_LOG_ODDS = -3.0, 1.0


@kernel
def draw_limits(search: Record) -> None:
    """Set how full the next routes may be, and how often they may have failed."""
    search.least_log_odds = uniform(_LEAST_LOG_ODDS, _MOST_LOG_ODDS)
    draw_patience(search)


@kernel
def may_load(day: Day, memory: Record, search: Record, route: Record) -> bool:
    """Without packing: is this route of the trial legal, and either known to load or worth a try?"""
    roomy = route.size == 1 or route.bulk <= ceiling(day.vehicles[route.vehicle], search.least_log_odds)
    return bool(
        route.cost < math.inf
        and is_promising(memory, search, route.key, roomy)
        and all_allowed(day, search.trial, route, route.vehicle)
        and not _calls_twice(day, search.trial, route)
    )


@kernel
def _calls_twice(day: Day, plan: Record, route: Record) -> bool:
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
    day: Day, memory: Record, search: Record, space: Record, route: Record, criterion: int
) -> bool:
    """Like `load_route`, which may turn the route round, but with the extreme points first."""
    if not may_load(day, memory, search, route):
        return False
    is_new = not route_number(memory, route.key) and not recall(memory, route.key).effort
    if is_new and hand_over_cargo(day, search, route) and search.packer.box_count <= _MOST_BOXES:
        first = below(ROUTE_CRITERIA) if criterion == ANY_CRITERION else criterion
        for step in range(ROUTE_CRITERIA if criterion == ANY_CRITERION else 1):
            for rule in range(ROUTE_RULES):
                if pack_on_points(search.packer, space, rule, (first + step) % ROUTE_CRITERIA):
                    learn(day, search.trial, route, 0.0)
                    return follow_memory(day, memory, search, route)
    return load_route(day, memory, search, route, memory.routes[0])
