"""Pricing: vary the LP's favourite routes, and pack the variants that its duals make attractive."""

from __future__ import annotations

import math

from solver.compiled.atomics import is_raised
from solver.compiled.chance import below, uniform
from solver.compiled.jit import Floats, Ints, Record, entry, kernel
from solver.routing.day import DEPOT, Day
from solver.routing.loading import draw_boldness, load_tour
from solver.routing.memory import recall
from solver.routing.recreate import NOWHERE, best_place, has_room
from solver.routing.ruin import shed_one, shed_until_possible
from solver.routing.state import work_done
from solver.routing.tours import ABSENT, insert, nth_stop, refresh, remove

_CANDIDATES = 16  # neighbours of one stop that are offered a place
_MOST_REMOVED = 3


@entry
def price(
    day: Day, memory: Record, search: Record, duals: tuple[Floats, Floats], seeds: Ints, work: float
) -> None:
    """Add loaded routes of negative reduced cost to memory. Works on the first tour of an empty trial."""
    order_duals, vehicle_duals = duals
    trial, tour = search.trial, search.trial.tours[0]
    enough = work_done(search) + work
    while work_done(search) < enough and not is_raised(memory.halt):
        draw_boldness(search)
        seed = memory.routes[seeds[below(len(seeds))]]
        tour.vehicle = seed.vehicle
        for index in range(seed.first_stop, seed.first_stop + seed.stop_count):
            insert(trial, 0, tour.last, memory.stops[index])
        for _ in range(min(below(_MOST_REMOVED + 1), tour.size - 1)):
            shed_one(day, search, tour)
        shed_until_possible(day, search, 0)
        while tour.size and _add_best_paying(day, memory, search, order_duals):
            pass
        reduced_cost = _reduced_cost(trial, tour, order_duals) - vehicle_duals[tour.vehicle]
        if tour.size and reduced_cost < 0 and recall(memory, tour.key).effort < search.patience:
            load_tour(day, memory, search, tour, seed)
        search.routing_work += 1 + 0.2 * tour.size
        search.waiting.count = 0
        while tour.size:
            remove(trial, tour.first)


@kernel
def _add_best_paying(day: Day, memory: Record, search: Record, order_duals: Floats) -> bool:
    """Insert the nearby order whose dual, with some noise, most exceeds its cost."""
    trial, tour = search.trial, search.trial.tours[0]
    best_order, best_previous, best_gain = DEPOT, DEPOT, 0.0
    for order in day.neighbours[nth_stop(trial, tour, below(tour.size))][:_CANDIDATES]:
        prize = order_duals[order] * uniform(0.7, 1.3)
        if prize > best_gain and trial.visits[order].tour == ABSENT and has_room(day, search, tour, order):
            previous, cost = best_place(day, memory, search, tour, order, prize - best_gain)
            if previous != NOWHERE:
                best_order, best_previous, best_gain = order, previous, prize - cost
    if best_order:
        insert(trial, 0, best_previous, best_order)
        refresh(day, trial, tour)
    return best_order != DEPOT and tour.cost < math.inf


@kernel
def _reduced_cost(plan: Record, tour: Record, order_duals: Floats) -> float:
    reduced_cost, order = tour.cost, tour.first
    while order:
        reduced_cost -= order_duals[order]
        order = plan.visits[order].next
    return float(reduced_cost)
