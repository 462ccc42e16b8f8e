"""The front door for a plan that changes as little as possible."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from solver.api.one_search import checked, rank
from solver.api.solving import own_plan_of, require_routed
from solver.editing.slots import Promises
from solver.model import Problem
from solver.plan import Plan
from solver.runtime.budget import Budget
from solver.warm_up.preparing import prepare


def adapt(
    problem: Problem,
    plan: Plan,
    *,
    locked: Iterable[int] = (),
    time_limit: float = 5.0,
    seed: int = 0,
    promised: Plan | None = None,
) -> Plan:
    """The plan of an earlier problem, changed as little as it takes to hold for this one.

    A stop changes its truck only if its own can no longer serve it, or if an order would else be left behind.
    The slots of `promised`, or else of `plan`, are broken only for an order that would else be left behind.
    """
    require_routed(problem)
    budget, locks, promises = Budget(time_limit), tuple(locked), Promises(problem, promised or plan)
    prepare()
    from solver.api.adapting import adapted
    from solver.finishing.arranging import arranged
    from solver.finishing.finish import start_clock

    def keeping(kept: Promises) -> Plan:
        day = replace(kept.problem, even=False)  # evening out would move stops
        start_clock(day, budget, None)
        return kept.restored(arranged(day, adapted(day, plan, locks, budget, seed), budget, 1, plan.trucks))

    steady = keeping(promises)
    if fewer := promises.releasing(entry.customer for entry in steady.unserved):
        steady = min(steady, keeping(fewer), key=lambda each: rank(problem, each))
    return checked(problem, replace(steady, own_plan=own_plan_of(problem)))


def adopt_routes(problem: Problem, *, time_limit: float = 10.0, seed: int = 0) -> Plan:
    """The firm's own routes, with loads. A stop moves only if its route breaks a rule or finds no load."""
    require_routed(problem)
    prepare()
    if (own := own_plan_of(problem)) is None:
        raise ValueError("The orders name no routes of the firm's own. Add a column route.")
    return adapt(problem, Plan(trucks=own.trips), time_limit=time_limit, seed=seed)
