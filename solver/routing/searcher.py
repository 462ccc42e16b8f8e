"""One thread's search: cycles of annealing from the best plan of all, and rounds of column generation."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from solver.compiled.chance import seed_thread
from solver.compiled.jit import Record, Records, new_record
from solver.model import Rules
from solver.packing.cargo import set_rules
from solver.packing.records import BLOCK
from solver.routing.anneal import anneal
from solver.routing.budget import Budget
from solver.routing.columns import ColumnGeneration
from solver.routing.construct import add_trip, clear_trial, remember_trip, settle
from solver.routing.day import Day
from solver.routing.loading import MOST_DARING
from solver.routing.pool import Pool, Solution, Trip
from solver.routing.pricing import price_hopes, price_variants
from solver.routing.state import SEARCH

_SLICE_WORK = 20_000.0  # between two looks at the clock
_STALE_ITERATIONS = 50_000

# Temperatures, in mean costs of a leg. Heat makes work for the packer, so an idle one allows more.
_HOT, _COLD = 0.15, 0.01
_HEAT_PER_DARING = 1.35
_CYCLE_SECONDS_PER_ORDER = 0.03

_BLIND_HOT = 1.0
_BLIND_SHARE = 0.03
_BLIND_ITERATIONS_PER_ORDER = 300

_ROUND_SECONDS = 3.0  # between rounds of column generation
_MOST_ROUNDS = 20
_LAST_ROUND = 0.94
_PRICING_SHARE, _PRICING_PER_DARING = 0.15, 0.15  # of the work spent annealing
_PRICING_STEPS = 6  # per round, each with fresh duals
_VARIANTS_SHARE = 0.6  # of pricing; the rest retries near misses
_SEEDS_PER_ORDER = 2

_NO_BLOCKS = np.zeros(0, BLOCK)


@dataclass
class Team:
    """What the threads share."""

    day: Day
    pool: Pool
    budget: Budget
    columns: ColumnGeneration
    best: Solution
    history: list[tuple[float, float]] = field(default_factory=list)
    rounds_begun: int = 0
    master_lock: threading.Lock = field(default_factory=threading.Lock)
    _best_lock: threading.Lock = field(default_factory=threading.Lock)

    def offer(self, solution: Solution) -> bool:
        with self._best_lock:
            if better := solution.beats(self.best):
                self.best = solution
                self.history.append((self.budget.elapsed, solution.cost))
        return better


class Searcher:
    def __init__(self, team: Team, rules: Rules, seed: np.random.SeedSequence) -> None:
        self._team, self._seed = team, seed
        self._state = new_record(SEARCH)
        self._kernel_args = team.day, team.pool.memory, self._state
        set_rules(self._state["packer"], rules)
        self._state["best_shortfall"] = self._state["best_cost"] = math.inf
        self._state["daring"] = MOST_DARING
        self._reported = (math.inf, math.inf)
        self._cycle = -1
        self._priced_at = 0.0
        self._improved_at = 0
        self._best_seen = team.best
        self.finished = False
        clear_trial(team.day, self._state)

    def remember(self, trip: Trip, blocks: Records = _NO_BLOCKS, loaded: bool = True) -> int:
        """Before `begin`: put a trip in the pool, as loaded or as worth a try. Returns its key."""
        return int(remember_trip(*self._kernel_args, trip.vehicle, np.array(trip.stops), blocks, loaded))

    def pursue_hopes(self, work: float, deadline: float) -> None:
        """After `begin`, and instead of `run`: pack the trips worth a try, the most attractive first."""
        team, enough = self._team, self._work + work
        clear_trial(team.day, self._state)
        while (before := self._work) < enough and time.monotonic() < deadline:
            team.columns.relax(team.best, deadline)
            if team.columns.duals is not None:
                price_hopes(*self._kernel_args, team.columns.duals, 3 * _SLICE_WORK)
            if self._work == before:
                return

    def current_keys(self) -> list[int]:
        return [trip.key for trip in _trips(self._state["current"])]

    def begin(self, trips: Iterable[Trip]) -> None:
        """Make a first plan out of `trips`, which need be neither complete nor loadable."""
        self._reseed()
        self._adopt(trips)

    def run(self) -> None:
        """Search until finished, or until the pool needs room."""
        team, count = self._team, len(self._team.day.orders) - 1
        cycles = max(1, round(team.budget.planned_seconds / (_CYCLE_SECONDS_PER_ORDER * count)))
        self._reseed()
        while True:
            progress = team.budget.progress(self._iterations)
            if progress >= 1 or team.pool.halted or self._is_stale(count):
                self.finished = True
            if self.finished or team.pool.is_nearly_full():
                return
            cycle, phase = divmod(progress * cycles, 1.0)
            if cycle > self._cycle:
                self._start_cycle(first=self._cycle < 0)
                self._cycle = int(cycle)
            elif self._claim_round(progress):
                try:
                    self._generate_columns()
                finally:
                    team.master_lock.release()
            else:
                self._anneal(phase, blind=False)
                self._report()

    @property
    def _iterations(self) -> int:
        return int(self._state["iterations"])

    @property
    def _work(self) -> float:
        return float(self._state["routing_work"] + self._state["packer"]["work"])

    def _reseed(self) -> None:
        seed_thread(int(self._seed.spawn(1)[0].generate_state(1)[0]))

    def _is_stale(self, order_count: int) -> bool:
        """A day of a few stops is exhausted long before its time limit."""
        if self._team.best is not self._best_seen:
            self._best_seen, self._improved_at = self._team.best, self._iterations
        return self._iterations - self._improved_at > _STALE_ITERATIONS + 30 * order_count**4

    def _is_near_the_end(self) -> bool:
        return self._team.budget.progress(self._iterations) >= _LAST_ROUND

    def _anneal(self, phase: float, blind: bool) -> None:
        hot = _BLIND_HOT if blind else _HOT * _HEAT_PER_DARING ** float(self._state["daring"])
        heat = hot * (_COLD / hot) ** phase
        anneal(
            *self._kernel_args, heat, _SLICE_WORK, self._team.budget.next_iterations(self._iterations), blind
        )

    def _start_cycle(self, first: bool) -> None:
        if not first:
            self._adopt(self._team.best.trips)
            return
        # Packing is too slow to spend on untangling a first plan.
        budget, start = self._team.budget, self._team.budget.progress(self._iterations)
        enough = _BLIND_ITERATIONS_PER_ORDER * len(self._team.day.orders)
        while not self._team.pool.halted:
            progress = budget.progress(self._iterations)
            phase = max((progress - start) / _BLIND_SHARE, self._iterations / enough)
            if phase >= 1 or progress >= 1:
                break
            self._anneal(phase, blind=True)
        self._adopt(_trips(self._state["current"]))
        self._improved_at = self._iterations  # a blind search says nothing about what loads

    def _adopt(self, trips: Iterable[Trip]) -> None:
        clear_trial(self._team.day, self._state)
        for trip in trips:
            add_trip(self._team.day, self._state, trip.vehicle, np.array(trip.stops))
        settle(*self._kernel_args)
        self._report()

    def _report(self) -> None:
        shortfall, cost = found = float(self._state["best_shortfall"]), float(self._state["best_cost"])
        if found != self._reported:
            self._reported, best = found, self._team.best
            if shortfall < best.shortfall or cost < best.cost:
                self._team.offer(Solution(_trips(self._state["best"]), shortfall))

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
        current = _trips(self._state["current"])
        share = _PRICING_SHARE + _PRICING_PER_DARING * max(0.0, float(self._state["daring"]))
        work = share * (self._work - self._priced_at) / _PRICING_STEPS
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
            seeds = columns.favourites(_SEEDS_PER_ORDER * len(team.day.orders))
            price_variants(*self._kernel_args, columns.duals, seeds, work * _VARIANTS_SHARE)
            price_hopes(*self._kernel_args, columns.duals, work * (1 - _VARIANTS_SHARE))
            columns.relax(team.best, team.budget.deadline(0.01, 1.0))
        improved = not team.pool.halted and team.offer(
            columns.partition(team.best, team.budget.deadline(0.03, 2.0))
        )
        self._adopt(team.best.trips if improved or self._is_near_the_end() else current)
        self._priced_at = self._work


def _trips(plan: Record) -> tuple[Trip, ...]:
    tours, following = plan["tours"][: plan["count"]], plan["visits"]["next"]
    trips = []
    for vehicle, order, key, cost in tours[tours["size"] > 0][["vehicle", "first", "key", "cost"]].tolist():
        stops = []
        while order:
            stops.append(order)
            order = following.item(order)
        trips.append(Trip(vehicle, tuple(stops), key, cost))
    return tuple(trips)
