"""The front door for a plan that changes as little as possible, before its day or during it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace

from solver.api.picking import Picked
from solver.api.search_options import Search
from solver.api.solving import own_plan_of
from solver.checking.plans import checked
from solver.common.wording import clock
from solver.loading import require_routes
from solver.model import Problem
from solver.model.events import Event
from solver.plan import Plan
from solver.runtime.budget import Budget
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


def replan(
    problem: Problem,
    plan: Plan,
    *,
    at: float,
    events: Iterable[Event] = (),
    locked: Iterable[int] = (),
    time_limit: float = 3.0,
    seed: int = 0,
) -> Plan:
    """The whole day's plan, as it is best driven on from the time `at`. Its past stays as it was.

    Stops are done as planned until then, unless `events` say otherwise. A truck that nothing concerns
    keeps its trips. Before any shift has begun, the result is an ordinary plan.

    Args:
        problem: that of `plan`, with any new orders. An order may be gone only if its truck has not left.
        events: those since `plan` was made.
        locked: positions in `plan.trucks` whose trucks take no further stop.
        time_limit: for finding trucks for the goods that have none.
    """
    require_routes(problem)
    Budget(time_limit)
    if not 0 <= at < math.inf:
        raise ValueError(f"The time to plan on from must be minutes after midnight, not {at}.")
    if plan.now is not None and at < plan.now:
        raise ValueError(
            f"This plan holds what happened until {clock(problem, plan.now)}, "
            f"so it cannot be planned on from {clock(problem, at)}."
        )
    locked = tuple(locked)
    if any(not 0 <= position < len(plan.trucks) for position in locked):
        raise ValueError("Only trucks of the plan can be locked.")
    prepare()
    from solver.api.rest_of_day import rest_of_day  # loads Numba and SCIP

    picked, numbers = Picked(problem, plan), {plan.numbers[position] for position in locked}
    found = rest_of_day(picked.problem, plan, float(at), tuple(events), numbers, time_limit, seed)
    return checked(problem, picked.restored(found))
