"""The arguments of one search."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from solver.editing.locks import Locks
from solver.evaluation.costs import NO_OVERTIME, Overtime
from solver.model import Problem
from solver.plan import Plan, Progress, Trip
from solver.runtime.auto_budget import AutoBudget
from solver.runtime.budget import Budget
from solver.runtime.threads import thread_seeds


@dataclass(frozen=True, kw_only=True)
class Search:
    """The arguments of `solve`."""

    time_limit: float
    is_auto: bool = False  # the time limit is then only a ceiling
    is_rough: bool = False  # these two as in `Budget`
    seeks_bound: bool = True
    until_loaded: bool = False  # without routes: the question is only whether the fleet takes everything
    seed: int = 0
    threads: int | None = None
    method: str = "default"
    max_iterations: int | None = None
    start_from: Plan | None = None
    locked: tuple[int, ...] = ()
    on_progress: Callable[[Progress], None] | None = None
    should_stop: Callable[[], bool] = field(default=lambda: False)
    offered_routes: tuple[Trip, ...] = ()
    on_routes: Callable[[tuple[Trip, ...]], None] | None = None
    promised: Plan | None = None
    overtime: Overtime = NO_OVERTIME

    def __post_init__(self) -> None:
        """A bad argument is refused before any compiling."""
        self.seeds()
        Budget(self.time_limit, self.max_iterations)

    def seeds(self) -> Sequence[np.random.SeedSequence]:
        """One for each thread."""
        return thread_seeds(self.seed, self.threads)

    def budget(self) -> Budget:
        budget = AutoBudget(self.time_limit) if self.is_auto else Budget(self.time_limit, self.max_iterations)
        budget.is_rough, budget.seeks_bound = self.is_rough, self.seeks_bound and not self.is_rough
        return budget

    def part(self, start: float, share: float) -> Search:
        """With a share of the time. Its reports count from when the share `start` was used up."""
        report, offset = self.on_progress, start * self.time_limit

        def in_the_whole(now: Progress) -> Progress:
            if self.is_auto:
                return replace(now, share=min(1.0, start + share * (now.share or 0.0)))
            return replace(now, elapsed=offset + now.elapsed)

        return replace(
            self,
            time_limit=share * self.time_limit,
            max_iterations=self.max_iterations and round(share * self.max_iterations),
            on_progress=report and (lambda now: report(in_the_whole(now))),
        )

    def going_on_from(self, plan: Plan, problem: Problem) -> Search:
        """For a plan that this search made: the locked trucks are its first."""
        count = len(Locks(problem, self.start_from, self.locked).trucks)
        return replace(self, start_from=plan, locked=tuple(range(count)), seed=self.seed + 1)
