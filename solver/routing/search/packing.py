"""Get a route its load: from memory if it was seen before, else from the packer."""

from __future__ import annotations

import math

from solver.compiled.atomics import is_raised
from solver.compiled.jit import kernel
from solver.compiled.pointers import call_at
from solver.compiled.random_draws import happens, uniform, within
from solver.packing.entries import add_stop, start_load, suggest
from solver.routing.draft.capacity_estimate import learn, log_odds
from solver.routing.draft.day import Day
from solver.routing.draft.evaluator import refresh
from solver.routing.draft.routes import DraftRoute, reverse
from solver.routing.draft.state import SearchState, work_besides_packing
from solver.routing.pool.memory import (
    LoadedRoute,
    RouteMemory,
    recall,
    remember_failure,
    remember_for_retry,
    remember_load,
    route_number,
)
from solver.routing.search import parameters as params

FIRST_EFFORT = 1.0
MOST_RISK = 8.0  # in log-odds


@kernel
def draw_risk(search: SearchState) -> None:
    """Set how full, and how often failed, the routes of the next trial may be.

    The risk rises while the packer has little to do and falls while it holds up the search, so small
    loads are pushed to their limit and large ones are not.
    """
    surplus = params.PACKING_PER_ROUTING * work_besides_packing(search) - search.packer.work
    if not search.is_large_day:
        search.risk = min(
            max(search.risk + (surplus - search.surplus) * params.RISK_RATE, params.LEAST_RISK), MOST_RISK
        )
    search.surplus = surplus
    unlimited = search.risk == MOST_RISK and happens(params.UNLIMITED_SHARE)
    search.least_log_odds = -math.inf if unlimited else uniform(-search.risk, params.SAFEST_LOG_ODDS)
    draw_patience(search)


@kernel
def draw_patience(search: SearchState) -> None:
    search.patience = FIRST_EFFORT
    if search.retry_work < params.RETRY_SHARE * search.packer.work:
        search.patience /= within(params.IMPATIENCE)


@kernel
def load_route(
    day: Day, memory: RouteMemory, search: SearchState, route: DraftRoute, similar: LoadedRoute
) -> bool:
    """Is a load known for this route of the trial, or found now, starting from that of the `similar` route?

    The route is turned round if only that way loads.
    """
    if route_number(memory, route.key):
        return follow_memory(day, memory, search, route)
    spent, work = float(recall(memory, route.key).effort), search.packer.work
    most = params.MOST_DISTRICT_EFFORT if search.is_large_day and route.size > 1 else params.MOST_EFFORT
    effort = min(max(FIRST_EFFORT, params.ESCALATION * spent), most)
    miss = _pack_either_way(day, memory, search, route, similar, effort)
    if spent:
        search.retry_work += search.packer.work - work
    elif route.bulk and not is_raised(memory.halt):
        learn(day, search.trial, route, miss)
    if not miss:
        return follow_memory(day, memory, search, route)
    doubt = _doubt(day, route, miss, effort)
    if not spent and doubt < params.HOPEFUL_DOUBT:
        remember_for_retry(memory, search.trial, route)
    remember_failure(memory, route.key, effort, math.exp(doubt))
    return False


@kernel
def _pack_either_way(
    day: Day, memory: RouteMemory, search: SearchState, route: DraftRoute, similar: LoadedRoute, effort: float
) -> float:
    """Returns the smaller miss. A retry starts afresh, since the similar load may be what misled it."""
    packer, miss, is_first = search.packer, math.inf, effort == FIRST_EFFORT
    for attempt in range(2 if day.reversible and packer.rules.ordered and route.size > 1 else 1):
        if attempt:
            _turn_round(day, search, route)
        if hand_over_cargo(day, search, route):
            if is_first and similar.vehicle == route.vehicle:
                suggest(packer, memory.blocks[similar.first_block :][: similar.block_count], attempt == 1)
            may_repair = not search.skips_repair and (
                not search.limits_repair
                or packer.cargo.box_count <= params.FEW_BOXES
                or effort >= params.PERSISTENT_EFFORT
            )
            passes = effort if may_repair or search.skips_repair else params.PASSES_PER_EFFORT * effort
            call_at(search.pack_address, (packer, passes, may_repair, memory.halt))
            miss = min(miss, packer.miss)
        if not miss or (is_first and miss > params.HOPELESS_MISS):
            break
    return miss


@kernel
def _doubt(day: Day, route: DraftRoute, miss: float, effort: float) -> float:
    """A short search says little: many a load that it misses by far is found by one ten times as long."""
    by_miss = miss * min(params.DOUBT_PER_MISS * math.sqrt(effort), params.MOST_DOUBT_PER_MISS)
    by_bulk = -params.DOUBT_PER_LOG_ODDS * min(log_odds(day.vehicles[route.vehicle], route.bulk), 0.0)
    return min(by_miss + by_bulk, params.MOST_DOUBT)


@kernel
def hand_over_cargo(day: Day, search: SearchState, route: DraftRoute) -> bool:
    start_load(search.packer, day.vehicles[route.vehicle].space)
    order = route.last
    while order:
        facts = day.orders[order]
        if not add_stop(search.packer, day.lines[facts.first_line : facts.first_line + facts.line_count]):
            return False
        order = search.trial.visits[order].previous
    return True


@kernel
def follow_memory(day: Day, memory: RouteMemory, search: SearchState, route: DraftRoute) -> bool:
    """Store the packer's load unless one is known, and drive the route the way that the stored one needs."""
    packer, number = search.packer, route_number(memory, route.key)
    if not number or not packer.rules.ordered:
        remember_load(memory, search.trial, route, packer.load.blocks[: packer.load.block_count])
        number = route_number(memory, route.key)
    if number and packer.rules.ordered and memory.stops[memory.routes[number].first_stop] != route.first:
        _turn_round(day, search, route)
    return bool(number)


@kernel
def _turn_round(day: Day, search: SearchState, route: DraftRoute) -> None:
    reverse(search.trial, route)
    refresh(day, search.trial, route)
