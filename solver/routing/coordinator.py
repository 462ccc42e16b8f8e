"""Set up a day, run a searcher on each thread, and hand out their best plan."""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from statistics import fmean

import numpy as np

from solver.evaluation.costs import Overtime
from solver.model import Problem
from solver.packing.cargo.orders import Order
from solver.plan import Trip, load_of
from solver.routing.bounds.lower_bound import lower_bound
from solver.routing.draft.day import build_day, clashes_among
from solver.routing.methods.exact import ExactSearch
from solver.routing.methods.generation import HeuristicPricing, LabelPricing
from solver.routing.methods.tabu import TabuSearch
from solver.routing.pool.columns import ColumnGeneration
from solver.routing.pool.pool import Pool, Route, Solution
from solver.routing.pool.translation import Translator
from solver.routing.search.annealer import Annealer
from solver.routing.search.district_annealer import DistrictAnnealer
from solver.routing.search.districts import Districts, is_large
from solver.routing.search.searcher import Searcher, SharedSearch
from solver.runtime.auto_budget import CEILING_SECONDS, AutoBudget
from solver.runtime.budget import Budget
from solver.runtime.threads import run_all
from solver.trips import holds_in

_SEARCHERS: dict[str, type[Searcher]] = {
    "default": Annealer,
    "cg-heuristic": HeuristicPricing,
    "cg-espprc": LabelPricing,
    "tabu": TabuSearch,
    "exact": ExactSearch,
}

_BOUND_SHARE = 0.08  # of one thread's time
_AUTO_BOUND_SECONDS = 1.0
_SHARED_ROUTES = 1000
_SHARED_BOXES = 20_000
_WORK_PER_RETRY = 2000
_LEAST_ITERATIONS_PER_ORDER = 1


class Coordinator:
    """All methods are for the thread that made it."""

    def __init__(
        self,
        problem: Problem,
        orders: Sequence[Order],
        method: str,
        pool: Pool,
        budget: Budget,
        seeds: Sequence[np.random.SeedSequence],
        overtime: Overtime,
    ) -> None:
        self._problem, self._orders, self._pool = problem, orders, pool
        day = build_day(problem, orders, overtime)
        self.translator = Translator(problem, orders, day, pool, is_neat=not budget.is_rough)
        columns = ColumnGeneration(day, pool)
        self.shared = SharedSearch(problem, day, pool, budget, self.translator, columns, Solution.of(day, ()))
        self._districts = Districts(day) if method == "default" and is_large(day) else None
        self.searchers = [
            DistrictAnnealer(self.shared, seed, self._districts, len(seeds))
            if self._districts
            else _SEARCHERS[method](self.shared, seed)
            for seed in (seeds[:1] if method == "exact" else seeds)
        ]
        budget.watch(len(orders), lambda: fmean(searcher.work for searcher in self.searchers))
        self._alone: dict[int, int] = {}  # by order, the key of a route of its own that is known to load
        self._start: list[Route] = []
        self._iterations_at_start: float | None = None  # of the search proper

    @property
    def _iterations(self) -> int:
        return sum(searcher.iterations for searcher in self.searchers)

    @property
    def is_cut_short(self) -> bool:
        """Has the clock left too little search to say that trucks are lacking?"""
        if self._iterations_at_start is None or self.shared.budget.iterations is not None:
            return False
        is_annealing = isinstance(self.searchers[0], Annealer | DistrictAnnealer)
        searched = self._iterations - self._iterations_at_start
        return searched < _LEAST_ITERATIONS_PER_ORDER * len(self._orders) * is_annealing

    def start_from(self, trucks: Iterable[Trip]) -> None:
        """Begin with the routes of an earlier plan, as far as the fleet goes, with their loads if valid."""
        taken: set[int] = set()
        used: Counter[int] = Counter()
        loaded = []
        vehicles, turns = self.shared.day.vehicles, 0
        for truck in trucks:
            route, exact = self.translator.route_of(truck, taken)
            turns *= truck.turn > 1
            if route is None:
                continue
            follows = (
                0 < turns < vehicles["max_trips"][route.vehicle] and self._start[-1].vehicle == route.vehicle
            )
            if follows or used[route.vehicle] < vehicles["count"][route.vehicle]:
                taken.update(route.stops)
                used[route.vehicle] += not follows
                turns = turns + 1 if follows else 1
                self._start.append(replace(route, follows=follows))
                if exact and (known := self._take_load(truck, route)) and not follows:
                    loaded.append(known)
        self.shared.offer(Solution.of(self.shared.day, loaded))
        for number, order in enumerate(self._orders, 1):
            if order.load is not None:
                vehicle, blocks = order.load[0], order.load[1].copy()
                blocks["line"] += self.shared.day.orders["first_line"][number]
                self._alone[number] = self.searchers[0].remember(Route(vehicle, (number,)), blocks)
        if self._districts:
            self._districts.start_from(self._start)

    def take_routes(self, trucks: Iterable[Trip], deadline: float) -> None:
        """Add to the pool those of `trucks` that hold here; the others' routes are worth repacking."""
        verdicts: dict[Route, bool] = {}
        for truck in trucks:
            if time.monotonic() > deadline or self._pool.halted or self._pool.is_nearly_full():
                break
            route, exact = self.translator.route_of(truck, set())
            if route is not None and exact and self._is_allowed(route) and not verdicts.get(route):
                verdicts[route] = self._take_load(truck, route) is not None
        for route, loaded in verdicts.items():
            if not loaded:
                self.searchers[0].remember(route, loaded=False)

    def _is_allowed(self, route: Route) -> bool:
        day = self.shared.day
        if day.has_clashes and clashes_among(day, route.stops, route.vehicle).any():
            return False
        return bool(day.allowed[route.stops, route.vehicle].all())

    def _take_load(self, truck: Trip, route: Route) -> Route | None:
        if not self._is_allowed(route) or not holds_in(self._problem, truck):
            return None
        key = self.searchers[0].remember(route)
        self.translator.outside_loads.setdefault(key, load_of(truck))
        number = self._pool.number(key)
        return self._pool.route(number) if number else None

    def search(self, poll: Callable[[], None]) -> None:
        """Run the searchers to the end of the budget, calling `poll` every few hundredths of a second."""
        self._iterations_at_start = math.inf
        with ThreadPoolExecutor(len(self.searchers), "searcher") as threads:
            try:
                run_all(threads, (partial(searcher.begin, self._start) for searcher in self.searchers), poll)
                self._iterations_at_start = math.inf if self._pool.halted else self._iterations
                first = [self._bound_and_run, *(searcher.run for searcher in self.searchers[1:])]
                run_all(threads, first, poll)
                self._run_to_the_end(threads, poll)
            finally:
                self._pool.halt()
        if self._districts:
            self.shared.offer(self._districts.loaded())
        self._send_spare_trucks()

    def _run_to_the_end(self, threads: ThreadPoolExecutor, poll: Callable[[], None]) -> None:
        shared, before = self.shared, None
        while True:
            while active := [searcher for searcher in self.searchers if not searcher.finished]:
                if self._pool.is_nearly_full():
                    keys = [key for searcher in active for key in searcher.current_keys()]
                    keys += [route.key for route in shared.best.routes]
                    self._pool.make_room(keys, shared.columns.duals)
                run_all(threads, (searcher.run for searcher in active), poll)
            if (
                self._pool.halted
                or shared.is_optimal
                or not shared.budget.goes_on_after(_gain(before, shared.best))
            ):
                return
            before = shared.best
            for searcher in self.searchers:
                searcher.resume()

    def _send_spare_trucks(self) -> None:
        """No order stays behind for lack of time while a truck stands free for it."""
        day, routes = self.shared.day, list(self.shared.best.routes)
        used = Counter(route.vehicle for route in routes if not route.follows)
        left = self._alone.keys() - {order for route in routes for order in route.stops}
        for order in sorted(left, key=lambda order: -day.orders["importance"][order]):
            if day.orders["importance"][order] and (number := self._pool.number(self._alone[order])):
                route = self._pool.route(number)
                if used[route.vehicle] < day.vehicles["count"][route.vehicle]:
                    used[route.vehicle] += 1
                    routes.append(route)
        self.shared.offer(Solution.of(day, routes))

    def _bound_and_run(self) -> None:
        shared = self.shared
        if (
            self.has_whole_orders
            and shared.budget.seeks_bound
            and shared.day.has_one_depot
            and not (
                shared.columns.takes_shifts
                or self._districts
                or shared.day.collects
                or shared.day.has_carriers
            )
            and not shared.day.vehicles["rates"]["per_square_minute"].any()
            and not (shared.day.has_traffic and shared.day.vehicles["rates"]["per_minute"].any())  # too weak
        ):
            deadline = shared.budget.deadline(_BOUND_SHARE, math.inf)
            if isinstance(shared.budget, AutoBudget):  # the clock decides no route here, only the proof
                deadline = time.monotonic() + _AUTO_BOUND_SECONDS * shared.budget.seconds / CEILING_SECONDS
            bound = lower_bound(self._problem, shared.day, shared.best, deadline, self._pool.memory.halt)
            shared.lower_bound = -math.inf if bound is None else bound
        self.searchers[0].run()

    @property
    def has_whole_orders(self) -> bool:
        """Is every customer one order? A bound says nothing about other ways to divide an order."""
        customers = self._problem.customers
        return len(self._orders) == len(customers) and all(
            order.items == customer.items for order, customer in zip(self._orders, customers, strict=True)
        )

    def recombine(self) -> None:
        """No search: repack the offered routes that need it, and partition."""
        shared, searcher = self.shared, self.searchers[0]
        searcher.begin(self._start)
        searcher.pack_offered_routes(
            _WORK_PER_RETRY * int(self._pool.memory.failed_count), shared.budget.deadline(0.35, 60)
        )
        shared.columns.relax(shared.best, shared.budget.deadline(0.1, 60))
        shared.offer(shared.columns.partition(shared.best, shared.budget.deadline(1, 60)))

    def best_routes(self) -> tuple[Trip, ...]:
        """The best plan's trucks, then the routes most likely to be of use to another solve."""
        favourites = map(self._pool.route, self.shared.columns.favourites(_SHARED_ROUTES).tolist())
        trucks, boxes = [], 0
        for route in dict.fromkeys([*self.shared.best.routes, *favourites]):
            trucks.append(self.translator.truck_of(route, neat=False))
            boxes += len(load_of(trucks[-1]))
            if boxes > _SHARED_BOXES:
                break
        return tuple(trucks)


def _gain(before: Solution | None, after: Solution) -> float:
    """As a share of the cost. Serving more counts as all of it."""
    if before is None or after.shortfall < before.shortfall - 1e-9:
        return 1.0
    return 1 - after.cost / before.cost if before.cost else 0.0
