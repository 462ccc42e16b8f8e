"""What follows every search: small trucks, arranged loads, and reasons with a rule and a remedy."""

from __future__ import annotations

from collections.abc import Callable

from solver.editing.numbering import numbered
from solver.finishing.arranging import arranged, arranging_seconds
from solver.finishing.downsizing import downsized
from solver.finishing.explaining import with_rules_named
from solver.finishing.remedies import with_remedies
from solver.model import Problem
from solver.plan import Plan, Progress
from solver.runtime.budget import Budget
from solver.warm_up.preparing import ARRANGING, prepare_part


def start_clock(problem: Problem, budget: Budget, on_progress: Callable[[Progress], None] | None) -> None:
    """Set time aside for these steps, and start the clock."""
    budget.arranging = arranging_seconds(problem, budget.seconds)
    if budget.arranging:
        prepare_part(ARRANGING, on_progress)
    budget.start_again()


def finished(
    problem: Problem, plan: Plan, budget: Budget, threads: int, earlier: Plan | None = None, locked: int = 0
) -> Plan:
    """The first `locked` trips stay as they are, and so do the loads of the `earlier` plan."""
    if problem.routed:
        plan = downsized(problem, plan, locked, budget.is_timed)
        plan = with_remedies(problem, plan, is_timed=budget.iterations is None)
    if any(vehicle.is_named for vehicle in problem.fleet):  # a smaller truck has another number
        plan = numbered(problem, plan, earlier, locked)
    return arranged(
        problem, with_rules_named(problem, plan), budget, threads, earlier.trucks if earlier else ()
    )
