"""The front door for planning on during the day."""

from __future__ import annotations

import math
from collections.abc import Iterable

from solver.api.picking import Picked
from solver.checking.plans import checked
from solver.common.wording import clock
from solver.loading import require_routes
from solver.model import Problem
from solver.model.events import Event
from solver.plan import Plan
from solver.runtime.budget import Budget
from solver.warm_up.preparing import prepare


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
