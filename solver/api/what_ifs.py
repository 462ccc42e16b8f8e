"""The front door for a plan that changes as little as possible."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from solver.api.picking import Picked
from solver.api.search_options import Search
from solver.api.solving import own_plan_of
from solver.loading import require_routes
from solver.model import Problem
from solver.plan import Plan
from solver.under_way import refuse_under_way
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
    require_routes(problem)
    refuse_under_way(plan, "a what-if")
    search = Search(
        time_limit=time_limit,
        seed=seed,
        threads=1,
        start_from=plan,
        locked=tuple(locked),
        promised=promised or plan,
    )
    prepare()
    from solver.api.adapting import ADAPT  # loads Numba and SCIP

    picked = Picked(problem, plan)
    adapted = picked.planned(search, ADAPT.run)
    own, was_adopted = own_plan_of(picked.problem), bool(plan.own_plan and plan.own_plan.adopted)
    return replace(adapted, own_plan=own and replace(own, adopted=was_adopted))


def adopt_routes(problem: Problem, *, time_limit: float = 10.0, seed: int = 0) -> Plan:
    """The firm's own routes, with loads. A stop moves only if its route breaks a rule or finds no load."""
    require_routes(problem)
    prepare()
    picked = Picked(problem)
    if (own := own_plan_of(picked.problem)) is None:
        raise ValueError("The orders name no routes of the firm's own. Add a column route.")
    theirs = picked.restored(Plan(trucks=own.trips, own_plan=replace(own, adopted=True)))
    return adapt(problem, theirs, time_limit=time_limit, seed=seed)
