"""What the threads of one loading run share: the best plan so far, the bound, and the order to stop."""

from __future__ import annotations

import threading
from collections.abc import Iterable
from dataclasses import dataclass

from solver.common.arrays import Ints
from solver.fewest_trucks.consignment import Consignment, Load
from solver.runtime.budget import Budget


@dataclass(frozen=True, eq=False)
class Stowage:
    loads: tuple[Load, ...]
    left: Ints  # copies of each lot on no truck
    left_volume: float

    @property
    def rank(self) -> tuple[float, int]:
        return self.left_volume, len(self.loads)


class Board:
    def __init__(self, consignment: Consignment, budget: Budget, halt: Ints) -> None:
        self.consignment, self.budget, self.halt = consignment, budget, halt
        self.best = self._stowage(())
        self.bound = 0  # no plan takes every lot on fewer trucks
        self.history: list[tuple[float, float]] = []
        self._lock = threading.Lock()

    def _stowage(self, loads: tuple[Load, ...]) -> Stowage:
        left = self.consignment.copies - self.consignment.contents(loads)
        return Stowage(loads, left, float(left @ self.consignment.goods.lots["volume"]))

    def offer(self, loads: Iterable[Load]) -> bool:
        stowage = self._stowage(tuple(loads))
        with self._lock:
            if better := stowage.rank < self.best.rank:
                if not stowage.left_volume:
                    self.history.append((self.budget.elapsed, float(len(stowage.loads))))
                self.best = stowage
        return better

    @property
    def halted(self) -> bool:
        return bool(self.halt[0])

    @property
    def is_optimal(self) -> bool:
        return self.best.rank <= (0, self.bound)

    def is_over(self, iterations_done: int) -> bool:
        return self.halted or self.is_optimal or self.budget.progress(iterations_done) >= 1
