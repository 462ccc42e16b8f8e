"""From a problem to a plan with the fewest trucks, watched from the calling thread."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from solver.compiled.random_draws import seed_thread
from solver.fewest_trucks.beam_filling import fill_densely
from solver.fewest_trucks.bounds import fewest_trucks
from solver.fewest_trucks.elimination import eliminate_trucks
from solver.fewest_trucks.first_fit import TruckFiller, offer_first_plan, try_every_rule
from solver.fewest_trucks.lots import Consignment
from solver.fewest_trucks.methods.column_generation import generate_patterns
from solver.fewest_trucks.methods.exact import require_small, solve_exactly
from solver.fewest_trucks.methods.tabu import search_with_tabus
from solver.fewest_trucks.methods.units import require_few_units
from solver.fewest_trucks.plan_builder import PlanBuilder
from solver.fewest_trucks.shared_best import SharedBest
from solver.loading import LoadingProblem
from solver.packing.packer import Packer
from solver.packing.splitting import Splitter
from solver.plan import Plan
from solver.runtime.budget import Budget
from solver.runtime.threads import Watcher, halting, run_all

_INTAKE_SHARE = 0.3
_POLISH_SECONDS = 0.4  # at most, past the end of the search


def load(
    problem: LoadingProblem,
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
        shared = SharedBest(Consignment(problem, splitter), budget, halt, until_loaded)
        if method not in ("default", "extreme-points"):
            require_few_units(shared.consignment)
        builder = PlanBuilder(shared)

        def poll() -> None:
            if watcher.should_stop() or (shared.best.loads and time.monotonic() > budget.end):
                halt[0] = 1
            elif shared.best.loads:
                watcher.report(shared.best, builder.plan)

        try:
            if shared.consignment.lots:
                run_all(threads, [partial(_begin, shared, method, numbers[0])], poll)
                searches = [partial(_search, shared, method, numbers, thread) for thread in range(len(seeds))]
                run_all(threads, searches, poll)
            time_to_spare = 0.0 if shared.halted else budget.deadline(0.1, 2.0)
            return builder.plan(polish_until=max(time_to_spare, time.monotonic() + _POLISH_SECONDS))
        finally:
            halt[0] = 1


def _begin(shared: SharedBest, method: str, seed: int) -> None:
    consignment = shared.consignment
    problem, lots = consignment.problem, consignment.lots
    whole = [(lot.items, lot.copies) for lot in lots if lot.customer not in consignment.divided]
    fleet = [problem.fleet[vehicle] for vehicle in consignment.vehicles]
    shared.bound = fewest_trucks(whole + consignment.divided_boxes(), fleet, problem.rules)
    seed_thread(seed)
    offer_first_plan(shared, TruckFiller(shared), with_builder=method == "default")


def _search(shared: SharedBest, method: str, seeds: Sequence[int], thread: int) -> None:
    truck_filler = TruckFiller(shared)
    seed_thread(seeds[thread])
    if method == "default":
        fill_densely(shared, truck_filler, thread)
        eliminate_trucks(shared, truck_filler)
    elif method == "extreme-points":
        try_every_rule(shared, truck_filler, thread, len(seeds))
    elif method in ("cg-diving", "cg-ryan-foster"):
        generate_patterns(shared, truck_filler, seeds[thread], on_pairs=method == "cg-ryan-foster")
    elif method == "tabu":
        search_with_tabus(shared, truck_filler)
    elif thread == 0:
        solve_exactly(shared)
