"""Get a route its load: from memory if it was seen before, else from the packer."""

from __future__ import annotations

import math

from solver.common.arrays import Record
from solver.compiled.atomics import is_raised
from solver.compiled.chance import happens, uniform
from solver.compiled.jit import kernel
from solver.compiled.pointers import call_at
from solver.packing.packer import add_stop, start_load, suggest
from solver.routing.draft.day import Day
from solver.routing.draft.room import learn, log_odds
from solver.routing.draft.routes import refresh, reverse
from solver.routing.pool.memory import recall, remember_failure, remember_hope, remember_load, route_number

FIRST_EFFORT = 1.0
MOST_DARING = 8.0  # in log-odds

_FEW_BOXES, _PERSISTENT_EFFORT = 16, 64.0
_PASSES_PER_EFFORT = (
    4.0  # of the builder alone, which for many boxes is as good as the repair, and far quicker
)
_MOST_EFFORT = 256.0  # at one go
_PACKING_PER_ROUTING = 10.0  # the balance of work that daring aims for
_DARING_RATE = 2e-5
_RETRY_SHARE = 0.25  # of the packer's work
_ESCALATION = 3.0  # a retry gets so many times the effort spent before
_HOPELESS_MISS = 2.0  # at a first try, the other direction is then left out

# Doubt is in log-odds against a load.
_DOUBT_PER_MISS, _MOST_DOUBT_PER_MISS = 0.5, 2.5
_DOUBT_PER_LOG_ODDS = 0.5
_HOPEFUL_DOUBT, _MOST_DOUBT = 5.5, 8.0


@kernel
def draw_boldness(search: Record) -> None:
    """Set how full, and how often failed, the routes of the next trial may be.

    Daring rises while the packer has little to do and falls while it holds up the search, so small
    loads are pushed to their limit and large ones are not.
    """
    surplus = _PACKING_PER_ROUTING * search.routing_work - search.packer.work
    if not search.is_daring_set:
        search.daring = min(max(search.daring + (surplus - search.surplus) * _DARING_RATE, -1.0), MOST_DARING)
    search.surplus = surplus
    unlimited = search.daring == MOST_DARING and happens(0.1)
    search.least_log_odds = -math.inf if unlimited else uniform(-search.daring, 2.0)
    draw_patience(search)


@kernel
def draw_patience(search: Record) -> None:
    search.patience = FIRST_EFFORT
    if search.retry_work < _RETRY_SHARE * search.packer.work:
        search.patience /= uniform(1e-4, 1.0)


@kernel
def load_route(day: Day, memory: Record, search: Record, route: Record, similar: Record) -> bool:
    """Is a load known for this route of the trial, or found now, starting from that of the `similar` route?

    The route is turned round if only that way loads.
    """
    if route_number(memory, route.key):
        return follow_memory(day, memory, search, route)
    spent, work = float(recall(memory, route.key).effort), search.packer.work
    effort = min(max(FIRST_EFFORT, _ESCALATION * spent), _MOST_EFFORT)
    miss = _pack_either_way(day, memory, search, route, similar, effort)
    if spent:
        search.retry_work += search.packer.work - work
    elif not is_raised(memory.halt):
        learn(day, search.trial, route, miss)
    if not miss:
        return follow_memory(day, memory, search, route)
    doubt = _doubt(day, route, miss, effort)
    if not spent and doubt < _HOPEFUL_DOUBT:
        remember_hope(memory, search.trial, route)
    remember_failure(memory, route.key, effort, math.exp(doubt))
    return False


@kernel
def _pack_either_way(
    day: Day, memory: Record, search: Record, route: Record, similar: Record, effort: float
) -> float:
    """Returns the smaller miss. A retry starts afresh, since the similar load may be what misled it."""
    packer, miss, is_first = search.packer, math.inf, effort == FIRST_EFFORT
    for attempt in range(2 if day.reversible and packer.ordered and route.size > 1 else 1):
        if attempt:
            _turn_round(day, search, route)
        if hand_over_cargo(day, search, route):
            if is_first and similar.vehicle == route.vehicle:
                suggest(packer, memory.blocks[similar.first_block :][: similar.block_count], attempt == 1)
            may_repair = not search.hasty or packer.box_count <= _FEW_BOXES or effort >= _PERSISTENT_EFFORT
            passes = effort if may_repair else _PASSES_PER_EFFORT * effort
            call_at(search.pack_address, (packer, passes, may_repair, memory.halt))
            miss = min(miss, packer.miss)
        if not miss or (is_first and miss > _HOPELESS_MISS):
            break
    return miss


@kernel
def _doubt(day: Day, route: Record, miss: float, effort: float) -> float:
    """A short search says little: many a load that it misses by far is found by one ten times as long."""
    by_miss = miss * min(_DOUBT_PER_MISS * math.sqrt(effort), _MOST_DOUBT_PER_MISS)
    by_bulk = -_DOUBT_PER_LOG_ODDS * min(log_odds(day.vehicles[route.vehicle], route.bulk), 0.0)
    return min(by_miss + by_bulk, _MOST_DOUBT)


@kernel
def hand_over_cargo(day: Day, search: Record, route: Record) -> bool:
    start_load(search.packer, day.vehicles[route.vehicle].hold)
    order = route.last
    while order:
        facts = day.orders[order]
        if not add_stop(search.packer, day.lines[facts.first_line : facts.first_line + facts.line_count]):
            return False
        order = search.trial.visits[order].previous
    return True


@kernel
def follow_memory(day: Day, memory: Record, search: Record, route: Record) -> bool:
    """Store the packer's load unless one is known, and drive the route the way that the stored one needs."""
    packer, number = search.packer, route_number(memory, route.key)
    if not number or not packer.ordered:
        remember_load(memory, search.trial, route, packer.blocks[: packer.block_count])
        number = route_number(memory, route.key)
    if number and packer.ordered and memory.stops[memory.routes[number].first_stop] != route.first:
        _turn_round(day, search, route)
    return bool(number)


@kernel
def _turn_round(day: Day, search: Record, route: Record) -> None:
    reverse(search.trial, route)
    refresh(day, search.trial, route)
