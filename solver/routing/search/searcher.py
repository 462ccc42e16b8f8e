"""What one thread of any routing method has: a plan of its own, and what all threads share."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from solver.common.arrays import Ints
from solver.compiled.random_draws import seed_thread
from solver.compiled.records import Array, new_array, new_record
from solver.model import Problem
from solver.packing.packer import pack_address, rules_in_force, set_rules
from solver.packing.records import Block
from solver.routing.draft.day import Day
from solver.routing.draft.routes import NO_ROUTE, Draft, set_up_draft
from solver.routing.draft.state import SearchState, work_besides_packing
from solver.routing.pool.columns import ColumnGeneration
from solver.routing.pool.pool import Pool, Route, Solution
from solver.routing.pool.translation import Translator
from solver.routing.search import parameters as params
from solver.routing.search.construct import add_route, clear_trial, remember_route, settle
from solver.routing.search.packing import MOST_RISK
from solver.routing.search.pricing import retry_failed_routes
from solver.runtime.budget import SLICE_WORK, Budget

_NO_BLOCKS = new_array(Block, 0)


@dataclass
class SharedSearch:
    """What the threads share."""

    problem: Problem
    day: Day
    pool: Pool
    budget: Budget
    translator: Translator
    columns: ColumnGeneration
    best: Solution
    lower_bound: float = -math.inf  # on the cost of serving every order
    history: list[tuple[float, float]] = field(default_factory=list)
    rounds_begun: int = 0
    master_lock: threading.Lock = field(default_factory=threading.Lock)
    _best_lock: threading.Lock = field(default_factory=threading.Lock)

    @property
    def is_optimal(self) -> bool:
        return not self.best.shortfall and self.best.cost <= self.lower_bound * (1 + 1e-6)

    def offer(self, solution: Solution) -> bool:
        with self._best_lock:
            if better := solution.beats(self.best):
                self.best = solution
                self.history.append((self.budget.elapsed, solution.cost))
        return better


class Searcher:
    def __init__(self, shared: SharedSearch, seed: np.random.SeedSequence) -> None:
        self._shared, self._seed = shared, seed
        self._state = new_record(SearchState)
        self._kernel_args = shared.day, shared.pool.memory, self._state
        set_rules(self._state.packer, rules_in_force(shared.problem))
        self._state.packer.rules.ordered |= shared.day.collects
        self._state.best_shortfall = self._state.best_cost = math.inf
        self._state.risk, self._state.skips_repair = MOST_RISK, shared.budget.is_rough
        self._state.carrier_factor = 1.0
        self._state.pack_address = pack_address()
        self._confine(np.arange(1, len(shared.day.orders)))
        self._reported = (math.inf, math.inf)
        self._improved_at = 0
        self._best_seen = shared.best
        self.finished = False
        for draft in (self._state.current, self._state.trial, self._state.best):
            set_up_draft(shared.day, draft)
        clear_trial(shared.day, self._state)

    def remember(self, route: Route, blocks: Array[Block] = _NO_BLOCKS, loaded: bool = True) -> int:
        """With an empty trial, as before `begin`: put a route in the pool, as loaded or as worth a try.

        Returns its key.
        """
        return int(remember_route(*self._kernel_args, route.vehicle, np.array(route.stops), blocks, loaded))

    def begin(self, routes: Iterable[Route]) -> None:
        """Make a first plan out of `routes`, which need be neither complete nor loadable."""
        self._reseed()
        self._adopt(routes)

    def run(self) -> None:
        """Search until finished, or until the pool needs room."""
        self._reseed()
        while not (self.finished or self._shared.pool.is_nearly_full()):
            progress = self._shared.budget.progress(self.iterations)
            if progress >= 1 or self._shared.pool.halted or self._shared.is_optimal or self._is_stale():
                self.finished = True
            else:
                self._step(progress)

    def resume(self) -> None:
        """Before `run`, for another round of the budget."""
        self.finished = False

    def pack_offered_routes(self, work: float, deadline: float) -> None:
        """After `begin`, and instead of `run`: pack the routes worth a try, the most attractive first."""
        shared, enough = self._shared, self.work + work
        clear_trial(shared.day, self._state)
        while (before := self.work) < enough and time.monotonic() < deadline:
            shared.columns.relax(shared.best, deadline)
            if shared.columns.duals is not None:
                retry_failed_routes(*self._kernel_args, shared.columns.duals, 3 * SLICE_WORK)
            if self.work == before:
                return

    def current_keys(self) -> list[int]:
        return [route.key for route in self._current_routes()]

    def _step(self, progress: float) -> None:
        """Do a little of the method's work."""
        raise NotImplementedError

    def _patience(self, order_count: int) -> int:
        """After how many iterations without a better plan the day counts as exhausted."""
        raise NotImplementedError

    @property
    def iterations(self) -> int:
        return int(self._state.iterations)

    @property
    def work(self) -> float:
        return work_besides_packing(self._state) + float(self._state.packer.work)

    def _draw_seed(self) -> int:
        return int(self._seed.spawn(1)[0].generate_state(1)[0])

    def _reseed(self) -> None:
        seed_thread(self._draw_seed())

    def _is_stale(self) -> bool:
        if self._shared.best is not self._best_seen:
            self._best_seen, self._improved_at = self._shared.best, self.iterations
        return self.iterations - self._improved_at > self._patience(len(self._shared.day.orders) - 1)

    def _current_routes(self) -> tuple[Route, ...]:
        return routes_of(self._state.current)

    def _is_roomy(self) -> bool:
        """Where weight or time fills the trucks, nearly any route loads, so packing can wait."""
        plan = self._state.current
        routes = plan.routes[: plan.count]
        return bool(
            (routes["bulk"] < params.ROOMY_SHARE * self._shared.day.vehicles["room"][routes["vehicle"]]).all()
        )

    def _confine(self, orders: Ints) -> None:
        scope = self._state.scope
        scope.values[: len(orders)], scope.count = orders, len(orders)
        self._state.in_scope[:] = 0
        self._state.in_scope[orders] = 1

    def _lay_out(self, routes: Iterable[Route]) -> None:
        clear_trial(self._shared.day, self._state)
        for route in routes:
            add_route(self._shared.day, self._state, route.vehicle, np.array(route.stops), route.follows)

    def _adopt(self, routes: Iterable[Route]) -> None:
        self._lay_out(routes)
        settle(*self._kernel_args, False)
        self._report()

    def _report(self) -> None:
        if self._shared.columns.takes_shifts:
            self._shared.columns.note(self._current_routes())
        shortfall, cost = found = float(self._state.best_shortfall), float(self._state.best_cost)
        if found != self._reported:
            self._reported, best = found, self._shared.best
            if shortfall < best.shortfall or cost < best.cost:
                self._shared.offer(Solution.of(self._shared.day, routes_of(self._state.best)))


def routes_of(plan: Draft) -> tuple[Route, ...]:
    """Truck by truck."""
    fields = ["vehicle", "first", "key", "cost", "surcharge", "earlier", "later"]
    slots, following = plan.routes[: plan.count][fields].tolist(), plan.visits["next"]
    routes = []
    for slot in (n for n, (_, first, *_, earlier, _) in enumerate(slots) if first and earlier == NO_ROUTE):
        while slot != NO_ROUTE:
            vehicle, order, key, cost, surcharge, earlier, slot = slots[slot]
            stops = []
            while order:
                stops.append(order)
                order = following.item(order)
            routes.append(Route(vehicle, tuple(stops), key, cost + surcharge, earlier != NO_ROUTE))
    return tuple(routes)
