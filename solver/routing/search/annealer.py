"""The default method: cycles of annealing from the best plan of all, and rounds of column generation."""

from __future__ import annotations

import numpy as np

from solver.routing.search import parameters as params
from solver.routing.search.anneal import anneal
from solver.routing.search.construct import clear_trial
from solver.routing.search.districts import has_many_large_loads
from solver.routing.search.fill_share import FillShareSearch, suits_fill_share
from solver.routing.search.packing import MOST_RISK
from solver.routing.search.pricing import price_variants, retry_failed_routes
from solver.routing.search.searcher import Searcher, SharedSearch
from solver.runtime.budget import SLICE_WORK


class Annealer(Searcher):
    def __init__(self, shared: SharedSearch, seed: np.random.SeedSequence) -> None:
        super().__init__(shared, seed)
        self._cycle, self._is_untangled = -1, False
        self._priced_at, self._lacks_loads = 0.0, False
        self._has_tried_fill_share = False
        self._state.limits_repair = has_many_large_loads(shared.day)

    def resume(self) -> None:
        super().resume()
        self._cycle, self._has_tried_fill_share, self._shared.rounds_begun = -1, False, 0

    def _step(self, progress: float) -> None:
        shared, count = self._shared, len(self._shared.day.orders) - 1
        cycles = max(1, round(shared.budget.planned_seconds / (params.CYCLE_SECONDS_PER_ORDER * count)))
        cycle, phase = divmod(progress * cycles, 1.0)
        if cycle > self._cycle:
            self._start_cycle()
            self._cycle = int(cycle)
        elif not self._has_tried_fill_share and (progress > params.FILL_SHARE_FROM or self._is_half_stale()):
            self._plan_by_fill_share()
        elif phase < params.ROOMY_UNPACKED_PHASE and count >= params.LEAST_ROOMY_ORDERS and self._is_roomy():
            self._anneal(self._heat(), phase, skips_packing=True)
            self._lacks_loads = True
        elif self._lacks_loads:
            self._adopt(self._current_routes())
            self._lacks_loads = False
        elif self._claim_round(progress):
            try:
                self._generate_columns()
            finally:
                shared.master_lock.release()
        else:
            self._anneal(self._heat(), phase, skips_packing=False)
            self._report()

    def _patience(self, order_count: int) -> int:
        return params.STALE_ITERATIONS + 30 * order_count**4

    def _is_half_stale(self) -> bool:
        return self.iterations - self._improved_at > params.STALE_ITERATIONS / 2

    def _is_near_the_end(self) -> bool:
        return self._shared.budget.progress(self.iterations) >= params.LAST_ROUND

    def _heat(self) -> float:
        return float(params.HOT * params.HEAT_PER_RISK ** float(self._state.risk))

    def _anneal(self, hot: float, phase: float, skips_packing: bool) -> None:
        temperature = hot * (params.COLD / hot) ** phase
        anneal(
            *self._kernel_args,
            temperature,
            SLICE_WORK,
            self._shared.budget.next_iterations(self.iterations),
            skips_packing,
        )

    def _start_cycle(self) -> None:
        if self._is_untangled:
            self._adopt(self._shared.best.routes)
            return
        self._is_untangled = True  # packing is too slow to spend on that
        budget, start = self._shared.budget, self._shared.budget.progress(self.iterations)
        enough = params.UNPACKED_ITERATIONS_PER_ORDER * len(self._shared.day.orders)
        while not self._shared.pool.halted:
            progress = budget.progress(self.iterations)
            phase = max((progress - start) / params.UNPACKED_SHARE, self.iterations / enough)
            if phase >= 1 or progress >= 1:
                break
            self._anneal(params.UNPACKED_HOT, phase, skips_packing=True)
        self._adopt(self._current_routes())
        self._improved_at = self.iterations  # a search without packing says nothing about what loads

    def _plan_by_fill_share(self) -> None:
        shared, self._has_tried_fill_share = self._shared, True
        if suits_fill_share(shared):
            search = FillShareSearch(shared, self._seed.spawn(1)[0], thread=self._seed.spawn_key[0])
            for loads, plan in search.loaded_plans():
                current = self._current_routes()
                clear_trial(shared.day, self._state)
                for route, blocks in loads:
                    self.remember(route, blocks)
                self._adopt(plan or current)

    def _claim_round(self, progress: float) -> bool:
        shared = self._shared
        rounds = min(params.MOST_ROUNDS, 2 + int(shared.budget.planned_seconds / params.ROUND_SECONDS))
        due = min(rounds, int(progress / params.LAST_ROUND * rounds))
        if due <= shared.rounds_begun or not shared.master_lock.acquire(blocking=False):
            return False
        shared.rounds_begun = due
        return True

    def _generate_columns(self) -> None:
        shared, columns = self._shared, self._shared.columns
        current = self._current_routes()
        # An idle packer is given more variants, except in traffic, where it is their times that are slow.
        risk = 0.0 if shared.day.has_traffic else max(0.0, float(self._state.risk))
        share = params.PRICING_SHARE + params.PRICING_PER_RISK * risk
        work = share * (self.work - self._priced_at) / params.PRICING_STEPS
        clear_trial(shared.day, self._state)
        columns.relax(shared.best, shared.budget.deadline(*params.FIRST_LP_TIME))
        for _ in range(params.PRICING_STEPS):
            if (
                self._is_near_the_end()
                or not work
                or columns.duals is None
                or shared.pool.halted
                or shared.pool.is_nearly_full()
            ):
                break
            is_idle = self._state.risk > MOST_RISK - params.IDLE_MARGIN
            retries = params.IDLE_RETRIES_SHARE if is_idle else params.RETRIES_SHARE
            seeds = columns.favourites(params.SEEDS_PER_ORDER * len(shared.day.orders))
            price_variants(*self._kernel_args, columns.duals, seeds, work * params.VARIANTS_SHARE)
            retry_failed_routes(*self._kernel_args, columns.duals, work * retries)
            columns.relax(shared.best, shared.budget.deadline(*params.LATER_LP_TIME))
        improved = not shared.pool.halted and shared.offer(
            columns.partition(shared.best, shared.budget.deadline(*params.PARTITION_TIME))
        )
        self._adopt(shared.best.routes if improved or self._is_near_the_end() else current)
        self._priced_at = self.work
