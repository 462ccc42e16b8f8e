"""What the threads of one loading run share: the best plan so far, the bound, and the order to stop."""

from __future__ import annotations

import threading
from collections.abc import Iterable
from dataclasses import dataclass

from solver.common.arrays import Ints
from solver.fewest_trucks.lots import Consignment, Load
from solver.runtime.budget import Budget


@dataclass(frozen=True, eq=False)
class LoadedFleet:
    loads: tuple[Load, ...]
    left: Ints  # copies of each lot on no truck
    left_worth: float

    @property
    def rank(self) -> tuple[float, int]:
        return self.left_worth, len(self.loads)


class SharedBest:
    def __init__(
        self, consignment: Consignment, budget: Budget, halt: Ints, until_loaded: bool = False
    ) -> None:
        self.until_loaded = until_loaded  # the question is only whether the fleet takes everything
        self.consignment, self.budget, self.halt = consignment, budget, halt
        self.best = self._loaded_fleet(())
        self.bound = 0  # no plan takes every lot on fewer trucks
        self.history: list[tuple[float, float]] = []
        self._lock = threading.Lock()

    def _loaded_fleet(self, loads: tuple[Load, ...]) -> LoadedFleet:
        left = self.consignment.copies - self.consignment.contents(loads)
        return LoadedFleet(loads, left, float(left @ self.consignment.goods.lots["worth"]))

    def offer(self, loads: Iterable[Load], *, or_lighter: bool = False) -> bool:
        """With `or_lighter`, also as many trucks of which the emptiest is nearer to being spared."""
        loaded_fleet = self._loaded_fleet(tuple(loads))
        with self._lock:
            if better := loaded_fleet.rank < self.best.rank:
                if not loaded_fleet.left_worth:
                    self.history.append((self.budget.elapsed, float(len(loaded_fleet.loads))))
                self.best = loaded_fleet
            elif (
                or_lighter
                and loaded_fleet.rank == self.best.rank
                and self._least(loaded_fleet) < self._least(self.best)
            ):
                self.best = loaded_fleet
        return better

    def _least(self, loaded_fleet: LoadedFleet) -> float:
        volumes = self.consignment.goods.lots["volume"]
        return min(
            (float(self.consignment.contents([load]) @ volumes) for load in loaded_fleet.loads), default=0.0
        )

    @property
    def may_run_short(self) -> bool:
        """Priorities only get in the way of a good load once every lot has a place."""
        is_limited = any(vehicle.count is not None for vehicle in self.consignment.problem.fleet)
        return is_limited and bool(self.best.left_worth)

    @property
    def halted(self) -> bool:
        return bool(self.halt[0])

    @property
    def is_optimal(self) -> bool:
        if self.until_loaded:
            return not self.best.left_worth or self.bound > sum(self.consignment.limits)
        return self.best.rank <= (0, self.bound)

    def is_over(self, iterations_done: int) -> bool:
        return self.halted or self.is_optimal or self.budget.progress(iterations_done) >= 1
