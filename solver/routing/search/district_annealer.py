"""The default method on a large day: each thread anneals a district of its own, then takes another."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable

import numpy as np

from solver.routing.draft.routes import ABSENT
from solver.routing.pool.access import Route, Solution
from solver.routing.search.anneal import anneal
from solver.routing.search.construct import settle
from solver.routing.search.districts import NEW_ORDERS, District, Districts
from solver.routing.search.growing import grow_routes
from solver.routing.search.searcher import Searcher, Team, routes_of
from solver.runtime.budget import SLICE_WORK

_HOT, _COLD = 0.08, 0.01  # in mean costs of a leg
_BLIND_HEATS = (0.5, 0.2, 0.08, 0.03, 0.01)
_BLIND_SHARE = 0.25  # of the time that is left, for all new districts together
_BLIND_ITERATIONS_PER_ORDER = 10  # at each heat
_BLIND_SECONDS = 0.06  # at each heat, at most
_FULL, _FEW_STOPS = 0.82, 5  # where weight, time or the order of many stops counts, untangling wins
_RUSH = 30  # orders for each second of a thread; with more time, annealing catches up
_SAMPLE = 500  # orders
_GROWING_SHARE = 0.7  # of the time that is left, at most
_LEAST_GROWING_WORK, _MOST_GROWING_WORK = 200.0, 5000.0  # for one truck
_SEEDS_AT_ONCE = 16
_SLICES = 2  # for each district
_LEAST_DARING, _MOST_DARING = 1.5, 6.0  # it rises by one as the work per order doubles
_WORK_PER_ORDER = 1000.0


class DistrictAnnealer(Searcher):
    def __init__(self, team: Team, seed: np.random.SeedSequence, districts: Districts, threads: int) -> None:
        super().__init__(team, seed)
        self._districts, self._random = districts, np.random.default_rng(self._draw_seed())
        self._state["hasty"] = self._state["is_daring_set"] = True
        self._first_progress, self._threads = 0.0, threads

    def begin(self, routes: Iterable[Route]) -> None:
        """The districts have the routes to start from."""
        self._reseed()
        stops = None if self._districts.has_routes else self._stops_of_full_trucks()
        # Growing leaves a few poor trucks at the edge of each district, so it wants them large.
        size = max(NEW_ORDERS, len(self._team.day.orders) / self._threads) if stops else NEW_ORDERS
        while not self._team.pool.halted and (district := self._districts.lend(self._random, size)):
            if not district.is_new:
                self._districts.give_back(district, district.routes)
                break
            self._enter(district)
            if district.routes:
                settle(*self._kernel_args, False)
            elif stops:
                self._grow(district, stops)
            else:
                self._untangle(district)
            self._give_back(district, self._current_routes())
        self._first_progress = min(self._team.budget.progress(self.iterations), 0.99)

    def current_keys(self) -> list[int]:
        return [route.key for route in self._districts.loaded().routes]

    def _patience(self, order_count: int) -> int:
        return 2**62

    def _step(self, progress: float) -> None:
        if (district := self._districts.lend(self._random)) is None:
            time.sleep(0.01)
            return
        self._enter(district)
        settle(*self._kernel_args, False)
        phase = max(0.0, progress - self._first_progress) / (1 - self._first_progress)
        experience = math.log2(1 + self.work / len(self._team.day.orders) / _WORK_PER_ORDER)
        self._state["daring"] = min(_LEAST_DARING + experience, _MOST_DARING)
        iterations = self._team.budget.next_iterations(self.iterations)
        anneal(*self._kernel_args, _HOT * (_COLD / _HOT) ** phase, _SLICES * SLICE_WORK, iterations, False)
        day, routes = self._team.day, self._current_routes()
        if (
            Solution.of(day, routes).shortfall
            > Solution.of(day, best := routes_of(self._state["best"])).shortfall
        ):
            routes = best
        is_worse = Solution.of(day, routes).shortfall > Solution.of(day, district.routes).shortfall + 1e-9
        self._give_back(district, district.routes if is_worse else routes)

    def _enter(self, district: District) -> None:
        state, counts = self._state, self._team.day.vehicles["count"]
        self._confine(district.orders)
        state["elsewhere"][: len(counts)] = counts - district.trucks
        state["best_shortfall"] = state["best_cost"] = math.inf
        self._lay_out(district.routes)

    def _stops_of_full_trucks(self) -> float | None:
        """Their mean, if a rough plan of a sample shows a day for growing: enough trucks, of few stops."""
        day, plan = self._team.day, self._state["current"]
        is_rushed = len(day.orders) >= _RUSH * self._threads * self._team.budget.planned_seconds
        if day.intricate or not day.one_base or not is_rushed:
            return None
        step = math.ceil(len(day.orders) / _SAMPLE)
        trucks = np.ceil(day.vehicles["count"] / step).astype(np.int64)
        self._enter(District([], (), np.arange(1, len(day.orders), step), trucks, True))
        settle(*self._kernel_args, True)
        routes = plan["routes"][: plan["count"]]
        if self._state["absent"]["count"] or not len(routes):
            return None
        fill, stops = np.mean(routes["bulk"] / day.vehicles["room"][routes["vehicle"]]), routes["size"].mean()
        return float(stops) if fill >= _FULL and stops <= _FEW_STOPS else None

    def _grow(self, district: District, stops: float) -> None:
        """Each truck gets the work that keeps the rest on time, at the speed seen so far."""
        day, budget = self._team.day, self._team.budget
        seeds = district.orders[np.argsort(-day.distances[0, district.orders], kind="stable")]
        started, first_work, deadline = time.monotonic(), self.work, budget.deadline(1, math.inf)
        deadline -= (1 - _GROWING_SHARE) * (deadline - started)
        work = _LEAST_GROWING_WORK
        for done in range(0, len(seeds), _SEEDS_AT_ONCE):
            grow_routes(*self._kernel_args, seeds[done : done + _SEEDS_AT_ONCE], work)
            absent = np.count_nonzero(self._state["trial"]["visits"]["route"][seeds] == ABSENT)
            now = time.monotonic()
            work_left = (self.work - first_work) / max(now - started, 1e-3) * (deadline - now)
            work = work_left / (1 + absent / stops) if budget.iterations is None else math.inf
            work = min(max(work, _LEAST_GROWING_WORK), _MOST_GROWING_WORK)
        settle(*self._kernel_args, False)

    def _untangle(self, district: District) -> None:
        """Packing is too slow to spend on that."""
        budget, size = self._team.budget, len(district.orders)
        settle(*self._kernel_args, True)
        share = (
            _BLIND_SHARE * (1 - budget.progress(0)) * size / len(self._team.day.orders) / len(_BLIND_HEATS)
        )
        for heat in _BLIND_HEATS:
            deadline, enough = (
                budget.deadline(2 * share, _BLIND_SECONDS),
                self.iterations + _BLIND_ITERATIONS_PER_ORDER * size,
            )
            while self.iterations < enough and time.monotonic() < deadline and not self._team.pool.halted:
                anneal(*self._kernel_args, heat, math.inf, size // 8 + 1, True)
        settle(*self._kernel_args, False)

    def _give_back(self, district: District, routes: tuple[Route, ...]) -> None:
        if whole := self._districts.give_back(district, routes):
            self._team.offer(whole)
