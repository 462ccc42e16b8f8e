"""What follows every search: arranged loads, and reasons that name a rule."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from solver.api.arranging import arranged, arranging_seconds
from solver.api.explaining import with_rules_named
from solver.api.preparing import ARRANGING, prepare_part
from solver.model import Problem
from solver.plan import Plan, Progress, Truck
from solver.runtime.budget import Budget


def make_ready(problem: Problem, budget: Budget, on_progress: Callable[[Progress], None] | None) -> None:
    """Set time aside for these steps, and start the clock."""
    budget.arranging = arranging_seconds(problem, budget.seconds)
    if budget.arranging:
        prepare_part(ARRANGING, on_progress)
    budget.start_again()


def finished(problem: Problem, plan: Plan, budget: Budget, threads: int, known: Iterable[Truck] = ()) -> Plan:
    return arranged(problem, with_rules_named(problem, plan), budget, threads, known)
