"""The front door for a plan that changes as little as possible."""

from __future__ import annotations

from collections.abc import Iterable

from solver.api.solving import _require_routed, checked
from solver.model import Problem
from solver.plan import Plan
from solver.runtime.budget import Budget
from solver.warm_up.preparing import prepare


def adapt(
    problem: Problem, plan: Plan, *, locked: Iterable[int] = (), time_limit: float = 5.0, seed: int = 0
) -> Plan:
    """The plan of an earlier problem, changed as little as it takes to hold for this one.

    A stop changes its truck only if its own can no longer serve it, or if an order would else be left behind.
    """
    _require_routed(problem)
    budget = Budget(time_limit)
    prepare()
    from solver.api.adapting import adapted
    from solver.finishing.arranging import arranged
    from solver.finishing.finish import make_ready

    make_ready(problem, budget, None)
    return checked(
        problem, arranged(problem, adapted(problem, plan, locked, budget, seed), budget, 1, plan.trucks)
    )
