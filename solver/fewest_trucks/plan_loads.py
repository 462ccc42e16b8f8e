"""From a problem to a plan with the fewest trucks, watched from the calling thread."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from solver.compiled.chance import seed_thread
from solver.fewest_trucks.board import Board
from solver.fewest_trucks.bounds import fewest_trucks
from solver.fewest_trucks.consignment import Consignment
from solver.fewest_trucks.delivery import Delivery
from solver.fewest_trucks.dense import fill_densely
from solver.fewest_trucks.emptier import empty_trucks
from solver.fewest_trucks.exact import require_small, solve_exactly
from solver.fewest_trucks.first_fit import Workshop, offer_first_plan, try_every_rule
from solver.fewest_trucks.patterns import generate_patterns
from solver.fewest_trucks.tabu import search_with_tabus
from solver.fewest_trucks.units import require_few_units
from solver.model import Problem
from solver.packing.cargo import Packer
from solver.packing.splitting import Splitter
from solver.plan import Plan
from solver.runtime.budget import Budget
from solver.runtime.threads import Watcher, halting, run_all

_INTAKE_SHARE = 0.3
_POLISH_SECONDS = 0.4  # at most, past the end of the search


def load(
    problem: Problem,
    method: str,
    budget: Budget,
    seeds: Sequence[np.random.SeedSequence],
    watcher: Watcher,
    *,
    until_loaded: bool = False,
) -> Plan:
    if method == "exact":
        require_small(problem)
    budget.reserve_for(problem)
    halt, numbers = np.zeros(1, np.int64), [int(seed.generate_state(1)[0]) for seed in seeds]
    with halting(budget, halt), ThreadPoolExecutor(len(seeds), "loader") as threads:
        seed_thread(numbers[0])
        hurry_from = budget.deadline(_INTAKE_SHARE, math.inf)
        splitter = Splitter(problem, Packer(problem.rules, halt), hurry_from, lambda: bool(halt[0]))
        board = Board(Consignment(problem, splitter), budget, halt, until_loaded)
        if method not in ("default", "extreme-points"):
            require_few_units(board.consignment)
        delivery = Delivery(board)

        def poll() -> None:
            if watcher.should_stop() or (board.best.loads and time.monotonic() > budget.end):
                halt[0] = 1
            elif board.best.loads:
                watcher.report(board.best, delivery.plan)

        try:
            if board.consignment.lots:
                run_all(threads, [partial(_begin, board, method, numbers[0])], poll)
                searches = [partial(_search, board, method, numbers, thread) for thread in range(len(seeds))]
                run_all(threads, searches, poll)
            time_to_spare = 0.0 if board.halted else budget.deadline(0.1, 2.0)
            return delivery.plan(polish_until=max(time_to_spare, time.monotonic() + _POLISH_SECONDS))
        finally:
            halt[0] = 1


def _begin(board: Board, method: str, seed: int) -> None:
    consignment = board.consignment
    problem, lots = consignment.problem, consignment.lots
    whole = [(lot.items, lot.copies) for lot in lots if lot.customer not in consignment.divided]
    fleet = [problem.fleet[vehicle] for vehicle in consignment.vehicles]
    board.bound = fewest_trucks(whole + consignment.divided_boxes(), fleet, problem.rules)
    seed_thread(seed)
    offer_first_plan(board, Workshop(board), with_builder=method == "default")


def _search(board: Board, method: str, seeds: Sequence[int], thread: int) -> None:
    workshop = Workshop(board)
    seed_thread(seeds[thread])
    if method == "default":
        fill_densely(board, workshop, thread)
        empty_trucks(board, workshop)
    elif method == "extreme-points":
        try_every_rule(board, workshop, thread, len(seeds))
    elif method in ("cg-diving", "cg-ryan-foster"):
        generate_patterns(board, workshop, seeds[thread], on_pairs=method == "cg-ryan-foster")
    elif method == "tabu":
        search_with_tabus(board, workshop)
    elif thread == 0:
        solve_exactly(board)
