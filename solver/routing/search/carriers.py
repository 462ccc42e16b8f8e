"""Orders that a carrier would take: offer them a place in groups, and take out those that do not pay.

A detour often pays only for several neighbours together, so a trial may insert them at a loss at first.
"""

from __future__ import annotations

import math

from solver.compiled.jit import kernel
from solver.compiled.random_draws import below, happens, within
from solver.evaluation.costs import cost_of
from solver.routing.draft.day import Day
from solver.routing.draft.evaluator import detour_of
from solver.routing.draft.routes import ABSENT, NO_ROUTE, Draft, DraftRoute
from solver.routing.draft.state import SearchState, append, take_out
from solver.routing.search import parameters as params


@kernel
def call_neighbours(day: Day, search: SearchState, centre: int) -> None:
    """Before any order is taken out of the trial. Also sets how much loss the trial's insertions may make."""
    wanted = 1 + below(params.MOST_CALLED if happens(params.MANY_CALLED_SHARE) else params.FEW_CALLED)
    for order in day.neighbours[centre]:
        is_left = search.trial.visits[order].route == ABSENT and not day.orders[order].importance
        if is_left and wanted and search.in_scope[order]:
            append(search.waiting, order)
            wanted -= 1
    search.carrier_markup = within(params.CARRIER_MARKUP)
    search.forced_insertions = int(happens(params.FORCED_SHARE))


@kernel
def most_worth_paying(day: Day, search: SearchState, order: int) -> float:
    facts = day.orders[order]
    if facts.importance:
        return math.inf
    search.forced_insertions -= 1
    return (
        math.inf
        if search.forced_insertions >= 0
        else facts.carrier_cost * search.carrier_markup * search.carrier_factor
    )


@kernel
def hand_to_carriers(day: Day, search: SearchState, route: DraftRoute) -> None:
    """This leaves the route's figures stale."""
    plan, order = search.trial, route.first
    is_alone = route.earlier == NO_ROUTE and route.later == NO_ROUTE
    is_in_vain = is_alone and search.carrier_factor * _cost_by_carriers(day, plan, route) < route.cost
    while order:
        facts, visit = day.orders[order], plan.visits[order]
        price = search.carrier_factor * facts.carrier_cost
        if is_in_vain or (not facts.importance and _saving(day, plan, route, order) > price):
            take_out(search, order)
        order = visit.next


@kernel
def _cost_by_carriers(day: Day, plan: Draft, route: DraftRoute) -> float:
    cost, order = 0.0, route.first
    while order:
        cost += math.inf if day.orders[order].importance else day.orders[order].carrier_cost
        order = plan.visits[order].next
    return cost


@kernel
def _saving(day: Day, plan: Draft, route: DraftRoute, order: int) -> float:
    """Of leaving it out, if the truck waits no longer for that."""
    truck, visit = day.vehicles[route.vehicle], plan.visits[order]
    start, end = visit.previous or truck.home, visit.next or truck.end
    minutes = detour_of(day.minutes, start, order, end) + day.orders[order].service
    return cost_of(truck.rates, 0.0, detour_of(day.distances, start, order, end), minutes)
