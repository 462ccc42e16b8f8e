"""Tabu search over routes: in each iteration the best move that is not tabu and whose routes load.

An order may not return to a route for some iterations after it left, unless that gives the best plan yet.
Moves that were often made cost extra, and orders may be left out at a price that swings.
"""

from __future__ import annotations

import math

import numpy as np

from solver.common.arrays import Record
from solver.compiled.atomics import is_raised
from solver.compiled.chance import below
from solver.compiled.jit import entry, kernel, new_record, record_type
from solver.packing.points import SPACE
from solver.routing.draft.day import MAX_ORDERS, Day
from solver.routing.draft.routes import ABSENT, mean_leg_cost, refresh
from solver.routing.draft.state import commit, count_trucks, keep_if_best, roll_back, work_done
from solver.routing.methods.checking import ANY_CRITERION, check_load, draw_limits, may_load
from solver.routing.methods.moves import LEAVE_OUT, OTHER_TRUCK, OWN_TRUCK, RELINK, SWAP, apply
from solver.routing.search.searcher import Searcher, Team
from solver.runtime.budget import SLICE_WORK

_NEIGHBOURS = 10
_ORDERS_PER_ITERATION = 100
_CANDIDATES = 32
_PLACES = 64  # routes share these; being on none counts as the last
_TENURE = 8  # iterations; up to twice that
_REPETITION_COST = 10.0  # in legs, for a move that was made in every iteration
_PENALTY_RISE, _PENALTY_FALL, _PENALTY_RANGE = 1.1, 0.98, 1e6
_ABSENCE_COST = 0.01  # of the penalty, for each iteration that the order has been left out
_RESTARTS = 8  # from the best plan of all

_MOVE = record_type(score=np.float64, kind=np.int64, order=np.int64, other=np.int64)

_TABUS = record_type(
    space=SPACE,
    cost=np.float64,  # of the current plan
    move_count=np.int64,
    moves=(_MOVE, _CANDIDATES + 1),  # best first
    absences=(np.float64, MAX_ORDERS),  # an order that is often left out becomes dearer to leave out
    return_after=(np.int32, (MAX_ORDERS, _PLACES)),
    arrivals=(np.int32, (MAX_ORDERS, _PLACES)),
)


class TabuSearch(Searcher):
    def __init__(self, team: Team, seed: np.random.SeedSequence) -> None:
        super().__init__(team, seed)
        self._tabus, self._restarts = new_record(_TABUS), 0

    def _step(self, progress: float) -> None:
        if int(progress * _RESTARTS) > self._restarts:
            self._restarts = int(progress * _RESTARTS)
            self._adopt(self._team.best.routes)
        _iterate(*self._kernel_args, self._tabus, self._team.budget.next_iterations(self.iterations))
        self._report()

    def _patience(self, order_count: int) -> int:
        return 1000 + 50 * order_count**2


@entry
def _iterate(day: Day, memory: Record, search: Record, tabus: Record, iterations: int) -> None:
    search.leg_cost, enough = mean_leg_cost(day, search.current), work_done(search) + SLICE_WORK
    for _ in range(iterations):
        if work_done(search) > enough or is_raised(memory.halt):
            return
        search.iterations += 1
        search.penalty *= _PENALTY_RISE if search.absent.count else _PENALTY_FALL
        search.penalty = min(max(search.penalty, search.leg_cost), search.leg_cost * _PENALTY_RANGE)
        for order in search.absent.values[: search.absent.count]:
            tabus.absences[order] += 1
        draw_limits(search)
        _list_moves(day, memory, search, tabus)
        for move in tabus.moves[: tabus.move_count]:
            if _make(day, memory, search, tabus, move):
                break


@kernel
def _list_moves(day: Day, memory: Record, search: Record, tabus: Record) -> None:
    tabus.cost, tabus.move_count, order_count = 0.0, 0, len(day.orders) - 1
    for slot in range(search.current.count):
        refresh(day, search.current, search.current.routes[slot])  # bulks are learned as the search goes
        search.trial.routes[slot] = search.current.routes[slot]
        tabus.cost += search.current.routes[slot].cost
    count_trucks(day, search)
    first = below(order_count)
    for step in range(min(order_count, _ORDERS_PER_ITERATION)):
        order = 1 + (first + step) % order_count
        is_absent = search.current.visits[order].route == ABSENT
        for other in day.neighbours[order][1 : len(day.orders) if is_absent else 1 + _NEIGHBOURS]:
            for kind in range(RELINK + 1):
                _consider(day, memory, search, tabus, (kind, order, other + 0))  # as 64 bits
        for vehicle in range(len(day.vehicles)):
            for kind in (OWN_TRUCK, OTHER_TRUCK):
                _consider(day, memory, search, tabus, (kind, order, vehicle))
        _consider(day, memory, search, tabus, (LEAVE_OUT, order, 0))


@kernel
def _consider(day: Day, memory: Record, search: Record, tabus: Record, move: tuple[int, int, int]) -> None:
    kind, order, other = move
    search.routing_work += 0.1
    if not apply(day, search, kind, order, other):
        return
    score = _score(day, search, tabus, order, other if kind in (SWAP, RELINK) else order)
    position = tabus.move_count
    worst = tabus.moves[position - 1].score if position == _CANDIDATES else math.inf
    if score < worst and _may_load_touched(day, memory, search):
        while position and tabus.moves[position - 1].score > score:
            tabus.moves[position] = tabus.moves[position - 1]
            position -= 1
        listed = tabus.moves[position]
        listed.score, listed.kind, listed.order, listed.other = score, kind, order, other
        tabus.move_count = min(tabus.move_count + 1, _CANDIDATES)
    roll_back(search)


@kernel
def _place(plan: Record, order: int) -> int:
    slot = plan.visits[order].route
    return _PLACES - 1 if slot == ABSENT else int(slot % (_PLACES - 1))


@kernel
def _score(day: Day, search: Record, tabus: Record, order: int, other: int) -> float:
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
        leaves = np.int64(trial.visits[moved].route == ABSENT) - np.int64(
            current.visits[moved].route == ABSENT
        )
        score += (
            leaves
            * search.penalty
            * day.orders[moved].importance
            * (1 + _ABSENCE_COST * tabus.absences[moved])
        )
        absent += leaves
    aspires = not absent and (
        search.best_shortfall > 0 or tabus.cost + change < search.best_cost * (1 - 1e-9)
    )
    if is_tabu and not aspires:
        return math.inf
    return score if score < 0 else score + _REPETITION_COST * search.leg_cost * arrivals / search.iterations


@kernel
def _may_load_touched(day: Day, memory: Record, search: Record) -> bool:
    for slot in search.touched.values[: search.touched.count]:
        route = search.trial.routes[slot]
        if route.size and not may_load(day, memory, search, route):
            return False
    return True


@kernel
def _make(day: Day, memory: Record, search: Record, tabus: Record, move: Record) -> bool:
    """Unless one of its routes does not load."""
    apply(day, search, move.kind, move.order, move.other)
    for slot in search.touched.values[: search.touched.count]:
        route = search.trial.routes[slot]
        refresh(day, search.trial, route)
        if route.size and not check_load(day, memory, search, tabus.space, route, ANY_CRITERION):
            roll_back(search)
            return False
    for moved in (move.order, move.other if move.kind in (SWAP, RELINK) else move.order):
        tabus.return_after[moved, _place(search.current, moved)] = (
            search.iterations + _TENURE + below(_TENURE)
        )
        tabus.arrivals[moved, _place(search.trial, moved)] += 1
    commit(day, search)
    keep_if_best(day, search)
    return True
