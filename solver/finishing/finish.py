"""What follows every search: small trucks, and reasons with a rule and a remedy."""

from __future__ import annotations

from collections.abc import Callable

from solver.editing.numbering import numbered
from solver.finishing.arranging import arranging_seconds
from solver.finishing.downsizing import downsized
from solver.finishing.explaining import with_rules_named
from solver.finishing.remedies import with_remedies
from solver.model import Problem
from solver.plan import Plan, Progress
from solver.runtime.budget import Budget
from solver.warm_up.preparing import ARRANGING, prepare_part


def start_clock(problem: Problem, budget: Budget, on_progress: Callable[[Progress], None] | None) -> None:
    """Set time aside for arranging the loads, and start the clock."""
    budget.arranging = arranging_seconds(problem, budget.seconds)
    if budget.arranging:
        prepare_part(ARRANGING, on_progress)
    budget.start_again()


def downsized_and_explained(
    problem: Problem, plan: Plan, budget: Budget, earlier: Plan | None, locked: int
) -> Plan:
    """For a plan with routes. The first `locked` trips stay as they are."""
    plan = downsized(problem, plan, locked, budget.is_timed)
    plan = with_remedies(problem, plan, is_timed=budget.iterations is None, locked=locked)
    return explained(problem, plan, earlier, locked)


def explained(problem: Problem, plan: Plan, earlier: Plan | None = None, locked: int = 0) -> Plan:
    """Reasons name trucks, so those with a plate or a driver get their own numbers first."""
    if any(vehicle.is_named for vehicle in problem.fleet):
        plan = numbered(problem, plan, earlier, locked)
    return with_rules_named(problem, plan)
