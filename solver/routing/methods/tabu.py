"""Tabu search over routes: in each iteration the best move that is not tabu and whose routes load.

An order may not return to a route for some iterations after it left, unless that gives the best plan yet.
Moves that were often made cost extra, and orders may be left out at a price that swings.
"""

from __future__ import annotations

import math

import numpy as np

from solver.compiled.atomics import is_raised
from solver.compiled.jit import entry, kernel
from solver.compiled.random_draws import below
from solver.compiled.records import Array, Int32, Record, Table, array, new_record
from solver.packing.extreme_points.points import ExtremePoints
from solver.routing.draft.day import MAX_ORDERS, Day
from solver.routing.draft.evaluator import refresh
from solver.routing.draft.routes import ABSENT, Draft, mean_leg_cost
from solver.routing.draft.state import SearchState, commit, count_trucks, keep_if_best, roll_back, work_done
from solver.routing.methods import parameters as params
from solver.routing.methods.checking import ANY_CRITERION, check_load, draw_limits, may_load
from solver.routing.methods.moves import LEAVE_OUT, OTHER_TRUCK, OWN_TRUCK, RELINK, SWAP, apply
from solver.routing.pool.memory import RouteMemory
from solver.routing.search.searcher import Searcher, SharedSearch
from solver.runtime.budget import SLICE_WORK


class _Move(Record):
    score: float
    kind: int
    order: int
    other: int


class _TabuState(Record):
    extremes: ExtremePoints
    cost: float  # of the current plan
    move_count: int
    moves: Array[_Move] = array(params.CANDIDATES + 1)  # best first
    absences: Array[float] = array(MAX_ORDERS)  # an order that is often left out becomes dearer to leave out
    return_after: Table[Int32] = array(MAX_ORDERS, params.PLACES)
    arrivals: Table[Int32] = array(MAX_ORDERS, params.PLACES)


class TabuSearch(Searcher):
    def __init__(self, shared: SharedSearch, seed: np.random.SeedSequence) -> None:
        super().__init__(shared, seed)
        self._tabus, self._restarts = new_record(_TabuState), 0

    def _step(self, progress: float) -> None:
        if int(progress * params.RESTARTS) > self._restarts:
            self._restarts = int(progress * params.RESTARTS)
            self._adopt(self._shared.best.routes)
        _iterate(*self._kernel_args, self._tabus, self._shared.budget.next_iterations(self.iterations))
        self._report()

    def _patience(self, order_count: int) -> int:
        return 1000 + 50 * order_count**2


@entry
def _iterate(day: Day, memory: RouteMemory, search: SearchState, tabus: _TabuState, iterations: int) -> None:
    search.leg_cost, enough = mean_leg_cost(day, search.current), work_done(search) + SLICE_WORK
    for _ in range(iterations):
        if work_done(search) > enough or is_raised(memory.halt):
            return
        search.iterations += 1
        search.penalty *= params.PENALTY_RISE if search.absent.count else params.PENALTY_FALL
        search.penalty = min(max(search.penalty, search.leg_cost), search.leg_cost * params.PENALTY_RANGE)
        for order in search.absent.values[: search.absent.count]:
            tabus.absences[order] += 1
        draw_limits(search)
        _list_moves(day, memory, search, tabus)
        for move in tabus.moves[: tabus.move_count]:
            if _make(day, memory, search, tabus, move):
                break


@kernel
def _list_moves(day: Day, memory: RouteMemory, search: SearchState, tabus: _TabuState) -> None:
    tabus.cost, tabus.move_count, order_count = 0.0, 0, len(day.orders) - 1
    for slot in range(search.current.count):
        refresh(day, search.current, search.current.routes[slot])  # bulks are learned as the search goes
        search.trial.routes[slot] = search.current.routes[slot]
        tabus.cost += search.current.routes[slot].cost
    count_trucks(day, search)
    first = below(order_count)
    for step in range(min(order_count, params.ORDERS_PER_ITERATION)):
        order = 1 + (first + step) % order_count
        is_absent = search.current.visits[order].route == ABSENT
        for other in day.neighbours[order][1 : len(day.orders) if is_absent else 1 + params.NEIGHBOURS]:
            for kind in range(RELINK + 1):
                _consider(day, memory, search, tabus, (kind, order, other + 0))  # as 64 bits
        for vehicle in range(len(day.vehicles)):
            for kind in (OWN_TRUCK, OTHER_TRUCK):
                _consider(day, memory, search, tabus, (kind, order, vehicle))
        _consider(day, memory, search, tabus, (LEAVE_OUT, order, 0))


@kernel
def _consider(
    day: Day, memory: RouteMemory, search: SearchState, tabus: _TabuState, move: tuple[int, int, int]
) -> None:
    kind, order, other = move
    search.routing_work += 0.1
    if not apply(day, search, kind, order, other):
        return
    score = _score(day, search, tabus, order, other if kind in (SWAP, RELINK) else order)
    position = tabus.move_count
    worst = tabus.moves[position - 1].score if position == params.CANDIDATES else math.inf
    if score < worst and _may_load_touched(day, memory, search):
        while position and tabus.moves[position - 1].score > score:
            tabus.moves[position] = tabus.moves[position - 1]
            position -= 1
        listed = tabus.moves[position]
        listed.score, listed.kind, listed.order, listed.other = score, kind, order, other
        tabus.move_count = min(tabus.move_count + 1, params.CANDIDATES)
    roll_back(search)


@kernel
def _place(plan: Draft, order: int) -> int:
    slot = plan.visits[order].route
    return params.PLACES - 1 if slot == ABSENT else int(slot % (params.PLACES - 1))


@kernel
def _score(day: Day, search: SearchState, tabus: _TabuState, order: int, other: int) -> float:
    """How much worse a move of these orders makes the plan, with all penalties; infinite if it is tabu."""
    trial, current, change = search.trial, search.current, 0.0
    for slot in search.touched.values[: search.touched.count]:
        refresh(day, trial, trial.routes[slot])
        change += trial.routes[slot].cost - current.routes[slot].cost
    score, absent, is_tabu, arrivals = change, search.absent.count, False, 0
    for index in range(1 + (order != other)):
        moved = other if index else order
        is_tabu |= tabus.return_after[moved, _place(trial, moved)] > search.iterations
        arrivals += tabus.arrivals[moved, _place(trial, moved)]
        leaves = int(trial.visits[moved].route == ABSENT) - int(current.visits[moved].route == ABSENT)
        score += (
            leaves
            * search.penalty
            * day.orders[moved].importance
            * (1 + params.ABSENCE_COST * tabus.absences[moved])
        )
        absent += leaves
    aspires = not absent and (
        search.best_shortfall > 0 or tabus.cost + change < search.best_cost * (1 - 1e-9)
    )
    if is_tabu and not aspires:
        return math.inf
    return (
        score
        if score < 0
        else score + params.REPETITION_COST * search.leg_cost * arrivals / search.iterations
    )


@kernel
def _may_load_touched(day: Day, memory: RouteMemory, search: SearchState) -> bool:
    for slot in search.touched.values[: search.touched.count]:
        route = search.trial.routes[slot]
        if route.size and not may_load(day, memory, search, route):
            return False
    return True


@kernel
def _make(day: Day, memory: RouteMemory, search: SearchState, tabus: _TabuState, move: _Move) -> bool:
    """Unless one of its routes does not load."""
    apply(day, search, move.kind, move.order, move.other)
    for slot in search.touched.values[: search.touched.count]:
        route = search.trial.routes[slot]
        refresh(day, search.trial, route)
        if route.size and not check_load(day, memory, search, tabus.extremes, route, ANY_CRITERION):
            roll_back(search)
            return False
    for moved in (move.order, move.other if move.kind in (SWAP, RELINK) else move.order):
        tabus.return_after[moved, _place(search.current, moved)] = (
            search.iterations + params.TENURE + below(params.TENURE)
        )
        tabus.arrivals[moved, _place(search.trial, moved)] += 1
    commit(day, search)
    keep_if_best(day, search)
    return True
