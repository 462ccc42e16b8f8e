"""The default method from start to end: set up the day, run the searchers, and hand out plans."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from functools import partial

import numpy as np

from solver._trips import holds_in
from solver.model import Problem
from solver.plan import Truck
from solver.routing.budget import Budget
from solver.routing.columns import ColumnGeneration
from solver.routing.day import build_day
from solver.routing.orders import Order
from solver.routing.pool import Pool, Solution, Trip
from solver.routing.searcher import Searcher, Team
from solver.routing.translation import Translator

_POLL_SECONDS = 0.05
_SHARED_ROUTES = 1000
_SHARED_BOXES = 20_000
_WORK_PER_HOPE = 2000


class Engine:
    """All methods are for the thread that made it."""

    def __init__(
        self,
        problem: Problem,
        orders: Sequence[Order],
        pool: Pool,
        budget: Budget,
        seeds: Sequence[np.random.SeedSequence],
    ) -> None:
        self._problem, self._orders, self._pool = problem, orders, pool
        day = build_day(problem, orders)
        self.team = Team(day, pool, budget, ColumnGeneration(day, pool), Solution.of(day, ()))
        self.translator = Translator(problem, orders, day, pool)
        self._searchers = [Searcher(self.team, problem.rules, seed) for seed in seeds]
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
                self._searchers[0].remember(Trip(vehicle, (number,)), blocks)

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
                self._searchers[0].remember(trip, loaded=False)

    def _is_allowed(self, trip: Trip) -> bool:
        return bool(self.team.day.allowed[trip.stops, trip.vehicle].all())

    def _take_load(self, truck: Truck, trip: Trip) -> Trip | None:
        if not self._is_allowed(trip) or not holds_in(self._problem, truck):
            return None
        key = self._searchers[0].remember(trip)
        self.translator.outside_loads.setdefault(key, truck.boxes)
        number = self._pool.number(key)
        return self._pool.trip(number) if number else None

    def search(self, poll: Callable[[], None]) -> None:
        """Run the searchers to the end of the budget, calling `poll` every few hundredths of a second."""
        with ThreadPoolExecutor(len(self._searchers), "searcher") as threads:

            def run_all(tasks: Iterable[Callable[[], None]]) -> None:
                running = {threads.submit(task) for task in tasks}
                while running:
                    done, running = wait(running, _POLL_SECONDS, FIRST_EXCEPTION)
                    for task in done:
                        task.result()
                    poll()

            try:
                run_all(partial(searcher.begin, self._start) for searcher in self._searchers)
                while active := [searcher for searcher in self._searchers if not searcher.finished]:
                    if self._pool.is_nearly_full():
                        keys = [key for searcher in active for key in searcher.current_keys()]
                        keys += [trip.key for trip in self.team.best.trips]
                        self._pool.make_room(keys, self.team.columns.duals)
                    run_all(searcher.run for searcher in active)
            finally:
                self._pool.halt()

    def recombine(self) -> None:
        """No search: repack the offered trips that need it, and partition."""
        team, searcher = self.team, self._searchers[0]
        searcher.begin(self._start)
        searcher.pursue_hopes(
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
