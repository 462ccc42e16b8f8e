"""Ruin, recreate, and accept by annealing. Only changes that would be accepted are packed."""

from __future__ import annotations

import math

from solver.compiled.atomics import is_raised
from solver.compiled.jit import entry, kernel
from solver.compiled.random_draws import happens, uniform
from solver.routing.draft.capacity_estimate import log_odds
from solver.routing.draft.day import Day
from solver.routing.draft.evaluator import refresh
from solver.routing.draft.routes import ABSENT, mean_leg_cost
from solver.routing.draft.state import SearchState, commit, keep_if_best, lacks_orders, roll_back, work_done
from solver.routing.pool.memory import RouteMemory, is_promising, recall, route_number
from solver.routing.search import parameters as params
from solver.routing.search.insertion import recreate
from solver.routing.search.packing import FIRST_EFFORT, draw_risk, load_route
from solver.routing.search.random_walks import open_by_random_walk
from solver.routing.search.ruin import ruin


@entry
def anneal(
    day: Day,
    memory: RouteMemory,
    search: SearchState,
    temperature: float,
    work: float,
    iterations: int,
    skips_packing: bool,
) -> None:
    """Search until `work` or `iterations` is used up. The temperature is in mean costs of a leg.

    With `skips_packing`, routes stay under a safe ceiling instead; the plan then needs `settle`.
    """
    _catch_up_with_bulk(day, search)
    search.leg_cost = leg_cost = mean_leg_cost(day, search.current)
    # The price of overtime is made up, and must not make it pay to leave an order out.
    least_penalty = leg_cost * (params.OVERTIME_PENALTY if day.vehicles[0].rates.per_square_minute else 1.0)
    search.penalty, enough = max(search.penalty, least_penalty), work_done(search) + work
    for _ in range(iterations):
        if work_done(search) > enough or is_raised(memory.halt):
            return
        search.iterations += 1
        draw_risk(search)
        if skips_packing:
            search.least_log_odds, search.patience = 0.0, FIRST_EFFORT
        search.trial.may_estimate, search.trial.has_estimates = day.has_traffic, False
        ruin(day, search)
        if day.has_missing_roads and happens(params.RANDOM_WALK_SHARE):
            open_by_random_walk(day, search)
        recreate(day, memory, search, happens(params.CHEAPEST_TRUCK_SHARE))
        acceptable = _is_acceptable(day, search, -temperature * leg_cost * math.log(uniform(1e-12, 1.0)))
        if acceptable and (skips_packing or _load_touched(day, memory, search)):
            commit(day, search)
            if not skips_packing:
                keep_if_best(day, search)
        else:
            roll_back(search)
        # A light penalty lets the search pass through incomplete plans when trucks are scarce.
        search.penalty *= params.PENALTY_RISE if lacks_orders(day, search) else params.PENALTY_FALL
        search.penalty = min(max(search.penalty, least_penalty), leg_cost * params.PENALTY_RANGE)


@kernel
def _catch_up_with_bulk(day: Day, search: SearchState) -> None:
    for slot in range(search.current.count):
        route = search.current.routes[slot]
        refresh(day, search.current, route)
        search.trial.routes[slot].bulk = route.bulk


@kernel
def _is_acceptable(day: Day, search: SearchState, threshold: float) -> bool:
    """Routes whose times were only estimated are priced exactly, if that might be so."""
    trial, change = search.trial, _change(day, search)
    trial.may_estimate = False
    if trial.has_estimates and change < threshold + params.ESTIMATE_MARGIN * search.leg_cost:
        for index in range(search.touched.count):
            refresh(day, trial, trial.routes[search.touched.values[index]])
        change = _change(day, search)
    return change < threshold


@kernel
def _change(day: Day, search: SearchState) -> float:
    """How much worse the trial is than the current plan."""
    change = 0.0
    for index in range(search.touched.count):
        slot = search.touched.values[index]
        new, old = search.trial.routes[slot], search.current.routes[slot]
        change += new.cost + new.surcharge - old.cost - old.surcharge
    for index in range(search.waiting.count):
        order = search.waiting.values[index]
        if search.current.visits[order].route != ABSENT:
            change += _price_of_leaving(day, search, order)
    for index in range(search.absent.count):
        order = search.absent.values[index]
        if search.trial.visits[order].route != ABSENT:
            change -= _price_of_leaving(day, search, order)
    return change


@kernel
def _price_of_leaving(day: Day, search: SearchState, order: int) -> float:
    facts = day.orders[order]
    return search.penalty * facts.importance + search.carrier_factor * facts.carrier_cost


@kernel
def _load_touched(day: Day, memory: RouteMemory, search: SearchState) -> bool:
    """The least likely route goes first, since one failure spares packing the rest."""
    touched, odds = search.touched, search.sort_keys
    for index in range(touched.count):
        slot = touched.values[index]
        route = search.trial.routes[slot]
        if route.size and not is_promising(memory, search, route.key, True):
            return False
        key = log_odds(day.vehicles[route.vehicle], route.bulk) - recall(memory, route.key).failure_score
        position = index
        while position and odds[position - 1] > key:
            odds[position], touched.values[position] = odds[position - 1], touched.values[position - 1]
            position -= 1
        odds[position], touched.values[position] = key, slot
    for index in range(touched.count):
        slot = touched.values[index]
        route, similar = (
            search.trial.routes[slot],
            memory.routes[route_number(memory, search.current.routes[slot].key)],
        )
        if route.size and not load_route(day, memory, search, route, similar):
            return False
    return True
