"""A routing method from start to end: set up the day, run the workers, and hand out plans."""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from solver._budget import Budget
from solver._running import run_all
from solver._trips import holds_in
from solver.exact.routes import ExactSearch
from solver.model import Problem
from solver.packing.orders import Order
from solver.plan import Truck
from solver.routing.bound import lower_bound
from solver.routing.columns import ColumnGeneration
from solver.routing.day import build_day
from solver.routing.methods.generation import HeuristicPricing, LabelPricing
from solver.routing.methods.tabu import TabuSearch
from solver.routing.pool import Pool, Solution, Trip
from solver.routing.searcher import Searcher
from solver.routing.translation import Translator
from solver.routing.worker import Team, Worker

_WORKERS: dict[str, type[Worker]] = {
    "default": Searcher,
    "cg-heuristic": HeuristicPricing,
    "cg-espprc": LabelPricing,
    "tabu": TabuSearch,
    "exact": ExactSearch,
}

_BOUND_SHARE = 0.08  # of one thread's time
_SHARED_ROUTES = 1000
_SHARED_BOXES = 20_000
_WORK_PER_HOPE = 2000


class Engine:
    """All methods are for the thread that made it."""

    def __init__(
        self,
        problem: Problem,
        orders: Sequence[Order],
        method: str,
        pool: Pool,
        budget: Budget,
        seeds: Sequence[np.random.SeedSequence],
    ) -> None:
        self._problem, self._orders, self._pool = problem, orders, pool
        day = build_day(problem, orders)
        self.translator = Translator(problem, orders, day, pool)
        columns = ColumnGeneration(day, pool)
        self.team = Team(problem, day, pool, budget, self.translator, columns, Solution.of(day, ()))
        self.workers = [
            _WORKERS[method](self.team, seed) for seed in (seeds[:1] if method == "exact" else seeds)
        ]
        self._start: list[Trip] = []

    def start_from(self, trucks: Iterable[Truck]) -> None:
        """Begin with the trips of an earlier plan, as far as the fleet goes, with their loads if valid."""
        taken: set[int] = set()
        used: Counter[int] = Counter()
        loaded = []
        for truck in trucks:
            trip, exact = self.translator.trip_of(truck, taken)
            if trip is not None and used[trip.vehicle] < self.team.day.vehicles["count"][trip.vehicle]:
                taken.update(trip.stops)
                used[trip.vehicle] += 1
                self._start.append(trip)
                if exact and (known := self._take_load(truck, trip)):
                    loaded.append(known)
        self.team.offer(Solution.of(self.team.day, loaded))
        for number, order in enumerate(self._orders, 1):
            if order.load is not None:
                vehicle, blocks = order.load[0], order.load[1].copy()
                blocks["line"] += self.team.day.orders["first_line"][number]
                self.workers[0].remember(Trip(vehicle, (number,)), blocks)

    def take_routes(self, trucks: Iterable[Truck], deadline: float) -> None:
        """Add to the pool those of `trucks` that hold here; the others' trips are worth repacking."""
        verdicts: dict[Trip, bool] = {}
        for truck in trucks:
            if time.monotonic() > deadline or self._pool.halted or self._pool.is_nearly_full():
                break
            trip, exact = self.translator.trip_of(truck, set())
            if trip is not None and exact and self._is_allowed(trip) and not verdicts.get(trip):
                verdicts[trip] = self._take_load(truck, trip) is not None
        for trip, loaded in verdicts.items():
            if not loaded:
                self.workers[0].remember(trip, loaded=False)

    def _is_allowed(self, trip: Trip) -> bool:
        return bool(self.team.day.allowed[trip.stops, trip.vehicle].all())

    def _take_load(self, truck: Truck, trip: Trip) -> Trip | None:
        if not self._is_allowed(trip) or not holds_in(self._problem, truck):
            return None
        key = self.workers[0].remember(trip)
        self.translator.outside_loads.setdefault(key, truck.boxes)
        number = self._pool.number(key)
        return self._pool.trip(number) if number else None

    def search(self, poll: Callable[[], None]) -> None:
        """Run the workers to the end of the budget, calling `poll` every few hundredths of a second."""
        with ThreadPoolExecutor(len(self.workers), "searcher") as threads:
            try:
                run_all(threads, (partial(worker.begin, self._start) for worker in self.workers), poll)
                first = [self._bound_and_run, *(worker.run for worker in self.workers[1:])]
                run_all(threads, first, poll)
                while active := [worker for worker in self.workers if not worker.finished]:
                    if self._pool.is_nearly_full():
                        keys = [key for worker in active for key in worker.current_keys()]
                        keys += [trip.key for trip in self.team.best.trips]
                        self._pool.make_room(keys, self.team.columns.duals)
                    run_all(threads, (worker.run for worker in active), poll)
            finally:
                self._pool.halt()

    def _bound_and_run(self) -> None:
        team = self.team
        if self.has_whole_orders:
            deadline = team.budget.deadline(_BOUND_SHARE, math.inf)
            bound = lower_bound(self._problem, team.day, team.best, deadline, self._pool.memory["halt"])
            team.lower_bound = -math.inf if bound is None else bound
        self.workers[0].run()

    @property
    def has_whole_orders(self) -> bool:
        """Is every customer one order? A bound says nothing about other ways to divide an order."""
        customers = self._problem.customers
        return len(self._orders) == len(customers) and all(
            order.items == customer.items for order, customer in zip(self._orders, customers, strict=True)
        )

    def recombine(self) -> None:
        """No search: repack the offered trips that need it, and partition."""
        team, worker = self.team, self.workers[0]
        worker.begin(self._start)
        worker.pursue_hopes(
            _WORK_PER_HOPE * int(self._pool.memory["hope_count"]), team.budget.deadline(0.35, 60)
        )
        team.columns.relax(team.best, team.budget.deadline(0.1, 60))
        team.offer(team.columns.partition(team.best, team.budget.deadline(1, 60)))

    def best_routes(self) -> tuple[Truck, ...]:
        """The best plan's trucks, then the routes most likely to be of use to another solve."""
        favourites = map(self._pool.trip, self.team.columns.favourites(_SHARED_ROUTES).tolist())
        trucks, boxes = [], 0
        for trip in dict.fromkeys([*self.team.best.trips, *favourites]):
            trucks.append(self.translator.truck_of(trip, neat=False))
            boxes += len(trucks[-1].boxes)
            if boxes > _SHARED_BOXES:
                break
        return tuple(trucks)
