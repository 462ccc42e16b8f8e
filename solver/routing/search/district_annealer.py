"""The default method on a large day: each thread anneals a district of its own, then takes another."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable

import numpy as np

from solver.routing.draft.routes import ABSENT
from solver.routing.pool.pool import Route, Solution
from solver.routing.search import parameters as params
from solver.routing.search.anneal import anneal
from solver.routing.search.construct import settle
from solver.routing.search.districts import NEW_ORDERS, District, Districts, part_of_fleet
from solver.routing.search.growing import grow_routes
from solver.routing.search.searcher import Searcher, SharedSearch, routes_of
from solver.runtime.budget import SLICE_WORK
from solver.runtime.threads import GRACE_SECONDS


class DistrictAnnealer(Searcher):
    def __init__(
        self, shared: SharedSearch, seed: np.random.SeedSequence, districts: Districts, threads: int
    ) -> None:
        super().__init__(shared, seed)
        self._districts, self._random = districts, np.random.default_rng(self._draw_seed())
        self._state.limits_repair = self._state.is_large_day = True
        self._first_progress, self._threads = 0.0, threads
        self._first_factor = 1.0

    def begin(self, routes: Iterable[Route]) -> None:
        """The districts have the routes to start from."""
        self._reseed()
        with self._shared.master_lock:  # the first thread decides for all
            if self._districts.stops_to_grow is None:
                self._districts.stops_to_grow = (
                    0.0 if self._districts.has_routes else self._stops_of_full_trucks()
                )
        stops = self._districts.stops_to_grow
        self._state.carrier_factor = 1.0 if routes else params.FIRST_CARRIER_FACTOR
        self._first_factor = self._state.carrier_factor
        # Growing leaves a few poor trucks at the edge of each district, so it wants them large.
        size = max(NEW_ORDERS, len(self._shared.day.orders) / self._threads) if stops else NEW_ORDERS
        while not self._shared.pool.halted and (district := self._districts.lend(self._random, size)):
            if not district.is_new:
                self._districts.give_back(district, district.routes)
                break
            self._enter(district)
            if district.routes:
                settle(*self._kernel_args, False)
            elif stops:
                self._grow(district, stops)
            else:
                self._anneal_without_packing(district)
            self._give_back(district, self._current_routes())
        self._first_progress = min(self._shared.budget.progress(self.iterations), 0.99)

    def resume(self) -> None:
        super().resume()
        self._first_progress = 0.0

    def current_keys(self) -> list[int]:
        return [route.key for route in self._districts.loaded().routes]

    def _patience(self, order_count: int) -> int:
        return 2**62

    def _step(self, progress: float) -> None:
        if (district := self._districts.lend(self._random)) is None:
            time.sleep(0.01)
            return
        phase = max(0.0, progress - self._first_progress) / (1 - self._first_progress)
        self._state.carrier_factor = self._first_factor ** max(0.0, 1 - phase / params.TRUE_PRICES_FROM)
        self._enter(district)
        settle(*self._kernel_args, False)
        experience = math.log2(1 + self.work / len(self._shared.day.orders) / params.WORK_PER_ORDER)
        self._state.risk = min(params.LEAST_DISTRICT_RISK + experience, params.MOST_DISTRICT_RISK)
        iterations = self._shared.budget.next_iterations(self.iterations)
        is_roomy = self._is_roomy()
        hot = self._roomy_heat() if is_roomy else params.DISTRICT_HOT
        temperature = hot * (params.DISTRICT_COLD / hot) ** phase
        anneal(*self._kernel_args, temperature, params.SLICES * SLICE_WORK, iterations, is_roomy)
        if is_roomy:
            settle(*self._kernel_args, False)
        day, routes = self._shared.day, self._current_routes()
        if (
            Solution.of(day, routes).shortfall
            > Solution.of(day, best := routes_of(self._state.best)).shortfall
        ):
            routes = best
        is_worse = Solution.of(day, routes).shortfall > Solution.of(day, district.routes).shortfall + 1e-9
        self._give_back(district, district.routes if is_worse else routes)

    def _roomy_heat(self) -> float:
        """As much as there is time to cool down from."""
        seconds_per_order = self._threads * self._shared.budget.planned_seconds / len(self._shared.day.orders)
        return min(max(params.HEAT_PER_SECOND * seconds_per_order, params.DISTRICT_HOT), params.ROOMY_HOT)

    def _enter(self, district: District) -> None:
        state, counts = self._state, self._shared.day.vehicles["count"]
        self._confine(district.orders)
        state.elsewhere[: len(counts)] = counts - district.trucks
        state.best_shortfall = state.best_cost = math.inf
        self._lay_out(district.routes)

    def _stops_of_full_trucks(self) -> float:
        """Their mean, or 0 unless a rough plan of a sample shows enough trucks, each full with few stops."""
        day, plan = self._shared.day, self._state.current
        is_rushed = (
            len(day.orders) >= params.RUSHED_ORDERS * self._threads * self._shared.budget.planned_seconds
        )
        if not is_rushed:
            return 0.0
        step = math.ceil(len(day.orders) / params.SAMPLED_ORDERS)
        trucks = part_of_fleet(day, day.vehicles["count"], 1 / step, self._random)
        self._enter(District([], (), np.arange(1, len(day.orders), step), trucks, True))
        settle(*self._kernel_args, True)
        routes = plan.routes[: plan.count]
        if self._state.absent.count > params.MOST_LEFT_SHARE * self._state.scope.count or not len(routes):
            return 0.0
        fill, stops = np.mean(routes["bulk"] / day.vehicles["room"][routes["vehicle"]]), routes["size"].mean()
        return float(stops) if fill >= params.FULL_SHARE and stops <= params.FEW_STOPS else 0.0

    def _grow(self, district: District, stops: float) -> None:
        """Each truck gets the work that keeps the rest on time, at the speed seen so far."""
        day, budget = self._shared.day, self._shared.budget
        away = day.distances[np.ix_(np.unique(day.vehicles["home"]), district.orders)].min(axis=0)
        seeds = district.orders[np.argsort(-away, kind="stable")]
        started, first_work, deadline = time.monotonic(), self.work, budget.deadline(1, math.inf)
        deadline -= (1 - params.GROWING_SHARE) * (deadline - started)
        is_scarce = len(seeds) / stops > params.SCARCE_SHARE * (district.trucks @ day.vehicles["max_trips"])
        if is_scarce:  # to leave orders behind is worse than to arrange the loads less well
            deadline = budget.end + min(budget.arranging, GRACE_SECONDS)
        # Where trucks go out again, a few trips saved are a truck saved.
        most = params.MOST_SCARCE_WORK if is_scarce or day.has_trips else params.MOST_GROWING_WORK
        speed, absent = params.FIRST_SPEED, len(seeds)
        for done in range(0, len(seeds), params.SEEDS_AT_ONCE):
            work = speed * (deadline - time.monotonic()) / (1 + absent / stops) if budget.is_timed else most
            work = min(max(work, params.LEAST_GROWING_WORK), most)
            grow_routes(*self._kernel_args, seeds[done : done + params.SEEDS_AT_ONCE], work)
            absent = int(np.count_nonzero(self._state.trial.visits["route"][seeds] == ABSENT))
            speed = (self.work - first_work) / max(time.monotonic() - started, 1e-3)
        settle(*self._kernel_args, False)

    def _anneal_without_packing(self, district: District) -> None:
        """Packing is too slow to spend on that."""
        budget, size = self._shared.budget, len(district.orders)
        settle(*self._kernel_args, True)
        share = (
            params.DISTRICT_UNPACKED_SHARE
            * (1 - budget.progress(0))
            * size
            / len(self._shared.day.orders)
            / len(params.UNPACKED_HEATS)
        )
        for temperature in params.UNPACKED_HEATS:
            deadline, enough = (
                budget.deadline(2 * share, params.UNPACKED_SECONDS),
                self.iterations + params.DISTRICT_UNPACKED_ITERATIONS * size,
            )
            while self.iterations < enough and time.monotonic() < deadline and not self._shared.pool.halted:
                anneal(*self._kernel_args, temperature, math.inf, size // 8 + 1, True)
        settle(*self._kernel_args, False)

    def _give_back(self, district: District, routes: tuple[Route, ...]) -> None:
        if whole := self._districts.give_back(district, routes):
            self._shared.offer(whole)
