"""The default method: cycles of annealing from the best plan of all, and rounds of column generation."""

from __future__ import annotations

import numpy as np

from solver.routing.search.anneal import anneal
from solver.routing.search.construct import clear_trial
from solver.routing.search.districts import has_many_large_loads
from solver.routing.search.packing import MOST_DARING
from solver.routing.search.pricing import price_hopes, price_variants
from solver.routing.search.searcher import Searcher, Team
from solver.routing.search.squeezing import Squeezer, is_worth_squeezing
from solver.runtime.budget import SLICE_WORK

_STALE_ITERATIONS = 50_000

# Temperatures, in mean costs of a leg. Heat makes work for the packer, so an idle one allows more.
_HOT, _COLD = 0.15, 0.01
_HEAT_PER_DARING = 1.3
_CYCLE_SECONDS_PER_ORDER = 0.03

_BLIND_HOT = 1.0
_BLIND_SHARE = 0.03
_BLIND_ITERATIONS_PER_ORDER = 300

_ROUND_SECONDS = 3.0  # between rounds of column generation
_MOST_ROUNDS = 20
_SQUEEZE_FROM = 0.12
_LAST_ROUND = 0.94
_PRICING_SHARE, _PRICING_PER_DARING = 0.15, 0.15  # of the work spent annealing
_PRICING_STEPS = 6  # per round, each with fresh duals
_VARIANTS_SHARE = 0.6  # of pricing
_RETRIES_SHARE, _IDLE_RETRIES_SHARE = 0.4, 1.2  # the second when the packer has time to spare
_SEEDS_PER_ORDER = 2


class Annealer(Searcher):
    def __init__(self, team: Team, seed: np.random.SeedSequence) -> None:
        super().__init__(team, seed)
        self._cycle = -1
        self._priced_at = 0.0
        self._has_squeezed = False
        self._state["hasty"] = has_many_large_loads(team.day)

    def _step(self, progress: float) -> None:
        team, count = self._team, len(self._team.day.orders) - 1
        cycles = max(1, round(team.budget.planned_seconds / (_CYCLE_SECONDS_PER_ORDER * count)))
        cycle, phase = divmod(progress * cycles, 1.0)
        if cycle > self._cycle:
            self._start_cycle(first=self._cycle < 0)
            self._cycle = int(cycle)
        elif not self._has_squeezed and (progress > _SQUEEZE_FROM or self._is_half_stale()):
            self._squeeze()
        elif self._claim_round(progress):
            try:
                self._generate_columns()
            finally:
                team.master_lock.release()
        else:
            self._anneal(phase, blind=False)
            self._report()

    def _patience(self, order_count: int) -> int:
        return _STALE_ITERATIONS + 30 * order_count**4

    def _is_half_stale(self) -> bool:
        return self.iterations - self._improved_at > _STALE_ITERATIONS / 2

    def _is_near_the_end(self) -> bool:
        return self._team.budget.progress(self.iterations) >= _LAST_ROUND

    def _anneal(self, phase: float, blind: bool) -> None:
        hot = _BLIND_HOT if blind else _HOT * _HEAT_PER_DARING ** float(self._state["daring"])
        heat = hot * (_COLD / hot) ** phase
        anneal(
            *self._kernel_args, heat, SLICE_WORK, self._team.budget.next_iterations(self.iterations), blind
        )

    def _start_cycle(self, first: bool) -> None:
        if not first:
            self._adopt(self._team.best.routes)
            return
        # Packing is too slow to spend on untangling a first plan.
        budget, start = self._team.budget, self._team.budget.progress(self.iterations)
        enough = _BLIND_ITERATIONS_PER_ORDER * len(self._team.day.orders)
        while not self._team.pool.halted:
            progress = budget.progress(self.iterations)
            phase = max((progress - start) / _BLIND_SHARE, self.iterations / enough)
            if phase >= 1 or progress >= 1:
                break
            self._anneal(phase, blind=True)
        self._adopt(self._current_routes())
        self._improved_at = self.iterations  # a blind search says nothing about what loads

    def _squeeze(self) -> None:
        team, self._has_squeezed = self._team, True
        if is_worth_squeezing(team):
            squeezer = Squeezer(team, self._seed.spawn(1)[0], thread=self._seed.spawn_key[0])
            for loads, plan in squeezer.loaded_plans():
                current = self._current_routes()
                clear_trial(team.day, self._state)
                for route, blocks in loads:
                    self.remember(route, blocks)
                self._adopt(plan or current)

    def _claim_round(self, progress: float) -> bool:
        team = self._team
        rounds = min(_MOST_ROUNDS, 2 + int(team.budget.planned_seconds / _ROUND_SECONDS))
        due = min(rounds, int(progress / _LAST_ROUND * rounds))
        if due <= team.rounds_begun or not team.master_lock.acquire(blocking=False):
            return False
        team.rounds_begun = due
        return True

    def _generate_columns(self) -> None:
        team, columns = self._team, self._team.columns
        current = self._current_routes()
        share = _PRICING_SHARE + _PRICING_PER_DARING * max(0.0, float(self._state["daring"]))
        work = share * (self.work - self._priced_at) / _PRICING_STEPS
        clear_trial(team.day, self._state)
        columns.relax(team.best, team.budget.deadline(0.02, 1.0))
        for _ in range(_PRICING_STEPS):
            if (
                self._is_near_the_end()
                or not work
                or columns.duals is None
                or team.pool.halted
                or team.pool.is_nearly_full()
            ):
                break
            is_idle = self._state["daring"] > MOST_DARING - 0.5
            retries = _IDLE_RETRIES_SHARE if is_idle else _RETRIES_SHARE
            seeds = columns.favourites(_SEEDS_PER_ORDER * len(team.day.orders))
            price_variants(*self._kernel_args, columns.duals, seeds, work * _VARIANTS_SHARE)
            price_hopes(*self._kernel_args, columns.duals, work * retries)
            columns.relax(team.best, team.budget.deadline(0.01, 1.0))
        improved = not team.pool.halted and team.offer(
            columns.partition(team.best, team.budget.deadline(0.03, 2.0))
        )
        self._adopt(team.best.routes if improved or self._is_near_the_end() else current)
        self._priced_at = self.work
